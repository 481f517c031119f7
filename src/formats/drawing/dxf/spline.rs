//! Splines as Bézier curves.

use super::records::Record;
use crate::formats::drawing::segment::{Control, Segment};
use crate::geometry::Point;
use crate::model::Invalid;

/// AutoCAD's own limit.
const MAX_DEGREE: usize = 11;
const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-9..=1e9;
/// Each sweep at least halves the error of the tangents.
const SWEEPS: usize = 60;

/// A NURBS curve, exactly: one rational Bézier curve for each span between knots.
pub(super) fn from_controls(record: &Record) -> Result<Vec<Segment>, Invalid> {
    let (points, knots, mut weights) = (record.points(10)?, record.numbers(40)?, record.numbers(41)?);
    let degree = record.number_or(71, 3.0)? as usize;
    if !(1..=MAX_DEGREE).contains(&degree) || points.len() <= degree {
        let needs = format!("the degree must be from 1 to {MAX_DEGREE}, and less than their number");
        return Err(record.fault(&format!("has degree {degree} and {} control points: {needs}", points.len())));
    }
    let wanted = points.len() + degree + 1;
    if knots.len() != wanted || !knots.is_sorted() {
        return Err(record.fault(&format!("has {} knots, and needs {wanted} that never decrease", knots.len())));
    }
    if weights.is_empty() {
        weights = vec![1.0; points.len()];
    }
    if weights.len() != points.len() || !weights.iter().all(|weight| WEIGHTS.contains(weight)) {
        return Err(record.fault("needs a positive weight for each control point, or no weights"));
    }
    let controls: Vec<Control> =
        points.into_iter().zip(weights).map(|(point, weight)| Control { point, weight }).collect();
    // De Boor's algorithm with the span's end in the first `count` rounds and its start in the rest: a blossom.
    let bezier_control = |span: usize, count: usize| {
        let mut row = controls[span - degree..=span].to_vec();
        for round in 1..=degree {
            let t = knots[span + usize::from(round <= count)];
            for index in (round..=degree).rev() {
                let (low, high) = (knots[span + index - degree], knots[span + index + 1 - round]);
                row[index] = row[index - 1].towards(row[index], (t - low) / (high - low));
            }
        }
        row[degree]
    };
    let spans = (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]);
    Ok(spans.map(|span| Segment::rational((0..=degree).map(|count| bezier_control(span, count)).collect())).collect())
}

/// The cubic spline through the fit points, with knots spaced as the chords are. An end with no tangent does not bend.
pub(super) fn through_fit_points(record: &Record, is_closed: bool) -> Result<Vec<Segment>, Invalid> {
    let mut points = record.points(11)?;
    points.dedup();
    if is_closed && points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    let count = points.len();
    if count < 2 {
        return Ok(Vec::new());
    }
    let chord = |index: usize| points[(index + 1) % count] - points[index];
    let given =
        |code: i32| record.point_or_origin(code).map(|tangent| (tangent.length() > 0.0).then(|| tangent.unit()));
    let (first, last) = (given(12)?, given(13)?);
    let mut tangents = vec![Point::ORIGIN; count];
    for index in (0..SWEEPS).flat_map(|_| 0..count) {
        let (previous, next) = ((index + count - 1) % count, (index + 1) % count);
        let (before, after) = (chord(previous), chord(index));
        let (from_before, from_after) = (before.unit() * 3.0 - tangents[previous], after.unit() * 3.0 - tangents[next]);
        tangents[index] = match index {
            0 if !is_closed => first.unwrap_or(from_after / 2.0),
            _ if !is_closed && next == 0 => last.unwrap_or(from_before / 2.0),
            _ => {
                (from_before * after.length() + from_after * before.length())
                    / (2.0 * (before.length() + after.length()))
            }
        };
    }
    let span = |index: usize| {
        let (next, third) = ((index + 1) % count, chord(index).length() / 3.0);
        let (from, to) = (points[index], points[next]);
        Segment::bezier(&[from, from + tangents[index] * third, to - tangents[next] * third, to])
    };
    Ok((0..count - usize::from(!is_closed)).map(span).collect())
}
