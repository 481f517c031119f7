//! `packbench merge`.

use std::path::PathBuf;

use super::report;
use super::terminal::Exit;
use crate::experiment::run::merge::{copy_runs, joint_plan, with_own_runs};
use crate::experiment::run::{Results, Store};
use crate::formats::Error;
use crate::report::counted;

const MOST_LISTED: usize = 10;

/// Join the results of shards or of separate runs, and report on them
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Results folders of one experiment
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The joint results folder; the runs that it has already are joined too
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    report: report::Options,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let sources = arguments.folders.iter().map(|folder| Store::peek(folder)).collect::<Result<Vec<_>, _>>()?;
    let mut plan = joint_plan(&sources)?;
    let target = Store::create(&arguments.out)?;
    match target.plan().map(|own| with_own_runs(&plan, own)) {
        Ok(Ok(all)) => plan = all,
        Ok(Err(difference)) => {
            eprintln!("warning: the runs already in {} cannot join these: {difference}", arguments.out.display())
        }
        Err(_) => {}
    }
    report::make_way(&mut plan, &target)?;
    let repeated = copy_runs(&plan, &sources, &target)?;
    if repeated > 0 {
        eprintln!("warning: {} repeated in these folders; each counts once", counted(repeated, "run"));
    }
    let results = report::write(plan, &target, &arguments.report)?;
    warn_of_missing(&results);
    Ok(Exit::after_work(results.missing() == 0 && !results.has_failures()))
}

fn warn_of_missing(results: &Results) {
    let short = results
        .each()
        .map(|(cell, runs)| (cell, cell.runs - runs.runs.len() as u64))
        .filter(|&(_, missing)| missing > 0);
    for (cell, missing) in short.take(MOST_LISTED) {
        let (instance, label) = results.plan.names(cell);
        eprintln!("warning: {} of {label} on {instance} missing", counted(missing, "run"));
    }
    if results.missing() > 0 {
        eprintln!(
            "warning: {} missing in all; add the other shards, or run the experiment with this --out",
            counted(results.missing(), "run")
        );
    }
}
