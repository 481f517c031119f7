//! The control's score against each rival's, with a point for each instance.

use super::plot::{Mark, Pen, Plot};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::experiment::judge::summary::{percent_above, quantile};
use crate::experiment::plan::charts::Kind;
use crate::report::counted;
use crate::stats::{Analysis, Block, Differences};

/// With the control, one for each colour.
const MOST_RIVALS: usize = 6;
const MOST_INSTANCES: usize = 2000;
/// Where three points in four lie within this share of the axis from the diagonal, differences are drawn instead.
const LEAST_VISIBLE_SHARE: f64 = 0.1;
/// Scores that span more than this factor get a logarithmic axis.
const WIDE_SPAN: f64 = 20.0;

pub(super) fn chart(analysis: &Analysis, cast: &Cast) -> Option<Chart> {
    let (scores, control) = (&analysis.ranked, analysis.control.as_deref()?);
    let place = |label: &str| scores.solvers.iter().position(|own| own == label);
    let (own, mut rivals) = (place(control)?, analysis.ranking());
    rivals.retain(|(label, _)| *label != control);
    rivals.truncate(MOST_RIVALS);
    let blocks = &scores.blocks[..scores.blocks.len().min(MOST_INSTANCES)];
    let mut plot = Plot {
        title: format!("Each instance, by {}", analysis.settings.ranked_by),
        format: cast.format(Kind::Scatter, None),
        ..Plot::default()
    };
    for (label, _) in &rivals {
        let rival = place(label)?;
        let point =
            |block: &Block| Some((block.cells[own].value().zip(block.cells[rival].value())?, block.name.clone()));
        let (points, names) = blocks.iter().filter_map(point).unzip();
        plot.add_named(Mark::Symbols, cast.pen(label), points, names);
        plot.legend.push((Mark::Symbols, cast.pen(label), cast.caption(label)));
    }
    let points: Vec<(f64, f64)> = plot.marks.iter().flat_map(|layer| layer.points.clone()).collect();
    let values = || points.iter().flat_map(|&(x, y)| [x, y]);
    let (low, high) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
    let is_log = low > 0.0 && (analysis.differences == Differences::Relative || high > WIDE_SPAN * low);
    let axis = |whose: &str| Axis { range: Some(low..high), ..Axis::new(format!("score of {whose}"), is_log) };
    let rival = if let [(only, _)] = rivals[..] { cast.caption(only) } else { "the other solver".to_owned() };
    let pen = Pen { colour: cast.pen(control).colour, ..Pen::INK };
    let control = cast.caption(control);
    (plot.x, plot.y) = (axis(&control), axis(&rival));
    let mut level = vec![(low, low), (high, high)];
    if hugs_the_diagonal(&points, low, high, is_log) {
        let is_percent = low > 0.0;
        for (x, y) in plot.marks.iter_mut().flat_map(|layer| &mut layer.points).chain(&mut level) {
            *y = if is_percent { percent_above(*y, *x).unwrap_or(f64::NAN) } else { *y - *x };
        }
        let relation = if is_percent { "% above" } else { "less that of" };
        plot.y = Axis::new(format!("score of {rival}, {relation} {control}"), false);
    }
    plot.add(Mark::Line, pen, level);
    plot.legend.insert(0, (Mark::Line, pen, format!("{control} itself")));
    let missing = rivals.len() * blocks.len() - points.len();
    let side = analysis.is_maximized.map(|is_maximized| if is_maximized { "above" } else { "below" });
    let notes = [
        side.map(|side| format!("A point {side} the line is an instance on which the other solver is better.")),
        (missing > 0).then(|| format!("Not drawn, because a solver has no score: {}.", counted(missing, "point"))),
        (rivals.len() + 1 < scores.solvers.len()).then(|| format!("These are the best {} rivals.", rivals.len())),
        (blocks.len() < scores.blocks.len()).then(|| format!("These are the first {} instances.", blocks.len())),
    ];
    plot.notes = notes.into_iter().flatten().collect();
    Some(Chart::of_group("scatter", "", plot.svg()))
}

fn hugs_the_diagonal(points: &[(f64, f64)], low: f64, high: f64, is_log: bool) -> bool {
    let distance = |a: f64, b: f64| if is_log { libm::log(a / b).abs() } else { (a - b).abs() };
    let distances: Vec<f64> = points.iter().map(|&(x, y)| distance(x, y)).collect();
    quantile(&distances, 0.75).is_some_and(|usual| usual < LEAST_VISIBLE_SHARE * distance(high, low))
}
