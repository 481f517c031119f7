//! Which columns of a table hold the instances, the solvers and the scores.

use std::collections::BTreeSet;

use super::{Reading, wide};
use crate::formats::Error;
use crate::formats::table::headings::{self, ANY_NAME, INSTANCE, SOLVER};
use crate::formats::table::{Table, is_numeral};

const VALUE: &[&str] = &["value", "score", "result"];
pub(super) const RUN: &[&str] =
    &["run", "seed", "repetition", "rep", "trial", "fold", "replicate", "replication", "run id"];
const DIRECTION: &[&str] = &["direction", "sense", "objective"];

pub(super) struct Shape {
    /// The columns that together name the instance. None if it is named above each score.
    pub instance: Vec<usize>,
    /// The same for the solver.
    pub solver: Vec<usize>,
    /// The columns of scores, each with the name that its heading gives.
    pub values: Vec<(usize, String)>,
    /// The columns that tell one run from another.
    pub runs: Vec<usize>,
    pub direction: Option<usize>,
    pub status: Option<usize>,
    /// The columns that are not read.
    pub spare: Vec<usize>,
}

impl Shape {
    pub fn of(table: &Table, reading: &Reading) -> Result<Shape, Error> {
        let (mut instance, mut solver) =
            (table.all_named(&reading.instance_columns)?, table.all_named(&reading.solver_columns)?);
        let (mut runs, scores) = (table.all_named(&reading.run_columns)?, table.all_named(&reading.score_columns)?);
        let named = [&instance[..], &solver, &runs, &scores].concat();
        let find = |names: &[&str]| {
            names
                .iter()
                .filter_map(|name| table.column(&[name]))
                .filter(|column| !named.contains(column))
                .collect::<Vec<_>>()
        };
        if instance.is_empty() {
            instance.extend(find(INSTANCE).first());
        }
        // In a wide table, a column of scores may belong to a solver that is called "model".
        let has_labels = |&column: &usize| column == 0 || has_words(table, column) || table.column(VALUE).is_some();
        if solver.is_empty() {
            solver.extend(find(SOLVER).into_iter().find(has_labels));
        }
        runs.extend(find(RUN));
        let direction =
            find(DIRECTION).into_iter().find(|&column| table.cells(column).any(|cell| is_maximized(cell).is_some()));
        let status = find(&["status"]).pop();
        let taken = [&instance[..], &solver, &runs, direction.as_slice(), status.as_slice()].concat();
        let mut free: Vec<usize> = table.columns().filter(|column| !taken.contains(column)).collect();
        let has_other_names =
            !instance.is_empty() || !solver.is_empty() || free.get(1).is_some_and(|&next| has_words(table, next));
        if has_other_names && free.first() == Some(&0) && numbers_rows(table, !instance.is_empty()) {
            free.remove(0);
        }
        if instance.is_empty() && (solver.is_empty() || !is_on_its_side(table, &free, reading)?) {
            free.retain(|column| !scores.contains(column));
            instance.push(take_names(table, &mut free)?);
        }
        let values = if instance.is_empty() || solver.is_empty() {
            wide::scores(table, &if scores.is_empty() { without_remarks(table, &free) } else { scores }, reading)?
        } else if scores.is_empty() {
            let named = reading.value_column.as_deref().map(|name| table.named(name));
            vec![(named.unwrap_or_else(|| value_column(table, &free, reading))?, String::new())]
        } else {
            let problem =
                format!("the column `{}` names the solvers, so each row has one score", table.heading(solver[0]));
            return Err(table.error(&table.header, problem, "give --value-column in place of --score-columns"));
        };
        let read: BTreeSet<usize> = values.iter().map(|&(column, _)| column).collect();
        free.retain(|column| !read.contains(column));
        Ok(Shape { instance, solver, values, runs, direction, status, spare: free })
    }

    pub fn is_long(&self) -> bool {
        !self.instance.is_empty() && !self.solver.is_empty()
    }
}

/// Whether the first column holds row numbers. R and pandas write them under an empty heading, and keep them when rows
/// are removed or sorted.
fn numbers_rows(table: &Table, has_instances: bool) -> bool {
    let numbers: BTreeSet<u64> = table.cells(0).filter_map(|cell| cell.parse().ok()).collect();
    match table.heading(0) {
        "" | "Unnamed: 0" => counts_rows(table, 0) || (has_instances && numbers.len() == table.rows.len()),
        heading => has_instances && headings::is_among(ANY_NAME, heading) && counts_rows(table, 0),
    }
}

