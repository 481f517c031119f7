//! Simulated runs for the calibration of `compare`, `plan` and several budgets.

use rand::{RngExt, SeedableRng};

use crate::experiment::plan::{Cell, Selection, plan};
use crate::experiment::run::{CellResults, Outcome, Results, Run, Status};
use crate::search::Generator;
use crate::solvers::Registry;

pub const ALPHA: f64 = 0.05;
const FAILURE_RATE: f64 = 0.1;
/// A rate may pass alpha by this many standard errors of the simulation.
const SLACK: f64 = 3.0;

pub fn trials() -> usize {
    std::env::var("CALIBRATION_TRIALS").ok().and_then(|text| text.parse().ok()).unwrap_or(10)
}

pub struct Dice(Generator);

impl Dice {
    pub fn new() -> Dice {
        Dice(Generator::seed_from_u64(22))
    }

    pub fn normal(&mut self) -> f64 {
        let [radius, turn] = [(); 2].map(|()| self.0.random::<f64>());
        (-2.0 * libm::log(1.0 - radius)).sqrt() * libm::cos(std::f64::consts::TAU * turn)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Normal,
    /// Lognormal, with a skewness of 6.
    Skewed,
    /// Two runs in three have one value.
    Tied,
    /// Normal, and any run may fail.
    Failing,
}

/// The last alone has failures.
pub const SHAPES: [Shape; 4] = [Shape::Normal, Shape::Skewed, Shape::Tied, Shape::Failing];

impl Shape {
    /// From a standard normal variable to a value with the mean 100 + `shift` and a standard deviation of about 1.
    pub fn value(self, normal: f64, shift: f64, dice: &mut Dice) -> Option<f64> {
        Some(
            100.0
                + match self {
                    Shape::Normal => normal + shift,
                    Shape::Skewed => (libm::exp(normal) - 1.6487) / 2.1612 + shift,
                    Shape::Tied => 2.0 * ((normal + shift) / 2.0).round(),
                    Shape::Failing => (dice.0.random::<f64>() >= FAILURE_RATE).then_some(normal + shift)?,
                },
        )
    }
}

/// An experiment without runs, in which the solvers `A`, `B` and on minimise.
pub fn empty_results(instances: usize, solvers: usize) -> Results {
    let (folder, seeds) = (tempfile::tempdir().unwrap(), Vec::from_iter(0..instances));
    let solvers: String =
        ('A'..).take(solvers).map(|it| format!("[[solvers]]\nname = 'xu-sa'\nlabel = '{it}'\n")).collect();
    let text = format!(
        "[[generated]]\ngenerator = 'weighted-rectangles'\nname = 'i{{seed}}'\nparams.items = 2\ngrid.seed = {seeds:?}\n{solvers}"
    );
    std::fs::write(folder.path().join("e.toml"), text).unwrap();
    let plan = plan(&folder.path().join("e.toml"), &Selection::default(), &Registry::new(vec![]).unwrap());
    Results { plan: plan.unwrap_or_else(|error| panic!("{error}")), cells: Vec::new() }
}

/// Gives every cell so many runs, each made from its instance's and its solver's place.
pub fn fill(results: &mut Results, runs: u64, mut outcome: impl FnMut(usize, usize) -> Outcome) {
    let cell = |cell: &Cell| {
        let run = |number| {
            let outcome = outcome(cell.instance, cell.solver);
            let status = if outcome.value.is_some() { Status::Ok } else { Status::Failed };
            Run { number, seed: number, outcome: Outcome { status, ..outcome } }
        };
        CellResults { runs: (1..=runs).map(run).collect(), ..CellResults::default() }
    };
    results.cells = results.plan.cells.iter().map(cell).collect();
}

fn mean(rates: &[f64]) -> f64 {
    rates.iter().sum::<f64>() / rates.len() as f64
}

/// Checks that the rates keep to alpha in every scenario, and over all of them.
#[track_caller]
pub fn check_seldom(rates: Vec<f64>, trials: usize) -> Vec<f64> {
    let limit = |trials: usize| ALPHA + SLACK * (ALPHA * (1.0 - ALPHA) / trials as f64).sqrt();
    assert!(rates.iter().all(|&rate| rate <= limit(trials) + 2.0 / trials as f64), "{rates:?}");
    assert!(mean(&rates) <= limit(trials * rates.len()), "{rates:?}");
    rates
}

/// Gives the power over all scenarios.
#[track_caller]
pub fn check_power(rates: &[f64], least: f64) -> f64 {
    assert!(mean(rates) >= least, "{rates:?}");
    mean(rates)
}

/// `power` is with the difference that it is for.
pub fn print_row(name: &str, false_rates: &[f64], by_failing: &[f64], power: Option<(f64, f64)>) {
    let highest = |rates: &[f64]| rates.iter().copied().reduce(f64::max);
    let percent = |rate: Option<f64>| rate.map_or("-".to_owned(), |rate| format!("{:.1}%", 100.0 * rate));
    let rates = [Some(mean(false_rates)), highest(false_rates), highest(by_failing)].map(percent).join(" | ");
    let power = power.map_or("- | -".to_owned(), |(power, shift)| format!("{:.0}% | {shift}", 100.0 * power));
    println!("\n| {name} | {rates} | {power} |");
}
