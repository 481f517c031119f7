//! How an item may be turned.

use serde::{Deserialize, Serialize};

use super::{Invalid, MAX_ANGLES};
use crate::geometry::Point;

/// An angle this many radians from an allowed one counts as allowed.
const ANGLE_TOLERANCE: f64 = 1e-9;

/// The angles by which an item may be turned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
    /// Those of a list that is none of the above. [`Instance::poses`](super::Instance::poses) has them.
    #[serde(skip_deserializing)]
    Listed,
}

impl Rotation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Rotation::None => "none",
            Rotation::RightAngle => "right-angle",
            Rotation::Free => "free",
            Rotation::Listed => "listed",
        }
    }

    /// Those of a rule that has a word. A list is known only to its [`Turning`].
    pub(crate) fn poses(self) -> Poses<'static> {
        let degrees: Option<&[f64]> = match self {
            Rotation::None | Rotation::Listed => Some(&[0.0]),
            Rotation::RightAngle => Some(&[0.0, 90.0, 180.0, 270.0]),
            Rotation::Free => None,
        };
        Poses { degrees, may_mirror: false }
    }
}

/// A rule for turning, with its angles if they are listed. A list that equals a rule with a word is that rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Turning {
    rule: Rotation,
    listed: Option<Vec<f64>>,
}

impl From<Rotation> for Turning {
    fn from(rule: Rotation) -> Turning {
        debug_assert!(rule != Rotation::Listed, "a list needs its angles");
        Turning { rule, listed: None }
    }
}

impl Turning {
    /// Takes degrees in any order, with repeats, and beyond a full turn either way.
    pub fn listed(degrees: &[f64]) -> Result<Turning, Invalid> {
        let refuse = |problem: String, remedy: &str| Err(Invalid::new(problem, remedy).within("rotation"));
        if let Some(angle) = degrees.iter().find(|angle| !angle.is_finite()) {
            return refuse(format!("an angle is {angle}"), "give finite numbers of degrees");
        }
        // A tiny negative angle leaves 360 as its remainder, and adding zero turns -0 into 0.
        let mut listed: Vec<f64> = degrees.iter().map(|angle| angle.rem_euclid(360.0) % 360.0 + 0.0).collect();
        listed.sort_by(f64::total_cmp);
        listed.dedup();
        if listed.is_empty() {
            return refuse(
                "the list of angles is empty".into(),
                "list degrees, as in [0, 180], or say \"free\" or \"none\"",
            );
        }
        if listed.len() > MAX_ANGLES {
            return refuse(format!("there are {} angles, and the limit is {MAX_ANGLES}", listed.len()), "say \"free\"");
        }
        let named =
            [Rotation::None, Rotation::RightAngle].into_iter().find(|rule| rule.poses().degrees == Some(&listed));
        Ok(named.map_or(Turning { rule: Rotation::Listed, listed: Some(listed) }, Turning::from))
    }

    pub fn rule(&self) -> Rotation {
        self.rule
    }

    /// The angles, where no word names them.
    pub fn list(&self) -> Option<&[f64]> {
        self.listed.as_deref()
    }

    pub(super) fn poses(&self, may_mirror: bool) -> Poses<'_> {
        Poses { degrees: self.list().or(self.rule.poses().degrees), may_mirror }
    }
}

/// The ways in which one item may lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Poses<'a> {
    degrees: Option<&'a [f64]>,
    may_mirror: bool,
}

impl<'a> Poses<'a> {
    /// The allowed angles, ascending, from 0 and below 360. `None` if any angle is allowed.
    pub fn degrees(self) -> Option<&'a [f64]> {
        self.degrees
    }

    /// Whether it may lie mirrored too, at the same angles.
    pub fn may_mirror(self) -> bool {
        self.may_mirror
    }

    /// Whether there is more than one angle to choose from.
    pub(crate) fn may_turn(self) -> bool {
        self.degrees.is_none_or(|degrees| degrees.len() > 1)
    }

    pub(crate) fn allows(self, radians: f64) -> bool {
        let Some(degrees) = self.degrees else { return true };
        // As the geometry sees it: a huge multiple of a rounded π is no multiple of π.
        let direction = Point::direction(radians);
        let given = libm::atan2(direction.y, direction.x).to_degrees().rem_euclid(360.0);
        let above = degrees.partition_point(|&angle| angle < given);
        let neighbours = [above, above + degrees.len() - 1].map(|index| degrees[index % degrees.len()]);
        neighbours.iter().any(|angle| Point::direction(angle.to_radians()).distance(direction) <= ANGLE_TOLERANCE)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn a_list_is_put_in_order_and_known_by_its_word() {
        assert_eq!(Turning::listed(&[360.0, -0.0, -1e-20]), Ok(Rotation::None.into()));
        assert_eq!(Turning::listed(&[-90.0, 90.0, 540.0, 0.0]), Ok(Rotation::RightAngle.into()));
        assert_eq!(Turning::listed(&[180.0, -30.0, -180.0]).unwrap().list(), Some(&[180.0, 330.0][..]));
    }

    #[test]
    fn an_angle_is_allowed_just_beside_a_listed_one_in_any_turn() {
        let turning = Turning::listed(&[0.0, 45.0, 180.0]).unwrap();
        for (degrees, is_listed) in [(0.0_f64, true), (45.0, true), (-180.0, true), (720.0, true), (-45.0, false)] {
            for (error, is_near) in [(0.0, true), (9e-10, true), (-9e-10, true), (2e-9, false), (-2e-9, false)] {
                assert_eq!(turning.poses(false).allows(degrees.to_radians() + error), is_listed && is_near);
            }
        }
    }

    #[test]
    fn right_angles_in_radians_are_the_multiples_of_a_quarter_turn_to_the_bit() {
        let radians: Vec<f64> =
            Rotation::RightAngle.poses().degrees().unwrap().iter().map(|d| d.to_radians()).collect();
        assert_eq!(radians, [0.0, 1.0, 2.0, 3.0].map(|quarters| FRAC_PI_2 * quarters));
    }
}
