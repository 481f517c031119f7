//! Box plots of one instance's values, with the published ones marked.

use super::plot::{Mark, Pen, Plot};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::summary::quantile;
use crate::experiment::run::Results;

/// More dots than this would hide the box.
const MOST_DOTS: usize = 200;

pub(super) fn chart(results: &Results, instance: usize, cast: &Cast) -> Option<Chart> {
    let (plan, subject) = (&results.plan, &results.plan.instances[instance]);
    let printed = |label: &str, field: &str| {
        let printed = plan.published.get(subject.name(), label, field)?;
        plan.published.obstacle(subject.name(), label, printed).is_none().then(|| printed.number())?
    };
    let ours = cast.cells(results, instance).map(|(label, _, runs)| (label, cast.pen(label), runs.values()));
    let others = plan.published_only.iter().filter(|label| printed(label, "best").or(printed(label, "mean")).is_some());
    let mut rows: Vec<_> = ours.chain(others.map(|label| (label.as_str(), Pen::INK, Vec::new()))).collect();
    rows.reverse();
    let better = if subject.objective().is_maximized() { "higher" } else { "lower" };
    let mut plot = Plot {
        title: subject.name().to_owned(),
        x: Axis::new(format!("{} ({better} is better)", subject.objective().quantity()), false),
        y: Axis::of_categories(rows.iter().map(|(label, ..)| cast.caption(label)).collect()),
        notes: Vec::from_iter(cast.note()),
        ..Plot::default()
    };
    for (place, (_, pen, values)) in rows.iter().enumerate() {
        draw_box(&mut plot, place as f64, Pen { dash: 0, ..*pen }, values);
    }
    if plot.marks.is_empty() {
        return None;
    }
    for (field, mark) in [("best", Mark::Diamonds), ("mean", Mark::Rings)] {
        let points: Vec<_> = rows
            .iter()
            .enumerate()
            .filter_map(|(place, (label, ..))| Some((printed(label, field)?, place as f64)))
            .collect();
        if !points.is_empty() {
            plot.add(mark, Pen::INK, points);
            plot.legend.push((mark, Pen::INK, format!("published {field}")));
        }
    }
    if let Some((field, value)) =
        ["optimum", "best_known", "estimate"].into_iter().find_map(|field| Some((field, printed("", field)?)))
    {
        let pen = Pen { dash: 5, ..Pen::INK };
        plot.add(Mark::Line, pen, vec![(value, -0.6), (value, rows.len() as f64)]);
        plot.legend.push((Mark::Line, pen, format!("published {}", field.replace('_', " "))));
    }
    Some(Chart { name: vec!["distribution".to_owned(), subject.name().to_owned()], svg: plot.svg() })
}

/// The quartiles as a box, the range as whiskers, and the runs as dots.
fn draw_box(plot: &mut Plot, place: f64, pen: Pen, values: &[f64]) {
    let [Some(least), Some(lower), Some(median), Some(upper), Some(most)] =
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(values, share))
    else {
        return;
    };
    let (bottom, top) = (place - 0.3, place + 0.3);
    plot.add(Mark::Area(0.25), pen, vec![(lower, bottom), (upper, bottom), (upper, top), (lower, top)]);
    for line in [[(least, place), (lower, place)], [(upper, place), (most, place)], [(median, bottom), (median, top)]] {
        plot.add(Mark::Line, pen, line.to_vec());
    }
    let spread = |index: usize| 0.4 * ((index as f64 * 0.618 + 0.5).fract() - 0.5);
    plot.add(
        Mark::Dots,
        pen,
        values.iter().take(MOST_DOTS).enumerate().map(|(index, &value)| (value, place + spread(index))).collect(),
    );
}
