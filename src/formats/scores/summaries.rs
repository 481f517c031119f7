//! Rows that sum up other rows, and so are no instances.

use std::collections::BTreeSet;

use super::shape::{RUN, has_words};
use super::{Reading, is_among};
use crate::formats::Error;
use crate::formats::table::{DecimalMark, Row, Table, headings};

/// No instance is called by these words alone, or by these and [`LIKELY`] ones.
const SURE: &[&str] = &[
    "average",
    "averages",
    "avg",
    "ave",
    "mean",
    "means",
    "total",
    "totals",
    "subtotal",
    "overall",
    "geomean",
    "gmean",
    "avgrank",
    "meanrank",
    "averagerank",
    "arpd",
    "std",
    "sd",
    "stdev",
    "stddev",
    "deviation",
    "variance",
    "stderr",
    "wins",
    "ties",
    "losses",
    "summary",
    "mittelwert",
    "durchschnitt",
    "summe",
    "gesamt",
    "moyenne",
    "promedio",
    "média",
    "σ",
    "平均",
];
/// An instance may be called by these, so the row's place and its numbers decide.
const LIKELY: &[&str] = &[
    "min", "minimum", "max", "maximum", "median", "sum", "best", "bests", "worst", "rank", "ranks", "ranking", "count",
    "all", "var", "dev", "range", "gap", "time", "se", "sem", "iqr", "media", "win", "tie", "loss", "better", "worse",
    "equal", "solved", "pvalue", "value",
];
/// An instance of such a name is read even at the foot, unless it holds that statistic.
const EXTREMES: &[&str] = &["min", "max", "minimum", "maximum"];
/// The same for a solver: `SD` is steepest descent.
const SOLVER_NAMES: &[&str] = &["sd", "se", "sem", "var", "best", "worst"];
/// These say nothing alone.
const FILLERS: &[&str] = &[
    "of",
    "no",
    "nb",
    "number",
    "grand",
    "geometric",
    "geo",
    "geom",
    "arithmetic",
    "harmonic",
    "standard",
    "st",
    "error",
    "p",
    "friedman",
    "final",
    "times",
    "instances",
    "found",
];
/// The arithmetic is checked on so many rows at most, since each check reads the table.
const MOST_CHECKS: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Sign {
    None,
    /// The name only has such a word, as `Total small` and `total variation` do.
    Faint,
    Likely,
    Sure,
}

