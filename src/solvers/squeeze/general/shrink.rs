//! The smallest wall: hop within one a little smaller than the best, and let promising minima expand until nothing
//! overlaps.

use rand::RngExt;

use super::halving::Halving;
use super::hopping::{Hopper, Walk};
use super::rows::{FORGIVEN_SHARE, Rows, lying_and_standing};
use super::starts::{heap, lattice};
use super::tuning::shrink::*;
use crate::solvers::squeeze::physics::{Engine, Termination};
use crate::solvers::squeeze::problem::{Outline, Piece, Problem, QUARTERS, Sizing};
use crate::solvers::squeeze::stopped::Stopped;

/// Sizes closer than this share are the same.
const ROUNDING: f64 = 1e-10;

pub struct Shrink<'a> {
    pub sizing: &'a Sizing,
    pub best: Vec<Piece>,
    /// Of the smallest wall that holds the best layout.
    pub size: f64,
    /// No wall is smaller.
    pub bound: f64,
    /// The user's layout, if the search goes on from one.
    pub(super) given: Option<Vec<Piece>>,
    /// The size of the last layout that was polished.
    polished: f64,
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
    fn new(engine: &mut Engine, mut pieces: Vec<Piece>, size: f64) -> Result<Compressed, Stopped> {
        carry(engine, &mut pieces, size);
        engine.set_size(size);
        Ok(Compressed { walk: Walk::new(engine, pieces)?, size })
    }
}

