//! The best layout of a pool's life, known exactly, and the search among its close variants.
//!
//! Dense packings come in variants whose sizes differ by far less than a pressure distorts them. So each hop here
//! ends with no pressure at all.

use rand::RngExt;

use super::breeder::between;
use super::newton::Newton;
use super::packing::{Load, Packing};
use super::press::Press;
use super::setting::Setting;
use super::tuning::finishing::*;
use crate::geometry::Turn;
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::general::{Area, Repertoire, Shrink, insert, shake};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::compose;
use crate::solvers::squeeze::stopped::Stopped;

pub struct Champion<'a> {
    setting: &'a Setting,
    newton: Newton,
    repertoire: Repertoire,
    /// Where the walk among the variants stands, and the least size on its way.
    now: Option<Packing>,
    least: f64,
    /// The hops since that fell.
    idle: usize,
    /// The enthalpies of the hardened layouts that have challenged it.
    challengers: Vec<f64>,
}

impl<'a> Champion<'a> {
    pub fn new(engine: &Engine, setting: &'a Setting) -> Champion<'a> {
        let (newton, challengers) = Default::default();
        let repertoire = Repertoire::new(engine.problem);
        Champion { setting, newton, repertoire, now: None, least: f64::INFINITY, idle: 0, challengers }
    }

    /// Whether a hardened layout is new, and may be the better.
    pub fn may_lose_to(&self, hard: &Packing) -> bool {
        let is_known = |enthalpy: &f64| (enthalpy - hard.enthalpy).abs() < SAME_ENTHALPY * enthalpy;
        hard.estimate() < self.least + DOUBT * hard.energy && !self.challengers.iter().any(is_known)
    }

    /// Takes the pressure off a hardened layout, which becomes the champion if it is the better.
    pub fn challenge(
        &mut self,
        engine: &mut Engine,
        press: &mut Press,
        shrink: &mut Shrink,
        hard: Packing,
    ) -> Result<(), Stopped> {
        self.challengers.push(hard.enthalpy);
        self.settle(engine, press, shrink, hard, &[FINE], self.least)
    }

    /// Whether it is near enough to the run's best to be worth more hops, and has had too few.
    pub fn is_promising(&self, shrink: &Shrink) -> bool {
        let patience = PATIENCE_PER_PIECE * self.setting.forms.len();
        self.idle < patience && self.least < shrink.size * (1.0 + MOST_LAG)
    }

    pub fn hop(&mut self, engine: &mut Engine, press: &mut Press, shrink: &mut Shrink) -> Result<(), Stopped> {
        let Some(mut candidate) = self.now.clone() else { return Ok(()) };
        let (before, started, count) = (candidate.size, engine.work, candidate.pieces.len());
        let needed = before + acceptable_rise(TEMPERATURE * before, engine.rng());
        engine.set_wall(self.setting.sizing.wall(before));
        let (random, (number, change)) = (engine.context.random(), self.repertoire.choose(engine.context.random()));
        let is_from_repertoire = random > TREMBLE_CHANCE + VACANCY_CHANCE;
        if is_from_repertoire {
            change.apply(engine, &mut candidate.pieces, Area::Anywhere, None)?;
        } else if random < TREMBLE_CHANCE {
            let strength = between((WEAKEST_TREMBLE, STRONGEST_TREMBLE), engine.rng());
            shake(engine, &mut candidate.pieces, strength);
            for piece in candidate.pieces.iter_mut().filter(|_| self.setting.shape.is_some()) {
                piece.turn = compose(piece.turn, Turn::new(strength * engine.rng().random_range(-1.0..1.0)));
            }
        } else {
            let piece = engine.rng().random_range(0..count);
            engine.load(&candidate.pieces);
            candidate.pieces[piece] =
                insert(engine, candidate.pieces[piece].form, Area::Anywhere, VACANCY_TRIES_PER_PIECE * count)?;
        }
        self.idle += 1;
        let softness = between((HARDEST, SOFTEST), engine.rng());
        self.settle(engine, press, shrink, candidate, &[softness, (softness * HARDENING).min(FINE)], needed)?;
        let size = self.now.as_ref().map_or(before, |now| now.size);
        if is_from_repertoire {
            self.repertoire.report(number, size < before * (1.0 - LEAST_PROGRESS), engine.work - started);
        }
        Ok(())
    }

    /// Lowers the pressure by these stages and then to nothing. The walk goes there if its size is below `needed`.
    fn settle(
        &mut self,
        engine: &mut Engine,
        press: &mut Press,
        shrink: &mut Shrink,
        mut packing: Packing,
        softnesses: &[f64],
        needed: f64,
    ) -> Result<(), Stopped> {
        for &softness in softnesses {
            press.descend(engine, &mut packing, Load { needed, ..Load::new(softness, LEAST_GAIN) })?;
            if packing.estimate() > needed + DOUBT * packing.energy {
                return Ok(());
            }
        }
        let softness = softnesses[softnesses.len() - 1];
        let has_converged = self.newton.release(engine, self.setting, &mut packing, softness, needed)?;
        if packing.enthalpy < shrink.size * (1.0 - LEAST_RECORDED_GAIN) {
            shrink.release(engine, self.setting.pieces(engine.problem, &packing), packing.size)?;
        }
        if has_converged && packing.size < needed {
            self.idle = if packing.size < self.least * (1.0 - LEAST_PROGRESS) { 0 } else { self.idle };
            (self.least, self.now) = (self.least.min(packing.size), Some(packing));
        }
        Ok(())
    }
}
