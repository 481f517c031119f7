//! Traces the wall of a region from a point inside, and notices when it is unbounded or not convex.

use std::f64::consts::TAU;

use super::{RegionFault, all_hold, grid};
use crate::geometry::{Bounds, Inequality, Point, Polygon, convex_hull, diameter, edges};

/// The widest gap between the outline and the wall, as a share of the wall's distance from the centre.
const GAP: f64 = 1e-6;
/// A region this many times longer than its first rays show counts as unbounded.
const SLENDEREST: f64 = 1e8;
/// A ray that runs this far counts as unbounded. It is above twice the greatest length that a model may have.
const FARTHEST: f64 = 1e31;
/// A bounded wall is found within this many halvings and points; an open side never is.
const DEEPEST: usize = 200;
const MOST_POINTS: usize = 200_000;

pub(super) fn trace(inequalities: &[Inequality], mut centre: Point) -> Result<Polygon, RegionFault> {
    let directions: Vec<Point> = (0..16).map(|index| Point::direction(TAU * f64::from(index) / 16.0)).collect();
    let mut first = Vec::new();
    for _ in 0..4 {
        let hits = directions.iter().map(|&direction| shoot(inequalities, centre, direction, 1e-18));
        first = hits.collect::<Result<_, _>>()?;
        centre = first.iter().fold(Point::ORIGIN, |sum, &point| sum + point) / first.len() as f64;
        require_inside(inequalities, centre)?;
    }
    let horizon = SLENDEREST * diameter(first.iter().copied());
    let mut tracer = Tracer { inequalities, centre, horizon, points: first.clone() };
    edges(&first).try_for_each(|(from, to)| tracer.refine(from, to, 0))?;
    let outline = Polygon::new(convex_hull(tracer.points)).map_err(|_| RegionFault::Empty(Vec::new()))?;
    check_convex(inequalities, &outline)?;
    Ok(outline)
}

struct Tracer<'a> {
    inequalities: &'a [Inequality],
    centre: Point,
    horizon: f64,
    points: Vec<Point>,
}

impl Tracer<'_> {
    /// Adds the points of the wall that bulge beyond a chord. Rays from the centre find even the sharpest tip.
    fn refine(&mut self, from: Point, to: Point, depth: usize) -> Result<(), RegionFault> {
        let middle = (from + to) / 2.0;
        let outward = middle - self.centre;
        if depth > DEEPEST || self.points.len() > MOST_POINTS || outward.length() > self.horizon {
            return Err(RegionFault::Unbounded);
        }
        if !all_hold(self.inequalities, middle + outward * GAP) {
            // A straight wall, unless it bends inwards. The step keeps rounding from deciding that.
            return require_inside(self.inequalities, middle - outward * 1e-5);
        }
        let wall = shoot(self.inequalities, middle + outward * GAP, outward, GAP)?;
        self.points.push(wall);
        self.refine(from, wall, depth + 1)?;
        self.refine(wall, to, depth + 1)
    }
}

/// Where a ray from inside leaves the region.
fn shoot(inequalities: &[Inequality], from: Point, direction: Point, mut reach: f64) -> Result<Point, RegionFault> {
    let mut inside = from;
    while all_hold(inequalities, from + direction * reach) {
        inside = from + direction * reach;
        reach *= 2.0;
        if reach > FARTHEST {
            return Err(RegionFault::Unbounded);
        }
    }
    Ok(bisect(inequalities, inside, from + direction * reach))
}

/// The last point inside, on the way from one inside to one outside.
pub(super) fn bisect(inequalities: &[Inequality], mut inside: Point, mut outside: Point) -> Point {
    for _ in 0..64 {
        let middle = (inside + outside) / 2.0;
        if middle == inside || middle == outside {
            break;
        }
        *if all_hold(inequalities, middle) { &mut inside } else { &mut outside } = middle;
    }
    inside
}

fn require_inside(inequalities: &[Inequality], point: Point) -> Result<(), RegionFault> {
    let violated = inequalities.iter().position(|inequality| !inequality.holds(point));
    violated.map_or(Ok(()), |index| Err(RegionFault::NotConvex(index)))
}

/// Looks for dents and holes within the outline, and for further parts around it.
fn check_convex(inequalities: &[Inequality], outline: &Polygon) -> Result<(), RegionFault> {
    let (centre, bounds) = (outline.centroid(), outline.bounds());
    let between = |point: Point| (1..8).map(move |eighth| centre + (point - centre) * (f64::from(eighth) / 8.0));
    let surroundings = [0.0, 1.0, 10.0].map(|margin| bounds.grown(margin * bounds.size().length()));
    let samples = surroundings.into_iter().flat_map(|window: Bounds| grid(window, 48));
    let chords = edges(outline.vertices()).map(|(a, b)| centre + ((a + b) / 2.0 - centre) * (1.0 - 1e-5));
    require_inside(inequalities, centre)?;
    chords.into_iter().try_for_each(|point| require_inside(inequalities, point))?;
    let mut on_the_way = samples.filter(|&point| all_hold(inequalities, point)).flat_map(between);
    on_the_way.try_for_each(|point| require_inside(inequalities, point))
}
