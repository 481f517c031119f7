//! The least overlap: place as many circles as fit with none, add the rest, and anneal the measure itself.
//!
//! The measure jumps where two circles meet, so a descent cannot follow it.

use rand::RngExt;

use super::fill::Fill;
use super::mend::{all_copies, given, without_surplus};
use super::spots::{Area, random_pose};
use super::tuning::overlap::*;
use super::tuning::resume::BEST_CHANCE;
use crate::geometry::Point;
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Piece, Problem, in_unit_disc};
use crate::solvers::squeeze::stopped::Stopped;

/// Circles that overlap by less than this share of the verifier's tolerance only touch.
const TOUCHING_SHARE: f64 = 0.2;

pub fn search(engine: &mut Engine) -> Result<(), Stopped> {
    let (problem, count) = (engine.problem, engine.problem.copies().len());
    let mut fill = Fill::new(engine);
    let Some(fallback) = place_for_the_largest(engine, &fill.best)? else { return Ok(()) };
    let stacked = |fill: &Fill| {
        let spares = fill.stock.spares(&fill.best).into_iter().enumerate();
        // A circle fits wherever a larger one does. Spreading them keeps the measure, and its cost, down.
        let place = |(index, form): (usize, usize)| {
            let host = fill.best.get(index % fill.best.len().max(1)).filter(|host| host.form >= form);
            Piece::upright(form, host.map_or(fallback, |host| host.centre))
        };
        fill.best.iter().copied().chain(spares.map(place)).collect::<Vec<_>>()
    };
    offer(engine, &stacked(&fill));
    let mut resumed = resume(engine, fallback)?;
    fill.resume(engine)?;
    fill.lay_patterns(engine)?;
    let mut annealing = 0;
    while fill.best.len() < count {
        if 2 * annealing <= engine.work || fill.is_optimal() {
            let started = engine.work;
            let (mut pieces, first_spare) = match &resumed {
                Some(pieces) if engine.rng().random_bool(BEST_CHANCE) => (pieces.clone(), count),
                _ => (stacked(&fill), fill.best.len()),
            };
            let outcome = anneal(engine, &mut pieces, first_spare);
            offer(engine, &pieces);
            outcome?;
            resumed = resumed.map(|best| if total(problem, &pieces) < total(problem, &best) { pieces } else { best });
            annealing += engine.work - started;
        } else {
            fill.attempt(engine)?;
        }
    }
    engine.context.offer(0.0, || problem.layout(&fill.best));
    Err(Stopped::Optimal)
}

/// The run's start, if it has one, with each circle once and within the container. Any circle fits at `fallback`.
fn resume(engine: &mut Engine, fallback: Point) -> Result<Option<Vec<Piece>>, Stopped> {
    let Some(given) = given(engine) else { return Ok(None) };
    let (kept, mut missing) = without_surplus(engine, &given, all_copies(engine));
    let mut pieces = Vec::new();
    for piece in kept {
        let mut alone = [piece];
        if engine.clear(&mut alone)? <= engine.negligible { pieces.extend(alone) } else { missing.push(piece.form) }
    }
    let first_spare = pieces.len();
    pieces.extend(missing.into_iter().map(|form| Piece::upright(form, fallback)));
    offer(engine, &pieces);
    place_spares(engine, &mut pieces, first_spare)?;
    Ok(Some(pieces))
}

/// A place for the largest circle, and so for any. There is none if it is too large.
fn place_for_the_largest(engine: &mut Engine, placed: &[Piece]) -> Result<Option<Point>, Stopped> {
    let largest = engine.problem.supplies.len() - 1;
    if let Some(piece) = placed.iter().find(|piece| piece.form == largest) {
        return Ok(Some(piece.centre));
    }
    let mut piece = [Piece::upright(largest, Point::ORIGIN)];
    engine.load(&[]);
    for _ in 0..TRIES {
        if engine.free_probe(&piece[0], engine.negligible) <= engine.negligible {
            return Ok(Some(piece[0].centre));
        }
        piece[0] = random_pose(engine, largest, Area::Anywhere);
    }
    for _ in 0..MOST_DESCENTS_FOR_THE_LARGEST {
        piece[0] = random_pose(engine, largest, Area::Anywhere);
        if engine.clear(&mut piece)? <= engine.negligible {
            return Ok(Some(piece[0].centre));
        }
    }
    Ok(None)
}

