//! The turns that a piece may take.

use rand::RngExt;

use super::form::QUARTERS;
use super::wall::in_unit_disc;
use crate::geometry::{Point, Turn};
use crate::search::Generator;

/// Turns whose cosines and sines differ by less than this are the same.
const ROUNDING: f64 = 1e-12;

/// Forms are compiled at their first allowed angle, so the first turn listed is always none.
#[derive(Clone, Debug, PartialEq)]
pub struct Turns {
    /// All that are allowed; or, if any is, the right angles.
    pub listed: Vec<Turn>,
    pub is_free: bool,
    /// The angle in the instance that each listed turn stands for.
    degrees: Vec<f64>,
}

impl Turns {
    /// From the allowed angles, or from `None` if any is allowed.
    pub fn of(degrees: Option<&[f64]>) -> Turns {
        let (is_free, degrees) = (degrees.is_none(), degrees.unwrap_or(&[0.0, 90.0, 180.0, 270.0]).to_vec());
        Turns { listed: degrees.iter().map(|angle| by_degrees(angle - degrees[0])).collect(), is_free, degrees }
    }

    /// Only the first of these.
    pub fn first_only(&self) -> Turns {
        Turns::of(Some(&self.degrees[..1]))
    }

    /// From the item as the instance gives it to its form.
    pub fn base(&self) -> Turn {
        by_degrees(self.degrees[0])
    }

    /// A turn as the instance counts it, in radians.
    pub fn angle(&self, turn: Turn) -> f64 {
        if self.is_free {
            return libm::atan2(turn.sin + 0.0, turn.cos);
        }
        let likeness = |index: &usize| self.listed[*index].cos * turn.cos + self.listed[*index].sin * turn.sin;
        let nearest = (0..self.listed.len()).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        self.degrees[nearest.unwrap_or(0)].to_radians()
    }

    /// The allowed turn nearest to an angle as the instance counts it.
    pub fn nearest(&self, angle: f64) -> Turn {
        if self.is_free {
            return Turn::new(angle);
        }
        let likeness = |index: &usize| libm::cos(self.degrees[*index].to_radians() - angle);
        self.listed[(0..self.listed.len()).max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or(0)]
    }

    /// Whether there is a choice.
    pub fn has_several(&self) -> bool {
        self.listed.len() > 1
    }

    /// Whether each keeps a rectangle parallel to the axes.
    pub fn keeps_upright(&self) -> bool {
        !self.is_free && self.listed.iter().all(|turn| QUARTERS.contains(turn))
    }

    /// A turn's place in the list.
    pub fn position(&self, turn: Turn) -> Option<usize> {
        self.listed.iter().position(|own| (own.cos - turn.cos).abs() + (own.sin - turn.sin).abs() < ROUNDING)
    }

    pub fn allows(&self, turn: Turn) -> bool {
        self.is_free || self.position(turn).is_some()
    }

    pub fn random(&self, rng: &mut Generator) -> Turn {
        match self.listed[..] {
            _ if self.is_free => any_turn(rng),
            [only] => only,
            _ => self.listed[rng.random_range(0..self.listed.len())],
        }
    }
}

/// Right angles come without rounding.
pub fn by_degrees(degrees: f64) -> Turn {
    let quarters = degrees / 90.0;
    let is_right_angle = (quarters - quarters.round()).abs() < ROUNDING;
    if is_right_angle { QUARTERS[quarters.round().rem_euclid(4.0) as usize] } else { Turn::new(degrees.to_radians()) }
}

/// All angles are equally likely.
pub fn any_turn(rng: &mut Generator) -> Turn {
    let Point { x: cos, y: sin } = in_unit_disc(rng).unit();
    Turn { cos, sin }
}