/// With a column of solvers and none headed as instances: whether each other column is an instance.
fn is_on_its_side(table: &Table, free: &[usize], reading: &Reading) -> Result<bool, Error> {
    let Some(&first) = free.first().filter(|&&first| !has_words(table, first)) else { return Ok(free.is_empty()) };
    let value = reading.value_column.as_deref().and_then(|name| table.column(&[name])).or(table.column(VALUE));
    if value.is_none() {
        return Ok(true);
    } else if value != Some(first) && table.column(ANY_NAME) == Some(first) {
        return Ok(false);
    }
    let problem =
        format!("it is ambiguous which column names the instances: {}", wide::listed(table, free.iter().copied()));
    Err(table.error(&table.header, problem, "name it with --instance-column; add one if there is none"))
}

pub(super) const NAME_THE_COLUMNS: &str = "head the columns `instance`, `solver` and `value`, or name them with --instance-column, --solver-column and --value-column";

/// The first free column, if it plainly holds names.
fn take_names(table: &Table, free: &mut Vec<usize>) -> Result<usize, Error> {
    let holds_names = |&column: &usize| {
        has_words(table, column) || counts_rows(table, column) || table.column(ANY_NAME) == Some(column)
    };
    if free.len() > 1
        && free[1..].iter().all(|&column| is_numeral(&table.header.cells[column]))
        && !table.header.cells[free[0]].is_empty()
    {
        let remedy = "put a header above it: `instance`, then the solvers' names";
        return Err(table.error(&table.header, "the first row looks like scores and not like a header", remedy));
    }
    if !free.first().is_some_and(holds_names) {
        let heading = table.heading(free.first().copied().unwrap_or(0));
        let problem =
            format!("it is ambiguous whether the first column, `{heading}`, names the instances or holds scores");
        return Err(table.error(
            &table.header,
            problem,
            "name the column or columns of names with --instance-column; add one if there is none",
        ));
    }
    Ok(free.remove(0))
}

/// With fewer than two columns of scores left, the table is more likely a long one under unknown headings.
fn without_remarks(table: &Table, free: &[usize]) -> Vec<usize> {
    let starts_with_digit =
        |column: usize| table.rows.iter().any(|row| row.cells[column].starts_with(char::is_numeric));
    let (remarks, scores): (Vec<usize>, Vec<usize>) =
        free.iter().partition(|&&column| has_words(table, column) && !starts_with_digit(column));
    if scores.len() < 2 {
        return free.to_vec();
    }
    for column in remarks {
        table.warn(&table.header, format!("the column `{}` holds words, and is left out", table.heading(column)));
    }
    scores
}

fn value_column(table: &Table, free: &[usize], reading: &Reading) -> Result<usize, Error> {
    let numeric: Vec<usize> = free.iter().copied().filter(|&column| !has_words(table, column)).collect();
    let only = numeric.first().copied().filter(|_| numeric.len() == 1);
    let summary = table.column(&[reading.summary_column]).or_else(|| {
        numeric.iter().copied().find(|&column| headings::known(table.heading(column)) == Some(reading.summary_column))
    });
    table.column(VALUE).or(summary).or(only).ok_or_else(|| {
        let names: Vec<&str> = numeric.iter().map(|&column| table.header.cells[column].as_str()).collect();
        let problem =
            format!("it is ambiguous which column holds the scores; those with numbers are: {}", names.join(", "));
        table.error(&table.header, problem, "choose one with --value-column")
    })
}

/// Whether most of what a column holds is neither a number nor a mark for a missing one.
pub(super) fn has_words(table: &Table, column: usize) -> bool {
    let cells = || table.rows.iter().map(|row| row.cells[column].as_str()).filter(|cell| super::gap(cell).is_none());
    2 * cells().filter(|cell| !is_numeral(cell)).count() > cells().count()
}

fn counts_rows(table: &Table, column: usize) -> bool {
    [0, 1]
        .iter()
        .any(|first| table.rows.iter().zip(*first..).all(|(row, number)| row.cells[column].parse() == Ok(number)))
}

/// Reads `max`, `minimize`, `max-area` and the like.
pub(super) fn is_maximized(cell: &str) -> Option<bool> {
    let word = cell.to_lowercase();
    (word.starts_with("max") || word.starts_with("min")).then(|| word.starts_with("max"))
}

/// Whether a column's heading says that it names instances or solvers, or gives a direction or a status.
pub(super) fn has_role(table: &Table, column: usize) -> bool {
    let first = |names: &[&str]| table.column(names) == Some(column);
    first(INSTANCE)
        || first(SOLVER)
        || first(&["status"])
        || table.cells(column).all(|cell| is_maximized(cell).is_some()) && first(DIRECTION)
}