/// The area that the bounding squares of a circle and of those that it overlaps have in common.
fn overlap(problem: &Problem, piece: &Piece, others: &[Piece]) -> f64 {
    let (radius, touching) = (problem.forms[piece.form].radius, TOUCHING_SHARE * problem.tolerance);
    let shared = |other: &Piece| {
        let (other_radius, offset) = (problem.forms[other.form].radius, other.centre - piece.centre);
        let (reach, widest) = (radius + other_radius, 2.0 * radius.min(other_radius));
        if offset.length_squared() >= (reach - touching) * (reach - touching) {
            return 0.0;
        }
        (reach - offset.x.abs()).min(widest) * (reach - offset.y.abs()).min(widest)
    };
    others.iter().map(shared).sum()
}

fn total(problem: &Problem, pieces: &[Piece]) -> f64 {
    (0..pieces.len()).map(|index| overlap(problem, &pieces[index], &pieces[..index])).sum()
}

fn offer(engine: &mut Engine, pieces: &[Piece]) {
    let problem = engine.problem;
    engine.context.offer(total(problem, pieces) * problem.unit * problem.unit, || problem.layout(pieces));
}

/// Moves each circle from `first_spare` on to the best of some random places.
fn place_spares(engine: &mut Engine, pieces: &mut [Piece], first_spare: usize) -> Result<(), Stopped> {
    engine.load(&[]);
    for index in (first_spare..pieces.len()).flat_map(|index| std::iter::repeat_n(index, TRIES)) {
        let moved = random_pose(engine, pieces[index].form, Area::Anywhere);
        try_step(engine, pieces, index, moved, 0.0)?;
    }
    offer(engine, pieces);
    Ok(())
}

/// Moves one circle at a time, always within the container, starting with those from `first_spare` on.
fn anneal(engine: &mut Engine, pieces: &mut [Piece], first_spare: usize) -> Result<(), Stopped> {
    place_spares(engine, pieces, first_spare)?;
    let (steps, hottest) = (
        STEPS_PER_CIRCLE * pieces.len(),
        HIGHEST_TEMPERATURE * libm::pow(LOWEST_TEMPERATURE_SHARE, engine.context.random()),
    );
    for step in 0..steps {
        let left = 1.0 - step as f64 / steps as f64;
        let index = engine.rng().random_range(0..pieces.len());
        let (mut moved, stride) = (pieces[index], engine.context.random());
        let Point { x, y } = in_unit_disc(engine.rng()) * (LONGEST_STEP * left * stride * stride * stride * stride);
        // Steps along an axis let a circle slide along a wall.
        moved.centre += [Point::new(x, y), Point::new(x, y), Point::new(x, 0.0), Point::new(0.0, y)][step % 4];
        let allowance = acceptable_rise(hottest * left * left * left, engine.rng());
        try_step(engine, pieces, index, moved, allowance)?;
    }
    Ok(())
}

fn try_step(
    engine: &mut Engine,
    pieces: &mut [Piece],
    index: usize,
    moved: Piece,
    allowance: f64,
) -> Result<(), Stopped> {
    if engine.probe(&moved, engine.negligible)? <= engine.negligible {
        let (problem, before, after) = (engine.problem, &pieces[..index], &pieces[index + 1..]);
        let cost = |piece: &Piece| overlap(problem, piece, before) + overlap(problem, piece, after);
        engine.work += pieces.len() as u64 / 8;
        if cost(&moved) <= cost(&pieces[index]) + allowance {
            pieces[index] = moved;
        }
    }
    Ok(())
}
