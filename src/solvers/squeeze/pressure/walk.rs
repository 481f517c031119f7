//! Basin hopping on the enthalpy, with the general strategy's moves.

use rand::RngExt;

use super::packing::{Load, Packing};
use super::press::Press;
use super::setting::Setting;
use super::symmetry::Symmetry;
use super::tuning::hopping::*;
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::general::{Area, Repertoire, gather, strained};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Piece, Problem, Sizing};
use crate::solvers::squeeze::stopped::Stopped;

pub struct Walker<'a> {
    pub press: Press<'a>,
    sizing: &'a Sizing,
    repertoire: Repertoire,
    candidate: Packing,
}

/// How one walk goes.
#[derive(Clone, Copy)]
pub struct Gait {
    pub softness: f64,
    /// A rise by this share of the energy is kept with probability 1/e.
    pub temperature: f64,
    /// The walk ends after so many hops without a new lowest enthalpy.
    pub patience: f64,
    pub symmetry: Option<Symmetry>,
    /// If given, discs breathe against springs of this stiffness.
    pub spring: Option<f64>,
}

impl Gait {
    pub fn shortened(self, share: f64) -> Gait {
        Gait { patience: self.patience * share, ..self }
    }
}

impl<'a> Walker<'a> {
    pub fn new(problem: &Problem, setting: &'a Setting) -> Walker<'a> {
        let (press, repertoire) = (Press::new(problem, setting), Repertoire::new(problem));
        Walker { press, sizing: &setting.sizing, repertoire, candidate: Packing::default() }
    }

    /// The lowest packing on the way.
    pub fn walk(&mut self, engine: &mut Engine, mut now: Packing, gait: Gait) -> Result<Packing, Stopped> {
        let load = Load { spring: gait.spring, ..Load::new(gait.softness, LEAST_GAIN) };
        self.press.descend(engine, &mut now, load)?;
        let window = if engine.problem.is_round() { DISCS_IN_WINDOW } else { PIECES_IN_WINDOW };
        let uses_windows =
            now.pieces.len() > LEAST_WINDOWS * window && gait.symmetry.is_none() && gait.spring.is_none();
        let (mut lowest, mut idle) = (now.clone(), 0);
        engine.set_wall(self.sizing.wall(now.size));
        for _ in 0..(MOST_PATIENCES * gait.patience) as usize {
            if idle >= gait.patience as usize {
                break;
            }
            if uses_windows && engine.rng().random_bool(WINDOW_CHANCE) {
                self.hop_in_window(engine, &mut now, gait, window)?;
            } else {
                self.hop(engine, &mut now, gait, load, Area::Anywhere)?;
            }
            idle = if now.enthalpy < lowest.enthalpy - LEAST_PROGRESS * lowest.energy { 0 } else { idle + 1 };
            if now.enthalpy < lowest.enthalpy {
                lowest.clone_from(&now);
            }
        }
        Ok(lowest)
    }

    fn hop(
        &mut self,
        engine: &mut Engine,
        now: &mut Packing,
        gait: Gait,
        load: Load,
        area: Area,
    ) -> Result<(), Stopped> {
        let ((choice, change), started) = (self.repertoire.choose(engine.context.random()), engine.work);
        let needed = now.enthalpy + acceptable_rise(gait.temperature * now.energy, engine.rng());
        let (moving, fixed) = now.pieces.split_at(load.window.unwrap_or(now.pieces.len()));
        let candidate = &mut self.candidate;
        moving.clone_into(&mut candidate.pieces);
        (candidate.size, candidate.enthalpy) = (now.size, f64::INFINITY);
        if change.apply(engine, &mut candidate.pieces, area, None)? {
            if let Some(symmetry) = gait.symmetry {
                let moved = candidate.pieces.iter().rfind(|piece| !now.pieces.contains(piece));
                let towards = moved.unwrap_or(&now.pieces[0]).centre;
                symmetry.impose(&mut candidate.pieces, towards);
            }
            candidate.pieces.extend(fixed);
            self.press.descend(engine, candidate, Load { needed, ..load })?;
        }
        let is_success = candidate.enthalpy < now.enthalpy - SUCCESS * now.energy;
        self.repertoire.report(choice, is_success, engine.work - started + 4 * moving.len() as u64);
        if candidate.enthalpy < needed {
            std::mem::swap(now, candidate);
            if load.window.is_none() {
                engine.set_wall(self.sizing.wall(now.size));
            }
        }
        Ok(())
    }

    /// Some hops among a few neighbours while the others and the wall stay. After a gain, all descend.
    fn hop_in_window(
        &mut self,
        engine: &mut Engine,
        now: &mut Packing,
        gait: Gait,
        count: usize,
    ) -> Result<(), Stopped> {
        let (problem, first, rest) = (engine.problem, strained(engine, &now.pieces), now.pieces.len() - count);
        let window = gather(&mut now.pieces, first, count).to_vec();
        let (middle, widest) = (window[count - 1].centre, problem.forms[problem.supplies.len() - 1].radius);
        let spread = window[0].centre.distance(middle);
        let is_close =
            |piece: &&Piece| piece.centre.distance(middle) < spread + 2.0 * widest + problem.gap + WINDOW_LEEWAY;
        let fixed: Vec<Piece> = now.pieces[..rest].iter().filter(is_close).copied().collect();
        let mut local = Packing::new([&window[..], &fixed].concat(), now.size);
        let load = Load { window: Some(count), ..Load::new(gait.softness, LEAST_GAIN) };
        self.press.descend(engine, &mut local, load)?;
        let (before, cold) = (local.enthalpy - SUCCESS * local.energy, Gait { temperature: 0.0, ..gait });
        engine.fix(&fixed);
        let area = Area::Around(middle, spread);
        let hops = (0..HOPS_IN_WINDOW).try_for_each(|_| self.hop(engine, &mut local, cold, load, area));
        engine.fix(&[]);
        hops?;
        if local.enthalpy < before {
            let mut whole = Packing::new([&now.pieces[..rest], &local.pieces[..count]].concat(), now.size);
            self.press.descend(engine, &mut whole, Load { window: None, needed: now.enthalpy, ..load })?;
            if whole.enthalpy < now.enthalpy {
                *now = whole;
                engine.set_wall(self.sizing.wall(now.size));
            }
        }
        Ok(())
    }
}
