//! Files that the user names for a command to write. Only an earlier output of the same kind is ever replaced.

use std::fs;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::{Error, write_atomically};

/// A kind is told from this much of the start of a file.
const HEAD_BYTES: u64 = 1 << 16;

/// A kind of file that packbench writes.
#[derive(Clone, Copy)]
pub(crate) struct OutputKind {
    /// Completes "is no ... written by packbench".
    pub name: &'static str,
    /// Whether packbench wrote a file that begins with this text.
    pub is_ours: fn(&str) -> bool,
}

/// A place where a file of some kind may be written.
pub(crate) struct OutputFile {
    path: PathBuf,
    kind: OutputKind,
}

impl OutputFile {
    /// Checks the place. Call it before the work, so that a refusal wastes none.
    pub fn claim(path: &Path, kind: OutputKind) -> Result<OutputFile, Error> {
        let file = OutputFile { path: path.to_owned(), kind };
        if let Some(target) = file.replaceable()? {
            check_writable(&target).map_err(|cause| Error::io("write the file", path, &cause))?;
        }
        Ok(file)
    }

    /// Checks again, since a file may have come while the work went on.
    pub fn write(&self, contents: &str) -> Result<(), Error> {
        match self.replaceable()? {
            Some(target) => write_atomically(&target, contents),
            None => fs::write(&self.path, contents).map_err(|cause| Error::io("write the file", &self.path, &cause)),
        }
    }

    /// Writes a draft that a later one will replace. A pipe or a device cannot take one back, and so gets none.
    pub fn write_draft(&self, contents: &str) -> Result<(), Error> {
        self.replaceable()?.map_or(Ok(()), |target| write_atomically(&target, contents))
    }

    /// The file to make or replace, with links followed. `None` for a pipe or a device, which is written to as it is.
    fn replaceable(&self) -> Result<Option<PathBuf>, Error> {
        let path = &self.path;
        let fail = |cause| Error::io("write the file", path, &cause);
        if path.symlink_metadata().is_err_and(|cause| cause.kind() == ErrorKind::NotFound) {
            return Ok(Some(path.clone()));
        }
        let found = path.metadata().map_err(fail)?;
        if found.is_dir() {
            return Err(fail(ErrorKind::IsADirectory.into()));
        } else if !found.is_file() {
            return Ok(None);
        }
        let mut head = Vec::new();
        fs::File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).map_err(fail)?;
        if !head.is_empty() && !(self.kind.is_ours)(&String::from_utf8_lossy(&head)) {
            let problem = format!("the file exists and is no {} written by packbench, so it is kept", self.kind.name);
            return Err(Error::new(problem, "give another name, or remove the file first").in_file(path));
        } else if found.permissions().readonly() {
            return Err(fail(ErrorKind::PermissionDenied.into()));
        }
        path.canonicalize().map(Some).map_err(fail)
    }
}

/// Makes a file with no name in the nearest folder above the path that exists.
fn check_writable(path: &Path) -> std::io::Result<()> {
    let folder = path.ancestors().skip(1).find(|folder| folder.exists());
    tempfile::tempfile_in(folder.unwrap_or(Path::new("."))).map(drop)
}
