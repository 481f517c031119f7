//! The statistical tests as people read them. Experiments and `packbench stats` share these.

mod answers;
#[cfg(test)]
mod calibration;
mod caveats;
mod effects;
mod sentences;
mod tables;

pub(super) use answers::answers;
pub(crate) use caveats::gaps;
pub(super) use effects::{is_unbounded, magnitude};
pub(crate) use sentences::conclusions;
pub(super) use tables::{overview, tables, within_instances};

use super::significant;

/// The text of `stats.json`. What is undefined or infinite becomes `null`.
pub(crate) fn json(analysis: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(analysis).expect("every key is a string") + "\n"
}

/// A p value to two digits, or to as many as it takes to stay on its side of `alpha`.
pub(super) fn p_value(p: f64, alpha: f64) -> String {
    let keeps_side =
        |text: &String| text.parse::<f64>().is_ok_and(|shown| shown.total_cmp(&alpha) == p.total_cmp(&alpha));
    (2..8).map(|digits| significant(p, digits)).find(keeps_side).unwrap_or_else(|| p.to_string())
}
