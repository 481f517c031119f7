//! `packbench import`.

use std::path::PathBuf;

use super::import_options::ImportOptions;
use super::terminal::{Exit, print};
use crate::formats::import::{Imported, import};
use crate::formats::{Error, instance_to_toml, write_atomically};

/// Convert a table of parts, a drawing, or an ESICUP, jagua-rs, CG:SHOP or OR-Library file to an instance in TOML
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file; its contents tell the format
    file: PathBuf,
    /// Write the instance to this new file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let Arguments { file, out, .. } = arguments;
    if let Some(out) = out.as_ref().filter(|out| out.symlink_metadata().is_ok()) {
        return Err(Error::new("the file exists already", "remove it, or give --out another name").in_file(out));
    }
    let Imported { instance, warnings, .. } = import(&file, &arguments.import.options())?;
    // The warnings also head the file, where its later readers see them.
    let mut text = String::new();
    for warning in warnings {
        eprintln!("warning: {}: {warning}", file.display());
        text += &format!("# On import, {warning}\n");
    }
    text += &instance_to_toml(&instance);
    out.map_or_else(|| print(&text), |out| write_atomically(&out, &text)).map(|()| Exit::Done)
}
