//! Descents and probes, charged to the run's budget.

use super::energy::Energy;
use super::interior::Interior;
use super::scene::Scene;
use super::termination::Termination;
use super::tuning::*;
use crate::search::lbfgs::{Lbfgs, Limits};
use crate::search::{Context, Generator};
use crate::solvers::squeeze::problem::{Piece, Problem, Sizing, Wall};
use crate::solvers::squeeze::stopped::{Stopped, spend};

pub struct Engine<'a, 'b> {
    pub problem: &'a Problem,
    pub context: &'a mut Context<'b>,
    /// A layout of no more energy is feasible, since no depth exceeds its root.
    pub negligible: f64,
    /// Effort so far, in bodies visited: a measure of time that no clock disturbs.
    pub work: u64,
    energy: Energy<'a>,
    lbfgs: [Lbfgs; 2],
    interior: Interior,
    variables: Vec<f64>,
}

impl<'a, 'b> Engine<'a, 'b> {
    pub fn new(problem: &'a Problem, context: &'a mut Context<'b>) -> Engine<'a, 'b> {
        let depth = TOLERANCE_SHARE * problem.tolerance;
        let (energy, lbfgs) = (Energy::new(problem), [SHORT_MEMORY, LONG_MEMORY].map(Lbfgs::new));
        let (interior, variables) = Default::default();
        Engine { problem, context, negligible: depth * depth, work: 0, energy, lbfgs, interior, variables }
    }

    pub fn rng(&mut self) -> &mut Generator {
        &mut self.context.rng
    }

    pub fn wall(&self) -> &Wall {
        &self.energy.wall
    }

    /// The wall and the scene, with the generator to draw from them.
    pub fn view(&mut self) -> (&Wall, &Scene, &mut Generator) {
        (&self.energy.wall, &self.energy.scene, &mut self.context.rng)
    }

    /// Gives the wall this size, if it has no fixed one.
    pub fn set_size(&mut self, size: f64) {
        if let Some(sizing) = &self.problem.sizing {
            self.energy.wall = sizing.wall(size);
        }
    }

    pub fn set_wall(&mut self, wall: Wall) {
        self.energy.wall = wall;
    }

    /// The least size of a wall that holds the pieces. They are loaded afterwards.
    pub fn size_for(&mut self, pieces: &[Piece]) -> f64 {
        self.load(pieces);
        let scene = &self.energy.scene;
        let size_for = |sizing: &Sizing| sizing.size_for(|| scene.reach(), |direction| scene.extent(direction));
        self.problem.sizing.as_ref().map_or(0.0, size_for)
    }

    /// How fast the energy that the last descent reached would fall, were the wall's size to grow.
    pub fn pressure(&self) -> f64 {
        self.energy.pressure
    }

    /// Makes these pieces obstacles, in place of those of an earlier call. While there are any, the wall stays too.
    pub fn fix(&mut self, pieces: &[Piece]) {
        self.energy.scene.fix(self.problem, pieces);
        self.energy.is_balanced = self.problem.is_balanced && pieces.is_empty();
    }

    /// Sets the pieces that `probe`, `strain` and `view` see, until the next descent.
    pub fn load(&mut self, pieces: &[Piece]) {
        self.energy.scene.load(self.problem, pieces);
    }

    pub fn add(&mut self, piece: &Piece) {
        self.energy.scene.add(self.problem, piece);
    }

    /// The energy that a further piece would add, or some value above `enough`.
    pub fn probe(&mut self, piece: &Piece, enough: f64) -> Result<f64, Stopped> {
        let bodies = self.energy.scene.bodies.len();
        self.work += 2 + bodies as u64 / 16;
        spend(self.context, 1 + bodies * self.problem.forms[piece.form].parts.len() / PAIRS_PER_EVALUATION)?;
        Ok(self.free_probe(piece, enough))
    }

    /// A probe outside the budget, for the first layout, which must exist however small the budget is.
    pub fn free_probe(&mut self, piece: &Piece, enough: f64) -> f64 {
        self.energy.scene.probe(self.problem, piece, &self.energy.wall, enough)
    }

    /// The energy of all that a loaded piece overlaps.
    pub fn strain(&self, piece: usize) -> f64 {
        self.energy.scene.strain(piece, &self.energy.wall, f64::INFINITY)
    }

