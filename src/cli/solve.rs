//! `packbench solve`.

use std::path::{Path, PathBuf};

use super::import_options::ImportOptions;
use super::signals::catch_interrupts;
use super::terminal::{Exit, print, settings};
use crate::experiment::run::{Job, Status};
use crate::formats::{Error, LayoutFile, OutputFile};
use crate::model::Instance;
use crate::report::{PICTURE, layout_summary, picture, significant};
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
    /// Also write the layout to a .json file, or draw it in a .svg file; may be repeated
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let Arguments { evaluations, seconds, cpu_seconds, target, seed, .. } = arguments;
    let instance = arguments.import.read(&arguments.instance)?.instance;
    let solver = registry.find(&arguments.solver)?;
    let params = Params::resolve(&solver.parameters(), &settings(&arguments.set)?)?;
    let budget = Budget { evaluations, seconds, cpu_seconds }.or(solver.default_budget());
    budget.check()?;
    if target.is_some_and(|target| !target.is_finite()) {
        return Err(Error::new("the target is not finite", "give --target a number"));
    }
    if let Some(file) = arguments.out.iter().find(|file| !has_ending(file, "json") && !has_ending(file, "svg")) {
        return Err(Error::new("--out writes only JSON and SVG", "end the name in .json or .svg").in_file(file));
    }
    let claim = |file: &PathBuf| {
        let is_picture = has_ending(file, "svg");
        OutputFile::claim(file, if is_picture { PICTURE } else { LayoutFile::KIND }).map(|file| (file, is_picture))
    };
    let files: Vec<_> = arguments.out.iter().map(claim).collect::<Result<_, _>>()?;
    if let Err(reason) = solver.admit(&instance, &params) {
        let problem = format!("{} cannot take this instance: {reason}", solver.name());
        return Err(Error::new(problem, alternatives(registry, &instance)).in_file(&arguments.instance));
    }

    catch_interrupts();
    let outcome = Job { solver: &*solver, instance: &instance, params: &params, budget, target }.run(seed);
    if !matches!(outcome.status, Status::Ok | Status::Infeasible) {
        eprintln!("{}: {}", outcome.status.name(), outcome.message);
        return Ok(Exit::after_work(false));
    }
    let json = outcome.layout_json(instance.name(), solver.name(), seed);
    // Every place is tried, so that one which fails does not lose the layout.
    let mut written = Ok(());
    for (file, is_picture) in files {
        let text = if is_picture { picture(&instance, &outcome.placements, solver.name()) } else { json.clone() };
        written = written.and(file.write(&text));
    }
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
        eprintln!("{}", layout_summary(&instance, &outcome.placements, value));
    }
    Ok(Exit::after_work(outcome.status == Status::Ok))
}

fn has_ending(file: &Path, ending: &str) -> bool {
    file.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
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
