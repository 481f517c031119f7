//! Where the items lie.

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Turn};

/// One copy of an item: perhaps mirrored, then turned about its own origin, then moved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Placement {
    /// The item's index in the instance, from 0.
    pub item: usize,
    /// The move to the right.
    pub x: f64,
    /// The move upwards.
    pub y: f64,
    /// Radians, anticlockwise.
    pub angle: f64,
    /// Whether the item's own x is negated before it is turned.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mirror: bool,
}

impl Placement {
    /// Item number `item`, turned by `angle`, with its own origin at `position`.
    pub fn new(item: usize, position: Point, angle: f64) -> Placement {
        Placement { item, x: position.x, y: position.y, angle, mirror: false }
    }

    /// The same, mirrored or not.
    pub fn with_mirror(self, mirror: bool) -> Placement {
        Placement { mirror, ..self }
    }

    pub(crate) fn position(&self) -> Point {
        Point::new(self.x, self.y)
    }

    /// The map from the item's own coordinates to the layout's.
    pub(crate) fn transform(&self) -> impl Fn(Point) -> Point + use<> {
        let (turn, position) = (Turn::new(self.angle), self.position());
        let flip = if self.mirror { -1.0 } else { 1.0 };
        move |point| turn.apply(Point::new(flip * point.x, point.y)) + position
    }
}

/// A list of placements. Only the verifier says whether it is feasible, and what it is worth.
pub type Layout = Vec<Placement>;
