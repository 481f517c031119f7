//! Makes layouts for the pool: a start or a child, a short trial, and a walk for those that do well in it.

use rand::RngExt;

use super::crossover::cross;
use super::gate::Gate;
use super::packing::{Load, Packing};
use super::pool::Pool;
use super::setting::Setting;
use super::starts::Starts;
use super::symmetry::Symmetry;
use super::tuning::breeding::*;
use super::tuning::hopping::LEAST_GAIN;
use super::walk::{Gait, Walker};
use crate::search::Generator;
use crate::solvers::squeeze::general::heap;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::in_unit_disc;
use crate::solvers::squeeze::stopped::Stopped;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Heap,
    Lattice,
    Crossover,
    /// A member of the pool, or the user's layout.
    Copy,
}

pub struct Breeder<'a> {
    setting: &'a Setting,
    starts: Starts,
    /// A trial competes only with those of the same origin, and only with symmetric ones if it is symmetric.
    pub gates: [[Gate; 2]; 4],
    /// The size for which starts are made.
    pub size: f64,
    /// The user's layout.
    pub given: Option<Packing>,
    bred: u64,
}

/// Evenly in the logarithm.
pub fn between((least, most): (f64, f64), rng: &mut Generator) -> f64 {
    least * libm::pow(most / least, rng.random())
}

