//! Simple polygons.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::predicates::{orientation, segments_meet};
use super::{Bounds, BoxTree, Point, decompose, distance_to_segment};

/// A simple polygon, anticlockwise, with no repeated vertex and none in line with its neighbours.
#[derive(Clone)]
pub struct Polygon {
    vertices: Arc<[Point]>,
    /// The convex parts of one that is not convex. Clones share them, and they are found once.
    parts: Arc<OnceLock<Vec<Vec<Point>>>>,
}

impl PartialEq for Polygon {
    fn eq(&self, other: &Polygon) -> bool {
        self.vertices == other.vertices
    }
}

impl fmt::Debug for Polygon {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Polygon").field("vertices", &self.vertices).finish()
    }
}

/// Why some points are no simple polygon.
#[derive(Debug, PartialEq)]
pub(crate) enum PolygonFault {
    NotFinite,
    NoArea,
    Crossing(Point, Point),
}

impl fmt::Display for PolygonFault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            PolygonFault::NotFinite => write!(out, "the polygon has a coordinate that is not finite"),
            PolygonFault::NoArea => write!(out, "the polygon has no area: it needs three points that are not in line"),
            PolygonFault::Crossing(a, b) => write!(
                out,
                "the polygon crosses or touches itself, at the edges that start at [{}, {}] and [{}, {}]",
                a.x, a.y, b.x, b.y
            ),
        }
    }
}

/// The edges of a closed ring, each from a vertex to the next.
pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone + '_ {
    ring.iter().copied().zip(ring.iter().skip(1).chain(ring.first()).copied())
}

impl Polygon {
    /// Takes either direction, and a first point repeated at the end.
    pub(crate) fn new(points: impl IntoIterator<Item = Point>) -> Result<Polygon, PolygonFault> {
        let mut points: Vec<Point> = points.into_iter().collect();
        if !points.iter().all(|point| point.is_finite()) {
            return Err(PolygonFault::NotFinite);
        }
        points.dedup();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        let count = points.len();
        let corner = |index: usize| (points[(index + count - 1) % count], points[index], points[(index + 1) % count]);
        if (0..count).map(corner).all(|(a, b, c)| orientation(a, b, c) == 0.0) {
            return Err(PolygonFault::NoArea);
        }
        let mut vertices = Vec::with_capacity(count);
        for (before, vertex, after) in (0..count).map(corner) {
            if orientation(before, vertex, after) != 0.0 {
                vertices.push(vertex);
            } else if (vertex - before).dot(after - vertex) < 0.0 {
                return Err(PolygonFault::Crossing(before, vertex));
            }
        }
        check_simple(&vertices)?;
        if signed_area(&vertices) < 0.0 {
            vertices[1..].reverse();
        }
        if signed_area(&vertices) > 0.0 { Ok(Polygon::of_ring(&vertices)) } else { Err(PolygonFault::NoArea) }
    }

    pub(crate) fn from_bounds(bounds: Bounds) -> Polygon {
        Polygon::of_ring(&bounds.corners())
    }

    /// Scaled about the origin by a positive factor.
    pub(crate) fn scaled(&self, factor: f64) -> Polygon {
        Polygon::of_ring(&self.vertices.iter().map(|&vertex| vertex * factor).collect::<Vec<_>>())
    }

    /// After a motion, which may mirror it.
    pub(crate) fn mapped(&self, motion: impl Fn(Point) -> Point) -> Polygon {
        let mut ring: Vec<Point> = self.vertices.iter().map(|&vertex| motion(vertex)).collect();
        if signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        Polygon::of_ring(&ring)
    }

    pub(super) fn of_ring(ring: &[Point]) -> Polygon {
        Polygon { vertices: ring.into(), parts: Arc::default() }
    }

