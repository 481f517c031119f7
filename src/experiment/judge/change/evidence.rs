//! A solver's old and new runs on one instance, as the tests take them.

use std::collections::HashMap;

use serde::Serialize;

use super::Settings;
use crate::experiment::judge::summary::mean;
use crate::experiment::plan::Cell;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::{CellResults, Run};
use crate::model::{Instance, Objective};
use crate::stats::change::{Shift, Sides, percent_of, relative_difference};
use crate::stats::{Effect, Rope, is_tie};

/// One machine's speed varies from one study to the next, which no run within a study can show.
const COST_MARGIN: Rope = Rope::Percent(10.0);
/// A logarithm has no place for zero.
const LEAST_SECONDS: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Yardstick {
    /// The mean value
    Value,
    /// The processor time of a run, up to its target if it has one
    Time,
    /// Its evaluations, likewise
    Evaluations,
}

impl Yardstick {
    pub const ALL: [Yardstick; 3] = [Yardstick::Value, Yardstick::Time, Yardstick::Evaluations];

    pub fn noun(self) -> &'static str {
        match self {
            Yardstick::Value => "value",
            Yardstick::Time => "CPU time",
            Yardstick::Evaluations => "evaluation count",
        }
    }

    /// Within this, the two sides count as the same.
    pub fn margin(self, settings: Settings) -> Rope {
        if self == Yardstick::Value { settings.rope } else { COST_MARGIN }
    }

    /// The margin as a difference of [`Meeting::costs`] once they are scaled.
    pub(super) fn scaled_margin(self, settings: Settings) -> f64 {
        match self.margin(settings) {
            Rope::Percent(percent) if self == Yardstick::Value => relative_difference(percent),
            rope => rope.bound().1,
        }
    }

    pub(super) fn is_relative(self, settings: Settings) -> bool {
        self == Yardstick::Value && matches!(settings.rope, Rope::Percent(_))
    }

    /// From a shift of scaled costs to how far the new figure lies above the old, in the margin's unit.
    pub(super) fn shown(self, shift: Effect, is_maximized: bool, settings: Settings) -> Effect {
        let sign = if is_maximized { -1.0 } else { 1.0 };
        shift.map(|cost| match self {
            Yardstick::Value if self.is_relative(settings) => percent_of(sign * cost),
            Yardstick::Value => sign * cost,
            Yardstick::Time | Yardstick::Evaluations => 100.0 * libm::expm1(cost),
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub seed: u64,
    pub value: Option<f64>,
    /// Whether it reached its target, or has a value where there is none.
    pub has_succeeded: bool,
    pub cpu_seconds: f64,
    pub evaluations: f64,
}

pub(crate) struct Meeting {
    /// In the new folder.
    pub instance: String,
    pub objective: Objective,
    /// The old runs and the new. Neither is empty.
    pub sides: [Vec<Attempt>; 2],
    pub has_one_best_layout: bool,
    /// Whether the two sides have the same code, parameters, budget and target.
    pub has_one_setup: bool,
}

impl Meeting {
    pub fn of(instance: &Instance, old: (&Cell, &CellResults), new: (&Cell, &CellResults)) -> Meeting {
        let objective = instance.objective();
        let attempts = |(cell, runs): (&Cell, &CellResults)| {
            let reaches = |value: f64| cell.target.is_none_or(|target| objective.reaches(value, target));
            let attempt = |Run { seed, outcome, .. }: &Run| Attempt {
                seed: *seed,
                value: outcome.value,
                has_succeeded: outcome.value.is_some_and(reaches),
                cpu_seconds: Cost::CpuSeconds.until(cell.target, objective, outcome),
                evaluations: Cost::Evaluations.until(cell.target, objective, outcome),
            };
            runs.runs.iter().map(attempt).collect()
        };
        let [old_best, new_best] = [old.1, new.1].map(|runs| runs.showcase.as_ref().map(|run| &run.outcome.placements));
        let (instance, sides) = (instance.name().to_owned(), [old, new].map(attempts));
        let has_one_setup = old.0.fingerprint == new.0.fingerprint;
        Meeting { instance, objective, sides, has_one_best_layout: old_best == new_best, has_one_setup }
    }

    pub fn shares_seeds(&self) -> bool {
        self.sides[0].iter().map(|run| run.seed).eq(self.sides[1].iter().map(|run| run.seed))
    }

    /// Over the runs that have a value.
    pub fn mean_values(&self) -> [Option<f64>; 2] {
        self.sides.each_ref().map(|runs| mean(runs.iter().filter_map(|run| run.value)))
    }

    pub(super) fn sides_with_layout(&self) -> usize {
        self.sides.iter().filter(|runs| runs.iter().any(|run| run.value.is_some())).count()
    }

    /// Whether each side has a run to measure.
    pub(super) fn is_measurable(&self, yardstick: Yardstick) -> bool {
        let counts =
            |run: &Attempt| run.value.is_some() && (yardstick != Yardstick::Evaluations || run.evaluations > 0.0);
        self.sides.iter().all(|runs| runs.iter().any(counts))
    }

    /// Unpaired. Times and evaluations are logarithms, and a run without a layout is charged the greatest.
    pub fn costs(&self, yardstick: Yardstick, tolerance: f64) -> Sides {
        let sign = if self.objective.is_maximized() { -1.0 } else { 1.0 };
        let cost = |run: &Attempt| match yardstick {
            Yardstick::Value => run.value.map_or(f64::INFINITY, |value| sign * value),
            Yardstick::Time => libm::log(run.cpu_seconds.max(LEAST_SECONDS)),
            Yardstick::Evaluations => libm::log(run.evaluations.max(1.0)),
        };
        if yardstick == Yardstick::Value {
            let [old, new] = self.each(cost);
            return Sides { step: f64::from(self.objective.is_whole()), ..Sides::charged(old, new, tolerance) };
        }
        let greatest = self.sides.iter().flatten().map(cost).fold(f64::MIN, f64::max);
        let [old, new] = self.each(|run| if run.value.is_some() { cost(run) } else { greatest });
        Sides { old, new, ..Sides::default() }
    }

    /// 1 for each run that has no layout, or by a cost one that missed its target, and 0 for the others.
    pub(super) fn failures(&self, yardstick: Yardstick) -> Sides {
        let [old, new] = self.each(|run| {
            f64::from(if yardstick == Yardstick::Value { run.value.is_none() } else { !run.has_succeeded })
        });
        Sides { old, new, ..Sides::default() }
    }

    /// Whether every seed of one side gave the same result on the other, or all seeds gave one layout's result.
    pub(super) fn is_identical(&self, yardstick: Yardstick) -> bool {
        let agree = |a: &Attempt, b: &Attempt| {
            let values = a.value.zip(b.value).map_or(a.value == b.value, |(a, b)| is_tie(a, b));
            values && (yardstick == Yardstick::Value || a.evaluations == b.evaluations)
        };
        let [old, new] = &self.sides;
        let (fewer, more) = if old.len() <= new.len() { (old, new) } else { (new, old) };
        let by_seed: HashMap<u64, &Attempt> = more.iter().map(|run| (run.seed, run)).collect();
        let has_twins = fewer.iter().all(|run| by_seed.get(&run.seed).is_some_and(|twin| agree(run, twin)));
        let ignores_seeds = self.has_one_best_layout && old.iter().chain(new).all(|run| agree(run, &old[0]));
        yardstick != Yardstick::Time && (has_twins || ignores_seeds)
    }

    /// How far the new figure lies above the old on this instance alone. None if a side has nothing to measure.
    pub fn effect(&self, yardstick: Yardstick, settings: Settings) -> Option<Effect> {
        let costs = Sides { is_paired: self.shares_seeds(), ..self.costs(yardstick, settings.tolerance) };
        let costs = if yardstick.is_relative(settings) { costs.relative() } else { costs };
        let mut effect = self.is_measurable(yardstick).then(|| Shift::of(&[costs]).effect(settings.alpha))?;
        if self.is_identical(yardstick) {
            effect = Effect { estimate: 0.0, interval: None };
        }
        Some(yardstick.shown(effect, self.objective.is_maximized(), settings))
    }

    fn each(&self, figure: impl Fn(&Attempt) -> f64) -> [Vec<f64>; 2] {
        self.sides.each_ref().map(|runs| runs.iter().map(&figure).collect())
    }
}