impl<'a> Breeder<'a> {
    pub fn new(setting: &'a Setting) -> Breeder<'a> {
        let (starts, gates) = Default::default();
        Breeder { setting, starts, gates, size: f64::INFINITY, given: None, bred: 0 }
    }

    /// `None` if the trial did not earn a walk.
    pub fn breed(&mut self, engine: &mut Engine, walker: &mut Walker, pool: &Pool) -> Result<Option<Packing>, Stopped> {
        self.bred += 1;
        if self.bred <= 2 {
            return self.quick_start(engine, walker).map(Some);
        }
        let is_new = !pool.is_full() || engine.rng().random_bool(NEW_CHANCE);
        let (mut packing, origin) = if is_new { self.start(engine, walker)? } else { self.child(engine, pool) };
        let (mut gait, is_uniform) = (self.gait(engine, is_new), engine.problem.is_uniform());
        let chance = if is_new { NEW_SYMMETRY_CHANCE } else { CHILD_SYMMETRY_CHANCE };
        let symmetry = self.symmetry(engine.rng(), chance).filter(|_| is_uniform);
        if let Some(symmetry) = symmetry {
            symmetry.impose(&mut packing.pieces, in_unit_disc(engine.rng()));
            gait = Gait { symmetry: Some(symmetry), patience: gait.patience / symmetry.order() as f64, ..gait };
        }
        let breathing = |spring| Gait { spring: Some(spring), softness: BREATHING_SOFTNESS, ..gait };
        if origin != Origin::Copy || symmetry.is_some() {
            let trial = if is_uniform { Gait { softness: TRIAL_SOFTNESS, ..gait } } else { breathing(WEAKEST_SPRING) };
            packing = walker.walk(engine, packing, trial.shortened(TRIAL_PATIENCE))?;
            let gate = &mut self.gates[origin as usize][usize::from(symmetry.is_some())];
            if !gate.passes(packing.enthalpy + packing.energy / 2.0) {
                return Ok(None);
            }
        }
        if !is_uniform && (origin != Origin::Copy || engine.rng().random_bool(BREATHING_CHANCE)) {
            let mut spring = between((WEAKEST_SPRING, WEAKEST_SPRING * SPRING_GROWTH), engine.rng());
            while spring < STIFFEST_SPRING {
                packing = walker.walk(engine, packing, breathing(spring).shortened(BREATHING_PATIENCE))?;
                spring *= SPRING_GROWTH;
            }
        }
        packing = walker.walk(engine, packing, gait)?;
        if symmetry.is_some() {
            packing =
                walker.walk(engine, packing, Gait { symmetry: None, ..gait }.shortened(PATIENCE_AFTER_SYMMETRY))?;
        }
        Ok(Some(packing))
    }

    fn gait(&self, engine: &mut Engine, is_new: bool) -> Gait {
        let (count, weight) =
            (self.setting.forms.len(), if engine.problem.is_uniform() { 1.0 } else { UNEQUAL_PATIENCE });
        let (softnesses, patience) = if is_new {
            ((NEW_HARDEST, NEW_SOFTEST), NEW_PATIENCE)
        } else {
            ((CHILD_HARDEST, CHILD_SOFTEST), CHILD_PATIENCE)
        };
        Gait {
            softness: between(softnesses, engine.rng()),
            temperature: between((COLDEST, HOTTEST), engine.rng()) / count as f64,
            patience: patience * weight * count.min(MOST_COUNTED_PIECES) as f64,
            symmetry: None,
            spring: None,
        }
    }

    /// With this chance, one of the wall's symmetries that suits the number of pieces.
    fn symmetry(&self, rng: &mut Generator, chance: f64) -> Option<Symmetry> {
        let (all, count) = (&self.setting.symmetries.all, self.setting.forms.len());
        let symmetry = *all.get(rng.random_range(0..all.len().max(1)))?;
        (count >= symmetry.order() && count % symmetry.order() <= MOST_LEFT_OVER && rng.random_bool(chance))
            .then_some(symmetry)
    }

    /// A heap, and next time a lattice, with no walk. A short run then has a fair layout to show.
    fn quick_start(&mut self, engine: &mut Engine, walker: &mut Walker) -> Result<Packing, Stopped> {
        let (problem, setting) = (engine.problem, self.setting);
        let size = setting.holding(problem, setting.sizing.size_of_area(problem.area / FIRST_DENSITY) + problem.margin);
        engine.set_wall(setting.sizing.wall(size));
        let is_lattice = self.bred > 1 && problem.is_uniform();
        let pieces =
            if is_lattice { self.starts.lattice(engine, setting, size)? } else { heap(engine, &setting.forms)? };
        let mut packing = Packing::new(pieces, size);
        walker.press.descend(engine, &mut packing, Load::new(TRIAL_SOFTNESS, LEAST_GAIN))?;
        Ok(packing)
    }

    fn start(&mut self, engine: &mut Engine, walker: &mut Walker) -> Result<(Packing, Origin), Stopped> {
        let (problem, setting) = (engine.problem, self.setting);
        if let Some(given) = self.given.as_ref().filter(|_| engine.rng().random_bool(GIVEN_CHANCE)) {
            return Ok((given.clone(), Origin::Copy));
        }
        let size =
            problem.margin + (self.size - problem.margin) * (1.0 - engine.rng().random_range(0.0..START_COMPRESSION));
        engine.set_wall(setting.sizing.wall(size));
        let count = setting.forms.len() as f64;
        if !(problem.is_uniform() && engine.rng().random_bool(count / (count + EVEN_LATTICE_COUNT))) {
            return Ok((Packing::new(heap(engine, &setting.forms)?, size), Origin::Heap));
        }
        let mut best = Packing::new(Vec::new(), size);
        for _ in 0..engine.rng().random_range(1..=MOST_LATTICE_TRIES) {
            let mut packing = Packing::new(self.starts.lattice(engine, setting, size)?, size);
            let load = Load { needed: best.enthalpy, ..Load::new(TRIAL_SOFTNESS, LEAST_GAIN) };
            walker.press.descend(engine, &mut packing, load)?;
            if packing.enthalpy < best.enthalpy || best.pieces.is_empty() {
                best = packing;
            }
        }
        Ok((best, Origin::Lattice))
    }

    fn child(&self, engine: &mut Engine, pool: &Pool) -> (Packing, Origin) {
        let (problem, rng) = (engine.problem, engine.rng());
        let parents = [pool.draw(rng), pool.draw(rng)];
        match rng.random_bool(CROSSOVER_CHANCE) {
            true => (cross(problem, self.setting, parents, rng), Origin::Crossover),
            false => (parents[0].clone(), Origin::Copy),
        }
    }
}
