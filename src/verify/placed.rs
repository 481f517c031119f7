//! Figures where a layout puts them, and whether two of them are too close.

use std::cell::Cell;

use super::body::Body;
use super::figure::{Figure, Pieces};
use crate::geometry::{Bounds, Point, Turn};
use crate::model::Placement;

/// How two figures fail to keep their distance.
#[derive(Clone, Copy)]
pub(super) enum Conflict {
    /// A part of one penetrates a part of the other this deeply.
    Depth(f64),
    /// They lie only this far apart.
    Distance(f64),
}

/// A figure, perhaps mirrored, then turned and moved.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub figure: &'a Figure<'a>,
    /// Where its own x and y axes point.
    axes: [Point; 2],
    position: Point,
    pub bounds: Bounds,
}

impl<'a> Placed<'a> {
    pub fn new(figure: &'a Figure<'a>, placement: &Placement) -> Placed<'a> {
        let Turn { cos, sin } = Turn::new(placement.angle);
        let axes = [Point::new(cos, sin) * if placement.mirror { -1.0 } else { 1.0 }, Point::new(-sin, cos)];
        let placed = Placed { figure, axes, position: placement.position(), bounds: Bounds::EMPTY };
        Placed { bounds: placed.hull().bounds, ..placed }
    }

    /// Where its own coordinates put it.
    pub fn fixed(figure: &'a Figure<'a>) -> Placed<'a> {
        Placed::new(figure, &Placement::new(0, Point::ORIGIN, 0.0))
    }

    /// The same with its holes filled.
    pub fn solid(&self) -> Placed<'a> {
        Placed { figure: self.figure.solid(), ..*self }
    }

    pub fn hull(&self) -> Body {
        self.body(&self.figure.hull, Point::ORIGIN)
    }

    pub fn parts(&self) -> Vec<Body> {
        self.figure.parts().bodies.iter().map(|part| self.body(part, Point::ORIGIN)).collect()
    }

    /// Whether the two fall short of `clearance` by more than both the tolerance and their own.
    pub fn conflict(&self, other: &Placed, clearance: f64, tolerance: f64) -> Option<Conflict> {
        let tolerance = tolerance.min(self.figure.tolerance).min(other.figure.tolerance);
        // Seen from one of the two, a pair keeps its digits however far out it lies.
        let hulls = [self, other].map(|placed| placed.body(&placed.figure.hull, self.position));
        if hulls[0].is_shallower_than(&hulls[1], tolerance - clearance) {
            return None;
        }
        let depth = self.depth(other, &hulls, tolerance);
        if depth > tolerance {
            return Some(Conflict::Depth(depth));
        }
        (clearance > tolerance)
            .then(|| self.distance(other, clearance, tolerance))
            .and_then(|distance| (distance < clearance - tolerance).then_some(Conflict::Distance(distance)))
    }

    /// How deeply a part of one penetrates a part of the other. Exact only beyond the tolerance.
    fn depth(&self, other: &Placed, [hull, other_hull]: &[Body; 2], tolerance: f64) -> f64 {
        if hull.is_shallower_than(other_hull, tolerance) {
            return 0.0;
        }
        if self.figure.is_convex() && other.figure.is_convex() {
            return hull.depth(other_hull);
        }
        if self.is_plainly_apart(other, tolerance) {
            return 0.0;
        }
        let mut deepest = 0.0;
        self.visit_pairs(other, [self.figure.parts(), other.figure.parts()], &Cell::new(0.0), |part, other_part| {
            if part.bounds.meets(&other_part.bounds) && !part.is_shallower_than(other_part, tolerance.max(deepest)) {
                let in_circle = |placed: &Placed, circle: &Body, part: &Body| {
                    if placed.figure.is_circle_with_holes() { circle.depth(part) } else { f64::INFINITY }
                };
                let in_circles = in_circle(self, hull, other_part).min(in_circle(other, other_hull, part));
                deepest = part.depth(other_part).min(in_circles).max(deepest);
            }
        });
        deepest
    }

    /// Two polygons whose sides nowhere come near overlap only if one holds a corner of the other.
    /// That is quicker to see than that no two of their parts do.
    fn is_plainly_apart(&self, other: &Placed, tolerance: f64) -> bool {
        let holds_corner = |outer: &Placed, inner: &Placed| {
            let ([across, up], offset) = inner.as_seen_by(outer);
            let corner = inner.figure.hull.points[0];
            outer.figure.contains(across * corner.x + up * corner.y + offset)
        };
        [self, other].iter().all(|placed| placed.figure.hull.radius == 0.0)
            && !holds_corner(self, other)
            && !holds_corner(other, self)
            && self.distance(other, tolerance, tolerance) >= tolerance
    }

    /// Its axes and its origin, in the other's own coordinates.
    fn as_seen_by(&self, other: &Placed) -> ([Point; 2], Point) {
        let back = |vector: Point| Point::new(other.axes[0].dot(vector), other.axes[1].dot(vector));
        (self.axes.map(back), back(self.position - other.position))
    }

    /// The distance between the sides of the two, or `most` if that is less.
    fn distance(&self, other: &Placed, most: f64, tolerance: f64) -> f64 {
        let nearest = Cell::new(most);
        self.visit_pairs(other, [self.figure.sides(), other.figure.sides()], &nearest, |side, other_side| {
            // What lies inside a circle and does not overlap it is in a hole, whose sides are nearer than the rim.
            let distance = side.distance(other_side);
            if distance >= -tolerance {
                nearest.set(nearest.get().min(distance.max(0.0)));
            }
        });
        nearest.get()
    }

    /// Visits the pairs of pieces, one of each figure, whose boxes lie within `reach`. The visitor may shorten that.
    fn visit_pairs(
        &self,
        other: &Placed,
        [pieces, others]: [&Pieces; 2],
        reach: &Cell<f64>,
        mut visit: impl FnMut(&Body, &Body),
    ) {
        let (axes, offset) = self.as_seen_by(other);
        let as_other_sees = |bounds: &Bounds| bounds.mapped(axes, offset);
        let is_near = |first: &Bounds, second: &Bounds| first.is_within(reach.get(), second);
        let is_near_any = |bounds: &Bounds| {
            let bounds = as_other_sees(bounds);
            others.tree.any_where(|others| is_near(&bounds, others), |_| true)
        };
        pieces.tree.any_where(is_near_any, |index| {
            let piece = &pieces.bodies[index];
            let (bounds, piece) = (as_other_sees(&piece.bounds), self.body(piece, self.position));
            others.tree.any_where(
                |others| is_near(&bounds, others),
                |index| {
                    visit(&piece, &other.body(&others.bodies[index], self.position));
                    false
                },
            )
        });
    }

    /// A body of the figure, seen from `origin`.
    fn body(&self, own: &Body, origin: Point) -> Body {
        let ([across, up], offset) = (self.axes, self.position - origin);
        let mut points: Vec<Point> = own.points.iter().map(|point| across * point.x + up * point.y + offset).collect();
        if across.cross(up) < 0.0 {
            points.reverse();
        }
        Body::new(points, own.radius)
    }
}
