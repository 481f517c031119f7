//! The smallest wall: hop within one a little smaller than the best, and let promising minima expand until nothing
//! overlaps.

use rand::RngExt;

use super::halving::Halving;
use super::hopping::{Hopper, Walk};
use super::starts::{Rows, heap, lattice};
use super::tuning::shrink::*;
use crate::solvers::squeeze::physics::{Engine, Termination};
use crate::solvers::squeeze::problem::Piece;
use crate::solvers::squeeze::stopped::Stopped;

/// Sizes closer than this share are the same.
const ROUNDING: f64 = 1e-10;

pub fn search(engine: &mut Engine) -> Result<(), Stopped> {
    let mut shrink = Shrink::new(engine);
    if shrink.best.len() == 1 && engine.problem.is_round() && !engine.problem.is_balanced {
        shrink.record(engine, &[Piece::upright(0, Default::default())]);
        return Err(Stopped::Optimal);
    }
    let mut polished = f64::INFINITY;
    loop {
        let before = shrink.size;
        shrink.trial(engine)?;
        // The last digits are dear, so only a layout that has lasted a trial gets them.
        if shrink.size == before && before < polished {
            shrink.expand(engine, shrink.best.clone(), before * (1.0 - POLISHING_COMPRESSION), 0.0)?;
            polished = shrink.size;
        }
    }
}

struct Shrink {
    best: Vec<Piece>,
    /// Of the smallest wall that holds the best layout.
    size: f64,
    hopper: Hopper,
    halving: Halving,
    /// The work that has gone into `expand`.
    expanding: u64,
    starts: u64,
}

/// A walk within a wall that is too small for it.
struct Compressed {
    walk: Walk,
    size: f64,
}

impl Compressed {
    fn new(engine: &mut Engine, pieces: Vec<Piece>, size: f64) -> Result<Compressed, Stopped> {
        engine.set_size(size);
        Ok(Compressed { walk: Walk::new(engine, pieces)?, size })
    }
}

impl Shrink {
    /// Starts with rows, in the first wall of a growing series that holds them all.
    fn new(engine: &mut Engine) -> Shrink {
        let (problem, forms, hopper) = (engine.problem, engine.problem.copies(), Hopper::new(engine));
        let mut size = problem.forms.iter().map(|form| form.radius).fold(problem.diameter / 2.0, f64::max);
        let (best, halving) = Default::default();
        let mut shrink = Shrink { best, size: f64::INFINITY, hopper, halving, expanding: 0, starts: 0 };
        while shrink.best.is_empty() {
            size *= FIRST_GROWTH;
            engine.set_size(size);
            let mut rows = Rows::default().lay(engine, &forms);
            if rows.len() == forms.len() {
                if problem.is_balanced {
                    let middle = problem.centre_of_mass(&rows);
                    rows.iter_mut().for_each(|piece| piece.centre -= middle);
                }
                shrink.record(engine, &rows);
            }
        }
        shrink
    }

    /// Takes a layout with no overlap.
    fn record(&mut self, engine: &mut Engine, pieces: &[Piece]) {
        engine.load(pieces);
        let (problem, size) = (engine.problem, engine.view().1.reach());
        if size < self.size {
            (self.best, self.size) = (pieces.to_vec(), size);
            engine.context.offer(size * problem.unit, || problem.layout(pieces));
        }
    }

    /// One walk, new or promoted, whose lowest minimum is ranked by the size that it is estimated to need.
    fn trial(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let promoted = self.halving.promote();
        let rung = promoted.as_ref().map_or(0, |(rung, _)| *rung);
        let patience = self.hopper.begin(engine, rung, self.best.len());
        let compression = FIRST_COMPRESSION * libm::pow(COMPRESSION_PER_RUNG, rung as f64);
        let size = self.size * (1.0 - compression);
        engine.set_size(size);
        let start = match promoted {
            Some((_, pieces)) => pieces,
            None => self.start(engine)?,
        };
        let start = Compressed::new(engine, start, size)?;
        let Compressed { walk, size } = self.hop_until_idle(engine, start, compression, patience)?;
        let mut pieces = walk.lowest.pieces;
        let energy = engine.descend(&mut pieces, Termination::CONVERGED)?;
        let estimate = size + growth_needed(engine, energy);
        if estimate < self.size {
            self.expand(engine, pieces.clone(), size, COARSENESS)?;
        }
        self.halving.report(rung, estimate, SAME_SIZE * estimate, pieces);
        Ok(())
    }

