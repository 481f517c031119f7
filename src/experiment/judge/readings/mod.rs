//! What holds under each reading of a method.

mod influence;
pub(crate) mod survey;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use crate::experiment::plan::Cell;
use crate::experiment::plan::readings::{Choice, Reading, all_readings, label_under};
use crate::experiment::run::Results;

/// The plain label behind each label that the choices give to a solver.
fn plain_labels(choices: &[Choice]) -> BTreeMap<String, &str> {
    let concerned: BTreeSet<&str> = choices.iter().flat_map(|choice| &choice.solvers).map(String::as_str).collect();
    let under = |reading: &Reading| -> Vec<_> {
        concerned.iter().map(|&plain| (label_under(choices, reading, plain), plain)).collect()
    };
    all_readings(choices).iter().flat_map(under).collect()
}

/// The results as if the experiment had had only this reading: its solvers, under their plain labels.
fn results_under(results: &Results, reading: &Reading) -> Results {
    let (choices, mut plan) = (&results.plan.choices, results.plan.clone());
    let (plain_labels, mut places) = (plain_labels(choices), BTreeMap::new());
    for (index, mut solver) in std::mem::take(&mut plan.solvers).into_iter().enumerate() {
        let plain = plain_labels.get(&solver.label).map_or(solver.label.clone(), |&plain| plain.to_owned());
        if label_under(choices, reading, &plain) == solver.label {
            solver.label = plain;
            places.insert(index, plan.solvers.len());
            plan.solvers.push(solver);
        }
    }
    let mut kept: Vec<_> = results
        .each()
        .filter_map(|(cell, runs)| Some((Cell { solver: *places.get(&cell.solver)?, ..cell.clone() }, runs.clone())))
        .collect();
    kept.sort_by_key(|(cell, _)| (cell.instance, cell.solver));
    let cells;
    (plan.cells, cells) = kept.into_iter().unzip();
    plan.choices.clear();
    Results { plan, cells }
}

/// The results of the first reading alone, if there are several.
pub(crate) fn first_reading(results: &Results) -> Option<Results> {
    let choices = &results.plan.choices;
    (!choices.is_empty()).then(|| results_under(results, &vec![0; choices.len()]))
}
