//! `packbench solve`.

mod live_line;
mod program;
mod search_options;

use std::path::{Path, PathBuf};

use live_line::LiveLine;
use program::ProgramOptions;
pub(super) use search_options::SearchOptions;

use super::import_options::ImportOptions;
use super::outputs::OutputOptions;
use super::signals::catch_interrupts;
use super::terminal::{Exit, print};
use crate::experiment::run::hunt::{Catch, Hunter, Progress, Start};
use crate::experiment::run::{Outcome, Status};
use crate::formats::{Error, read_layout};
use crate::model::Instance;
use crate::report::{layout_summary, significant};
use crate::solvers::Registry;

/// Search for a layout of one instance, and print it as JSON
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The instance's TOML file, or any file that `import` reads
    instance: PathBuf,
    #[command(flatten)]
    search: SearchOptions,
    /// Go on from this layout, which may overlap, lack items or have too many. If it is feasible, the result is no worse
    #[arg(long, value_name = "LAYOUT")]
    start: Option<PathBuf>,
    #[command(flatten)]
    outputs: OutputOptions,
    #[command(flatten)]
    import: ImportOptions,
    #[command(flatten)]
    program: ProgramOptions,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let (imported, start_file) = (arguments.import.read(&arguments.instance)?, arguments.start.as_deref());
    let (instance, search) = (&imported.instance, &arguments.search);
    let solver = search.solver(registry)?;
    let program = arguments.program.resolve(&search.settings()?, search.budget(), start_file)?;
    let (hunter, name, params) = match &program {
        Some((command, params)) => (Hunter::Program(command), "command", params.clone()),
        None => (Hunter::Solver(&*solver), solver.name(), search.params(&*solver)?),
    };
    let start = start_file.map(|file| read_start(instance, file)).transpose()?;
    let hunt = search.hunt(hunter, instance, &params, start.as_ref())?;
    let outputs = arguments.outputs.claim(&arguments.instance, instance.unit())?;
    hunt.admit(registry).map_err(|invalid| Error::from(invalid).in_file(&arguments.instance))?;
    start.iter().for_each(|start| describe_start(instance, start));

    catch_interrupts();
    let to_json =
        |catch: &Catch| catch.to_json(instance.name(), name, start_file.map(Path::to_string_lossy).as_deref());
    let (mut line, mut has_warned) = (LiveLine::new(instance.objective()), false);
    let is_watched = line.is_shown() || !outputs.is_empty();
    let mut watcher = |progress: Progress| {
        let written = progress.gain.map_or(Ok(()), |catch| outputs.write(&imported, catch, &to_json(catch), name));
        if let Err(error) = written
            && !std::mem::replace(&mut has_warned, true)
        {
            line.warn(&format!("the search goes on, but {error}"));
        }
        line.show(&progress);
    };
    let catch = hunt.run(is_watched.then_some(&mut watcher))?;
    drop(line);

    catch.failures.iter().for_each(|failure| eprintln!("warning: {failure}"));
    let outcome = &catch.outcome;
    if !matches!(outcome.status, Status::Ok | Status::Infeasible) {
        eprintln!("{}: {}", outcome.status.name(), outcome.message);
        return Ok(Exit::after_work(false));
    }
    let json = to_json(&catch);
    outputs.write(&imported, &catch, &json, name).and(print(&json))?;
    describe_outcome(instance, outcome);
    if let ([_, _, ..], Hunter::Solver(_)) = (&catch.jobs[..], hunter) {
        let job = &catch.jobs[catch.best_job];
        eprintln!("To make it again with one job: --seed {} --evaluations {}", job.seed, job.evaluations.max(1));
    }
    Ok(Exit::after_work(outcome.status == Status::Ok && catch.failures.is_empty()))
}

fn read_start(instance: &Instance, file: &Path) -> Result<Start, Error> {
    let stated = read_layout(file)?;
    stated.warning().inspect(|warning| eprintln!("warning: {}: {warning}", file.display()));
    Start::new(instance, stated.placements).map_err(|invalid| Error::from(invalid).in_file(file))
}

pub(super) fn describe_start(instance: &Instance, start: &Start) {
    if start.left_out > 0 {
        let left_out = start.left_out;
        eprintln!("warning: the start places items that the instance lacks; placements left out: {left_out}");
    }
    match &start.verdict {
        Ok(value) => eprintln!("The start is feasible: {}", valued(instance, *value)),
        Err(faults) => eprintln!("The start is infeasible: {faults}"),
    }
}

pub(super) fn describe_outcome(instance: &Instance, outcome: &Outcome) {
    if outcome.value.is_none() && !outcome.stderr.is_empty() {
        // The message ends with the program's own words, which nothing should run into.
        return eprintln!("infeasible: {}", outcome.message);
    } else if outcome.value.is_some() && !outcome.message.is_empty() {
        eprintln!("warning: {}", outcome.message);
    }
    let found = outcome.value.map_or(format!("infeasible: {}", outcome.message), |value| valued(instance, value));
    eprintln!(
        "{found}, after {} evaluations in {:.3} s ({:.3} s of CPU time)",
        outcome.evaluations, outcome.seconds, outcome.cpu_seconds
    );
    if let Some(value) = outcome.value {
        eprintln!("{}", layout_summary(instance, &outcome.placements, value));
    }
}

fn valued(instance: &Instance, value: f64) -> String {
    format!("{} {}", instance.objective().quantity(), significant(value, 10))
}
