//! One quantity against another, or against the instances, with a point for each cell.

use super::format::Format;
use super::plot::{Mark, Pen, Plot, Points};
use super::scale::Axis;
use super::{Chart, caption};
use crate::experiment::plan::charts::ChartSpec;
use crate::experiment::plan::quantity::Quantity;
use crate::experiment::run::Results;

pub(super) fn chart(results: &Results, spec: &ChartSpec) -> Option<Chart> {
    let (plan, y) = (&results.plan, spec.y.as_ref()?);
    let instances: Vec<usize> =
        (0..plan.instances.len()).filter(|&index| spec.instances.matches(plan.instances[index].name())).collect();
    let y_axis = Axis::new(spec.y_label.clone().unwrap_or_else(|| y.to_string()), spec.log_y);
    let mut plot = Plot { title: spec.title(), format: Format::of(spec), ..Plot::default() };
    // Without `x` the chart lies on its side, so that the instances' names can be read.
    (plot.x, plot.y) = match &spec.x {
        Some(x) => (Axis::new(spec.x_label.clone().unwrap_or_else(|| x.to_string()), spec.log_x), y_axis),
        None => (
            y_axis,
            Axis::of_categories(instances.iter().rev().map(|&index| plan.instances[index].name().to_owned()).collect()),
        ),
    };
    if spec.x.is_none() {
        plot.format.x_range = spec.y_range;
    }
    let all = plan.solvers.iter().map(|solver| &solver.label).chain(&plan.published_only).enumerate();
    let labels: Vec<_> = all.filter(|(_, label)| spec.solvers.matches(label)).collect();
    for (rank, &(solver, label)) in labels.iter().enumerate() {
        let number = |quantity: &Quantity, instance| {
            let of_instance = || {
                matches!(quantity, Quantity::Items | Quantity::Area | Quantity::Published(_))
                    .then(|| quantity.of_instance(results, instance))?
            };
            quantity.of(results, instance, label).or_else(of_instance)?.number().filter(|number| number.is_finite())
        };
        let lane = 0.3 - 0.6 * (rank as f64 + 0.5) / labels.len() as f64;
        let point = |(place, &instance): (usize, &usize)| match &spec.x {
            Some(x) => Some((number(x, instance)?, number(y, instance)?)),
            None => Some((number(y, instance)?, place as f64 + lane)),
        };
        let named =
            |(place, instance): (usize, &usize)| Some((point((place, instance))?, plan.instances[*instance].name()));
        let mut points: Vec<_> = instances.iter().rev().enumerate().filter_map(named).collect();
        points.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0));
        // On its side, the chart has the names on its axis.
        let names = points.iter().filter(|_| spec.x.is_some()).map(|(_, name)| (*name).to_owned()).collect();
        let points: Points = points.into_iter().map(|(point, _)| point).collect();
        if !points.is_empty() {
            let (pen, mark) = (Pen::of_solver(solver), Mark::Symbols);
            // Only by their sizes do instances form a sequence.
            if spec.x == Some(Quantity::Items) && points.is_sorted_by(|a, b| a.0 < b.0) {
                plot.add(Mark::Line, pen, points.clone());
            }
            plot.add_named(mark, pen, points, names);
            plot.legend.push((mark, pen, caption(results, label)));
        }
    }
    (!plot.marks.is_empty()).then(|| Chart { name: vec![spec.title()], svg: plot.svg() })
}
