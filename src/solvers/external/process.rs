//! Runs a program in a session of its own, within limits on time and output.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::search::INTERRUPTED;

const MOST_OUTPUT: usize = 64 << 20;
const KEPT_OF_STDERR: usize = 2000;

pub(super) enum End {
    Exit(i32),
    Signal(i32),
    Timeout,
    TooMuchOutput,
    Interrupted,
}

pub(super) struct Finished {
    pub end: End,
    pub stdout: String,
    /// Its last part.
    pub stderr: String,
    pub cpu_seconds: f64,
}

pub(super) fn run(arguments: &[String], folder: &Path, timeout: f64) -> io::Result<Finished> {
    // A path to the program is relative to the folder; a bare name is looked up on the PATH.
    let mut command =
        if arguments[0].contains('/') { Command::new(folder.join(&arguments[0])) } else { Command::new(&arguments[0]) };
    command
        .args(&arguments[1..])
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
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
    let stdout = Capture::start(child.stdout.take().expect("stdout is piped"), |bytes| bytes.truncate(MOST_OUTPUT + 1));
    let stderr = Capture::start(child.stderr.take().expect("stderr is piped"), |bytes| {
        drop(bytes.drain(..bytes.len().saturating_sub(KEPT_OF_STDERR)))
    });
    let (id, started) = (child.id() as libc::pid_t, Instant::now());
    let forced = loop {
        if has_exited(id) {
            break None;
        } else if started.elapsed().as_secs_f64() >= timeout {
            break Some(End::Timeout);
        } else if stdout.length() > MOST_OUTPUT {
            break Some(End::TooMuchOutput);
        } else if INTERRUPTED.load(Ordering::Relaxed) {
            break Some(End::Interrupted);
        }
        thread::sleep((started.elapsed() / 100).clamp(Duration::from_micros(500), Duration::from_millis(20)));
    };
    if forced.is_some() {
        end_session(id);
    }
    let (end, cpu_seconds) = end_group(id);
    let is_cut = stdout.length() > MOST_OUTPUT;
    let end = forced.or(is_cut.then_some(End::TooMuchOutput)).unwrap_or(end);
    Ok(Finished { end, stdout: stdout.finish(), stderr: stderr.finish().trim().to_owned(), cpu_seconds })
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

/// Ends the children that made process groups of their own, as `timeout` does. Only Linux lists them.
fn end_session(leader: libc::pid_t) {
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    for id in entries.filter_map(|entry| entry.file_name().to_str()?.parse::<libc::pid_t>().ok()) {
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

/// Drains a pipe, so that the program never blocks on it.
struct Capture {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Capture {
    fn start(mut pipe: impl Read + Send + 'static, trim: fn(&mut Vec<u8>)) -> Capture {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let shared = Arc::clone(&bytes);
        let reader = thread::spawn(move || {
            let mut chunk = [0; 1 << 16];
            while let (Ok(length @ 1..), Ok(mut bytes)) = (pipe.read(&mut chunk), shared.lock()) {
                bytes.extend(&chunk[..length]);
                trim(&mut bytes);
            }
        });
        Capture { bytes, reader }
    }

    fn length(&self) -> usize {
        self.bytes.lock().map_or(0, |bytes| bytes.len())
    }

    /// A process that left the group may hold the pipe open for ever, so the wait is short.
    fn finish(self) -> String {
        let deadline = Instant::now() + Duration::from_secs(2);
        while !self.reader.is_finished() && Instant::now() < deadline {
            thread::sleep(Duration::from_micros(200));
        }
        self.bytes.lock().map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).unwrap_or_default()
    }
}
