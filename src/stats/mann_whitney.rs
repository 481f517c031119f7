//! Two solvers' runs on one instance: the Mann-Whitney test, and Vargha and Delaney's A12.

use statrs::function::factorial::ln_binomial;

use super::distributions::normal_two_sided;
use super::ranks::{doubled, ranks, spread};

const MOST_RUNS_FOR_EXACT: usize = 20;
/// What `mann_whitney_strict` may spend on counting.
const MOST_STEPS: usize = 5_000_000;

#[derive(Debug)]
pub(crate) struct RankSum {
    /// The chance that a run of the first solver beats one of the second. A tie counts half.
    pub a12: f64,
    /// Two-sided.
    pub p: f64,
}

/// The test on two samples of costs, neither of them empty.
pub(crate) fn mann_whitney(first: &[f64], second: &[f64]) -> RankSum {
    let ranks = ranks(&[first, second].concat());
    let (m, n) = (first.len() as f64, second.len() as f64);
    let sum: f64 = ranks[..first.len()].iter().sum();
    let excess = sum - m * (m + n + 1.0) / 2.0;
    let p = if excess == 0.0 {
        1.0
    } else if ranks.len() <= MOST_RUNS_FOR_EXACT {
        exact_p(&ranks, first.len(), sum)
    } else {
        let variance = m * n * spread(&ranks) / ((m + n) * (m + n - 1.0));
        // The half is the correction for continuity.
        normal_two_sided((excess.abs() - 0.5) / variance.sqrt())
    };
    RankSum { a12: 0.5 - excess / (m * n), p }
}

/// The share of the ways to draw `size` of the ranks whose sum lies as far from its mean as the observed one.
fn exact_p(ranks: &[f64], size: usize, observed: f64) -> f64 {
    let sums = 2 * size * ranks.len() + 1;
    let mut ways = vec![vec![0_u32; sums]; size + 1];
    ways[0][0] = 1;
    for rank in ranks.iter().copied().map(doubled) {
        for drawn in (1..=size).rev() {
            let (fewer, these) = ways.split_at_mut(drawn);
            these[0][rank..].iter_mut().zip(&fewer[drawn - 1]).for_each(|(ways, more)| *ways += more);
        }
    }
    let distance = |sum: usize| sum.abs_diff(size * (ranks.len() + 1));
    let extreme = (0..sums).filter(|&sum| distance(sum) >= distance(doubled(observed))).map(|sum| ways[size][sum]);
    f64::from(extreme.sum::<u32>()) / f64::from(ways[size].iter().sum::<u32>())
}

/// The same test, but exact also beyond 20 runs where one sample is small or most runs tie.
///
/// There the normal approximation is far too bold: one odd run among 3, against 30 alike, gets 0.002 and not 0.09.
pub(crate) fn mann_whitney_strict(first: &[f64], second: &[f64]) -> RankSum {
    let test = mann_whitney(first, second);
    let (small, large) = if first.len() <= second.len() { (first, second) } else { (second, first) };
    let ranks: Vec<usize> = ranks(&[small, large].concat()).into_iter().map(doubled).collect();
    if ranks.len() <= MOST_RUNS_FOR_EXACT {
        return test;
    }
    RankSum { p: counted_p(&ranks, small.len()).map_or(test.p, |p| p.max(test.p)), ..test }
}

/// The exact p for the first `size` of these doubled ranks, unless counting takes too long.
///
/// Only the ranks outside the largest tie are counted one by one. The rest of a draw comes from that tie.
fn counted_p(ranks: &[usize], size: usize) -> Option<f64> {
    let mut sorted = ranks.to_vec();
    sorted.sort_unstable();
    let tie = sorted.chunk_by(|a, b| a == b).max_by_key(|tie| tie.len())?;
    let most_drawn = size.min(ranks.len() - tie.len());
    let sums = 2 * most_drawn * ranks.len() + 1;
    if sums.saturating_mul(most_drawn).saturating_mul(ranks.len() - tie.len()) > MOST_STEPS {
        return None;
    }
    let mut ways = vec![vec![0.0; sums]; most_drawn + 1];
    ways[0][0] = 1.0;
    for &rank in sorted.iter().filter(|&&rank| rank != tie[0]) {
        for drawn in (1..=most_drawn).rev() {
            let (fewer, these) = ways.split_at_mut(drawn);
            these[0][rank..].iter_mut().zip(&fewer[drawn - 1]).for_each(|(ways, more)| *ways += more);
        }
    }
    let distance = |sum: usize| sum.abs_diff(size * (ranks.len() + 1));
    let (observed, all) = (distance(ranks[..size].iter().sum()), ln_binomial(ranks.len() as u64, size as u64));
    let chance = |(drawn, ways): (usize, &Vec<f64>)| {
        let extreme = (0..sums).filter(|sum| distance(sum + (size - drawn) * tie[0]) >= observed).map(|sum| ways[sum]);
        extreme.sum::<f64>() * libm::exp(ln_binomial(tie.len() as u64, (size - drawn) as u64) - all)
    };
    Some(ways.iter().enumerate().map(chance).sum::<f64>().min(1.0))
}
