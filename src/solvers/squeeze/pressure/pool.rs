//! A population of unlike layouts. How unlike they must be falls as it ages, so it explores first and converges later.
//!
//! # References
//! Lee, Scheraga and Rackovsky, "New optimization method for conformational energy calculations on polypeptides:
//! conformational space annealing", Journal of Computational Chemistry 18, 1997.

use rand::RngExt;

use super::packing::Packing;
use super::tuning::pool::*;
use crate::search::Generator;

pub struct Pool {
    /// By rising estimate.
    members: Vec<Member>,
    capacity: usize,
    /// Members that differ by less compete for one place.
    least_difference: f64,
    /// The offers since the best member last improved.
    idle: usize,
}

struct Member {
    packing: Packing,
    /// The pieces' distances from the middle, in order. No symmetry of the wall changes them.
    profile: Vec<f64>,
}

impl Member {
    fn new(packing: Packing) -> Member {
        let mut distances: Vec<(usize, f64)> =
            packing.pieces.iter().map(|piece| (piece.form, piece.centre.length() / packing.size)).collect();
        distances.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Member { packing, profile: distances.into_iter().map(|(_, distance)| distance).collect() }
    }

    fn difference(&self, other: &Member) -> f64 {
        self.profile.iter().zip(&other.profile).map(|(own, its)| (own - its).abs()).sum()
    }
}

impl Pool {
    pub fn new(capacity: usize) -> Pool {
        Pool { members: Vec::new(), capacity, least_difference: 0.0, idle: 0 }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn is_full(&self) -> bool {
        self.members.len() == self.capacity
    }

    pub fn has_converged(&self) -> bool {
        self.idle > PATIENCE_PER_MEMBER * self.capacity
    }

    /// The estimate that an offer must beat.
    pub fn worst(&self) -> f64 {
        self.members.get(self.capacity - 1).map_or(f64::INFINITY, |member| member.packing.estimate())
    }

    /// Some member, more likely a good one.
    pub fn draw(&self, rng: &mut Generator) -> &Packing {
        let rank = libm::pow(rng.random(), RANK_BIAS) * self.members.len() as f64;
        &self.members[rank as usize].packing
    }

    pub fn offer(&mut self, packing: Packing) {
        let (estimate, new) = (packing.estimate(), Member::new(packing));
        let is_best =
            self.members.first().is_none_or(|best| estimate < best.packing.estimate() * (1.0 - LEAST_POOL_GAIN));
        self.idle = if is_best || !self.is_full() { 0 } else { self.idle + 1 };
        if self.is_full() {
            self.least_difference *= 1.0 - NARROWING / self.capacity as f64;
            let is_rival = |member: &Member| {
                let is_same = (member.packing.estimate() - estimate).abs() < SAME_ESTIMATE * estimate;
                is_same || member.difference(&new) < self.least_difference
            };
            let rival = self.members.iter().position(is_rival).unwrap_or(self.capacity - 1);
            if estimate < self.members[rival].packing.estimate() {
                self.members[rival] = new;
            }
        } else {
            self.members.push(new);
            let pairs = self.members.iter().zip(&self.members[1..]);
            let differences: f64 = pairs.map(|(own, its)| own.difference(its)).sum();
            self.least_difference = FIRST_DIFFERENCE * differences / self.members.len() as f64;
        }
        self.members.sort_by(|a, b| a.packing.estimate().total_cmp(&b.packing.estimate()));
    }
}
