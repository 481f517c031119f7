//! A closed curve, and the polygon or circle that stands for it in an instance.

use super::affine::Affine;
use super::flatten::{Side, TooManyVertices, flatten};
use super::segment::{Course, Segment, extent, longer_side, reverse};
use super::untangle::{signed_area, untangle};
use crate::geometry::{Bounds, Point, Polygon, distance_to_segment, edges, least_width};
use crate::model::MAX_VERTICES;

/// The default tolerance, as a share of the contour's size.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-3;
/// How closely `trace` follows the curve, as such a share.
const TRACE_TOLERANCE: f64 = 2e-4;
/// Shorter segments and gaps than this share are the rounding of the file's numbers.
pub(super) const ROUNDING: f64 = 1e-6;
/// Files with fewer digits leave stubs up to this share. They may be meant, so they go only if the outline is refused.
const COARSE_ROUNDING: f64 = 1e-4;
/// How often the tolerance is halved where the lines of a narrow place run into each other.
const MOST_REFINEMENTS: usize = 6;
/// Flattening makes points in line, which are dropped again, so it may pass the limit of a polygon for a while.
const MOST_POINTS: usize = 4 * MAX_VERTICES;
/// Béziers drawn for a circle stray by 0.03% of its radius. A curve that strays by more than this is none.
const ROUNDNESS: f64 = 1e-3;

/// A closed curve, anticlockwise.
#[derive(Clone, Debug)]
pub(super) struct Contour {
    pub segments: Vec<Segment>,
    /// Points on the curve, close enough to tell what lies inside it.
    pub trace: Vec<Point>,
    pub bounds: Bounds,
    pub area: f64,
}

/// Why a contour has no polygon.
#[derive(Debug)]
pub(super) enum Fault {
    TooManyVertices,
    CrossingNear(Point),
}

impl From<TooManyVertices> for Fault {
    fn from(_: TooManyVertices) -> Fault {
        Fault::TooManyVertices
    }
}

impl Contour {
    /// Closes any gaps between the segments. `None` if they enclose nothing.
    pub fn new(segments: Vec<Segment>) -> Result<Option<Contour>, Fault> {
        let size = extent(&segments);
        let mut segments = mended(segments, ROUNDING * size);
        let mut trace = flatten(&segments, Side::Either, TRACE_TOLERANCE * size, MOST_POINTS)?;
        if trace.len() < 3 || least_width(trace.iter().copied()) <= ROUNDING * size {
            return Ok(None);
        }
        let area = signed_area(&trace);
        if area < 0.0 {
            reverse(&mut segments);
            trace.reverse();
        }
        Ok(Some(Contour { segments, bounds: Bounds::of(trace.iter().copied()), trace, area: area.abs() }))
    }

    /// The longer side of its box.
    pub fn size(&self) -> f64 {
        longer_side(self.bounds)
    }

    /// How far the curve may be from its trace.
    pub fn slack(&self) -> f64 {
        let is_polygon = self.segments.iter().all(Segment::is_straight);
        self.size() * if is_polygon { ROUNDING } else { 2.0 * TRACE_TOLERANCE }
    }

    pub fn moved(&self, by: Point) -> Vec<Segment> {
        let mut segments = self.segments.clone();
        segments.iter_mut().for_each(|segment| segment.transform(&Affine::shift(by)));
        segments
    }

    /// A polygon on one side of the curve and within the tolerance of it, moved so that `origin` is at (0, 0).
    pub fn polygon(&self, origin: Point, side: Side, tolerance: Option<f64>) -> Result<Polygon, Fault> {
        let segments = self.moved(-origin);
        let tolerance = tolerance.unwrap_or(DEFAULT_TOLERANCE * self.size());
        let mut crossing = Point::ORIGIN;
        for segments in [segments.clone(), mended(segments, (COARSE_ROUNDING * self.size()).min(tolerance))] {
            let is_curved = !segments.iter().all(Segment::is_straight);
            for refinement in 0..=if is_curved { MOST_REFINEMENTS } else { 0 } {
                let finer = tolerance / f64::from(1 << refinement);
                let points = match flatten(&segments, side, finer, MOST_POINTS) {
                    Err(_) if refinement > 0 => break,
                    points => points?,
                };
                match untangle(points, side, finer) {
                    Ok(polygon) if polygon.vertices().len() > MAX_VERTICES => return Err(Fault::TooManyVertices),
                    Ok(polygon) => return Ok(polygon),
                    Err(point) => crossing = point,
                }
            }
        }
        Err(Fault::CrossingNear(crossing + origin))
    }

