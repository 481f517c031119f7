//! How far two scores lie apart: plainly, or in proportion to their size.

use serde::{Deserialize, Serialize};

use super::ranks::is_tie;
use super::wilcoxon::{SignedRanks, signed_ranks};

/// Instances differ widely in scale when the scores of one are this many times those of another.
const WIDE_SPAN: f64 = 10.0;
/// Ratios suit a table while at most one instance in so many has a zero or a change of sign.
const INSTANCES_PER_UNDEFINED_RATIO: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Differences {
    /// Relative where the instances differ tenfold or more in scale, and otherwise absolute
    #[default]
    Auto,
    /// One score less the other
    Absolute,
    /// The logarithm of their ratio
    Relative,
}

impl Differences {
    pub fn name(self) -> &'static str {
        if self == Differences::Relative { "relative" } else { "absolute" }
    }

    /// Never `Auto`. The table has a row of costs for each instance.
    pub fn resolve(self, costs: &[Vec<f64>]) -> Differences {
        match self {
            Differences::Auto if span(costs) >= WIDE_SPAN && has_ratios(costs) => Differences::Relative,
            Differences::Auto => Differences::Absolute,
            chosen => chosen,
        }
    }

    /// Positive where `a` costs more. Infinite against a failure, and where a ratio is undefined.
    pub fn between(self, a: f64, b: f64) -> f64 {
        match self {
            _ if is_tie(a, b) => 0.0,
            Differences::Relative if a.signum() == b.signum() && (a - b).is_finite() => {
                libm::log(a / b).copysign(a - b)
            }
            Differences::Relative => f64::INFINITY.copysign(a - b),
            Differences::Auto | Differences::Absolute => a - b,
        }
    }

    pub fn of(self, costs: &[(f64, f64)]) -> Vec<f64> {
        costs.iter().map(|&(a, b)| self.between(a, b)).collect()
    }
}

/// Wilcoxon's test on this kind of differences.
pub(crate) fn signed_ranks_of(costs: &[(f64, f64)], differences: Differences) -> SignedRanks {
    match differences {
        Differences::Relative => {
            signed_ranks(&differences.of(costs).into_iter().map(|difference| (difference, 0.0)).collect::<Vec<_>>())
        }
        Differences::Auto | Differences::Absolute => signed_ranks(costs),
    }
}

fn finite(row: &[f64]) -> impl Iterator<Item = f64> {
    row.iter().copied().filter(|cost| cost.is_finite())
}

/// How many times larger the scores of the largest instance are than those of the smallest.
fn span(costs: &[Vec<f64>]) -> f64 {
    let sizes = costs.iter().map(|row| finite(row).map(f64::abs).fold(0.0, f64::max)).filter(|&size| size > 0.0);
    sizes.clone().fold(0.0, f64::max) / sizes.fold(f64::INFINITY, f64::min)
}

/// Whether nearly every instance has scores of one sign, and no zero.
pub(super) fn has_ratios(costs: &[Vec<f64>]) -> bool {
    let has_one_sign = |row: &[f64]| finite(row).all(|cost| cost > 0.0) || finite(row).all(|cost| cost < 0.0);
    costs.iter().filter(|row| !has_one_sign(row)).count() * INSTANCES_PER_UNDEFINED_RATIO <= costs.len()
}
