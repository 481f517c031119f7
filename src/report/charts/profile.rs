//! Dolan and Moré's performance profile, which is Figure 1 of Cassioli and Locatelli.

use super::plot::{Mark, Plot, staircase};
use super::scale::Axis;
use super::{Cast, Chart, MOST_LETTERS, titled};
use crate::experiment::plan::charts::Kind;
use crate::report::{counted, listed, shortened};
use crate::stats::{Missing, Scores, performance_ratios};

/// `measure` says in words what a score is.
pub(super) fn chart(scores: &Scores, missing: Missing, measure: &str, title: &str, cast: &Cast) -> Option<Chart> {
    let profiles = Some(performance_ratios(scores, missing)).filter(|profiles| profiles.ratios.len() >= 2)?;
    let shown = || profiles.ratios.iter().filter(|(label, ratios)| cast.shows(label) && !ratios.is_empty());
    let finite = shown().flat_map(|(_, ratios)| ratios).copied().filter(|ratio| ratio.is_finite());
    let largest = finite.reduce(f64::max).or((!profiles.undefined.is_empty()).then_some(1.0))?;
    let end = if largest > 1.0 { libm::pow(largest, 1.05) } else { 1.1 };
    let mut plot = Plot {
        title: titled(title, &format!("Performance profile of {measure}")),
        x: Axis { range: Some(1.0..end), ..Axis::new("within this factor of the best solver", largest > 4.0) },
        y: Axis { range: Some(0.0..100.0), ..Axis::new("% of the instances", false) },
        format: cast.format(Kind::PerformanceProfile, None),
        ..Plot::default()
    };
    plot.notes.extend(cast.note());
    if !profiles.undefined.is_empty() {
        let (left_out, names) = (profiles.undefined.len(), shortened(&listed(&profiles.undefined), MOST_LETTERS));
        let all = counted(left_out + profiles.ratios[0].1.len(), "instance");
        plot.notes.push("Ratios to a best score of 0, or to one of the other sign, are undefined.".to_owned());
        plot.notes.push(format!("That leaves out {left_out} of {all}: {names}."));
    }
    for (label, ratios) in shown() {
        let steps = staircase(ratios, 1.0..end);
        plot.add(Mark::Line, cast.pen(label), steps);
        plot.legend.push((Mark::Line, cast.pen(label), cast.caption(label)));
    }
    Some(Chart::of_group("performance-profile", title, plot.svg()))
}
