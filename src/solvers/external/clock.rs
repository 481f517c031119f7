//! The time that a running program has used, by the wall clock and on the processor.

use std::time::Instant;

use crate::search::Moment;

/// A reading of the processor time serves this long, so that a flood of output does not become a flood of readings.
const SECONDS_BETWEEN_READINGS: f64 = 1e-3;
/// Finding the program's children means listing every process, so it waits for this share of the time so far.
const SEARCH_SHARE: f64 = 0.02;
const SECONDS_BETWEEN_SEARCHES: (f64, f64) = (0.005, 0.25);

pub(super) struct Clock {
    started: Instant,
    leader: libc::pid_t,
    members: Vec<libc::pid_t>,
    cpu_seconds: f64,
    next_reading: f64,
    next_search: f64,
}

impl Clock {
    /// For the session of a program that has just started.
    pub fn start(leader: libc::pid_t) -> Clock {
        let (started, next_search) = (Instant::now(), SECONDS_BETWEEN_SEARCHES.0);
        Clock { started, leader, members: vec![leader], cpu_seconds: 0.0, next_reading: 0.0, next_search }
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn now(&mut self) -> Moment {
        let seconds = self.seconds();
        if seconds >= self.next_search {
            self.members = members(self.leader);
            let (least, most) = SECONDS_BETWEEN_SEARCHES;
            self.next_search = seconds + (SEARCH_SHARE * seconds).clamp(least, most);
        }
        if seconds >= self.next_reading {
            // A child that nobody waits for takes its time with it, and the clock must not run back.
            self.cpu_seconds = self.cpu_seconds.max(processor_seconds(&self.members).unwrap_or(seconds));
            self.next_reading = seconds + SECONDS_BETWEEN_READINGS;
        }
        Moment { seconds, cpu_seconds: self.cpu_seconds }
    }

    /// The program is gone. `waited` is the system's count, which lacks the children that it did not wait for.
    pub fn stop(&mut self, waited: f64) -> Moment {
        self.cpu_seconds = if cfg!(target_os = "linux") { self.cpu_seconds.max(waited) } else { waited };
        (self.next_reading, self.next_search) = (f64::INFINITY, f64::INFINITY);
        self.now()
    }
}

/// The processes of a session. Only Linux lists them.
pub(super) fn members(leader: libc::pid_t) -> Vec<libc::pid_t> {
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    // SAFETY: the call touches no memory.
    ids.filter(|&id| unsafe { libc::getsid(id) } == leader).collect()
}

/// The time of all their threads, and of the children that they have waited for.
#[cfg(target_os = "linux")]
fn processor_seconds(members: &[libc::pid_t]) -> Option<f64> {
    let of_children = |id| {
        let status = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
        // These are the fields `cutime` and `cstime`, counted from the end of the program's name.
        let fields = status.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
        let ticks: f64 = fields.filter_map(|field| field.parse::<f64>().ok()).sum();
        // SAFETY: the call touches no memory.
        Some(ticks / unsafe { libc::sysconf(libc::_SC_CLK_TCK) } as f64)
    };
    let own = |id| {
        let (mut clock, mut time) = (0, libc::timespec { tv_sec: 0, tv_nsec: 0 });
        // SAFETY: the calls only write to `clock` and `time`.
        let is_read =
            unsafe { libc::clock_getcpuclockid(id, &mut clock) == 0 && libc::clock_gettime(clock, &mut time) == 0 };
        is_read.then_some(time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9)
    };
    // In this order, a child whose time has passed to its parent is gone by the second pass, and never counts twice.
    let inherited: Vec<Option<f64>> = members.iter().map(|&id| of_children(id)).collect();
    Some(members.iter().zip(inherited).filter_map(|(&id, inherited)| Some(own(id)? + inherited?)).sum())
}

/// Elsewhere the wall clock stands in until the program has ended.
#[cfg(not(target_os = "linux"))]
fn processor_seconds(_: &[libc::pid_t]) -> Option<f64> {
    None
}
