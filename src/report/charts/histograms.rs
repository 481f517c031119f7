//! The chart of Martins and Tsuzuki: a histogram of the cost at each temperature, above the temperature itself.

use super::format::Format;
use super::plot::{Mark, Pen, Plot, stacked};
use super::scale::Axis;
use super::series::logged;
use super::{Chart, caption};
use crate::experiment::plan::Cell;
use crate::experiment::plan::charts::ChartSpec;
use crate::experiment::run::Results;

const BINS: usize = 50;

pub(super) fn charts(results: &Results, spec: &ChartSpec) -> Vec<Chart> {
    let cells = (0..results.plan.instances.len()).flat_map(|instance| logged(results, spec, instance));
    cells.map(|(cell, run, rows)| chart(results, spec, cell, run, rows)).collect()
}

fn chart(results: &Results, spec: &ChartSpec, cell: &Cell, run: u64, rows: &[Vec<f64>]) -> Chart {
    let ((instance, label), pen) = (results.plan.names(cell), Pen::of_solver(cell.solver));
    let rows: Vec<&Vec<f64>> = rows.iter().filter(|row| row.len() >= 2).collect();
    let costs = || rows.iter().flat_map(|row| row[2..].chunks_exact(2)).map(|pair| pair[0]);
    let (low, high) = (costs().reduce(f64::min).unwrap_or(0.0), costs().reduce(f64::max).unwrap_or(0.0));
    let bin_height = if high > low { (high - low) / (BINS - 1) as f64 } else { 1.0 };
    let iterations = Axis {
        range: Some(0.0..rows.last().map_or(1.0, |row| row[0])),
        ..Axis::new(spec.x_label.as_deref().unwrap_or("iterations"), false)
    };
    let mut above = Plot {
        title: format!("{}: {instance}, {}, run {run}", spec.title(), caption(results, label)),
        x: Axis { label: String::new(), ..iterations.clone() },
        y: Axis::new(spec.y_label.as_deref().unwrap_or("cost"), false),
        height: Some(300),
        format: Format::of(spec),
        ..Plot::default()
    };
    let mut start = 0.0;
    for row in &rows {
        let mut shares = [0.0; BINS];
        row[2..]
            .chunks_exact(2)
            .for_each(|pair| shares[(((pair[0] - low) / bin_height).round() as usize).min(BINS - 1)] += pair[1]);
        for (bin, share) in shares.into_iter().enumerate().filter(|&(_, share)| share > 0.0) {
            let (bottom, top) = (low + (bin as f64 - 0.5) * bin_height, low + (bin as f64 + 0.5) * bin_height);
            above.add(
                Mark::Area(shade(share)),
                pen,
                vec![(start, bottom), (row[0], bottom), (row[0], top), (start, top)],
            );
        }
        start = row[0];
    }
    let mut below = Plot { x: iterations, y: Axis::new("temperature", true), height: Some(130), ..Plot::default() };
    below.format.x_range = spec.x_range;
    below.add(Mark::Line, Pen::INK, rows.iter().map(|row| (row[0], row[1])).collect());
    below.legend.push((Mark::Line, Pen::INK, "temperature".to_owned()));
    below.legend.extend(
        [1, 25, 100].map(|percent| {
            (Mark::Area(shade(f64::from(percent) / 100.0)), pen, format!("{percent}% of its iterations"))
        }),
    );
    Chart { name: vec![spec.title(), instance.to_owned(), label.to_owned()], svg: stacked(&[above, below]) }
}

/// The root keeps rare costs visible.
fn shade(share: f64) -> f64 {
    (share.sqrt().clamp(0.06, 1.0) * 100.0).round() / 100.0
}
