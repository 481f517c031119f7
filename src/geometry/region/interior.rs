//! Finds a point strictly inside the inequalities, whatever their units and position.

use super::{RegionFault, grid};
use crate::geometry::polygon::centroid;
use crate::geometry::{Bounds, Inequality, Point, edges};

const CUTS: usize = 150;
/// Blaming searches once for each inequality, so it is skipped for a great many.
const MOST_TO_BLAME: usize = 24;

pub(super) fn find(inequalities: &[Inequality]) -> Result<Point, RegionFault> {
    let all: Vec<&Inequality> = inequalities.iter().collect();
    // Cuts can lose a region that is not convex. A grid finds most of those, so that they get the right message.
    let by_grid = || windows().flat_map(|window| grid(window, 24)).find(|&point| is_inside(&all, point));
    by_cuts(&all).or_else(by_grid).ok_or_else(|| RegionFault::Empty(in_conflict(inequalities)))
}

/// Squares about the origin, of every size, the usual ones first: one of them has the precision that the region needs.
fn windows() -> impl Iterator<Item = Bounds> {
    (-12..=30).chain(-30..-12).map(|power| Bounds::of([Point::ORIGIN]).grown(libm::pow(10.0, f64::from(power))))
}

fn is_inside(inequalities: &[&Inequality], point: Point) -> bool {
    inequalities.iter().all(|inequality| inequality.at(point).value < 0.0)
}

/// The method of centres of gravity: each violated inequality cuts away a side of the window.
fn by_cuts(inequalities: &[&Inequality]) -> Option<Point> {
    windows().find_map(|window| {
        // Off centre, since the origin is where gradients tend to vanish.
        let mut ring = window.corners().map(|corner| corner + Point::new(0.013, 0.007) * window.max.x).to_vec();
        for _ in 0..CUTS {
            let centre = (ring.len() >= 3).then(|| centroid(&ring)).filter(|centre| centre.is_finite())?;
            let mut slopes = inequalities.iter().map(|inequality| inequality.at(centre));
            let Some(violated) = slopes.find(|slope| slope.value >= 0.0 || slope.value.is_nan()) else {
                return Some(centre);
            };
            let largest = violated.gradient.x.abs().max(violated.gradient.y.abs());
            ring = cut(&ring, centre, violated.gradient / largest);
        }
        None
    })
}

fn cut(ring: &[Point], through: Point, outward: Point) -> Vec<Point> {
    let mut kept = Vec::new();
    for (a, b) in edges(ring) {
        let (from, to) = ((a - through).dot(outward), (b - through).dot(outward));
        if from <= 0.0 {
            kept.push(a);
        }
        if from * to < 0.0 {
            kept.push(a + (b - a) * (from / (from - to)));
        }
    }
    kept
}

/// Inequalities that exclude one another, and would not without any one of them.
fn in_conflict(inequalities: &[Inequality]) -> Vec<usize> {
    if inequalities.len() > MOST_TO_BLAME {
        return Vec::new();
    }
    let mut blamed: Vec<usize> = (0..inequalities.len()).collect();
    for candidate in 0..inequalities.len() {
        let others: Vec<_> =
            blamed.iter().filter(|&&index| index != candidate).map(|&index| &inequalities[index]).collect();
        if by_cuts(&others).is_none() {
            blamed.retain(|&index| index != candidate);
        }
    }
    blamed
}
