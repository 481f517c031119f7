//! `runs.csv` and `summary.csv`.

use std::collections::BTreeSet;

use crate::experiment::plan::quantity::{Cost, Quantity};
use crate::experiment::run::Results;
use crate::search::Measure;

/// Users' text, such that a spreadsheet does not take it for a formula.
pub(super) fn text(text: &str) -> String {
    let is_formula =
        text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

/// Every digit of a number, or nothing.
pub(super) fn number(number: Option<f64>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

pub(super) fn write(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in [header].into_iter().chain(rows) {
        writer.write_record(row).expect("every row is as long as the header");
    }
    writer.into_inner().expect("memory can be written")
}

pub(super) fn runs(results: &Results) -> Vec<u8> {
    let all = || results.each().flat_map(|(cell, runs)| runs.runs.iter().map(move |run| (cell, run)));
    let measures: BTreeSet<&String> = all().flat_map(|(_, run)| run.outcome.measures.keys()).collect();
    let fixed =
        "instance,solver,run,seed,status,value,evaluations,seconds,cpu_seconds,message".split(',').map(str::to_owned);
    let has_stderr = all().any(|(_, run)| !run.outcome.stderr.is_empty());
    let named = measures.iter().map(|name| format!("measure.{name}"));
    let header = fixed.chain(named).chain(has_stderr.then(|| "stderr".to_owned())).collect();
    let one_line = |lines: &str| text(&lines.replace(['\r', '\n'], " "));
    let rows = all().map(|(cell, run)| {
        let ((instance, label), outcome) = (results.plan.names(cell), &run.outcome);
        let mut row = vec![
            text(instance),
            text(label),
            run.number.to_string(),
            run.seed.to_string(),
            outcome.status.name().to_owned(),
        ];
        row.extend([
            number(outcome.value),
            outcome.evaluations.to_string(),
            format!("{:.6}", outcome.seconds),
            format!("{:.6}", outcome.cpu_seconds),
        ]);
        row.push(one_line(&outcome.message));
        row.extend(measures.iter().map(|&name| match outcome.measures.get(name) {
            Some(Measure::Number(number)) => number.to_string(),
            Some(Measure::Text(word)) => text(word),
            None => String::new(),
        }));
        row.extend(has_stderr.then(|| one_line(&outcome.stderr)));
        row
    });
    write(header, rows)
}

pub(super) fn summary(results: &Results) -> Vec<u8> {
    use Quantity::*;
    let mut columns = vec![
        ("runs", Runs),
        ("feasible", Feasible),
        ("best", Best),
        ("mean", Mean),
        ("std", Std),
        ("seconds_mean", MeanCost(Cost::Seconds)),
    ];
    columns.extend([
        ("cpu_seconds_mean", MeanCost(Cost::CpuSeconds)),
        ("evaluations_mean", MeanCost(Cost::Evaluations)),
        ("median", Median),
        ("worst", Worst),
    ]);
    columns.extend([("target", Target), ("successes", Successes)]);
    columns.extend([
        ("seconds_to_target", CostToTarget(Cost::Seconds)),
        ("evaluations_to_target", CostToTarget(Cost::Evaluations)),
    ]);
    columns.extend([
        ("expected_seconds", ExpectedCost(Cost::Seconds)),
        ("expected_evaluations", ExpectedCost(Cost::Evaluations)),
    ]);
    let header =
        ["instance", "solver"].into_iter().chain(columns.iter().map(|(name, _)| *name)).map(str::to_owned).collect();
    let rows = results.each().map(|(cell, runs)| {
        let (instance, label) = results.plan.names(cell);
        let numbers = columns
            .iter()
            .map(|(_, quantity)| number(quantity.of_cell(results, cell, runs).and_then(|datum| datum.number())));
        [text(instance), text(label)].into_iter().chain(numbers).collect()
    });
    write(header, rows)
}
