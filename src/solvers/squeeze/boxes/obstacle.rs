//! A convex part of a forbidden region.

use super::sheet::Xy;
use crate::geometry::Point;

pub(super) struct Obstacle {
    ring: Vec<Point>,
    /// The axes that can separate it from an upright rectangle: an outward normal, and how far it reaches along that.
    faces: Vec<(Xy, f64)>,
    pub low: Xy,
    pub high: Xy,
}

impl Obstacle {
    /// From a convex ring in either direction.
    pub fn new(ring: Vec<Point>) -> Obstacle {
        let reach = |[x, y]: Xy| ring.iter().map(|point| point.x * x + point.y * y).fold(f64::NEG_INFINITY, f64::max);
        let middle = ring.iter().fold(Point::ORIGIN, |sum, &point| sum + point) / ring.len() as f64;
        let (low, high) = ([-reach([-1.0, 0.0]), -reach([0.0, -1.0])], [reach([1.0, 0.0]), reach([0.0, 1.0])]);
        let mut faces =
            vec![([1.0, 0.0], high[0]), ([-1.0, 0.0], -low[0]), ([0.0, 1.0], high[1]), ([0.0, -1.0], -low[1])];
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if from.x != to.x && from.y != to.y {
                let normal = (to - from).right().unit();
                let normal = if normal.dot(from - middle) < 0.0 { -normal } else { normal };
                faces.push(([normal.x, normal.y], normal.dot(from)));
            }
        }
        Obstacle { ring, faces, low, high }
    }

    /// The same obstacle in other coordinates.
    pub fn mapped(&self, map: impl Fn(Xy) -> Xy) -> Obstacle {
        Obstacle::new(self.ring.iter().map(|point| map([point.x, point.y])).map(|[x, y]| Point::new(x, y)).collect())
    }

    /// How deep a rectangle is in, and the shortest way out.
    #[inline]
    pub fn penetration(&self, centre: Xy, half: Xy) -> Option<(f64, Xy)> {
        let mut least = (f64::INFINITY, [0.0; 2]);
        for &(normal, reach) in &self.faces {
            let depth = depth(normal, reach, centre, half);
            if depth <= 0.0 {
                return None;
            } else if depth < least.0 {
                least = (depth, normal);
            }
        }
        Some(least)
    }

    /// How far a rectangle that is in must move to the right to be out.
    pub fn exit_to_the_right(&self, centre: Xy, half: Xy) -> f64 {
        let rightward = self.faces.iter().filter(|(normal, _)| normal[0] > 0.0);
        rightward.map(|&(normal, reach)| depth(normal, reach, centre, half) / normal[0]).fold(f64::INFINITY, f64::min)
    }
}

#[inline]
fn depth(normal: Xy, reach: f64, centre: Xy, half: Xy) -> f64 {
    reach + normal[0].abs() * half[0] + normal[1].abs() * half[1] - normal[0] * centre[0] - normal[1] * centre[1]
}
