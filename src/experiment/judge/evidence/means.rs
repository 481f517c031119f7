//! Two means, of which one or both are printed.

use super::{Side, Statistic};
use crate::stats::{Spread, TTest};

/// Where a paper shows nothing of its spread, it is put so high that ours would pass it only with this chance.
/// At 0.05, skewed runs are told apart twice as often as they should be.
const CHANCE_OF_WIDER_SPREAD: f64 = 0.002;
/// A smaller spread, as a share of the mean, is rounding noise.
const LEAST_SPREAD: f64 = 1e-8;

/// Welch's test and Student's, which must agree. Welch's alone trusts a small sample that has missed the rare bad runs.
pub(crate) struct MeanTest {
    tests: [TTest; 2],
    /// The least and the greatest that the first mean less the second can be, were the failed runs known.
    difference: [f64; 2],
    rounding: f64,
    is_spread_assumed: bool,
}

impl MeanTest {
    /// None without two runs on each side, and a spread to go by.
    pub fn new(first: &Side, second: &Side) -> Option<MeanTest> {
        let (a, b) = (first.figure(Statistic::Mean)?, second.figure(Statistic::Mean)?);
        let (spread_a, spread_b) = (spread_beside(first, second)?, spread_beside(second, first)?);
        if (spread_a.variance + spread_b.variance).sqrt() <= LEAST_SPREAD * a.cost.abs() {
            return None;
        }
        let difference = a.cost - b.cost;
        Some(MeanTest {
            tests: [TTest::welch(spread_a, spread_b)?, TTest::pooled(spread_a, spread_b)?],
            difference: [
                difference - second.gain_by_failing(spread_a.variance),
                difference + first.gain_by_failing(spread_b.variance),
            ],
            rounding: a.rounding + b.rounding,
            is_spread_assumed: first.spread().is_none() || second.spread().is_none(),
        })
    }

    /// What rounding or failed runs could explain is no evidence of a difference.
    pub(super) fn p(&self) -> f64 {
        let distance = (self.difference[0].max(-self.difference[1]) - self.rounding).max(0.0);
        self.tests.iter().map(|test| test.p(distance)).fold(0.0, f64::max)
    }

    pub fn equivalence_p(&self, margin: f64) -> f64 {
        let distance = self.difference[0].abs().max(self.difference[1].abs());
        let of = |test: &TTest| if distance.is_finite() { test.equivalence_p(distance, margin) } else { 1.0 };
        self.tests.iter().map(of).fold(0.0, f64::max)
    }

    pub fn caveat(&self) -> &'static str {
        if self.is_spread_assumed { "; the paper prints no spread, so a wide one is assumed" } else { "" }
    }
}

/// A side's own spread, or a cautious guess at a printed one from our runs.
fn spread_beside(side: &Side, other: &Side) -> Option<Spread> {
    side.spread().or_else(|| {
        let (Side::Printed(row), Side::Ours(sample)) = (side, other) else { return None };
        let mean = row.figure(Statistic::Mean)?.cost;
        let ours = sample.spread().filter(|ours| ours.variance.sqrt() > LEAST_SPREAD * mean.abs())?;
        let variance = match row.figure(Statistic::Best) {
            Some(best) => ours.variance.max((mean - best.cost) * (mean - best.cost)),
            None => ours.variance_limit(CHANCE_OF_WIDER_SPREAD),
        };
        Some(Spread { variance, count: row.runs? as f64 })
    })
}
