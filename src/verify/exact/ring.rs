//! The region to the left of a closed ring, and whether two such regions keep apart.
//!
//! Doubles only pick the sides that may be near each other, by boxes that are rounded outwards.

use num_traits::Signed;

use super::number::{Rational, nearest};
use super::vector::Vector;
use crate::geometry::{Bounds, BoxTree, Point};

pub(super) struct Ring<'a> {
    corners: &'a [Vector],
    /// Whether it runs clockwise, as a hole and a wall do. The region is then all that lies around it.
    is_hollow: bool,
    side_boxes: Vec<Bounds>,
    tree: BoxTree,
}

/// A box that holds all within `distance` of this one, however its doubles and the distance were rounded.
pub(super) fn widened(bounds: Bounds, distance: f64) -> Bounds {
    let outwards = |Bounds { min, max }| Bounds {
        min: Point::new(min.x.next_down(), min.y.next_down()),
        max: Point::new(max.x.next_up(), max.y.next_up()),
    };
    outwards(outwards(bounds).grown(distance.next_up()))
}

impl<'a> Ring<'a> {
    pub fn new(corners: &'a [Vector], is_hollow: bool) -> Ring<'a> {
        let points: Vec<Point> = corners.iter().map(Vector::nearest).collect();
        let side_boxes: Vec<Bounds> =
            crate::geometry::edges(&points).map(|(start, end)| widened(Bounds::of([start, end]), 0.0)).collect();
        Ring { corners, is_hollow, tree: BoxTree::new(side_boxes.iter().copied()), side_boxes }
    }

    pub fn bounds(&self) -> Bounds {
        self.side_boxes.iter().fold(Bounds::EMPTY, |all, side| all.union(*side))
    }

    fn side(&self, index: usize) -> (&Vector, &Vector) {
        (&self.corners[index], &self.corners[(index + 1) % self.corners.len()])
    }

    /// Whether the region holds a point that is not on the ring: by the sides that pass to its right.
    fn holds(&self, point: &Vector) -> bool {
        let ray = Bounds::of([point.nearest(), Point::new(f64::MAX, point.nearest().y)]);
        let mut is_inside = self.is_hollow;
        self.tree.for_each(&widened(ray, 0.0), |index| {
            let (start, end) = self.side(index);
            let rises = end.is_above(point);
            if start.is_above(point) != rises {
                is_inside ^= (end.minus(start).cross_sign(&point.minus(start)) > 0) == rises;
            }
        });
        is_inside
    }

    /// Whether the region lies at least a positive distance from a point.
    pub fn avoids_point(&self, point: &Vector, distance: &Rational) -> bool {
        let is_near = |index| point.is_near_segment(self.side(index).0, self.side(index).1, distance);
        !self.tree.any(&widened(Bounds::of([point.nearest()]), nearest(distance)), is_near) && !self.holds(point)
    }

    /// Whether the two regions share no area, and lie at least `distance` apart.
    pub fn avoids(&self, other: &Ring, distance: &Rational) -> bool {
        let (reach, mut have_touched) = (nearest(distance), false);
        let clashes = |ours: usize| {
            other.tree.any(&widened(self.side_boxes[ours], reach), |theirs| {
                let ((a, b), (c, d)) = (self.side(ours), other.side(theirs));
                if distance.is_positive() && (a.is_near_segment(c, d, distance) || c.is_near_segment(a, b, distance)) {
                    return true;
                }
                match meeting((a, b), (c, d)) {
                    Meeting::None => false,
                    Meeting::Crossing => true,
                    Meeting::At(point) => {
                        have_touched = true;
                        self.wedge(ours, point).overlaps(&other.wedge(theirs, point))
                    }
                }
            })
        };
        // Rings that touch can enter each other only where they touch. Of two that do not, one may lie within the other.
        !(0..self.corners.len()).any(clashes)
            && (have_touched || !(self.holds(&other.corners[0]) || other.holds(&self.corners[0])))
    }

    /// The region as it is near a point of a side, other than the side's end.
    fn wedge(&self, index: usize, point: &Vector) -> Wedge {
        let (start, end) = self.side(index);
        let before = &self.corners[(index + self.corners.len() - 1) % self.corners.len()];
        Wedge { from: end.minus(point), to: if start.minus(point).is_zero() { before } else { start }.minus(point) }
    }
}

enum Meeting<'a> {
    None,
    Crossing,
    /// One side starts on the other.
    At(&'a Vector),
}

/// A side's end is left out, since the next side starts there.
fn meeting<'a>((a, b): (&'a Vector, &'a Vector), (c, d): (&'a Vector, &'a Vector)) -> Meeting<'a> {
    let (ours, theirs) = (b.minus(a), d.minus(c));
    let (side_of_c, side_of_a) = (ours.cross_sign(&c.minus(a)), theirs.cross_sign(&a.minus(c)));
    let is_between = |point: &Vector, start, end, along: &Vector| {
        along.dot_sign(&point.minus(start)) >= 0 && along.dot_sign(&point.minus(end)) < 0
    };
    if side_of_c == 0 && is_between(c, a, b, &ours) {
        Meeting::At(c)
    } else if side_of_a == 0 && is_between(a, c, d, &theirs) {
        Meeting::At(a)
    } else if side_of_c * ours.cross_sign(&d.minus(a)) < 0 && side_of_a * theirs.cross_sign(&b.minus(c)) < 0 {
        Meeting::Crossing
    } else {
        Meeting::None
    }
}

/// The directions anticlockwise from one to another.
struct Wedge {
    from: Vector,
    to: Vector,
}

impl Wedge {
    fn overlaps(&self, other: &Wedge) -> bool {
        self.holds(&other.from) || other.holds(&self.from)
    }

    /// `from` counts, and `to` does not.
    fn holds(&self, direction: &Vector) -> bool {
        let is_past_half_turn = |way: &Vector| (self.from.cross_sign(way), self.from.dot_sign(way)) < (0, 0);
        match (is_past_half_turn(direction), is_past_half_turn(&self.to)) {
            (ours, theirs) if ours == theirs => direction.cross_sign(&self.to) > 0,
            (_, theirs) => theirs,
        }
    }
}
