//! `packbench run`.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::report;
use super::signals::catch_interrupts;
use super::terminal::{Exit, jobs_or_all_cores, progress_bar, say};
use crate::experiment::plan::{Plan, Selection, Shard, plan};
use crate::experiment::run::runner::Work;
use crate::experiment::run::{Results, Store};
use crate::formats::Error;
use crate::report::counted;
use crate::search::{Budget, Params};
use crate::solvers::Registry;

/// Run an experiment and report on it; the same command again resumes it
#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    experiment: Experiment,
    #[command(flatten)]
    making: Making,
    /// Make only part I of N, for `packbench merge` to join; I counts from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Leave out the runs that this other results folder has; may be repeated
    #[arg(long, value_name = "DIR", requires = "no_report")]
    done_in: Vec<PathBuf>,
    /// Only store the runs, for a later `merge` or `report`
    #[arg(long)]
    no_report: bool,
    #[command(flatten)]
    report: report::Options,
}

/// How the runs are made, for `run` and `tune`.
#[derive(clap::Args)]
pub(super) struct Making {
    /// How many runs to make at a time [default: one for each core]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Check the experiment and list its runs, without making any
    #[arg(long)]
    pub dry_run: bool,
    /// Move earlier results aside, and start again
    #[arg(long)]
    pub fresh: bool,
}

/// An experiment, and what the command line changes in it.
#[derive(clap::Args)]
pub(super) struct Experiment {
    /// The experiment's TOML file
    #[arg(value_name = "EXPERIMENT")]
    pub file: PathBuf,
    /// The results folder [default: results/<the file's stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Runs of each solver on each instance
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    runs: Option<u64>,
    /// The experiment's seed
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Only solvers with this label or glob; may be repeated
    #[arg(long, value_name = "LABEL")]
    solver: Vec<String>,
    /// Only instances with this name or glob; may be repeated
    #[arg(long, value_name = "GLOB")]
    instance: Vec<String>,
    /// Replace every budget by this many evaluations
    #[arg(long, value_name = "N")]
    evaluations: Option<u64>,
    /// Replace every budget by this much processor time
    #[arg(long, value_name = "T")]
    cpu_seconds: Option<f64>,
    /// Let the experiment start the programs that it names
    #[arg(long)]
    allow_commands: bool,
}

impl Experiment {
    pub fn plan(&self, registry: &Registry) -> Result<Plan, Error> {
        let budget = Budget { evaluations: self.evaluations, cpu_seconds: self.cpu_seconds, seconds: None };
        let selection = Selection {
            runs: self.runs,
            seed: self.seed,
            solvers: self.solver.clone().into(),
            instances: self.instance.clone().into(),
            budget,
        };
        plan(&self.file, &selection, registry)
    }

