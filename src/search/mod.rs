//! What solvers share: a run's context, parameters, annealing and L-BFGS.

pub(crate) mod annealing;
mod budget;
mod clock;
mod context;
mod incumbent;
pub(crate) mod lbfgs;
mod link;
mod observations;
mod outside;
mod parameters;
mod trace;
pub(crate) mod vector;

pub use budget::Budget;
pub(crate) use budget::{INTERRUPTED, Stop};
pub(crate) use clock::thread_seconds;
pub use context::Context;
pub(crate) use link::Link;
pub(crate) use observations::{Measure, Observations};
pub(crate) use outside::{Moment, Outside};
pub use parameters::{Parameter, Params};
pub(crate) use trace::Step;

/// The random generator of every run.
pub(crate) type Generator = rand_xoshiro::Xoshiro256PlusPlus;
