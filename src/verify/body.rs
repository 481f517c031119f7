//! Convex bodies, and how deeply two of them penetrate.

use std::f64::consts::TAU;

use crate::geometry::{self, Bounds, Point, distance_to_segment, edges};

/// Up to this many corners, every corner is tried against every edge.
const FEW_CORNERS: usize = 32;
/// Rounding can turn an edge that is shorter than this share of the coordinates, so that it cuts into its own ring.
const SHORT_EDGE: f64 = 1e-5;

/// A circle (one point and a radius), a segment, or a convex anticlockwise ring.
pub(super) struct Body {
    pub points: Vec<Point>,
    pub radius: f64,
    pub bounds: Bounds,
}

/// The greatest distance across all the bodies. A circle counts as 32 points of its rim, which is within 0.5%.
pub(super) fn diameter(bodies: impl Iterator<Item = Body>) -> f64 {
    let mut points = Vec::new();
    for body in bodies {
        if body.radius > 0.0 {
            points.extend(
                (0..32).map(|step| body.points[0] + Point::direction(TAU * f64::from(step) / 32.0) * body.radius),
            );
        } else {
            points.extend(&body.points);
        }
    }
    geometry::diameter(points)
}

impl Body {
    pub fn new(points: Vec<Point>, radius: f64) -> Body {
        Body { bounds: Bounds::of(points.iter().copied()).grown(radius), points, radius }
    }

    /// The distance from `point` to the body's farthest point.
    pub fn reach(&self, point: Point) -> f64 {
        self.points.iter().map(|corner| corner.distance(point)).fold(0.0, f64::max) + self.radius
    }

    /// The shortest move that parts the two. Zero or less when they touch or lie apart.
    pub fn depth(&self, other: &Body) -> f64 {
        match (&self.points[..], &other.points[..]) {
            (&[a], &[b]) => self.radius + other.radius - a.distance(b),
            (&[centre], ring) => self.radius + depth_of_point(centre, ring),
            (ring, &[centre]) => other.radius + depth_of_point(centre, ring),
            (first, second) => depth_across_edges(self, second).min(depth_across_edges(other, first)),
        }
    }
}

/// The distance to the ring's boundary: positive inside, negative outside.
fn depth_of_point(point: Point, ring: &[Point]) -> f64 {
    let gap = edges(ring).map(|(a, b)| distance_to_segment(point, a, b)).fold(f64::INFINITY, f64::min);
    // By counting crossings, which does not depend on the direction of a very short edge.
    let crosses = |&(a, b): &(Point, Point)| {
        (a.y > point.y) != (b.y > point.y) && ((b - a).cross(point - a) > 0.0) == (b.y > a.y)
    };
    let inside = edges(ring).filter(crosses).count() % 2 == 1;
    if inside { gap } else { -gap }
}

/// The least, over the edges of `body`, of how far `other` reaches behind that edge.
fn depth_across_edges(body: &Body, other: &[Point]) -> f64 {
    let (ring, short) = (&body.points, SHORT_EDGE * body.bounds.min.length().max(body.bounds.max.length()));
    let mut least = f64::INFINITY;
    let mut deepest_corner = 0;
    for (a, b) in edges(ring).filter(|(a, b)| a != b) {
        let inward = -(b - a).right().unit();
        let behind = |corner: usize| (other[corner] - a).dot(inward);
        if other.len() > FEW_CORNERS {
            // The deepest corner moves round with the edge. Any corner gives a lower bound, so if this one is
            // no shallower than the least so far, the edge needs no further look.
            while behind((deepest_corner + 1) % other.len()) > behind(deepest_corner) {
                deepest_corner = (deepest_corner + 1) % other.len();
            }
            if behind(deepest_corner) >= least {
                continue;
            }
        }
        deepest_corner = (0..other.len()).max_by(|&i, &j| behind(i).total_cmp(&behind(j))).unwrap_or(0);
        let mut depth = behind(deepest_corner);
        if depth < least && a.distance(b) < short {
            depth += ring.iter().map(|&corner| (a - corner).dot(inward)).fold(0.0, f64::max);
        }
        least = least.min(depth);
        if least <= 0.0 {
            break;
        }
    }
    least
}