/// Removes the summaries anywhere in the table, and the notes below it.
pub(super) fn remove(table: &mut Table, reading: &Reading) -> Result<(), Error> {
    let is_kept = |row: &Row| row.cells.iter().any(|cell| reading.kept_rows.contains(cell));
    let solver = table.all_named(&reading.solver_columns)?.first().copied().or(table.column(headings::SOLVER));
    let mut instance = table.all_named(&reading.instance_columns)?;
    instance.extend(table.column(headings::INSTANCE));
    let run = table.column(RUN);
    let others = [run, table.column(&["name"]), solver, Some(0)];
    let labels: Vec<usize> = instance.iter().copied().chain(others.into_iter().flatten()).collect();
    // Beside an instance's name, `mean` in the first column says what the row measures.
    let is_named = |row: &Row| row.at(&instance).iter().any(|cell| super::gap(cell).is_none());
    let sign_of = |row: &Row| strongest(row, &labels[..labels.len() - usize::from(is_named(row))], solver, run);
    let signs: Vec<(Sign, usize)> = table.rows.iter().map(sign_of).collect();
    let is_note = |row: &Row| row.filled() == 1 && !row.cells[0].is_empty();
    let is_scores = |index: &usize| {
        let (row, (sign, column)) = (&table.rows[*index], signs[*index]);
        // In a long table, the last solver is no footer for being called `median`.
        is_kept(row) || (!is_note(row) && (sign < Sign::Likely || (Some(column) == solver && column != 0)))
    };
    let footer = (0..table.rows.len()).rfind(is_scores).map_or(0, |last| last + 1);
    let (mut is_summary, mut checks, mut warned) = (vec![false; table.rows.len()], 0, BTreeSet::new());
    for (index, row) in table.rows.iter().enumerate().filter(|(_, row)| !is_kept(row)) {
        let (sign, column) = signs[index];
        let (name, is_last) = (&row.cells[column], index + 1 == table.rows.len());
        let mut adds_up = || {
            checks += 1;
            let group = solver.filter(|&solver| checks <= MOST_CHECKS && solver != column && has_words(table, solver));
            checks <= MOST_CHECKS
                && sums_up(table, index, &is_summary, &labels, group, Some(&**name).filter(|_| sign != Sign::None))
        };
        let is_beside_sure = [index.wrapping_sub(1), index + 1]
            .iter()
            .any(|&other| signs.get(other).is_some_and(|it| it.0 == Sign::Sure));
        let above = index.checked_sub(1);
        let is_below_summary = above.is_some_and(|above| is_summary[above]);
        let continues_scores =
            above.is_some_and(|above| !is_summary[above] && table.rows[above].cells[column] == *name);
        // After `--where`, a true summary need not fit the rows that are left.
        let must_add_up = reading.conditions.is_empty()
            && !is_below_summary
            && (is_among(EXTREMES, name) || (Some(column) == solver && is_among(SOLVER_NAMES, name)));
        let is_left_out = match sign {
            Sign::Sure => true,
            Sign::Likely | Sign::Faint if continues_scores => false,
            Sign::Likely if Some(column) == solver => index >= footer && (!must_add_up || adds_up()),
            Sign::Likely => (index >= footer && !must_add_up) || is_beside_sure || adds_up(),
            Sign::Faint => index >= footer || (Some(column) != solver && adds_up()),
            Sign::None if index >= footer => true,
            Sign::None => {
                if is_last && adds_up() {
                    table.warn(
                        row,
                        format!("`{name}` holds the means or sums of the rows above; {}", way_out(table, column, name)),
                    );
                }
                continue;
            }
        };
        is_summary[index] = is_left_out;
        if is_left_out && sign == Sign::None {
            table.warn(row, format!("`{}` is taken for a note, and left out", row.cells[0]));
        } else if is_left_out {
            table.warn(
                row,
                format!("`{name}` is taken for a summary, and left out; if it is none, add --keep-row '{name}'"),
            );
        } else if warned.insert(name) {
            table.warn(row, format!("`{name}` is read like any other row; {}", way_out(table, column, name)));
        }
    }
    let mut is_summary = is_summary.into_iter();
    table.rows.retain(|_| is_summary.next() == Some(false));
    Ok(())
}

fn way_out(table: &Table, column: usize, name: &str) -> String {
    format!("if it is a summary, add --where '{}!={name}'", table.heading(column))
}

/// The strongest sign among a row's names, and its column. A solver may well be called `mean`, but no run is called `best`.
fn strongest(row: &Row, labels: &[usize], solver: Option<usize>, run: Option<usize>) -> (Sign, usize) {
    let is_reference = |name: &str| matches!(headings::known(name), Some("optimum" | "best_known"));
    let signs = labels.iter().map(|&column| match sign(&row.cells[column]) {
        _ if Some(column) == solver && is_reference(&row.cells[column]) => (Sign::Faint, column),
        Sign::Likely if Some(column) == run => (Sign::Sure, column),
        Sign::Sure if Some(column) == solver => (Sign::Likely, column),
        Sign::Faint if Some(column) == solver => (Sign::None, column),
        sign => (sign, column),
    });
    signs.fold((Sign::None, labels[0]), |strongest, next| if next.0 > strongest.0 { next } else { strongest })
}

