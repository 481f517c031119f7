//! Gives a user's layout the right copies.

use rand::seq::SliceRandom;

use super::spots::{Area, insert};
use super::tuning::resume::*;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::Piece;
use crate::solvers::squeeze::stopped::Stopped;

/// The pieces of the layout that the run is to go on from. `None` if there is none, or it is empty.
pub fn given(engine: &Engine) -> Option<Vec<Piece>> {
    engine.context.start().filter(|layout| !layout.is_empty()).map(|layout| engine.problem.pieces(layout))
}

/// The least strained first, and those that overlap nothing in random order.
pub fn by_strain(engine: &mut Engine, pieces: &[Piece]) -> Vec<Piece> {
    engine.load(pieces);
    let strain = |(index, piece): (usize, &Piece)| (engine.strain(index).max(engine.negligible), *piece);
    let mut strains: Vec<(f64, Piece)> = pieces.iter().enumerate().map(strain).collect();
    strains.shuffle(engine.rng());
    strains.sort_by(|a, b| a.0.total_cmp(&b.0));
    strains.into_iter().map(|(_, piece)| piece).collect()
}

/// Drops the most strained pieces of each form that has more than its copies. Gives the rest, and the forms of the
/// copies that are missing, largest first.
pub fn without_surplus(engine: &mut Engine, pieces: &[Piece], mut copies: Vec<usize>) -> (Vec<Piece>, Vec<usize>) {
    let mut kept = by_strain(engine, pieces);
    kept.retain(|piece| copies[piece.form].checked_sub(1).map(|left| copies[piece.form] = left).is_some());
    (kept, copies.into_iter().enumerate().rev().flat_map(|(form, left)| std::iter::repeat_n(form, left)).collect())
}

pub fn all_copies(engine: &Engine) -> Vec<usize> {
    engine.problem.supplies.iter().map(|supply| supply.copies).collect()
}

/// Puts each form where it overlaps least.
pub fn fill_vacancies(engine: &mut Engine, pieces: &mut Vec<Piece>, forms: &[usize]) -> Result<(), Stopped> {
    let tries = (TRIES_PER_PIECE * (pieces.len() + forms.len())).min(MOST_TRIES) / forms.len().max(1);
    engine.load(pieces);
    for &form in forms {
        pieces.push(insert(engine, form, Area::Anywhere, tries.max(LEAST_TRIES))?);
    }
    Ok(())
}
