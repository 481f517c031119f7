//! The strategy for many polygons at a few angles: guided local search on no-fit polygons, with descents of all pieces
//! at once. docs/squeeze-nesting.md describes it.

mod arrangement;
mod atlas;
mod compress;
mod convolution;
mod elastic;
mod kick;
mod no_fit;
mod refine;
mod relocate;
mod room;
mod separate;
mod silhouette;
mod slabs;
mod tuning;
mod weights;

use arrangement::Arrangement;
use atlas::Atlas;
pub use compress::Compress;

use super::general::Shrink;
use super::problem::Problem;

pub fn compress<'a>(problem: &'a Problem, shrink: &Shrink<'a>) -> Option<Compress<'a>> {
    Some(Compress::new(Arrangement::new(problem, Atlas::new(problem)?, &problem.copies()), shrink))
}
