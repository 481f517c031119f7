//! Runs a program in a session of its own, passes its output on, and ends it in time.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering;

use super::clock::{Clock, members};
use super::spool::Spool;
use super::stream::Orders;
use crate::search::{Budget, INTERRUPTED, Moment};

const KEPT_OF_STDERR: usize = 2000;
/// The time that a program has to exit by itself when it is ended gently.
const GRACE_SECONDS: f64 = 0.5;
/// The program is looked at again after this share of its time so far, within these milliseconds.
const LOOK_SHARE: f64 = 0.01;
const MILLISECONDS_BETWEEN_LOOKS: (f64, f64) = (1.0, 10.0);
/// A process that left the session may hold a pipe open for ever, so the last reading is short.
const LAST_READING_SECONDS: f64 = 2.0;
const LAST_READING_PIECES: usize = 1024;
const PIECE_BYTES: usize = 1 << 18;

#[derive(Clone, Copy)]
pub(super) enum End {
    Exit(i32),
    Signal(i32),
    /// At the budget or the target.
    Ordered,
    Timeout,
    Interrupted,
}

pub(super) struct Finished {
    pub end: End,
    pub ended: Moment,
    /// When it was to be ended, if it came to that.
    pub due: Option<Moment>,
    /// Its last part.
    pub stderr: String,
}

pub(super) struct Program {
    id: libc::pid_t,
    clock: Clock,
    /// Standard output and standard error, while they are open.
    pipes: [Option<File>; 2],
    piece: Vec<u8>,
    stderr: Vec<u8>,
    due: Option<Moment>,
}

