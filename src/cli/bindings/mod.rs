//! What the Python module in `python/` needs. It is no part of the public API, and may change in any release.

mod placements;
mod problem;

use std::ffi::OsString;
use std::sync::atomic::Ordering;

use clap::Parser;
pub use placements::{parse_placements, read_placements};
pub use problem::{Problem, Solved};

use super::terminal::Exit;
use super::{Arguments, dispatch, main_of, slurm};
use crate::formats::Error;
pub use crate::messages::{Message, listen};
use crate::search::INTERRUPTED;
use crate::solvers::Registry;
pub use crate::verify::Arrangement;

/// The whole command line, for a process that does nothing else: it takes over the signals, and may exit.
///
/// `launcher` is the words that start such a process again. Gives the exit status.
pub fn main(launcher: Vec<OsString>, words: Vec<OsString>) -> u8 {
    slurm::LAUNCHER.get_or_init(|| launcher);
    main_of(named(words).collect(), Vec::new()) as u8
}

/// Carries out a command, and leaves the signals and the process alone. Says whether it met no fault.
pub fn command(words: Vec<OsString>) -> Result<bool, Error> {
    let Arguments { command } = Arguments::try_parse_from(named(words)).map_err(bad_option)?;
    Ok(dispatch(command, &Registry::new(Vec::new())?)? == Exit::Done)
}

/// Asks every run in the process to stop, or lets runs be made again.
pub fn set_interrupted(is_interrupted: bool) {
    INTERRUPTED.store(is_interrupted, Ordering::SeqCst);
}

/// Whether runs are asked to stop.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::SeqCst)
}

/// Whether the error is that a file or folder is not there.
pub fn is_missing_file(error: &Error) -> bool {
    error.is_missing_file()
}

fn named(words: Vec<OsString>) -> impl Iterator<Item = OsString> {
    [OsString::from("packbench")].into_iter().chain(words)
}

/// One of a command's groups of options.
fn options<T: clap::Args>(words: Vec<OsString>) -> Result<T, Error> {
    let matches = T::augment_args(clap::Command::new("packbench")).try_get_matches_from(named(words));
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(bad_option)
}

fn bad_option(refusal: clap::Error) -> Error {
    let text = refusal.to_string();
    let lines = text.trim_start_matches("error: ").lines().map(str::trim);
    let said = lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more information"));
    let problem: Vec<&str> = said.filter(|line| !line.is_empty() && !line.starts_with("tip: to pass")).collect();
    Error::new(
        problem.join(" ").replace(" tip:", ";"),
        "the keywords are the command's options, which its --help lists",
    )
}
