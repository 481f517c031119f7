//! Outlines with fewer corners that contain the originals.
//!
//! As in Visvalingam and Whyatt's method, the corner that costs the least area goes first. Here every step adds a
//! triangle: it bridges a reflex corner, or extends two edges over the one between them. So a result that is still a
//! simple polygon holds the original.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::{Bounds, Point, Polygon, edges};

/// With no more corners than this left, each step is checked against every edge. Earlier steps are tiny, and are checked
/// together at the end.
const MOST_CORNERS_TO_CHECK: usize = 400;
/// How far rounding may carry a new corner out of the bounding box, as a share of the box.
const ROUNDING: f64 = 1e-14;

/// When simplifying ends.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// The area that may be added, as a share of the ring's.
    pub area_share: f64,
    /// More is added if that is needed to come down to this many corners.
    pub most_corners: usize,
}

/// A ring with the material on its left, grown to its right but never beyond its bounding box.
pub fn simplified(ring: &[Point], allowance: Allowance) -> Vec<Point> {
    let attempts = [MOST_CORNERS_TO_CHECK, usize::MAX].into_iter();
    let mut results = attempts.map(|checked| Chain::new(ring).simplify(allowance, checked));
    results.find(|result| Polygon::new(result.iter().copied()).is_ok()).unwrap_or_else(|| ring.to_vec())
}

/// The removal of one corner.
struct Step {
    area: f64,
    /// Where the next corner moves to, unless the removed one is reflex.
    apex: Option<Point>,
}

/// A ring as a linked list.
struct Chain {
    points: Vec<Point>,
    next: Vec<usize>,
    previous: Vec<usize>,
    is_removed: Vec<bool>,
    bounds: Bounds,
    area: f64,
}

impl Chain {
    fn new(ring: &[Point]) -> Chain {
        let count = ring.len();
        let bounds = Bounds::of(ring.iter().copied());
        Chain {
            points: ring.to_vec(),
            next: (0..count).map(|index| (index + 1) % count).collect(),
            previous: (0..count).map(|index| (index + count - 1) % count).collect(),
            is_removed: vec![false; count],
            bounds: bounds.grown(ROUNDING * bounds.size().length()),
            area: edges(ring).map(|(a, b)| (a - ring[0]).cross(b - ring[0])).sum::<f64>().abs() / 2.0,
        }
    }

    fn simplify(mut self, allowance: Allowance, checked: usize) -> Vec<Point> {
        let (mut corners, mut spare_area) = (self.points.len(), allowance.area_share * self.area);
        // Areas are not negative, so their bits sort as they do.
        let entry = |chain: &Chain, corner: usize| Some(Reverse((chain.step(corner)?.area.to_bits(), corner)));
        let mut queue: BinaryHeap<_> = (0..corners).filter_map(|corner| entry(&self, corner)).collect();
        while let Some(Reverse((area, corner))) = queue.pop().filter(|_| corners > 3) {
            let Some(step) = self.step(corner).filter(|step| step.area.to_bits() == area) else { continue };
            if step.area > spare_area && corners <= allowance.most_corners {
                break;
            }
            if corners <= checked && self.would_cross(corner, &step) {
                continue;
            }
            let (before, after) = (self.previous[corner], self.next[corner]);
            self.points[after] = step.apex.unwrap_or(self.points[after]);
            (self.next[before], self.previous[after], self.is_removed[corner]) = (after, before, true);
            (corners, spare_area) = (corners - 1, spare_area - step.area);
            let changed = [self.previous[before], before, after, self.next[after]];
            queue.extend(changed.into_iter().filter_map(|corner| entry(&self, corner)));
        }
        self.corners().map(|corner| self.points[corner]).collect()
    }

    fn corners(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&corner| !self.is_removed[corner])
    }

    /// The points before, at and after a corner, and the one after that.
    fn around(&self, corner: usize) -> [Point; 4] {
        [self.previous[corner], corner, self.next[corner], self.next[self.next[corner]]].map(|index| self.points[index])
    }

    fn step(&self, corner: usize) -> Option<Step> {
        if self.is_removed[corner] {
            return None;
        }
        let [before, from, to, after] = self.around(corner);
        let (arriving, edge, leaving) = (from - before, to - from, after - to);
        if arriving.cross(edge) <= 0.0 {
            return Some(Step { area: arriving.cross(edge).abs() / 2.0, apex: None });
        }
        if edge.cross(leaving) <= 0.0 || arriving.cross(leaving) <= 0.0 {
            return None;
        }
        let apex = from + arriving * (edge.cross(leaving) / arriving.cross(leaving));
        let area = (apex - from).cross(edge).abs() / 2.0;
        self.bounds.meets(&Bounds::of([apex])).then_some(Step { area, apex: Some(apex) })
    }

    fn would_cross(&self, corner: usize, step: &Step) -> bool {
        let [before, from, to, _] = self.around(corner);
        let (new_edges, last_own) = match step.apex {
            Some(apex) => ([(from, apex), (apex, to)], self.next[corner]),
            None => ([(before, to); 2], corner),
        };
        let straddles =
            |(a, b): (Point, Point), (c, d): (Point, Point)| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        let mut others = self.corners().filter(|other| ![self.previous[corner], corner, last_own].contains(other));
        others.any(|other| {
            let old = (self.points[other], self.points[self.next[other]]);
            new_edges.iter().any(|&new| straddles(old, new) && straddles(new, old))
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::geometry::random_star;
    use crate::search::Generator;

    #[test]
    fn the_result_holds_the_original_and_keeps_to_its_box_and_its_allowance() {
        let rng = &mut Generator::seed_from_u64(1);
        for trial in 0..60 {
            let (star, area_share) = (random_star(rng, 10 + 9 * trial), [0.002, 0.05, 0.3][trial % 3]);
            let ring = simplified(star.vertices(), Allowance { area_share, most_corners: usize::MAX });
            let coarse = Polygon::new(ring).unwrap();
            assert!((1.0 - 1e-12..=1.0 + area_share).contains(&(coarse.area() / star.area())), "trial {trial}");
            assert!(coarse.bounds().size().distance(star.bounds().size()) < 1e-12);
            let is_held = |point: Point| coarse.contains(point) || coarse.distance_to_boundary(point) < 1e-12;
            assert!(edges(star.vertices()).all(|(a, b)| is_held(a) && is_held((a + b) / 2.0)), "trial {trial}");
            let few = simplified(star.vertices(), Allowance { area_share: 0.0, most_corners: 12 });
            assert!(few.len() <= 12, "trial {trial}: {}", few.len());
        }
    }
}
