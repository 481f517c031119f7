//! One command a file: arguments in, library calls out.

pub mod bindings;
mod certify;
mod compare;
mod completions;
mod fetch;
mod generate;
mod import;
mod import_options;
mod init;
mod layout_input;
mod list;
mod merge;
mod outputs;
mod plan;
mod replay;
mod report;
mod report_folder;
mod run;
mod signals;
mod slurm;
mod solve;
mod stats;
mod table_options;
mod terminal;
mod tune;
mod verify;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use terminal::Exit;

use crate::formats::Error;
use crate::solvers::{Registry, Solver};

const EXAMPLES: &str = "\
Examples:
  packbench experiments/table4.toml                 run an experiment (short for `packbench run`)
  packbench solve shapes.toml --out layout.svg      pack one instance and draw it
  packbench solve parts.csv --smallest square       the same for a table of parts
  packbench verify shapes.toml layout.json          check anyone's layout

Exit status: 0 done; 1 an infeasible layout or a failed run; 2 bad input; 130 interrupted.";

/// Repeated, seeded runs of two-dimensional packing solvers, with verified layouts, statistics and reports.
#[derive(Parser)]
#[command(name = "packbench", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Tune(tune::Arguments),
    Solve(Box<solve::Arguments>),
    Verify(verify::Arguments),
    Certify(certify::Arguments),
    Stats(stats::Arguments),
    Compare(compare::Arguments),
    Plan(plan::Arguments),
    Report(report::Arguments),
    Merge(merge::Arguments),
    Replay(replay::Arguments),
    Slurm(slurm::Arguments),
    List(list::Arguments),
    Generate(generate::Arguments),
    Import(import::Arguments),
    Fetch(fetch::Arguments),
    Init(init::Arguments),
    Completions(completions::Arguments),
}

/// Runs the `packbench` command line, with these solvers beside the built-in ones.
pub fn main_with(solvers: Vec<Box<dyn Solver>>) -> ExitCode {
    ExitCode::from(main_of(std::env::args_os().collect(), solvers) as u8)
}

fn main_of(words: Vec<OsString>, solvers: Vec<Box<dyn Solver>>) -> Exit {
    let arguments = Arguments::parse_from(with_implied_run(words));
    signals::listen();
    if let Some(refusal) = crate::search::vector::Path::refusal() {
        eprintln!("warning: {refusal}");
    }
    let exit = Registry::new(solvers).map_err(Error::from).and_then(|registry| dispatch(arguments.command, &registry));
    exit.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        Exit::BadInput
    })
}

/// `packbench FILE` is short for `packbench run FILE`. A bare word stays a command, so that a slip gets a suggestion.
fn with_implied_run(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_implied = words.get(1).map(|word| word.to_string_lossy()).is_some_and(|word| {
        let is_own = ["-h", "--help", "-V", "--version"].contains(&&*word) || Command::has_subcommand(&word);
        !is_own && (word.starts_with('-') || word.contains(['.', '/']) || Path::new(&*word).is_file())
    });
    if is_implied {
        words.insert(1, "run".into());
    }
    words
}

fn dispatch(command: Command, registry: &Registry) -> Result<Exit, Error> {
    match command {
        Command::Run(arguments) => run::run(arguments, registry),
        Command::Tune(arguments) => tune::run(arguments, registry),
        Command::Report(arguments) => report::run(arguments, registry),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Plan(arguments) => plan::run(arguments),
        Command::Merge(arguments) => merge::run(arguments),
        Command::Replay(arguments) => replay::run(arguments, registry),
        Command::Fetch(arguments) => fetch::run(arguments),
        Command::Slurm(arguments) => slurm::run(arguments, registry),
        Command::Init(arguments) => init::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
        Command::Solve(arguments) => solve::run(*arguments, registry),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Certify(arguments) => certify::run(arguments),
        Command::Generate(arguments) => generate::run(arguments),
        Command::Import(arguments) => import::run(arguments),
        Command::Stats(arguments) => stats::run(arguments),
        Command::List(arguments) => list::run(arguments, registry),
    }
}
