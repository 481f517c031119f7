//! The smallest wall from a user's layout: move it into place, mend it, separate it and tighten it.

use super::mend::{all_copies, by_strain, fill_vacancies, given, without_surplus};
use super::shrink::{Shrink, growth_needed};
use super::tuning::resume::*;
use super::tuning::shrink::{MOST_COMPRESSION, POLISHING_COMPRESSION};
use crate::geometry::{Bounds, Point};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Outline, Piece, Sizing};
use crate::solvers::squeeze::stopped::Stopped;

impl Shrink<'_> {
    /// Makes the run's start, if it has one, the best layout. It replaces the first rows even if it is looser.
    pub fn resume(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let Some(pieces) = given(engine) else { return Ok(()) };
        let given = moved_into_place(engine, self.sizing, pieces);
        let mut size = engine.size_for(&given).max(self.bound).max(self.sizing.size_of_area(engine.problem.area));
        engine.set_size(size);
        let mut pieces = mended(engine, &given)?;
        self.given = Some(given);
        let mut least_growth = LEAST_GROWTH;
        for _ in 0..MOST_SEPARATING_STAGES {
            let energy = engine.clear(&mut pieces)?;
            if energy <= engine.negligible {
                self.size = f64::INFINITY;
                self.record(engine, &pieces);
                break;
            }
            let growth = (OVERSHOOT * growth_needed(engine, energy) / size).max(least_growth).min(MOST_COMPRESSION);
            size *= 1.0 + growth;
            engine.set_size(size);
            spread(self.sizing, &mut pieces, 1.0 + growth);
            // Pieces that are hooked into each other do not part, however much room they get.
            if least_growth >= MOST_COMPRESSION {
                pieces = by_strain(engine, &pieces);
                let hooked = pieces.pop().expect("there are pieces");
                fill_vacancies(engine, &mut pieces, &[hooked.form])?;
            }
            least_growth = GROWTH_PER_STAGE * growth.min(GROWTH_PER_STAGE * least_growth);
        }
        Ok(())
    }

    /// Whether the search goes on from a user's layout.
    pub fn is_resumed(&self) -> bool {
        self.given.is_some()
    }

    /// Presses the best layout ever harder, until it no longer gives way. No piece hops, so it keeps its structure.
    pub fn press(&mut self, engine: &mut Engine) -> Result<(), Stopped> {
        let mut compression = POLISHING_COMPRESSION;
        while !self.is_optimal() {
            let before = self.size;
            self.tighten(engine, self.best.clone(), compression.min(1.0 - self.floor() / before))?;
            if self.size > before * (1.0 - compression / 2.0) {
                return self.polish(engine);
            }
            compression = (GROWTH_PER_STAGE * compression).min(MOST_COMPRESSION);
        }
        Ok(())
    }

    /// Where a new trial begins after a user's layout, unless it is to begin as it would without one.
    pub(super) fn resumed_start(&self, engine: &mut Engine) -> Result<Option<Vec<Piece>>, Stopped> {
        let Some(given) = &self.given else { return Ok(None) };
        match engine.context.random() {
            draw if draw < BEST_CHANCE => Ok(Some(self.best.clone())),
            draw if draw < BEST_CHANCE + GIVEN_CHANCE => mended(engine, given).map(Some),
            _ => Ok(None),
        }
    }
}

/// With each copy once. Each call may drop other pieces, and find other vacancies.
fn mended(engine: &mut Engine, given: &[Piece]) -> Result<Vec<Piece>, Stopped> {
    let (mut pieces, missing) = without_surplus(engine, given, all_copies(engine));
    fill_vacancies(engine, &mut pieces, &missing)?;
    Ok(pieces)
}

fn spread(sizing: &Sizing, pieces: &mut [Piece], factor: f64) {
    for piece in pieces {
        let is_round = matches!(sizing.outline, Outline::Circle);
        piece.centre = if is_round { piece.centre * factor } else { sizing.carry(piece.centre, factor) };
    }
}

/// Other people put the origin elsewhere, as at a square's centre. Of the usual places, takes the one that needs the
/// least wall.
fn moved_into_place(engine: &mut Engine, sizing: &Sizing, pieces: Vec<Piece>) -> Vec<Piece> {
    let moved = |shift: Point| pieces.iter().map(|piece| Piece { centre: piece.centre + shift, ..*piece }).collect();
    if engine.problem.is_balanced {
        return moved(-engine.problem.centre_of_mass(&pieces));
    } else if !engine.problem.obstacles.is_empty() {
        return pieces;
    }
    engine.load(&pieces);
    let (_, scene, _) = engine.view();
    let [right, top, left, bottom] =
        [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(|direction| scene.extent(direction.into()));
    let middle = Bounds { min: -Point::new(left, bottom), max: Point::new(right, top) }.centre();
    let mean = pieces.iter().fold(Point::ORIGIN, |sum, piece| sum + piece.centre) / pieces.len() as f64;
    let excesses: Vec<(Point, f64)> =
        sizing.fixed_sides().into_iter().map(|(outward, limit)| (outward, scene.extent(outward) - limit)).collect();
    let within_fixed_sides = |shift: Point| {
        let sides = excesses.iter().cycle().take(PUSHES_PER_SIDE * excesses.len());
        sides.fold(shift, |shift, &(outward, excess)| shift - outward * (excess + outward.dot(shift)).max(0.0))
    };
    let candidates: [Vec<Piece>; 3] = [Point::ORIGIN, -middle, -mean].map(within_fixed_sides).map(moved);
    let sized = candidates.into_iter().map(|pieces| (engine.size_for(&pieces), pieces));
    sized.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are candidates").1
}
