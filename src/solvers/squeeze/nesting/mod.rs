//! The strategy for many polygons at a few angles: guided local search on no-fit polygons, with descents of all pieces
//! at once. docs/squeeze-nesting.md describes it.

mod arrangement;
mod atlas;
mod choose;
mod compress;
mod convolution;
mod elastic;
mod kick;
mod lattice;
mod no_fit;
mod refine;
mod relocate;
mod room;
mod selection;
mod separate;
mod silhouette;
mod slabs;
#[cfg(test)]
mod tests;
mod tuning;
mod weights;

use arrangement::Arrangement;
use atlas::Atlas;
pub use choose::Choose;
pub use compress::Compress;
use tuning::geometry::{LEAST_TOLERANCE, MOST_COPIES};

use super::general::{Fill, Shrink};
use super::problem::{Problem, Wall};

pub fn compress<'a>(problem: &'a Problem, shrink: &Shrink<'a>) -> Option<Compress<'a>> {
    let arrangement = arrangement(problem, &problem.copies(), shrink.size)?;
    (0..problem.supplies.len()).all(|form| arrangement.fits(form)).then(|| Compress::new(arrangement, shrink))
}

pub fn choose<'a>(problem: &'a Problem, fill: &Fill) -> Option<Choose<'a>> {
    // The general strategy has formulas and patterns of its own for equal rectangles.
    let has_room = !matches!(problem.wall, Wall::Circle(0.0));
    let suits = has_room && !(problem.is_uniform() && problem.is_boxy());
    let arrangement = suits.then(|| arrangement(problem, &fill.stock.spares(&[]), 0.0))??;
    let does_some_fit = (0..problem.supplies.len()).any(|form| fill.stock.copies[form] > 0 && arrangement.fits(form));
    does_some_fit.then(|| Choose::new(arrangement))
}

/// With a copy of each of the forms and a room of this size, if nesting can take them.
fn arrangement<'a>(problem: &'a Problem, forms: &[usize], size: f64) -> Option<Arrangement<'a>> {
    let is_in_range =
        (2..=MOST_COPIES).contains(&forms.len()) && problem.tolerance >= LEAST_TOLERANCE * problem.diameter;
    let suits = is_in_range && !problem.is_round() && !problem.is_balanced;
    let mut arrangement = Arrangement::new(problem, suits.then(|| Atlas::new(problem))??, forms);
    arrangement.resize(size);
    Some(arrangement)
}
