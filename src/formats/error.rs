//! The error that users see: file, place, problem and remedy.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::model::Invalid;

/// Bad input, or a file that cannot be read or written. It prints the file, the place, the problem and the remedy.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    file: Option<PathBuf>,
    line: Option<usize>,
    excerpt: Option<String>,
    problem: String,
    remedy: String,
    is_missing_file: bool,
}

impl Error {
    pub(crate) fn new(problem: impl ToString, remedy: impl ToString) -> Error {
        let (problem, remedy) = (problem.to_string(), remedy.to_string());
        Error(Box::new(Details { file: None, line: None, excerpt: None, problem, remedy, is_missing_file: false }))
    }

    pub(crate) fn in_file(mut self, file: &Path) -> Error {
        self.0.file = Some(file.to_owned());
        self
    }

    /// Lines count from 1.
    pub(crate) fn at_line(mut self, line: usize) -> Error {
        self.0.line = Some(line);
        self
    }

    /// Names and quotes the line that holds a byte of the text.
    pub(crate) fn at_offset(self, text: &str, offset: usize) -> Error {
        const SHOWN: usize = 100;
        let offset = text.floor_char_boundary(offset);
        let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let start = line_start.max(text.floor_char_boundary(offset.saturating_sub(SHOWN / 2)));
        let line = text[start..].lines().next().unwrap_or("");
        let excerpt: String = line.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let mut error = self.at_line(text[..offset].matches('\n').count() + 1);
        error.0.excerpt = Some(excerpt).filter(|excerpt| !excerpt.trim().is_empty());
        error
    }

    /// `action` completes "cannot ...".
    pub(crate) fn io(action: &str, file: &Path, cause: &io::Error) -> Error {
        let remedy = match cause.kind() {
            io::ErrorKind::NotFound => "check the path",
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "check the permissions, or choose another place"
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
                "free some space, then run the same command again"
            }
            io::ErrorKind::IsADirectory => "name a file, not a folder",
            _ => "check the path and the disk",
        };
        let mut error = Error::new(format!("cannot {action}: {cause}"), remedy).in_file(file);
        error.0.is_missing_file = cause.kind() == io::ErrorKind::NotFound;
        error
    }

    pub(crate) fn is_missing_file(&self) -> bool {
        self.0.is_missing_file
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Error {
        Error::new(invalid.problem, invalid.remedy)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Details { file, line, excerpt, problem, remedy, .. } = &*self.0;
        match (file, line) {
            (Some(file), Some(line)) => write!(out, "{}, line {line}: ", file.display())?,
            (Some(file), None) => write!(out, "{}: ", file.display())?,
            _ => {}
        }
        writeln!(out, "{problem}")?;
        if let Some(excerpt) = excerpt {
            writeln!(out, "  | {excerpt}")?;
        }
        write!(out, "  help: {remedy}")
    }
}

impl std::error::Error for Error {}
