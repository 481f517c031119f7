//! Pieces in a wall of some size, and how hard they are pressed.

use crate::solvers::squeeze::problem::Piece;

/// The wall has its middle at the origin. Equal pieces all have the first form.
#[derive(Clone, Default)]
pub struct Packing {
    pub pieces: Vec<Piece>,
    pub size: f64,
    /// The two are as of the last descent, and divided by its pressure.
    pub enthalpy: f64,
    pub energy: f64,
}

impl Packing {
    pub fn new(pieces: Vec<Piece>, size: f64) -> Packing {
        Packing { pieces, size, enthalpy: f64::INFINITY, energy: 0.0 }
    }

    /// The size that it would take under no pressure, were its contacts to stay.
    pub fn estimate(&self) -> f64 {
        self.enthalpy + self.energy
    }
}

/// How a descent is made.
#[derive(Clone, Copy)]
pub struct Load {
    /// About the depth of a contact, which sets the pressure.
    pub softness: f64,
    /// The descent is given up once its enthalpy is unlikely to fall below this.
    pub needed: f64,
    /// It ends once some iterations gain less than this share of the energy.
    pub least_gain: f64,
    /// If given, only so many of the first pieces move, and the wall stays.
    pub window: Option<usize>,
    /// If given, discs breathe against springs of this stiffness.
    pub spring: Option<f64>,
}

impl Load {
    pub fn new(softness: f64, least_gain: f64) -> Load {
        Load { softness, needed: f64::INFINITY, least_gain, window: None, spring: None }
    }
}