    /// The corners, anticlockwise.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    pub(crate) fn area(&self) -> f64 {
        signed_area(&self.vertices)
    }

    pub(crate) fn centroid(&self) -> Point {
        centroid(&self.vertices)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.vertices.iter().copied())
    }

    pub(crate) fn is_convex(&self) -> bool {
        let after_next = self.vertices.iter().cycle().skip(2);
        edges(&self.vertices).zip(after_next).all(|((a, b), c)| orientation(a, b, *c) > 0.0)
    }

    /// Whether the point is inside. One on the boundary may count either way.
    pub(crate) fn contains(&self, point: Point) -> bool {
        let crosses = |(a, b): &(Point, Point)| {
            (a.y > point.y) != (b.y > point.y) && (orientation(*a, *b, point) > 0.0) == (b.y > a.y)
        };
        edges(&self.vertices).filter(crosses).count() % 2 == 1
    }

    pub(crate) fn distance_to_boundary(&self, point: Point) -> f64 {
        edges(&self.vertices).map(|(a, b)| distance_to_segment(point, a, b)).fold(f64::INFINITY, f64::min)
    }

    /// Convex anticlockwise rings that tile the polygon, on its own vertices.
    pub(crate) fn convex_parts(&self) -> Vec<Vec<Point>> {
        if self.is_convex() {
            return vec![self.vertices.to_vec()];
        }
        self.parts.get_or_init(|| decompose::convex_parts(&self.vertices)).clone()
    }
}

pub(super) fn centroid(ring: &[Point]) -> Point {
    let fan = edges(ring).map(|(a, b)| (a - ring[0], b - ring[0]));
    ring[0] + fan.fold(Point::ORIGIN, |moment, (a, b)| moment + (a + b) * a.cross(b)) / (6.0 * signed_area(ring))
}

fn signed_area(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| (a - ring[0]).cross(b - ring[0])).sum::<f64>() / 2.0
}

fn check_simple(ring: &[Point]) -> Result<(), PolygonFault> {
    let sides: Vec<_> = edges(ring).collect();
    let tree = BoxTree::new(sides.iter().map(|&(a, b)| Bounds::of([a, b])));
    for (index, &(a, b)) in sides.iter().enumerate() {
        let mut other = index;
        let meets = |candidate: usize| {
            other = candidate;
            candidate > index + 1 && (candidate + 1) % sides.len() != index && segments_meet((a, b), sides[candidate])
        };
        if tree.any(&Bounds::of([a, b]), meets) {
            return Err(PolygonFault::Crossing(a, sides[other].0));
        }
    }
    Ok(())
}

#[cfg(test)]
pub(super) mod tests {
    use std::f64::consts::TAU;

    use rand::RngExt;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// A polygon that is star-shaped about the origin, within the unit circle, and seldom convex.
    pub fn random_star(rng: &mut Xoshiro256PlusPlus, corners: usize) -> Polygon {
        let corner = |index: usize| {
            let angle = TAU * (index as f64 + 0.4 * rng.random::<f64>()) / corners as f64;
            Point::direction(angle) * rng.random_range(0.3..1.0)
        };
        Polygon::new((0..corners).map(corner)).unwrap()
    }

    fn polygon(points: &[[f64; 2]]) -> Result<Polygon, PolygonFault> {
        Polygon::new(points.iter().map(|&point| point.into()))
    }

    #[test]
    fn direction_repeated_points_and_points_in_line_make_no_difference() {
        let clean = polygon(&[[0., 0.], [4., 0.], [0., 3.]]).unwrap();
        assert_eq!(polygon(&[[0., 0.], [0., 3.], [4., 0.], [4., 0.], [2., 0.], [0., 0.]]).unwrap(), clean);
        assert_eq!(clean.area(), 6.0);
        assert!(clean.centroid().distance(Point::new(4.0 / 3.0, 1.0)) < 1e-15);
    }

    #[test]
    fn bow_ties_spikes_pinches_and_lines_are_refused() {
        let crossing = |points: &[[f64; 2]]| matches!(polygon(points), Err(PolygonFault::Crossing(..)));
        assert!(crossing(&[[0., 0.], [1., 1.], [1., 0.], [0., 1.]]));
        assert!(crossing(&[[0., 0.], [3., 0.], [2., 0.], [0., 1.]]));
        assert!(crossing(&[[0., 0.], [4., 0.], [4., 2.], [2., 0.], [0., 2.]]));
        assert_eq!(polygon(&[[0., 0.], [1., 1.], [2., 2.]]), Err(PolygonFault::NoArea));
        assert_eq!(polygon(&[]), Err(PolygonFault::NoArea));
        assert_eq!(polygon(&[[0., 0.], [1., f64::NAN], [2., 2.]]), Err(PolygonFault::NotFinite));
    }
}
