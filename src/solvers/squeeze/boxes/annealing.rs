//! Annealing over which pieces are in and how they lie, with overlap allowed at a cost.
//!
//! A state costs the value by which it falls short of beating the best layout, plus a multiple of the root of its
//! energy. So it costs nothing only if it is a new best.

use super::energy::Descent;
use super::moves::Mover;
use super::sheet::{Best, Placed, Sheet};
use super::tuning::annealing::{NEARLY_FEASIBLE, OVERLAP_COST, REWARDED_GAIN};
use crate::search::Context;
use crate::search::annealing::acceptable_rise;
use crate::search::vector::positive_part;
use crate::solvers::squeeze::stopped::{Stopped, spend};

#[derive(Clone, Default)]
struct State {
    placed: Vec<Placed>,
    spare: Vec<usize>,
    energy: f64,
}

pub(super) struct Annealing<'a> {
    sheet: &'a Sheet<'a>,
    descent: Descent<'a>,
    current: State,
    trial: State,
    overlap_cost: f64,
}

impl<'a> Annealing<'a> {
    pub fn new(sheet: &'a Sheet) -> Annealing<'a> {
        let (current, trial) = Default::default();
        let overlap_cost = OVERLAP_COST * sheet.outline.area().sqrt();
        Annealing { sheet, descent: Descent::new(sheet), current, trial, overlap_cost }
    }

    /// Cools from the first temperature to the second in so many hops, from a feasible layout.
    pub fn anneal(
        &mut self,
        start: &[Placed],
        [hot, cold]: [f64; 2],
        hops: usize,
        best: &mut Best,
        context: &mut Context,
    ) -> Result<(), Stopped> {
        let mut is_spare = vec![true; self.sheet.pieces.len()];
        start.iter().for_each(|at| is_spare[at.piece] = false);
        let useful = if self.sheet.is_count { self.sheet.most_pieces + 2 } else { usize::MAX };
        let spare = (0..is_spare.len().min(useful)).filter(|&piece| is_spare[piece]).collect();
        self.current = State { placed: start.to_vec(), spare, energy: 0.0 };
        let (mut temperature, cooling) = (hot, libm::pow(cold / hot, 1.0 / hops as f64));
        for _ in 0..hops {
            self.hop(temperature, best, context)?;
            temperature *= cooling;
        }
        Ok(())
    }

    fn shortfall(&self, placed: &[Placed], best: &Best) -> f64 {
        if self.sheet.is_count { 0.0 } else { positive_part(best.value + REWARDED_GAIN - self.sheet.value(placed)) }
    }

    fn hop(&mut self, temperature: f64, best: &mut Best, context: &mut Context) -> Result<(), Stopped> {
        spend(context, 1)?;
        self.trial.placed.clone_from(&self.current.placed);
        self.trial.spare.clone_from(&self.current.spare);
        let must_grow = self.sheet.is_count && self.current.placed.len() <= best.placed.len();
        let mut mover =
            Mover { sheet: self.sheet, placed: &mut self.trial.placed, spare: &mut self.trial.spare, context };
        if (if must_grow { mover.insert() } else { mover.any() }).is_err() {
            return Ok(());
        }
        let cost = self.shortfall(&self.current.placed, best) + self.overlap_cost * self.current.energy.sqrt();
        let allowed = if must_grow { f64::INFINITY } else { cost + acceptable_rise(temperature, &mut context.rng) };
        let depth = (allowed - self.shortfall(&self.trial.placed, best)) / self.overlap_cost;
        if depth < 0.0 {
            return Ok(());
        }
        self.trial.energy = self.descent.relax(&mut self.trial.placed, depth * depth, context)?;
        if self.trial.energy <= NEARLY_FEASIBLE
            && self.sheet.value(&self.trial.placed) > best.to_beat()
            && self.descent.polish(&mut self.trial.placed, context)?
        {
            best.offer(self.sheet, &self.trial.placed, context)?;
        }
        if self.trial.energy <= depth * depth {
            std::mem::swap(&mut self.current, &mut self.trial);
        }
        Ok(())
    }
}
