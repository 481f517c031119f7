//! The strategy that takes any problem: basin hopping on the energy of the overlaps, restarted by successive halving.

mod corner_beam;
mod fill;
mod halving;
mod hopping;
mod mend;
mod moves;
mod overlap;
mod repertoire;
mod resume_fill;
mod resume_shrink;
mod rows;
mod shrink;
mod spots;
mod starts;
mod tuning;

pub use fill::Fill;
pub use moves::{gather, shake, strained};
pub use overlap::search as least_overlap;
pub use repertoire::Repertoire;
pub use shrink::Shrink;
pub use spots::{Area, insert};
pub use starts::{heap, lattice, stretched_lattice};
