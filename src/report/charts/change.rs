//! The change from the old folder to the new, with its interval: on average, and on each instance.

use super::plot::{Mark, Pen, Plot};
use super::scale::Axis;
use super::{Cast, Chart, Format};
use crate::experiment::judge::change::{Change, Yardstick};
use crate::stats::{Effect, Rope};

/// More rows, or more marks in a row, could not be read.
const MOST_INSTANCES: usize = 30;
const MOST_SOLVERS: usize = 7;

pub(in crate::report) fn of_change(change: &Change, yardstick: Yardstick, format: Format) -> Option<Chart> {
    let (settings, solvers) = (change.settings, &change.solvers[..change.solvers.len().min(MOST_SOLVERS)]);
    let cast = Cast::of_labels(&solvers.iter().map(|solver| solver.label.to_owned()).collect::<Vec<_>>());
    let names = change.pairing.instances.iter().map(|&[_, instance]| change.new.plan.instances[instance].name());
    let rows: Vec<&str> = ["(average)"].into_iter().chain(names.take(MOST_INSTANCES)).collect();
    let unit = if matches!(yardstick.margin(settings), Rope::Percent(_)) { "in %" } else { "in its units" };
    let mut plot = Plot {
        title: format!("Change in {} from old to new, with intervals", yardstick.noun()),
        x: Axis::new(format!("change {unit}{}", direction(change, yardstick)), false),
        y: Axis::of_categories(rows.iter().rev().map(|&name| name.to_owned()).collect()),
        format,
        ..Plot::default()
    };
    plot.add(Mark::Line, Pen::INK, vec![(0.0, -0.6), (0.0, rows.len() as f64 - 0.4)]);
    for (place, solver) in solvers.iter().enumerate() {
        // A symbol along an interval would pass for an estimate.
        let (pen, offset) = (
            Pen { symbol: None, dash: 0, ..cast.pen(solver.label) },
            0.7 * (0.5 - (place as f64 + 0.5) / solvers.len() as f64),
        );
        let on_instance =
            |name: &&str| solver.meetings.iter().find(|it| it.instance == *name)?.effect(yardstick, settings);
        let average =
            solver.by(yardstick).effect.filter(|_| yardstick != Yardstick::Value || !solver.has_both_directions());
        let effects: Vec<Option<Effect>> = [average].into_iter().chain(rows[1..].iter().map(on_instance)).collect();
        for (row, effect) in effects.iter().enumerate().filter_map(|(row, effect)| Some((row, (*effect)?))) {
            let height = (rows.len() - 1 - row) as f64 + offset;
            if let Some(ends) = effect.interval {
                plot.add(Mark::Line, pen, ends.map(|end| (end, height)).to_vec());
            }
            plot.add(if row == 0 { Mark::Diamonds } else { Mark::Dots }, pen, vec![(effect.estimate, height)]);
        }
        if effects.iter().any(Option::is_some) {
            plot.legend.push((Mark::Line, pen, cast.caption(solver.label)));
        }
    }
    if change.pairing.instances.len() > MOST_INSTANCES || change.solvers.len() > MOST_SOLVERS {
        plot.notes.push(format!("At most the first {MOST_INSTANCES} instances and {MOST_SOLVERS} solvers are drawn."));
    }
    let name = if yardstick == Yardstick::Value { "change-in-value" } else { "change-in-time" };
    (!plot.legend.is_empty()).then(|| Chart { name: vec![name.to_owned()], svg: plot.svg() })
}

fn direction(change: &Change, yardstick: Yardstick) -> &'static str {
    let meetings = change.solvers.iter().flat_map(|solver| &solver.meetings);
    let mut is_maximized = meetings.map(|it| yardstick == Yardstick::Value && it.objective.is_maximized());
    match (is_maximized.clone().any(|it| it), is_maximized.all(|it| it)) {
        (false, _) => " (lower is better)",
        (true, true) => " (higher is better)",
        (true, false) => " (each instance has its own direction)",
    }
}