fn sign(name: &str) -> Sign {
    let name = name.to_lowercase();
    let name = name.trim_start_matches(['(', '[']).split(['(', '[']).next().unwrap_or("");
    let words: Vec<&str> =
        name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let has = |list: &[&str]| words.iter().any(|word| list.contains(word));
    let is_all_known = words.iter().all(|word| [SURE, LIKELY, FILLERS].iter().any(|list| list.contains(word)));
    match words[..] {
        _ if is_all_known && has(SURE) => Sign::Sure,
        ["st" | "standard", "dev" | "error"] => Sign::Sure,
        _ if is_all_known && has(LIKELY) => Sign::Likely,
        ["opt" | "optimal" | "optima"] if name.starts_with('#') => Sign::Likely,
        ["mean", "gap" | "rank" | "time" | "deviation", ..] => Sign::Sure,
        _ if !name.trim().contains(' ') && has(&["mean", "average", "avg", "total"]) => Sign::Faint,
        _ if !name.trim().contains(' ') => Sign::None,
        ["average", "case", ..] => Sign::None,
        ["average" | "avg" | "subtotal", ..] | [.., "average" | "avg" | "subtotal"] => Sign::Sure,
        ["mean" | "total" | "sum" | "median", "of" | "for" | "over", ..] => Sign::Sure,
        _ if has(SURE) || has(&["min", "max", "median", "sum"]) => Sign::Faint,
        _ => Sign::None,
    }
}

/// Whether a row's numbers are the statistic that it names, of those above it: of all, or of those since the last summary.
/// `group` is the column of solvers. With no such `name`, more must agree, lest it be by chance.
fn sums_up(
    table: &Table,
    index: usize,
    is_summary: &[bool],
    labels: &[usize],
    group: Option<usize>,
    name: Option<&str>,
) -> bool {
    let (row, is_plain) = (&table.rows[index], name.is_none());
    let is_called =
        |words: &[&str]| name.is_some_and(|name| words.iter().any(|word| name.to_lowercase().contains(word)));
    let may_be = [
        is_plain || is_called(&["mean", "average", "avg", "media", "all"]),
        is_plain || is_called(&["sum", "total"]),
        is_called(&["min", "best", "worst"]),
        is_called(&["max", "best", "worst"]),
        is_called(&["median"]),
    ];
    let read = |cell: &str| DecimalMark::Point.read(cell).or(DecimalMark::Comma.read(cell));
    let stated: Vec<_> = table
        .columns()
        .filter(|column| !labels.contains(column))
        .filter_map(|column| Some((column, read(&row.cells[column])?)))
        .collect();
    let block_end = is_summary[..index].iter().rposition(|is_summary| !is_summary).unwrap_or(0);
    let block_start = is_summary[..block_end].iter().rposition(|&is_summary| is_summary).map_or(0, |last| last + 1);
    [0, block_start].into_iter().any(|start| {
        let is_peer = |other: &usize| {
            !is_summary[*other] && group.is_none_or(|group| table.rows[*other].cells[group] == row.cells[group])
        };
        let peers: Vec<&Row> = (start..index).filter(is_peer).map(|other| &table.rows[other]).collect();
        let mut agreements = may_be.map(|is_tried| is_tried && !stated.is_empty());
        for (column, number) in &stated {
            let mut values: Vec<f64> =
                peers.iter().filter_map(|peer| Some(read(&peer.cells[*column])?.value)).collect();
            values.sort_by(f64::total_cmp);
            let (count, sum) = (values.len(), values.iter().sum::<f64>());
            if count < 2 || (is_plain && (count < 3 || stated.len() < 2 || values[0] == values[count - 1])) {
                return false;
            }
            let median = (values[count / 2] + values[(count - 1) / 2]) / 2.0;
            let rounding = 0.5 * libm::exp10(-f64::from(number.decimals)) + 1e-9 * number.value.abs();
            for (agrees, statistic) in
                agreements.iter_mut().zip([sum / count as f64, sum, values[0], values[count - 1], median])
            {
                *agrees &= (statistic - number.value).abs() <= rounding;
            }
        }
        agreements.contains(&true)
    })
}
