//! How an item may be turned.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;

/// An angle this many radians from an allowed one counts as allowed.
const ANGLE_TOLERANCE: f64 = 1e-9;

/// The angles by which an item may be turned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rotation {
    /// None.
    #[default]
    None,
    /// Multiples of a right angle.
    RightAngle,
    /// Any.
    Free,
}

impl Rotation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Rotation::None => "none",
            Rotation::RightAngle => "right-angle",
            Rotation::Free => "free",
        }
    }

    pub(crate) fn poses(self) -> Poses<'static> {
        let degrees: Option<&[f64]> = match self {
            Rotation::None => Some(&[0.0]),
            Rotation::RightAngle => Some(&[0.0, 90.0, 180.0, 270.0]),
            Rotation::Free => None,
        };
        Poses { degrees }
    }
}

/// The ways in which one item may lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Poses<'a> {
    degrees: Option<&'a [f64]>,
}

impl<'a> Poses<'a> {
    /// The allowed angles, ascending, from 0 and below 360. `None` if any angle is allowed.
    pub fn degrees(self) -> Option<&'a [f64]> {
        self.degrees
    }

    /// Whether there is more than one angle to choose from.
    pub(crate) fn may_turn(self) -> bool {
        self.degrees.is_none_or(|degrees| degrees.len() > 1)
    }

    pub(crate) fn allows(self, radians: f64) -> bool {
        // As the geometry sees it: a huge multiple of a rounded π is no multiple of π.
        let direction = Point::direction(radians);
        let is_met = |degrees: &f64| Point::direction(degrees.to_radians()).distance(direction) <= ANGLE_TOLERANCE;
        self.degrees.is_none_or(|degrees| degrees.iter().any(is_met))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn right_angles_in_radians_are_the_multiples_of_a_quarter_turn_to_the_bit() {
        let radians: Vec<f64> =
            Rotation::RightAngle.poses().degrees().unwrap().iter().map(|d| d.to_radians()).collect();
        assert_eq!(radians, [0.0, 1.0, 2.0, 3.0].map(|quarters| FRAC_PI_2 * quarters));
    }
}
