//! From a plan with ranges to tuned parameters, and to the plan that compares them with the defaults.

mod comparison;
mod model;
mod race;
mod sampling;
mod search;
#[cfg(test)]
mod tests;
mod tuner;

pub(crate) use comparison::comparison;
pub(crate) use tuner::{Event, Halt, Tuner};
