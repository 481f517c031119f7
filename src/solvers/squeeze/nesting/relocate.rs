//! Finds a cheap place for one piece: samples are ranked by their rough cost, and the best few are refined.

use rand::RngExt;

use super::arrangement::{Arrangement, Place};
use super::refine::Refiner;
use super::tuning::relocate::*;
use crate::geometry::Point;
use crate::search::Generator;

#[derive(Default)]
pub struct Relocator {
    refiner: Refiner,
    /// The cheapest samples so far, the cheapest first.
    kept: Vec<(f32, Place)>,
}

/// How many samples lie within `reach` sizes of `centre`, anywhere, and against some piece; and how many are refined.
#[derive(Clone, Copy)]
struct Samples {
    near: usize,
    centre: Point,
    reach: f64,
    wide: usize,
    touching: usize,
    refined: usize,
}

impl Samples {
    fn usual(near: Option<Point>, effort: usize) -> Samples {
        Samples {
            near: if near.is_some() { effort * NEAR_SAMPLES } else { 0 },
            centre: near.unwrap_or_default(),
            reach: NEAR_REACH,
            wide: effort * WIDE_SAMPLES,
            touching: effort * TOUCHING_SAMPLES,
            refined: effort.isqrt() * REFINED,
        }
    }

    fn for_a_swap(centre: Point) -> Samples {
        Samples { near: SWAP_SAMPLES, centre, reach: SWAP_REACH, wide: 0, touching: 0, refined: 1 }
    }
}

impl Relocator {
    /// Moves a placed copy, unless no place that is tried costs less.
    pub fn relocate(&mut self, arrangement: &mut Arrangement, copy: usize, rng: &mut Generator) {
        let Some(place) = arrangement.places[copy] else { return };
        let mut best = self.refiner.refine(arrangement, copy, place, f64::INFINITY);
        if best.1 > 0.0 {
            best = self.search(arrangement, copy, Samples::usual(Some(place.centre), 1), best.1, rng).unwrap_or(best);
        }
        arrangement.set(copy, Some(best.0));
        if best.1 > 0.0 && rng.random_bool(SWAP_CHANCE) {
            self.swap(arrangement, copy, best, rng);
        }
    }

    /// The cheapest place that `effort` times the usual samples lead to, and its cost.
    /// There is no place if no stance fits the room.
    pub fn find(
        &mut self,
        arrangement: &mut Arrangement,
        copy: usize,
        effort: usize,
        rng: &mut Generator,
    ) -> Option<(Place, f64)> {
        self.search(arrangement, copy, Samples::usual(None, effort), f64::INFINITY, rng)
    }

    /// A place that costs less than `to_beat`, near a point or elsewhere.
    pub fn find_cheaper(
        &mut self,
        arrangement: &mut Arrangement,
        copy: usize,
        near: Point,
        to_beat: f64,
        rng: &mut Generator,
    ) -> Option<Place> {
        self.search(arrangement, copy, Samples::usual(Some(near), 1), to_beat, rng).map(|(place, _)| place)
    }

    /// Changes places with another piece, if the two then cost less. By single moves, one would have to lie on the other.
    fn swap(&mut self, arrangement: &mut Arrangement, copy: usize, (place, cost): (Place, f64), rng: &mut Generator) {
        let Some((other, other_place)) = random_partner(arrangement, copy, rng) else { return };
        let [own_share, other_share] = [copy, other].map(|copy| f64::from(arrangement.copies[copy].importance));
        let allowed = (own_share * cost + other_share * arrangement.cost(other, other_place)) / SWAP_RELUCTANCE;
        arrangement.set(other, None);
        if let Some((first, cost)) =
            self.search(arrangement, copy, Samples::for_a_swap(other_place.centre), allowed / own_share, rng)
        {
            arrangement.set(copy, Some(first));
            let left = (allowed - own_share * cost) / other_share;
            if let Some((second, _)) = self.search(arrangement, other, Samples::for_a_swap(place.centre), left, rng) {
                return arrangement.set(other, Some(second));
            }
            arrangement.set(copy, Some(place));
        }
        arrangement.set(other, Some(other_place));
    }

    /// The cheapest place that the samples lead to, and its cost, if that is below `to_beat`.
    fn search(
        &mut self,
        arrangement: &mut Arrangement,
        copy: usize,
        samples: Samples,
        mut to_beat: f64,
        rng: &mut Generator,
    ) -> Option<(Place, f64)> {
        let (mut enough, mut best) = ((PROMISING * to_beat) as f32, None);
        self.kept.clear();
        for sample in 0..samples.near + samples.wide + samples.touching {
            let has_built_enough = arrangement.atlas.building_work > MOST_BUILDING && !self.kept.is_empty();
            let Some(stance) = random_stance(arrangement, copy, rng).filter(|_| !has_built_enough) else { break };
            let centre = if sample < samples.near {
                let (across, up): (f64, f64) = rng.random();
                samples.centre
                    + Point::new(across - 0.5, up - 0.5) * (2.0 * samples.reach * arrangement.copies[copy].size)
            } else if sample < samples.near + samples.wide {
                arrangement.room.sample(stance, rng)
            } else {
                touching(arrangement, copy, stance, rng)
            };
            let place = Place { stance, centre: arrangement.room.clamp(stance, centre) };
            let cost = arrangement.rough_cost(copy, place, enough);
            if cost < enough {
                self.kept.insert(self.kept.partition_point(|kept| kept.0 <= cost), (cost, place));
                self.kept.truncate(samples.refined);
                enough = self.kept.get(samples.refined - 1).map_or(enough, |last| last.0);
            }
        }
        for &(_, place) in &self.kept {
            if to_beat > 0.0 {
                let refined = self.refiner.refine(arrangement, copy, place, to_beat);
                if refined.1 < to_beat {
                    (best, to_beat) = (Some(refined), refined.1);
                }
            }
        }
        best
    }
}

/// A placed copy of another form, more likely one of like size.
fn random_partner(arrangement: &Arrangement, copy: usize, rng: &mut Generator) -> Option<(usize, Place)> {
    let stances = |copy: usize| arrangement.atlas.stances_of[arrangement.copies[copy].form].start;
    let draws = (0..SWAP_DRAWS).map(|_| rng.random_range(0..arrangement.movable));
    let others = draws
        .filter(|&other| stances(other) != stances(copy))
        .filter_map(|other| Some((other, arrangement.places[other]?)));
    let unlikeness = |other: usize| (arrangement.copies[other].size - arrangement.copies[copy].size).abs();
    others.min_by(|a, b| unlikeness(a.0).total_cmp(&unlikeness(b.0)))
}

/// One that fits the room.
#[inline(always)]
fn random_stance(arrangement: &Arrangement, copy: usize, rng: &mut Generator) -> Option<usize> {
    let stances = arrangement.atlas.stances_of[arrangement.copies[copy].form].clone();
    let drawn = stances.start + rng.random_range(0..stances.len() as u32) as usize;
    (drawn..stances.end).chain(stances.start..drawn).find(|&stance| arrangement.room.holds(stance))
}

/// A corner of the no-fit polygon with some other piece, where the two touch and may interlock.
#[inline(always)]
fn touching(arrangement: &mut Arrangement, copy: usize, stance: usize, rng: &mut Generator) -> Point {
    let other = rng.random_range(0..arrangement.copies.len());
    let Some(host) = arrangement.places[other].filter(|_| other != copy) else {
        return arrangement.room.sample(stance, rng);
    };
    let (polygon, frame) = arrangement.atlas.no_fit(host.stance, stance);
    host.centre + frame.inverse().apply(polygon.random_corner(rng))
}
