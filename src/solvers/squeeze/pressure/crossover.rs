//! A child of two layouts: one's pieces within a half plane or a disc, and the other's outside it.
//!
//! # References
//! Deaven and Ho, "Molecular geometry optimization with a genetic algorithm", Physical Review Letters 75, 1995.

use rand::RngExt;

use super::packing::Packing;
use super::setting::{Setting, with_forms};
use super::tuning::crossover::*;
use crate::geometry::Point;
use crate::search::Generator;
use crate::solvers::squeeze::problem::{Piece, Problem, in_unit_disc};

/// Of several cuts, the one whose seam overlaps least.
pub fn cross(problem: &Problem, setting: &Setting, parents: [&Packing; 2], rng: &mut Generator) -> Packing {
    let (count, size) = (parents[0].pieces.len(), parents[0].size);
    let share = rng.random_range(SHARE_OF_FIRST);
    let from_first = ((share * count as f64) as usize).clamp(1, count - 1);
    let [mut first, mut second] = parents.map(|parent| parent.pieces.clone());
    let (is_disc, mut best) = (rng.random_bool(DISC_CUT_CHANCE), (f64::INFINITY, first.clone()));
    for _ in 0..rng.random_range(1..=MOST_CUTS) {
        setting.symmetries.shuffle(&mut second, rng);
        let middle = in_unit_disc(rng) * size;
        let outwards =
            |piece: &Piece| if is_disc { -piece.centre.distance(middle) } else { piece.centre.dot(middle.unit()) };
        for pieces in [&mut first, &mut second] {
            pieces.select_nth_unstable_by(from_first, |a, b| outwards(a).total_cmp(&outwards(b)));
        }
        let (own, its) = (&first[..from_first], &second[from_first..]);
        let seam = seam(problem, own, its, outwards);
        if seam < best.0 {
            best = (seam, [own, its].concat());
        }
    }
    // Unequal discs take the places by rank.
    Packing::new(with_forms(&best.1, &setting.forms, Point::ORIGIN), size)
}

/// The energy across the cut, were each piece a disc of its area.
fn seam(problem: &Problem, own: &[Piece], its: &[Piece], outwards: impl Fn(&Piece) -> f64) -> f64 {
    let disc = |piece: &Piece| (piece.centre, (problem.forms[piece.form].area / std::f64::consts::PI).sqrt());
    let widest = 2.0 * problem.forms[problem.supplies.len() - 1].radius;
    let last = own.iter().map(&outwards).fold(f64::NEG_INFINITY, f64::max);
    let first = its.iter().map(&outwards).fold(f64::INFINITY, f64::min);
    let near: Vec<(Point, f64)> = its.iter().filter(|piece| outwards(piece) < last + widest).map(disc).collect();
    let mut energy = 0.0;
    for (centre, radius) in own.iter().filter(|piece| outwards(piece) > first - widest).map(disc) {
        for &(other, other_radius) in &near {
            let depth = (radius + other_radius - centre.distance(other)).max(0.0);
            energy += depth * depth;
        }
    }
    energy
}
