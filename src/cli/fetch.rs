//! `packbench fetch`.

use std::path::PathBuf;

use super::terminal::{Exit, print};
use crate::experiment::plan::outside_files;
use crate::formats::Error;

/// Download other people's data files to the cache, check them, and print their paths
#[derive(clap::Args)]
#[command(
    after_help = "PACKBENCH_DATA=DIR uses a local folder instead. PACKBENCH_CACHE=DIR moves the cache. HTTPS_PROXY is honoured."
)]
pub(super) struct Arguments {
    /// Only the files that this experiment needs
    experiment: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    for file in outside_files(arguments.experiment.as_deref())? {
        print(&format!("{}\n", file.locate()?.display()))?;
    }
    Ok(Exit::Done)
}
