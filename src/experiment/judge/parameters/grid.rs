//! The variants of a grid, as a sweep.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::standing::shared_costs;
use super::sweep::{Influence, Sweep};
use super::{is_maximized, score};
use crate::experiment::plan::tuned::{Block, Scored, Trial, Trials};
use crate::experiment::plan::{Dimension, GridPoint, Range, Variant};
use crate::experiment::run::Results;
use crate::solvers::external::fill;
use crate::stats::{RankSums, columns_differ};

/// One for each grid in which some parameter has two values.
pub(super) fn sweeps(results: &Results) -> Vec<Sweep> {
    let mut grids: BTreeMap<_, Vec<(usize, &GridPoint)>> = BTreeMap::new();
    for (solver, variant) in results.plan.solvers.iter().enumerate() {
        if let Some(point) = &variant.grid {
            let grid = (point.table, &point.title, Vec::from_iter(point.values.keys()));
            grids.entry(grid).or_default().push((solver, point));
        }
    }
    let sweep = |((_, template, names), variants): ((_, &String, Vec<&String>), Vec<(usize, _)>)| {
        of_grid(&title(template, &results.plan.solvers[variants[0].0]), &names, &trials(results, &variants))
    };
    grids.into_iter().map(sweep).filter(|sweep| !sweep.influences.is_empty()).collect()
}

/// The labels' template with `*` for each `{key}` that takes a value, or the solver's name if no word is left.
fn title(template: &str, variant: &Variant) -> String {
    let pattern = fill(template, |key| (!variant.label.contains(&format!("{{{key}}}"))).then(|| "*".to_owned()));
    if pattern == template || pattern.contains(char::is_alphanumeric) { pattern } else { variant.name.clone() }
}

fn trials(results: &Results, variants: &[(usize, &GridPoint)]) -> Trials {
    let (plan, mut trials, mut blocks) = (&results.plan, Trials::default(), HashMap::new());
    for &(solver, point) in variants {
        let mut runs = Vec::new();
        for (cell, own) in (0..plan.instances.len()).filter_map(|instance| results.at(instance, solver)) {
            for run in &own.runs {
                let block = *blocks.entry((cell.instance, run.number)).or_insert_with(|| {
                    let instance = plan.names(cell).0.to_owned();
                    trials.blocks.push(Block { instance, seed: run.seed, is_maximized: is_maximized(plan, cell) });
                    trials.blocks.len() - 1
                });
                runs.push(Scored { block, status: String::new(), score: score(plan, cell, &run.outcome) });
            }
        }
        if !runs.is_empty() {
            trials.configurations.push(Trial { values: point.values.clone(), stage: 0, runs });
        }
    }
    trials
}

pub(super) fn of_grid(title: &str, names: &[&String], trials: &Trials) -> Sweep {
    Sweep::new(title, trials, names.iter().filter_map(|name| influence(name, trials)).collect())
}

/// Ranks the parameter's values wherever all else is equal. Runs with one seed are not independent, so each instance
/// and seed gives one row, summed over the other parameters.
fn influence(name: &str, trials: &Trials) -> Option<Influence> {
    let mut choices: Vec<Value> = Vec::new();
    let mut alike: BTreeMap<String, Vec<(usize, &Trial)>> = BTreeMap::new();
    for trial in &trials.configurations {
        let mut others = trial.values.clone();
        let value = others.remove(name)?;
        let level = choices.iter().position(|choice| *choice == value).unwrap_or(choices.len());
        choices.extend((level == choices.len()).then_some(value));
        alike.entry(format!("{others:?}")).or_default().push((level, trial));
    }
    if choices.len() < 2 {
        return None;
    }
    alike.values_mut().for_each(|set| set.sort_by_key(|(level, _)| *level));
    let is_whole = |set: &Vec<(usize, &Trial)>| set.iter().map(|(level, _)| *level).eq(0..choices.len());
    let compared: Vec<&Trial> = alike.into_values().filter(is_whole).flatten().map(|(_, trial)| trial).collect();
    let summed = |costs: Vec<f64>| RankSums::of(&Vec::from_iter(costs.chunks(choices.len()).map(Vec::from))).sums;
    let rows: Vec<Vec<f64>> = shared_costs(trials, &compared).into_iter().map(summed).collect();
    let sums = if rows.is_empty() { Vec::new() } else { RankSums::of(&rows).sums };
    let least = sums.iter().copied().fold(f64::INFINITY, f64::min);
    let mut leaders = sums.iter().zip(&choices).filter(|(sum, _)| **sum == least).map(|(_, choice)| choice.clone());
    let first = leaders.next().filter(|_| leaders.next().is_none());
    let dimension = Dimension { name: name.to_owned(), range: Range::Choices { choices } };
    Some(Influence { dimension, p: (!rows.is_empty()).then(|| columns_differ(&rows)), first })
}
