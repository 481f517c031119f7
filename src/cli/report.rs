//! `packbench report`.

use std::io::IsTerminal;
use std::path::PathBuf;

use super::signals::exit_if_interrupted_in;
use super::terminal::{Exit, print};
use crate::experiment::plan::Plan;
use crate::experiment::plan::restate::restated;
use crate::experiment::run::{Displaced, Results, Store};
use crate::formats::Error;
use crate::formats::shell::quote;
use crate::report::{Copies, Style, write_report};
use crate::solvers::Registry;

/// Make the tables, charts and page again from stored runs
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Take the title, published values, statistics, claims, tables and charts from this file, and keep the runs
    #[arg(long, value_name = "FILE")]
    experiment: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

/// How to report, for every command that does.
#[derive(clap::Args)]
pub(super) struct Options {
    /// Also write each chart and layout as PNG
    #[arg(long)]
    png: bool,
    /// Also write each chart and layout as PDF
    #[arg(long)]
    pdf: bool,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let store = Store::open(&arguments.folder)?;
    let mut plan = store.plan()?;
    if let Some(file) = &arguments.experiment {
        plan = restated(plan, file, registry)?;
        store.save_plan(&plan)?;
    }
    write(plan, &store, &arguments.options).map(|_| Exit::Done)
}

/// Writes the folder's outputs, and prints its tables.
pub(super) fn write(plan: Plan, store: &Store, options: &Options) -> Result<Results, Error> {
    let bold = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let (results, tables) =
        write_files(plan, store, Style { bold, copies: Copies { png: options.png, pdf: options.pdf } })?;
    print(&tables)?;
    eprintln!("Results are in {}; start with report.html.", store.folder().display());
    Ok(results)
}

fn write_files(plan: Plan, store: &Store, style: Style) -> Result<(Results, String), Error> {
    let folder = quote(&store.folder().to_string_lossy());
    let last_words = format!("Interrupted. Every finished run is kept; for the report: packbench report {folder}");
    exit_if_interrupted_in(last_words, || {
        let results = Results::load(plan, store)?;
        write_report(&results, store, style).map(|tables| (results, tables))
    })
}

/// Keeps the folder's report aside if one on this plan would displace it, and says where.
pub(super) fn make_way(plan: &mut Plan, store: &Store) -> Result<(), Error> {
    let folder = store.folder().display();
    match store.keep_report(plan)? {
        None => {}
        Some(Displaced::Copied { copy, has_outputs }) => {
            if !has_outputs {
                write_files(copy.plan()?, &copy, Style { bold: false, copies: Copies::default() })?;
            }
            eprintln!("The report that was in {folder} is kept in {}.", copy.folder().display());
        }
        Some(Displaced::AlreadyIn(copy)) => eprintln!("The report that was in {folder} is kept in {}.", copy.display()),
        Some(Displaced::LesserThan(copy)) => {
            eprintln!("This replaces the quick look in {folder}. An earlier report is kept in {}.", copy.display())
        }
    }
    Ok(())
}
