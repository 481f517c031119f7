//! Curves as straight lines that keep to one side of them.
//!
//! Where a curve bulges towards that side, the lines are its tangents. Where it bulges away, they are its chords.

use std::f64::consts::FRAC_PI_2;

use super::segment::{Arc, Control, Course, Segment, halves};
use crate::geometry::{Point, distance_to_segment};

/// A piece this much smaller than the tolerance is a point. Only a cusp is split so far.
const POINT_SHARE: f64 = 1e-6;
/// Doubles cannot halve a piece more often than this.
const MOST_HALVINGS: usize = 50;
/// Keeps rounding from adding a step to one copy of an arc and not to another.
const STEP_SLACK: f64 = 1e-5;

/// Where the lines run, for an anticlockwise outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Outside,
    Inside,
    /// Chords only, so every vertex is on the curve.
    Either,
}

#[derive(Debug)]
pub(super) struct TooManyVertices;

/// The vertices from the start of the first segment up to, but without, the end of the last.
pub(super) fn flatten(
    segments: &[Segment],
    side: Side,
    tolerance: f64,
    most: usize,
) -> Result<Vec<Point>, TooManyVertices> {
    let mut lines = Lines { points: Vec::new(), side, tolerance, most };
    for segment in segments {
        match &segment.course {
            Course::Straight => lines.push(segment.from),
            Course::Arc(arc) => lines.arc(segment.from, arc),
            Course::Bezier(controls) => lines.bezier(controls, 0),
        }?;
    }
    Ok(lines.points)
}

struct Lines {
    points: Vec<Point>,
    side: Side,
    tolerance: f64,
    most: usize,
}

impl Lines {
    fn push(&mut self, point: Point) -> Result<(), TooManyVertices> {
        self.points.push(point);
        if self.points.len() > self.most { Err(TooManyVertices) } else { Ok(()) }
    }

    fn arc(&mut self, from: Point, arc: &Arc) -> Result<(), TooManyVertices> {
        let longest_step = 4.0 * libm::asin((self.tolerance / (arc.semi_axes().1 + self.tolerance) / 2.0).sqrt());
        // Whole steps to each quarter, so that a circle's polygon has the circle's box.
        let quarters = (arc.sweep / FRAC_PI_2 - STEP_SLACK).ceil().max(1.0);
        let steps = quarters * (arc.sweep / quarters / (longest_step * (1.0 - STEP_SLACK))).ceil().max(1.0);
        let step = arc.sweep / steps;
        self.push(from)?;
        if self.side != Side::Either && arc.turns_left() == (self.side == Side::Outside) {
            let sine = libm::sin(step / 4.0);
            let overshoot = 2.0 * sine * sine / libm::cos(step / 2.0);
            let mut middles = (0..steps as usize).map(|index| (index as f64 + 0.5) * step);
            middles.try_for_each(|t| self.push(from + arc.chord(t) + arc.radius(t) * overshoot))
        } else {
            (1..steps as usize).try_for_each(|index| self.push(from + arc.chord(index as f64 * step)))
        }
    }

    fn bezier(&mut self, controls: &[Control], halvings: usize) -> Result<(), TooManyVertices> {
        let points: Vec<Point> = controls.iter().map(|control| control.point).collect();
        let (first, second) = halves(controls);
        let is_point = points.iter().all(|point| point.distance(points[0]) <= POINT_SHARE * self.tolerance);
        if is_point || halvings == MOST_HALVINGS {
            return self.push(points[0]);
        }
        match self.cover(&points, second[0].point) {
            Some(corners) => std::iter::once(points[0]).chain(corners).try_for_each(|corner| self.push(corner)),
            None => self.bezier(&first, halvings + 1).and_then(|()| self.bezier(&second, halvings + 1)),
        }
    }

    /// The corners between the ends of a Bézier piece, if it is flat enough. The piece lies in the hull of its
    /// controls, so lines that pass all the controls on one side pass the piece on that side.
    fn cover(&self, controls: &[Point], middle: Point) -> Option<Vec<Point>> {
        let (from, to) = (controls[0], controls[controls.len() - 1]);
        let chord = to - from;
        if self.side == Side::Either {
            return controls.iter().all(|&point| distance_to_segment(point, from, to) <= self.tolerance).then(Vec::new);
        }
        let along = |point: &Point| (*point - from).dot(chord);
        if chord.length_squared() == 0.0 || !controls.iter().map(along).is_sorted() {
            return None;
        }
        let sign = if self.side == Side::Outside { 1.0 } else { -1.0 };
        let height = |point: &Point| sign * (*point - from).cross(chord.unit());
        let (lowest, highest) =
            controls.iter().map(height).fold((0.0_f64, 0.0_f64), |(low, high), h| (low.min(h), high.max(h)));
        let mut distinct = controls.to_vec();
        distinct.dedup();
        let hull = hull_side(&distinct, sign);
        if hull.len() > 2 && hull.len() == distinct.len() {
            // The piece is convex, so it runs between its middle and the point where its end tangents meet.
            let (leaving, arriving) = (hull[1] - from, to - hull[hull.len() - 2]);
            let apex = from + leaving * (chord.cross(arriving) / leaving.cross(arriving));
            if apex.distance(middle) <= self.tolerance {
                return Some(vec![apex]);
            }
        }
        (highest - lowest <= self.tolerance).then(|| hull[1..hull.len() - 1].to_vec())
    }
}

/// One side of the convex hull of points that are in order along it, from the first to the last.
fn hull_side(points: &[Point], sign: f64) -> Vec<Point> {
    let mut hull: Vec<Point> = Vec::new();
    for &point in points {
        while matches!(hull[..], [.., a, b] if sign * (b - a).cross(point - b) <= 0.0) {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}