    /// Records each gain on the way, and keeps the wall `compression` below the best.
    fn hop_until_idle(
        &mut self,
        engine: &mut Engine,
        mut now: Compressed,
        compression: f64,
        patience: usize,
    ) -> Result<Compressed, Stopped> {
        let (mut has_moved, mut leap, mut expanded_energy) = (true, compression, 0.0);
        while now.walk.idle < patience {
            let energy = now.walk.now.energy;
            if energy <= engine.negligible {
                self.record(engine, &now.walk.now.pieces);
                leap = (2.0 * leap).min(MOST_COMPRESSION);
                now = Compressed::new(engine, now.walk.now.pieces, self.size.min(now.size) * (1.0 - leap))?;
                has_moved = true;
                continue;
            }
            let is_new = has_moved && (energy - expanded_energy).abs() > SAME_ENERGY * expanded_energy;
            if is_new && self.can_afford_to_expand(engine) && now.size + growth_needed(engine, energy) < self.size {
                expanded_energy = energy;
                self.expand(engine, now.walk.now.pieces.clone(), now.size, COARSENESS)?;
                if now.size > self.size * (1.0 - compression / 2.0) {
                    now = Compressed::new(engine, now.walk.now.pieces, self.size * (1.0 - compression))?;
                }
                engine.set_size(now.size);
            }
            has_moved = self.hopper.hop(engine, &mut now.walk, None)?;
        }
        Ok(now)
    }

    fn can_afford_to_expand(&self, engine: &Engine) -> bool {
        let share =
            if self.hopper.uses_windows(self.best.len()) { EXPANDING_SHARE_IN_WINDOWS } else { EXPANDING_SHARE };
        self.expanding as f64 <= share * engine.work as f64
    }

    fn start(&mut self, engine: &mut Engine) -> Result<Vec<Piece>, Stopped> {
        let (problem, forms) = (engine.problem, engine.problem.copies());
        let is_large = self.hopper.uses_windows(forms.len());
        self.starts += 1;
        if problem.is_round() && problem.is_uniform() && (is_large || engine.rng().random()) {
            let sites = lattice(engine, &forms)?;
            if sites.len() == forms.len() {
                return Ok(sites.into_iter().map(|(piece, _)| piece).collect());
            }
        }
        // Rows suit rectangles, and a large layout has no time to spare for new starts.
        let is_from_best =
            if is_large { self.starts > 1 || problem.is_boxy() } else { engine.rng().random_bool(BEST_START_CHANCE) };
        if is_from_best { Ok(self.best.clone()) } else { heap(engine, &forms) }
    }

    /// Lets the wall grow in stages until nothing overlaps, unless it would pass the best. It may overshoot by
    /// `coarseness` times what it gains on the best.
    fn expand(
        &mut self,
        engine: &mut Engine,
        mut pieces: Vec<Piece>,
        mut size: f64,
        coarseness: f64,
    ) -> Result<(), Stopped> {
        let started = engine.work;
        let mut termination = Termination::CONVERGED;
        for _ in 0..MOST_STAGES {
            engine.set_size(size);
            let energy = engine.descend(&mut pieces, termination)?;
            if energy <= engine.negligible {
                self.record(engine, &pieces);
                break;
            }
            let growth = growth_needed(engine, energy);
            let gain = self.size - (size + growth);
            if gain <= ROUNDING * size {
                break;
            }
            let slack = (coarseness * gain).max(ROUNDING * size);
            (size, termination) = match growth < slack {
                true => (size + growth + slack, Termination::CLEAR),
                false => (size + STAGE_SHARE * growth, Termination::CONVERGED),
            };
        }
        self.expanding += engine.work - started;
        Ok(())
    }
}

/// How much the wall must grow to free the pieces of the last descent, were their contacts to stay: Newton's step on
/// the root of the energy. As some contacts open, the truth is mostly a little more.
fn growth_needed(engine: &Engine, energy: f64) -> f64 {
    if energy > 0.0 { 2.0 * energy / engine.pressure() } else { 0.0 }
}
