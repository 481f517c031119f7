//! The commands of a path's `d`.

use svgtypes::{PathParser, PathSegment};

use crate::formats::drawing::affine::Affine;
use crate::formats::drawing::segment::Segment;
use crate::formats::drawing::sketch::MAX_ELEMENTS;
use crate::geometry::Point;
use crate::model::Invalid;

/// An arc whose chord is its diameter but for this share is half an ellipse: its centre would magnify the rounding.
const HALF_TURN_SLACK: f64 = 1e-12;

pub(super) struct Subpath {
    pub segments: Vec<Segment>,
    pub is_closed: bool,
}

pub(super) fn parse(data: &str) -> Result<Vec<Subpath>, Invalid> {
    let (mut subpaths, mut segments) = (Vec::new(), Vec::new());
    let (mut start, mut at) = (Point::ORIGIN, Point::ORIGIN);
    // The last control point of the segment before, if that was a cubic or a quadratic.
    let (mut cubic, mut quadratic): (Option<Point>, Option<Point>) = (None, None);
    for (index, command) in PathParser::from(if data.trim() == "none" { "" } else { data }).enumerate() {
        let command = command.map_err(|fault| {
            Invalid::new(format!("cannot read the path's `d`: {fault}"), "mend it there, or save the drawing again")
        })?;
        if index == MAX_ELEMENTS {
            return Err(Invalid::new(format!("the path passes the limit of {MAX_ELEMENTS} segments"), "simplify it"));
        }
        let base = if command.is_abs() { Point::ORIGIN } else { at };
        let point = |x: f64, y: f64| base + Point::new(x, y);
        let mirrored = |control: Option<Point>| control.map_or(at, |control| at + (at - control));
        let (cubic_before, quadratic_before) = (cubic.take(), quadratic.take());
        let segment = match command {
            PathSegment::MoveTo { x, y, .. } => {
                subpaths.push(Subpath { segments: std::mem::take(&mut segments), is_closed: false });
                start = point(x, y);
                at = start;
                continue;
            }
            PathSegment::ClosePath { .. } => {
                segments.extend((at != start).then(|| Segment::line(at, start)));
                subpaths.push(Subpath { segments: std::mem::take(&mut segments), is_closed: true });
                at = start;
                continue;
            }
            PathSegment::LineTo { x, y, .. } => Segment::line(at, point(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => Segment::line(at, Point::new(base.x + x, at.y)),
            PathSegment::VerticalLineTo { y, .. } => Segment::line(at, Point::new(at.x, base.y + y)),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                Segment::bezier(&[at, point(x1, y1), *cubic.insert(point(x2, y2)), point(x, y)])
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                Segment::bezier(&[at, mirrored(cubic_before), *cubic.insert(point(x2, y2)), point(x, y)])
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                Segment::bezier(&[at, *quadratic.insert(point(x1, y1)), point(x, y)])
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                Segment::bezier(&[at, *quadratic.insert(mirrored(quadratic_before)), point(x, y)])
            }
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                arc(at, point(x, y), [rx.abs(), ry.abs()], x_axis_rotation, large_arc, sweep)
            }
        };
        at = segment.to;
        segments.push(segment);
    }
    subpaths.push(Subpath { segments, is_closed: false });
    subpaths.retain(|subpath| !subpath.segments.is_empty());
    Ok(subpaths)
}

/// An elliptical arc, as the image of an arc of the unit circle. Radii too small to reach are scaled up.
fn arc(from: Point, to: Point, [x, y]: [f64; 2], degrees: f64, is_large: bool, is_positive: bool) -> Segment {
    if x * y == 0.0 || from == to {
        return Segment::line(from, to);
    }
    let chord = (Affine::scale(1.0 / x, 1.0 / y) * Affine::turn(-degrees)).vector(to - from);
    let sine = chord.length() / 2.0;
    let small_bulge = if sine >= 1.0 - HALF_TURN_SLACK { 1.0 } else { sine / (1.0 + (1.0 - sine * sine).sqrt()) };
    let bulge = if is_large { 1.0 / small_bulge } else { small_bulge };
    let mut segment = Segment::bulged(Point::ORIGIN, chord, if is_positive { bulge } else { -bulge });
    segment.transform(&(Affine::shift(from) * Affine::turn(degrees) * Affine::scale(x, y)));
    Segment { to, ..segment }
}
