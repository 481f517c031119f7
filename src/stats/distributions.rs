//! The tails of the distributions that the tests need.

use std::f64::consts::{PI, SQRT_2};

use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor, Normal};

fn normal_below(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

/// The chance that a standard normal variable lies farther from zero than `z`.
pub(super) fn normal_two_sided(z: f64) -> f64 {
    2.0 * normal_below(-z.abs())
}

pub(super) fn normal_quantile(share: f64) -> f64 {
    Normal::standard().inverse_cdf(share)
}

pub(super) fn chi_squared_above(statistic: f64, freedom: f64) -> Option<f64> {
    let distribution = ChiSquared::new(freedom).ok()?;
    (!statistic.is_nan()).then(|| distribution.sf(statistic))
}

pub(super) fn fisher_above(statistic: f64, numerator_freedom: f64, denominator_freedom: f64) -> Option<f64> {
    let distribution = FisherSnedecor::new(numerator_freedom, denominator_freedom).ok()?;
    (!statistic.is_nan()).then(|| if statistic.is_infinite() { 0.0 } else { distribution.sf(statistic) })
}

/// The chance that the range of so many standard normal variables exceeds `z * √2`, which is Nemenyi's p.
pub(super) fn nemenyi_above(z: f64, solvers: usize) -> f64 {
    // On a smooth integrand that vanishes at both ends, the trapezoid rule is exact to rounding at this step.
    const STEP: f64 = 0.125;
    const REACH: f64 = 9.0;
    let (range, others) = (z.abs() * SQRT_2, (solvers - 1) as f64);
    let density = |largest: f64| {
        let below = normal_below(largest);
        let some_far_below = -libm::expm1(others * libm::log1p(-normal_below(largest - range) / below));
        libm::exp(-largest * largest / 2.0) / (2.0 * PI).sqrt() * libm::pow(below, others) * some_far_below
    };
    let steps = ((2.0 * REACH + range) / STEP) as usize;
    let integral: f64 = (0..=steps).map(|step| STEP * density(STEP * step as f64 - REACH)).sum();
    (solvers as f64 * integral).min(1.0)
}

/// The `z` at which [`nemenyi_above`] is `alpha`: Demšar's q.
pub(super) fn nemenyi_quantile(alpha: f64, solvers: usize) -> f64 {
    let (mut low, mut high) = (0.0, 40.0);
    for _ in 0..52 {
        let middle = (low + high) / 2.0;
        *(if nemenyi_above(middle, solvers) > alpha { &mut low } else { &mut high }) = middle;
    }
    high
}
