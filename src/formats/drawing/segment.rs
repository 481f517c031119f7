//! The pieces of a drawn line. Each kind stays exact under any affine map.

use std::f64::consts::TAU;

use super::affine::Affine;
use crate::geometry::{Bounds, Point};

/// A smaller bulge is a straight line but for rounding.
const LEAST_BULGE: f64 = 1e-10;

#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub from: Point,
    pub to: Point,
    pub course: Course,
}

/// How a segment gets from one end to the other.
#[derive(Clone, Debug)]
pub(super) enum Course {
    Straight,
    Arc(Arc),
    /// A rational Bézier curve, with its ends among the controls.
    Bezier(Vec<Control>),
}

/// Part of an ellipse: `centre + start cos t + quarter sin t`, for t from 0 to `sweep`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub start: Point,
    pub quarter: Point,
    pub sweep: f64,
}

/// A control point. Its weight is positive, so a curve stays within the hull of its controls.
#[derive(Clone, Copy, Debug)]
pub(super) struct Control {
    pub point: Point,
    pub weight: f64,
}

impl Control {
    /// The control that lies `share` of the way to another, in homogeneous coordinates.
    pub fn towards(self, other: Control, share: f64) -> Control {
        let weight = self.weight * (1.0 - share) + other.weight * share;
        Control { point: self.point + (other.point - self.point) * (other.weight * share / weight), weight }
    }
}

/// De Casteljau's algorithm: the two halves of a Bézier curve.
pub(super) fn halves(controls: &[Control]) -> (Vec<Control>, Vec<Control>) {
    let (mut first, mut second) = (vec![controls[0]], controls.to_vec());
    for count in (1..controls.len()).rev() {
        for index in 0..count {
            second[index] = second[index].towards(second[index + 1], 0.5);
        }
        first.push(second[0]);
    }
    (first, second)
}

impl Arc {
    /// From the centre to the point at `t`.
    pub fn radius(&self, t: f64) -> Point {
        let direction = Point::direction(t);
        self.start * direction.x + self.quarter * direction.y
    }

    /// From the first point to the one at `t`. It avoids the centre, which may be very far away.
    pub fn chord(&self, t: f64) -> Point {
        let half = Point::direction(t / 2.0);
        (self.quarter * half.x - self.start * half.y) * (2.0 * half.y)
    }

    /// The shorter and the longer semi-axis.
    pub fn semi_axes(&self) -> (f64, f64) {
        let (sum, difference) = (self.start + self.quarter.right(), self.start - self.quarter.right());
        ((sum.length() - difference.length()).abs() / 2.0, (sum.length() + difference.length()) / 2.0)
    }

    pub fn turns_left(&self) -> bool {
        self.start.cross(self.quarter) > 0.0
    }

    /// The part that begins at `t`. A negative sweep runs backwards.
    fn part(&self, t: f64, sweep: f64) -> Arc {
        let direction = Point::direction(t);
        let quarter = self.quarter * direction.x - self.start * direction.y;
        Arc { start: self.radius(t), quarter: quarter * sweep.signum(), sweep: sweep.abs() }
    }
}

impl Segment {
    pub fn line(from: Point, to: Point) -> Segment {
        Segment { from, to, course: Course::Straight }
    }

    /// Of the ellipse `centre + axes[0] cos t + axes[1] sin t`, the part from `t` to `t + sweep`.
    pub fn arc(centre: Point, axes: [Point; 2], t: f64, sweep: f64) -> Segment {
        let arc = Arc { start: axes[0], quarter: axes[1], sweep: TAU }.part(t, sweep);
        let from = centre + arc.start;
        Segment {
            from,
            to: if arc.sweep == TAU { from } else { from + arc.chord(arc.sweep) },
            course: Course::Arc(arc),
        }
    }

    pub fn ellipse(centre: Point, x_radius: f64, y_radius: f64) -> Segment {
        Segment::arc(centre, [Point::new(x_radius, 0.0), Point::new(0.0, y_radius)], 0.0, TAU)
    }

    /// A circular arc. The bulge is the tangent of a quarter of its angle, positive anticlockwise.
    pub fn bulged(from: Point, to: Point, bulge: f64) -> Segment {
        if bulge.abs() < LEAST_BULGE || from == to {
            return Segment::line(from, to);
        }
        let start = (from - to) / 2.0 + (to - from).right() * ((1.0 / bulge - bulge) / 4.0);
        let arc = Arc { start, quarter: start.right() * -bulge.signum(), sweep: 4.0 * libm::atan(bulge.abs()) };
        Segment { from, to, course: Course::Arc(arc) }
    }

    pub fn bezier(points: &[Point]) -> Segment {
        Segment::rational(points.iter().map(|&point| Control { point, weight: 1.0 }).collect())
    }

    /// Takes two controls or more.
    pub fn rational(controls: Vec<Control>) -> Segment {
        let (from, to) = (controls[0].point, controls[controls.len() - 1].point);
        Segment { from, to, course: if controls.len() == 2 { Course::Straight } else { Course::Bezier(controls) } }
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.course, Course::Straight)
    }

    pub fn transform(&mut self, map: &Affine) {
        (self.from, self.to) = (map.point(self.from), map.point(self.to));
        match &mut self.course {
            Course::Straight => {}
            Course::Arc(arc) => (arc.start, arc.quarter) = (map.vector(arc.start), map.vector(arc.quarter)),
            Course::Bezier(controls) => {
                controls.iter_mut().for_each(|control| control.point = map.point(control.point))
            }
        }
    }

    pub fn middle(&self) -> Point {
        match &self.course {
            Course::Straight => (self.from + self.to) / 2.0,
            Course::Arc(arc) => self.from + arc.chord(arc.sweep / 2.0),
            Course::Bezier(controls) => halves(controls).1[0].point,
        }
    }

    /// Points whose box is about the segment's.
    pub fn landmarks(&self) -> Vec<Point> {
        match &self.course {
            Course::Straight => vec![self.from, self.to],
            Course::Arc(arc) => (0..=4).map(|step| self.from + arc.chord(arc.sweep * f64::from(step) / 4.0)).collect(),
            Course::Bezier(controls) => controls.iter().map(|control| control.point).collect(),
        }
    }
}

pub(super) fn reverse(segments: &mut [Segment]) {
    segments.reverse();
    for segment in segments {
        std::mem::swap(&mut segment.from, &mut segment.to);
        match &mut segment.course {
            Course::Straight => {}
            Course::Arc(arc) => *arc = arc.part(arc.sweep, -arc.sweep),
            Course::Bezier(controls) => controls.reverse(),
        }
    }
}

/// About the longer side of the segments' box.
pub(super) fn extent<'a>(segments: impl IntoIterator<Item = &'a Segment>) -> f64 {
    longer_side(Bounds::of(segments.into_iter().flat_map(Segment::landmarks)))
}

pub(super) fn longer_side(bounds: Bounds) -> f64 {
    bounds.size().x.max(bounds.size().y).max(0.0)
}
