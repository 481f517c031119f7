//! How many instances and runs a test needs to find a difference, judged from a pilot.
//!
//! # References
//! G. E. Noether, "Sample size determination for some common nonparametric tests", JASA 82, 1987.

use super::change::{Sides, variance};
use super::distributions::{normal_quantile, normal_two_sided};
use super::means::Spread;
use super::wilcoxon::instances_needed;

/// The chance of finding the difference that advice aims at, unless another is asked for.
pub(crate) const USUAL_POWER: f64 = 0.8;
/// A pilot's variance is taken so high that the true one lies above it only with this chance.
const CHANCE_OF_MORE_NOISE: f64 = 0.25;
/// Wilcoxon's test needs at most 1 / 0.864 of the t test's sample, whatever the distribution (Hodges and Lehmann).
const LEAST_EFFICIENCY: f64 = 0.864;

#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// In the units of the pilot's costs.
    pub difference: f64,
    /// Of the two-sided test, after any correction.
    pub level: f64,
    /// The wanted chance of finding the difference.
    pub power: f64,
}

impl Goal {
    fn critical(self) -> f64 {
        normal_quantile(1.0 - self.level / 2.0)
    }

    /// The square of the standard errors that the difference must span.
    fn span(self) -> f64 {
        let span = self.critical() + normal_quantile(self.power);
        span * span
    }

    /// The sample of a t test on observations of this variance, with Guenther's term for its estimated spread.
    fn sample(self, variance: f64) -> f64 {
        self.span() * variance / (self.difference * self.difference) + self.critical() * self.critical() / 2.0
    }
}

/// How much the difference between two solvers varies.
pub(crate) struct Pilot {
    instances: f64,
    /// Of the instances' mean differences. None on a single instance.
    pub across: Option<Spread>,
    /// Of the difference between two runs, averaged over the instances. None where one has a single run.
    within: Option<Spread>,
    /// The part of `across` that is the runs' noise.
    noise_in_across: f64,
    /// As `within`, on the middle instance and with no pairing by seed.
    typical: Option<Spread>,
}

fn cautious(spread: Spread) -> f64 {
    spread.variance_limit(CHANCE_OF_MORE_NOISE)
}

/// The variance of a sum, with Satterthwaite's count.
fn sum_of(samples: impl Iterator<Item = Vec<f64>>) -> Option<Spread> {
    let (mut total, mut squares) = (0.0, 0.0);
    for sample in samples {
        let part = variance(&sample)?;
        total += part;
        squares += part * part / (sample.len() - 1) as f64;
    }
    Some(Spread { variance: total, count: 1.0 + if squares > 0.0 { total * total / squares } else { 1.0 } })
}

impl Pilot {
    /// Needs an instance.
    pub fn of(instances: &[Sides]) -> Pilot {
        let count = instances.len() as f64;
        let differences: Vec<f64> = instances.iter().map(Sides::difference).collect();
        let samples = || instances.iter().flat_map(Sides::independent_samples);
        let noise = |sample: Vec<f64>| variance(&sample).unwrap_or(0.0) / sample.len() as f64;
        let mut unpaired: Vec<Spread> =
            instances.iter().filter_map(|sides| sum_of([sides.old.clone(), sides.new.clone()].into_iter())).collect();
        unpaired.sort_by(|a, b| a.variance.total_cmp(&b.variance));
        Pilot {
            instances: count,
            across: variance(&differences).map(|variance| Spread { variance, count }),
            within: sum_of(samples()).map(|sum| Spread { variance: sum.variance / count, ..sum }),
            noise_in_across: samples().map(noise).sum::<f64>() / count,
            typical: unpaired.get(unpaired.len() / 2).copied(),
        }
    }

    /// Whether it can tell what another number of runs would do.
    pub fn knows_runs(&self) -> bool {
        self.within.is_some()
    }

    /// Whether no difference varied at all, so that the advice is only the least that the tests allow.
    pub fn is_flat(&self) -> bool {
        self.across.iter().chain(&self.within).all(|spread| spread.variance == 0.0)
    }

    /// For Wilcoxon's test over instances like these, with so many runs on each. A pilot that does not know runs
    /// answers for its own number.
    pub fn instances(&self, goal: Goal, runs: u64) -> Option<u64> {
        let variance = match (self.across.map(cautious), self.within) {
            (across, Some(within)) => {
                (across.unwrap_or(0.0) - self.noise_in_across).max(0.0) + cautious(within) / runs as f64
            }
            (across, None) => across?,
        };
        Some((goal.sample(variance / LEAST_EFFICIENCY).ceil() as u64).max(instances_needed(1, goal.level) as u64))
    }

    /// On each of these very instances, for the permutation test of `compare`.
    pub fn runs_on_these(&self, goal: Goal) -> Option<u64> {
        // With hardly more runs than its least, one run out of line would spoil the test.
        const SPARE_RUNS: f64 = 2.0;
        let in_all = goal.sample(cautious(self.within.or(self.across)?)).max(instances_needed(1, goal.level) as f64);
        Some(((in_all + SPARE_RUNS) / self.instances).ceil() as u64)
    }

    /// For the Mann-Whitney test on the middle instance alone, by Noether's formula.
    pub fn runs_on_one(&self, goal: Goal) -> Option<u64> {
        let lead = (1.0 - normal_two_sided(goal.difference / cautious(self.typical?).sqrt())) / 2.0;
        Some((goal.span() / (6.0 * lead * lead)).ceil() as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sample_is_that_of_cohens_table_for_one_mean() {
        // Half a standard deviation takes 34 observations at the level 0.05 and the power 0.8.
        assert_eq!(Goal { difference: 0.5, level: 0.05, power: 0.8 }.sample(1.0).ceil(), 34.0);
    }
}
