//! By how much the new runs cost more than the old, averaged over the instances, and how unsure that is.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{Sides, mean, variance};
use crate::stats::Effect;

pub(crate) struct Shift {
    pub estimate: f64,
    /// From the runs' noise. Where an instance has a single run, from the spread between the instances instead.
    error: Option<Error>,
    /// The variance of the estimate, had the instances been drawn at random.
    between_instances: Option<f64>,
}

#[derive(Clone, Copy)]
struct Error {
    variance: f64,
    freedom: f64,
}

impl Shift {
    /// Needs an instance.
    pub fn of(instances: &[Sides]) -> Shift {
        let differences: Vec<f64> = instances.iter().map(Sides::difference).collect();
        let count = differences.len() as f64;
        let between_instances = variance(&differences).map(|variance| variance / count);
        let error = run_noise(instances).or(between_instances.map(|variance| Error { variance, freedom: count - 1.0 }));
        Shift { estimate: mean(&differences), error, between_instances }
    }

    /// The interval's level is `1 - alpha`.
    pub fn effect(&self, alpha: f64) -> Effect {
        let reach = |error: Error| Some(error.student()?.inverse_cdf(1.0 - alpha / 2.0) * error.variance.sqrt());
        let interval = self.error.and_then(reach).map(|reach| [self.estimate - reach, self.estimate + reach]);
        Effect { estimate: self.estimate, interval }
    }

    /// Two one-sided t tests. Gains and losses that merely cancel between the instances count as noise.
    pub fn equivalence_p(&self, margin: f64) -> f64 {
        let Some(error) = self.error.filter(|_| self.estimate.abs() < margin) else { return 1.0 };
        let room = (margin - self.estimate.abs()) / error.variance.max(self.between_instances.unwrap_or(0.0)).sqrt();
        if room.is_finite() { error.student().map_or(1.0, |student| student.sf(room)) } else { 0.0 }
    }
}

impl Error {
    fn student(self) -> Option<StudentsT> {
        // Beyond this the distribution is the normal one, and its quantiles only get slower.
        const MOST_FREEDOM: f64 = 1000.0;
        StudentsT::new(0.0, 1.0, self.freedom.min(MOST_FREEDOM)).ok()
    }
}

/// Welch's and Satterthwaite's, with room for one more odd run.
///
/// A few skewed or tied runs often lack the rare bad one, and then seem far steadier than they are.
fn run_noise(instances: &[Sides]) -> Option<Error> {
    let (mut total, mut squares, mut odd_run) = (0.0, 0.0, 0.0_f64);
    for (sides, sample) in
        instances.iter().flat_map(|it| it.independent_samples().into_iter().map(move |own| (it, own)))
    {
        let (runs, centre) = (sample.len() as f64, mean(&sample));
        let part = variance(&sample)? / runs;
        total += part;
        squares += part * part / (runs - 1.0);
        odd_run = odd_run.max(sample.iter().map(|cost| (cost - centre).abs()).fold(sides.step, f64::max) / runs);
    }
    let freedom = if squares > 0.0 { total * total / squares } else { f64::INFINITY };
    let count = instances.len() as f64;
    Some(Error { variance: (total + 2.0 * odd_run * odd_run) / (count * count), freedom })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn single_runs_give_students_interval_over_the_instances() {
        // Student's sleep data, whose interval R's t.test prints as 0.7001 to 2.4599.
        let gains = [1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4];
        let shift = Shift::of(&gains.map(|gain| Sides { old: vec![0.0], new: vec![gain], ..Sides::default() }));
        let [low, high] = shift.effect(0.05).interval.unwrap();
        assert!((low - 0.7001).abs() < 1e-3 && (high - 2.4599).abs() < 1e-3, "{low} {high}");
        assert!((shift.equivalence_p(2.4599) - 0.025).abs() < 1e-4 && shift.equivalence_p(1.5) == 1.0);
    }

    #[test]
    fn a_few_equal_counts_do_not_show_that_none_is_ever_lost() {
        let alike = |runs| Sides { old: vec![20.0; runs], new: vec![20.0; runs], is_paired: false, step: 1.0 };
        let p = |runs| Shift::of(&[alike(runs).relative()]).equivalence_p(0.01);
        assert!(p(10) > 0.05 && p(30) < 0.05);
    }
}
