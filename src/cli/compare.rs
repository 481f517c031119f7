//! `packbench compare`.

use std::path::{Path, PathBuf};

use super::report_folder::ReportFolder;
use super::terminal::{Exit, print};
use crate::experiment::judge::change::{Change, Pairing, Settings, Yardstick};
use crate::experiment::run::{Results, Store};
use crate::formats::Error;
use crate::report::change::{ChangeReport, Source};
use crate::report::check_change_folder;
use crate::stats::{self, Rope};

const VERDICTS: &str = "\
Each solver's verdict says how NEW stands, on the instances that both folders have:
  better, worse   a test shows a difference
  same            the results are identical, or a test puts the difference within --rope
  inconclusive    neither is shown";

/// Say whether a change helped: hold one results folder against another
#[derive(clap::Args)]
#[command(after_help = VERDICTS)]
pub(super) struct Arguments {
    /// The results folder from before the change
    old: PathBuf,
    /// The one from after it
    new: PathBuf,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if any solver is worse
    #[arg(long)]
    fail_if_worse: bool,
    #[command(flatten)]
    folder: ReportFolder,
    /// What decides the verdicts
    #[arg(long, value_name = "MEASURE", default_value = "value")]
    by: Yardstick,
    /// Hold a solver against one of another label; may be repeated
    #[arg(long, num_args = 2, value_names = ["OLD_LABEL", "NEW_LABEL"])]
    pair: Vec<String>,
    /// The level of significance [default: as in NEW's [statistics], usually 0.05]
    #[arg(long)]
    alpha: Option<f64>,
    /// Values within this are the same: a percentage, or a number in their units [default: likewise, usually 1%]
    #[arg(long, value_name = "WIDTH", allow_negative_numbers = true)]
    rope: Option<Rope>,
    /// Values that differ by no more than this tie [default: likewise, usually 0]
    #[arg(long, value_name = "WIDTH", allow_negative_numbers = true)]
    tolerance: Option<f64>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    arguments.folder.out.as_deref().map_or(Ok(()), check_change_folder)?;
    let format = arguments.folder.chart_format()?;
    let ((old, old_source), (new, new_source)) = (load(&arguments.old)?, load(&arguments.new)?);
    let usual = &new.plan.statistics;
    let settings = Settings {
        by: arguments.by,
        alpha: stats::Settings::checked_alpha(arguments.alpha.unwrap_or(usual.alpha))?,
        rope: arguments.rope.unwrap_or(usual.rope),
        tolerance: stats::Settings::checked_tolerance(arguments.tolerance.unwrap_or(usual.tolerance))?,
    };
    let asked: Vec<[&str; 2]> = arguments.pair.chunks(2).map(|pair| [&*pair[0], &*pair[1]]).collect();
    let change = Change::of(&old, &new, Pairing::of(&old.plan, &new.plan, &asked)?, settings);
    let report = ChangeReport::of(&change, [old_source, new_source]);
    if let Some(folder) = &arguments.folder.out {
        report.write(folder, arguments.folder.copies(), format)?;
        eprintln!("The report is in {}; start with report.html.", folder.display());
    }
    if arguments.json {
        report.caveats().iter().for_each(|caveat| eprintln!("warning: {caveat}"));
    }
    print(&if arguments.json { report.json() } else { report.text() })?;
    Ok(Exit::after_work(!(arguments.fail_if_worse && change.any_is_worse())))
}

fn load(folder: &Path) -> Result<(Results, Source), Error> {
    let results = Results::stored_in(folder)?;
    Ok((results, Source { folder: folder.display().to_string(), build: Store::peek(folder)?.build()? }))
}
