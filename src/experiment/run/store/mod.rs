//! A results folder: its lock, manifest, journal and outputs.

mod index;
mod journal;
mod kept;
mod manifest;

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::path::{Component, Path, PathBuf};

pub(super) use index::Index;
pub(super) use journal::{Journal, Record};
pub(crate) use kept::Displaced;
pub(crate) use manifest::Build;

use crate::experiment::plan::Plan;
use crate::formats::{Error, write_atomically};

const LOCK: &str = ".lock";
/// Lists the files that the last report wrote, so that the next can remove those that it does not replace.
const OUTPUTS: &str = ".outputs";
/// Is there while the outputs are older than the plan.
const OUTDATED: &str = ".outdated";

/// A results folder that this process alone may change.
pub(crate) struct Store {
    folder: PathBuf,
    _lock: Option<File>,
}

impl Store {
    /// Opens a results folder, or makes one where there is nothing yet.
    pub fn create(folder: &Path) -> Result<Store, Error> {
        fs::create_dir_all(folder).map_err(|cause| Error::io("make the folder", folder, &cause))?;
        let names = names_in(folder)?;
        if names.iter().any(|name| name == manifest::FILE) {
            manifest::check(folder)?;
        } else if let Some(name) = names.iter().find(|name| *name != LOCK && *name != ".DS_Store" && !is_draft(name)) {
            let problem = format!("the folder holds `{name}` and is no packbench results folder");
            return Err(Error::new(problem, "choose a new or empty folder with --out").in_file(folder));
        }
        let store = Store::lock(folder)?;
        for draft in names.iter().filter(|name| is_draft(name)) {
            // Left by a process that was killed. One that stays does no harm.
            let _ = fs::remove_file(folder.join(draft));
        }
        Ok(store)
    }

    /// Opens a folder that has results, to write its outputs again.
    pub fn open(folder: &Path) -> Result<Store, Error> {
        manifest::check(folder)?;
        Store::lock(folder)
    }

    /// Opens a folder only to read it. The journal only grows, so this needs no lock and no right to write.
    pub fn peek(folder: &Path) -> Result<Store, Error> {
        manifest::check(folder)?;
        Ok(Store { folder: folder.to_owned(), _lock: None })
    }

