//! Student's interval for a mean, and Welch's for a difference of two.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// The mean of two or more values, and how unsure it is.
#[derive(Clone, Copy)]
pub(super) struct Mean {
    value: f64,
    /// Of the mean.
    variance: f64,
    freedom: f64,
}

impl Mean {
    pub fn new(values: &[f64]) -> Option<Mean> {
        let (first, count) = (*values.first().filter(|_| values.len() >= 2)?, values.len() as f64);
        // From the first value, so that equal values have no spread.
        let value = first + values.iter().map(|own| own - first).sum::<f64>() / count;
        let squares: f64 = values.iter().map(|own| (own - value) * (own - value)).sum();
        Some(Mean { value, variance: squares / (count - 1.0) / count, freedom: count - 1.0 })
    }

    pub fn less(self, other: Mean) -> Mean {
        let variance = self.variance + other.variance;
        let part = |mean: Mean| (mean.variance / variance) * (mean.variance / variance) / mean.freedom;
        Mean { value: self.value - other.value, variance, freedom: 1.0 / (part(self) + part(other)) }
    }

    pub fn interval(self, alpha: f64) -> Option<[f64; 2]> {
        if self.variance == 0.0 {
            return Some([self.value; 2]);
        }
        let quantile = StudentsT::new(0.0, 1.0, self.freedom).ok()?.inverse_cdf(1.0 - alpha / 2.0);
        let reach = quantile * self.variance.sqrt();
        Some([self.value - reach, self.value + reach])
    }
}
