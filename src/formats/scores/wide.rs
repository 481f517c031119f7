//! Which columns of a wide table hold scores, and whose.

use std::collections::BTreeSet;

use super::Reading;
use super::shape::{NAME_THE_COLUMNS, has_words};
use crate::formats::Error;
use crate::formats::table::{DecimalMark, Number, Table, headings};

/// Headings of what describes an instance or sums up a row, without spaces or punctuation.
const FACTS: &[&str] = &[
    "size",
    "items",
    "nitems",
    "numitems",
    "pieces",
    "parts",
    "dim",
    "dimension",
    "dimensions",
    "nodes",
    "vertices",
    "edges",
    "cities",
    "jobs",
    "machines",
    "customers",
    "variables",
    "constraints",
    "features",
    "attributes",
    "classes",
    "samples",
    "width",
    "height",
    "length",
    "area",
    "radius",
    "fraction",
    "density",
    "capacity",
    "count",
    "year",
    "budget",
    "timelimit",
    "lb",
    "ub",
    "bestlb",
    "bestub",
    "bound",
    "lowerbound",
    "upperbound",
    "target",
    "sum",
    "diff",
    "difference",
    "improvement",
    "ratio",
    "speedup",
    "pvalue",
    "avgrank",
    "meanrank",
    "averagerank",
    "wins",
    "overall",
    "geomean",
];
/// Words that leave a fact a fact, as in `No. of items` and `time_ms`.
const AROUND_FACTS: &[&str] =
    &["n", "no", "nb", "num", "number", "of", "total", "avg", "mean", "value", "s", "ms", "sec"];
/// What a solver reports beside its scores.
const NO_SCORES: &[&str] = &["std", "variance", "runs", "seconds", "time", "runtime", "cpu", "cputime", "gap", "rank"];

/// So many columns are held against each other at most.
const MOST_COLUMNS: usize = 50;

/// Each column of scores, with the name that its heading gives.
pub(super) fn scores(table: &Table, free: &[usize], reading: &Reading) -> Result<Vec<(usize, String)>, Error> {
    let refuse = |problem: String, remedy: &str| Err(table.error(&table.header, problem, remedy));
    if let Some(&column) = free.iter().find(|&&column| has_words(table, column)) {
        let remedy = format!("leave it out with --ignore-column; or, if each row is one score, {NAME_THE_COLUMNS}");
        return refuse(format!("the column `{}` holds words and no scores", table.heading(column)), &remedy);
    }
    if let Some(column) = free.iter().find(|&&column| table.heading(column).is_empty()) {
        return refuse(format!("column {} has scores but no name", column + 1), "name it in the header");
    }
    if let Some(measure) = &reading.value_column {
        let picked = of_measure(table, free, measure);
        if picked.is_empty() {
            return refuse(
                format!("the table's shape is ambiguous: no column is headed like `SA {measure}`"),
                NAME_THE_COLUMNS,
            );
        }
        return Ok(picked);
    }
    if reading.score_columns.is_empty() {
        if let Some(picked) = by_measure(table, free, reading)? {
            return Ok(picked);
        }
        check_facts(table, free, reading)?;
        warn_of_measures(table, free);
        warn_of_strangers(table, free);
    }
    Ok(free.iter().map(|&column| (column, table.heading(column).to_owned())).collect())
}

/// The columns `GA best` and `SA best`, for the measure `best`.
fn of_measure(table: &Table, free: &[usize], measure: &str) -> Vec<(usize, String)> {
    let name = |text: &str| headings::measure(text).map_or_else(|| headings::letters(text), headings::letters);
    let solver = |heading| match headings::solver_and_measure(heading) {
        Some((solver, own)) if name(own) == name(measure) => Some(solver),
        _ if headings::measure(measure).is_some() => None,
        _ => headings::splits(heading)
            .into_iter()
            .find(|(_, rest)| name(rest) == name(measure))
            .map(|(solver, _)| solver),
    };
    free.iter().filter_map(|&column| Some((column, solver(table.heading(column))?.to_owned()))).collect()
}

