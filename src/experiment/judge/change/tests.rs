//! Cases whose right verdict is plain.

use super::*;
use crate::model::Objective::{self, MaxArea, MinOverlap, MinRadius};

const SETTINGS: Settings = Settings { by: Yardstick::Value, alpha: 0.05, rope: Rope::USUAL, tolerance: 0.0 };

/// NaN is a failed run. The sides share their seeds.
fn meeting(objective: Objective, old: &[f64], new: &[f64]) -> Meeting {
    let attempt = |(&value, seed): (&f64, u64)| {
        let value = Some(value).filter(|value| !value.is_nan());
        Attempt { seed, value, has_succeeded: value.is_some(), cpu_seconds: 1.0, evaluations: 1.0 }
    };
    let sides = [old, new].map(|values| values.iter().zip(1..).map(attempt).collect());
    Meeting { instance: String::new(), objective, sides, has_one_best_layout: false, has_one_setup: false }
}

fn ruled(meetings: &[Meeting]) -> Ruling {
    rule(&[meetings], Yardstick::Value, SETTINGS).remove(0)
}

fn around(centre: f64) -> Vec<f64> {
    (0..20).map(|run| centre * (1.0 + 0.0001 * f64::from(run))).collect()
}

#[test]
fn the_objective_says_whether_a_rise_is_better() {
    for (objective, verdict) in [(MaxArea, Verdict::Better), (MinRadius, Verdict::Worse)] {
        let ruling = ruled(&[meeting(objective, &around(40.0), &around(50.0))]);
        assert!(ruling.verdict == verdict && (ruling.effect.unwrap().estimate - 25.0).abs() < 1e-9, "{ruling:?}");
    }
}

#[test]
fn a_gain_and_a_loss_that_cancel_are_not_the_same() {
    let (low, high) = (around(100.0), around(105.0));
    let mut meetings = vec![meeting(MinRadius, &low, &high), meeting(MinRadius, &high, &low)];
    assert_eq!(ruled(&meetings).verdict, Verdict::Inconclusive);
    meetings.extend((0..40).map(|_| meeting(MinRadius, &low, &low)));
    assert_eq!(ruled(&meetings).ground, Ground::Uneven);
}

#[test]
fn better_values_do_not_make_up_for_many_failures_and_one_failure_bars_same() {
    let mut new = around(50.0);
    new[..9].fill(f64::NAN);
    let ruling = ruled(&[meeting(MinRadius, &around(100.0), &new)]);
    assert_eq!((ruling.verdict, ruling.ground), (Verdict::Worse, Ground::Failures));
    let mut new = around(100.0);
    new[3] = f64::NAN;
    assert_eq!(ruled(&[meeting(MinRadius, &around(100.0), &new)]).ground, Ground::UnequalFailures);
}

#[test]
fn a_gain_far_below_the_noise_shows_on_shared_seeds() {
    let old: Vec<f64> = (0..10).map(|run| 100.0 + f64::from(run)).collect();
    let new: Vec<f64> = old.iter().map(|value| value - 0.01).collect();
    assert_eq!(ruled(&[meeting(MinRadius, &old, &new)]).verdict, Verdict::Better);
}

#[test]
fn values_of_zero_have_a_verdict() {
    let ruling = ruled(&[meeting(MinOverlap, &around(3.0), &[0.0; 20]), meeting(MinOverlap, &[0.0; 5], &[0.0; 5])]);
    assert!(ruling.verdict == Verdict::Better && ruling.effect.unwrap().estimate < 0.0, "{ruling:?}");
}

#[test]
fn a_change_that_spoils_every_run_of_one_instance_is_worse() {
    let usual = &around(100.0)[..5];
    for (spoilt, ground, p) in [(f64::NAN, Ground::Failures, 4.0 / 252.0), (200.0, Ground::Difference, 2.0 / 252.0)] {
        let mut meetings = Vec::from_iter((0..5).map(|_| meeting(MinRadius, usual, usual)));
        meetings.push(meeting(MinRadius, usual, &[spoilt; 5]));
        let ruling = ruled(&meetings);
        assert_eq!((ruling.verdict, ruling.ground, ruling.p), (Verdict::Worse, ground, Some(p)));
    }
}

#[test]
fn runs_that_suffice_for_one_solver_are_called_too_few_for_two() {
    let old = [1.0, 2.0, 3.0, 4.0];
    let (far, near) = ([meeting(MinRadius, &old, &[91.0, 92.0, 93.0, 94.0])], [meeting(MinRadius, &old, &[2.5; 4])]);
    assert_eq!((ruled(&far).verdict, ruled(&near).ground), (Verdict::Worse, Ground::Noise));
    assert!(rule(&[&far, &near], Yardstick::Value, SETTINGS).iter().all(|it| it.ground == Ground::TooFewRuns));
}

#[test]
fn a_few_values_that_tie_are_identical_only_with_one_setup_or_one_layout() {
    let tied = |runs: usize| meeting(MaxArea, &vec![20.0; runs], &vec![20.0; runs]);
    assert_eq!(ruled(&[tied(2)]).verdict, Verdict::Inconclusive);
    for identical in
        [tied(10), Meeting { has_one_setup: true, ..tied(2) }, Meeting { has_one_best_layout: true, ..tied(2) }]
    {
        assert_eq!(ruled(&[identical]).ground, Ground::Identical);
    }
}
