//! Descents and probes, charged to the run's budget. Whatever gives `None` has met the end of that budget.

use super::energy::Energy;
use super::form::Piece;
use super::interior::Interior;
use super::problem::Problem;
use super::scene::Scene;
use super::wall::Wall;
use crate::search::lbfgs::{Lbfgs, Limits};
use crate::search::{Context, Generator};
use crate::verify::TOLERANCE;

/// Makes a unit step down the gradient about right for a piece with a few contacts.
const SCALE: f64 = 0.2;
/// An energy of more bodies than this counts as several evaluations, so that the clock is still read often.
const BODIES_PER_EVALUATION: usize = 256;
/// The share of the verifier's tolerance that a layout may use.
const STRICTNESS: f64 = 0.05;

/// How far a region's outline may lie within its true wall, as a share of its diameter, with some room to spare.
const OUTLINE_ERROR: f64 = 3e-6;

/// The energy below which a layout is worth a patient descent.
pub const NEARLY_CLEAR: f64 = 1e-5;
/// The steps that L-BFGS remembers: few for hops, and many for the ill-conditioned last stretch to no overlap.
const MEMORIES: [usize; 2] = [5, 24];

/// The interior-point method takes this many discs at most. One of its steps costs about so many evaluations.
const MOST_TO_SETTLE: usize = 256;
const EVALUATIONS_PER_STEP: u64 = 16;
const MOST_STEPS: usize = 200;

/// When a descent gives up. It looks at its progress every `stride` steps.
#[derive(Clone, Copy)]
pub struct Pace {
    stride: usize,
    /// It ends when a stride gains less than this share of the energy,
    least_gain: f64,
    /// or when this many such strides would not bring it down to `bar`.
    hope: f64,
    bar: f64,
    has_long_memory: bool,
}

impl Pace {
    /// To the bottom.
    pub const THOROUGH: Pace =
        Pace { stride: 20, least_gain: 1e-4, hope: 1.0, bar: f64::INFINITY, has_long_memory: true };

    /// To no overlap, as long as that seems within reach.
    pub const CLEARING: Pace = Pace { stride: 15, least_gain: 0.0, hope: 30.0, bar: 0.0, has_long_memory: false };

    /// The same with more patience, for a layout that is nearly clear.
    const FINISHING: Pace = Pace { stride: 50, hope: 100.0, has_long_memory: true, ..Pace::CLEARING };

