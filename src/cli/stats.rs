//! `packbench stats`.

use std::path::PathBuf;

use super::report_folder::ReportFolder;
use super::table_options::TableOptions;
use super::terminal::{Exit, print};
use crate::formats::scores::{ScoreTable, read_scores};
use crate::formats::{Error, FileKind};
use crate::model::unknown;
use crate::report::analysis::{gaps, json};
use crate::report::{comparison_text, write_comparison};
use crate::stats::{Block, Differences, Missing, Rope, Scores, Settings, Summary, analyse};

const SHAPES: &str = "\
A wide table has a row for each instance:      A long table has a row for each run:
  instance,SA,VNS                                instance,solver,value
  small,12.7,10.9                                small,SA,12.7
  large,29.9,27.9                                small,VNS,10.9";

/// Run the statistical tests on a table of scores
#[derive(clap::Args)]
#[command(after_help = SHAPES)]
pub(super) struct Arguments {
    /// The table: CSV or other text, .xlsx or .ods
    scores: PathBuf,
    /// A higher score is better
    #[arg(long, alias = "maximise", conflicts_with = "minimize")]
    maximize: bool,
    /// A lower score is better
    #[arg(long, alias = "minimise")]
    minimize: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    folder: ReportFolder,
    /// How a solver's runs on an instance become one score
    #[arg(long, value_name = "SUMMARY", default_value = "mean")]
    by: Summary,
    /// What to do where a solver has no score
    #[arg(long, value_name = "RULE", default_value = "auto")]
    missing: Missing,
    /// The solver to hold the others against [default: the one that ranks first]
    #[arg(long, value_name = "LABEL")]
    control: Option<String>,
    /// The level of significance
    #[arg(long, default_value_t = 0.05)]
    alpha: f64,
    /// Which differences between two scores the tests weigh
    #[arg(long, value_name = "KIND", default_value = "auto")]
    differences: Differences,
    /// An absolute tolerance: scores that differ by no more than this tie
    #[arg(long, value_name = "WIDTH", default_value_t = 0.0, allow_negative_numbers = true)]
    tolerance: f64,
    /// The region of practical equivalence: a percentage, or a number in the units of the scores
    #[arg(long, value_name = "WIDTH", default_value_t = Rope::USUAL, allow_negative_numbers = true)]
    rope: Rope,
    #[command(flatten)]
    table: TableOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    arguments.folder.out.as_deref().map_or(Ok(()), crate::report::check_comparison_folder)?;
    let format = arguments.folder.chart_format()?;
    let is_maximized = (arguments.maximize || arguments.minimize).then_some(arguments.maximize);
    let reading = arguments.table.reading(arguments.by.name(), is_maximized);
    let table =
        read_scores(&arguments.scores, &reading).map_err(|error| FileKind::Other.explain(&arguments.scores, error))?;
    let settings = settings(&arguments, &table)?;
    let scores = summarised(table, arguments.by);
    let analysis = analyse(&scores, settings);
    if analysis.pairs.is_empty() {
        let error = match analysis.instances {
            0 => Error::new("no instance has a score for every solver", "check the names, or add --missing last"),
            _ => Error::new("only one solver has scores", "give the scores of two or more"),
        };
        return Err(error.in_file(&arguments.scores));
    }
    if arguments.json {
        gaps(&analysis).iter().for_each(|gap| eprintln!("warning: {gap}"));
    }
    if let Some(folder) = &arguments.folder.out {
        let title = arguments.scores.file_name().unwrap_or_default().to_string_lossy();
        write_comparison(folder, &title, &scores, &analysis, arguments.folder.copies(), format)?;
    }
    print(&if arguments.json { json(&analysis) } else { comparison_text(&analysis) }).map(|()| Exit::Done)
}

fn settings(arguments: &Arguments, table: &ScoreTable) -> Result<Settings, Error> {
    // The pairs grow with the square of this. A table with more is nearly always turned on its side.
    const MOST_SOLVERS: usize = 500;
    const MOST_CELLS: usize = 2_000_000;
    if table.solvers.len() > MOST_SOLVERS {
        let problem = format!("the table has {} solvers, and the limit is {MOST_SOLVERS}", table.solvers.len());
        return Err(
            Error::new(problem, "if each row is a solver, head the first column `solver`").in_file(&arguments.scores)
        );
    }
    if table.solvers.len() * table.instances.len() > MOST_CELLS {
        let problem = format!("solvers times instances make more than the limit of {MOST_CELLS} scores");
        return Err(Error::new(problem, "check which columns name them, or split the table").in_file(&arguments.scores));
    }
    if let Some(control) = arguments.control.as_ref().filter(|control| !table.solvers.contains(control)) {
        return Err(unknown("solver", control, &table.solvers).into());
    }
    let counts = || table.runs.values().map(Vec::len);
    let (fewest, most) = (counts().min().unwrap_or(0), counts().max().unwrap_or(0));
    if fewest < most {
        eprintln!("warning: the scores rest on different numbers of runs, from {fewest} to {most}");
        if table.runs.values().filter(|runs| runs.len() > fewest).all(|runs| looks_sorted(runs)) {
            eprintln!(
                "warning: the runs look sorted by value, so the first are no fair sample; list them as they were made"
            );
        }
    }
    let direction = match table.instances.iter().filter(|(_, is_maximized)| *is_maximized).count() {
        0 => "lower is better",
        count if count == table.instances.len() => "higher is better",
        _ => "each instance in its own direction",
    };
    let summary = if most > 1 { format!("{} ", arguments.by.name()) } else { String::new() };
    Ok(Settings {
        ranked_by: format!("{summary}score ({direction})"),
        alpha: Settings::checked_alpha(arguments.alpha)?,
        missing: arguments.missing,
        control: arguments.control.clone(),
        summary: arguments.by,
        differences: arguments.differences,
        tolerance: Settings::checked_tolerance(arguments.tolerance)?,
        rope: Some(arguments.rope),
    })
}

fn looks_sorted(runs: &[Option<f64>]) -> bool {
    const LEAST_RUNS: usize = 4;
    let values = || runs.iter().flatten();
    values().count() >= LEAST_RUNS && values().is_sorted() != values().rev().is_sorted()
}

fn summarised(mut table: ScoreTable, summary: Summary) -> Scores {
    let block = |(instance, (name, is_maximized)): (usize, (String, bool))| {
        let runs = (0..table.solvers.len()).map(|solver| table.runs.remove(&(instance, solver)).unwrap_or_default());
        Block::of_runs(name, runs.collect(), summary, is_maximized)
    };
    let blocks = table.instances.into_iter().enumerate().map(block).collect();
    Scores { solvers: table.solvers, blocks }
}
