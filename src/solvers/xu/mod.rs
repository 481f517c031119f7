//! Weighted polygons in the smallest balanced circle.
//!
//! # References
//! Xu, Xiao and Amos (2008), "Simulated annealing for weighted polygon packing".

mod annealing;
mod compaction;
mod discs;
#[cfg(feature = "twins")]
mod kernels;
#[cfg(any(test, feature = "twins"))]
mod moved_item;
#[cfg(any(test, feature = "twins"))]
mod plain;
mod problem;
mod state;
mod swarm;
#[cfg(test)]
mod tests;

#[cfg(feature = "twins")]
pub(super) use kernels::kernels;

use super::Solver;

pub(super) fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(annealing::Annealing), Box::new(swarm::ParticleSwarm), Box::new(compaction::CompactionThenSwarm)]
}
