//! The share of all runs that have reached the target, against time. A run that missed it never counts.

use super::plot::{Mark, Plot, staircase};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::ranking::cost_of_success;
use crate::experiment::plan::charts::Kind;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::{Results, Status};

/// Of one instance, or of all.
pub(super) fn chart(results: &Results, instance: Option<usize>, cast: &Cast) -> Option<Chart> {
    let plan = &results.plan;
    let cost = plan.statistics.by.cost().unwrap_or(Cost::CpuSeconds);
    // A logarithmic axis has no place for zero.
    let (unit, least) = match cost {
        Cost::Seconds => ("seconds", 1e-6),
        Cost::CpuSeconds => ("CPU seconds", 1e-6),
        Cost::Evaluations => ("evaluations", 1.0),
    };
    let (mut costs, mut longest) = (vec![Vec::new(); plan.solvers.len()], least);
    let instances = instance.map_or(0..plan.instances.len(), |instance| instance..instance + 1);
    for (_, cell, runs) in
        instances.flat_map(|instance| cast.cells(results, instance)).filter(|(_, cell, _)| cell.target.is_some())
    {
        for outcome in runs.runs.iter().map(|run| &run.outcome).filter(|outcome| outcome.status != Status::Unsupported)
        {
            costs[cell.solver].push(cost_of_success(results, cell, outcome, cost).unwrap_or(f64::INFINITY).max(least));
            longest = cost.of(outcome).max(longest);
        }
    }
    let shortest = costs.iter().flatten().copied().filter(|cost| cost.is_finite()).reduce(f64::min)?;
    let (range, name) = (shortest / 1.2..longest * 1.2, instance.map(|instance| plan.instances[instance].name()));
    let mut plot = Plot {
        title: format!("{}: runs that have reached the target", name.unwrap_or("All instances")),
        x: Axis { range: Some(range.clone()), ..Axis::new(unit, true) },
        y: Axis { range: Some(0.0..100.0), ..Axis::new("% of the runs", false) },
        notes: Vec::from_iter(cast.note()),
        format: cast.format(Kind::TimeToTarget, name),
        ..Plot::default()
    };
    for (solver, costs) in costs.iter_mut().enumerate().filter(|(_, costs)| !costs.is_empty()) {
        costs.sort_by(f64::total_cmp);
        let label = &plan.solvers[solver].label;
        plot.add(Mark::Line, cast.pen(label), staircase(costs, range.clone()));
        plot.legend.push((Mark::Line, cast.pen(label), cast.caption(label)));
    }
    Some(Chart { name: ["time-to-target"].into_iter().chain(name).map(str::to_owned).collect(), svg: plot.svg() })
}
