//! Two sets of runs on the same instances: whether their means differ there, and by how much.
//!
//! The tests elsewhere take an instance as one observation. These take a run, so they work on a single instance too,
//! and they speak only of the instances that were run.

mod permutation;
mod shift;

pub(crate) use permutation::{least_p, permutation_test, with_room};
pub(crate) use shift::Shift;

use super::ranks::is_tie;
use super::scores::failure_charge;

/// The costs of the runs on one instance. Neither side is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sides {
    pub old: Vec<f64>,
    pub new: Vec<f64>,
    /// Whether the runs at the same place share a seed.
    pub is_paired: bool,
    /// The least by which two costs can differ, where that is known.
    pub step: f64,
}

impl Sides {
    /// From costs that are infinite for a failure, which is charged as in a ranking. Costs that tie become equal.
    pub fn charged(old: Vec<f64>, new: Vec<f64>, tolerance: f64) -> Sides {
        let mut sides = Sides { old, new, ..Sides::default() };
        let mut costs: Vec<&mut f64> = sides.old.iter_mut().chain(&mut sides.new).collect();
        costs.sort_by(|a, b| a.total_cmp(b));
        let (good, failed) = {
            let count = costs.partition_point(|cost| cost.is_finite());
            costs.split_at_mut(count)
        };
        let mut level = f64::NEG_INFINITY;
        for cost in good.iter_mut() {
            if is_tie(**cost, level) || **cost - level <= tolerance { **cost = level } else { level = **cost }
        }
        let charge = good.first().map_or(0.0, |best| failure_charge(**best, level));
        failed.iter_mut().for_each(|cost| **cost = charge);
        sides
    }

    /// By how much the new runs cost more, on average.
    pub fn difference(&self) -> f64 {
        mean(&self.new) - mean(&self.old)
    }

    /// In units of the point halfway between the two means, so that the difference lies between -2 and 2.
    pub fn relative(&self) -> Sides {
        self.divided(mean(&self.old).abs().midpoint(mean(&self.new).abs()))
    }

    /// In units of the mean of all runs, which no exchange of runs between the sides can alter.
    pub fn relative_to_all(&self) -> Sides {
        let sizes: Vec<f64> = self.old.iter().chain(&self.new).map(|cost| cost.abs()).collect();
        self.divided(mean(&sizes))
    }

    fn divided(&self, size: f64) -> Sides {
        let size = if size > 0.0 { size } else { 1.0 };
        let divide = |costs: &[f64]| costs.iter().map(|cost| cost / size).collect();
        Sides { old: divide(&self.old), new: divide(&self.new), step: self.step / size, ..*self }
    }

    /// The samples whose noise adds up to that of the difference.
    pub(super) fn independent_samples(&self) -> Vec<Vec<f64>> {
        match self.is_paired {
            true => vec![self.new.iter().zip(&self.old).map(|(new, old)| new - old).collect()],
            false => vec![self.old.clone(), self.new.clone()],
        }
    }
}

/// The difference of [`Sides::relative`] where one mean exceeds the other by so many percent.
pub(crate) fn relative_difference(percent: f64) -> f64 {
    2.0 * percent / (200.0 + percent)
}

/// Its inverse.
pub(crate) fn percent_of(relative_difference: f64) -> f64 {
    let difference = relative_difference.clamp(-2.0, 2.0);
    200.0 * difference / (2.0 - difference)
}

/// From the first value, so that equal values have exactly their own mean.
pub(super) fn mean(values: &[f64]) -> f64 {
    values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / values.len() as f64
}

/// None for a single value.
pub(super) fn variance(values: &[f64]) -> Option<f64> {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre) * (value - centre)).sum();
    (values.len() > 1).then(|| squares / (values.len() - 1) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_worse_than_the_worst_run_by_the_range_and_noise_is_levelled() {
        let sides = Sides::charged(vec![10.0, 12.0], vec![f64::INFINITY, 10.0 + 1e-9], 0.0);
        assert_eq!((sides.old, sides.new), (vec![10.0, 12.0], vec![14.0, 10.0]));
        assert_eq!(Sides::charged(vec![0.0], vec![1e-12], 1e-9).difference(), 0.0);
    }

    #[test]
    fn on_one_instance_the_percentage_is_that_of_the_old_mean() {
        let sides = Sides { old: vec![30.0, 50.0, 40.0], new: vec![50.0], ..Sides::default() };
        assert!((percent_of(sides.relative().difference()) - 25.0).abs() < 1e-12);
        assert!((relative_difference(25.0) - sides.relative().difference()).abs() < 1e-12);
    }
}
