//! `packbench slurm`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use super::report;
use super::run::Experiment;
use super::terminal::{Exit, say};
use crate::experiment::plan::Shard;
use crate::experiment::run::Store;
use crate::experiment::run::merge::copy_runs;
use crate::experiment::run::runner::Work;
use crate::experiment::run::slurm::{Submission, check_ended, submitted};
use crate::formats::shell::quote;
use crate::formats::{Error, write_atomically};
use crate::report::counted;
use crate::solvers::Registry;

const RUNS_PER_TASK: u64 = 20;
/// Slurm's MaxArraySize is often 1001, and the tasks count from 1.
const MOST_TASKS: u64 = 1000;
/// How the name of a submission's folder begins, before its number.
const SUBMISSION: &str = "submission-";

/// The words that start packbench, where an interpreter runs it.
pub(super) static LAUNCHER: OnceLock<Vec<OsString>> = OnceLock::new();

/// Write a Slurm job array for the runs that are missing, and a merge job that waits for it
#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    experiment: Experiment,
    /// Submit the two jobs
    #[arg(long)]
    submit: bool,
    /// The size of the array [default: one task for 20 runs, up to 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    tasks: Option<u64>,
    /// Passed to sbatch
    #[arg(long)]
    partition: Option<String>,
    /// The time limit of each task, passed to sbatch
    #[arg(long)]
    time: Option<String>,
    /// Passed to sbatch
    #[arg(long)]
    account: Option<String>,
    /// Any other option for sbatch, such as --sbatch=--mem=2G; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    // Planning also fetches the outside data, which compute nodes often cannot.
    let (mut plan, results) = (arguments.experiment.plan(registry)?, arguments.experiment.folder());
    arguments.experiment.check_commands(&plan)?;
    let store = Store::create(&results)?;
    let here = |cause| Error::io("find the path", &results, &cause);
    let home = results.canonicalize().map_err(here)?.with_added_extension("slurm");
    let numbered = |number: u64| home.join(format!("{SUBMISSION}{number}"));
    let numbers = submission_numbers(&home);
    let earlier: Vec<PathBuf> = numbers.iter().map(|&number| numbered(number.into())).collect();
    earlier.iter().try_for_each(|folder| check_ended(folder))?;
    report::make_way(&mut plan, &store)?;
    // Their merge jobs may never have run.
    copy_runs(&plan, &earlier.iter().flat_map(|folder| tasks_in(folder)).collect::<Vec<_>>(), &store)?;
    let work = Work::find(&plan, &[&store], Shard::WHOLE)?;
    drop(store);
    eprintln!("{} reused, {} to make.", counted(work.reused, "run"), work.to_run);
    if work.to_run == 0 {
        return say(&format!(
            "Nothing is missing. For the report: packbench report {}\n",
            quote(&results.to_string_lossy())
        ))
        .map(|()| Exit::Done);
    }

    let shards = arguments.tasks.unwrap_or(plan.total_runs().div_ceil(RUNS_PER_TASK).min(MOST_TASKS)) as usize;
    let passed = [("partition", &arguments.partition), ("time", &arguments.time), ("account", &arguments.account)];
    let passed = passed.into_iter().filter_map(|(option, value)| Some(format!("--{option}={}", value.as_ref()?)));
    let submission = Submission {
        launcher: &launcher().map_err(here)?,
        working_folder: &std::env::current_dir().map_err(here)?,
        folder: &numbered(numbers.last().map_or(1, |&last| u64::from(last) + 1)),
        experiment: &arguments.experiment.file,
        results: &results,
        run_options: arguments.experiment.options(),
        job_options: passed.chain(arguments.sbatch.iter().cloned()).collect(),
        shards,
        unfinished: work.unfinished_shards(&plan, shards),
    };
    if let Some(chosen) = submission.chosen_tasks().filter(|chosen| *chosen != submission.tasks()) {
        eprintln!(
            "warning: --array names the tasks {chosen}, but those with runs to make are {}; \
             to limit only how many run at once, write --sbatch=--array=%N",
            submission.tasks()
        );
    }
    submission.scripts().iter().try_for_each(|(name, text)| write_atomically(&submission.folder.join(name), text))?;
    say(&format!(
        "Wrote {} and a merge job to {}.\n",
        counted(submission.unfinished.len(), "task"),
        submission.folder.display()
    ))?;
    let script = submission.folder.join("submit.sh");
    if !arguments.submit {
        return say(&format!("To submit them: sh {}\n", quote(&script.to_string_lossy()))).map(|()| Exit::Done);
    }
    submit(&script, submission.folder, &results)
}

fn launcher() -> std::io::Result<Vec<OsString>> {
    LAUNCHER.get().cloned().map_or_else(|| Ok(vec![std::env::current_exe()?.into()]), Ok)
}

fn submit(script: &Path, submission: &Path, results: &Path) -> Result<Exit, Error> {
    if Command::new("sh").arg(script).status().is_ok_and(|status| status.success()) {
        return Ok(Exit::Done);
    }
    let error = match &submitted(submission)?[..] {
        [] => Error::new("the jobs were not submitted", "see the message above; run this where sbatch works"),
        [array] => Error::new(
            format!("the array is submitted, as job {}, but the merge job was refused", array.id),
            format!(
                "when the array has ended, merge its runs into {} with: sh {}",
                results.display(),
                quote(&submission.join("merge.sh").to_string_lossy())
            ),
        ),
        _ => return Ok(Exit::Done),
    };
    Err(error.in_file(script))
}

/// In order. There are gaps where the user has deleted old submissions.
fn submission_numbers(home: &Path) -> Vec<u32> {
    let entries = std::fs::read_dir(home).into_iter().flatten().flatten();
    let mut numbers: Vec<u32> =
        entries.filter_map(|entry| entry.file_name().to_str()?.strip_prefix(SUBMISSION)?.parse().ok()).collect();
    numbers.sort();
    numbers
}

fn tasks_in(submission: &Path) -> Vec<Store> {
    let mut folders: Vec<PathBuf> =
        std::fs::read_dir(submission).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    folders.sort();
    folders.iter().filter_map(|folder| Store::peek(folder).ok()).collect()
}
