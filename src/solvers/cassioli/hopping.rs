//! Algorithm 1, the closing search, and the restarts and rising count around them.

use super::configuration::Configuration;
use super::problem::Problem;
use super::refine::{End, Refiner};
use super::settings::Settings;
use crate::search::Context;

struct Search<'a> {
    problem: &'a Problem<'a>,
    settings: &'a Settings,
    refiner: Refiner<'a>,
    /// The paper's X, its penalty, and Z.
    current: Configuration,
    value: f64,
    trial: Configuration,
    starts: u64,
    /// The count of evaluations at which this number of rectangles is given up.
    deadline: u64,
}

/// Section 4: packs one rectangle more each time, from scratch, and offers each layout to the context.
pub(super) fn raise_count(problem: &Problem, settings: &Settings, context: &mut Context) {
    let (refiner, (current, trial)) = (Refiner::new(problem, settings), Default::default());
    let mut search =
        Search { problem, settings, refiner, current, value: f64::INFINITY, trial, starts: 0, deadline: 0 };
    for count in settings.first_count..=problem.items.len() {
        let end = search.restart_until_packed(count, context);
        if matches!(end, End::OutOfBudget) || context.is_stopped() {
            break;
        }
    }
    context.measure("starts", search.starts as f64);
    context.measure("local_searches", search.refiner.local_searches as f64);
    context.measure("false_successes", search.refiner.false_successes as f64);
}

impl Search<'_> {
    fn restart_until_packed(&mut self, count: usize, context: &mut Context) -> End {
        self.deadline = context.evaluations().saturating_add(self.settings.evaluations_per_count);
        loop {
            self.starts += 1;
            if let Err(end) = self.hop(count, context).and_then(|()| self.turn_each(context)) {
                return end;
            }
        }
    }

    fn check_deadline(&self, context: &Context) -> Result<(), End> {
        if context.evaluations() < self.deadline { Ok(()) } else { Err(End::GaveUp) }
    }

    /// Algorithm 1.
    fn hop(&mut self, count: usize, context: &mut Context) -> Result<(), End> {
        self.check_deadline(context)?;
        self.current = Configuration::random(self.problem, count, self.settings.orientations, &mut context.rng);
        self.value = self.refiner.refine(&mut self.current, context)?;
        let mut no_improvement = 0;
        while no_improvement < self.settings.max_no_improvement {
            self.trial.copy_from(&self.current);
            self.settings.perturbation.apply(self.problem, &mut self.trial, &mut context.rng);
            no_improvement = if self.refine_and_keep_if_better(context)? { 0 } else { no_improvement + 1 };
        }
        Ok(())
    }

    /// The closing search of section 3.2: turns the rectangles in turn, until all have been tried without a gain.
    fn turn_each(&mut self, context: &mut Context) -> Result<(), End> {
        if !self.settings.has_closing_search || self.problem.fixed_orientation.is_some() {
            return Ok(());
        }
        let count = self.current.centres.len();
        let (mut rectangle, mut no_improvement) = (0, 0);
        while no_improvement < count {
            self.trial.copy_from(&self.current);
            self.trial.turn(rectangle);
            no_improvement = if self.refine_and_keep_if_better(context)? { 0 } else { no_improvement + 1 };
            rectangle = (rectangle + 1) % count;
        }
        Ok(())
    }

    /// Lines 6 to 14.
    fn refine_and_keep_if_better(&mut self, context: &mut Context) -> Result<bool, End> {
        self.check_deadline(context)?;
        // Turning a square changes nothing. Refining it again gains a trifle each time, which can put off a restart for ever.
        let is_new = self.trial.centres != self.current.centres
            || self.problem.halves[0] != self.problem.halves[1] && self.trial.is_vertical != self.current.is_vertical;
        let value = self.refiner.refine(&mut self.trial, context)?;
        let is_better = (is_new || self.settings.idle_hops_gain) && value < self.value;
        if is_better {
            std::mem::swap(&mut self.current, &mut self.trial);
            self.value = value;
        }
        Ok(is_better)
    }
}