impl<'a> Shrink<'a> {
    /// Starts with rows, in the first wall of a growing series that holds them all. A strip may be too narrow for that.
    pub fn new(engine: &mut Engine<'a, '_>) -> Option<Shrink<'a>> {
        let (problem, forms, hopper) = (engine.problem, engine.problem.copies(), Hopper::new(engine));
        let sizing = problem.sizing.as_ref()?;
        let bound = least_size(problem, sizing)?;
        let radii = problem.forms[..problem.supplies.len()].iter().map(|form| form.radius);
        let mut size = radii.fold(sizing.size_of_area(problem.area), f64::max);
        let (best, halving, unknown) = (Vec::new(), Halving::default(), f64::INFINITY);
        let mut shrink = Shrink {
            sizing,
            best,
            size: unknown,
            bound,
            given: None,
            polished: unknown,
            hopper,
            halving,
            expanding: 0,
            starts: 0,
        };
        let mut failures = 0;
        while shrink.best.is_empty() {
            size *= if failures < MOST_SMALL_GROWTHS { FIRST_GROWTH } else { LATER_GROWTH };
            failures += 1;
            engine.set_size(size);
            let mut rows = Rows::FREE_OF_CHARGE.lay(engine, &forms);
            if rows.len() == forms.len() {
                if problem.is_balanced {
                    let middle = problem.centre_of_mass(&rows);
                    rows.iter_mut().for_each(|piece| piece.centre -= middle);
                }
                shrink.record(engine, &rows);
            }
        }
        if forms.len() == 1 && problem.is_round() && shrink.bound > 0.0 && matches!(sizing.outline, Outline::Circle) {
            shrink.record(engine, &[Piece::upright(0, Default::default())]);
        }
        Some(shrink)
    }

    /// Whether no wall can be smaller.
    pub fn is_optimal(&self) -> bool {
        self.size <= self.bound * (1.0 + ROUNDING)
    }

    /// Takes a layout with no overlap.
    pub fn record(&mut self, engine: &mut Engine, pieces: &[Piece]) {
        let (problem, size) = (engine.problem, engine.size_for(pieces));
        if size < self.size {
            (self.best, self.size) = (pieces.to_vec(), size);
            engine.context.offer(size * self.sizing.value_per_size, || problem.layout(pieces));
        }
    }

    /// One trial towards a smaller wall.
    pub fn attempt(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let before = self.size;
        self.trial(engine)?;
        // The last digits are dear, so only a layout that has lasted a trial gets them.
        if self.size == before && before < self.polished {
            self.polish(engine)?;
        }
        Ok(())
    }

    pub(super) fn polish(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        self.expand(engine, self.best.clone(), self.size * (1.0 - POLISHING_COMPRESSION), 0.0)?;
        self.polished = self.size;
        Ok(())
    }

    /// Squeezes another strategy's layout by a share of its size, and lets it expand again.
    pub fn tighten(&mut self, engine: &mut Engine, mut pieces: Vec<Piece>, compression: f64) -> Result<(), Stopped> {
        let size = engine.size_for(&pieces) * (1.0 - compression);
        carry(engine, &mut pieces, size);
        self.expand(engine, pieces, size, COARSENESS)
    }

    /// Lets another strategy's layout, which is nearly clear in a wall of this size, expand to the last digit.
    pub fn release(&mut self, engine: &mut Engine, pieces: Vec<Piece>, size: f64) -> Result<(), Stopped> {
        self.expand(engine, pieces, size, 0.0)
    }

    /// One walk, new or promoted, whose lowest minimum is ranked by the size that it is estimated to need.
    fn trial(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let promoted = self.halving.promote();
        let rung = promoted.as_ref().map_or(0, |(rung, _)| *rung);
        let patience = self.hopper.begin(engine, rung, self.best.len());
        let compression = FIRST_COMPRESSION * libm::pow(COMPRESSION_PER_RUNG, rung as f64);
        let size = (self.size * (1.0 - compression)).max(self.floor());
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
                if self.is_optimal() {
                    return Err(Stopped::Optimal);
                }
                leap = (2.0 * leap).min(MOST_COMPRESSION);
                now = Compressed::new(
                    engine,
                    now.walk.now.pieces,
                    (self.size.min(now.size) * (1.0 - leap)).max(self.floor()),
                )?;
                has_moved = true;
                continue;
            }
            let is_new = has_moved && (energy - expanded_energy).abs() > SAME_ENERGY * expanded_energy;
            if is_new && self.can_afford_to_expand(engine) && now.size + growth_needed(engine, energy) < self.size {
                expanded_energy = energy;
                self.expand(engine, now.walk.now.pieces.clone(), now.size, COARSENESS)?;
                if now.size > self.size * (1.0 - compression / 2.0) {
                    now = Compressed::new(
                        engine,
                        now.walk.now.pieces,
                        (self.size * (1.0 - compression)).max(self.floor()),
                    )?;
                }
                engine.set_size(now.size);
            }
            has_moved = self.hopper.hop(engine, &mut now.walk, None)?;
        }
        Ok(now)
    }

    /// A strip is never made shorter than its bound, which leaves room within the margins.
    pub(super) fn floor(&self) -> f64 {
        if matches!(self.sizing.outline, Outline::Strip(_)) { self.bound } else { 0.0 }
    }

    fn can_afford_to_expand(&self, engine: &Engine) -> bool {
        let share =
            if self.hopper.uses_windows(self.best.len()) { EXPANDING_SHARE_IN_WINDOWS } else { EXPANDING_SHARE };
        self.expanding as f64 <= share * engine.work as f64
    }

    fn start(&mut self, engine: &mut Engine) -> Result<Vec<Piece>, Stopped> {
        if let Some(pieces) = self.resumed_start(engine)? {
            return Ok(pieces);
        }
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

/// A size below which no wall holds the pieces, or `None` if none does.
fn least_size(problem: &Problem, sizing: &Sizing) -> Option<f64> {
    let forms = 0..problem.supplies.len();
    match sizing.outline {
        Outline::Strip(height) => {
            let mut widest = 0.0_f64;
            for [lying, standing] in forms.map(|form| lying_and_standing(problem, form, QUARTERS[0])) {
                (lying.bounds.size().y <= height - 2.0 * sizing.margin + 0.9 * FORGIVEN_SHARE * problem.tolerance)
                    .then_some(())?;
                widest = widest.max(standing.bounds.size().x);
            }
            Some(sizing.size_of_area(problem.area).max(widest + 2.0 * sizing.margin))
        }
        _ if problem.is_balanced || !problem.obstacles.is_empty() => Some(0.0),
        Outline::Circle => Some(sizing.size_of_area(problem.area) + sizing.margin),
        Outline::Scaled(_) => Some(sizing.size_of_area(problem.area)),
    }
}

/// Spreads the change to a wall of this size over the whole layout.
fn carry(engine: &mut Engine, pieces: &mut [Piece], size: f64) {
    if let Some(sizing) = engine.problem.sizing.as_ref().filter(|sizing| !matches!(sizing.outline, Outline::Circle)) {
        let factor = (size / engine.size_for(pieces)).clamp(1.0 - MOST_COMPRESSION, 1.0);
        pieces.iter_mut().for_each(|piece| piece.centre = sizing.carry(piece.centre, factor));
    }
}

/// How much the wall must grow to free the pieces of the last descent, were their contacts to stay: Newton's step on
/// the root of the energy. As some contacts open, the truth is mostly a little more.
pub(super) fn growth_needed(engine: &Engine, energy: f64) -> f64 {
    if energy > 0.0 { 2.0 * energy / engine.pressure().max(f64::MIN_POSITIVE) } else { 0.0 }
}
