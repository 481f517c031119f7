//! `packbench tune`.

use super::report;
use super::run::{Experiment, Making, ending, make};
use super::signals::catch_interrupts;
use super::terminal::{Exit, jobs_or_all_cores, print, progress_bar, say};
use crate::experiment::plan::tuned::Tuning;
use crate::experiment::plan::{Plan, Shard, Values};
use crate::experiment::run::Ledger;
use crate::experiment::tune::{Event, Halt, Tuner, comparison};
use crate::formats::Error;
use crate::model::Invalid;
use crate::report::tuned::{OPTIMISTIC, blocks, copied};
use crate::report::{counted, shortened};
use crate::search::Params;
use crate::solvers::Registry;

/// The most letters of a configuration or a reason in a line of progress.
const MOST_LETTERS: usize = 400;

/// Find good values for the parameters under `tune`, and compare them with the defaults; the same command resumes
#[derive(clap::Args)]
#[command(mut_arg("runs", |runs| runs.help("Runs of each solver on each instance in the final comparison")))]
#[command(mut_arg("dry_run", |flag| flag.help("Check the experiment and say what would be tuned, without making any run")))]
pub(super) struct Arguments {
    #[command(flatten)]
    experiment: Experiment,
    #[command(flatten)]
    making: Making,
    #[command(flatten)]
    report: report::Options,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let Arguments { experiment, making: Making { jobs, dry_run, fresh }, .. } = &arguments;
    let (plan, in_file) =
        (experiment.plan(registry)?, |invalid: Invalid| Error::from(invalid).in_file(&experiment.file));
    let tuners = plan.tunables().map(|tunable| Tuner::new(&plan, tunable, registry));
    let tuners = tuners.collect::<Result<Vec<_>, _>>().map_err(in_file)?;
    if tuners.is_empty() {
        let remedy = "give a solver a range, such as tune.cooling = { min = 0.5, max = 0.999 }";
        return Err(in_file(Invalid::new("there is nothing to tune", remedy)));
    }
    if !plan.tunables.spec.has_test() {
        eprintln!("warning: {OPTIMISTIC}");
    }
    for warning in tuners.iter().filter_map(|tuner| copied(&tuner.tunable.label, &tuner.copies())) {
        eprintln!("warning: {warning}");
    }
    if *dry_run {
        let commands = plan.solvers.iter().flat_map(|solver| &solver.command);
        let commands = commands.map(|command| format!("starts {:?}\n", command.arguments));
        let lines = tuners.iter().map(|tuner| describe(&plan, tuner) + "\n").chain(commands);
        return say(&String::from_iter(lines)).map(|()| Exit::Done);
    }
    let store = experiment.open(&plan, *fresh)?;
    catch_interrupts();
    // Only a folder with a manifest can be resumed. One that has a report keeps it until there is a new one.
    if !store.has_plan() {
        store.save_plan(&comparison(&plan, Vec::new())?)?;
    }
    let mut ledger = Ledger::open(&store, registry, jobs_or_all_cores(*jobs))?;
    let tunings: Result<Vec<Tuning>, Halt> = tuners.iter().map(|tuner| tune(&plan, tuner, &mut ledger)).collect();
    ledger.close()?;
    let tunings = match tunings {
        Ok(tunings) => tunings,
        Err(Halt::Error(error)) => return Err(error),
        Err(Halt::Interrupted) => return Ok(ending(true, *fresh)),
        Err(Halt::EveryRunFailed(first)) => {
            eprintln!("error: every run failed, so nothing is tuned. The first, {}", shortened(&first, MOST_LETTERS));
            return Ok(Exit::Fault);
        }
    };
    let (to_paste, mut last) = (blocks(&tunings), comparison(&plan, tunings)?);
    eprintln!("Comparing with the defaults, on fresh seeds.");
    make(&mut last, &store, &[], Shard::WHOLE, *jobs, registry)?;
    let results = report::write(last, &store, &arguments.report)?;
    print(&format!("\n# To use the tuned values, paste this into an experiment.\n{to_paste}"))?;
    Ok(ending(!results.has_failures(), *fresh))
}

fn describe(plan: &Plan, tuner: &Tuner) -> String {
    let (spec, tunable) = (&plan.tunables.spec, tuner.tunable);
    let kept = if spec.has_test() { format!(", keeping {} for the test", tuner.test.len()) } else { String::new() };
    let ranges: String = tunable.dimensions.iter().map(|it| format!("\n  {}: {}", it.name, it.range)).collect();
    let instances = counted(tuner.training.len(), "instance");
    format!("Tuning {} by at most {} runs on {instances}{kept}.{ranges}", tunable.label, spec.runs)
}

fn tune(plan: &Plan, tuner: &Tuner, ledger: &mut Ledger) -> Result<Tuning, Halt> {
    eprintln!("{}", describe(plan, tuner));
    let (bar, made, reused) = (progress_bar(plan.tunables.spec.runs as usize), ledger.made, ledger.reused);
    let tuning = tuner.tune(ledger, &|event| match event {
        Event::RunEnded => bar.inc(1),
        Event::RaceEnded { race, races, runs, failed, leader } => {
            let failed = if failed > 0 { format!(" ({failed} failed)") } else { String::new() };
            bar.suspend(|| eprintln!("Race {race} of {races}, after {runs} runs{failed}: {} leads.", spelled(leader)));
        }
        Event::AblationBegan { runs } => {
            bar.suspend(|| eprintln!("From the defaults to these values, one change at a time: {runs} runs."));
            bar.set_length(bar.position() + runs as u64);
        }
    });
    bar.finish_and_clear();
    if tuning.is_ok() {
        eprintln!("{} reused, {} made.", counted(ledger.reused - reused, "run"), ledger.made - made);
    }
    tuning
}

fn spelled(values: &Values) -> String {
    let settings = values.iter().map(|(name, value)| format!("{name}={}", Params::show(value)));
    shortened(&Vec::from_iter(settings).join(" "), MOST_LETTERS)
}
