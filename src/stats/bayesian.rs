//! The Bayesian signed-rank test.
//!
//! # References
//! A. Benavoli, G. Corani, J. Demšar and M. Zaffalon, "Time for a change: a tutorial for comparing multiple
//! classifiers through Bayesian analysis", JMLR 18, 2017.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use serde::Serialize;

use super::effect::sorted_and_finite;
use crate::search::Generator;

/// The standard error of a probability is at most 0.005.
const DRAWS: usize = 10_000;

/// The probability that each of three outcomes is the likeliest on a new instance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Posterior {
    pub a_better: f64,
    pub equivalent: f64,
    pub b_better: f64,
}

/// For each list of differences, `a`'s cost less `b`'s on the same instances. Those within `bound` do not matter.
///
/// All lists share their random draws, which cost the most. No list's result depends on the others.
pub(crate) fn bayesian_signed_ranks(lists: &[Vec<f64>], bound: f64) -> Vec<Posterior> {
    let Some(instances) = lists.first().map(Vec::len) else { return Vec::new() };
    let layouts: Vec<Layout> = lists.iter().map(|differences| Layout::new(differences, bound)).collect();
    let (mut generator, mut counts) = (Generator::seed_from_u64(1), vec![[0.0; 3]; lists.len()]);
    let (mut weights, mut below) = (vec![0.0; instances], vec![0.0; instances + 1]);
    for _ in 0..DRAWS {
        // Gamma variables in proportion are a Dirichlet draw: shape 1 for an instance, and 1/2 for the prior.
        let cosine = libm::cos(TAU * generator.random::<f64>());
        let prior = exponential(&mut generator) * cosine * cosine;
        for (place, weight) in weights.iter_mut().enumerate() {
            *weight = exponential(&mut generator);
            below[place + 1] = below[place] + *weight;
        }
        for (layout, counts) in layouts.iter().zip(&mut counts) {
            let masses = layout.masses(prior, &weights, &below);
            counts[(0..3).max_by(|&a, &b| masses[a].total_cmp(&masses[b])).unwrap_or(1)] += 1.0;
        }
    }
    let shares = counts.into_iter().map(|counts| counts.map(|count| count / DRAWS as f64));
    shares.map(|[a_better, equivalent, b_better]| Posterior { a_better, equivalent, b_better }).collect()
}

fn exponential(generator: &mut Generator) -> f64 {
    -libm::log(1.0 - generator.random::<f64>())
}

/// For one difference: how many of the sorted ones average with it to below, and to at most, each end of the region.
type Cuts = [usize; 4];

struct Layout {
    instances: Vec<Cuts>,
    /// The prior is one more difference, of zero.
    prior: Cuts,
}

impl Layout {
    fn new(differences: &[f64], bound: f64) -> Layout {
        let (sorted, limit) = (sorted_and_finite(differences), 2.0 * bound);
        let cuts = |own: f64| {
            let count = |holds: &dyn Fn(f64) -> bool| sorted.partition_point(|other| holds(own + other));
            [
                count(&|sum| sum < -limit),
                count(&|sum| sum <= -limit),
                count(&|sum| sum < limit),
                count(&|sum| sum <= limit),
            ]
        };
        Layout { instances: sorted.iter().copied().map(cuts).collect(), prior: cuts(0.0) }
    }

    /// The weight of the averages left of the region, in it, and right of it. One on its edge counts half for each side.
    fn masses(&self, prior: f64, weights: &[f64], below: &[f64]) -> [f64; 3] {
        let (total, mut left, mut right) = (below[weights.len()], 0.0, 0.0);
        let mut add = |cuts: &Cuts, weight: f64| {
            left += weight * (below[cuts[0]] + below[cuts[1]]) / 2.0;
            right += weight * (total - (below[cuts[2]] + below[cuts[3]]) / 2.0);
        };
        add(&self.prior, 2.0 * prior);
        self.instances.iter().zip(weights).for_each(|(cuts, &weight)| add(cuts, weight));
        [left, (total + prior) * (total + prior) - left - right, right]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `SignedRankTest.probs(zeros, differences, rope, nsamples=100000, random_state=1)` of baycomp 1.0.3.
    const BAYCOMP: [(&[f64], f64, [f64; 3]); 3] = [
        (&[-1.9, 0.4, -2.6, -0.8, 1.3, -1.1, -0.2, -3.4, 0.7, -1.5, -0.6, 2.1], 1.0, [0.22818, 0.7713, 0.00052]),
        (&[0.0, 0.0, 1.0, -1.0, 2.0, 0.0, 1.0, 2.0, 0.0, 3.0], 0.5, [0.00146, 0.23981, 0.75873]),
        (&[0.3, -0.2, 0.9, 1.4, -1.2, 0.1, 2.2], 0.5, [0.03031, 0.39445, 0.57524]),
    ];

    #[test]
    fn probabilities_are_those_of_baycomp() {
        for (differences, bound, expected) in BAYCOMP {
            let ours = bayesian_signed_ranks(&[differences.to_vec()], bound)[0];
            for (ours, theirs) in [ours.a_better, ours.equivalent, ours.b_better].into_iter().zip(expected) {
                assert!((ours - theirs).abs() < 0.015, "{ours} is not {theirs} for {differences:?}");
            }
        }
    }

    #[test]
    fn neither_the_order_of_instances_nor_other_pairs_matter() {
        let differences = BAYCOMP[0].0.to_vec();
        let reversed = differences.iter().rev().copied().collect();
        let among_others = bayesian_signed_ranks(&[vec![f64::INFINITY; differences.len()], reversed], 1.0);
        assert_eq!(among_others[1], bayesian_signed_ranks(&[differences], 1.0)[0]);
        assert!(among_others[0].b_better > 0.99);
    }
}
