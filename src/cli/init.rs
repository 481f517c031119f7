//! `packbench init`.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::terminal::{Exit, say};
use crate::formats::Error;
use crate::report::counted;

/// The path and the contents of each bundled file. `build.rs` makes the list.
const BUNDLE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundle.rs"));

/// Write the bundled experiments, data, schemas and adapters to a folder; never overwrites a file
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder, which is made if need be
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let mut written = 0;
    for (name, contents) in BUNDLE {
        let path = arguments.folder.join(name);
        if create(&path, contents).map_err(|cause| Error::io("write the file", &path, &cause))? {
            written += 1;
        } else if fs::read(&path).ok().as_deref() != Some(contents) {
            eprintln!("warning: kept your {}, which differs from the bundled one", path.display());
        }
    }
    let (folder, kept) = (arguments.folder.display(), BUNDLE.len() - written);
    say(&format!(
        "Wrote {} to {folder}; {kept} were there already.\nIn that folder, try: packbench experiments/table4.toml\n",
        counted(written, "file")
    ))?;
    Ok(Exit::Done)
}

/// Whether the file is new.
fn create(path: &Path, contents: &[u8]) -> std::io::Result<bool> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    match fs::File::create_new(path) {
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => Ok(false),
        // Half a file would later pass for the user's own.
        file => file?.write_all(contents).map(|()| true).inspect_err(|_| drop(fs::remove_file(path))),
    }
}