    /// A descent that does all it can to reach no overlap, once it comes close.
    pub fn clear(&mut self, pieces: &mut [Piece]) -> Result<f64, Stopped> {
        let mut energy = self.descend(pieces, Termination::CLEAR)?;
        if energy > self.negligible && energy < NEARLY_CLEAR {
            energy = match self.suits_interior_point(pieces) {
                true => self.finish_by_interior_point(pieces, energy, f64::INFINITY)?,
                false => self.descend(pieces, Termination::CLEAR_PATIENTLY)?,
            };
        }
        let rough = OUTLINE_ERROR * self.problem.diameter;
        if energy > self.negligible && energy < rough * rough && self.problem.region.is_some() {
            let mut exact = pieces.to_vec();
            self.energy.is_exact = true;
            let left = self.descend(&mut exact, Termination::CLEAR_PATIENTLY);
            self.energy.is_exact = false;
            if left? <= self.negligible {
                pieces.copy_from_slice(&exact);
                return left;
            }
        }
        Ok(energy)
    }

    /// Whether the pieces are discs, not too many, and alone within a wall that stays.
    pub fn suits_interior_point(&self, pieces: &[Piece]) -> bool {
        let is_alone = self.energy.scene.fixed == 0 && !self.energy.is_balanced;
        self.problem.is_round() && is_alone && pieces.len() <= MOST_DISCS_FOR_NEWTON
    }

    /// Takes discs of this energy to the very bottom, as long as that may lie near `needed`. It changes their order.
    pub fn finish_by_interior_point(
        &mut self,
        pieces: &mut [Piece],
        mut energy: f64,
        needed: f64,
    ) -> Result<f64, Stopped> {
        while energy > self.negligible {
            let (before, mut trial) = (energy, pieces.to_vec());
            let reached = self.follow_central_path(&mut trial, before, needed)?;
            if reached < before {
                pieces.copy_from_slice(&trial);
                energy = reached;
            }
            // Where rows bend as they give way, one pass stops short, so a good one is repeated.
            if energy > REPEAT_BELOW_SHARE * before || energy > REPEAT_WITHIN_FACTOR * needed {
                break;
            }
        }
        Ok(energy)
    }

    fn follow_central_path(&mut self, pieces: &mut [Piece], energy: f64, needed: f64) -> Result<f64, Stopped> {
        self.interior.begin(self.problem, &self.energy.wall, pieces, energy);
        for _ in 0..MOST_NEWTON_STEPS {
            spend(self.context, EVALUATIONS_PER_NEWTON_STEP)?;
            self.work += (EVALUATIONS_PER_NEWTON_STEP * pieces.len()) as u64;
            let is_stuck = self.interior.advance(self.problem, &self.energy.wall, pieces).is_err();
            let (expected, gap) = (self.interior.energy(), self.interior.duality_gap());
            let has_converged = expected < 0.1 * self.negligible || gap < CONVERGED_GAP_SHARE * expected;
            if is_stuck || has_converged || expected - HOPELESS_GAPS * gap > needed {
                break;
            }
        }
        // The method saw only near contacts. A descent sees all.
        let energy = self.descend(pieces, Termination::CLEAR)?;
        // Hundreds of negligible depths can add up to an energy that is not.
        self.load(pieces);
        Ok(if (0..pieces.len()).all(|piece| self.strain(piece) <= self.negligible) { 0.0 } else { energy })
    }

    /// Lets the pieces push each other apart, and gives the energy that is left.
    pub fn descend(&mut self, pieces: &mut [Piece], termination: Termination) -> Result<f64, Stopped> {
        let Engine { context, energy, work, variables, .. } = self;
        energy.load(pieces, variables);
        let bodies = energy.scene.bodies.len();
        let function = |variables: &[f64], gradient: &mut [f64]| {
            *work += bodies as u64;
            spend(context, 1 + bodies / BODIES_PER_EVALUATION).ok()?;
            Some(ENERGY_SCALE * energy.evaluate(variables, gradient, ENERGY_SCALE))
        };
        let lbfgs = &mut self.lbfgs[usize::from(termination.has_long_memory && bodies <= MOST_BODIES_FOR_LONG_MEMORY)];
        let value = 0.5 * ENERGY_SCALE * self.negligible;
        let limits = Limits { iterations: MOST_ITERATIONS, gradient: 0.0, value, first_step: LONGEST_FIRST_STEP };
        let value = lbfgs.minimize(variables, limits, function, termination.watch(ENERGY_SCALE));
        let value = value.ok_or(Stopped::BudgetSpent)?;
        debug_assert!(energy.lists_are_complete());
        energy.unload(variables, pieces);
        Ok(value / ENERGY_SCALE)
    }
}
