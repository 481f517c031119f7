//! Processor time.

use std::time::Instant;

/// A stopwatch may be ahead of the processor's clock by this share of its reading.
const MOST_ERROR: f64 = 0.01;

/// The processor time of one run, cheap enough to read at every improvement.
///
/// The processor's clock costs a system call and the wall clock does not, so the latter bridges short stretches.
pub(super) struct Stopwatch {
    start: f64,
    last_reading: f64,
    read_at: Instant,
}

impl Stopwatch {
    pub fn start() -> Stopwatch {
        Stopwatch { start: thread_seconds(), last_reading: 0.0, read_at: Instant::now() }
    }

    pub fn seconds(&mut self) -> f64 {
        let now = Instant::now();
        let bridged = (now - self.read_at).as_secs_f64();
        if bridged <= MOST_ERROR * self.last_reading {
            return self.last_reading + bridged;
        }
        (self.last_reading, self.read_at) = (thread_seconds() - self.start, now);
        self.last_reading
    }
}

/// The processor time that this thread has used.
#[cfg(unix)]
pub(crate) fn thread_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only writes to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The wall clock stands in where there is no clock for a thread.
#[cfg(not(unix))]
pub(crate) fn thread_seconds() -> f64 {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64()
}
