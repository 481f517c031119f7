//! Layouts to start from: rows, lattices and heaps.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::spots::{Area, insert};
use super::tuning::starts::*;
use crate::geometry::{Bounds, Point, Turn};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Piece, QUARTERS, any_turn, compose, in_unit_disc};
use crate::solvers::squeeze::stopped::Stopped;

const ROOT_3: f64 = 1.732_050_807_568_877_2;

/// How rows are laid.
#[derive(Clone, Copy, Default)]
pub struct Rows {
    /// By how many right angles the container is turned, so that the rows start from another side.
    side: usize,
    /// The gap below the first row, as a share of its height.
    lift: f64,
    /// The chance that a row's pieces stand on their short side.
    standing: f64,
}

impl Rows {
    pub fn random(engine: &mut Engine) -> Rows {
        let rng = engine.rng();
        let lift = if rng.random() { 0.0 } else { rng.random() };
        Rows {
            side: rng.random_range(0..4),
            lift,
            standing: STANDING_CHANCES[rng.random_range(0..STANDING_CHANCES.len())],
        }
    }

    /// The bounding boxes of as many of the forms as fit, tallest first, with no overlap. Only obstacles cost
    /// evaluations, and at the end of the budget it gives what it has.
    pub fn lay(self, engine: &mut Engine, forms: &[usize]) -> Vec<Piece> {
        let (problem, frame, back) = (engine.problem, QUARTERS[self.side], QUARTERS[(4 - self.side) % 4]);
        let pose = |form: usize, stands: bool| {
            let size = problem.forms[form].bounds_at(frame).size();
            let turn = QUARTERS[usize::from(problem.supplies[form].turns.has_several() && (size.y > size.x) != stands)];
            (turn, problem.forms[form].bounds_at(compose(turn, frame)))
        };
        let mut waiting = forms.to_vec();
        waiting.sort_by(|&a, &b| pose(a, false).1.size().y.total_cmp(&pose(b, false).1.size().y));
        let room = engine.wall().bounds();
        let room = Bounds::of([frame.apply(room.min), frame.apply(room.max)]);
        let (rounding, mut pieces) = (1e-13 * room.size().length(), Vec::new());
        let mut y = room.min.y + self.lift * waiting.last().map_or(0.0, |&form| pose(form, false).1.size().y);
        engine.load(&[]);
        while let Some(&tallest) = waiting.last() {
            let stands = engine.context.random() < self.standing;
            let fits = |stands: &bool| y + pose(tallest, *stands).1.size().y <= room.max.y + rounding;
            let Some(stands) = [stands, false].into_iter().find(fits) else {
                waiting.pop();
                continue;
            };
            let (height, placed) = (pose(tallest, stands).1.size().y, pieces.len());
            let [low, high] = [y, (y + height).min(room.max.y)].map(|y| engine.wall().chord(frame, y));
            let (mut x, end) = (low.0.max(high.0), low.1.min(high.1) + rounding);
            loop {
                let candidates = (0..waiting.len()).rev().take(LOOKAHEAD);
                let mut poses = candidates.flat_map(|at| [stands, !stands].map(|way| (at, pose(waiting[at], way))));
                let found = poses.find(|(_, (_, bounds))| x + bounds.size().x <= end && bounds.size().y <= height);
                let Some((at, (turn, bounds))) = found else { break };
                let piece = Piece { form: waiting[at], centre: back.apply(Point::new(x, y) - bounds.min), turn };
                if problem.obstacles.is_empty() || engine.free_probe(&piece, engine.negligible) <= engine.negligible {
                    pieces.push(piece);
                    waiting.remove(at);
                    x += bounds.size().x;
                } else if engine.context.spend() {
                    x += (bounds.size().x / STEPS_PER_PIECE).max(room.size().x / STEPS_PER_CONTAINER);
                } else {
                    return pieces;
                }
            }
            y += if pieces.len() > placed {
                height
            } else {
                (height / STEPS_PER_PIECE).max(room.size().y / STEPS_PER_CONTAINER)
            };
        }
        pieces
    }
}

/// The forms, largest first, each at the best of a few random poses.
pub fn heap(engine: &mut Engine, forms: &[usize]) -> Result<Vec<Piece>, Stopped> {
    let mut forms = forms.to_vec();
    forms.sort_unstable_by(|a, b| b.cmp(a));
    engine.load(&[]);
    let tries = engine.rng().random_range(1..=if forms.len() > LARGE_HEAP { 2 } else { MOST_HEAP_TRIES });
    forms.into_iter().map(|form| insert(engine, form, Area::Anywhere, tries)).collect()
}

/// Equal discs on a hexagonal lattice in a random position: those sites that cross the wall least, and their energies.
pub fn lattice(engine: &mut Engine, forms: &[usize]) -> Result<Vec<(Piece, f64)>, Stopped> {
    let (radius, room) = (engine.problem.forms[0].radius, engine.wall().bounds());
    let rng = engine.rng();
    let (anchor, turn) = if rng.random() {
        (room.min + Point::new(radius, radius), QUARTERS[rng.random_range(0..2)])
    } else {
        let turn = any_turn(rng);
        (room.centre() + in_unit_disc(rng) * (2.0 * radius), turn)
    };
    let back = Turn { cos: turn.cos, sin: -turn.sin };
    let span = Bounds::of(room.corners().map(|corner| back.apply(corner - anchor) / radius));
    let mut sites = Vec::new();
    engine.load(&[]);
    for row in (span.min.y / ROOT_3).ceil() as i64..=(span.max.y / ROOT_3).floor() as i64 {
        let y = row as f64 * ROOT_3 * radius;
        let (left, right) = engine.wall().chord(back, back.apply(anchor).y + y);
        let [first, last] = [left, right].map(|x| ((x - back.apply(anchor).x) / radius) as i64);
        for column in (first..=last).filter(|column| (column + row) % 2 == 0) {
            let centre = anchor + turn.apply(Point::new(column as f64 * radius, y));
            sites.push((centre, engine.probe(&Piece::upright(0, centre), f64::INFINITY)?));
        }
    }
    sites.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok(forms.iter().zip(sites).map(|(&form, (centre, energy))| (Piece::upright(form, centre), energy)).collect())
}

/// Equal discs in staggered rows that are stretched to span the wall's bounding box, with about one site for each.
pub fn stretched_lattice(engine: &mut Engine, forms: &[usize]) -> Vec<Piece> {
    let (radius, frame) = (engine.problem.forms[0].radius, QUARTERS[engine.rng().random_range(0..2)]);
    let room = engine.wall().bounds().grown(-radius);
    let size = Bounds::of([frame.apply(room.min), frame.apply(room.max)]).size();
    let rng = engine.rng();
    let rows = ((size.y / (ROOT_3 * radius) + rng.random_range(EXTRA_ROWS)) as usize).clamp(1, forms.len().max(1));
    let columns = (2 * forms.len().saturating_sub(rng.random_range(0..3))).div_ceil(rows).max(1);
    let share = |index: usize, count: usize| index as f64 / (count - 1).max(1) as f64 - 0.5;
    let cells = (0..rows).flat_map(|row| (row % 2..columns).step_by(2).map(move |column| (row, column)));
    let site = |(row, column)| Point::new(size.x * share(column, columns), size.y * share(row, rows));
    let mut sites: Vec<Point> = cells.map(|cell| room.centre() + frame.apply(site(cell))).collect();
    sites.shuffle(rng);
    let place =
        |(&form, site): (&usize, Point)| Piece::upright(form, site + in_unit_disc(rng) * (LATTICE_NOISE * radius));
    forms.iter().zip(sites).map(place).collect()
}
