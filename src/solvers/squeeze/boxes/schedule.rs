//! Rounds of ever greater effort, shared between the beam and the annealing.

use super::annealing::Annealing;
use super::sheet::{Best, Sheet};
use super::tiling::Tiling;
use super::tuning::schedule::*;
use crate::search::Context;
use crate::solvers::squeeze::problem::Piece;
use crate::solvers::squeeze::stopped::Stopped;

/// Searches until the run stops or the best layout is optimal. It goes on from `start`, which has no overlap and may
/// be empty.
pub fn search(sheet: &Sheet, start: &[Piece], context: &mut Context) -> Result<(), Stopped> {
    if sheet.most_pieces == 0 {
        return Err(Stopped::Optimal);
    }
    let best = &mut Best::default();
    let (mut tiling, mut annealing) = (Tiling::new(sheet), Annealing::new(sheet));
    let start = sheet.placed(start);
    best.offer(sheet, &start, context)?;
    let start_value = best.value;
    tiling.build(1, best, context)?;
    let is_resumed = !start.is_empty();
    // The evaluations that the annealing is owed, and whether the best layout stems from it.
    let (mut width, mut credit, mut annealing_leads) = (FIRST_WIDTH, 0.0, is_resumed && best.value == start_value);
    loop {
        let (start, value) = (context.evaluations(), best.value);
        tile(&mut tiling, width as usize, best, context)?;
        annealing_leads &= best.value == value;
        let pieces = best.placed.len();
        let least_share = if is_resumed && annealing_leads { ANNEALING_AFTER_A_START } else { 0.0 };
        credit += annealing_share(pieces, annealing_leads).max(least_share) * (context.evaluations() - start) as f64;
        let hops = (MOVES_PER_PIECE * width.sqrt()) as usize * (pieces + 1).min(SOME_PIECES);
        while credit > 0.0 {
            let (start, value) = (context.evaluations(), best.value);
            if pieces <= SOME_PIECES {
                let fresh = tiling.build(START_WIDTH, best, context)?.placed();
                annealing.anneal(&fresh, NEW_START_TEMPERATURES, hops, best, context)?;
                annealing_leads |= best.value > value;
            }
            annealing.anneal(&best.placed.clone(), BEST_START_TEMPERATURES, hops / 3, best, context)?;
            credit -= (context.evaluations() - start) as f64;
        }
        width = (width * WIDTH_GROWTH).min((MOST_ENTRIES / (pieces + sheet.pieces.len() / 8 + 16)) as f64);
    }
}

/// Evaluations of the energy for each one of the beam. Up to some tens of pieces, the two take about as long.
fn annealing_share(pieces: usize, annealing_leads: bool) -> f64 {
    match pieces {
        ..=FEW_PIECES => ANNEALING_WITH_FEW,
        _ if pieces <= SOME_PIECES && annealing_leads => ANNEALING_WHILE_IT_LEADS,
        _ if pieces <= MANY_PIECES => ANNEALING_WITH_MANY / (pieces * pieces) as f64,
        _ => 0.0,
    }
}

fn tile(tiling: &mut Tiling, width: usize, best: &mut Best, context: &mut Context) -> Result<(), Stopped> {
    for _ in 0..PRICING_PASSES {
        tiling.build(width / PRICING_NARROWNESS + 2, best, context)?;
    }
    let mut tiles = tiling.build(width, best, context)?;
    for turn in 0..REFILLS {
        let mut trial = tiles.clone();
        tiling.refill(&mut trial, if turn + 1 == REFILLS { 1 } else { 2 }, width, best, context)?;
        if tiling.worth(&trial) > tiling.worth(&tiles) {
            tiles = trial;
        }
    }
    tiling.review(&tiles);
    Ok(())
}
