//! Guided local search: each piece that overlaps moves to a cheaper place, and then the weights change.

use rand::seq::SliceRandom;

use super::arrangement::Arrangement;
use super::relocate::Relocator;
use super::tuning::separate::*;
use super::weights::Overlap;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::stopped::Stopped;

#[derive(Default)]
pub struct Separator {
    pub relocator: Relocator,
    pub overlaps: Vec<Overlap>,
    /// The copies that take part in them.
    moving: Vec<usize>,
    /// Arrangements with less overlap than this are worth a descent.
    threshold: f64,
    /// The work that descents have had beyond their share.
    debt: f64,
}

impl Separator {
    /// Looks at all pieces again, after something else has moved them.
    pub fn begin(&mut self, arrangement: &mut Arrangement) {
        self.moving.clear();
        self.moving.extend(arrangement.placed());
        arrangement.list_overlaps(&self.moving, &mut self.overlaps);
    }

    /// One round. Gives the sum of the squared depths that are left.
    pub fn sweep(&mut self, engine: &mut Engine, arrangement: &mut Arrangement) -> Result<f64, Stopped> {
        let started = engine.work;
        arrangement.weights.update(&self.overlaps);
        self.moving.clear();
        let copies = self.overlaps.iter().flat_map(|overlap| [overlap.first, overlap.second]);
        self.moving.extend(copies.filter(|&copy| copy < arrangement.movable));
        self.moving.sort_unstable();
        self.moving.dedup();
        self.moving.shuffle(engine.rng());
        for &copy in &self.moving {
            self.relocator.relocate(arrangement, copy, engine.rng());
            arrangement.charge(engine)?;
        }
        self.moving.sort_unstable();
        arrangement.list_overlaps(&self.moving, &mut self.overlaps);
        arrangement.charge(engine)?;
        self.debt -= DESCENT_SHARE * (engine.work - started) as f64;
        Ok(self.overlaps.iter().map(|overlap| overlap.depth * overlap.depth).sum())
    }

    /// Whether an arrangement with this overlap is among the best of late, of which there is time to let so many descend.
    pub fn is_promising(&mut self, overlap: f64) -> bool {
        if self.threshold == 0.0 {
            self.threshold = overlap;
        }
        let is_promising = overlap <= self.threshold;
        if is_promising && self.debt > 0.0 {
            self.threshold *= THRESHOLD_FALL;
        } else if !is_promising && self.debt < 0.0 {
            self.threshold *= THRESHOLD_RISE;
        }
        is_promising
    }

    pub fn note_descent(&mut self, work: u64) {
        self.debt = self.debt.max(-CREDIT * work as f64) + work as f64;
    }
}
