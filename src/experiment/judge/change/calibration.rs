//! How often a verdict of `compare` is false, and how often it finds what is there.
//!
//! Each test prints its rows of `docs/calibration.md`.

use super::ruling::rule;
use super::{Attempt, Meeting, Ruling, Settings, Verdict, Yardstick};
use crate::experiment::judge::testing::{ALPHA, Dice, SHAPES, Shape, check_power, check_seldom, print_row, trials};
use crate::model::Objective;
use crate::stats::Rope;

/// Instances, old runs, new runs, and whether the two sides share their seeds.
type Size = (usize, usize, usize, bool);
const SIZES: [Size; 6] =
    [(1, 30, 30, false), (1, 30, 30, true), (3, 6, 24, false), (3, 24, 6, false), (10, 5, 5, true), (30, 1, 1, false)];
/// A tenth of normal runs, the worst, lie above this.
const WORST_TENTH: f64 = 1.2816;

#[derive(Clone, Copy)]
struct Study {
    solvers: usize,
    by: Yardstick,
    /// In percent, as is the next. A run's standard deviation is about 1%.
    shift: f64,
    rope: f64,
    /// Whether the worst tenth of the new runs fail.
    hides_the_worst: bool,
}

const NULL: Study = Study { solvers: 1, by: Yardstick::Value, shift: 0.0, rope: 1.0, hides_the_worst: false };

type Kind<'a> = &'a dyn Fn(&[Vec<Meeting>], &[Ruling]) -> bool;

impl Study {
    fn settings(self) -> Settings {
        Settings { by: self.by, alpha: ALPHA, rope: Rope::Percent(self.rope), tolerance: 0.0 }
    }

    /// Runs with one seed share half their variance. A run's time varies ten times as much as its value.
    fn meeting(self, shape: Shape, (_, old, new, shares_seeds): Size, dice: &mut Dice) -> Meeting {
        let (scale, luck): (f64, Vec<f64>) =
            (libm::exp(dice.normal()), (0..old.max(new)).map(|_| dice.normal()).collect());
        let mut side = |runs: usize, is_new: bool| -> Vec<Attempt> {
            let attempt = |run: usize| {
                let normal = if shares_seeds { (luck[run] + dice.normal()) / 2_f64.sqrt() } else { dice.normal() };
                let value = shape.value(normal, if is_new { self.shift } else { 0.0 }, dice);
                let value = value.filter(|_| !(is_new && self.hides_the_worst && normal > WORST_TENTH));
                Attempt {
                    seed: (run + if is_new && !shares_seeds { old } else { 0 }) as u64,
                    value: value.map(|value| scale * value),
                    has_succeeded: value.is_some(),
                    cpu_seconds: value.map_or(1e-3, |value| libm::pow(value / 100.0, 10.0)),
                    evaluations: 1.0,
                }
            };
            (0..runs).map(attempt).collect()
        };
        let sides = [side(old, false), side(new, true)];
        Meeting {
            instance: String::new(),
            objective: Objective::MinRadius,
            sides,
            has_one_best_layout: false,
            has_one_setup: false,
        }
    }

    /// For each kind, how often it is said in each scenario.
    fn rates<const KINDS: usize>(self, shapes: &[Shape], kinds: [Kind; KINDS], trials: usize) -> [Vec<f64>; KINDS] {
        let (mut dice, mut rates) = (Dice::new(), kinds.map(|_| Vec::new()));
        for (&shape, size) in shapes.iter().flat_map(|shape| SIZES.map(|size| (shape, size))) {
            let mut counts = [0; KINDS];
            for _ in 0..trials {
                let solver = |_| (0..size.0).map(|_| self.meeting(shape, size, &mut dice)).collect();
                let solvers: Vec<Vec<Meeting>> = (0..self.solvers).map(solver).collect();
                let rulings = rule(&solvers.iter().map(Vec::as_slice).collect::<Vec<_>>(), self.by, self.settings());
                counts.iter_mut().zip(kinds).for_each(|(count, says)| *count += usize::from(says(&solvers, &rulings)));
            }
            rates.iter_mut().zip(counts).for_each(|(rates, count)| rates.push(count as f64 / trials as f64));
        }
        rates
    }

    fn seldom(self, kind: Kind) -> Vec<f64> {
        let [rates] = self.rates(&SHAPES, [kind], trials());
        check_seldom(rates, trials())
    }

    fn mostly(self, shapes: &[Shape], kind: Kind) -> Option<(f64, f64)> {
        let [rates] = self.rates(shapes, [kind], trials().div_ceil(5));
        Some((check_power(&rates, 0.7), self.shift.abs()))
    }
}

const DIFFERS: Kind = &|_, all| all.iter().any(|it| matches!(it.verdict, Verdict::Better | Verdict::Worse));
const BETTER: Kind = &|_, all| all[0].verdict == Verdict::Better;
const WORSE: Kind = &|_, all| all.iter().any(|it| it.verdict == Verdict::Worse);
const SAME: Kind = &|_, all| all[0].verdict == Verdict::Same;

#[test]
fn better_or_worse() {
    for (by, shift) in [(Yardstick::Value, -1.0), (Yardstick::Time, -3.0)] {
        let study = Study { by, ..NULL };
        let by_failing = Study { hides_the_worst: true, ..study }.seldom(BETTER);
        let power = Study { shift, ..study }.mostly(&SHAPES[..3], BETTER);
        print_row(&format!("`better` or `worse`, by {}", by.noun()), &study.seldom(DIFFERS), &by_failing, power);
    }
}

#[test]
fn several_solvers_at_once() {
    let study = Study { solvers: 5, ..NULL };
    let [differs, worse] = study.rates(&SHAPES, [DIFFERS, WORSE], trials()).map(|rates| check_seldom(rates, trials()));
    print_row("Any of 5 solvers is `better` or `worse`", &differs, &[], None);
    let first_is_worse: Kind = &|_, all| all[0].verdict == Verdict::Worse;
    let [power] = Study { shift: 1.5, ..study }.rates(&SHAPES[..3], [first_is_worse], trials().div_ceil(20));
    print_row("`--fail-if-worse` fails, with 5 solvers", &worse, &[], Some((check_power(&power, 0.7), 1.5)));
}

#[test]
fn same_at_the_edge_of_the_margin() {
    // The narrow margin is lost in the noise, so that no difference is shown and `same` is tempting.
    let rates =
        [(0.5, 0.5), (1.0, 1.0), (-1.0 / 1.01, 1.0)].map(|(shift, rope)| Study { shift, rope, ..NULL }.seldom(SAME));
    print_row("`same`, by value", &rates.concat(), &[], NULL.mostly(&SHAPES[..3], SAME));
}

#[test]
fn the_interval_and_single_instances() {
    let misses: Kind =
        &|_, all| all[0].effect.and_then(|it| it.interval).is_some_and(|[low, high]| low > 0.5 || high < 0.5);
    let [missed] = Study { shift: 0.5, ..NULL }.rates(&SHAPES[..3], [misses], trials());
    print_row("The interval of a change misses it", &check_seldom(missed, trials()), &[], None);
    let names_one: Kind = &|solvers, _| Meeting::verdicts(&solvers[0], NULL.settings()).iter().any(Option::is_some);
    let [named] = NULL.rates(&SHAPES, [names_one], trials().div_ceil(5));
    print_row("Some instance is named as better or worse", &check_seldom(named, trials().div_ceil(5)), &[], None);
}
