//! A Verlet list: the pairs of boxes that lie within a skin of each other. It holds until some box has moved by half
//! the skin, and is then made again by sweep and prune.

use crate::geometry::Point;

/// Above this many boxes, the last order is not trusted to be nearly sorted.
const MOST_FOR_INSERTION_SORT: usize = 256;

#[derive(Clone, Copy)]
struct Entry {
    left: f64,
    centre: Point,
    half: Point,
    number: u32,
}

/// Two boxes that may touch, the lower number first, with what their formula needs.
pub struct Pair<T> {
    pub first: u32,
    pub second: u32,
    pub extra: T,
}

pub struct Neighbours {
    skin: f64,
    /// Where the boxes were when the pairs were listed.
    anchors: Vec<Point>,
    sweep: Vec<Entry>,
}

impl Neighbours {
    pub fn new(skin: f64) -> Neighbours {
        Neighbours { skin, anchors: Vec::new(), sweep: Vec::new() }
    }

    pub fn forget(&mut self) {
        self.anchors.clear();
    }

    /// Whether the last list may miss a contact between boxes at these centres.
    #[inline]
    pub fn is_stale(&self, centres: impl Iterator<Item = Point>) -> bool {
        let limit = self.skin * self.skin / 4.0;
        let steps = self.anchors.iter().zip(centres).map(|(anchor, centre)| centre - *anchor);
        steps.fold(self.anchors.is_empty(), |any, step| any | (step.length_squared() > limit))
    }

    /// Visits each pair of near boxes once, the lower number first. `half` gives a box's half sides.
    #[inline]
    pub fn list(
        &mut self,
        centres: impl Iterator<Item = Point>,
        half: impl Fn(usize) -> Point,
        mut visit: impl FnMut(u32, u32),
    ) {
        self.anchors.clear();
        self.anchors.extend(centres);
        self.sort(half);
        for (index, entry) in self.sweep.iter().enumerate() {
            let (right, height) = (entry.centre.x + entry.half.x + self.skin, entry.half.y + self.skin);
            for other in self.sweep[index + 1..].iter().take_while(|other| other.left < right) {
                if (other.centre.y - entry.centre.y).abs() < height + other.half.y {
                    visit(entry.number.min(other.number), entry.number.max(other.number));
                }
            }
        }
    }

    /// Starts from the last order, which is nearly right.
    fn sort(&mut self, half: impl Fn(usize) -> Point) {
        let entry = |number: u32| {
            let (centre, half) = (self.anchors[number as usize], half(number as usize));
            Entry { left: centre.x - half.x, centre, half, number }
        };
        if self.sweep.len() == self.anchors.len() {
            self.sweep.iter_mut().for_each(|old| *old = entry(old.number));
        } else {
            self.sweep.clear();
            self.sweep.extend((0..self.anchors.len() as u32).map(entry));
        }
        if self.sweep.len() > MOST_FOR_INSERTION_SORT {
            self.sweep.sort_by(|a, b| a.left.total_cmp(&b.left));
        }
        for unsorted in 1..self.sweep.len() {
            let (entry, mut place) = (self.sweep[unsorted], unsorted);
            while place > 0 && self.sweep[place - 1].left > entry.left {
                self.sweep[place] = self.sweep[place - 1];
                place -= 1;
            }
            self.sweep[place] = entry;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::search::Generator;

    #[test]
    fn a_list_that_is_not_stale_holds_every_pair_of_boxes_that_meet() {
        let (rng, mut neighbours, mut listed) = (&mut Generator::seed_from_u64(1), Neighbours::new(0.5), Vec::new());
        let mut point = |low: f64, high: f64| Point::new(rng.random_range(low..high), rng.random_range(low..high));
        let halves: Vec<Point> = (0..40).map(|_| point(0.1, 1.5)).collect();
        let (mut centres, mut lists): (Vec<Point>, _) = ((0..40).map(|_| point(0.0, 12.0)).collect(), 0);
        for _ in 0..200 {
            centres.iter_mut().for_each(|centre| *centre += point(-0.05, 0.05));
            if neighbours.is_stale(centres.iter().copied()) {
                (listed, lists) = (Vec::new(), lists + 1);
                neighbours.list(centres.iter().copied(), |index| halves[index], |a, b| listed.push((a, b)));
            }
            for (a, b) in (0..40).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let (offset, reach) = (centres[a] - centres[b], halves[a] + halves[b]);
                assert!(offset.x.abs() > reach.x || offset.y.abs() > reach.y || listed.contains(&(a as u32, b as u32)));
            }
        }
        assert!((2..50).contains(&lists), "{lists}");
    }
}
