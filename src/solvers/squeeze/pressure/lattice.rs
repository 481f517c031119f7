//! Dense lattices of a shape and its half turn, found by squeezing one cell.
//!
//! # References
//! Kuperberg and Kuperberg, "Double-lattice packings of convex bodies in the plane", Discrete and Computational
//! Geometry 5, 1990.

use rand::RngExt;

use super::descent::{Descent, Landscape};
use super::kernel::{Pushes, Relative};
use super::lanes::Lanes;
use super::points::Points;
use super::shape::Shape;
use super::tuning::descent::INTERVAL;
use super::tuning::lattices::*;
use crate::geometry::Point;
use crate::search::Context;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::in_unit_disc;
use crate::solvers::squeeze::stopped::{Stopped, spend};

/// Each round of Lagrange's reduction shortens a step by a constant factor, so few are needed.
const MOST_REDUCTIONS: usize = 8;

/// The cells that a piece may touch, as multiples of the two steps: of upright pieces, then of half-turned ones.
const NEAR_CELLS: [(bool, Lanes, Lanes); 3] = [
    (false, Lanes([1.0, 0.0, 1.0, 1.0, 2.0, 1.0, 2.0, 1.0]), Lanes([0.0, 1.0, 1.0, -1.0, 1.0, 2.0, -1.0, -2.0])),
    (
        true,
        Lanes([-2.0, -1.0, 0.0, 1.0, -2.0, -1.0, 0.0, 1.0]),
        Lanes([-2.0, -2.0, -2.0, -2.0, -1.0, -1.0, -1.0, -1.0]),
    ),
    (true, Lanes([-2.0, -1.0, 0.0, 1.0, -2.0, -1.0, 0.0, 1.0]), Lanes([0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0])),
];

/// An upright piece at each sum of whole multiples of two steps, and a half-turned one at `partner` from each.
#[derive(Clone, Copy)]
pub struct Lattice {
    pub along: Point,
    pub across: Point,
    pub partner: Point,
}

struct Cell<'a, 'b> {
    shape: &'a Shape,
    context: &'a mut Context<'b>,
    pressure: f32,
    earlier: f32,
}

impl Lattice {
    fn from_lanes(lanes: Lanes) -> Lattice {
        let point = |first: usize| Point::new(f64::from(lanes.0[first]), f64::from(lanes.0[first + 1]));
        Lattice { along: point(0), across: point(2), partner: point(4) }
    }

    fn to_lanes(self) -> Lanes {
        let Lattice { along, across, partner } = self;
        Lanes([along.x, along.y, across.x, across.y, partner.x, partner.y, 0.0, 0.0].map(|entry| entry as f32))
    }

    pub fn area(&self) -> f64 {
        self.along.cross(self.across).abs()
    }

    /// A point as multiples of the two steps.
    fn coordinates(&self, point: Point) -> Point {
        Point::new(point.cross(self.across), self.along.cross(point)) / self.along.cross(self.across)
    }

    /// The same lattice with the shortest steps, by Lagrange's reduction, and the partner within the cell.
    fn reduced(mut self) -> Lattice {
        for _ in 0..MOST_REDUCTIONS {
            self.across -= self.along * (self.across.dot(self.along) / self.along.length_squared()).round();
            (self.along, self.across) = (self.across, self.along);
        }
        let cell = self.coordinates(self.partner);
        Lattice { partner: self.partner - self.along * cell.x.floor() - self.across * cell.y.floor(), ..self }
    }

    /// Squeezes a random cell. `None` if it collapses, or its pieces overlap.
    pub fn random(engine: &mut Engine, shape: &Shape) -> Result<Option<Lattice>, Stopped> {
        let rng = engine.rng();
        let along = in_unit_disc(rng).unit() * rng.random_range(1.0..3.0);
        let across =
            along.right() * (3.0 * std::f64::consts::PI / along.length_squared()) + along * rng.random::<f64>();
        let mut lattice =
            Lattice { along, across, partner: along * rng.random::<f64>() + across * rng.random::<f64>() };
        let mut descent = Descent::default();
        for pressure in CELL_PRESSURES {
            let mut variables = vec![lattice.reduced().to_lanes()];
            let mut cell = Cell { shape, context: engine.context, pressure, earlier: f32::INFINITY };
            descent.minimize(&mut variables, &mut cell)?;
            lattice = Lattice::from_lanes(variables[0]);
            if lattice.area().is_nan() || lattice.area() < LEAST_CELL_SHARE * 2.0 * engine.problem.forms[0].area {
                return Ok(None);
            }
        }
        Ok(Some(lattice.reduced()).filter(|lattice| lattice.is_clear(shape)))
    }