/// Where solvers have several columns each, those of the summary that was asked for.
fn by_measure(table: &Table, free: &[usize], reading: &Reading) -> Result<Option<Vec<(usize, String)>>, Error> {
    let split: Vec<_> = free
        .iter()
        .filter_map(|&column| Some((column, headings::solver_and_measure(table.heading(column))?)))
        .collect();
    let measures: BTreeSet<&str> = split.iter().map(|&(_, (_, measure))| measure).collect();
    let solvers: BTreeSet<&str> = split.iter().map(|&(_, (solver, _))| solver).collect();
    let has_sibling = |&&(column, (solver, measure)): &&(usize, (&str, &str))| {
        let is_sibling = |other: usize| match headings::solver_and_measure(table.heading(other)) {
            Some(theirs) => theirs.0 == solver && theirs.1 != measure,
            None => NO_SCORES.contains(&measure) && table.heading(other).contains(solver),
        };
        free.iter().any(|&other| other != column && is_sibling(other))
    };
    // The limit on solvers refuses a wider table.
    const MOST_TRIED: usize = 20;
    let Some(&(column, (solver, _))) = split.iter().take(MOST_TRIED).find(has_sibling) else { return Ok(None) };
    let picked = of_measure(table, free, reading.summary_column);
    if picked.len() < solvers.len().max(2) {
        let problem = format!(
            "`{}` is one of several columns for `{solver}`, so it is ambiguous which hold the scores",
            table.heading(column)
        );
        let measures = Vec::from_iter(measures).join(", ");
        let remedy =
            format!("choose a measure with --value-column ({measures}), or list the columns with --score-columns");
        return Err(table.error(&table.header, problem, remedy));
    }
    let names = listed(table, picked.iter().map(|&(column, _)| column));
    table.warn(&table.header, format!("only {names} are read; --value-column or --score-columns chooses others"));
    Ok(Some(picked))
}

/// Whether a heading is that of a fact about the instance, or of a measure, and not a solver's name.
pub(super) fn is_fact(heading: &str) -> bool {
    let stem = heading.split(['(', '[']).next().unwrap_or(heading).to_lowercase();
    let words = stem.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !AROUND_FACTS.contains(word));
    let is_listed = |word: &str| {
        word != "sr" && (FACTS.contains(&word) || headings::known(word).or(headings::measure(word)).is_some())
    };
    let word = headings::letters(&stem);
    ["m", "d", "k", "z*", "f*"].contains(&heading)
        || (!heading.is_empty() && headings::is_among(headings::ANY_NAME, heading))
        || (heading.starts_with(['#', '|']) && !word.is_empty() && word.chars().all(char::is_alphabetic))
        || headings::is_among(headings::INSTANCE, heading)
        || (headings::known(heading).is_some() && word != "sr")
        || is_listed(&word)
        || is_listed(&words.collect::<String>())
        || heading.to_lowercase().replace(['_', '-'], " ").contains("best known")
}

fn check_facts(table: &Table, free: &[usize], reading: &Reading) -> Result<(), Error> {
    // Solvers may be lettered from A to N and beyond.
    let is_lettered = |column: usize| {
        let letters = |column: usize| table.heading(column).as_bytes();
        column > 1
            && matches!([column - 2, column - 1, column].map(letters), [&[a], &[b], &[c]] if a + 1 == b && b + 1 == c)
    };
    let (mut facts, solvers): (Vec<usize>, Vec<usize>) =
        free.iter().partition(|&&column| is_fact(table.heading(column)) && !is_lettered(column));
    let namesakes: Vec<usize> = facts
        .extract_if(.., |&mut column| {
            solvers.iter().take(MOST_COLUMNS).any(|&solver| belies_heading(table, column, solver, reading))
        })
        .collect();
    if facts.is_empty() {
        for name in table.header.at(&namesakes) {
            let remedy = format!("if they are none, add --ignore-column '{name}'");
            table.warn(&table.header, format!("the numbers under `{name}` are like scores, and are read so; {remedy}"));
        }
        return Ok(());
    }
    let names: Vec<&str> = table.header.at(&facts);
    let problem = format!(
        "it is ambiguous whether these columns hold scores to compare, or other facts: {}",
        listed(table, facts.iter().copied())
    );
    let remedy = format!(
        "leave them out with --ignore-column '{}'; or list the columns of scores with --score-columns; \
         or, if they help to name the instance, give them to --instance-column",
        names.join(",")
    );
    Err(table.error(&table.header, problem, remedy))
}

