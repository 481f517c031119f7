//! The median of the best value so far against evaluations, in a band between the quartiles.

use super::plot::{Mark, Plot, Points};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::summary::quantile;
use crate::experiment::run::{CellResults, Results};
use crate::model::Objective;

const STEPS: u32 = 80;

pub(super) fn chart(results: &Results, instance: usize, cast: &Cast) -> Option<Chart> {
    let subject = &results.plan.instances[instance];
    let mut plot = Plot {
        title: format!("{}: median and quartiles of the ok runs", subject.name()),
        x: Axis::new("evaluations", true),
        y: Axis::new(format!("{}, best so far", subject.objective().quantity()), false),
        notes: Vec::from_iter(cast.note()),
        ..Plot::default()
    };
    // Many bands at full strength would hide the lines.
    let opacity = (60 / cast.cells(results, instance).count().max(1)).clamp(3, 15) as f64 / 100.0;
    for (label, _, runs) in cast.cells(results, instance) {
        let ([lower, median, upper], pen) = (quartiles(runs, subject.objective()), cast.pen(label));
        if let Some(&last) = median.last() {
            let start = upper.len() - lower.len().min(upper.len());
            let band = upper[start..].iter().chain(lower.iter().rev().take(upper.len() - start)).copied().collect();
            plot.marks.insert(0, (Mark::Area(opacity), pen, band));
            plot.add(Mark::Line, pen, median);
            plot.add(Mark::Dots, pen, vec![last]);
            plot.legend.push((Mark::Line, pen, cast.caption(label)));
        }
    }
    (!plot.marks.is_empty())
        .then(|| Chart { name: vec!["convergence".to_owned(), subject.name().to_owned()], svg: plot.svg() })
}

/// A run with no feasible layout yet counts as the worst, so a quartile begins only once enough runs have one.
fn quartiles(runs: &CellResults, objective: Objective) -> [Points; 3] {
    let first = runs.ok().filter_map(|outcome| Some(outcome.trace.first()?.0)).min().unwrap_or(1).max(1) as f64;
    let last = runs.ok().map(|outcome| outcome.evaluations).max().unwrap_or(0) as f64;
    let nothing = if objective.is_maximized() { f64::NEG_INFINITY } else { f64::INFINITY };
    let mut lines: [Points; 3] = Default::default();
    for step in (0..=STEPS).filter(|_| last >= first) {
        let at = (first * libm::pow(last / first, f64::from(step) / f64::from(STEPS))).round();
        let by_then = |trace: &[(u64, f64)]| {
            trace[..trace.partition_point(|&(count, _)| count as f64 <= at)].last().map_or(nothing, |point| point.1)
        };
        let values: Vec<f64> = runs.ok().map(|outcome| by_then(&outcome.trace)).collect();
        for (line, share) in lines.iter_mut().zip([0.25, 0.5, 0.75]) {
            line.extend(quantile(&values, share).filter(|value| value.is_finite()).map(|value| (at, value)));
        }
    }
    lines
}
