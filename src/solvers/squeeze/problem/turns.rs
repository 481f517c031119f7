//! The turns that a piece may take.

use rand::RngExt;

use super::form::QUARTERS;
use super::wall::in_unit_disc;
use crate::geometry::{Point, Turn};
use crate::model::Rotation;
use crate::search::Generator;

/// Turns whose cosines and sines differ by less than this are the same.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Debug, PartialEq)]
pub struct Turns {
    /// All that are allowed; or, if any is, the right angles.
    pub listed: Vec<Turn>,
    pub is_free: bool,
}

impl Turns {
    pub fn none() -> Turns {
        Turns { listed: vec![QUARTERS[0]], is_free: false }
    }

    pub fn of(rotation: Rotation) -> Turns {
        match rotation {
            Rotation::None => Turns::none(),
            Rotation::RightAngle => Turns { listed: QUARTERS.to_vec(), is_free: false },
            Rotation::Listed => unreachable!("not declared"),
            Rotation::Free => Turns { listed: QUARTERS.to_vec(), is_free: true },
        }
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

/// All angles are equally likely.
pub fn any_turn(rng: &mut Generator) -> Turn {
    let Point { x: cos, y: sin } = in_unit_disc(rng).unit();
    Turn { cos, sin }
}