impl Program {
    /// The calling thread must outlive the program, which Linux ends with it.
    pub fn start(mut command: Command) -> io::Result<Program> {
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // SAFETY: `setsid` and `prctl` are safe to call between fork and exec.
        unsafe {
            command.pre_exec(|| {
                // A new session is a new process group too.
                libc::setsid();
                // This ends the program if packbench is killed.
                #[cfg(target_os = "linux")]
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
        let mut child = command.spawn()?;
        let pipes = [child.stdout.take().map(OwnedFd::from), child.stderr.take().map(OwnedFd::from)];
        let (id, pipes) = (child.id() as libc::pid_t, pipes.map(|pipe| pipe.map(File::from)));
        // A larger pipe lets the program print on while a busy machine keeps this process waiting.
        #[cfg(target_os = "linux")]
        if let Some(stdout) = &pipes[0] {
            // SAFETY: the call touches no memory. If it is refused, the pipe stays as it was.
            unsafe { libc::fcntl(stdout.as_raw_fd(), libc::F_SETPIPE_SZ, PIECE_BYTES as libc::c_int) };
        }
        Ok(Program { id, clock: Clock::start(id), pipes, piece: vec![0; PIECE_BYTES], stderr: Vec::new(), due: None })
    }

    /// Returns once the program and its children have ended, and all their output is in the spool.
    pub fn watch(
        mut self,
        spool: &Spool,
        budget: Budget,
        timeout: f64,
        orders: impl Fn() -> Orders,
    ) -> io::Result<Finished> {
        let forced = self.wait(spool, budget, timeout, orders);
        if !matches!(forced, Ok(None)) {
            // The last reading that has its children in it.
            self.clock.now();
        }
        end_session(self.id);
        let (end, cpu_seconds) = end_group(self.id);
        let (ended, forced) = (self.clock.stop(cpu_seconds), forced?);
        let mut pieces = 0;
        while self.pipes.iter().any(Option::is_some)
            && pieces < LAST_READING_PIECES
            && self.clock.seconds() < ended.seconds + LAST_READING_SECONDS
        {
            pieces += usize::from(self.pass_on(spool, true)?);
        }
        // The cut may have fallen inside a letter.
        let stderr = String::from_utf8_lossy(&self.stderr).trim_start_matches('\u{fffd}').trim().to_owned();
        Ok(Finished { end: forced.unwrap_or(end), ended, due: self.due, stderr })
    }

    /// Gives why the program must be ended, or nothing once it has exited.
    fn wait(
        &mut self,
        spool: &Spool,
        budget: Budget,
        timeout: f64,
        orders: impl Fn() -> Orders,
    ) -> io::Result<Option<End>> {
        while !has_exited(self.id) {
            let (now, orders) = (self.clock.now(), orders());
            if orders.end_now || (orders.end_at_budget && now.is_past(budget)) {
                let due = self.due.get_or_insert(now);
                if !orders.gently || now.seconds >= timeout.min(due.seconds + GRACE_SECONDS) {
                    return Ok(Some(End::Ordered));
                }
            } else if now.seconds >= timeout {
                return Ok(Some(End::Timeout));
            }
            if INTERRUPTED.load(Ordering::Relaxed) {
                return Ok(Some(End::Interrupted));
            }
            self.pass_on(spool, !spool.is_full())?;
        }
        Ok(None)
    }

    /// Waits briefly for output, and takes a piece from each pipe that has one. Gives whether any had.
    fn pass_on(&mut self, spool: &Spool, takes_stdout: bool) -> io::Result<bool> {
        // `poll` passes over a negative number.
        let mut wanted = [0, 1].map(|index| {
            let pipe = self.pipes[index].as_ref().filter(|_| takes_stdout || index == 1);
            libc::pollfd { fd: pipe.map_or(-1, File::as_raw_fd), events: libc::POLLIN, revents: 0 }
        });
        let (least, most) = MILLISECONDS_BETWEEN_LOOKS;
        // Pipes close just before the exit.
        let most = if self.pipes.iter().all(Option::is_none) { least } else { most };
        let patience = (1e3 * LOOK_SHARE * self.clock.seconds()).clamp(least, most);
        // SAFETY: `poll` only writes to the two entries.
        let is_ready = unsafe { libc::poll(wanted.as_mut_ptr(), 2, patience as libc::c_int) } > 0;
        for index in (0..2).filter(|&index| is_ready && wanted[index].revents != 0) {
            match self.pipes[index].as_mut().map_or(Ok(0), |pipe| pipe.read(&mut self.piece)) {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => self.pipes[index] = None,
                Ok(length) if index == 0 => spool.put(self.clock.now(), &self.piece[..length])?,
                Ok(length) => {
                    self.stderr.extend(&self.piece[..length]);
                    self.stderr.drain(..self.stderr.len().saturating_sub(KEPT_OF_STDERR));
                }
            }
        }
        Ok(is_ready)
    }
}

/// Leaves the process unreaped, so that its number cannot go to another before the group is ended.
fn has_exited(id: libc::pid_t) -> bool {
    // SAFETY: `waitid` only writes to `info`, for which all zeros are valid.
    unsafe {
        let mut info: libc::siginfo_t = std::mem::zeroed();
        libc::waitid(libc::P_PID, id as libc::id_t, &mut info, libc::WEXITED | libc::WNOHANG | libc::WNOWAIT) == 0
            && info.si_pid() == id
    }
}

/// Ends the children that made process groups of their own, as `timeout` does.
fn end_session(leader: libc::pid_t) {
    for id in members(leader) {
        // SAFETY: these calls touch no memory. The leader is our unreaped child, so its session holds only its offspring.
        unsafe {
            let group = libc::getpgid(id);
            if group > 0 && libc::getsid(id) == leader {
                libc::killpg(group, libc::SIGKILL);
            }
        }
    }
}

/// Ends the process and all that it left running. Gives how it ended, and its processor time with its children's.
fn end_group(id: libc::pid_t) -> (End, f64) {
    let mut status = 0;
    // SAFETY: the process is our unreaped child, and `wait4` only writes to `status` and `usage`.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::killpg(id, libc::SIGKILL);
        libc::kill(id, libc::SIGKILL);
        while libc::wait4(id, &mut status, 0, &mut usage) < 0
            && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
        {}
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
    let end = if libc::WIFEXITED(status) {
        End::Exit(libc::WEXITSTATUS(status))
    } else {
        End::Signal(libc::WTERMSIG(status))
    };
    (end, seconds(usage.ru_utime) + seconds(usage.ru_stime))
}
