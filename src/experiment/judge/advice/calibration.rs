//! Whether the advice holds: a simulated pilot gives it, and a study of that size meets the tests that users meet.
//!
//! The test prints its rows of `docs/calibration.md`.

use super::{Advice, Design, Question};
use crate::experiment::judge::change::{self, Attempt, Meeting, Verdict, Yardstick};
use crate::experiment::judge::testing::{ALPHA, Dice, SHAPES, Shape, check_power, empty_results, fill, trials};
use crate::experiment::run::Outcome;
use crate::model::Objective;
use crate::stats::{Analysis, Block, Rope, Scores, Settings, Summary, analyse};

const PILOT_INSTANCES: usize = 6;
const PILOT_RUNS: u64 = 5;
/// In percent, which is about the standard deviation of a run.
const DIFFERENCE: f64 = 0.7;

#[derive(Clone, Copy)]
struct World {
    shape: Shape,
    solvers: usize,
    /// The standard deviation of the difference between instances.
    unevenness: f64,
}

impl World {
    /// Each solver's runs on a new instance, on which the first is usually the best. Sizes vary, and so does the noise.
    fn instance(self, runs: u64, dice: &mut Dice) -> Vec<Vec<Option<f64>>> {
        let (scale, noise) = (libm::exp(0.3 * dice.normal()), libm::exp(0.2 * dice.normal()));
        let mut of_solver = |solver: usize| {
            let shift = DIFFERENCE * solver.min(1) as f64 + self.unevenness * dice.normal() / 2_f64.sqrt();
            let mut run = || self.shape.value(dice.normal(), shift / noise, dice);
            (0..runs).map(|_| Some(scale * (100.0 + noise * (run()? - 100.0)))).collect()
        };
        (0..self.solvers).map(&mut of_solver).collect()
    }

    fn report(self, design: Design, dice: &mut Dice) -> Analysis {
        let block = |_| Block::of_runs(String::new(), self.instance(design.runs, dice), Summary::Mean, false);
        let solvers = ('A'..).take(self.solvers).map(String::from).collect();
        let scores = Scores { solvers, blocks: (0..design.instances).map(block).collect() };
        analyse(&scores, Settings { alpha: ALPHA, ..Settings::default() })
    }

    fn compare(self, design: Design, dice: &mut Dice) -> Verdict {
        let meeting = |_| {
            let runs = self.instance(design.runs, dice);
            let attempt = |(&value, seed): (&Option<f64>, u64)| Attempt {
                seed,
                value,
                has_succeeded: value.is_some(),
                cpu_seconds: 1.0,
                evaluations: 1.0,
            };
            let sides = [0, 1].map(|side| runs[side].iter().zip(side as u64 * design.runs..).map(attempt).collect());
            Meeting {
                instance: String::new(),
                objective: Objective::MinRadius,
                sides,
                has_one_best_layout: false,
                has_one_setup: false,
            }
        };
        let meetings: Vec<Meeting> = (0..design.instances).map(meeting).collect();
        let settings = change::Settings { by: Yardstick::Value, alpha: ALPHA, rope: Rope::USUAL, tolerance: 0.0 };
        change::rule(&[&meetings], settings.by, settings)[0].verdict
    }
}

#[test]
fn a_study_of_the_advised_size_finds_the_difference() {
    let (mut dice, trials, mut rates) = (Dice::new(), trials().div_ceil(2), [const { Vec::new() }; 4]);
    let question = Question { difference: Rope::Percent(DIFFERENCE), power: 0.8 };
    for (solvers, unevenness) in [(2, 0.0), (2, 0.7), (3, 0.0)] {
        let mut pilot = empty_results(PILOT_INSTANCES, solvers);
        for shape in SHAPES {
            let (world, mut found) = (World { shape, solvers, unevenness }, [0.0; 4]);
            for _ in 0..trials {
                let mut values: Vec<_> = (0..PILOT_INSTANCES).map(|_| world.instance(PILOT_RUNS, &mut dice)).collect();
                fill(&mut pilot, PILOT_RUNS, |instance, solver| Outcome {
                    value: values[instance][solver].pop().flatten(),
                    ..Outcome::default()
                });
                let advice = Advice::for_study(&pilot, &[], question).unwrap();
                let with_runs = |runs: u64| *advice.designs.iter().find(|design| design.runs == runs).unwrap();
                for (kind, design) in [with_runs(1), with_runs(PILOT_RUNS)].into_iter().enumerate() {
                    found[kind] +=
                        f64::from(world.report(design, &mut dice).pairs[0].verdict.better.as_deref() == Some("A"));
                }
                if unevenness == 0.0 {
                    let instances = world.report(advice.on_one_instance.unwrap(), &mut dice).per_instance;
                    let wins = instances.iter().filter(|tests| tests.winner.as_deref() == Some("A"));
                    found[2] += wins.count() as f64 / instances.len() as f64;
                    found[3] += f64::from(world.compare(advice.for_compare.unwrap(), &mut dice) == Verdict::Worse);
                }
            }
            let kinds = if unevenness == 0.0 { 4 } else { 2 };
            rates.iter_mut().zip(found).take(kinds).for_each(|(rates, found)| rates.push(found / trials as f64));
        }
    }
    let names = ["In general, with 1 run", "In general, with 5 runs", "On each instance alone", "On these instances"];
    for (name, rates) in names.iter().zip(&rates) {
        let [least, most] = [f64::min, f64::max].map(|pick| 100.0 * rates.iter().copied().reduce(pick).unwrap());
        println!("\n| {name} | {:.0}% | {least:.0}% | {most:.0}% |", 100.0 * check_power(rates, 0.7));
    }
}