    /// Whether no piece lies deep in another. Squeezing sees only the nearest cells, and a long shape can reach further.
    pub fn is_clear(&self, shape: &Shape) -> bool {
        let [rows, columns] =
            [self.across, self.along].map(|step| (2.0 * shape.radius * step.length() / self.area()) as i32 + 1);
        let cells = (-rows..=rows).flat_map(|row| (-columns..=columns).map(move |column| (row, column)));
        let offsets = cells.map(|(row, column)| self.along * f64::from(row) + self.across * f64::from(column));
        let others = offsets
            .flat_map(|offset| [(offset, 1.0), (offset + self.partner, -1.0)])
            .filter(|&other| other != (Point::ORIGIN, 1.0));
        let pose = |(offset, cos)| Relative { offset: Points::all(offset), turn: Points::all(Point::new(cos, 0.0)) };
        let poses: Vec<Relative> = others.map(pose).collect();
        let mut distances = vec![Lanes::ZERO; poses.len()];
        shape.parts.iter().flat_map(|part| shape.parts.iter().map(move |other| (part, other))).all(|(part, other)| {
            part.distances(other, &poses, 0.0, &mut distances);
            distances.iter().all(|distance| distance.0[0] > -MOST_DEPTH)
        })
    }
}

impl Landscape for Cell<'_, '_> {
    #[inline(always)]
    fn evaluate(&mut self, point: &[Lanes], gradient: &mut [Lanes]) -> Result<f32, Stopped> {
        spend(self.context, 1)?;
        let Lattice { along, across, partner } = Lattice::from_lanes(point[0]);
        let sign = f64::from(self.pressure).copysign(along.cross(across));
        let mut slope = Lattice { along: across.right() * sign, across: -along.right() * sign, partner: Point::ORIGIN };
        let mut value = (sign * along.cross(across)) as f32;
        let poses = NEAR_CELLS.map(|(is_turned, rows, columns)| {
            let (shift, cos) = if is_turned { (partner, -1.0) } else { (Point::ORIGIN, 1.0) };
            let offset = Points::all(shift) + Points::all(along) * rows + Points::all(across) * columns;
            Relative { offset, turn: Points::all(Point::new(cos, 0.0)) }
        });
        let [mut pushes, mut sums] = [[Pushes::default(); NEAR_CELLS.len()]; 2];
        for (part, other) in
            self.shape.parts.iter().flat_map(|part| self.shape.parts.iter().map(move |other| (part, other)))
        {
            part.overlaps(other, &poses, &mut pushes);
            for (sum, pushes) in sums.iter_mut().zip(&pushes) {
                (sum.energy, sum.slope) = (sum.energy + pushes.energy, sum.slope + pushes.slope);
            }
        }
        for ((is_turned, rows, columns), Pushes { energy, slope: slopes, .. }) in NEAR_CELLS.into_iter().zip(sums) {
            // The half-turned pieces meet each other just as the upright ones do.
            let weight: f32 = if is_turned { 1.0 } else { 2.0 };
            let total = |factors: Lanes| {
                Point::new(f64::from((slopes.x * factors).sum()), f64::from((slopes.y * factors).sum()))
                    * f64::from(weight)
            };
            value += weight * energy.sum();
            slope.along += total(rows);
            slope.across += total(columns);
            slope.partner += total(Lanes::all(f32::from(is_turned)));
        }
        gradient[0] = slope.to_lanes();
        Ok(value)
    }

    fn goes_on(&mut self, iteration: usize, value: f32) -> bool {
        !iteration.is_multiple_of(INTERVAL)
            || std::mem::replace(&mut self.earlier, value) - value > CELL_LEAST_GAIN * value
    }
}