    pub fn folder(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| PathBuf::from("results").join(self.file.file_stem().unwrap_or_default()))
    }

    pub fn check_commands(&self, plan: &Plan) -> Result<(), Error> {
        match plan.solvers.iter().find_map(|solver| solver.command.as_ref()).filter(|_| !self.allow_commands) {
            Some(command) => {
                let problem = format!("this experiment starts other programs, such as {:?}", command.arguments);
                Err(Error::new(problem, "read them with --dry-run, and add --allow-commands if you trust them")
                    .in_file(&self.file))
            }
            None => Ok(()),
        }
    }

    /// The results folder, once the plan is allowed to run. If `fresh`, its earlier results are moved aside.
    pub fn open(&self, plan: &Plan, fresh: bool) -> Result<Store, Error> {
        self.check_commands(plan)?;
        let folder = self.folder();
        let mut store = Store::create(&folder)?;
        if fresh && store.has_plan() {
            let aside;
            (store, aside) = store.move_aside()?;
            eprintln!("Moved the earlier results to {}.", aside.display());
        }
        if let Some(earlier) = store.plan().ok().filter(|earlier| earlier.title != plan.title) {
            eprintln!(
                "warning: {} held the report of `{}`; --out keeps experiments apart",
                folder.display(),
                earlier.title
            );
        }
        Ok(store)
    }

    /// The options that make another process plan the same runs.
    pub fn options(&self) -> Vec<String> {
        let numbers = [("runs", self.runs), ("seed", self.seed), ("evaluations", self.evaluations)];
        let mut options: Vec<String> =
            numbers.iter().filter_map(|(flag, number)| Some(format!("--{flag}={}", (*number)?))).collect();
        options.extend(self.cpu_seconds.map(|seconds| format!("--cpu-seconds={seconds}")));
        options.extend(self.solver.iter().map(|label| format!("--solver={label}")));
        options.extend(self.instance.iter().map(|name| format!("--instance={name}")));
        options.extend(self.allow_commands.then(|| "--allow-commands".to_owned()));
        options
    }
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let (mut plan, folder) = (arguments.experiment.plan(registry)?, arguments.experiment.folder());
    let (Making { jobs, dry_run, fresh }, shard) = (arguments.making, arguments.shard.unwrap_or(Shard::WHOLE));
    if plan.tunables().next().is_some() {
        eprintln!(
            "note: this runs the defaults on every instance; `packbench tune` is what searches the `tune` ranges"
        );
    }
    if dry_run {
        let stored = Store::peek(&folder).ok().filter(|_| !fresh);
        return say(&describe(&plan, registry, &Work::find(&plan, &Vec::from_iter(&stored), shard)?))
            .map(|()| Exit::Done);
    }
    let store = arguments.experiment.open(&plan, fresh)?;
    let others = arguments.done_in.iter().map(|folder| Store::peek(folder)).collect::<Result<Vec<_>, _>>()?;
    make(&mut plan, &store, &others, shard, jobs, registry)?;
    let results = if arguments.no_report {
        Results::load(plan, &store)?
    } else {
        report::write(plan, &store, &arguments.report)?
    };
    Ok(ending(!results.has_failures(), fresh))
}

/// Makes this the folder's plan, and then makes the runs that neither it nor the other folders have.
pub(super) fn make(
    plan: &mut Plan,
    store: &Store,
    others: &[Store],
    shard: Shard,
    jobs: Option<NonZeroUsize>,
    registry: &Registry,
) -> Result<(), Error> {
    report::make_way(plan, store)?;
    catch_interrupts();
    store.save_plan(plan)?;
    let work = Work::find(plan, &Vec::from_iter(others.iter().chain([store])), shard)?;
    eprintln!("{} reused, {} to make.", counted(work.reused, "run"), work.to_run);
    let bar = progress_bar(work.to_run);
    let finished = work.run(plan, store, registry, jobs_or_all_cores(jobs), |left| {
        bar.set_message(format!("about {} left", indicatif::HumanDuration(left)));
        bar.inc(1);
    });
    bar.finish_and_clear();
    finished
}

/// The exit status. After Ctrl-C it also says how to go on.
pub(super) fn ending(is_sound: bool, was_fresh: bool) -> Exit {
    let exit = Exit::after_work(is_sound);
    if exit == Exit::Interrupted {
        eprintln!(
            "Interrupted. Every finished run is kept; the same command{} resumes.",
            if was_fresh { " without --fresh" } else { "" }
        );
    }
    exit
}

fn describe(plan: &Plan, registry: &Registry, work: &Work) -> String {
    let mut lines = vec![plan.title.clone()];
    let commands: BTreeSet<_> =
        plan.solvers.iter().flat_map(|solver| &solver.command).map(|command| &command.arguments).collect();
    lines.extend(commands.iter().map(|arguments| format!("  starts {arguments:?}")));
    for cell in &plan.cells {
        let ((instance, label), variant) = (plan.names(cell), &plan.solvers[cell.solver]);
        let params: String =
            cell.params.values().iter().map(|(key, value)| format!(" {key}={}", Params::show(value))).collect();
        let target = cell.target.map_or(String::new(), |target| format!(" or the target {target}"));
        lines.push(match plan.refusal(registry, cell) {
            Some(reason) => format!("  {instance}, {label}: unsupported: {reason}"),
            None => format!(
                "  {instance}, {label}: {} of {}{params}, stopped by {}{target}",
                counted(cell.runs, "run"),
                variant.name,
                cell.budget
            ),
        });
    }
    let size = [
        counted(plan.instances.len(), "instance"),
        counted(plan.solvers.len(), "solver"),
        counted(plan.total_runs(), "run"),
    ];
    lines.push(format!("{}; {} stored, {} to make.\n", size.join(", "), work.reused, work.to_run));
    lines.join("\n")
}
