//! Pieces as elastic bodies: the energy of their overlaps, and the descent that lets them push each other apart.

mod contact;
mod energy;
mod engine;
mod envelope;
mod form;
mod interior;
#[cfg(feature = "twins")]
mod kernels;
mod neighbours;
mod outline;
#[cfg(any(test, feature = "twins"))]
mod plain;
mod problem;
mod scene;
#[cfg(test)]
mod tests;
mod wall;

pub(super) use engine::{Engine, NEARLY_CLEAR, Pace};
pub(super) use form::{Kind, Piece, QUARTERS, compose};
#[cfg(feature = "twins")]
pub(super) use kernels::kernels;
pub(super) use problem::Problem;
pub(super) use wall::{Wall, in_unit_disc};
