//! The boundary of the Minkowski sum of two rings, from their convolution.
//!
//! The convolution puts each edge of one ring at each corner of the other whose turn sweeps over its direction, and
//! backwards at a reflex corner. It winds about a point once for each part in which the rings would overlap there.
//!
//! # References
//! Guibas, Ramshaw and Stolfi, "A Kinetic Framework for Computational Geometry", FOCS 1983.

use super::silhouette::Silhouette;
use crate::geometry::Point;

/// In hairs: a shorter stretch is only the rounding between two edges that cancel, and ends that lie closer meet.
const SHORTEST: f64 = 10.0;
const MEETING: f64 = 30.0;

/// A stretch of the boundary, with the sum on its left.
#[derive(Clone, Copy)]
pub struct Segment {
    pub from: Point,
    pub along: Point,
    pub length: f64,
    /// Whether the boundary turns left at its start, and at its end.
    pub is_convex: [bool; 2],
}

impl Segment {
    pub fn to(&self) -> Point {
        self.from + self.along * self.length
    }
}

pub struct Convolution {
    /// Closed curves. Edges that meet share their ends to the bit, so that no line slips between them.
    edges: Vec<(Point, Point)>,
    /// Those that run forwards. Only they can lie on the boundary.
    candidates: Vec<Segment>,
}

/// Where an edge crosses a line: the place along a line a hair to the right, along the line itself, and the change in the
/// winding number.
type Crossing = (f64, f64, i32);

impl Convolution {
    pub fn new(first: &Silhouette, second: &Silhouette) -> Convolution {
        let mut convolution = Convolution { edges: Vec::new(), candidates: Vec::new() };
        // The last bit breaks ties between the rings.
        let bearings =
            |ring: &Silhouette, tie| ring.directions.iter().map(|&along| bearing(along) << 1 | tie).collect();
        let bearings: [Vec<u64>; 2] = [bearings(first, 0), bearings(second, 1)];
        convolution.add(first, &bearings[0], second, &bearings[1]);
        convolution.add(second, &bearings[1], first, &bearings[0]);
        convolution
    }

    /// The edges of `ring` at the corners of `other`.
    fn add(&mut self, ring: &Silhouette, bearings: &[u64], other: &Silhouette, other_bearings: &[u64]) {
        let count = ring.corners.len();
        for (corner, &shift) in other.corners.iter().enumerate() {
            let turn = turn_at(other_bearings, corner);
            let first = other_bearings[corner].wrapping_sub(turn.max(0) as u64);
            for edge in (0..count).filter(|&edge| bearings[edge].wrapping_sub(first) < turn.unsigned_abs()) {
                let next = (edge + 1) % count;
                let (from, to, along) = (ring.corners[edge] + shift, ring.corners[next] + shift, ring.directions[edge]);
                self.edges.push(if turn > 0 { (from, to) } else { (to, from) });
                if turn > 0 {
                    let is_convex = [edge, next].map(|end| turn_at(bearings, end) >= 0);
                    self.candidates.push(Segment { from, along, length: along.dot(to - from), is_convex });
                }
            }
        }
    }

    /// The stretches that have no overlap `hair` to their right.
    pub fn boundary(&self, hair: f64) -> Vec<Segment> {
        let (mut boundary, mut crossings) = (Vec::new(), Vec::new());
        for candidate in &self.candidates {
            let Segment { from, along, length, is_convex } = *candidate;
            let mut winding = self.crossings(from, along, length, hair, &mut crossings);
            let mut start = (0.0, is_convex[0]);
            let changes = crossings.iter().map(|&(_, place, change)| ((place.clamp(0.0, length), false), change));
            for (end, change) in changes.chain([((length, is_convex[1]), 0)]) {
                if winding == 0 && end.0 - start.0 > SHORTEST * hair {
                    let is_convex = [start.1, end.1];
                    boundary.push(Segment { from: from + along * start.0, along, length: end.0 - start.0, is_convex });
                }
                (start, winding) = (end, winding + change);
            }
        }
        mend_corners(&mut boundary, MEETING * hair);
        boundary.shrink_to_fit();
        boundary
    }

    /// The winding number `hair` to the right of `from`. The crossings within `length` of it are listed in order.
    pub fn crossings(&self, from: Point, along: Point, length: f64, hair: f64, crossings: &mut Vec<Crossing>) -> i32 {
        let (mut winding, level) = (0, along.cross(from) - hair);
        crossings.clear();
        for &(start, end) in &self.edges {
            let (first, second) = (along.cross(start) - level, along.cross(end) - level);
            if (first > 0.0) != (second > 0.0) {
                let (begin, slope) = (along.dot(start - from), along.dot(end - start) / (first - second));
                let (place, change) = (begin + slope * first, if first > 0.0 { 1 } else { -1 });
                if place <= 0.0 {
                    winding += change;
                } else if place < length {
                    crossings.push((place, place - slope * hair, change));
                }
            }
        }
        crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.2.cmp(&a.2)));
        winding
    }

    /// What finding the boundary costs, in pairs of edges.
    pub fn pairs(&self) -> usize {
        self.edges.len() * self.candidates.len()
    }
}

/// Where a convex corner of one curve lies on another by chance, only the stretches that meet there tell which way the
/// boundary turns.
fn mend_corners(boundary: &mut [Segment], meeting: f64) {
    let mut is_reflex = vec![[None; 2]; boundary.len()];
    for (first, arriving) in boundary.iter().enumerate() {
        let end = arriving.to();
        let meets = |(_, leaving): &(usize, &Segment)| (leaving.from - end).length_squared() < meeting * meeting;
        for (second, leaving) in boundary.iter().enumerate().filter(meets).filter(|&(second, _)| second != first) {
            let turns_right = Some(arriving.along.cross(leaving.along) < 0.0);
            is_reflex[first][1] = is_reflex[first][1].max(turns_right);
            is_reflex[second][0] = is_reflex[second][0].max(turns_right);
        }
    }
    for (segment, is_reflex) in boundary.iter_mut().zip(is_reflex) {
        segment.is_convex = [0, 1].map(|end| is_reflex[end].map_or(segment.is_convex[end], |is_reflex| !is_reflex));
    }
}

/// Rises with the angle from 0 to 2^63 in a full turn, without a call to the maths library.
fn bearing(along: Point) -> u64 {
    let slope = along.y / (along.x.abs() + along.y.abs());
    let quarters = if along.x >= 0.0 { 1.0 + slope } else { 3.0 - slope };
    (quarters * (1_u64 << 61) as f64) as u64
}

/// Positive to the left.
fn turn_at(bearings: &[u64], corner: usize) -> i64 {
    bearings[corner].wrapping_sub(bearings[(corner + bearings.len() - 1) % bearings.len()]) as i64
}
