//! `packbench replay`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::signals::catch_interrupts;
use super::terminal::{Exit, jobs_or_all_cores, progress_bar, say};
use crate::experiment::plan::Patterns;
use crate::experiment::run::Store;
use crate::experiment::run::replay::{is_other_build, replay, select};
use crate::formats::Error;
use crate::report::counted;
use crate::solvers::Registry;

/// Make stored runs again from their seeds and evaluation counts, and confirm that they are bit-identical
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Only solvers with this label or glob; may be repeated
    #[arg(long, value_name = "LABEL")]
    solver: Vec<String>,
    /// Only instances with this name or glob; may be repeated
    #[arg(long, value_name = "GLOB")]
    instance: Vec<String>,
    /// Only the run with this number; may be repeated
    #[arg(long, value_name = "N")]
    run: Vec<u64>,
    /// How many runs to make at a time [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Also start the programs that the folder's manifest names
    #[arg(long)]
    allow_commands: bool,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let store = Store::peek(&arguments.folder)?;
    let plan = store.plan()?;
    let (solvers, instances) = (Patterns::from(arguments.solver), Patterns::from(arguments.instance));
    solvers.check("solver label", &plan.solvers.iter().map(|solver| solver.label.clone()).collect::<Vec<_>>())?;
    instances
        .check("instance", &plan.instances.iter().map(|instance| instance.name().to_owned()).collect::<Vec<_>>())?;
    let mut stored = select(&plan, &store, |cell, run| {
        let (instance, label) = plan.names(cell);
        instances.matches(instance)
            && solvers.matches(label)
            && (arguments.run.is_empty() || arguments.run.contains(&run))
    })?;
    let chosen = stored.len();
    stored.retain(|stored| arguments.allow_commands || plan.solvers[plan.cells[stored.cell].solver].command.is_none());
    if stored.len() < chosen {
        eprintln!(
            "warning: {} of other programs left out; --allow-commands includes them",
            counted(chosen - stored.len(), "run")
        );
    }
    if stored.is_empty() {
        return Err(Error::new("there is no such stored run to replay", "choose from the rows of runs.csv")
            .in_file(&arguments.folder));
    }
    if is_other_build(&plan, registry) {
        eprintln!("warning: another build made these runs, so a difference may come from a change in the code");
    }
    catch_interrupts();
    let bar = progress_bar(stored.len());
    let (replayed, differences) = replay(&plan, &stored, registry, jobs_or_all_cores(arguments.jobs), || bar.inc(1))?;
    bar.finish_and_clear();
    let lines: String = differences.iter().map(|difference| format!("differs: {difference}\n")).collect();
    say(&format!(
        "{lines}{} replayed: {} bit-identical, {} different.\n",
        counted(replayed, "run"),
        replayed - differences.len(),
        differences.len()
    ))?;
    Ok(Exit::after_work(differences.is_empty()))
}
