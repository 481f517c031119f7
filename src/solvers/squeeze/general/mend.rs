//! Gives a user's layout the right copies.

use rand::seq::SliceRandom;

use super::spots::{Area, insert};
use super::tuning::resume::*;
use crate::geometry::Point;
use crate::solvers::squeeze::physics::{Engine, Termination};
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

/// Drops the most strained pieces of each form that has more than its copies. Gives the rest by strain, and the forms of the
/// copies that are missing, largest first.
pub fn without_surplus(engine: &mut Engine, pieces: &[Piece], mut copies: Vec<usize>) -> (Vec<Piece>, Vec<usize>) {
    let mut kept = by_strain(engine, pieces);
    kept.retain(|piece| copies[piece.form].checked_sub(1).map(|left| copies[piece.form] = left).is_some());
    (kept, copies.into_iter().enumerate().rev().flat_map(|(form, left)| std::iter::repeat_n(form, left)).collect())
}

pub fn all_copies(engine: &Engine) -> Vec<usize> {
    engine.problem.supplies.iter().map(|supply| supply.copies).collect()
}

/// Leaves out each piece that lies deep in the wall, an obstacle or a less strained piece.
pub fn without_deep_overlaps(engine: &mut Engine, by_strain: &[Piece]) -> Result<Vec<Piece>, Stopped> {
    let mut kept = Vec::new();
    engine.load(&[]);
    for piece in by_strain {
        let deep = DEEP_SHARE * engine.problem.forms[piece.form].area;
        if engine.probe(piece, deep)? <= deep {
            engine.add(piece);
            kept.push(*piece);
        }
    }
    Ok(kept)
}

/// Puts each form where it overlaps least.
pub fn fill_vacancies(engine: &mut Engine, pieces: &mut Vec<Piece>, forms: &[usize]) -> Result<(), Stopped> {
    let descents = (DESCENTS_PER_PIECE * pieces.len()).min(MOST_DESCENTS) / forms.len().max(1);
    engine.load(pieces);
    for &form in forms {
        let piece = match descents {
            0 => insert(engine, form, Area::Anywhere, TRIES)?,
            _ => best_vacancy(engine, pieces, form, descents)?,
        };
        pieces.push(piece);
    }
    Ok(())
}

/// A random pose hardly ever suits a tight hole, so each good one first slides as far into its hole as it can.
fn best_vacancy(engine: &mut Engine, pieces: &[Piece], form: usize, descents: usize) -> Result<Piece, Stopped> {
    let (mut best, mut least) = (Piece::upright(form, Point::ORIGIN), f64::INFINITY);
    engine.fix(pieces);
    for _ in 0..descents {
        engine.load(&[]);
        let mut alone = [insert(engine, form, Area::Anywhere, TRIES)?];
        let energy = engine.descend(&mut alone, Termination::early(least, 1))?;
        if energy < least {
            (best, least) = (alone[0], energy);
        }
        if least <= engine.negligible {
            break;
        }
    }
    engine.fix(&[]);
    Ok(best)
}
