//! The wall of a problem whose container has no fixed size, as a function of one number.

use super::wall::{Wall, inset};
use crate::geometry::{Point, edges};

/// A side whose distance from the origin is less than this share of the size passes through it.
const THROUGH_ORIGIN: f64 = 1e-12;

pub struct Sizing {
    pub outline: Outline,
    pub margin: f64,
    /// The value, in the instance's terms, of a size of 1.
    pub value_per_size: f64,
}

pub enum Outline {
    /// The size is its radius.
    Circle,
    /// A convex ring of area π, which the size scales about the origin.
    Scaled(Vec<Point>),
    /// Of this height. The size is its length.
    Strip(f64),
}

impl Sizing {
    /// The wall, less the margin.
    pub fn wall(&self, size: f64) -> Wall {
        let margin = self.margin;
        match &self.outline {
            Outline::Circle => Wall::Circle((size - margin).max(0.0)),
            Outline::Scaled(ring) => {
                let scaled: Vec<Point> = ring.iter().map(|&corner| corner * size).collect();
                let wall = inset(&scaled, margin).map_or(Wall::NONE, Wall::ring);
                wall.growing(|outward| ring.iter().map(|corner| corner.dot(outward)).fold(0.0, f64::max))
            }
            &Outline::Strip(height) => {
                let ring = [[0.0, 0.0], [size, 0.0], [size, height], [0.0, height]].map(Point::from);
                inset(&ring, margin).map_or(Wall::NONE, Wall::ring).growing(|outward| outward.x.max(0.0))
            }
        }
    }

    /// The least size that holds a layout, given its reach from the origin and its extent in any direction.
    pub fn size_for(&self, reach: impl FnOnce() -> f64, extent: impl Fn(Point) -> f64) -> f64 {
        match &self.outline {
            Outline::Circle => reach() + self.margin,
            Outline::Strip(_) => extent(Point::new(1.0, 0.0)) + self.margin,
            Outline::Scaled(ring) => {
                let sides = edges(ring).map(|(from, to)| ((to - from).right().unit(), from));
                let moving = sides.filter(|(normal, from)| normal.dot(*from) > THROUGH_ORIGIN);
                moving.map(|(normal, from)| (extent(normal) + self.margin) / normal.dot(from)).fold(0.0, f64::max)
            }
        }
    }

    /// The sides that stay where they are at any size, less the margin: the outward normal and the distance of each.
    pub fn fixed_sides(&self) -> Vec<(Point, f64)> {
        let sides = match &self.outline {
            Outline::Circle => Vec::new(),
            &Outline::Strip(height) => {
                vec![(Point::new(-1.0, 0.0), 0.0), (Point::new(0.0, 1.0), height), (Point::new(0.0, -1.0), 0.0)]
            }
            Outline::Scaled(ring) => {
                let sides = edges(ring).map(|(from, to)| ((to - from).right().unit(), from));
                let fixed = sides.filter(|(normal, from)| normal.dot(*from) <= THROUGH_ORIGIN);
                fixed.map(|(normal, _)| (normal, 0.0)).collect()
            }
        };
        sides.into_iter().map(|(outward, distance)| (outward, distance - self.margin)).collect()
    }

    /// Where a point goes when the size is multiplied by `factor`, so that all of a layout shares the change. A circle
    /// presses from every side, and needs no such help.
    pub fn carry(&self, point: Point, factor: f64) -> Point {
        match self.outline {
            Outline::Circle => point,
            Outline::Scaled(_) => point * factor,
            Outline::Strip(_) => Point::new(point.x * factor, point.y),
        }
    }

    /// The size at which the wall, less the margin, has about this area. For a strip that is exact.
    pub fn size_of_area(&self, area: f64) -> f64 {
        match self.outline {
            Outline::Circle | Outline::Scaled(_) => (area / std::f64::consts::PI).sqrt(),
            Outline::Strip(height) => area / (height - 2.0 * self.margin) + 2.0 * self.margin,
        }
    }
}
