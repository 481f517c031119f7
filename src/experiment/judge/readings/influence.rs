//! Which choices decide a verdict.
//!
//! A verdict near its threshold changes with any option that merely draws other random numbers. So a choice is named
//! only if a permutation test also tells the runs under its two options apart.

use std::collections::{BTreeMap, BTreeSet};

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::survey::State;
use crate::experiment::plan::Cell;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::plan::readings::{Reading, label_under};
use crate::experiment::run::{Outcome, Results};
use crate::search::Generator;

/// A test stops, and shows nothing, once so many shuffles have been as extreme as the runs.
const MOST_EXTREME: usize = 10;
/// With a very small `alpha`, the test shows nothing rather than shuffle without end.
const MOST_SHUFFLES: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// Changing it alone turns holding into failing.
    Decides,
    /// Changing it alone turns inconclusive into holding or failing.
    Sways,
    /// The verdict changes with it, but the runs do not differ by more than chance.
    Unproven,
}

pub(crate) struct Influence {
    pub choice: usize,
    pub role: Role,
}

/// The runs on which a verdict rests.
pub(super) struct Evidence<'a> {
    /// Each instance's index with a plain label.
    pub cells: BTreeSet<(usize, String)>,
    pub yardstick: Yardstick<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Yardstick<'a> {
    Value,
    Cost(Cost),
    Measure(&'a str),
}

impl Yardstick<'_> {
    /// Less is better, and a failure is infinite.
    fn cost(self, results: &Results, cell: &Cell, outcome: &Outcome) -> f64 {
        let objective = results.plan.instances[cell.instance].objective();
        let has_reached = |&value: &f64| cell.target.is_none_or(|target| objective.reaches(value, target));
        let cost = match self {
            Yardstick::Value => outcome.value.map(|value| if objective.is_maximized() { -value } else { value }),
            Yardstick::Cost(cost) => outcome.value.filter(has_reached).map(|_| cost.of(outcome)),
            Yardstick::Measure(name) => outcome.number(name),
        };
        cost.unwrap_or(f64::INFINITY)
    }
}

/// The choices with which the state changes, the deciding ones first.
pub(super) fn influences(
    results: &Results,
    readings: &[Reading],
    states: &[State],
    evidence: &Evidence,
) -> Vec<Influence> {
    let choices = &results.plan.choices;
    let labels: BTreeSet<&str> = evidence.cells.iter().map(|(_, label)| label.as_str()).collect();
    let contrasts: Vec<(usize, [usize; 2], &str)> = (0..choices.len())
        .flat_map(|choice| (0..choices[choice].options.len()).map(move |second| (choice, second)))
        .flat_map(|(choice, second)| (0..second).map(move |first| (choice, [first, second])))
        .flat_map(|(choice, options)| labels.iter().map(move |&label| (choice, options, label)))
        .filter(|&(choice, _, label)| choices[choice].concerns(label))
        .collect();
    // Bonferroni's correction counts every contrast, since the verdicts that pick some came from the same runs.
    let level = results.plan.statistics.alpha / contrasts.len() as f64;
    let mut roles = BTreeMap::new();
    for (choice, options, label) in contrasts {
        let with = |option: usize| (0..readings.len()).filter(move |&index| readings[index][choice] == option);
        let neighbours = || with(options[0]).zip(with(options[1]));
        let Some(role) = neighbours().filter_map(|(a, b)| role_between(states[a], states[b])).min() else { continue };
        let known = roles.entry(choice).or_insert(Role::Unproven);
        let pairs = neighbours().map(|(a, b)| [a, b].map(|index| label_under(choices, &readings[index], label)));
        if role < *known && differ(scores(results, evidence, label, &pairs.collect()), level) {
            *known = role;
        }
    }
    let mut found: Vec<Influence> = roles.into_iter().map(|(choice, role)| Influence { choice, role }).collect();
    found.sort_by_key(|influence| influence.role);
    found
}

fn role_between(a: State, b: State) -> Option<Role> {
    match (a.min(b), a.max(b)) {
        (State::Holds, State::Fails) => Some(Role::Decides),
        (State::Holds | State::Fails, State::Inconclusive) => Some(Role::Sways),
        _ => None,
    }
}

/// For each instance, a score for each run under the first option, then as many under the second.
///
/// A score is a centred rank, summed over the settings of the other choices: those share the run's seed, so they are
/// one observation and not several.
fn scores(results: &Results, evidence: &Evidence, plain: &str, pairs: &BTreeSet<[String; 2]>) -> Vec<Vec<i64>> {
    let of_instance = |instance: usize| {
        let costs = |label: &String| {
            let solver = results.plan.solvers.iter().position(|solver| solver.label == *label)?;
            let (cell, runs) = results.at(instance, solver).filter(|(_, runs)| !runs.runs.is_empty())?;
            Some(runs.runs.iter().map(|run| evidence.yardstick.cost(results, cell, &run.outcome)).collect::<Vec<_>>())
        };
        let samples: Vec<[Vec<f64>; 2]> = pairs.iter().filter_map(|[a, b]| Some([costs(a)?, costs(b)?])).collect();
        let runs = samples.iter().flatten().map(Vec::len).min().unwrap_or(0);
        let mut scores = vec![0; 2 * runs];
        for [first, second] in &samples {
            let pooled = [&first[..runs], &second[..runs]].concat();
            let mut sorted = pooled.clone();
            sorted.sort_by(f64::total_cmp);
            for (score, cost) in scores.iter_mut().zip(pooled) {
                let below = sorted.partition_point(|&other| other < cost);
                let above = sorted.len() - sorted.partition_point(|&other| other <= cost);
                *score += below as i64 - above as i64;
            }
        }
        scores
    };
    evidence.cells.iter().filter(|(_, label)| label == plain).map(|&(instance, _)| of_instance(instance)).collect()
}

/// Whether the first halves differ from the second, by shuffling the scores within each instance.
fn differ(mut strata: Vec<Vec<i64>>, level: f64) -> bool {
    let imbalance = |strata: &[Vec<i64>]| strata.iter().flat_map(|own| &own[..own.len() / 2]).sum::<i64>().abs();
    // With fewer than MOST_EXTREME among these, p = (extreme + 1) / (shuffles + 1) is at most the level.
    let shuffles = (MOST_EXTREME as f64 / level).ceil();
    let (observed, mut generator) = (imbalance(&strata), Generator::seed_from_u64(1));
    let is_extreme = |_: &usize| {
        strata.iter_mut().for_each(|own| own.shuffle(&mut generator));
        imbalance(&strata) >= observed
    };
    shuffles <= MOST_SHUFFLES && (0..shuffles as usize).filter(is_extreme).nth(MOST_EXTREME - 1).is_none()
}
