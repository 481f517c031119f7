//! Section 3: the two searches over lists, and their accelerated variants.

use std::mem::swap;

use rand::RngExt;

use super::pack::{Packer, Packing, Placer};
use super::problem::Problem;
use crate::search::annealing::acceptable_rise;
use crate::search::{Context, Generator, Parameter, Params};

/// The mean area of the paper's rectangles, whose sides are uniform from 1 to 5.
const CALIBRATED_AREA: f64 = 9.0;
/// More swaps than the longest list has items shake it no further.
const MOST_SWAPS: u64 = crate::model::MAX_ITEMS as u64;

pub(super) fn neighbourhood_parameters() -> Vec<Parameter> {
    vec![
        Parameter::whole("kmax", "The most pairs that one shake swaps", 1..=MOST_SWAPS).default(3),
        Parameter::whole("itmax", "Stop after this many iterations without a better packing", 1..).default(500),
    ]
}

pub(super) fn annealing_parameters() -> Vec<Parameter> {
    vec![
        Parameter::positive("t0", "First temperature").default(10),
        Parameter::positive("tf", "Final temperature").default(0.1),
        Parameter::fraction("cooling", "Factor from one temperature to the next").default(0.98),
        Parameter::whole("nt", "Iterations at each temperature", 1..).default(5),
        Parameter::whole("k", "The pairs that one shake swaps", 1..=MOST_SWAPS).default(3),
        Parameter::whole("itmax", "Stop after this many iterations without a better packing", 1..).default(10_000),
        Parameter::positive("unit", "The value that a temperature of 1 stands for")
            .derived("1 for max-count; for max-area, the power of ten nearest to a ninth of the mean item area")
            .literal(1),
    ]
}

/// A list, and what `pack` made of it.
struct Solution {
    list: Vec<usize>,
    packing: Packing,
}

impl Solution {
    fn empty(problem: &Problem) -> Solution {
        Solution { list: problem.first_list(), packing: Packing::empty(problem) }
    }
}

pub(super) struct Search<'a, 'b, P> {
    pub packer: Packer<'a, P>,
    /// Whether xShake and xPack stand in for shake and pack.
    pub is_accelerated: bool,
    pub context: &'a mut Context<'b>,
}

impl<P: Placer> Search<'_, '_, P> {
    /// `pack` on the first list, and no more.
    pub fn once(&mut self) -> Packing {
        self.first().packing
    }

    /// Algorithm 3.
    pub fn vary_neighbourhoods(&mut self, params: &Params) -> Packing {
        let (most_swaps, patience) = (params.whole("kmax"), params.whole("itmax"));
        let (mut best, mut candidate) = (self.first(), Solution::empty(self.packer.problem));
        let (mut iterations, mut idle) = (0_u64, 0);
        while idle < patience && !self.context.is_stopped() {
            let mut swaps = 1;
            while swaps <= most_swaps && self.neighbour(&best, swaps, &mut candidate) {
                iterations += 1;
                if candidate.packing.is_better_than(&best.packing) {
                    swap(&mut best, &mut candidate);
                    (swaps, idle) = (1, 0);
                } else {
                    (swaps, idle) = (swaps + 1, idle + 1);
                }
            }
        }
        self.context.measure("iterations", iterations as f64);
        best.packing
    }

    /// Algorithm 4.
    pub fn anneal(&mut self, params: &Params) -> Packing {
        let problem = self.packer.problem;
        let (cooling, stage_length) = (params.real("cooling"), params.whole("nt"));
        let (swaps, patience) = (params.whole("k"), params.whole("itmax"));
        let stages = ((libm::log(params.real("tf")) - libm::log(params.real("t0"))) / libm::log(cooling)).ceil();
        let most_iterations = stage_length.saturating_mul(stages as u64);
        let mut temperature = params.real("t0") * params.real_or("unit", temperature_unit(problem));
        let (mut current, mut candidate, mut best) = (self.first(), Solution::empty(problem), Packing::empty(problem));
        best.copy_from(&current.packing);
        let (mut iterations, mut idle) = (0, 0);
        while iterations < most_iterations && idle < patience && self.neighbour(&current, swaps, &mut candidate) {
            (iterations, idle) = (iterations + 1, idle + 1);
            if candidate.packing.is_better_than(&best) {
                best.copy_from(&candidate.packing);
                idle = 0;
            }
            if current.packing.value - candidate.packing.value <= acceptable_rise(temperature, &mut self.context.rng) {
                swap(&mut current, &mut candidate);
            }
            if iterations.is_multiple_of(stage_length) {
                temperature *= cooling;
            }
        }
        self.context.measure("iterations", iterations as f64);
        best
    }

    fn first(&mut self) -> Solution {
        let mut first = Solution::empty(self.packer.problem);
        self.packer.pack(&first.list, &mut first.packing, self.context);
        self.offer(&first.packing);
        first
    }

    /// Shakes a list and packs it. False when the budget allowed no packing.
    fn neighbour(&mut self, old: &Solution, swaps: u64, new: &mut Solution) -> bool {
        let spent = self.context.evaluations();
        let changed = shake(&old.list, swaps, &mut new.list, &mut self.context.rng);
        match self.is_accelerated {
            true => self.packer.repack(&new.list, changed, &old.packing, &mut new.packing, self.context),
            false => self.packer.pack(&new.list, &mut new.packing, self.context),
        }
        self.offer(&new.packing);
        self.context.evaluations() > spent
    }

    fn offer(&mut self, packing: &Packing) {
        self.context.offer(packing.value, || self.packer.problem.layout(packing));
    }
}

/// shake and xShake: swaps random pairs of a copy of the list. Gives the first position that has changed.
pub(super) fn shake(old: &[usize], swaps: u64, new: &mut [usize], rng: &mut Generator) -> usize {
    new.copy_from_slice(old);
    let length = old.len() as u32;
    for _ in 0..if length < 2 { 0 } else { swaps } {
        let one = rng.random_range(0..length);
        new.swap(one as usize, ((one + rng.random_range(1..length)) % length) as usize);
    }
    old.iter().zip(new).take_while(|(old, new)| old == new).count()
}

/// The paper's temperatures are areas. This keeps them as they are for its items, and carries them to other units.
fn temperature_unit(problem: &Problem) -> f64 {
    if !problem.values_are_areas || problem.pieces.is_empty() {
        return 1.0;
    }
    let mean_area = problem.pieces.iter().map(|piece| piece.value).sum::<f64>() / problem.pieces.len() as f64;
    libm::pow(10.0, libm::log10(mean_area / CALIBRATED_AREA).round())
}
