//! The rows that solvers log, as lines against their first column. Each solver shows its best run.

use super::format::Format;
use super::plot::{Mark, Pen, Plot};
use super::scale::Axis;
use super::{Chart, caption};
use crate::experiment::plan::Cell;
use crate::experiment::plan::charts::ChartSpec;
use crate::experiment::run::Results;

/// The chosen cells of an instance, each with its run's number and rows.
pub(super) fn logged<'a>(
    results: &'a Results,
    spec: &'a ChartSpec,
    instance: usize,
) -> impl Iterator<Item = (&'a Cell, u64, &'a Vec<Vec<f64>>)> {
    results.of_instance(instance).filter_map(|(cell, runs)| {
        let ((instance, label), run) = (results.plan.names(cell), runs.showcase.as_ref()?);
        let rows = run.outcome.series.get(spec.series.as_ref()?)?;
        (spec.instances.matches(instance) && spec.solvers.matches(label)).then_some((cell, run.number, rows))
    })
}

pub(super) fn charts(results: &Results, spec: &ChartSpec) -> Vec<Chart> {
    (0..results.plan.instances.len()).filter_map(|instance| chart(results, spec, instance)).collect()
}

fn chart(results: &Results, spec: &ChartSpec, instance: usize) -> Option<Chart> {
    let name = results.plan.instances[instance].name();
    let lines: Vec<(usize, &String)> = (1..).zip(&spec.lines).filter(|(_, name)| !name.is_empty()).collect();
    let mut plot = Plot {
        title: format!("{}: {name}", spec.title()),
        x: Axis::new(spec.x_label.clone().unwrap_or_default(), spec.log_x),
        y: Axis::new(spec.y_label.clone().unwrap_or_default(), spec.log_y),
        format: Format::of(spec),
        ..Plot::default()
    };
    let is_alone = logged(results, spec, instance).count() == 1;
    for (cell, run, rows) in logged(results, spec, instance) {
        for (place, &(column, line)) in lines.iter().enumerate() {
            let pen = if is_alone {
                Pen { solver: Some(cell.solver), ..Pen::of(cell.solver + place) }
            } else {
                Pen { dash: place, ..Pen::of_solver(cell.solver) }
            };
            plot.add(Mark::Line, pen, rows.iter().filter_map(|row| Some((*row.first()?, *row.get(column)?))).collect());
            plot.legend.push((
                Mark::Line,
                pen,
                format!("{}, run {run}: {line}", caption(results, results.plan.names(cell).1)),
            ));
        }
    }
    (!plot.marks.is_empty()).then(|| Chart { name: vec![spec.title(), name.to_owned()], svg: plot.svg() })
}