    fn lock(folder: &Path) -> Result<Store, Error> {
        let path = folder.join(LOCK);
        let file = File::options()
            .create(true)
            .append(true)
            .open(&path)
            .map_err(|cause| Error::io("write the file", &path, &cause))?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                return Err(Error::new(
                    "another packbench is using this folder",
                    "wait for it, or choose another with --out",
                )
                .in_file(folder));
            }
            // Some cluster file systems have no locks.
            Err(TryLockError::Error(cause)) => {
                eprintln!("warning: cannot lock {} ({cause}); run only one packbench on it", folder.display())
            }
        }
        Ok(Store { folder: folder.to_owned(), _lock: Some(file) })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn has_plan(&self) -> bool {
        self.folder.join(manifest::FILE).exists()
    }

    /// Renames the folder to `NAME.old-N`, and starts an empty one. Gives the old one's new path.
    pub fn move_aside(self) -> Result<(Store, PathBuf), Error> {
        let fail = |cause| Error::io("move the folder aside", &self.folder, &cause);
        let real = self.folder.canonicalize().map_err(fail)?;
        if std::env::current_dir().is_ok_and(|current| current.starts_with(&real)) {
            return Err(Error::new("--fresh cannot move the folder that you are in", "run it from outside")
                .in_file(&self.folder));
        }
        let aside = (1..)
            .map(|number| real.with_added_extension(format!("old-{number}")))
            .find(|path| !path.exists())
            .expect("numbers do not end");
        fs::rename(&real, &aside).and_then(|()| fs::create_dir(&real)).map_err(fail)?;
        Ok((Store::create(&self.folder)?, aside))
    }

    pub fn plan(&self) -> Result<Plan, Error> {
        manifest::read(&self.folder)
    }

    pub fn build(&self) -> Result<Build, Error> {
        manifest::parse(&self.folder)
    }

    pub fn save_plan(&self, plan: &Plan) -> Result<(), Error> {
        self.outdate_outputs()?;
        manifest::write(&self.folder, plan)
    }

    fn outdate_outputs(&self) -> Result<(), Error> {
        if self.folder.join(OUTPUTS).exists() { write_atomically(&self.folder.join(OUTDATED), "") } else { Ok(()) }
    }

    /// The names of the outputs, if they are a finished report on the folder's plan.
    fn current_outputs(&self) -> Option<Vec<String>> {
        let list =
            fs::read_to_string(self.folder.join(OUTPUTS)).ok().filter(|_| !self.folder.join(OUTDATED).exists())?;
        Some(list.lines().filter(|name| is_inside(name)).map(str::to_owned).collect())
    }

    /// Visits every sound record, oldest first.
    pub(super) fn read(&self, visit: impl FnMut(Record) -> Result<(), Error>) -> Result<(), Error> {
        journal::read(&self.folder, visit)
    }

    pub(super) fn journal(&self) -> Result<Journal, Error> {
        Journal::open(&self.folder)
    }

    /// Lets `produce` write outputs by name, then removes the outputs of earlier reports that it did not replace.
    pub fn replace_outputs<T>(&self, produce: impl FnOnce(&mut Outputs) -> Result<T, Error>) -> Result<T, Error> {
        let list = self.folder.join(OUTPUTS);
        let earlier = fs::read_to_string(&list).unwrap_or_default();
        let log = File::options()
            .create(true)
            .append(true)
            .open(&list)
            .map_err(|cause| Error::io("write the file", &list, &cause))?;
        self.outdate_outputs()?;
        let mut outputs = Outputs { folder: &self.folder, log, written: BTreeSet::new(), claimed: BTreeSet::new() };
        let product = produce(&mut outputs)?;
        for stale in earlier.lines().filter(|name| !outputs.written.contains(*name) && is_inside(name)) {
            // It may be gone already.
            let _ = fs::remove_file(self.folder.join(stale));
        }
        write_atomically(&list, outputs.written.iter().map(|name| format!("{name}\n")).collect::<String>())?;
        let mark = self.folder.join(OUTDATED);
        fs::remove_file(&mark).map_err(|cause| Error::io("remove the file", &mark, &cause))?;
        Ok(product)
    }
}

/// The files of one report.
pub(crate) struct Outputs<'a> {
    folder: &'a Path,
    log: File,
    written: BTreeSet<String>,
    claimed: BTreeSet<String>,
}

impl Outputs<'_> {
    /// Replaces the file in one step.
    pub fn write(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        // Listed first, so that a report that is killed leaves nothing unlisted.
        std::io::Write::write_all(&mut self.log, format!("\n{name}\n").as_bytes())
            .map_err(|cause| Error::io("write", self.folder, &cause))?;
        self.written.insert(name.to_owned());
        write_atomically(&self.folder.join(name), contents)
    }

    /// A path without its ending, made from users' names, that is safe and unique on any file system.
    pub fn stem(&mut self, folder: &str, parts: &[&str]) -> String {
        let safe = |part: &&str| {
            let letters = part
                .chars()
                .map(|letter| if letter.is_ascii_alphanumeric() || "-.=".contains(letter) { letter } else { '_' });
            letters.take(80).collect::<String>().trim_start_matches(['.', '-']).to_owned()
        };
        let stem = format!("{folder}/{}", parts.iter().map(safe).collect::<Vec<_>>().join("--"));
        let mut candidates = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}~{number}") });
        candidates.find(|candidate| self.claimed.insert(candidate.to_lowercase())).expect("numbers do not end")
    }
}

fn is_inside(name: &str) -> bool {
    !name.is_empty() && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

fn is_draft(name: &str) -> bool {
    name.starts_with(".packbench-") && name.ends_with(".tmp")
}

fn names_in(folder: &Path) -> Result<Vec<String>, Error> {
    let entries = fs::read_dir(folder).map_err(|cause| Error::io("read the folder", folder, &cause))?;
    Ok(entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect())
}
