//! Layouts to start from: heaps, and lattices of discs.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::spots::{Area, insert};
use super::tuning::starts::*;
use crate::geometry::{Bounds, Point};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Piece, QUARTERS, any_turn, in_unit_disc};
use crate::solvers::squeeze::stopped::Stopped;

const ROOT_3: f64 = 1.732_050_807_568_877_2;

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
    let (form, gap) = (forms.first().copied().unwrap_or(0), engine.problem.gap);
    let (radius, room) = (engine.problem.forms[form].radius + gap / 2.0, engine.wall().bounds().grown(gap / 2.0));
    let rng = engine.rng();
    let (anchor, turn) = if rng.random() {
        (room.min + Point::new(radius, radius), QUARTERS[rng.random_range(0..2)])
    } else {
        let turn = any_turn(rng);
        (room.centre() + in_unit_disc(rng) * (2.0 * radius), turn)
    };
    let back = turn.inverse();
    let span = Bounds::of(room.corners().map(|corner| back.apply(corner - anchor) / radius));
    let mut sites = Vec::new();
    engine.load(&[]);
    for row in (span.min.y / ROOT_3).ceil() as i64..=(span.max.y / ROOT_3).floor() as i64 {
        let y = row as f64 * ROOT_3 * radius;
        let (left, right) = engine.wall().chord(back, back.apply(anchor).y + y);
        let [first, last] = [left, right].map(|x| ((x - back.apply(anchor).x) / radius) as i64);
        for column in (first..=last).filter(|column| (column + row) % 2 == 0) {
            let centre = anchor + turn.apply(Point::new(column as f64 * radius, y));
            sites.push((centre, engine.probe(&Piece::upright(form, centre), f64::INFINITY)?));
        }
    }
    sites.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok(forms.iter().zip(sites).map(|(&form, (centre, energy))| (Piece::upright(form, centre), energy)).collect())
}

/// Equal discs in staggered rows that are stretched to span the wall's bounding box, with about one site for each.
pub fn stretched_lattice(engine: &mut Engine, forms: &[usize]) -> Vec<Piece> {
    let (radius, frame) = (engine.problem.forms[0].radius, QUARTERS[engine.rng().random_range(0..2)]);
    let (room, radius) = (engine.wall().bounds().grown(-radius), radius + engine.problem.gap / 2.0);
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
