//! How large a change is, held against the margin.

use super::{Meeting, Settings, Yardstick};
use crate::stats::Effect;
use crate::stats::change::{Shift, Sides};
use crate::stats::power::{Goal, Pilot, USUAL_POWER};

/// Fewer runs of a side, on all instances together, say too little about its rare bad ones to show equivalence.
pub(super) const FEWEST_RUNS_FOR_SAME: usize = 10;

/// All is unknown where only one side has a layout on some instance.
#[derive(Default)]
pub(super) struct Size {
    /// Of the scaled costs.
    pub shift: Option<Effect>,
    /// Whether its whole interval is.
    pub is_beyond_margin: bool,
    /// Whether that of some single instance is.
    pub is_uneven: bool,
    pub equivalence_p: Option<f64>,
    pub runs_needed: Option<u64>,
}

impl Size {
    /// Needs an instance with a layout. `level` is that of the test of a difference.
    pub fn of(meetings: &[Meeting], costs: &[Sides], yardstick: Yardstick, settings: Settings, level: f64) -> Size {
        if meetings.iter().any(|meeting| meeting.sides_with_layout() == 1) {
            return Size::default();
        }
        let scaled = |sides: &Sides| if yardstick.is_relative(settings) { sides.relative() } else { sides.clone() };
        let measured = meetings.iter().zip(costs).filter(|(meeting, _)| meeting.is_measurable(yardstick));
        let measured: Vec<Sides> = measured.map(|(_, sides)| scaled(sides)).collect();
        let (shift, margin) = (Shift::of(&measured), yardstick.scaled_margin(settings));
        let is_beyond = |effect: Effect| effect.interval.is_some_and(|[low, high]| low > margin || high < -margin);
        let alone = |sides| Shift::of(std::slice::from_ref(sides)).effect(settings.alpha / measured.len() as f64);
        let runs = |side: fn(&Sides) -> usize| measured.iter().map(side).sum::<usize>();
        let has_runs = runs(|it| it.old.len()).min(runs(|it| it.new.len())) >= FEWEST_RUNS_FOR_SAME;
        let effect = shift.effect(settings.alpha);
        Size {
            shift: Some(effect),
            is_beyond_margin: is_beyond(effect),
            is_uneven: measured.iter().any(|sides| sides.difference().abs() > margin && is_beyond(alone(sides))),
            equivalence_p: has_runs.then(|| shift.equivalence_p(margin)),
            runs_needed: Pilot::of(&measured).runs_on_these(Goal { difference: margin, level, power: USUAL_POWER }),
        }
    }
}
