//! Descents under a constant pressure, charged to the run's budget.
//!
//! The enthalpy is given as a size. At the bottom of a basin it is a lower bound on the size that the basin needs, and
//! it tends to that size as the pressure falls.

use std::f64::consts::TAU;

use super::descent::{Descent, Landscape};
use super::enthalpy::Enthalpy;
use super::lanes::Lanes;
use super::packing::{Load, Packing};
use super::setting::Setting;
use super::tuning::descent::*;
use crate::search::Context;
use crate::search::vector::Path;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::Problem;
use crate::solvers::squeeze::stopped::{Stopped, spend};

pub struct Press<'a> {
    enthalpy: Enthalpy<'a>,
    descent: Descent,
    variables: Vec<Lanes>,
    /// The pressure for a softness of 1.
    stiffness: f64,
}

/// One descent.
struct Run<'a, 'b, 'c> {
    enthalpy: &'a mut Enthalpy<'c>,
    context: &'a mut Context<'b>,
    work: &'a mut u64,
    needed: f32,
    least_gain: f32,
    horizon: f32,
    /// The value at the last look.
    earlier: f32,
    /// At the lowest point.
    energy: f32,
}

impl<'a> Press<'a> {
    pub fn new(problem: &Problem, setting: &'a Setting) -> Press<'a> {
        let stiffness = TAU * setting.sizing.size_of_area(problem.area);
        Press {
            enthalpy: Enthalpy::new(problem, setting),
            descent: Descent::default(),
            variables: Vec::new(),
            stiffness,
        }
    }

    /// Lets the pieces and the wall come to rest.
    pub fn descend(&mut self, engine: &mut Engine, packing: &mut Packing, load: Load) -> Result<(), Stopped> {
        let (pressure, moving) = (load.softness * self.stiffness, load.window.unwrap_or(packing.pieces.len()));
        self.enthalpy.load(engine.problem, packing, load, pressure, &mut self.variables);
        let size = f64::from(self.enthalpy.size);
        let mut run = Run {
            enthalpy: &mut self.enthalpy,
            context: engine.context,
            work: &mut engine.work,
            needed: ((load.needed - size) * pressure) as f32,
            least_gain: load.least_gain as f32,
            horizon: HORIZON * (1.0 + moving as f32 / PIECES_PER_HORIZON),
            earlier: f32::INFINITY,
            energy: 0.0,
        };
        let value = Path::widest().run(
            #[inline(always)]
            || self.descent.minimize(&mut self.variables, &mut run),
        )?;
        (packing.enthalpy, packing.energy) = (size + f64::from(value) / pressure, f64::from(run.energy) / pressure);
        self.enthalpy.unload(&self.variables, packing, moving);
        Ok(())
    }
}

impl Landscape for Run<'_, '_, '_> {
    #[inline(always)]
    fn evaluate(&mut self, variables: &[Lanes], gradient: &mut [Lanes]) -> Result<f32, Stopped> {
        spend(self.context, 1 + self.enthalpy.effort() / EFFORT_PER_EVALUATION)?;
        let value = self.enthalpy.evaluate(variables, gradient);
        *self.work += self.enthalpy.effort() as u64;
        Ok(value)
    }

    #[inline(always)]
    fn goes_on(&mut self, iteration: usize, value: f32) -> bool {
        self.energy = self.enthalpy.energy;
        if !iteration.is_multiple_of(INTERVAL) {
            return true;
        }
        let gain = std::mem::replace(&mut self.earlier, value) - value;
        gain > self.least_gain * self.energy && value - self.needed < self.horizon * gain && iteration < MOST_ITERATIONS
    }
}
