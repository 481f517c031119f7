//! Annealing over which pieces are in and how they lie, with overlap allowed at a cost.
//!
//! A state costs the value by which it falls short of beating the best layout, plus a multiple of the root of its
//! energy. So it costs nothing only if it is a new best.

use super::energy::{Descent, NEARLY_FEASIBLE};
use super::moves::Mover;
use super::problem::{Best, Placed, Problem};
use crate::search::Context;
use crate::search::annealing::acceptable_rise;
use crate::search::vector::positive_part;

/// The area that a unit of penetration is worth, for each unit of the container's side.
const OVERLAP_COST: f64 = 1.8;
/// How far above the best value a state is still rewarded.
const AMBITION: f64 = 0.1;

#[derive(Clone, Default)]
struct State {
    placed: Vec<Placed>,
    spare: Vec<usize>,
    energy: f64,
}

pub(super) struct Hopping<'a> {
    problem: &'a Problem,
    descent: Descent<'a>,
    current: State,
    trial: State,
    overlap_cost: f64,
}

impl<'a> Hopping<'a> {
    pub fn new(problem: &'a Problem) -> Hopping<'a> {
        let (current, trial) = Default::default();
        let overlap_cost = OVERLAP_COST * problem.outline.area().sqrt();
        Hopping { problem, descent: Descent::new(problem), current, trial, overlap_cost }
    }

    /// Cools from the first temperature to the second in so many hops, from a feasible layout.
    pub fn anneal(
        &mut self,
        start: &[Placed],
        [hot, cold]: [f64; 2],
        hops: usize,
        best: &mut Best,
        context: &mut Context,
    ) -> Option<()> {
        let mut is_spare = vec![true; self.problem.pieces.len()];
        start.iter().for_each(|at| is_spare[at.piece] = false);
        let useful = if self.problem.counts { self.problem.most_pieces() + 2 } else { usize::MAX };
        let spare = (0..is_spare.len().min(useful)).filter(|&piece| is_spare[piece]).collect();
        self.current = State { placed: start.to_vec(), spare, energy: 0.0 };
        let (mut temperature, cooling) = (hot, libm::pow(cold / hot, 1.0 / hops as f64));
        for _ in 0..hops {
            self.hop(temperature, best, context)?;
            temperature *= cooling;
        }
        Some(())
    }

    fn shortfall(&self, placed: &[Placed], best: &Best) -> f64 {
        if self.problem.counts { 0.0 } else { positive_part(best.value + AMBITION - self.problem.value(placed)) }
    }

    fn hop(&mut self, temperature: f64, best: &mut Best, context: &mut Context) -> Option<()> {
        context.spend().then_some(())?;
        self.trial.placed.clone_from(&self.current.placed);
        self.trial.spare.clone_from(&self.current.spare);
        let must_grow = self.problem.counts && self.current.placed.len() <= best.placed.len();
        let mut mover =
            Mover { problem: self.problem, placed: &mut self.trial.placed, spare: &mut self.trial.spare, context };
        if (if must_grow { mover.insert() } else { mover.any() }).is_none() {
            return Some(());
        }
        let cost = self.shortfall(&self.current.placed, best) + self.overlap_cost * self.current.energy.sqrt();
        let allowed = if must_grow { f64::INFINITY } else { cost + acceptable_rise(temperature, &mut context.rng) };
        let depth = (allowed - self.shortfall(&self.trial.placed, best)) / self.overlap_cost;
        if depth < 0.0 {
            return Some(());
        }
        self.trial.energy = self.descent.relax(&mut self.trial.placed, depth * depth, context)?;
        if self.trial.energy <= NEARLY_FEASIBLE
            && self.problem.value(&self.trial.placed) > best.to_beat()
            && self.descent.polish(&mut self.trial.placed, context)?
        {
            best.offer(self.problem, &self.trial.placed, context)?;
        }
        if self.trial.energy <= depth * depth {
            std::mem::swap(&mut self.current, &mut self.trial);
        }
        Some(())
    }
}
