//! By how much two solvers differ: Hodges and Lehmann's estimate, with the interval that Wilcoxon's test gives it.
//!
//! # References
//! J. L. Hodges and E. L. Lehmann, "Estimates of location based on rank tests", Ann. Math. Statist. 34, 1963.

use serde::Serialize;

use super::wilcoxon::unlikely_sums;

/// Stands for an infinite difference, so that a failure of each solver cancels in their sum.
const VAST: f64 = 1e300;

/// The typical difference on an instance. A figure that failures decide is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Effect {
    pub estimate: f64,
    /// None on too few instances.
    pub interval: Option<[f64; 2]>,
}

impl Effect {
    /// From the difference on each instance, of which there is at least one. The interval's level is `1 - alpha`.
    pub fn of(differences: &[f64], alpha: f64) -> Effect {
        let sorted = sorted_and_finite(differences);
        let count = sorted.len() * (sorted.len() + 1) / 2;
        let average = |place: usize| pair_sum(&sorted, place) / 2.0;
        let outside = unlikely_sums(sorted.len(), alpha);
        let effect = Effect {
            estimate: average((count - 1) / 2).midpoint(average(count / 2)),
            interval: (outside > 0).then(|| [average(outside - 1), average(count - outside)]),
        };
        effect.map(|figure| if figure.abs() > VAST / 8.0 { f64::INFINITY.copysign(figure) } else { figure })
    }

    /// The same effect on another scale, which may rise or fall with this one.
    pub fn map(self, convert: impl Fn(f64) -> f64) -> Effect {
        // Adding zero turns -0 into 0.
        let convert = |figure: f64| convert(figure) + 0.0;
        let interval = self.interval.map(|ends| ends.map(convert)).map(|[a, b]| [a.min(b), a.max(b)]);
        Effect { estimate: convert(self.estimate), interval }
    }

    /// Whether the interval leaves out zero.
    pub fn is_clear(&self) -> bool {
        self.interval.is_some_and(|[low, high]| low > 0.0 || high < 0.0)
    }
}

pub(super) fn sorted_and_finite(differences: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<f64> = differences.iter().map(|difference| difference.clamp(-VAST, VAST)).collect();
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// The sum at this place, from 0, among the sums of two values, each also with itself.
///
/// There are too many to list, so this bisects over the doubles in their order and counts the sums below.
fn pair_sum(sorted: &[f64], place: usize) -> f64 {
    // Its own inverse, between a double's bits and an integer that rises with the double.
    let ordered = |bits: i64| if bits < 0 { bits ^ i64::MAX } else { bits };
    let double = |key: i64| f64::from_bits(ordered(key).cast_unsigned());
    let [mut low, mut high] = [-2.0 * VAST, 2.0 * VAST].map(|end| ordered(end.to_bits().cast_signed()));
    while low < high {
        let middle = low.saturating_add_unsigned(high.abs_diff(low) / 2);
        if sums_up_to(sorted, double(middle)) > place { high = middle } else { low = middle + 1 }
    }
    double(low)
}

fn sums_up_to(sorted: &[f64], limit: f64) -> usize {
    let mut end = sorted.len();
    let partners = |(first, value): (usize, &f64)| {
        while end > first && value + sorted[end - 1] > limit {
            end -= 1;
        }
        end.saturating_sub(first)
    };
    sorted.iter().enumerate().map(partners).sum()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::search::Generator;

    #[test]
    fn the_effect_is_that_of_listing_every_average() {
        let mut generator = Generator::seed_from_u64(2);
        // The second figure is the critical value of Wilcoxon's table, two-sided at 0.05.
        for (count, critical) in [(6, 0), (9, 5), (12, 13), (20, 52), (30, 137)] {
            let values: Vec<f64> = (0..count).map(|_| f64::from(generator.random_range(-40..60)) / 7.0).collect();
            let mut averages: Vec<f64> = (0..count)
                .flat_map(|a| (a..count).map(move |b| (a, b)))
                .map(|(a, b)| (values[a] + values[b]) / 2.0)
                .collect();
            averages.sort_by(f64::total_cmp);
            let last = averages.len() - 1;
            let estimate = averages[last / 2].midpoint(averages[last.div_ceil(2)]);
            let interval = Some([averages[critical], averages[last - critical]]);
            assert_eq!(Effect::of(&values, 0.05), Effect { estimate, interval });
        }
    }

    #[test]
    fn few_instances_give_no_interval_and_failures_no_bound() {
        assert_eq!(Effect::of(&[1.0, 2.0, 3.0, 4.0, 5.0], 0.05), Effect { estimate: 3.0, interval: None });
        let effect = Effect::of(&[1.0, 2.0, 3.0, 4.0, 5.0, f64::INFINITY], 0.05);
        assert_eq!(effect, Effect { estimate: 3.5, interval: Some([1.0, f64::INFINITY]) });
    }
}
