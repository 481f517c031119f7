//! How often a lead at some budget is falsely shown, and how often a real change of lead is found.

use super::{Budgets, Traces};
use crate::experiment::judge::ranking::Ranking;
use crate::experiment::judge::testing::*;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::{Outcome, Results};

const SECONDS: [f64; 5] = [0.009, 0.029, 0.09, 0.29, 1.0];
/// Far more than the noise, so that each step improves on the last.
const GAIN: f64 = 60.0;

/// The first solver gets its lead on the first two steps, and the second its own on the last two.
fn draw(results: &mut Results, runs: u64, shape: Shape, leads: [f64; 2], dice: &mut Dice) {
    fill(results, runs, |_, solver| {
        let has_failed = shape.value(0.0, 0.0, dice).is_none();
        let step = |step: usize| {
            let shift = if [(0, 0), (0, 1), (1, 3), (1, 4)].contains(&(solver, step)) { -leads[solver] } else { 0.0 };
            let value = shape.value(dice.normal(), shift, dice).unwrap_or(100.0 + shift);
            (step as u64 + 1, value + GAIN * (SECONDS.len() - 1 - step) as f64)
        };
        let trace: Vec<(u64, f64)> = (0..SECONDS.len()).map(step).collect();
        let value = trace.last().map(|step| step.1).filter(|_| !has_failed);
        Outcome { value, trace, trace_seconds: SECONDS.to_vec(), cpu_seconds: 1.0, ..Outcome::default() }
    });
}

fn rates(leads: [f64; 2], trials: usize, says: impl Fn(&Budgets) -> bool) -> Vec<f64> {
    let (mut dice, mut rates) = (Dice::new(), Vec::new());
    for (instances, runs, solvers) in [(1, 30, 2), (6, 5, 3), (30, 1, 2)] {
        let mut results = empty_results(instances, solvers);
        draw(&mut results, runs, Shape::Normal, leads, &mut dice);
        let ranking = Ranking::of(&results, &results.plan.statistics.main_group());
        for shape in SHAPES {
            let trial = |_: &usize| {
                draw(&mut results, runs, shape, leads, &mut dice);
                says(&Traces::of(&results, &ranking).budgets(Cost::CpuSeconds).unwrap())
            };
            rates.push((0..trials).filter(trial).count() as f64 / trials as f64);
        }
    }
    rates
}

#[test]
fn a_lead_at_some_budget() {
    let false_rates = check_seldom(rates([0.0; 2], trials(), |budgets| !budgets.shown_leads().is_empty()), trials());
    let found = rates([2.0; 2], trials().div_ceil(5), |budgets| {
        assert_eq!(budgets.standings.len(), SECONDS.len());
        budgets.is_change_shown() && [0, 4].map(|place| budgets.standings[place].leader) == [Some(0), Some(1)]
    });
    print_row("A solver leads at some budget", &false_rates, &[], None);
    let changes = check_seldom(rates([2.0, 0.0], trials(), |budgets| budgets.is_change_shown()), trials());
    print_row("The lead changes hands", &changes, &[], Some((check_power(&found, 0.7), 2.0)));
}
