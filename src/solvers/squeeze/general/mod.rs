//! The strategy that takes any problem: basin hopping on the energy of the overlaps, restarted by successive halving.

mod corner_beam;
mod fill;
mod halving;
mod hopping;
mod moves;
mod overlap;
mod shrink;
mod spots;
mod starts;
mod tuning;

use super::physics::Engine;
use super::problem::{Goal, Problem};
use super::stopped::Stopped;
use crate::search::Context;

/// Offers ever better layouts. It returns `Ok` only if it cannot begin.
pub fn search(problem: &Problem, context: &mut Context) -> Result<(), Stopped> {
    let engine = &mut Engine::new(problem, context);
    match problem.goal {
        Goal::Fill => fill::search(engine),
        Goal::Shrink => shrink::search(engine),
        Goal::LeastOverlap => overlap::search(engine),
    }
}
