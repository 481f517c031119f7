//! Whether a parameter matters: in a grid, and among configurations drawn at random.

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::friedman::friedman;
use super::racing::RankSums;
use super::ranks::ranks;
use crate::search::Generator;

/// Above this p by chi-squared, the slow count of permutations is spared. That can only hide a difference.
const WORTH_PERMUTING: f64 = 0.2;
const PERMUTATIONS: usize = 9_999;
/// Once so many permutations fit as well as the data, p is known well enough (Besag and Clifford, 1991).
const ENOUGH_AS_EXTREME: usize = 30;
/// Another factor's effect is taken out first if its F ratio passes this.
const NOTABLE_RATIO: f64 = 3.0;

/// Friedman's p that the columns differ. The rows must be independent.
pub(crate) fn columns_differ(costs: &[Vec<f64>]) -> f64 {
    if costs.is_empty() || RankSums::of(costs).p() > WORTH_PERMUTING {
        return 1.0;
    }
    friedman(&Vec::from_iter(costs.iter().map(|row| ranks(row)))).0.decisive_p().unwrap_or(1.0)
}

/// The p that one factor has an effect on the scores. Each factor has a level, from 0, for each score.
///
/// It holds if that factor's levels were dealt out at random. What the other factors explain is taken out first,
/// without a look at this one, so that a strong factor does not hide a weaker.
pub(crate) fn factor_matters(scores: &[f64], factors: &[Vec<usize>], tested: usize) -> f64 {
    let mut rest = less_means(scores, &vec![0; scores.len()]);
    let mut others: Vec<&Vec<usize>> = factors.iter().enumerate().filter(|it| it.0 != tested).map(|it| it.1).collect();
    while !others.is_empty() {
        others.sort_by(|a, b| f_ratio(&rest, a).total_cmp(&f_ratio(&rest, b)));
        let Some(strongest) = others.pop().filter(|levels| f_ratio(&rest, levels) > NOTABLE_RATIO) else { break };
        rest = less_means(&rest, strongest);
    }
    let levels = &factors[tested];
    // Rounding must not make equal fits differ.
    let observed = explained(&rest, levels) - 1e-9 * scores.iter().map(|score| score * score).sum::<f64>();
    let (mut generator, mut as_extreme) = (Generator::seed_from_u64(1), 0);
    for drawn in 1..=PERMUTATIONS {
        rest.shuffle(&mut generator);
        as_extreme += usize::from(explained(&rest, levels) >= observed);
        if as_extreme == ENOUGH_AS_EXTREME {
            return as_extreme as f64 / drawn as f64;
        }
    }
    (as_extreme + 1) as f64 / (PERMUTATIONS + 1) as f64
}

/// The sum and the count of each level's scores.
fn totals(scores: &[f64], levels: &[usize]) -> Vec<(f64, f64)> {
    let mut totals = vec![(0.0, 0.0); levels.iter().max().map_or(0, |most| most + 1)];
    for (score, &level) in scores.iter().zip(levels) {
        totals[level] = (totals[level].0 + score, totals[level].1 + 1.0);
    }
    totals
}

fn less_means(scores: &[f64], levels: &[usize]) -> Vec<f64> {
    let totals = totals(scores, levels);
    scores.iter().zip(levels).map(|(score, &level)| score - totals[level].0 / totals[level].1).collect()
}

/// The sum of squares between the levels, of scores whose mean is 0.
fn explained(scores: &[f64], levels: &[usize]) -> f64 {
    totals(scores, levels).iter().map(|(sum, count)| sum * sum / count.max(1.0)).sum()
}

/// 0 where it is undefined.
fn f_ratio(scores: &[f64], levels: &[usize]) -> f64 {
    let used = totals(scores, levels).iter().filter(|(_, count)| *count > 0.0).count() as f64;
    let (between, all) = (explained(scores, levels), scores.iter().map(|score| score * score).sum::<f64>());
    let ratio = between * (scores.len() as f64 - used) / ((all - between).max(0.0) * (used - 1.0));
    if used > 1.0 { ratio.max(0.0) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn p_is_the_share_of_deals_that_part_the_scores_as_well() {
        // Of the 924 ways to deal twelve scores into two sixes, 2 part the low from the high.
        let halves = Vec::from_iter((0..12).map(|index| index / 6));
        let p = factor_matters(&Vec::from_iter((0..12).map(f64::from)), std::slice::from_ref(&halves), 0);
        assert!((p - 2.0 / 924.0).abs() < 1e-3, "{p}");
        assert_eq!(factor_matters(&[3.3; 12], &[halves], 0), 1.0);
        // Six wins of six: the sign test.
        assert_eq!(columns_differ(&vec![vec![1.0, 2.0]; 6]), 2.0 / 64.0);
    }

    #[test]
    fn a_strong_factor_does_not_hide_a_weak_one() {
        let factors = [Vec::from_iter((0..16).map(|index| index / 8)), Vec::from_iter((0..16).map(|index| index % 2))];
        let scores = Vec::from_iter((0..16).map(|index| (100 * factors[0][index] + factors[1][index]) as f64));
        assert!(factor_matters(&scores, &factors, 1) < 0.01);
    }
}
