//! Pieces as elastic bodies: a quadratic penalty on their overlaps, and the descent that lets them push each other apart.

mod contact;
mod contact_lists;
mod energy;
mod engine;
mod envelope;
mod interior;
#[cfg(feature = "twins")]
mod kernels;
#[cfg(any(test, feature = "twins"))]
mod plain;
mod scene;
mod termination;
#[cfg(test)]
mod tests;
mod tuning;

pub(super) use engine::Engine;
pub(super) use envelope::Envelope;
#[cfg(feature = "twins")]
pub(super) use kernels::kernels;
pub(super) use termination::Termination;
pub(super) use tuning::NEARLY_CLEAR;
