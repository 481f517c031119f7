//! `packbench verify`.

use std::path::PathBuf;

use super::import_options::ImportOptions;
use super::terminal::{Exit, print};
use crate::formats::{Error, OutputFile, read_layout};
use crate::report::{PICTURE, picture};
use crate::verify::{MOST_FAULTS, verify};

/// Check a layout, and print its value or each fault
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The instance's TOML file, or any file that `import` reads
    instance: PathBuf,
    /// The layout's JSON file
    layout: PathBuf,
    /// Also draw the layout, with the items at fault in red
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let (instance, stated) = (arguments.import.read(&arguments.instance)?.instance, read_layout(&arguments.layout)?);
    let svg = arguments.svg.as_ref().map(|file| OutputFile::claim(file, PICTURE)).transpose()?;
    if let Some(warning) = stated.warning() {
        eprintln!("warning: {}: {warning}", arguments.layout.display());
    }
    if let Some(file) = svg {
        file.write(&picture(&instance, &stated.placements, ""))?;
    }
    match verify(&instance, &stated.placements) {
        Ok(value) => {
            if let Some(claimed) = stated.value.filter(|&claimed| crate::verify::is_false_claim(claimed, value)) {
                eprintln!("warning: {} states the value {claimed}, but it is {value}", arguments.layout.display());
            }
            print(&format!("{value}\n")).map(|()| Exit::Done)
        }
        Err(faults) => {
            let lines: String = faults.iter().map(|fault| format!("infeasible: {fault}\n")).collect();
            let more = if faults.len() == MOST_FAULTS { "infeasible: and perhaps more\n" } else { "" };
            print(&(lines + more)).map(|()| Exit::Fault)
        }
    }
}
