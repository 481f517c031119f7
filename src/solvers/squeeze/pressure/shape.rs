//! The one shape that all pieces share, laid out for the lanes.

use super::lanes::Lanes;
use super::parts::split;
use super::points::Points;
use super::tuning::scope::{MOST_CORNERS, MOST_PARTS, MOST_RADIUS};
use crate::geometry::{Bounds, Point, convex_hull, edges};
use crate::solvers::squeeze::problem::Form;

pub struct Shape {
    pub parts: Vec<Part>,
    /// The parts again, in double precision.
    pub rings: Vec<Vec<Point>>,
    pub hull: Vec<Point>,
    pub radius: f64,
}

/// In the piece's own coordinates.
pub struct Part {
    /// All parts have equally many: the spare ones lie in the middle.
    pub corners: Vec<Points>,
    /// Outward normals, and distances.
    pub edges: Vec<(Points, Lanes)>,
    /// Of a circle around it.
    pub middle: Points,
    pub radius: f32,
}

impl Shape {
    /// `None` if the form is slender, or has holes or too many corners or parts.
    pub fn new(form: &Form) -> Option<Shape> {
        (form.holes.is_empty() && form.outline.len() <= MOST_CORNERS && form.radius <= MOST_RADIUS).then_some(())?;
        let rings = split(&form.outline).filter(|rings| rings.len() <= MOST_PARTS)?;
        rings.iter().all(|ring| ring.len() >= 3).then_some(())?;
        let most = rings.iter().map(Vec::len).max()?;
        let part = |ring: &Vec<Point>| {
            let middle = ring.iter().fold(Point::ORIGIN, |sum, &corner| sum + corner) / ring.len() as f64;
            let edge = |(from, to): (Point, Point)| {
                let normal = (to - from).right().unit();
                (Points::all(normal), Lanes::all(normal.dot(from) as f32))
            };
            let centre = Bounds::of(ring.iter().copied()).centre();
            let radius = ring.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
            Part {
                corners: ring.iter().copied().chain([middle].into_iter().cycle()).take(most).map(Points::all).collect(),
                edges: edges(ring).map(edge).collect(),
                middle: Points::all(centre),
                radius: radius as f32,
            }
        };
        let parts = rings.iter().map(part).collect();
        Some(Shape { parts, rings, hull: convex_hull(form.outline.clone()), radius: form.radius })
    }
}
