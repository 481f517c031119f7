//! The search, on costs whose optimum is known.

use std::collections::HashSet;
use std::convert::Infallible;

use rand::{RngExt, SeedableRng};
use serde_json::json;

use super::sampling::Configuration;
use super::search::{Bench, Search};
use crate::experiment::plan::{Dimension, Range};
use crate::search::Generator;

/// The cost of a configuration, given a uniform draw.
type Cost = fn(&Configuration, f64) -> f64;

struct Simulated {
    cost: Cost,
    generator: Generator,
    made: HashSet<(usize, usize)>,
}

impl Bench for Simulated {
    type Stop = Infallible;

    fn costs(&mut self, runs: &[(usize, &Configuration, usize)]) -> Result<Vec<f64>, Infallible> {
        let cost = |&(number, configuration, block): &(usize, _, usize)| {
            assert!(self.made.insert((number, block)), "a run is made twice");
            // Instances differ far more than configurations do.
            (1 + block % 5) as f64 * (10.0 + (self.cost)(configuration, self.generator.random()))
        };
        Ok(runs.iter().map(cost).collect())
    }
}

/// The winner, and the runs that it took.
fn tune(ranges: &[Range], budget: usize, seed: u64, cost: Cost) -> (Configuration, usize) {
    let dimensions = Vec::from_iter(ranges.iter().map(|range| Dimension { name: String::new(), range: range.clone() }));
    let mut bench = Simulated { cost, generator: Generator::seed_from_u64(!seed), made: HashSet::new() };
    let mut search = Search::new(&dimensions, &mut bench, Generator::seed_from_u64(seed));
    let Ok(winner) = search.run(ranges.iter().map(|range| range.at(0.0)).collect(), budget);
    (search.entrants[winner].configuration.clone(), bench.made.len())
}

const UNIT: Range = Range::Numbers { min: 0.0, max: 1.0, log: false, whole: false };

fn number(configuration: &Configuration, index: usize) -> f64 {
    configuration[index].as_f64().unwrap()
}

fn letters() -> Range {
    Range::Choices { choices: vec![json!("a"), json!("b"), json!("c")] }
}

#[test]
fn it_finds_the_optimum_of_each_kind_of_range_through_noise() {
    let log = Range::Numbers { min: 1e-3, max: 1e3, log: true, whole: false };
    let whole = Range::Numbers { min: 1.0, max: 20.0, log: false, whole: true };
    let excess: Cost = |it, draw| {
        let distances = [number(it, 0) - 0.7, libm::log10(number(it, 1) / 0.05) / 6.0, (number(it, 2) - 6.0) / 20.0];
        distances.iter().map(|distance| distance.abs()).sum::<f64>() + 0.3 * f64::from(it[3] != "b") + 0.1 * draw
    };
    for seed in 1..=4 {
        // Fewer than one random configuration in 250 comes this close.
        let (best, _) = tune(&[UNIT, log.clone(), whole.clone(), letters()], 300, seed, excess);
        assert!(excess(&best, 0.0) < 0.2, "{best:?}");
    }
}

#[test]
fn no_budget_is_passed_whether_runs_tie_differ_or_fail() {
    let costs: [Cost; 4] = [|_, _| 0.0, |_, draw| draw, |it, _| f64::from(it[0] == "a"), |_, _| f64::INFINITY];
    for budget in (10..60).chain([97, 150]) {
        for (cost, ranges) in costs.into_iter().flat_map(|cost| [(cost, [UNIT]), (cost, [letters()])]) {
            let (_, runs) = tune(&ranges, budget, budget as u64, cost);
            assert!(runs <= budget && (!ranges[0].is_ordered() || 2 * runs > budget), "{runs} of {budget}");
        }
    }
}

#[test]
fn a_configuration_that_wins_most_runs_and_fails_the_rest_is_not_chosen() {
    let near_a_cliff: Cost =
        |it, draw| if number(it, 0) > 0.6 && draw < 0.4 { f64::INFINITY } else { 0.01 * draw - number(it, 0) };
    for seed in 1..=4 {
        let (best, _) = tune(&[UNIT], 300, seed, near_a_cliff);
        assert!((0.5..=0.6).contains(&number(&best, 0)), "{best:?}");
    }
}
