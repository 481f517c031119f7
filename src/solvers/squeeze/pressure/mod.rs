//! The strategy for the smallest container around discs, or around copies of one shape that turns freely: a population
//! of layouts that hop under a constant pressure. docs/squeeze-pressure.md describes it.

mod breath;
mod breeder;
mod champion;
mod constraints;
mod contacts;
mod crossover;
mod cut;
mod descent;
mod enthalpy;
mod evolution;
mod gate;
mod kernel;
mod lanes;
mod lattice;
mod newton;
mod packing;
mod parts;
mod points;
mod pool;
mod press;
mod rows;
mod setting;
mod shape;
mod starts;
mod symmetry;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;

pub use evolution::search;
pub use setting::Setting;
