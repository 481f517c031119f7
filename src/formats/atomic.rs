//! Replaces a file in one step, so that a reader or a crash never meets half of it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Error, temporary};

/// Writes beside the file and renames. Makes the folders that are missing.
pub(crate) fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
    fill_atomically(path, |file| file.write_all(contents.as_ref()))
}

/// The same, for contents that need not fit in memory.
pub(crate) fn fill_atomically(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), Error> {
    let fail = |cause| Error::io("write the file", path, &cause);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(fail)?;
    }
    let _in_use = temporary::in_use();
    // Several threads may write into one folder.
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    let draft = path.with_file_name(format!(".packbench-{}-{number}.tmp", std::process::id()));
    File::create(&draft).and_then(|mut file| fill(&mut file)).and_then(|()| fs::rename(&draft, path)).map_err(|cause| {
        // The first error is the one to tell.
        let _ = fs::remove_file(&draft);
        fail(cause)
    })
}
