//! The median of the best value so far against evaluations or processor time, in a band between the quartiles.

use super::plot::{Mark, Plot, Points};
use super::scale::Axis;
use super::{Cast, Chart, MOST_LETTERS};
use crate::experiment::judge::summary::quantile;
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::{CellResults, Outcome, Results};
use crate::model::Objective;
use crate::report::shortened;

const STEPS: u32 = 80;
/// A logarithmic axis has no place for zero.
const LEAST_SECONDS: f64 = 1e-6;

pub(super) fn chart(results: &Results, instance: usize, cost: Cost, cast: &Cast) -> Option<Chart> {
    let subject = &results.plan.instances[instance];
    let (kind, name, unit, lack) = match cost {
        Cost::Evaluations => (Kind::Convergence, "convergence", "evaluations", "count no evaluations"),
        Cost::Seconds | Cost::CpuSeconds => {
            (Kind::ConvergenceByTime, "convergence-by-time", "CPU seconds", "were stored without times")
        }
    };
    let mut plot = Plot {
        title: format!("{}: median and quartiles of the ok runs", subject.name()),
        x: Axis::new(unit, true),
        y: Axis::new(format!("{}, best so far", subject.objective().quantity()), false),
        notes: Vec::from_iter(cast.note()),
        format: cast.format(kind, Some(subject.name())),
        ..Plot::default()
    };
    // Many bands at full strength would hide the lines.
    let opacity = (60 / cast.cells(results, instance).count().max(1)).clamp(3, 15) as f64 / 100.0;
    for (label, _, runs) in cast.cells(results, instance) {
        let ([lower, median, upper], pen) = (quartiles(runs, subject.objective(), cost), cast.pen(label));
        if let Some(&last) = median.last() {
            let start = upper.len() - lower.len().min(upper.len());
            let band = upper[start..].iter().chain(lower.iter().rev().take(upper.len() - start)).copied().collect();
            // Every band lies beneath every line.
            plot.add(Mark::Area(opacity), pen, band);
            plot.marks.rotate_right(1);
            plot.add(Mark::Line, pen, median);
            plot.add(Mark::Dots, pen, vec![last]);
            plot.legend.push((Mark::Line, pen, cast.caption(label)));
        } else if runs.ok().next().is_some() {
            plot.notes.push(format!("{} is left out: its runs {lack}.", shortened(label, MOST_LETTERS)));
        }
    }
    (!plot.marks.is_empty()).then(|| Chart { name: vec![name.to_owned(), subject.name().to_owned()], svg: plot.svg() })
}

/// A run with no feasible layout yet counts as the worst, so a quartile begins only once enough runs have one.
fn quartiles(runs: &CellResults, objective: Objective, cost: Cost) -> [Points; 3] {
    let is_counted = cost == Cost::Evaluations;
    if !is_counted && !runs.ok().all(Outcome::has_times) {
        return Default::default();
    }
    let start = |outcome: &Outcome| match is_counted {
        true => Some(outcome.trace.first()?.0.max(1) as f64),
        false => Some(outcome.trace_seconds.first()?.max(LEAST_SECONDS)),
    };
    let first = runs.ok().filter_map(start).fold(f64::INFINITY, f64::min);
    let last = runs.ok().map(|outcome| cost.of(outcome)).fold(0.0, f64::max);
    let nothing = if objective.is_maximized() { f64::NEG_INFINITY } else { f64::INFINITY };
    let mut lines: [Points; 3] = Default::default();
    for step in (0..=STEPS).filter(|_| last >= first) {
        let at = last * libm::pow(first / last, f64::from(STEPS - step) / f64::from(STEPS));
        let at = if is_counted { at.round() } else { at };
        let values: Vec<f64> = runs.ok().map(|outcome| outcome.value_within(cost, at).unwrap_or(nothing)).collect();
        for (line, share) in lines.iter_mut().zip([0.25, 0.5, 0.75]) {
            line.extend(quantile(&values, share).filter(|value| value.is_finite()).map(|value| (at, value)));
        }
    }
    lines
}
