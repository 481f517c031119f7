//! Finds a cheap place for one piece: samples are ranked by their rough cost, and the best few are refined.

use rand::RngExt;

use super::arrangement::{Arrangement, Place};
use super::atlas::undone;
use super::refine::Refiner;
use super::tuning::relocate::*;
use crate::geometry::Point;
use crate::search::Generator;

/// How many stances are drawn before one that does not fit the room is put up with.
const MOST_DRAWS: usize = 64;

#[derive(Default)]
pub struct Relocator {
    refiner: Refiner,
    /// The cheapest samples so far, the cheapest first.
    kept: Vec<(f32, Place)>,
}

impl Relocator {
    /// Moves a placed copy, unless no place that is tried costs less.
    pub fn relocate(&mut self, arrangement: &mut Arrangement, copy: usize, rng: &mut Generator) {
        let Some(place) = arrangement.places[copy] else { return };
        let mut best = self.refiner.refine(arrangement, copy, place, f64::INFINITY);
        if best.1 > 0.0 {
            best = self.search(arrangement, copy, Some(place.centre), 1, best, rng);
        }
        arrangement.set(copy, Some(best.0));
    }

    /// The cheapest place that `effort` times the usual samples lead to, and its cost. Some lie `near` a point, if one is
    /// given. There is no place if no stance fits the room.
    pub fn find(
        &mut self,
        arrangement: &mut Arrangement,
        copy: usize,
        near: Option<Point>,
        effort: usize,
        rng: &mut Generator,
    ) -> Option<(Place, f64)> {
        let nowhere = (Place { stance: 0, centre: Point::ORIGIN }, f64::INFINITY);
        Some(self.search(arrangement, copy, near, effort, nowhere, rng)).filter(|found| found.1.is_finite())
    }

    fn search(
        &mut self,
        arrangement: &mut Arrangement,
        copy: usize,
        near: Option<Point>,
        effort: usize,
        mut best: (Place, f64),
        rng: &mut Generator,
    ) -> (Place, f64) {
        let (most_kept, mut enough) = (REFINED * effort.isqrt(), (PROMISING * best.1) as f32);
        self.kept.clear();
        for sample in 0..effort * (WIDE_SAMPLES + TOUCHING_SAMPLES + NEAR_SAMPLES) {
            let Some(stance) = random_stance(arrangement, copy, rng) else { break };
            let centre = match near {
                Some(centre) if sample < effort * NEAR_SAMPLES => {
                    let (across, up): (f64, f64) = rng.random();
                    centre + Point::new(across - 0.5, up - 0.5) * (2.0 * NEAR_REACH * arrangement.copies[copy].size)
                }
                _ if sample < effort * (NEAR_SAMPLES + WIDE_SAMPLES) => arrangement.room.sample(stance, rng),
                _ => touching(arrangement, copy, stance, rng),
            };
            let place = Place { stance, centre: arrangement.room.clamp(stance, centre) };
            let cost = arrangement.rough_cost(copy, place, enough);
            if cost < enough {
                self.kept.insert(self.kept.partition_point(|kept| kept.0 <= cost), (cost, place));
                self.kept.truncate(most_kept);
                enough = self.kept.get(most_kept - 1).map_or(enough, |last| last.0);
            }
        }
        for &(_, place) in &self.kept {
            if best.1 > 0.0 {
                let refined = self.refiner.refine(arrangement, copy, place, best.1);
                best = if refined.1 < best.1 { refined } else { best };
            }
        }
        best
    }
}

/// One that fits the room.
#[inline(always)]
fn random_stance(arrangement: &Arrangement, copy: usize, rng: &mut Generator) -> Option<usize> {
    let stances = arrangement.atlas.stances_of[arrangement.copies[copy].form].clone();
    (0..MOST_DRAWS).map(|_| rng.random_range(stances.clone())).find(|&stance| arrangement.room.holds(stance))
}

/// A corner of the no-fit polygon with some other piece, where the two touch and may interlock.
#[inline(always)]
fn touching(arrangement: &mut Arrangement, copy: usize, stance: usize, rng: &mut Generator) -> Point {
    let other = rng.random_range(0..arrangement.copies.len());
    let Some(host) = arrangement.places[other].filter(|_| other != copy) else {
        return arrangement.room.sample(stance, rng);
    };
    let (polygon, frame) = arrangement.atlas.no_fit(host.stance, stance);
    host.centre + undone(frame).apply(polygon.random_corner(rng))
}
