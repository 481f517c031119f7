//! Ctrl-C, SIGTERM and SIGHUP, which all mean the same.

use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::terminal::Exit;
use crate::formats::temporary;
use crate::search::INTERRUPTED;

/// `timeout` and a closing terminal each send their signal twice. Signals so close together count as one.
const ECHO: Duration = Duration::from_millis(300);
/// A write to a dead disk must not keep the process from ending.
const LONGEST_TIDYING: Duration = Duration::from_secs(5);

/// What a signal does.
enum Response {
    /// Ends the process, with these last words.
    Exit(Option<String>),
    /// Asks every run to stop. A second signal ends the process.
    StopRuns,
}

fn response() -> MutexGuard<'static, Response> {
    static RESPONSE: Mutex<Response> = Mutex::new(Response::Exit(None));
    RESPONSE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From here on a signal ends the process with the status 130, and leaves no temporary file or program behind.
pub(super) fn listen() {
    let mut first: Option<Instant> = None;
    let handler = move || {
        if first.is_some_and(|first| first.elapsed() < ECHO) {
            return;
        }
        INTERRUPTED.store(true, Ordering::Relaxed);
        match &*response() {
            Response::StopRuns if first.is_none() => first = Some(Instant::now()),
            Response::StopRuns => exit(&None),
            Response::Exit(last_words) => exit(last_words),
        }
    };
    // This fails only when the embedding program has a handler of its own, which then stays.
    heeding_nohup(|| drop(ctrlc::set_handler(handler)));
}

/// From here on the first signal only asks every run to stop, so that what is finished can be written.
pub(super) fn catch_interrupts() {
    *response() = Response::StopRuns;
}

/// Does work that cannot stop early, so that a signal must end the process.
pub(super) fn exit_if_interrupted_in<T>(last_words: String, work: impl FnOnce() -> T) -> T {
    let earlier = std::mem::replace(&mut *response(), Response::Exit(Some(last_words)));
    let product = work();
    *response() = earlier;
    product
}

fn exit(last_words: &Option<String>) -> ! {
    let _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(LONGEST_TIDYING);
        std::process::exit(Exit::Interrupted as i32)
    });
    let _tidy = temporary::all_gone();
    if let Some(last_words) = last_words {
        eprintln!("{last_words}");
    }
    std::process::exit(Exit::Interrupted as i32)
}

/// `nohup` starts a program with SIGHUP ignored, and it must stay so.
#[cfg(unix)]
fn heeding_nohup(install: impl FnOnce()) {
    // SAFETY: the first call only writes to `action`, for which all zeros are valid. The second installs no code.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action);
        install();
        if action.sa_sigaction == libc::SIG_IGN {
            libc::signal(libc::SIGHUP, libc::SIG_IGN);
        }
    }
}

#[cfg(not(unix))]
fn heeding_nohup(install: impl FnOnce()) {
    install();
}
