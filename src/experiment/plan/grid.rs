//! Every combination of some parameters' values, each with a name.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::model::Invalid;
use crate::search::Params;
use crate::solvers::external::fill;

pub(super) const MOST_COMBINATIONS: usize = 10_000;

pub(crate) type Values = BTreeMap<String, Value>;

/// A variant's place in the grid of its `[[solvers]]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct GridPoint {
    /// With the title, this tells one grid from another.
    pub table: usize,
    pub title: String,
    pub values: Values,
}

/// The name and the values of each combination; the last key varies fastest.
///
/// `{key}` in the template takes a value. A key of the grid that the template lacks is added as ` key=value`.
pub(super) fn expand(
    template: &str,
    fixed: &Values,
    grid: &Map<String, Value>,
) -> Result<Vec<(String, Values)>, Invalid> {
    let mut combinations = vec![fixed.clone()];
    for (key, choices) in grid {
        let place = |invalid: Invalid| invalid.within(key).within("grid");
        let choices = choices.as_array().filter(|choices| !choices.is_empty());
        let choices = choices.ok_or_else(|| {
            place(Invalid::new(format!("the grid has no list for `{key}`"), format!("write {key} = [first, second]")))
        })?;
        if fixed.contains_key(key) {
            return Err(place(Invalid::new(format!("`{key}` is in both params and grid"), "remove one of them")));
        }
        if combinations.len().saturating_mul(choices.len()) > MOST_COMBINATIONS {
            return Err(place(Invalid::new(
                format!("the grid passes the limit of {MOST_COMBINATIONS} combinations"),
                "make it smaller",
            )));
        }
        let with = |values: &Values, choice: &Value| {
            values.clone().into_iter().chain([(key.clone(), choice.clone())]).collect()
        };
        combinations =
            combinations.iter().flat_map(|values| choices.iter().map(|choice| with(values, choice))).collect();
    }
    let name = |values: &Values| {
        let unnamed = grid.keys().filter(|key| !template.contains(&format!("{{{key}}}")));
        let tail: String = unnamed.map(|key| format!(" {key}={}", Params::show(&values[key]))).collect();
        fill(template, |key| values.get(key).map(Params::show)) + &tail
    };
    Ok(combinations.into_iter().map(|values| (name(&values), values)).collect())
}

/// Places a parameter's fault under `grid` or `params`, whichever gave it.
pub(super) fn place(invalid: Invalid, grid: &Map<String, Value>) -> Invalid {
    let is_in_grid = invalid.keys.first().is_some_and(|key| grid.contains_key(key));
    invalid.within(if is_in_grid { "grid" } else { "params" })
}
