//! Convex bodies, and how deeply two of them penetrate.

use std::f64::consts::TAU;

use crate::geometry::{self, Bounds, Point, distance_to_segment, edges, segments_meet};

/// Up to this many corners, every corner is tried against every edge.
const FEW_CORNERS: usize = 32;
/// Rounding can turn an edge that is shorter than this share of the coordinates, so that it cuts into its own ring.
const SHORT_EDGE: f64 = 1e-5;

/// A circle (one point and a radius), a segment, or a convex anticlockwise ring.
#[derive(Clone)]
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
    // The diameter is no shorter than the box, so its two ends lie far from the middle. The rest need no sorting.
    let bounds = Bounds::of(points.iter().copied());
    let farthest = points.iter().map(|point| point.distance(bounds.centre())).fold(0.0, f64::max);
    let nearest_end = 0.99 * bounds.size().x.max(bounds.size().y) - farthest;
    points.retain(|point| point.distance(bounds.centre()) >= nearest_end);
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

    /// How far the body reaches from the origin along a unit vector.
    pub fn reach_along(&self, direction: Point) -> f64 {
        self.points.iter().map(|corner| corner.dot(direction)).fold(f64::NEG_INFINITY, f64::max) + self.radius
    }

    /// A quick proof that the depth is at most `limit`, which may be negative. False proves nothing.
    pub fn is_shallower_than(&self, other: &Body, limit: f64) -> bool {
        if self.radius > 0.0 || other.radius > 0.0 {
            return self.depth(other) <= limit;
        }
        has_parting_edge(self, &other.points, limit) || has_parting_edge(other, &self.points, limit)
    }

    /// The distance between two circles or segments. It is negative where one enters a circle.
    pub fn distance(&self, other: &Body) -> f64 {
        match (&self.points[..], &other.points[..]) {
            (&[a, b], &[c, d]) if segments_meet((a, b), (c, d)) => 0.0,
            (&[a, b], &[c, d]) => [(a, c, d), (b, c, d), (c, a, b), (d, a, b)]
                .map(|(end, from, to)| distance_to_segment(end, from, to))
                .into_iter()
                .fold(f64::INFINITY, f64::min),
            _ => -self.depth(other),
        }
    }

    /// Edges below this length may point anywhere.
    fn short_edge(&self) -> f64 {
        SHORT_EDGE * self.bounds.min.length().max(self.bounds.max.length())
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
    if is_inside(point, ring) { gap } else { -gap }
}

/// By counting crossings, which does not depend on the direction of a very short edge.
pub(super) fn is_inside(point: Point, ring: &[Point]) -> bool {
    let crosses = |&(a, b): &(Point, Point)| {
        (a.y > point.y) != (b.y > point.y) && ((b - a).cross(point - a) > 0.0) == (b.y > a.y)
    };
    edges(ring).filter(crosses).count() % 2 == 1
}

/// Whether `body` has an edge behind which no corner of `other` reaches by more than `limit`.
fn has_parting_edge(body: &Body, other: &[Point], limit: f64) -> bool {
    let short = body.short_edge();
    // A corner that is too deep behind one edge is the best guess for the next.
    let mut guess = 0;
    edges(&body.points).any(|(a, b)| {
        let length = a.distance(b);
        let is_deep = |&corner: &usize| (b - a).cross(other[corner] - a) > limit * length;
        length > short && (guess..other.len()).chain(0..guess).find(is_deep).map(|deep| guess = deep).is_none()
    })
}

/// The least, over the edges of `body`, of how far `other` reaches behind that edge.
fn depth_across_edges(body: &Body, other: &[Point]) -> f64 {
    let (ring, short) = (&body.points, body.short_edge());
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
