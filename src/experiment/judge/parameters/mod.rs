//! What the parameters of a grid or a tuning do to the results.

mod ablation;
#[cfg(test)]
mod calibration;
mod grid;
mod standing;
mod sweep;

pub(crate) use ablation::Ablation;
pub(crate) use standing::{Scale, Standing};
pub(crate) use sweep::{Influence, Sweep};

use super::ranking::cost_of_success_in;
use crate::experiment::plan::{Cell, Plan};
use crate::experiment::run::{Outcome, Results};

pub(crate) struct Explanation<'a> {
    pub sweeps: Vec<Sweep>,
    pub ablations: Vec<Ablation<'a>>,
}

impl Explanation<'_> {
    pub fn of(results: &Results) -> Explanation<'_> {
        let tunings = &results.plan.tunings;
        Explanation {
            sweeps: tunings.iter().map(Sweep::of_races).chain(grid::sweeps(results)).collect(),
            ablations: tunings.iter().filter_map(Ablation::of).collect(),
        }
    }
}

/// What a run is judged by: its value, or its time where the experiment ranks by time. A failure has none.
pub(crate) fn score(plan: &Plan, cell: &Cell, outcome: &Outcome) -> Option<f64> {
    plan.statistics.by.cost().map_or(outcome.value, |cost| cost_of_success_in(plan, cell, outcome, cost))
}

pub(crate) fn is_maximized(plan: &Plan, cell: &Cell) -> bool {
    plan.statistics.by.cost().is_none() && plan.instances[cell.instance].objective().is_maximized()
}
