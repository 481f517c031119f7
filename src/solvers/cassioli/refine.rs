//! Refine (section 3.2), and the polish that makes a layout of a small penalty.

use std::collections::VecDeque;
use std::mem::replace;

use super::configuration::Configuration;
use super::penalty::{Overlap, Penalty};
use super::problem::Problem;
use super::settings::{Criterion, Settings};
use crate::search::Context;
use crate::search::lbfgs::{Lbfgs, Limits};
use crate::search::vector::Path;

/// The polish aims this far below the verifier's tolerance.
const POLISH_MARGIN: f64 = 1e-2;
/// It gives up once so many iterations have not halved the penalty.
const POLISH_PATIENCE: usize = 100;

/// Why the search for one number of rectangles ends.
pub(super) enum End {
    Packed,
    /// The evaluations allowed for this number are spent.
    GaveUp,
    OutOfBudget,
}

pub(super) struct Refiner<'a> {
    problem: &'a Problem<'a>,
    settings: &'a Settings,
    penalty: Penalty<'a>,
    lbfgs: Lbfgs,
    pub local_searches: u64,
    /// How often the paper's test of success passed, and the polish found no layout that the verifier accepts.
    pub false_successes: u64,
}

/// When one local search ends: the limits of L-BFGS, and whether to go on after an iteration with some penalty.
pub(super) fn stopping_rule(
    settings: &Settings,
    accuracy: f64,
    configuration: &Configuration,
) -> (Limits, impl FnMut(usize, f64) -> bool + use<>) {
    let (gradient, decrease) = match settings.criterion {
        Criterion::Decrease => (0.0, accuracy),
        Criterion::Gradient => {
            let norm = configuration.centres.iter().map(|[x, y]| x * x + y * y).sum::<f64>().sqrt();
            // In a roomy container the norm is huge, and would end a descent before it began.
            (accuracy * norm.clamp(1.0, configuration.centres.len() as f64), 0.0)
        }
    };
    let mut earlier = VecDeque::from(vec![f64::INFINITY; settings.past]);
    let limits = Limits { iterations: settings.iterations, gradient, value: 0.0, first_step: 1.0 };
    let is_falling = move |_, value| {
        let oldest = earlier.pop_front();
        earlier.push_back(value);
        oldest.is_some_and(|oldest| oldest - value >= decrease)
    };
    (limits, is_falling)
}

impl<'a> Refiner<'a> {
    pub fn new(problem: &'a Problem<'a>, settings: &'a Settings) -> Refiner<'a> {
        let (penalty, lbfgs) = (Penalty::new(problem, Path::widest()), settings.minimizer());
        Refiner { problem, settings, penalty, lbfgs, local_searches: 0, false_successes: 0 }
    }

    /// Moves the centres to a local minimum, and gives its penalty unless the search is over.
    pub fn refine(&mut self, configuration: &mut Configuration, context: &mut Context) -> Result<f64, End> {
        self.local_searches += 1;
        self.penalty.orient(&configuration.is_vertical);
        let mut value = self.descend(configuration, self.settings.low_accuracy, context)?;
        if value < self.settings.refine_below {
            value = self.descend(configuration, self.settings.high_accuracy, context)?;
        }
        if value < self.settings.solved_below {
            if self.polish(configuration.clone(), context)? {
                return Err(End::Packed);
            }
            self.false_successes += 1;
        }
        Ok(value)
    }

    fn descend(&mut self, configuration: &mut Configuration, accuracy: f64, context: &mut Context) -> Result<f64, End> {
        let (limits, go_on) = stopping_rule(self.settings, accuracy, configuration);
        self.minimize(configuration, self.settings.overlap, limits, context, go_on)
    }

    /// Whether the rectangles can be parted so that the verifier accepts them. The context then has the layout.
    fn polish(&mut self, mut configuration: Configuration, context: &mut Context) -> Result<bool, End> {
        let depth = POLISH_MARGIN * self.problem.tolerance;
        let value = depth * depth * self.settings.wall_weight.min(1.0);
        let limits = Limits { iterations: usize::MAX, gradient: 0.0, value, first_step: 1.0 };
        let mut earlier = f64::INFINITY;
        let is_gaining = |iteration: usize, value: f64| {
            !iteration.is_multiple_of(POLISH_PATIENCE) || value < replace(&mut earlier, value) / 2.0
        };
        self.minimize(&mut configuration, Overlap::Depth, limits, context, is_gaining)?;
        let count = configuration.centres.len();
        context.offer(self.problem.worth(count), || self.problem.layout(&configuration));
        let is_accepted = context.best().is_some_and(|layout| layout.len() == count);
        if is_accepted {
            context.measure("horizontal", configuration.oriented(false).count() as f64);
        }
        Ok(is_accepted)
    }

    fn minimize(
        &mut self,
        configuration: &mut Configuration,
        overlap: Overlap,
        limits: Limits,
        context: &mut Context,
        go_on: impl FnMut(usize, f64) -> bool,
    ) -> Result<f64, End> {
        let function =
            |at: &[f64], gradient: &mut [f64]| context.spend().then(|| self.penalty.evaluate(overlap, at, gradient));
        self.lbfgs.minimize(configuration.centres.as_flattened_mut(), limits, function, go_on).ok_or(End::OutOfBudget)
    }
}
