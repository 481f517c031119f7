//! The sum of squared penetration depths of a layout, and its descent.

use super::problem::{Outline, Pair, Placed, Problem};
use crate::search::Context;
use crate::search::lbfgs::{Lbfgs, Limits};
use crate::search::vector::{lesser, positive_part};

/// Pairs this near are listed, and the list holds until a piece has moved half as far.
const SKIN: f64 = 0.5;
/// A descent has settled when three steps take less than this share off the energy.
const SETTLED: f64 = 0.03;
const FIRST_STEP: f64 = 0.3;
const MEMORY: usize = 3;
/// Below this energy a layout is worth polishing.
pub(super) const NEARLY_FEASIBLE: f64 = 1e-9;

/// Two pieces that may touch, and the distances of their centres at which they do.
struct Contact {
    first: u32,
    second: u32,
    reach: Pair,
}

pub(super) struct Energy<'a> {
    problem: &'a Problem,
    halves: Vec<Pair>,
    contacts: Vec<Contact>,
    listed_at: Vec<f64>,
}

impl<'a> Energy<'a> {
    pub fn new(problem: &'a Problem) -> Energy<'a> {
        Energy { problem, halves: Vec::new(), contacts: Vec::new(), listed_at: Vec::new() }
    }

    /// Takes the sizes of a layout, each side moved out by `margin`.
    pub fn load(&mut self, placed: &[Placed], margin: f64) {
        self.halves.clear();
        self.halves.extend(placed.iter().map(|at| at.size.map(|side| side / 2.0 + margin)));
        self.listed_at.clear();
    }

    fn list_contacts(&mut self, point: &[f64]) {
        let centres = point.as_chunks::<2>().0;
        self.contacts.clear();
        for (first, (centre, half)) in centres.iter().zip(&self.halves).enumerate() {
            for (second, (other, other_half)) in centres[..first].iter().zip(&self.halves).enumerate() {
                let reach = [half[0] + other_half[0], half[1] + other_half[1]];
                if lesser(reach[0] - (centre[0] - other[0]).abs(), reach[1] - (centre[1] - other[1]).abs()) > -SKIN {
                    self.contacts.push(Contact { first: first as u32, second: second as u32, reach });
                }
            }
        }
        self.listed_at.clear();
        self.listed_at.extend_from_slice(point);
    }

    /// The energy at these centres. Overwrites the gradient.
    pub fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        let has_moved =
            point.iter().zip(&self.listed_at).fold(false, |any, (now, then)| any | ((now - then).abs() > SKIN / 2.0));
        if has_moved || self.listed_at.len() != point.len() {
            self.list_contacts(point);
        }
        let (centres, slopes) = (point.as_chunks::<2>().0, gradient.as_chunks_mut::<2>().0);
        let mut total = 0.0;
        for ((&centre, &half), slope) in centres.iter().zip(&self.halves).zip(slopes.iter_mut()) {
            total += trespass(self.problem, centre, half, slope);
        }
        for contact in &self.contacts {
            let (first, second) = (contact.first as usize, contact.second as usize);
            let apart = [centres[first][0] - centres[second][0], centres[first][1] - centres[second][1]];
            let depths = [contact.reach[0] - apart[0].abs(), contact.reach[1] - apart[1].abs()];
            let axis = usize::from(depths[1] < depths[0]);
            let depth = positive_part(lesser(depths[0], depths[1]));
            let push = (2.0 * depth).copysign(apart[axis]);
            total += depth * depth;
            slopes[first][axis] -= push;
            slopes[second][axis] += push;
        }
        total
    }
}

/// The energy of one piece against the wall and the obstacles. Overwrites its slope.
#[inline]
pub(super) fn trespass(problem: &Problem, centre: Pair, half: Pair, slope: &mut Pair) -> f64 {
    let corner = [centre[0].abs() + half[0], centre[1].abs() + half[1]];
    let mut total = 0.0;
    match problem.outline {
        Outline::Circle(radius) => {
            *slope = [0.0; 2];
            if corner[0] * corner[0] + corner[1] * corner[1] > radius * radius {
                // All four corners count, or the energy would have a kink where a piece crosses an axis.
                for x in [centre[0] - half[0], centre[0] + half[0]] {
                    for y in [centre[1] - half[1], centre[1] + half[1]] {
                        let depth = positive_part(x * x + y * y - radius * radius) * (0.5 / radius);
                        total += depth * depth;
                        *slope = [slope[0] + depth * x * (2.0 / radius), slope[1] + depth * y * (2.0 / radius)];
                    }
                }
            }
        }
        Outline::Rectangle(limit) => {
            for axis in 0..2 {
                let (above, below) = (
                    positive_part(centre[axis] + half[axis] - limit[axis]),
                    positive_part(half[axis] - centre[axis] - limit[axis]),
                );
                total += above * above + below * below;
                slope[axis] = 2.0 * (above - below);
            }
        }
    }
    for (depth, way_out) in problem.obstacles.iter().filter_map(|obstacle| obstacle.penetration(centre, half)) {
        total += depth * depth;
        *slope = [slope[0] - 2.0 * depth * way_out[0], slope[1] - 2.0 * depth * way_out[1]];
    }
    total
}

pub(super) struct Descent<'a> {
    energy: Energy<'a>,
    lbfgs: Lbfgs,
    point: Vec<f64>,
}

impl<'a> Descent<'a> {
    pub fn new(problem: &'a Problem) -> Descent<'a> {
        Descent { energy: Energy::new(problem), lbfgs: Lbfgs::new(MEMORY), point: Vec::new() }
    }

    /// Slides the pieces to a minimum and gives its energy, but gives up when three more steps like the last three
    /// would not bring it below `needed`.
    pub fn relax(&mut self, placed: &mut [Placed], needed: f64, context: &mut Context) -> Option<f64> {
        let mut recent = [f64::INFINITY; 3];
        let go_on = |iteration: usize, energy: f64| {
            let drop = std::mem::replace(&mut recent[iteration % 3], energy) - energy;
            energy - drop < needed && drop > SETTLED * energy
        };
        let limits = Limits { iterations: 200, gradient: 0.0, value: NEARLY_FEASIBLE, first_step: FIRST_STEP };
        self.descend(placed, 0.0, limits, go_on, context)
    }

    /// Tries to make a nearly feasible layout feasible: with clear gaps if there is room, or else as an exact fit.
    pub fn polish(&mut self, placed: &mut [Placed], context: &mut Context) -> Option<bool> {
        let tolerance = self.energy.problem.tolerance;
        let limits = Limits { iterations: 400, gradient: 0.0, value: tolerance * tolerance, first_step: 1.0 };
        for margin in [1000.0 * tolerance, 0.0] {
            if self.descend(placed, margin, limits, |_, _| true, context)? <= limits.value {
                return Some(true);
            }
        }
        Some(false)
    }

    fn descend(
        &mut self,
        placed: &mut [Placed],
        margin: f64,
        limits: Limits,
        go_on: impl FnMut(usize, f64) -> bool,
        context: &mut Context,
    ) -> Option<f64> {
        self.energy.load(placed, margin);
        self.point.clear();
        self.point.extend(placed.iter().flat_map(|at| at.centre));
        let function =
            |point: &[f64], gradient: &mut [f64]| context.spend().then(|| self.energy.evaluate(point, gradient));
        let energy = self.lbfgs.minimize(&mut self.point, limits, function, go_on)?;
        placed.iter_mut().zip(self.point.as_chunks::<2>().0).for_each(|(at, &centre)| at.centre = centre);
        Some(energy)
    }
}
