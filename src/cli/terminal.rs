//! What every command shares: standard output, progress, `--set` and the exit status.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;

use crate::formats::Error;
use crate::messages::{Message, is_heard};
use crate::screen::{stderr_width, stdout_width, wrapped};
use crate::search::INTERRUPTED;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Done = 0,
    /// An infeasible layout, or a run that failed.
    Fault = 1,
    BadInput = 2,
    Interrupted = 130,
}

impl Exit {
    /// The status of work that Ctrl-C may have cut short.
    pub fn after_work(is_sound: bool) -> Exit {
        match (INTERRUPTED.load(Ordering::Relaxed), is_sound) {
            (true, _) => Exit::Interrupted,
            (false, true) => Exit::Done,
            (false, false) => Exit::Fault,
        }
    }
}

/// Writes results to standard output. A reader that has gone, such as `head`, is no error, and nor is a
/// terminal that was closed.
pub(super) fn print(text: &str) -> Result<(), Error> {
    if is_heard(Message::Output, text) {
        return Ok(());
    }
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe && !is_hung_up(&cause) => {
            Err(Error::io("write", Path::new("standard output"), &cause))
        }
        _ => Ok(()),
    }
}

/// The same for sentences, which are wrapped to fit a terminal.
pub(super) fn say(text: &str) -> Result<(), Error> {
    print(&wrapped(text, stdout_width()))
}

/// The terminal is gone a moment before its SIGHUP comes, so the signal cannot tell.
#[cfg(unix)]
fn is_hung_up(cause: &std::io::Error) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    let stdout = std::io::stdout().as_fd().try_clone_to_owned().and_then(|copy| std::fs::File::from(copy).metadata());
    cause.raw_os_error() == Some(libc::EIO) && stdout.is_ok_and(|stdout| stdout.file_type().is_char_device())
}

#[cfg(not(unix))]
fn is_hung_up(_: &std::io::Error) -> bool {
    false
}

/// The values of `--set KEY=VALUE`. A value is read as in TOML, or else as a word.
pub(super) fn settings(pairs: &[String]) -> Result<BTreeMap<String, Value>, Error> {
    let setting = |pair: &String| {
        let (key, text) = pair
            .split_once('=')
            .ok_or_else(|| Error::new(format!("`--set {pair}` has no value"), "write --set KEY=VALUE"))?;
        let typed = toml::from_str::<BTreeMap<String, Value>>(&format!("value = {text}"))
            .ok()
            .and_then(|mut table| table.remove("value"));
        Ok((key.trim().to_owned(), typed.unwrap_or_else(|| text.trim().into())))
    };
    pairs.iter().map(setting).collect()
}

pub(super) fn jobs_or_all_cores(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from)
}

/// A bar on standard error, which stays hidden unless that is a terminal. A narrow one has less of it.
pub(super) fn progress_bar(runs: usize) -> ProgressBar {
    const BAR: std::ops::RangeInclusive<usize> = 5..=40;
    // Each part of the line, and the most that it takes.
    let count = format!("{runs}/{runs} runs");
    let parts = [
        ("{pos}/{len} runs", count.as_str()),
        (", {elapsed} gone", ", 59m gone"),
        ("  {msg}", "  about 59 seconds left"),
    ];
    let (mut template, mut room) = (String::new(), stderr_width().unwrap_or(usize::MAX));
    for (part, longest) in parts {
        if let Some(left) = room.checked_sub(longest.len()) {
            (template, room) = (template + part, left);
        }
    }
    if room > *BAR.start() {
        template = format!("{{bar:{}}} {template}", (room - 1).min(*BAR.end()));
    }
    let style = ProgressStyle::with_template(&template).expect("the template is valid");
    let bar = ProgressBar::new(runs as u64).with_style(style);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(500));
    }
    bar
}
