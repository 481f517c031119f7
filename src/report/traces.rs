//! `traces.csv`, in the columns that IOHanalyzer's import of custom CSV files asks for, and `timelines.csv`.
//!
//! Its `read_pure_csv` sets the runs of a cell side by side, and stops reading a run at the first count that it lacks.
//! So all runs of a cell have rows at the same counts.

use std::collections::BTreeSet;

use super::csv_files::text;
use crate::experiment::run::{Outcome, Results};
use crate::model::Objective;

/// Beyond this the cells get fewer counts, so that the file stays near 30 MB.
const MOST_ROWS: usize = 600_000;
/// Up to a billion evaluations, these still lie closer than the points of a trace.
const MOST_COUNTS: usize = 100;
/// IOHanalyzer fails on a cell with one count.
const FEWEST_COUNTS: usize = 2;

/// Rising evaluations, each with the best value by then.
type Trace = Vec<(u64, f64)>;

pub(super) fn csv(results: &Results) -> Vec<u8> {
    let runs: usize = results.cells.iter().map(|cell| cell.runs.len()).sum();
    let most_counts = (MOST_ROWS / runs.max(1)).clamp(FEWEST_COUNTS, MOST_COUNTS);
    let mut writer = csv::Writer::from_writer(Vec::new());
    let failure = "memory can be written";
    writer
        .write_record(["evaluations", "value", "function", "algorithm", "dimension", "run", "cpu_seconds"])
        .expect(failure);
    for (cell, runs) in results.each() {
        let ((name, label), instance) = (results.plan.names(cell), &results.plan.instances[cell.instance]);
        let (name, label, items) = (text(name), text(label), instance.pieces().len());
        let (traced, traces): (Vec<_>, Vec<Trace>) =
            runs.runs.iter().filter_map(|run| Some((run, trace(&run.outcome, instance.objective())?))).unzip();
        let counts = shared_counts(&traces, most_counts);
        for (run, trace) in traced.iter().zip(&traces) {
            for &count in &counts {
                let (_, value) = trace[trace.partition_point(|&(at, _)| at <= count) - 1];
                let found = run.outcome.steps().find(|step| !instance.objective().prefers(value, step.value));
                let seconds = found.map(|step| step.cpu_seconds);
                writer.serialize((count, value, &name, &label, items, run.number, seconds)).expect(failure);
            }
        }
    }
    writer.into_inner().expect(failure)
}

/// `timelines.csv`: each run's own steps, which suits programs that count no evaluations. None if no run has times.
pub(super) fn timelines(results: &Results) -> Option<Vec<u8>> {
    let all = || results.cells.iter().flat_map(|cell| &cell.runs);
    let steps: usize = all().map(|run| run.outcome.trace_seconds.len()).sum();
    let stride = Some(steps.div_ceil(MOST_ROWS)).filter(|&stride| stride > 0)?;
    let mut writer = csv::Writer::from_writer(Vec::new());
    let failure = "memory can be written";
    writer.write_record(["instance", "solver", "run", "cpu_seconds", "evaluations", "value"]).expect(failure);
    for (cell, runs) in results.each() {
        let (name, label) = results.plan.names(cell);
        let (name, label) = (text(name), text(label));
        for run in &runs.runs {
            // Thinning keeps the last step.
            let skipped = run.outcome.trace.len().saturating_sub(1) % stride;
            for step in run.outcome.steps().skip(skipped).step_by(stride) {
                let count = (run.outcome.evaluations > 0).then_some(step.evaluations);
                writer.serialize((&name, &label, run.number, step.cpu_seconds, count, step.value)).expect(failure);
            }
        }
    }
    Some(writer.into_inner().expect(failure))
}

/// Counts from 1, and ends where the run did with the value that `runs.csv` has. None for a run that has no value.
fn trace(outcome: &Outcome, objective: Objective) -> Option<Trace> {
    let last = outcome.value?;
    let end = outcome.trace.last().map_or(0, |&(at, _)| at).max(outcome.evaluations);
    // A solver may return a worse layout than one that it met on the way.
    let capped = |value: f64| if objective.prefers(value, last) { last } else { value };
    Some(outcome.trace.iter().chain(&[(end, last)]).map(|&(at, value)| (at.max(1), capped(value))).collect())
}

/// From the first count at which every run has a value, to the end of the longest.
fn shared_counts(traces: &[Trace], most: usize) -> Vec<u64> {
    let Some(first) = traces.iter().map(|trace| trace[0].0).max() else { return vec![] };
    let all: BTreeSet<u64> = traces.iter().flatten().map(|&(at, _)| at).filter(|&at| at >= first).collect();
    let last = all.last().copied().unwrap_or(first).max(first.saturating_add(1));
    let mut counts: BTreeSet<u64> = [first, last].into();
    if all.len() <= most {
        counts.extend(all);
    } else {
        let growth = last as f64 / first as f64;
        let spaced = (1..most - 1).map(|step| first as f64 * libm::pow(growth, step as f64 / (most - 1) as f64));
        counts.extend(spaced.filter_map(|count| all.range(count as u64..).next()));
    }
    counts.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinned_counts_keep_both_ends_and_a_cell_has_two_at_least() {
        let traces: Vec<Trace> =
            (1..=50).map(|run| (1..=40).map(|step| (run + step * step * 60, 0.0)).collect()).collect();
        for most in [2, 3, 100] {
            let counts = shared_counts(&traces, most);
            assert!(counts.len() <= most && 3 * counts.len() > most, "{counts:?}");
            assert_eq!((counts[0], counts[counts.len() - 1]), (110, 96_050));
        }
        assert_eq!(shared_counts(&[vec![(3, 1.0), (7, 1.0)], vec![(7, 2.0)]], 100), [7, 8]);
    }
}
