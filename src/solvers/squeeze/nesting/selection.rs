//! Which copies are placed: what each is worth for the room that it takes, and the changes that keep to a quota of worth.

use rand::RngExt;

use super::arrangement::{Arrangement, Place};
use super::separate::Separator;
use super::tuning::selection::*;
use crate::geometry::edges;
use crate::search::Generator;
use crate::search::annealing::acceptable_rise;
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Form, Kind};
use crate::solvers::squeeze::stopped::Stopped;

pub struct Selection {
    worths: Vec<f64>,
    /// Each copy's area and a rim around it: a needle is in the way, though it covers nothing.
    bulks: Vec<f64>,
    /// The copies that fit the room, those that are worth most for their bulk first.
    pub ranking: Vec<usize>,
    /// Of the last copy in that order that is expected to go in: the critical ratio of the knapsack problem.
    worth_per_bulk: f64,
    /// The mean up to that copy.
    typical_bulk: f64,
}

impl Selection {
    /// Some copy must fit the room.
    pub fn new(arrangement: &Arrangement) -> Selection {
        let (problem, copies) = (arrangement.problem, 0..arrangement.movable);
        let form = |copy: usize| arrangement.copies[copy].form;
        let worths: Vec<f64> = copies.clone().map(|copy| problem.supplies[form(copy)].worth).collect();
        let rim = RIM * copies.clone().map(|copy| arrangement.copies[copy].size).sum::<f64>() / copies.len() as f64;
        let bulk = |copy: usize| arrangement.area(copy) + rim * perimeter(&problem.forms[form(copy)]);
        let bulks: Vec<f64> = copies.clone().map(bulk).collect();
        let mut ranking: Vec<usize> = copies.filter(|&copy| arrangement.fits(form(copy))).collect();
        ranking.sort_by(|&a, &b| (worths[b] / bulks[b]).total_cmp(&(worths[a] / bulks[a])).then(b.cmp(&a)));
        let expected = &ranking[..covering(arrangement, &ranking, EXPECTED_DENSITY).max(1)];
        let last = expected[expected.len() - 1];
        let typical_bulk = expected.iter().map(|&copy| bulks[copy]).sum::<f64>() / expected.len() as f64;
        Selection { worth_per_bulk: worths[last] / bulks[last], typical_bulk, worths, bulks, ranking }
    }

    pub fn worth(&self, arrangement: &Arrangement) -> f64 {
        arrangement.placed().map(|copy| self.worths[copy]).sum()
    }

    /// A copy's bulk beyond what its worth would take at the critical ratio.
    fn waste(&self, copy: usize) -> f64 {
        self.bulks[copy] - self.worths[copy] / self.worth_per_bulk
    }

    /// In the order of the ranking.
    fn spares(&self, arrangement: &Arrangement) -> Vec<usize> {
        self.ranking.iter().copied().filter(|&copy| arrangement.places[copy].is_none()).collect()
    }

    /// Adds spares until the pieces are worth the quota, or none is left. Each is the cheapest for its worth of several.
    pub fn top_up(
        &self,
        engine: &mut Engine,
        arrangement: &mut Arrangement,
        separator: &mut Separator,
        quota: f64,
    ) -> Result<(), Stopped> {
        let mut spares = self.spares(arrangement);
        while !spares.is_empty() && self.worth(arrangement) < quota {
            let mut offers: Vec<(f64, usize, Place)> = Vec::new();
            let useful = quota - self.worth(arrangement) + FORESIGHT * self.typical_bulk * self.worth_per_bulk;
            for _ in 0..CANDIDATES {
                let rng = engine.rng();
                let rank = (0..TOURNAMENT).map(|_| rng.random_range(0..spares.len())).min().unwrap_or(0);
                let (copy, importance) = (spares[rank], f64::from(arrangement.copies[spares[rank]].importance));
                let found = separator.relocator.find(arrangement, copy, INSERTION_EFFORT, rng);
                offers.extend(
                    found.map(|(place, cost)| (importance * cost / self.worths[copy].min(useful), rank, place)),
                );
                arrangement.charge(engine)?;
            }
            let Some(&(_, rank, place)) = offers.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            arrangement.set(spares.remove(rank), Some(place));
        }
        Ok(())
    }

    /// Some pieces that overlap make way for a spare that costs less, or for none, as far as the quota allows.
    pub fn exchange(
        &self,
        engine: &mut Engine,
        arrangement: &mut Arrangement,
        separator: &mut Separator,
        quota: f64,
    ) -> Result<(), Stopped> {
        let (spares, mut surplus, mut has_changed) = (self.spares(arrangement), self.worth(arrangement) - quota, false);
        for overlap in &separator.overlaps {
            let rng = engine.rng();
            let old = if rng.random() && overlap.second < arrangement.movable { overlap.second } else { overlap.first };
            let Some(place) = arrangement.places[old].filter(|_| rng.random_bool(EXCHANGE_CHANCE)) else { continue };
            if self.worths[old] <= surplus {
                arrangement.set(old, None);
                (surplus, has_changed) = (surplus - self.worths[old], true);
            } else if let Some(new) = self.stand_in(arrangement, &spares, old, surplus, rng) {
                let importance = |copy: usize| f64::from(arrangement.copies[copy].importance);
                let to_beat = importance(old) / (importance(new) * RELUCTANCE) * arrangement.cost(old, place);
                arrangement.set(old, None);
                match separator.relocator.find_cheaper(arrangement, new, place.centre, to_beat, rng) {
                    Some(found) => {
                        arrangement.set(new, Some(found));
                        (surplus, has_changed) = (surplus + self.worths[new] - self.worths[old], true);
                    }
                    None => arrangement.set(old, Some(place)),
                }
                arrangement.charge(engine)?;
            }
        }
        if has_changed {
            separator.begin(arrangement);
        }
        Ok(())
    }

    /// A spare that keeps to the quota in place of a copy, and is not much more wasteful or bulky.
    fn stand_in(
        &self,
        arrangement: &Arrangement,
        spares: &[usize],
        old: usize,
        surplus: f64,
        rng: &mut Generator,
    ) -> Option<usize> {
        let most_waste = self.waste(old) + acceptable_rise(WASTE_TEMPERATURE * self.typical_bulk, rng);
        let most_bulk = self.bulks[old] + acceptable_rise(BULK_TEMPERATURE * self.typical_bulk, rng);
        let suits = |&new: &usize| {
            let is_other =
                arrangement.places[new].is_none() && arrangement.copies[new].form != arrangement.copies[old].form;
            let is_lean = self.waste(new) <= most_waste && self.bulks[new] <= most_bulk;
            is_other && is_lean && self.worths[old] - self.worths[new] <= surplus
        };
        (0..MOST_DRAWS.min(spares.len())).map(|_| spares[rng.random_range(0..spares.len())]).find(suits)
    }
}

/// How many of the first copies it takes to cover a share of the container.
pub fn covering(arrangement: &Arrangement, copies: &[usize], share: f64) -> usize {
    let mut room = share * arrangement.problem.area;
    let has_room = |&&copy: &&usize| {
        room -= arrangement.area(copy);
        room > 0.0
    };
    copies.iter().take_while(has_room).count()
}

fn perimeter(form: &Form) -> f64 {
    match form.kind {
        Kind::Disc => std::f64::consts::TAU * form.radius,
        _ => edges(&form.outline).map(|(from, to)| from.distance(to)).sum(),
    }
}
