//! The most worth from a user's layout: separate it, and fill its vacancies.

use super::fill::Fill;
use super::hopping::Minimum;
use super::mend::{fill_vacancies, given, without_deep_overlaps, without_surplus};
use super::tuning::resume::*;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::Piece;
use crate::solvers::squeeze::stopped::Stopped;

impl Fill {
    /// Makes the run's start, if it has one, the best layout. It replaces the first rows even if it is worth less.
    pub fn resume(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let Some(pieces) = given(engine).filter(|_| !self.is_optimal()) else { return Ok(()) };
        let (pieces, _) = without_surplus(engine, &pieces, self.stock.copies.clone());
        if pieces.is_empty() {
            return Ok(());
        }
        (self.given, self.best, self.worth) = (Some(pieces.clone()), Vec::new(), 0.0);
        // Shedding pieces gives a result at once. Hopping may then win them back.
        let sound = without_deep_overlaps(engine, &pieces)?;
        self.separate(engine, sound)?;
        let goal = self.stock.worth(&pieces) - self.stock.bound * LEAST_GROWTH;
        if self.worth < goal {
            let lowest = self.walk(engine, 0, pieces, goal, MOST_HOPS)?;
            self.repair(engine, lowest)?;
        }
        for _ in 0..MOST_ADDITIONS {
            let (mut pieces, before) = (self.best.clone(), self.worth);
            if self.is_optimal() {
                break;
            }
            let forms = self.stock.top_up(&pieces, before + self.stock.bound * LEAST_GROWTH, engine.rng());
            fill_vacancies(engine, &mut pieces, &forms)?;
            self.separate(engine, pieces)?;
            if self.worth <= before {
                break;
            }
        }
        Ok(())
    }

    fn separate(&mut self, engine: &mut Engine, mut pieces: Vec<Piece>) -> Result<(), Stopped> {
        let energy = if pieces.is_empty() { 0.0 } else { engine.clear(&mut pieces)? };
        self.repair(engine, Minimum { pieces, energy })
    }

    /// Whether the search goes on from a user's layout.
    pub fn is_resumed(&self) -> bool {
        self.given.is_some()
    }

    /// What a new trial adds to after a user's layout, unless it is to begin as it would without one.
    pub(super) fn resumed_start(&self, engine: &mut Engine) -> Option<Vec<Piece>> {
        let given = self.given.as_ref()?;
        match engine.context.random() {
            draw if draw < BEST_CHANCE => Some(self.best_perhaps_less_one(engine)),
            draw if draw < BEST_CHANCE + GIVEN_CHANCE => Some(given.clone()),
            _ => None,
        }
    }
}
