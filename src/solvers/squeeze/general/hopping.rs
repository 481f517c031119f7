//! Basin hopping: change the layout, descend, and keep the result unless it is much worse.
//! Moves are chosen by probability matching, and a large layout is searched one window at a time.
//!
//! # References
//! Wales and Doye, "Global Optimization by Basin-Hopping", J. Phys. Chem. A 101, 1997.

use super::moves::{Quota, gather, strained};
use super::repertoire::Repertoire;
use super::spots::Area;
use super::tuning::hopping::*;
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::physics::{Engine, NEARLY_CLEAR, Termination};
use crate::solvers::squeeze::problem::Piece;
use crate::solvers::squeeze::stopped::Stopped;

/// Patience doubles with each rung up to this one, short of an overflow.
const HIGHEST_RUNG: usize = 24;

/// A layout at a minimum of the energy.
#[derive(Clone)]
pub struct Minimum {
    pub pieces: Vec<Piece>,
    pub energy: f64,
}

pub struct Walk {
    pub now: Minimum,
    pub lowest: Minimum,
    /// The hops since the lowest energy last fell by much.
    pub idle: usize,
}

impl Walk {
    pub fn new(engine: &mut Engine, mut pieces: Vec<Piece>) -> Result<Walk, Stopped> {
        let energy = engine.clear(&mut pieces)?;
        let now = Minimum { pieces, energy };
        Ok(Walk { lowest: now.clone(), now, idle: 0 })
    }
}

/// Makes hops, and learns which moves pay.
pub struct Hopper {
    repertoire: Repertoire,
    candidate: Vec<Piece>,
    /// A hop that raises the energy by about this share is kept with probability 1/e.
    temperature: f64,
    /// The most pieces that descend together in a hop.
    most_at_once: usize,
}

impl Hopper {
    pub fn new(engine: &Engine) -> Hopper {
        let most_at_once = if engine.problem.is_round() { MOST_DISCS_AT_ONCE } else { MOST_PIECES_AT_ONCE };
        Hopper { repertoire: Repertoire::new(engine.problem), candidate: Vec::new(), temperature: 0.0, most_at_once }
    }

    /// Whether a hop among so many pieces is a whole round of windows.
    pub fn uses_windows(&self, pieces: usize) -> bool {
        pieces > self.most_at_once
    }

    /// One hop. Says whether the walk has moved.
    pub fn hop(&mut self, engine: &mut Engine, walk: &mut Walk, quota: Option<Quota>) -> Result<bool, Stopped> {
        let has_moved = if self.uses_windows(walk.now.pieces.len()) {
            self.hop_in_windows(engine, &mut walk.now)?;
            true
        } else {
            self.try_move(engine, &mut walk.now, Area::Anywhere, quota, self.temperature)?
        };
        walk.idle += 1;
        if walk.now.energy < walk.lowest.energy * (1.0 - LEAST_PROGRESS) || walk.now.energy <= engine.negligible {
            // A short descent may have stopped on a long, flat way down to no overlap.
            walk.now.energy = engine.clear(&mut walk.now.pieces)?;
            (walk.lowest, walk.idle) = (walk.now.clone(), 0);
        }
        Ok(has_moved)
    }

    fn try_move(
        &mut self,
        engine: &mut Engine,
        walk: &mut Minimum,
        area: Area,
        quota: Option<Quota>,
        temperature: f64,
    ) -> Result<bool, Stopped> {
        let ((choice, change), started) = (self.repertoire.choose(engine.context.random()), engine.work);
        let scale = walk.energy + ROOT_TEMPERATURE * walk.energy.sqrt();
        let threshold = walk.energy + acceptable_rise(scale * temperature, engine.rng());
        self.candidate.clone_from(&walk.pieces);
        let is_changed = change.apply(engine, &mut self.candidate, area, quota)?;
        let mut energy = if is_changed {
            engine.descend(&mut self.candidate, Termination::early(threshold, walk.pieces.len()))?
        } else {
            f64::INFINITY
        };
        if walk.energy < NEARLY_CLEAR && energy < EXACT_BELOW && engine.suits_interior_point(&self.candidate) {
            energy = engine.finish_by_interior_point(&mut self.candidate, energy, threshold)?;
        }
        let work = engine.work - started + 4 * walk.pieces.len() as u64;
        self.repertoire.report(choice, energy < walk.energy * (1.0 - SUCCESS), work);
        if energy < threshold {
            std::mem::swap(&mut walk.pieces, &mut self.candidate);
            walk.energy = energy;
        }
        Ok(energy < threshold)
    }

    /// Hops in one small window after another while the rest stay, then lets all descend.
    fn hop_in_windows(&mut self, engine: &mut Engine, walk: &mut Minimum) -> Result<(), Stopped> {
        let (problem, pieces) = (engine.problem, &mut walk.pieces);
        for _ in 0..pieces.len().div_ceil(WINDOW) {
            let (first, rest) = (strained(engine, pieces), pieces.len() - WINDOW);
            let window = gather(pieces, first, WINDOW);
            let middle = window[WINDOW - 1].centre;
            let spread = window[0].centre.distance(middle);
            let widest = window.iter().map(|piece| problem.forms[piece.form].radius).fold(0.0, f64::max);
            let is_close = |piece: &&Piece| {
                piece.centre.distance(middle) < spread + 2.0 * widest + problem.forms[piece.form].radius
            };
            engine.fix(&pieces[..rest].iter().filter(is_close).copied().collect::<Vec<_>>());
            let mut local = Minimum { pieces: pieces[rest..].to_vec(), energy: 0.0 };
            local.energy = engine.descend(&mut local.pieces, Termination::early(f64::INFINITY, WINDOW))?;
            for _ in 0..HOPS_IN_WINDOW {
                if local.energy > engine.negligible {
                    self.try_move(engine, &mut local, Area::Around(middle, spread), None, 0.0)?;
                }
            }
            engine.fix(&[]);
            // Beyond this, a piece may lie on one that the window did not see.
            if local.pieces.iter().all(|piece| piece.centre.distance(middle) < spread + widest) {
                pieces[rest..].copy_from_slice(&local.pieces);
            }
        }
        let termination = Termination::early(f64::INFINITY, pieces.len());
        walk.energy = engine.descend(pieces, termination)?;
        Ok(())
    }

    /// Prepares a trial on this rung, and gives the idle hops after which it should end.
    pub fn begin(&mut self, engine: &mut Engine, rung: usize, pieces: usize) -> usize {
        self.temperature = TEMPERATURES.0 * libm::pow(TEMPERATURES.1 / TEMPERATURES.0, engine.context.random());
        let first = if self.uses_windows(pieces) {
            1
        } else {
            PATIENCE_PER_PIECE * pieces.min(MOST_COUNTED_PIECES) + EXTRA_PATIENCE
        };
        first << rung.min(HIGHEST_RUNG)
    }
}
