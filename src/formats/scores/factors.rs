//! Columns that set rows apart which would otherwise pass for runs of one solver on one instance.

use std::collections::{BTreeMap, BTreeSet};

use super::shape::{RUN, Shape};
use super::wide::is_fact;
use crate::formats::Error;
use crate::formats::table::{Row, Table, headings};

/// Headings of a column that says what each row's number is, or under which conditions it was got.
const FACTORS: &[&str] = &[
    "measure",
    "measurement",
    "metric",
    "metric name",
    "statistic",
    "stat",
    "quantity",
    "indicator",
    "indicator name",
    "criterion",
    "variable",
    "unit",
    "objective",
    "variant",
    "config",
    "configuration",
    "setting",
    "budget",
    "time limit",
    "set",
    "group",
    "class",
    "family",
    "split",
    "size",
    "items",
    "n",
    "dim",
    "dimension",
    "fraction",
];
/// Numbered from 1 like runs, but stages of one run.
const STAGES: &[&str] = &["generation", "epoch", "step", "checkpoint", "stage", "phase", "level"];

/// What a run gave, or where it ran. Such values may come again by chance.
const CIRCUMSTANCES: &[&str] = &[
    "time",
    "seconds",
    "cpu seconds",
    "runtime",
    "evaluations",
    "iterations",
    "gap",
    "rank",
    "feasible",
    "success",
    "message",
    "note",
    "comment",
    "host",
    "machine",
    "node",
    "worker",
    "date",
];

/// Refuses a long table in which something other than chance tells the rows of one solver on one instance apart.
pub(super) fn check(table: &Table, shape: &Shape) -> Result<(), Error> {
    let mut groups: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
    for row in &table.rows {
        groups.entry((row.at(&shape.instance), row.at(&shape.solver))).or_default().push(row);
    }
    groups.retain(|_, rows| rows.len() > 1);
    for &column in &shape.spare {
        let heading = table.heading(column);
        let mut counts: BTreeMap<BTreeSet<&str>, usize> = BTreeMap::new();
        for rows in groups.values() {
            *counts.entry(rows.iter().map(|row| row.cells[column].as_str()).collect()).or_default() += 1;
        }
        let varied = counts.iter().filter(|(values, _)| values.len() > 1);
        let Some((values, &count)) = varied.max_by_key(|&(_, count)| count) else { continue };
        let holds_measures = values.iter().filter(|value| is_fact(value)).count() > 1;
        let is_named_so = holds_measures
            || [FACTORS, STAGES, headings::INSTANCE].iter().any(|names| headings::is_among(names, heading));
        // What a run gives differs from one group to the next. What the experimenter set comes again in each.
        let is_crossed = count > 1 && 2 * count > groups.len() && !values.contains("");
        let is_factor = match shape.runs.is_empty() {
            true => is_named_so || (is_crossed && !numbers_runs(heading, values)),
            // Beside a run's number, `items` and the like may be what the run gave.
            false => is_named_so && is_crossed,
        };
        if is_factor {
            let shown: Vec<&str> = values.iter().copied().take(5).collect();
            if headings::is_among(CIRCUMSTANCES, heading) {
                let remedy = remedy(heading, shown[0]);
                table.warn(
                    &table.header,
                    format!("rows that differ in `{heading}` are read as runs; if they are none, {remedy}"),
                );
                continue;
            }
            let problem = format!(
                "the rows of one solver on one instance differ in `{heading}` ({}), so it is ambiguous whether they are runs to sum up",
                shown.join(", ")
            );
            let remedy =
                format!("{}; or, if they are runs, add --ignore-column '{heading}'", remedy(heading, shown[0]));
            return Err(table.error(&table.header, problem, remedy));
        }
    }
    Ok(())
}

fn numbers_runs(heading: &str, values: &BTreeSet<&str>) -> bool {
    let counts_from =
        |first: usize| (first..first + values.len()).all(|number| values.contains(number.to_string().as_str()));
    let is_named_so = heading
        .to_lowercase()
        .split(|letter: char| !letter.is_alphabetic())
        .any(|word| RUN.contains(&word) || ["rng", "random"].contains(&word));
    let may_count = headings::is_among(headings::ANY_NAME, heading) || !is_fact(heading);
    is_named_so || (may_count && (counts_from(0) || counts_from(1)))
}

/// What to do about a column that sets rows apart.
pub(super) fn remedy(heading: &str, value: &str) -> String {
    format!(
        "pick rows with --where '{heading}={value}'; or list `{heading}` with the other columns that name the instance \
         or the solver, in --instance-column or --solver-column"
    )
}
