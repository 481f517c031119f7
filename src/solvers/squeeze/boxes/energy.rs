//! The sum of squared penetration depths of a layout, and its descent.

use super::sheet::{Outline, Placed, Sheet, Xy};
use super::tuning::annealing::*;
use crate::geometry::Point;
use crate::search::Context;
use crate::search::lbfgs::{Lbfgs, Limits};
use crate::search::vector::{lesser, positive_part};
use crate::solvers::squeeze::neighbours::{Neighbours, Pair};
use crate::solvers::squeeze::stopped::Stopped;

pub(super) struct Energy<'a> {
    sheet: &'a Sheet<'a>,
    halves: Vec<Point>,
    neighbours: Neighbours,
    /// With the distances of their centres at which they touch.
    pairs: Vec<Pair<Point>>,
}

impl<'a> Energy<'a> {
    pub fn new(sheet: &'a Sheet) -> Energy<'a> {
        Energy { sheet, halves: Vec::new(), neighbours: Neighbours::new(SKIN), pairs: Vec::new() }
    }

    /// Takes the sizes of a layout, each side moved out by `margin`.
    pub fn load(&mut self, placed: &[Placed], margin: f64) {
        self.halves.clear();
        self.halves.extend(placed.iter().map(|at| Point::from(at.size.map(|side| side / 2.0 + margin))));
        self.neighbours.forget();
    }

    #[inline]
    fn refresh_pairs(&mut self, centres: &[Xy]) {
        let (centres, halves) = (centres.iter().map(|&centre| Point::from(centre)), &self.halves);
        if self.neighbours.is_stale(centres.clone()) {
            self.pairs.clear();
            let add = |first: u32, second: u32| {
                self.pairs.push(Pair { first, second, extra: halves[first as usize] + halves[second as usize] });
            };
            self.neighbours.list(centres, |piece| halves[piece], add);
        }
    }

    /// Whether the list has every pair that overlaps at these centres. For debug assertions.
    fn is_list_complete(&mut self, centres: &[Xy]) -> bool {
        self.refresh_pairs(centres);
        let overlaps = |&(first, second): &(usize, usize)| {
            let (apart, reach) =
                (Point::from(centres[first]) - centres[second].into(), self.halves[first] + self.halves[second]);
            apart.x.abs() < reach.x && apart.y.abs() < reach.y
        };
        let listed = self.pairs.iter().map(|pair| (pair.first as usize, pair.second as usize));
        let all = (0..centres.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        listed.filter(overlaps).count() == all.filter(overlaps).count()
    }

    /// The energy at these centres. Overwrites the gradient.
    pub fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        let (centres, slopes) = (point.as_chunks::<2>().0, gradient.as_chunks_mut::<2>().0);
        self.refresh_pairs(centres);
        let mut total = 0.0;
        for ((&centre, &half), slope) in centres.iter().zip(&self.halves).zip(slopes.iter_mut()) {
            total += trespass(self.sheet, centre, half.into(), slope);
        }
        for pair in &self.pairs {
            let (first, second) = (pair.first as usize, pair.second as usize);
            let apart = [centres[first][0] - centres[second][0], centres[first][1] - centres[second][1]];
            let depths = [pair.extra.x - apart[0].abs(), pair.extra.y - apart[1].abs()];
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
pub(super) fn trespass(sheet: &Sheet, centre: Xy, half: Xy, slope: &mut Xy) -> f64 {
    let corner = [centre[0].abs() + half[0], centre[1].abs() + half[1]];
    let mut total = 0.0;
    match sheet.outline {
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
    for (depth, way_out) in sheet.obstacles.iter().filter_map(|obstacle| obstacle.penetration(centre, half)) {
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
    pub fn new(sheet: &'a Sheet) -> Descent<'a> {
        Descent { energy: Energy::new(sheet), lbfgs: Lbfgs::new(MEMORY), point: Vec::new() }
    }

    /// Slides the pieces to a minimum and gives its energy, but gives up when three more steps like the last three
    /// would not bring it below `needed`.
    pub fn relax(&mut self, placed: &mut [Placed], needed: f64, context: &mut Context) -> Result<f64, Stopped> {
        let mut recent = [f64::INFINITY; 3];
        let go_on = |iteration: usize, energy: f64| {
            let drop = std::mem::replace(&mut recent[iteration % 3], energy) - energy;
            energy - drop < needed && drop > LEAST_GAIN * energy
        };
        let limits = Limits {
            iterations: MOST_ITERATIONS,
            gradient: 0.0,
            value: NEARLY_FEASIBLE,
            first_step: LONGEST_FIRST_STEP,
        };
        self.descend(placed, 0.0, limits, go_on, context)
    }

    /// Tries to make a nearly feasible layout feasible: with clear gaps if there is room, or else as an exact fit.
    pub fn polish(&mut self, placed: &mut [Placed], context: &mut Context) -> Result<bool, Stopped> {
        let tolerance = self.energy.sheet.tolerance;
        let limits = Limits {
            iterations: MOST_POLISHING_ITERATIONS,
            gradient: 0.0,
            value: tolerance * tolerance,
            first_step: 1.0,
        };
        for margin in [POLISHING_GAP * tolerance, 0.0] {
            if self.descend(placed, margin, limits, |_, _| true, context)? <= limits.value {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn descend(
        &mut self,
        placed: &mut [Placed],
        margin: f64,
        limits: Limits,
        go_on: impl FnMut(usize, f64) -> bool,
        context: &mut Context,
    ) -> Result<f64, Stopped> {
        self.energy.load(placed, margin);
        self.point.clear();
        self.point.extend(placed.iter().flat_map(|at| at.centre));
        let function =
            |point: &[f64], gradient: &mut [f64]| context.spend().then(|| self.energy.evaluate(point, gradient));
        let energy = self.lbfgs.minimize(&mut self.point, limits, function, go_on).ok_or(Stopped::BudgetSpent)?;
        debug_assert!(self.energy.is_list_complete(self.point.as_chunks().0));
        placed.iter_mut().zip(self.point.as_chunks::<2>().0).for_each(|(at, &centre)| at.centre = centre);
        Ok(energy)
    }
}
