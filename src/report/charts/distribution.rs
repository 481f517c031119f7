//! Box plots of one instance's values, with the published ones marked.

use super::plot::{Mark, Pen, Plot};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::summary::quantile;
use crate::experiment::plan::charts::Kind;
use crate::experiment::run::{CellResults, Results, Status};
use crate::report::significant;

/// More dots than this would hide the box.
const MOST_DOTS: usize = 200;

pub(super) fn chart(results: &Results, instance: usize, cast: &Cast) -> Option<Chart> {
    let (plan, subject) = (&results.plan, &results.plan.instances[instance]);
    let printed = |label: &str, field: &str| {
        let printed = plan.published.get(subject.name(), label, field)?;
        plan.published.obstacle(subject.name(), label, printed).is_none().then(|| printed.number())?
    };
    let ours = cast.cells(results, instance).map(|(label, _, runs)| (label, numbered_values(runs)));
    let others = plan.published_only.iter().filter(|label| printed(label, "best").or(printed(label, "mean")).is_some());
    let mut rows: Vec<_> = ours.chain(others.map(|label| (label.as_str(), Vec::new()))).collect();
    rows.reverse();
    let better = if subject.objective().is_maximized() { "higher" } else { "lower" };
    let mut plot = Plot {
        title: subject.name().to_owned(),
        x: Axis::new(format!("{} ({better} is better)", subject.objective().quantity()), false),
        y: Axis {
            pens: rows.iter().map(|(label, _)| cast.pen(label)).collect(),
            ..Axis::of_categories(rows.iter().map(|(label, _)| cast.caption(label)).collect())
        },
        format: cast.format(Kind::Distribution, Some(subject.name())),
        notes: Vec::from_iter(cast.note()),
        ..Plot::default()
    };
    for (place, (label, runs)) in rows.iter().enumerate() {
        draw_box(&mut plot, place as f64, Pen { dash: 0, ..cast.pen(label) }, runs);
    }
    if plot.marks.is_empty() {
        return None;
    }
    for (field, mark) in [("best", Mark::Diamonds), ("mean", Mark::Rings)] {
        let (name, layers) = (format!("published {field}"), plot.marks.len());
        for (place, (label, _)) in rows.iter().enumerate() {
            if let Some(value) = printed(label, field) {
                let pen = Pen { solver: cast.pen(label).solver, ..Pen::INK };
                plot.add_named(mark, pen, vec![(value, place as f64)], vec![name.clone()]);
            }
        }
        if plot.marks.len() > layers {
            plot.legend.push((mark, Pen::INK, name));
        }
    }
    if let Some((field, value)) =
        ["optimum", "best_known", "estimate"].into_iter().find_map(|field| Some((field, printed("", field)?)))
    {
        let pen = Pen { dash: 4, ..Pen::INK };
        let (name, line) =
            (format!("published {}", field.replace('_', " ")), vec![(value, -0.6), (value, rows.len() as f64)]);
        plot.add_named(Mark::Line, pen, line, vec![format!("{name}: {value}")]);
        plot.legend.push((Mark::Line, pen, name));
    }
    Some(Chart { name: vec!["distribution".to_owned(), subject.name().to_owned()], svg: plot.svg() })
}

fn numbered_values(runs: &CellResults) -> Vec<(u64, f64)> {
    let ok = runs.runs.iter().filter(|run| run.outcome.status == Status::Ok);
    ok.filter_map(|run| Some((run.number, run.outcome.value?))).collect()
}

/// The quartiles as a box, the range as whiskers, and the runs as dots.
fn draw_box(plot: &mut Plot, place: f64, pen: Pen, runs: &[(u64, f64)]) {
    let values: Vec<f64> = runs.iter().map(|&(_, value)| value).collect();
    let [Some(least), Some(lower), Some(median), Some(upper), Some(most)] =
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&values, share))
    else {
        return;
    };
    let (bottom, top) = (place - 0.3, place + 0.3);
    let figures = [lower, median, upper].map(|value| significant(value, 7));
    let corners = vec![(lower, bottom), (upper, bottom), (upper, top), (lower, top)];
    plot.add_named(Mark::Area(0.25), pen, corners, vec![format!("quartiles: {}", figures.join(", "))]);
    for line in [[(least, place), (lower, place)], [(upper, place), (most, place)], [(median, bottom), (median, top)]] {
        plot.add(Mark::Line, pen, line.to_vec());
    }
    let spread = |index: usize| 0.4 * ((index as f64 * 0.618 + 0.5).fract() - 0.5);
    let dot = |(index, &(run, value)): (usize, &(u64, f64))| ((value, place + spread(index)), format!("run {run}"));
    let (dots, names) = runs.iter().take(MOST_DOTS).enumerate().map(dot).unzip();
    plot.add_named(Mark::Dots, pen, dots, names);
}
