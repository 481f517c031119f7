//! The strategy for upright rectangles of several sizes, of which those of most worth must be chosen.
//!
//! A beam search on skylines builds layouts, and is the stronger when many pieces fit. Annealing with overlap allowed
//! rearranges them, and is the stronger when few do.

mod annealing;
mod beam;
mod candidates;
mod energy;
mod forecast;
mod moves;
mod numbers;
mod obstacle;
mod schedule;
mod sector;
mod sheet;
mod skyline;
#[cfg(test)]
mod tests;
mod tiling;
mod tuning;

pub(super) use schedule::search;
pub(super) use sheet::Sheet;
