//! Two solvers over many instances: Wilcoxon's signed-rank test.

use serde::Serialize;

use super::distributions::{normal_quantile, normal_two_sided};
use super::ranks::{doubled, is_tie, noise, ranks_by};

const MOST_DIFFERENCES_FOR_EXACT: usize = 120;

/// How the first solver fares against the second.
#[derive(Debug, Serialize)]
pub(crate) struct SignedRanks {
    pub wins: usize,
    pub ties: usize,
    pub losses: usize,
    pub rank_sum_wins: f64,
    pub rank_sum_losses: f64,
    /// Two-sided.
    #[serde(rename = "wilcoxon_p")]
    pub p: f64,
    #[serde(rename = "wilcoxon_is_exact")]
    pub is_exact: bool,
}

impl SignedRanks {
    pub fn is_ahead(&self) -> bool {
        self.rank_sum_wins > self.rank_sum_losses
    }
}

/// The test on the two solvers' costs, instance by instance. Zero differences are dropped, as Wilcoxon did.
pub(crate) fn signed_ranks(costs: &[(f64, f64)]) -> SignedRanks {
    let unequal: Vec<(f64, f64)> = costs.iter().copied().filter(|&(a, b)| !is_tie(a, b)).collect();
    let sizes: Vec<f64> = unequal.iter().map(|(a, b)| (a - b).abs()).collect();
    // A difference inherits the rounding noise of its two terms, however small it is itself.
    let noise_in = |index: usize| noise(unequal[index].0, unequal[index].1);
    let ranks = ranks_by(&sizes, |first, other| {
        sizes[first] == sizes[other] || sizes[other] - sizes[first] <= noise_in(first).min(noise_in(other))
    });
    let won: Vec<f64> = unequal.iter().zip(&ranks).filter(|((a, b), _)| a < b).map(|(_, &rank)| rank).collect();
    let total = |ranks: &[f64]| ranks.iter().fold(0.0, |sum, rank| sum + rank);
    let (rank_sum_wins, rank_sum_losses) = (total(&won), total(&ranks) - total(&won));
    let is_exact = ranks.len() <= MOST_DIFFERENCES_FOR_EXACT;
    let p = if is_exact {
        exact_p(&ranks, rank_sum_wins.min(rank_sum_losses))
    } else {
        normal_two_sided((rank_sum_wins - rank_sum_losses) / ranks.iter().map(|rank| rank * rank).sum::<f64>().sqrt())
    };
    let (wins, ties, losses) = (won.len(), costs.len() - unequal.len(), unequal.len() - won.len());
    SignedRanks { wins, ties, losses, rank_sum_wins, rank_sum_losses, p, is_exact }
}

/// Counts the ways to sign these ranks, ties and all, that give a sum this small.
fn exact_p(ranks: &[f64], smaller_sum: f64) -> f64 {
    let ways = ways_to_sum(ranks.iter().copied().map(doubled), doubled(smaller_sum));
    libm::scalbn(ways.iter().sum(), 1 - ranks.len() as i32).min(1.0)
}

/// For each sum up to `most`, how many subsets of the ranks have it.
fn ways_to_sum(ranks: impl Iterator<Item = usize>, most: usize) -> Vec<f64> {
    let mut ways = vec![0.0; most + 1];
    ways[0] = 1.0;
    for rank in ranks {
        for sum in (rank..ways.len()).rev() {
            ways[sum] += ways[sum - rank];
        }
    }
    ways
}

/// How many of the rank sums 0, 1, 2 and on pass the test, on so many untied differences.
pub(super) fn unlikely_sums(count: usize, alpha: f64) -> usize {
    let (size, middle) = (count as f64, count * (count + 1) / 4);
    if count > MOST_DIFFERENCES_FOR_EXACT {
        let deviation = (size * (size + 1.0) * (2.0 * size + 1.0) / 24.0).sqrt();
        return (middle as f64 + 0.5 - normal_quantile(1.0 - alpha / 2.0) * deviation) as usize;
    }
    let mut ways_so_far = 0.0;
    let passes = |ways: &f64| {
        ways_so_far += ways;
        libm::scalbn(ways_so_far, 1 - count as i32) <= alpha
    };
    ways_to_sum(1..=count, middle).into_iter().take_while(passes).count()
}

/// The fewest instances on which one of so many tests can pass Holm's correction.
pub(crate) fn instances_needed(tests: usize, alpha: f64) -> usize {
    libm::log2(2.0 * tests.max(1) as f64 / alpha).ceil() as usize
}
