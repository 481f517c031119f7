//! The control's score against each rival's, with a point for each instance.

use super::plot::{Mark, Pen, Plot, Points};
use super::scale::Axis;
use super::{Cast, Chart};
use crate::report::counted;
use crate::stats::{Analysis, Block, Differences};

/// With the control, one for each colour.
const MOST_RIVALS: usize = 6;
const MOST_INSTANCES: usize = 2000;

pub(super) fn chart(analysis: &Analysis, cast: &Cast) -> Option<Chart> {
    let (scores, control) = (&analysis.ranked, analysis.control.as_deref()?);
    let place = |label: &str| scores.solvers.iter().position(|own| own == label);
    let (own, mut rivals) = (place(control)?, analysis.ranking());
    rivals.retain(|(label, _)| *label != control);
    rivals.truncate(MOST_RIVALS);
    let blocks = &scores.blocks[..scores.blocks.len().min(MOST_INSTANCES)];
    let mut plot = Plot { height: Some(480), ..Plot::default() };
    for (label, _) in &rivals {
        let rival = place(label)?;
        let point = |block: &Block| block.cells[own].value().zip(block.cells[rival].value());
        plot.add(Mark::Rings, cast.pen(label), blocks.iter().filter_map(point).collect::<Points>());
        plot.legend.push((Mark::Rings, cast.pen(label), cast.caption(label)));
    }
    let values = || plot.marks.iter().flat_map(|(.., points)| points).flat_map(|&(x, y)| [x, y]);
    let (low, high) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
    let missing = rivals.len() * blocks.len() - values().count() / 2;
    let is_log = analysis.differences == Differences::Relative && low > 0.0;
    let axis = |whose: String| Axis { range: Some(low..high), ..Axis::new(format!("score of {whose}"), is_log) };
    let rival = if let [(only, _)] = rivals[..] { cast.caption(only) } else { "the other solver".to_owned() };
    (plot.x, plot.y) = (axis(cast.caption(control)), axis(rival));
    plot.title = format!("Each instance, by {}", analysis.settings.ranked_by);
    let pen = Pen { dash: 0, ..cast.pen(control) };
    plot.marks.insert(0, (Mark::Line, pen, vec![(low, low), (high, high)]));
    plot.legend.insert(0, (Mark::Line, pen, format!("{} itself", cast.caption(control))));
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
