//! `packbench solve`.

use std::path::PathBuf;

use super::import_options::ImportOptions;
use super::outputs::OutputOptions;
use super::signals::catch_interrupts;
use super::terminal::{Exit, print, settings};
use crate::experiment::run::{Job, Status};
use crate::formats::Error;
use crate::model::Instance;
use crate::report::{layout_summary, significant};
use crate::search::{Budget, Params};
use crate::solvers::Registry;

/// Make one run on one thread, and print the layout as JSON
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The instance's TOML file, or any file that `import` reads
    instance: PathBuf,
    /// The solver; `packbench list` shows them
    #[arg(long, value_name = "NAME", default_value = "squeeze")]
    solver: String,
    /// The seed of the run, as in the `seed` column of runs.csv
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Stop after this many seconds
    #[arg(long, value_name = "T")]
    seconds: Option<f64>,
    /// Stop after this much processor time
    #[arg(long, value_name = "T")]
    cpu_seconds: Option<f64>,
    /// Stop after this many evaluations
    #[arg(long, value_name = "N")]
    evaluations: Option<u64>,
    /// Stop on reaching this value
    #[arg(long, value_name = "VALUE")]
    target: Option<f64>,
    /// Set a parameter of the solver; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    outputs: OutputOptions,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let Arguments { evaluations, seconds, cpu_seconds, target, seed, .. } = arguments;
    let imported = arguments.import.read(&arguments.instance)?;
    let instance = &imported.instance;
    let solver = registry.find(&arguments.solver)?;
    let params = Params::resolve(&solver.parameters(), &settings(&arguments.set)?)?;
    let budget = Budget { evaluations, seconds, cpu_seconds }.or(solver.default_budget());
    budget.check()?;
    if target.is_some_and(|target| !target.is_finite()) {
        return Err(Error::new("the target is not finite", "give --target a number"));
    }
    let outputs = arguments.outputs.claim(&arguments.instance, instance.unit())?;
    if let Err(reason) = solver.admit(instance, &params) {
        let problem = format!("{} cannot take this instance: {reason}", solver.name());
        return Err(Error::new(problem, alternatives(registry, instance)).in_file(&arguments.instance));
    }

    catch_interrupts();
    let outcome = Job { solver: &*solver, instance, params: &params, budget, target }.run(seed);
    if !matches!(outcome.status, Status::Ok | Status::Infeasible) {
        eprintln!("{}: {}", outcome.status.name(), outcome.message);
        return Ok(Exit::after_work(false));
    }
    let json = outcome.layout_json(instance.name(), solver.name(), seed);
    let written = outputs.write(&imported, &outcome.placements, &json, solver.name());
    written.and(print(&json))?;
    let found = match outcome.value {
        Some(value) => format!("{} {}", instance.objective().quantity(), significant(value, 10)),
        None => format!("infeasible: {}", outcome.message),
    };
    eprintln!(
        "{found}, after {} evaluations in {:.3} s ({:.3} s of CPU time)",
        outcome.evaluations, outcome.seconds, outcome.cpu_seconds
    );
    if let Some(value) = outcome.value {
        eprintln!("{}", layout_summary(instance, &outcome.placements, value));
    }
    Ok(Exit::after_work(outcome.status == Status::Ok))
}

fn alternatives(registry: &Registry, instance: &Instance) -> String {
    let takers = registry.all().iter().filter(|solver| {
        Params::resolve(&solver.parameters(), &Default::default())
            .is_ok_and(|params| solver.admit(instance, &params).is_ok())
    });
    let names: Vec<&str> = takers.map(|solver| solver.name()).collect();
    if names.is_empty() {
        "`packbench list` shows what each solver accepts".to_owned()
    } else {
        format!("use --solver with one of: {}", names.join(", "))
    }
}
