//! The inner-fit polygon. A non-convex container is its convex hull, with the pockets between the two as obstacles.

use super::body::{Body, Side};
use crate::geometry::{Point, edges};
use crate::search::vector::greater;

/// Directions count as one when the sine between them is below this.
const PARALLEL: f64 = 1e-12;

/// The half-plane to the left of a directed line.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    pub along: Point,
    pub offset: f64,
}

impl HalfPlane {
    #[inline]
    pub fn left_of(side: Side) -> HalfPlane {
        HalfPlane { along: side.along, offset: side.along.cross(side.start) }
    }

    /// How far inside the point lies, in lengths of `along`.
    #[inline]
    pub fn depth(&self, point: Point) -> f64 {
        self.along.cross(point) - self.offset
    }

    /// Where this line, whose `along` is a unit vector, meets the other.
    #[inline]
    fn meet(&self, other: &HalfPlane) -> Point {
        let foot = self.along.right() * -self.offset;
        foot + self.along * (other.depth(foot) / self.along.cross(other.along))
    }
}

/// The half-planes of a convex ring, with unit directions. `locate` moves and scales its corners.
pub(super) fn walls(hull: &[Point], locate: impl Fn(Point) -> Point) -> Vec<HalfPlane> {
    let wall = |(a, b): (Point, Point)| HalfPlane::left_of(Side { start: locate(a), along: (b - a).unit() });
    let in_line = |a: &HalfPlane, b: &HalfPlane| a.along.cross(b.along).abs() < PARALLEL && a.along.dot(b.along) > 0.0;
    let mut walls: Vec<HalfPlane> = edges(hull).map(wall).collect();
    walls.dedup_by(|a, b| in_line(a, b));
    if in_line(&walls[0], &walls[walls.len() - 1]) {
        walls.pop();
    }
    walls
}

/// Where a piece may stand within convex walls.
#[derive(Default)]
pub(super) struct InnerFit {
    pub planes: Vec<HalfPlane>,
    /// Anticlockwise.
    pub corners: Vec<Point>,
}

impl InnerFit {
    /// Moves each wall in by the piece's reach, and drops those that no longer count. False if no room is left.
    ///
    /// `opposite` is the piece after a further half turn.
    pub fn compute(&mut self, walls: &[HalfPlane], opposite: &Body, scale: f64) -> bool {
        let InnerFit { planes, corners } = self;
        planes.clear();
        planes.extend(walls.iter().map(|wall| {
            let reaches = opposite.sides().iter().map(|side| wall.along.cross(side.start));
            HalfPlane { along: wall.along, offset: wall.offset + scale * reaches.fold(f64::NEG_INFINITY, greater) }
        }));
        let (mut index, mut sound) = (0, 0);
        while sound < planes.len() {
            let before = if index == 0 { planes.len() - 1 } else { index - 1 };
            let after = if index + 1 == planes.len() { 0 } else { index + 1 };
            if planes[after].depth(planes[index].meet(&planes[before])) > 0.0 {
                (index, sound) = (after, sound + 1);
            } else if planes.len() > 3 && planes[before].along.cross(planes[after].along) >= PARALLEL {
                planes.remove(index);
                (index, sound) = (before.min(planes.len() - 1), 0);
            } else {
                return false;
            }
        }
        corners.clear();
        let previous = planes.last().into_iter().chain(planes.iter());
        corners.extend(planes.iter().zip(previous).map(|(plane, before)| plane.meet(before)));
        true
    }
}
