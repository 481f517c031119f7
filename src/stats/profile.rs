//! The performance ratios of Dolan and Moré (2002).

use super::ranks::is_tie;
use super::scores::{Missing, Scores};

#[derive(Debug, PartialEq)]
pub(crate) struct Profiles<'a> {
    /// For each solver that takes part, how many times worse than the best its score is on each instance, sorted.
    /// A failure is infinitely worse, and so is a zero against a best that is not.
    pub ratios: Vec<(&'a str, Vec<f64>)>,
    /// The instances that are left out, because their best is zero or the signs differ, and not every score ties.
    pub undefined: Vec<&'a str>,
}

pub(crate) fn performance_ratios(scores: &Scores, missing: Missing) -> Profiles<'_> {
    let solvers = scores.active_solvers();
    let ratios = solvers.iter().map(|&solver| (scores.solvers[solver].as_str(), Vec::new())).collect();
    let mut profiles = Profiles { ratios, undefined: Vec::new() };
    for block in scores.blocks.iter().filter(|block| block.is_usable(&solvers, missing)) {
        let best = solvers.iter().map(|&solver| block.cost(solver)).fold(f64::MAX, f64::min);
        let ratio = |cost: f64| match (cost / best).abs() {
            _ if is_tie(cost, best) => Some(1.0),
            _ if !cost.is_finite() => Some(f64::INFINITY),
            _ if best == 0.0 || (best < 0.0 && cost > 0.0) => None,
            quotient => Some(quotient.max(1.0 / quotient)),
        };
        match solvers.iter().map(|&solver| ratio(block.cost(solver))).collect::<Option<Vec<f64>>>() {
            Some(row) => profiles.ratios.iter_mut().zip(row).for_each(|((_, ratios), ratio)| ratios.push(ratio)),
            None => profiles.undefined.push(&block.name),
        }
    }
    profiles.ratios.iter_mut().for_each(|(_, ratios)| ratios.sort_by(f64::total_cmp));
    profiles
}
