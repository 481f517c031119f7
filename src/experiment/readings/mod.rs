//! Several readings of a method: the `[[choices]]` that make them, and what holds under each.

mod choices;
mod influence;
pub(crate) mod survey;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

pub(super) use choices::{ChoiceSpec, expand};
use serde::{Deserialize, Serialize};

use super::{Cell, Results};

/// A place where a method can be read in several ways.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub name: String,
    pub options: Vec<String>,
    /// The plain labels of the solvers that it concerns.
    pub solvers: Vec<String>,
}

/// The index of one option of each choice.
pub(crate) type Reading = Vec<usize>;

/// Every reading. The first takes each choice's first option, and the last choice varies fastest.
fn all_readings(choices: &[Choice]) -> Vec<Reading> {
    choices.iter().fold(vec![Reading::new()], |readings, choice| {
        let longer = |start: Reading| (0..choice.options.len()).map(move |option| [&start[..], &[option]].concat());
        readings.into_iter().flat_map(longer).collect()
    })
}

/// A solver's label under a reading. It names the options that are not the first of their choice.
fn label_under(choices: &[Choice], reading: &Reading, plain: &str) -> String {
    let departures = choices.iter().zip(reading).filter(|&(choice, &option)| option > 0 && choice.concerns(plain));
    departures.fold(plain.to_owned(), |label, (choice, &option)| {
        format!("{label} {}={}", choice.name, choice.options[option])
    })
}

impl Choice {
    fn concerns(&self, plain: &str) -> bool {
        self.solvers.iter().any(|label| label == plain)
    }
}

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
