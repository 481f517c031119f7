//! What is settled about a command before it runs, in an experiment and in `solve` alike.

use super::fill;
use crate::model::{Invalid, unknown};
use crate::search::Budget;

/// The seconds after which a program is ended: those given, or well after its budget. `None` if there is no sound limit.
pub(crate) fn time_to_end(given: Option<f64>, budget: Budget) -> Option<f64> {
    given.or(budget.time_limit().map(|seconds| 1.5 * seconds + 2.0)).filter(|&seconds| seconds > 0.0 && seconds <= 1e9)
}

/// Each placeholder must have a value, and each of the command's `own` parameters a placeholder.
pub(crate) fn check_placeholders(arguments: &[String], own: &[&str], budget: Budget) -> Result<(), Invalid> {
    let known: Vec<&str> =
        ["instance", "seed", "seconds", "evaluations", "target"].into_iter().chain(own.iter().copied()).collect();
    let mut used = Vec::new();
    for argument in arguments {
        fill(argument, |key| {
            used.push(key.to_owned());
            None
        });
    }
    let is_word =
        |key: &&String| !key.is_empty() && key.chars().all(|letter| letter.is_ascii_alphabetic() || letter == '_');
    for key in used.iter().filter(is_word) {
        if !known.contains(&key.as_str()) {
            return Err(unknown("placeholder", key, &known));
        }
        if (key == "seconds" && budget.time_limit().is_none()) || (key == "evaluations" && budget.evaluations.is_none())
        {
            return Err(Invalid::new(
                format!("the command takes {{{key}}}, and the budget has none"),
                format!("add `{key}` to [budget], or give `solve` --{key}"),
            ));
        }
    }
    match own.iter().find(|key| !used.iter().any(|used| used == *key)) {
        Some(key) => Err(Invalid::new(
            format!("the command never gets the parameter `{key}`"),
            format!("put {{{key}}} in an argument"),
        )),
        None => Ok(()),
    }
}
