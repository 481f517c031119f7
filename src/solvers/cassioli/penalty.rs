//! The objective f_N of section 2, with its gradient.

use super::neighbours::Neighbours;
use super::problem::Problem;
use crate::geometry::Point;
use crate::search::vector::{Path, positive_part};

/// What two overlapping rectangles add to the penalty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Overlap {
    /// The paper's f^x times f^y, which has a kink at contact.
    Product,
    /// The same with each factor squared.
    Squared,
    /// The square of the shortest move that parts them. It does not flatten where two corners meet, so it polishes.
    Depth,
}

pub(super) struct Penalty<'a> {
    problem: &'a Problem<'a>,
    is_vertical: Vec<bool>,
    neighbours: Neighbours,
    path: Path,
}

impl<'a> Penalty<'a> {
    pub fn new(problem: &'a Problem<'a>, path: Path) -> Penalty<'a> {
        Penalty { problem, is_vertical: Vec::new(), neighbours: Neighbours::default(), path }
    }

    /// Fixes the number of rectangles and their orientations.
    pub fn orient(&mut self, is_vertical: &[bool]) {
        is_vertical.clone_into(&mut self.is_vertical);
        self.neighbours.forget();
    }

    /// The coordinates and the gradient hold x and y of each centre in turn.
    pub fn evaluate(&mut self, overlap: Overlap, coordinates: &[f64], gradient: &mut [f64]) -> f64 {
        self.path.run(
            #[inline(always)]
            || self.add_up(overlap, coordinates, gradient),
        )
    }

    #[inline(always)]
    fn add_up(&mut self, overlap: Overlap, coordinates: &[f64], gradient: &mut [f64]) -> f64 {
        self.neighbours.update(self.problem, coordinates, &self.is_vertical);
        gradient.fill(0.0);
        let centres = coordinates.as_chunks().0;
        let gradient = &mut gradient.as_chunks_mut().0[..centres.len()];
        let overlaps = match overlap {
            Overlap::Product => self.add_pairs(centres, gradient, product),
            Overlap::Squared => self.add_pairs(centres, gradient, squared),
            Overlap::Depth => self.add_pairs(centres, gradient, depth),
        };
        overlaps + self.add_walls(centres, gradient)
    }

    #[inline(always)]
    fn add_pairs(
        &self,
        centres: &[[f64; 2]],
        gradient: &mut [[f64; 2]],
        term: impl Fn(Point, Point) -> (f64, Point),
    ) -> f64 {
        let mut total = 0.0;
        for pair in self.neighbours.pairs() {
            let (first, second) = (pair.first as usize, pair.second as usize);
            let (value, slope) = term(Point::from(centres[first]) - Point::from(centres[second]), pair.reach_squared);
            total += value;
            gradient[first] = (Point::from(gradient[first]) + slope).into();
            gradient[second] = (Point::from(gradient[second]) - slope).into();
        }
        total
    }

    /// The sum of the h_i.
    #[inline(always)]
    fn add_walls(&self, centres: &[[f64; 2]], gradient: &mut [[f64; 2]]) -> f64 {
        let mut total = 0.0;
        for contact in &self.neighbours.contacts {
            let rectangle = contact.rectangle as usize;
            let corner = Point::from(centres[rectangle]) + contact.corner;
            let (excess, slope) = self.problem.sides[contact.side as usize].at(corner);
            if excess > 0.0 {
                total += excess * excess;
                gradient[rectangle] = (Point::from(gradient[rectangle]) + slope * (2.0 * excess)).into();
            }
        }
        total
    }
}

/// f^x and f^y.
#[inline(always)]
fn factors(apart: Point, reach_squared: Point) -> Point {
    Point::new(positive_part(reach_squared.x - apart.x * apart.x), positive_part(reach_squared.y - apart.y * apart.y))
}

#[inline(always)]
fn product(apart: Point, reach_squared: Point) -> (f64, Point) {
    let Point { x, y } = factors(apart, reach_squared);
    (x * y, Point::new(apart.x * y, apart.y * x) * if x * y > 0.0 { -2.0 } else { 0.0 })
}

#[inline(always)]
fn squared(apart: Point, reach_squared: Point) -> (f64, Point) {
    let Point { x, y } = factors(apart, reach_squared);
    (x * y * (x * y), Point::new(apart.x * y, apart.y * x) * (-4.0 * (x * y)))
}

#[inline(always)]
fn depth(apart: Point, reach_squared: Point) -> (f64, Point) {
    let reach = Point::new(reach_squared.x.sqrt(), reach_squared.y.sqrt());
    let (x, y) = (positive_part(reach.x - apart.x.abs()), positive_part(reach.y - apart.y.abs()));
    let parting = if x < y { Point::new(x.copysign(apart.x), 0.0) } else { Point::new(0.0, y.copysign(apart.y)) };
    (parting.length_squared(), parting * -2.0)
}
