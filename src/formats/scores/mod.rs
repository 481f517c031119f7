//! Scores of solvers on instances, from a wide table (a column for each solver) or a long one (a row for each run).

mod factors;
mod shape;
mod spelling;
mod summaries;
mod wide;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use shape::Shape;

use super::Error;
use super::table::{DecimalMark, Row, Sheet, Table, is_numeral};

const ABSENT: &[&str] = &["", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none", "unsupported"];
const FAILED: &[&str] =
    &["fail", "failed", "error", "timeout", "infeasible", "dnf", "inf", "+inf", "-inf", "infinity", "-infinity", "∞"];
const SUCCEEDED: &[&str] = &["", "ok", "success", "solved", "optimal", "feasible", "done"];

/// What the user says about a table.
#[derive(Default)]
pub(crate) struct Reading {
    pub sheet: Option<String>,
    /// Such as `measure=radius`.
    pub conditions: Vec<String>,
    /// Names that only look like those of summaries.
    pub kept_rows: Vec<String>,
    pub ignored_columns: Vec<String>,
    pub instance_columns: Vec<String>,
    pub solver_columns: Vec<String>,
    pub run_columns: Vec<String>,
    /// Those of a wide table.
    pub score_columns: Vec<String>,
    pub value_column: Option<String>,
    /// The column of scores in a long table that has none called `value`.
    pub summary_column: &'static str,
    pub decimal_mark: Option<DecimalMark>,
    pub is_maximized: Option<bool>,
}

/// Instances and solvers in the order of their first rows.
#[derive(Default)]
pub(crate) struct ScoreTable {
    pub solvers: Vec<String>,
    /// Each with whether more is better on it.
    pub instances: Vec<(String, bool)>,
    /// By instance and solver. `None` is a run that failed.
    pub runs: BTreeMap<(usize, usize), Vec<Option<f64>>>,
}

#[derive(Clone, Copy)]
enum Entry {
    Value(f64),
    Failed,
    Absent,
}

pub(crate) fn read_scores(path: &Path, reading: &Reading) -> Result<ScoreTable, Error> {
    let table = picked(path, reading)?;
    let shape = Shape::of(&table, reading)?;
    for names in [&shape.instance, &shape.solver] {
        if let [column] = names[..] {
            spelling::check(&table, column)?;
        }
    }
    if shape.is_long() {
        factors::check(&table, &shape)?;
    }
    let remedy = "say which mark sets off decimals, with --decimal point or --decimal comma";
    let columns: Vec<usize> = shape.values.iter().map(|&(column, _)| column).collect();
    scores(&table, &shape, table.decimal_mark(&columns, reading.decimal_mark, remedy)?, reading)
}

/// The rows and columns that were asked for, without summaries.
fn picked(path: &Path, reading: &Reading) -> Result<Table, Error> {
    let mut table = Table::read(path, Sheet { name: reading.sheet.as_deref(), option: "--sheet" })?;
    table.keep_rows(&reading.conditions)?;
    let mut unread = table.all_named(&reading.ignored_columns)?;
    // A column that `--where` has narrowed to one value has done its work, unless it says who or what was run.
    for (name, _) in reading.conditions.iter().filter_map(|condition| condition.split_once('=')) {
        let column = table.named(name.trim_end_matches('!').trim())?;
        let named = table
            .all_named(&[&reading.instance_columns[..], &reading.solver_columns, &reading.run_columns].concat())?;
        if table.cells(column).collect::<BTreeSet<_>>().len() == 1
            && !named.contains(&column)
            && !shape::has_role(&table, column)
        {
            unread.push(column);
        }
    }
    let kept: Vec<usize> = table.columns().filter(|column| !unread.contains(column)).collect();
    if kept.len() < 2 {
        return Err(table.error(&table.header, "fewer than two columns are left", "leave out fewer"));
    }
    table.keep_columns(&kept);
    summaries::remove(&mut table, reading)?;
    if table.rows.is_empty() {
        return Err(table.error(&table.header, "the table has a header but no scores", "add a row for each instance"));
    }
    Ok(table)
}

fn scores(table: &Table, shape: &Shape, mark: DecimalMark, reading: &Reading) -> Result<ScoreTable, Error> {
    let mut scores = ScoreTable::default();
    let (mut solvers, mut instances, mut earlier_rows) = (HashMap::new(), HashMap::new(), HashMap::new());
    // Without a column for the run, only a long table can mean a repeated row as another run.
    let repeats_are_runs = shape.runs.is_empty() && shape.is_long();
    let mut blanks = Vec::new();
    for (row, (column, heading)) in table.rows.iter().flat_map(|row| shape.values.iter().map(move |value| (row, value)))
    {
        let instance_name = name(table, row, heading, &shape.instance, "instance")?;
        let solver_name = name(table, row, heading, &shape.solver, "solver")?;
        let is_maximized = direction(table, row, shape.direction, reading)?;
        let instance =
            place(&mut instances, &instance_name, &mut scores.instances, || (instance_name.clone(), is_maximized));
        let solver = place(&mut solvers, &solver_name, &mut scores.solvers, || solver_name.clone());
        if scores.instances[instance].1 != is_maximized {
            let problem = format!("`{instance_name}` is both maximised and minimised");
            return Err(table.error(row, problem, "give each objective an instance name of its own"));
        }
        if !repeats_are_runs && let Some(earlier) = earlier_rows.insert((instance, solver, row.at(&shape.runs)), row) {
            let problem = format!("`{solver_name}` on `{instance_name}` already has a score on line {}", earlier.line);
            return Err(table.error(row, problem, remedy_for_repeat(table, shape, earlier, row)));
        }
        match entry(table, row, *column, shape.status, mark)? {
            Entry::Value(value) => scores.runs.entry((instance, solver)).or_default().push(Some(value)),
            Entry::Failed => scores.runs.entry((instance, solver)).or_default().push(None),
            Entry::Absent => blanks.push(((instance, solver), row, row.cells[*column].eq_ignore_ascii_case("nan"))),
        }
    }
    // Beside other runs on the instance, NaN is what a run gave. Passing it over would reward the solver for failing.
    blanks.retain(|(cell, ..)| scores.runs.contains_key(cell));
    for (cell, ..) in blanks.iter().filter(|&&(.., is_nan)| is_nan) {
        scores.runs.entry(*cell).or_default().push(None);
    }
    blanks.retain(|&(.., is_nan)| !is_nan);
    if let Some((_, row, _)) = blanks.first() {
        let count = blanks.len();
        table.warn(
            row,
            format!("runs with no score ({count}, the first here) count as not made; if they failed, write `failed`"),
        );
    }
    Ok(scores)
}

fn remedy_for_repeat(table: &Table, shape: &Shape, earlier: &Row, row: &Row) -> String {
    let differing = shape.spare.iter().copied().filter(|&column| earlier.cells[column] != row.cells[column]);
    // The column with the fewest values is the likeliest to be a setting, and no result.
    match differing.min_by_key(|&column| table.cells(column).collect::<BTreeSet<_>>().len()) {
        Some(column) => {
            let heading = table.heading(column);
            format!("the rows differ in `{heading}`: {}", factors::remedy(heading, &earlier.cells[column]))
        }
        None => "rename or remove one; or list all the columns that name an instance in --instance-column; \
                 or number repeated runs in a column `run`, or one named by --run-column"
            .to_owned(),
    }
}

fn place<T>(places: &mut HashMap<String, usize>, name: &str, list: &mut Vec<T>, new: impl Fn() -> T) -> usize {
    places.get(name).copied().unwrap_or_else(|| {
        places.insert(name.to_owned(), list.len());
        list.push(new());
        list.len() - 1
    })
}

/// The name above the score, or in one column, or such as `items=10 fraction=0.3` from several.
fn name(table: &Table, row: &Row, above: &str, columns: &[usize], what: &str) -> Result<String, Error> {
    // Among solvers, an empty cell is a parameter that one of them lacks.
    let needed = if what == "solver" { &columns[..columns.len().min(1)] } else { columns };
    if row.at(needed).contains(&"") {
        return Err(table.error(row, format!("the row names no {what}"), "fill in the name on every row"));
    }
    let part = |&column: &usize| match (&row.cells[column], column == columns[0] && !is_numeral(&row.cells[column])) {
        (cell, true) => cell.clone(),
        (cell, false) => format!("{}={cell}", table.heading(column)),
    };
    Ok(match columns {
        [] => above.to_owned(),
        [column] => row.cells[*column].clone(),
        _ => columns.iter().filter(|&&column| !row.cells[column].is_empty()).map(part).collect::<Vec<_>>().join(" "),
    })
}

fn direction(table: &Table, row: &Row, column: Option<usize>, reading: &Reading) -> Result<bool, Error> {
    match (column.and_then(|column| shape::is_maximized(&row.cells[column])), reading.is_maximized) {
        (Some(stated), Some(asked)) if stated != asked => Err(table.error(
            row,
            "the row states the opposite direction to the command line",
            "leave out --maximize and --minimize, so that each row's own direction holds",
        )),
        (stated, asked) => stated.or(asked).ok_or_else(|| {
            table.error(row, "nothing says whether a high score is good or bad", "add --maximize or --minimize")
        }),
    }
}

fn entry(table: &Table, row: &Row, column: usize, status: Option<usize>, mark: DecimalMark) -> Result<Entry, Error> {
    let cell = &row.cells[column];
    if let Some(status) = status.map(|status| &row.cells[status]).filter(|status| !is_among(SUCCEEDED, status)) {
        let remedy =
            "write ok, failed, infeasible, timeout or unsupported; or rename the column, so that it is ignored";
        return gap(status).ok_or_else(|| table.error(row, format!("the status `{status}` is unknown"), remedy));
    }
    mark.read(cell).map(|number| Entry::Value(number.value)).or_else(|| gap(cell)).ok_or_else(|| {
        let problem = format!("`{cell}` in the column `{}` is not a number", table.header.cells[column]);
        table.error(row, problem, "write a number alone; or `failed`; or nothing, if the solver did not try")
    })
}

/// What a cell says in place of a score.
fn gap(cell: &str) -> Option<Entry> {
    [(ABSENT, Entry::Absent), (FAILED, Entry::Failed)]
        .into_iter()
        .find(|(words, _)| is_among(words, cell))
        .map(|(_, entry)| entry)
}

fn is_among(words: &[&str], cell: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
