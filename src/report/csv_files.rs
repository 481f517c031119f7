//! `runs.csv` and `summary.csv`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::experiment::plan::quantity::{Cost, Quantity};
use crate::experiment::plan::{Cell, Plan};
use crate::experiment::run::Results;
use crate::search::{Measure, Params};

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

pub(super) fn parameter(value: Option<&Value>) -> String {
    value.map(|value| text(&Params::show(value))).unwrap_or_default()
}

/// The last columns: one for each parameter that a grid or a tuning varies.
struct Varied<'a>(&'a Plan, BTreeSet<&'a String>);

impl Varied<'_> {
    fn of(plan: &Plan) -> Varied<'_> {
        let in_grids = plan.solvers.iter().flat_map(|solver| &solver.grid).flat_map(|point| point.values.keys());
        Varied(plan, in_grids.chain(plan.tunings.iter().flat_map(|tuning| tuning.values.keys())).collect())
    }

    fn headings(&self) -> impl Iterator<Item = String> {
        self.1.iter().map(|name| format!("param.{name}"))
    }

    fn values(&self, cell: &Cell) -> impl Iterator<Item = String> {
        let in_grid = |name| self.0.solvers[cell.solver].grid.as_ref()?.values.get(name);
        self.1.iter().map(move |&name| parameter(cell.params.values().get(name).or(in_grid(name))))
    }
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
    let varied = Varied::of(&results.plan);
    let has_stderr = all().any(|(_, run)| !run.outcome.stderr.is_empty());
    let named = measures.iter().map(|name| format!("measure.{name}"));
    let header = fixed.chain(named).chain(has_stderr.then(|| "stderr".to_owned())).chain(varied.headings()).collect();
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
        row.extend(varied.values(cell));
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
    let (names, varied) = (columns.iter().map(|(name, _)| *name), Varied::of(&results.plan));
    let header = ["instance", "solver"].into_iter().chain(names).map(str::to_owned).chain(varied.headings()).collect();
    let rows = results.each().map(|(cell, runs)| {
        let (instance, label) = results.plan.names(cell);
        let numbers = columns
            .iter()
            .map(|(_, quantity)| number(quantity.of_cell(results, cell, runs).and_then(|datum| datum.number())));
        [text(instance), text(label)].into_iter().chain(numbers).chain(varied.values(cell)).collect()
    });
    write(header, rows)
}