    /// To near the bottom, as long as that may lie below `bar`.
    pub fn brisk(bar: f64, pieces: usize) -> Pace {
        // The way to a very low minimum is flat, the more so the more pieces there are.
        let decades = libm::log10(1e-2 / bar).clamp(0.0, 4.0);
        Pace { stride: 4, least_gain: 2e-3, hope: 4.5 + decades * pieces as f64 / 16.0, bar, has_long_memory: false }
    }
}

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
        let depth = STRICTNESS * TOLERANCE * problem.diameter;
        let (energy, lbfgs) = (Energy::new(problem), MEMORIES.map(Lbfgs::new));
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

    pub fn set_radius(&mut self, radius: f64) {
        self.energy.wall = Wall::Circle(radius);
    }

    /// How fast the energy that the last descent reached would fall, were a circular wall to grow.
    pub fn pressure(&self) -> f64 {
        self.energy.pressure
    }

    /// Makes these pieces obstacles, in place of those of an earlier call. While there are any, the wall stays too.
    pub fn fix(&mut self, pieces: &[Piece]) {
        self.energy.scene.fix(self.problem, pieces);
        self.energy.is_balanced = self.problem.is_balanced() && pieces.is_empty();
    }

    /// Sets the pieces that `probe`, `strain` and `view` see, until the next descent.
    pub fn load(&mut self, pieces: &[Piece]) {
        self.energy.scene.load(self.problem, pieces);
    }

    pub fn add(&mut self, piece: &Piece) {
        self.energy.scene.add(self.problem, piece);
    }

    /// The energy that a further piece would add, or some value above `enough`.
    pub fn probe(&mut self, piece: &Piece, enough: f64) -> Option<f64> {
        self.work += 2 + self.energy.scene.bodies.len() as u64 / 16;
        self.context.spend().then(|| self.free_probe(piece, enough))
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
    pub fn clear(&mut self, pieces: &mut [Piece]) -> Option<f64> {
        let mut energy = self.descend(pieces, Pace::CLEARING)?;
        if energy > self.negligible && energy < NEARLY_CLEAR {
            energy = match self.can_settle(pieces) {
                true => self.settle(pieces, energy, f64::INFINITY)?,
                false => self.descend(pieces, Pace::FINISHING)?,
            };
        }
        let rough = OUTLINE_ERROR * self.problem.diameter;
        if energy > self.negligible && energy < rough * rough && self.problem.region.is_some() {
            let mut exact = pieces.to_vec();
            self.energy.is_exact = true;
            let left = self.descend(&mut exact, Pace::FINISHING);
            self.energy.is_exact = false;
            if left? <= self.negligible {
                pieces.copy_from_slice(&exact);
                return left;
            }
        }
        Some(energy)
    }

    /// Whether the pieces are discs, not too many, and alone within a wall that stays.
    pub fn can_settle(&self, pieces: &[Piece]) -> bool {
        let is_alone = self.energy.scene.fixed == 0 && !self.energy.is_balanced;
        self.problem.is_round() && is_alone && pieces.len() <= MOST_TO_SETTLE
    }

    /// Takes discs of this energy to the very bottom, as long as that may lie near `bar`. It changes their order.
    pub fn settle(&mut self, pieces: &mut [Piece], mut energy: f64, bar: f64) -> Option<f64> {
        while energy > self.negligible {
            let (before, mut trial) = (energy, pieces.to_vec());
            let reached = self.follow_interior_path(&mut trial, before, bar)?;
            if reached < before {
                pieces.copy_from_slice(&trial);
                energy = reached;
            }
            // Where rows bend as they give way, one pass stops short, so a good one is repeated.
            if energy > 0.7 * before || energy > 100.0 * bar {
                break;
            }
        }
        Some(energy)
    }

    fn follow_interior_path(&mut self, pieces: &mut [Piece], energy: f64, bar: f64) -> Option<f64> {
        self.interior.begin(self.problem, &self.energy.wall, pieces, energy);
        for _ in 0..MOST_STEPS {
            (0..EVALUATIONS_PER_STEP).all(|_| self.context.spend()).then_some(())?;
            self.work += EVALUATIONS_PER_STEP * pieces.len() as u64;
            let is_stuck = self.interior.advance(self.problem, &self.energy.wall, pieces).is_none();
            let (expected, doubt) = (self.interior.energy(), self.interior.doubt());
            if is_stuck || expected < 0.1 * self.negligible || doubt < 1e-3 * expected || expected - 3.0 * doubt > bar {
                break;
            }
        }
        // The method saw only near contacts. A descent sees all.
        let energy = self.descend(pieces, Pace::CLEARING)?;
        // Hundreds of negligible depths can add up to an energy that is not.
        self.load(pieces);
        Some(if (0..pieces.len()).all(|piece| self.strain(piece) <= self.negligible) { 0.0 } else { energy })
    }

    /// Lets the pieces push each other apart, and gives the energy that is left.
    pub fn descend(&mut self, pieces: &mut [Piece], pace: Pace) -> Option<f64> {
        let Engine { context, energy, work, variables, .. } = self;
        energy.load(pieces, variables);
        let bodies = energy.scene.bodies.len();
        let function = |variables: &[f64], gradient: &mut [f64]| {
            *work += bodies as u64;
            let is_granted = (0..=bodies / BODIES_PER_EVALUATION).all(|_| context.spend());
            is_granted.then(|| SCALE * energy.evaluate(variables, gradient, SCALE))
        };
        let mut earlier = f64::INFINITY;
        let go_on = |step: usize, value: f64| {
            if !step.is_multiple_of(pace.stride) {
                return true;
            }
            let gain = std::mem::replace(&mut earlier, value) - value;
            gain > pace.least_gain * value && value - SCALE * pace.bar < pace.hope * gain
        };
        let lbfgs = &mut self.lbfgs[usize::from(pace.has_long_memory && bodies <= 2 * BODIES_PER_EVALUATION)];
        let limits =
            Limits { iterations: 20_000, gradient: 0.0, value: 0.5 * SCALE * self.negligible, first_step: 2.0 };
        let value = lbfgs.minimize(variables, limits, function, go_on)?;
        energy.unload(variables, pieces);
        Some(value / SCALE)
    }
}