/// Whether `SD` or `Opt` heads a solver: its numbers are near this solver's on every row, and as an optimum it is beaten.
fn belies_heading(table: &Table, column: usize, solver: usize, reading: &Reading) -> bool {
    const NEAR: f64 = 1.5;
    let pairs = || numbers(table, column).zip(numbers(table, solver)).filter_map(|(own, theirs)| own.zip(theirs));
    let is_near =
        || pairs().count() > 1 && pairs().all(|(own, theirs)| (1.0 / NEAR..NEAR).contains(&(own.value / theirs.value)));
    let is_beaten = |is_maximized: bool| {
        pairs().any(|(own, theirs)| {
            let lead = if is_maximized { theirs.value - own.value } else { own.value - theirs.value };
            lead > libm::exp10(-f64::from(own.decimals.min(theirs.decimals)))
        })
    };
    match headings::known(table.heading(column)) {
        Some("std" | "variance") => is_near(),
        Some("optimum") => is_near() && reading.is_maximized.is_some_and(is_beaten),
        _ => false,
    }
}

fn numbers(table: &Table, column: usize) -> impl Iterator<Item = Option<Number>> {
    table.cells(column).map(|cell| DecimalMark::Point.read(cell).or(DecimalMark::Comma.read(cell)))
}

/// `SA radius` and `SA density` may be two measures of one solver. `BL area` and `BL width` are two solvers.
fn warn_of_measures(table: &Table, free: &[usize]) {
    let is_measure = |&column: &usize| {
        let heading = table.heading(column);
        headings::splits(heading).into_iter().any(|(solver, rest)| {
            let is_sibling = |&other: &usize| other != column && table.heading(other).contains(solver);
            rest.len() > 1 && is_fact(rest) && free.iter().any(is_sibling)
        })
    };
    let measures = listed(table, free.iter().copied().take(MOST_COLUMNS).filter(is_measure));
    if !measures.is_empty() {
        let remedy = "if they are measures, choose with --value-column or --score-columns";
        table.warn(&table.header, format!("each of {measures} is read as a solver; {remedy}"));
    }
}

/// Names a column that is unlike all the others: far off on every row, or whole among fractions and off on some.
fn warn_of_strangers(table: &Table, free: &[usize]) {
    const FAR: f64 = 10.0;
    const FAR_IF_WHOLE: f64 = 1.5;
    if !(3..=MOST_COLUMNS).contains(&free.len()) || table.rows.len() < 3 {
        return;
    }
    let numbers = |column: usize| numbers(table, column);
    let is_whole: Vec<bool> =
        free.iter().map(|&column| numbers(column).flatten().all(|number| number.decimals <= 0)).collect();
    for (place, &column) in
        free.iter().enumerate().filter(|&(_, &column)| numbers(column).all(|number| number.is_some()))
    {
        let are_apart = |other: usize, factor: f64| {
            numbers(column).zip(numbers(other)).map(move |(own, theirs)| {
                let ratio = own.zip(theirs).map(|(own, theirs)| own.value / theirs.value);
                ratio.is_some_and(|ratio| ratio.is_normal() && !(1.0 / factor..factor).contains(&ratio))
            })
        };
        let is_alone_whole = is_whole[place] && is_whole.iter().filter(|&&is_whole| is_whole).count() == 1;
        let is_far = |other: usize| {
            are_apart(other, FAR).all(|is_apart| is_apart)
                || (is_alone_whole && are_apart(other, FAR_IF_WHOLE).any(|is_apart| is_apart))
        };
        if free.iter().all(|&other| other == column || is_far(other)) {
            let name = table.heading(column);
            table.warn(&table.header, format!("the numbers under `{name}` are unlike the others; if they are no scores, add --ignore-column '{name}'"));
        }
    }
}

pub(super) fn listed(table: &Table, columns: impl Iterator<Item = usize>) -> String {
    columns.map(|column| format!("`{}`", table.heading(column))).collect::<Vec<_>>().join(", ")
}
