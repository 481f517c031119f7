//! The share of many targets that the runs have reached, over all instances: COCO's distribution of run times.
//!
//! # References
//! N. Hansen and others, "COCO: a platform for comparing continuous optimizers in a black-box setting", 2021.

use super::plot::{Mark, Plot, Points};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::budgets::{InstanceTraces, Traces};
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::quantity::Cost;

/// The targets fall short of the best value by the least gap, and by each of so many larger ones in a decade.
const LEAST_GAP: f64 = 1e-4;
const TARGETS_IN_A_DECADE: f64 = 5.0;
const TARGETS: u32 = 18;
const STEPS: u32 = 200;
/// The axis spans at most this factor.
const WIDEST_SPAN: f64 = 1e7;

pub(super) fn chart(traces: &Traces, cost: Cost, cast: &Cast) -> Option<Chart> {
    let (kind, name, unit, least) = match cost {
        Cost::Evaluations => (Kind::TargetsReachedByEvaluations, "targets-reached-by-evaluations", "evaluations", 1.0),
        Cost::Seconds | Cost::CpuSeconds => {
            (Kind::TargetsReachedByTime, "targets-reached-by-time", "CPU seconds", 1e-6)
        }
    };
    let instances: Vec<(&InstanceTraces, Vec<f64>)> = traces
        .instances
        .iter()
        .filter(|_| traces.has(cost))
        .filter_map(|instance| Some((instance, targets(instance)?)))
        .collect();
    let shown = traces.labels.iter().enumerate().filter(|(_, label)| cast.shows(label));
    let curves: Vec<(&str, Curve)> =
        shown.map(|(solver, label)| (*label, Curve::of(&instances, solver, cost))).collect();
    let end = curves.iter().map(|(_, curve)| curve.end).fold(least, f64::max);
    let start = curves.iter().filter_map(|(_, curve)| Some(curve.hits.first()?.0)).reduce(f64::min)?;
    let start = start.max(least).max(end / WIDEST_SPAN) / 1.2;
    let notes = [
        format!(
            "Each instance has {TARGETS} targets, from 25% to 0.01% short of the best value that any run here found."
        ),
        "A line ends with its solver's longest run.".to_owned(),
    ];
    let mut plot = Plot {
        title: "All instances: targets reached".to_owned(),
        x: Axis { range: Some(start..end * 1.2), ..Axis::new(unit, true) },
        y: Axis { range: Some(0.0..100.0), ..Axis::new("% of the targets, in an average run", false) },
        notes: notes.into_iter().chain(cast.note()).collect(),
        format: cast.format(kind, None),
        ..Plot::default()
    };
    for (label, curve) in &curves {
        let points = curve.points(start);
        plot.add(Mark::Dots, cast.pen(label), points[points.len() - 1..].to_vec());
        plot.add(Mark::Line, cast.pen(label), points);
        plot.legend.push((Mark::Line, cast.pen(label), cast.caption(label)));
    }
    Some(Chart { name: vec![name.to_owned()], svg: plot.svg() })
}

/// The easiest first. Where the best value is 0, the gaps are shares of the worst value that any run met.
fn targets(instance: &InstanceTraces) -> Option<Vec<f64>> {
    let values =
        instance.runs.iter().flatten().flat_map(|run| instance.progress(run, Cost::Evaluations)).map(|step| step.1);
    let best = values.clone().reduce(|a, b| if instance.objective.prefers(a, b) { a } else { b })?;
    let size = if best == 0.0 { values.map(f64::abs).fold(0.0, f64::max) } else { best.abs() };
    let worse = if instance.objective.is_maximized() { -size } else { size };
    let gap = |step: u32| LEAST_GAP * libm::exp10(f64::from(step) / TARGETS_IN_A_DECADE);
    Some((0..TARGETS).rev().map(|step| best + worse * gap(step)).collect())
}

struct Curve {
    /// Rising costs, each with the percentage of targets reached by then. Every instance weighs the same.
    hits: Points,
    end: f64,
}

impl Curve {
    fn of(instances: &[(&InstanceTraces, Vec<f64>)], solver: usize, cost: Cost) -> Curve {
        let (mut hits, mut end) = (Points::new(), 0.0_f64);
        for (instance, targets) in instances {
            let weight = 100.0 / (instances.len() * instance.runs[solver].len() * targets.len()) as f64;
            for run in &instance.runs[solver] {
                let mut reached = 0;
                for (at, value) in instance.progress(run, cost) {
                    let more =
                        targets[reached..].iter().take_while(|&&it| instance.objective.reaches(value, it)).count();
                    hits.extend((more > 0).then_some((at, weight * more as f64)));
                    reached += more;
                }
                end = end.max(cost.of(run));
            }
        }
        hits.sort_by(|a, b| a.0.total_cmp(&b.0));
        (1..hits.len()).for_each(|place| hits[place].1 += hits[place - 1].1);
        Curve { hits, end }
    }

    fn points(&self, start: f64) -> Points {
        let end = self.end.max(start);
        let share = |at: f64| self.hits[..self.hits.partition_point(|hit| hit.0 <= at)].last().map_or(0.0, |hit| hit.1);
        let place = |step: u32| end * libm::pow(start / end, f64::from(STEPS - step) / f64::from(STEPS));
        let mut points = vec![(start, share(start))];
        for at in (1..=STEPS).map(place) {
            let before = points[points.len() - 1].1;
            if share(at) > before || at == end {
                points.extend([(at, before), (at, share(at))]);
            }
        }
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::run::Outcome;
    use crate::model::Objective;

    #[test]
    fn a_run_reaches_the_targets_that_its_gap_allows_and_a_failed_run_none() {
        let (trace, trace_seconds) = (vec![(1, 89.0), (2, 99.1), (3, 100.0)], vec![1.0, 2.0, 4.0]);
        let good = Outcome { value: Some(100.0), cpu_seconds: 8.0, trace, trace_seconds, ..Outcome::default() };
        let failed = Outcome { value: None, ..good.clone() };
        let instance = InstanceTraces { objective: Objective::MaxArea, runs: vec![vec![&good, &failed]], target: None };
        let curve = Curve::of(&[(&instance, targets(&instance).unwrap())], 0, Cost::CpuSeconds);
        // A gap of 11% is within 25% and 16%; one of 0.9% also within 10, 6.3, 4, 2.5, 1.6 and 1%.
        let counts: Points = curve.hits.iter().map(|&(at, share)| (at, (share * 36.0 / 100.0).round())).collect();
        assert_eq!(counts, [(1.0, 2.0), (2.0, 8.0), (4.0, 18.0)]);
        let &(end, share) = curve.points(0.5).last().unwrap();
        assert!(end == 8.0 && (share - 50.0).abs() < 1e-9);
    }
}
