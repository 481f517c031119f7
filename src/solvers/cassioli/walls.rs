//! The functions g of equation 3.

use crate::geometry::{ConvexRegion, Inequality, Point, edges};
use crate::model::Wall;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scaling {
    /// Lengths are in roots of a rectangle's area, and near the wall each g is about the distance beyond it.
    Normalised,
    /// Lengths and inequalities stand as the instance writes them, as in the paper.
    None,
}

/// The origin and unit of length that the solver works in.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub origin: Point,
    pub unit: f64,
}

impl Frame {
    pub fn inward(self, point: Point) -> Point {
        (point - self.origin) / self.unit
    }

    #[inline]
    pub fn outward(self, point: Point) -> Point {
        self.origin + point * self.unit
    }
}

/// One function g. In a polynomial, entry `[i][j]` is the coefficient of `x^i y^j`.
pub(super) enum Side<'a> {
    Line([[f64; 2]; 2]),
    Conic([[f64; 3]; 3]),
    Quartic([[f64; 5]; 5]),
    Other { inequality: &'a Inequality, frame: Frame, factor: f64, scaling: Scaling },
}

/// The sides of a convex wall. The weight multiplies their squares.
pub(super) fn sides(wall: &Wall, frame: Frame, scaling: Scaling, weight: f64) -> Vec<Side<'_>> {
    let slope = weight.sqrt();
    match wall {
        Wall::Circle(radius) => {
            let radius = radius / frame.unit;
            let bend = slope / (2.0 * radius);
            vec![Side::Conic([[-bend * radius * radius, 0.0, bend], [0.0; 3], [bend, 0.0, 0.0]])]
        }
        Wall::Region(region) => {
            let side = |inequality| {
                let steepness = steepness(region, inequality, frame)?;
                let factor = if scaling == Scaling::Normalised { slope / steepness } else { slope };
                Some(Side::new(inequality, frame, factor, scaling))
            };
            region.inequalities().iter().filter_map(side).collect()
        }
        Wall::Strip(_) => unreachable!("it declares no strip"),
        Wall::Rectangle(..) | Wall::Polygon(_) => {
            let side = |(from, to): (Point, Point)| {
                let outward = (to - from).right().unit() * slope;
                Side::Line([[-outward.dot(frame.inward(from)), outward.y], [outward.x, 0.0]])
            };
            wall.polygon().map_or(Vec::new(), |polygon| edges(polygon.vertices()).map(side).collect())
        }
    }
}

/// How much g grows over one unit, on average along its part of the wall. A constant g has no steepness.
pub(super) fn steepness(region: &ConvexRegion, inequality: &Inequality, frame: Frame) -> Option<f64> {
    // Far enough to clear the gap between the outline and the wall.
    let step = (0.01 * frame.unit).max(1e-4 * region.outline().bounds().size().length());
    let rate = |point: Point| {
        let gradient = inequality.at(point).gradient;
        libm::hypot(gradient.x, gradient.y) * frame.unit
    };
    let probe = |(from, to): (Point, Point)| {
        let on_wall = (from + to) / 2.0;
        let beyond = on_wall + (to - from).right().unit() * step;
        // A cube is flat on the wall itself, and a root is upright there.
        let is_regular = (0.5..2.0).contains(&(rate(on_wall) / rate(beyond)));
        (inequality.at(beyond).value, rate(if is_regular { on_wall } else { beyond }), from.distance(to))
    };
    let probes: Vec<_> = edges(region.outline().vertices()).map(probe).filter(|probe| probe.1.is_normal()).collect();
    // An inequality that has no part in the wall is measured where it comes nearest.
    let highest = probes.iter().map(|probe| probe.0).reduce(f64::max)?;
    let outside = probes.iter().filter(|probe| probe.0 >= highest.min(0.0));
    let (sum, length) =
        outside.fold((0.0, 0.0), |(sum, total), &(_, rate, length)| (sum + rate * length, total + length));
    Some(sum / length)
}

impl<'a> Side<'a> {
    fn new(inequality: &'a Inequality, frame: Frame, factor: f64, scaling: Scaling) -> Side<'a> {
        let Some(terms) = inequality.expand(frame.origin, frame.unit) else {
            return Side::Other { inequality, frame, factor, scaling };
        };
        let powers = (0..5).flat_map(|i| (0..5).map(move |j| (i, j)));
        match powers.filter(|&(i, j)| terms[i][j] != 0.0).map(|(i, j)| i + j).max() {
            Some(1) => Side::Line(scaled(&terms, factor)),
            Some(2) => Side::Conic(scaled(&terms, factor)),
            _ => Side::Quartic(scaled(&terms, factor)),
        }
    }

    /// The value and the gradient.
    #[inline(always)]
    pub fn at(&self, point: Point) -> (f64, Point) {
        match self {
            Side::Line(terms) => horner(terms, point),
            Side::Conic(terms) => horner(terms, point),
            Side::Quartic(terms) => horner(terms, point),
            &Side::Other { inequality, frame, factor, scaling } => tamed(inequality, frame, factor, scaling, point),
        }
    }
}

fn scaled<const SIZE: usize>(terms: &[[f64; 5]; 5], factor: f64) -> [[f64; SIZE]; SIZE] {
    std::array::from_fn(|i| std::array::from_fn(|j| terms[i][j] * factor))
}

/// Horner's rule in x over Horner's rule in y, for the terms of degree below `SIZE`.
#[inline(always)]
fn horner<const SIZE: usize>(terms: &[[f64; SIZE]; SIZE], point: Point) -> (f64, Point) {
    // Adding -0.0 changes no number, so the compiler drops it.
    let times = |sum: f64, factor: f64, is_empty: bool| if is_empty { -0.0 } else { sum * factor };
    let (mut value, mut gradient) = (terms[SIZE - 1][0], Point::ORIGIN);
    for degree in 1..SIZE {
        let row = &terms[SIZE - 1 - degree];
        let (mut part, mut part_by_y) = (row[degree], 0.0);
        for step in 1..=degree {
            part_by_y = times(part_by_y, point.y, step == 1) + part;
            part = part * point.y + row[degree - step];
        }
        gradient.x = times(gradient.x, point.x, degree == 1) + value;
        gradient.y = times(gradient.y, point.x, degree == 1) + part_by_y;
        value = value * point.x + part;
    }
    (value, gradient)
}

/// Far outside, an exponential would drown every other term or overflow. So above 1 the logarithm of a normalised
/// g takes over.
fn tamed(inequality: &Inequality, frame: Frame, factor: f64, scaling: Scaling, point: Point) -> (f64, Point) {
    const ABOVE_ANY_LOGARITHM: f64 = 1000.0;
    let slope = inequality.at(frame.outward(point));
    let (value, gradient) = (slope.value * factor, slope.gradient * (factor * frame.unit));
    if value.is_nan() || value == f64::INFINITY || (value > 0.0 && !gradient.is_finite()) {
        (ABOVE_ANY_LOGARITHM + point.length(), point.unit())
    } else if value > 1.0 && scaling == Scaling::Normalised {
        (1.0 + libm::log(value), gradient / value)
    } else {
        (value, gradient)
    }
}