    /// The centre and radius of a circle on one side of the curve and within the tolerance, if the curve is round.
    pub fn circle(&self, side: Side, tolerance: Option<f64>) -> Option<(Point, f64)> {
        let sides = self.bounds.size();
        if (sides.x - sides.y).abs() > 4.0 * ROUNDNESS * sides.x {
            return None;
        }
        let (centre, least, most) = self.radii_of_arcs().or_else(|| self.radii_of_curves())?;
        let is_round = most - least <= (ROUNDNESS * least).min(tolerance.unwrap_or(f64::INFINITY));
        is_round.then_some((centre, if side == Side::Outside { most } else { least }))
    }

    /// A centre, and bounds on the distance from it, if there are only arcs.
    fn radii_of_arcs(&self) -> Option<(Point, f64, f64)> {
        let ellipse = |segment: &Segment| match &segment.course {
            Course::Arc(arc) => Some((segment.from - arc.start, arc.semi_axes())),
            _ => None,
        };
        let ellipses: Vec<_> = self.segments.iter().map(ellipse).collect::<Option<_>>()?;
        let centre = Bounds::of(ellipses.iter().map(|(centre, _)| *centre)).centre();
        let least = ellipses.iter().map(|(own, axes)| axes.0 - own.distance(centre)).fold(f64::INFINITY, f64::min);
        let most = ellipses.iter().map(|(own, axes)| axes.1 + own.distance(centre)).fold(0.0, f64::max);
        let sweep = |segment: &Segment| if let Course::Arc(arc) = &segment.course { arc.sweep } else { 0.0 };
        let turns = self.segments.iter().map(sweep).sum::<f64>() / std::f64::consts::TAU;
        ((turns - 1.0).abs() < ROUNDNESS).then_some((centre, least, most))
    }

    /// The same for other curves, from fine polygons on their two sides.
    fn radii_of_curves(&self) -> Option<(Point, f64, f64)> {
        let centre = self.bounds.centre();
        let is_near = |point: &Point| (2.0 * point.distance(centre) / self.size() - 1.0).abs() < 4.0 * ROUNDNESS;
        if self.segments.iter().any(Segment::is_straight) || !self.trace.iter().all(is_near) {
            return None;
        }
        let fine = |side| flatten(&self.segments, side, ROUNDNESS * self.size() / 100.0, MOST_POINTS).ok();
        let (inner, outer) = (fine(Side::Inside)?, fine(Side::Outside)?);
        let centre = Bounds::of(outer.iter().copied()).centre();
        let least = edges(&inner).map(|(a, b)| distance_to_segment(centre, a, b)).fold(f64::INFINITY, f64::min);
        let most = outer.iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
        let goes_round = self.area > 3.0 * least * least;
        goes_round.then_some((centre, least, most))
    }
}

/// Without stubs up to `negligible`, and with every wider gap closed: by moving a line's end, or else by a new line.
fn mended(segments: Vec<Segment>, negligible: f64) -> Vec<Segment> {
    let mut kept: Vec<Segment> = Vec::with_capacity(segments.len());
    let start = segments.first().map_or(Point::ORIGIN, |first| first.from);
    for segment in segments {
        // A run of stubs is a finely drawn curve, so only as many go as add up to a stub.
        let follows = kept.last().map_or(start, |last| last.to).distance(segment.to) <= negligible;
        if extent([&segment]) > negligible || !follows {
            kept.push(segment);
        }
    }
    let mut closed = Vec::with_capacity(kept.len());
    for index in 0..kept.len() {
        let next = (index + 1) % kept.len();
        let (end, start) = (kept[index].to, kept[next].from);
        let mut bridge = None;
        if kept[index].is_straight() {
            kept[index].to = start;
        } else if end.distance(start) > negligible {
            if kept[next].is_straight() && next > 0 {
                kept[next].from = end;
            } else {
                bridge = Some(Segment::line(end, start));
            }
        }
        closed.push(kept[index].clone());
        closed.extend(bridge);
    }
    closed
}
