//! Whether any solvers differ: the tests of Friedman, and of Iman and Davenport.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use serde::Serialize;

use super::distributions::{chi_squared_above, fisher_above};
use super::ranks::{doubled, spread};
use crate::search::Generator;

/// In a larger table the chi-squared distribution is close enough.
const MOST_CELLS_TO_PERMUTE: usize = 400;
const MOST_SOLVERS_TO_ENUMERATE: usize = 7;
const MOST_STEPS_TO_ENUMERATE: usize = 300_000;
const PERMUTATIONS: usize = 19_999;

#[derive(Debug, Default, Serialize)]
pub(crate) struct Friedman {
    /// Corrected for ties. Undefined when everything ties.
    pub statistic: Option<f64>,
    pub p: Option<f64>,
    pub statistic_uncorrected: Option<f64>,
    pub p_uncorrected: Option<f64>,
    /// For a small table, where chi-squared misleads.
    pub p_permutation: Option<f64>,
    /// Whether `p_permutation` counts every permutation, and not a sample.
    pub is_exact: bool,
}

impl Friedman {
    /// The p that conclusions rest on: by permutation, where there is one.
    pub fn decisive_p(&self) -> Option<f64> {
        self.p_permutation.or(self.p)
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct ImanDavenport {
    /// Infinite when every instance gives the same order.
    pub statistic: Option<f64>,
    pub p: Option<f64>,
    pub statistic_uncorrected: Option<f64>,
    pub p_uncorrected: Option<f64>,
}

/// Both tests, on a row of ranks for each instance. Needs one instance and two solvers.
pub(super) fn friedman(ranks: &[Vec<f64>]) -> (Friedman, ImanDavenport) {
    let (instances, solvers) = (ranks.len() as f64, ranks[0].len() as f64);
    let excess = |solver: usize| ranks.iter().map(|row| row[solver] - (solvers + 1.0) / 2.0).sum::<f64>();
    let between: f64 = (0..ranks[0].len()).map(excess).map(|excess| excess * excess).sum();
    // Sums of squared half ranks are exact, so one order on every instance gives a denominator of exactly zero.
    let tests = |within: f64| {
        let chi_squared = (solvers - 1.0) * between / within;
        let fisher = (instances - 1.0) * between / (instances * within - between);
        let fisher_p = fisher_above(fisher, solvers - 1.0, (solvers - 1.0) * (instances - 1.0));
        let defined = |statistic: f64| Some(statistic).filter(|statistic| !statistic.is_nan());
        [defined(chi_squared), chi_squared_above(chi_squared, solvers - 1.0), defined(fisher), fisher_p]
    };
    let [statistic, p, fisher, fisher_p] = tests(ranks.iter().map(|row| spread(row)).sum());
    let [statistic_uncorrected, p_uncorrected, plain_fisher, plain_fisher_p] =
        tests(instances * solvers * (solvers * solvers - 1.0) / 12.0);
    let (p_permutation, is_exact) = if statistic.is_some() { permutation_p(ranks) } else { (None, false) };
    (
        Friedman { statistic, p, statistic_uncorrected, p_uncorrected, p_permutation, is_exact },
        ImanDavenport {
            statistic: fisher,
            p: fisher_p,
            statistic_uncorrected: plain_fisher,
            p_uncorrected: plain_fisher_p,
        },
    )
}

fn permutation_p(ranks: &[Vec<f64>]) -> (Option<f64>, bool) {
    if ranks.len() * ranks[0].len() > MOST_CELLS_TO_PERMUTE {
        return (None, false);
    }
    let mut rows: Vec<Vec<usize>> = ranks.iter().map(|row| row.iter().copied().map(doubled).collect()).collect();
    let observed = squared_column_sums(&rows);
    // Sorted, so that the order of a table's rows and columns cannot change a sampled p.
    rows.iter_mut().for_each(|row| row.sort_unstable());
    rows.sort_unstable();
    match enumerated_p(&rows, observed) {
        Some(p) => (Some(p), true),
        None => (Some(sampled_p(rows, observed)), false),
    }
}

/// Among the permutations of one table, Friedman's statistic rises with this.
fn squared_column_sums(rows: &[Vec<usize>]) -> usize {
    (0..rows[0].len()).map(|solver| rows.iter().map(|row| row[solver]).sum::<usize>().pow(2)).sum()
}

/// Follows the chance of each set of rank sums, instance by instance. Gives up when they become too many.
pub(super) fn enumerated_p(rows: &[Vec<usize>], observed: usize) -> Option<f64> {
    let solvers = Some(rows[0].len()).filter(|&solvers| solvers <= MOST_SOLVERS_TO_ENUMERATE)?;
    let mut chances = BTreeMap::from([([0; MOST_SOLVERS_TO_ENUMERATE], 1.0)]);
    let mut steps_left = MOST_STEPS_TO_ENUMERATE;
    for row in rows {
        let orders = distinct_orders(row);
        steps_left = steps_left.checked_sub(chances.len() * orders.len())?;
        for (sums, chance) in std::mem::take(&mut chances) {
            for order in &orders {
                let mut sums = sums;
                sums.iter_mut().zip(order).for_each(|(sum, rank)| *sum += rank);
                // Which solver has which sum does not matter to the statistic.
                sums[..solvers].sort_unstable();
                *chances.entry(sums).or_insert(0.0) += chance / orders.len() as f64;
            }
        }
    }
    let extreme = chances.iter().filter(|(sums, _)| sums.iter().map(|sum| sum * sum).sum::<usize>() >= observed);
    Some(extreme.map(|(_, chance)| chance).sum::<f64>().min(1.0))
}

fn distinct_orders(row: &[usize]) -> Vec<Vec<usize>> {
    let mut orders = vec![Vec::new()];
    for &rank in row {
        let with_rank = |order: &Vec<usize>, place: usize| [&order[..place], &[rank], &order[place..]].concat();
        orders = orders.iter().flat_map(|order| (0..=order.len()).map(move |place| with_rank(order, place))).collect();
        orders.sort_unstable();
        orders.dedup();
    }
    orders
}

/// The table itself counts as one permutation, so that p is never zero.
pub(super) fn sampled_p(mut rows: Vec<Vec<usize>>, observed: usize) -> f64 {
    let mut generator = Generator::seed_from_u64(1);
    let mut extreme = 1;
    for _ in 0..PERMUTATIONS {
        rows.iter_mut().for_each(|row| row.shuffle(&mut generator));
        extreme += usize::from(squared_column_sums(&rows) >= observed);
    }
    extreme as f64 / (PERMUTATIONS + 1) as f64
}
