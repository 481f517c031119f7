//! The `[[claims]]` tables: what a paper says of its solvers.

use serde::{Deserialize, Serialize};

use super::names::Names;
use super::patterns::Patterns;
use super::statistics::Basis;
use crate::model::Invalid;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub text: String,
    /// Each of these ...
    pub solver: Patterns,
    /// ... is better or faster than each of these,
    #[serde(default)]
    pub beats: Patterns,
    /// or reaches its target in at least so many percent of its runs.
    #[cfg_attr(test, schemars(range(max = 100), transform = crate::formats::schema::positive))]
    pub success_rate: Option<f64>,
    pub by: Option<Basis>,
    /// What the solvers record under this name, in place of the verified value. Less is better.
    pub measure: Option<String>,
    #[serde(default)]
    pub instances: Patterns,
    pub on: Option<Scope>,
    /// Why these runs cannot judge it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub not_comparable: Option<String>,
    /// What it rests on that we rebuilt, beyond the solvers and instances that are marked so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reconstruction: Option<String>,
    /// What was chosen after seeing results.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub post_hoc: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scope {
    /// On every one of the instances, judged by the runs there.
    Each,
    /// Over the instances as a whole, judged by one score on each.
    Whole,
}

impl Claim {
    pub(super) fn check(&self, names: &Names) -> Result<(), Invalid> {
        self.instances.check("instance", names.instances).map_err(|invalid| invalid.within("instances"))?;
        for (key, labels) in [("solver", &self.solver), ("beats", &self.beats)] {
            labels.check("solver label", names.solvers).map_err(|invalid| invalid.within(key))?;
        }
        let remarks = [
            ("not_comparable", &self.not_comparable),
            ("reconstruction", &self.reconstruction),
            ("post_hoc", &self.post_hoc),
        ];
        if let Some((key, _)) =
            remarks.iter().find(|(_, text)| text.as_ref().is_some_and(|text| text.trim().is_empty()))
        {
            return Err(
                Invalid::new(format!("`{key}` is empty"), "say it in a few words, or remove the key").within(*key)
            );
        }
        let has_rival = names.solvers.iter().any(|label| self.is_rival(label));
        let (problem, remedy) = match self.success_rate {
            _ if self.solver.is_empty() => ("the claim names no solver", "give `solver` a label"),
            None if !has_rival => ("the claim names no other solver", "add beats = \"LABEL\", or a `success_rate`"),
            _ if self.measure.is_some() && (self.success_rate.is_some() || self.by.and_then(Basis::cost).is_some()) => {
                ("a `measure` is compared by its best, mean or median", "remove `success_rate`, or change `by`")
            }
            Some(_) if !self.beats.is_empty() || self.by.is_some() || self.on.is_some() => {
                ("a claim with `success_rate` takes no `beats`, `by` or `on`", "make two claims of it")
            }
            Some(rate) if !(rate > 0.0 && rate <= 100.0) => {
                ("`success_rate` is out of range", "give a percentage above 0")
            }
            _ => return Ok(()),
        };
        Err(Invalid::new(problem, remedy))
    }

    pub fn is_rival(&self, label: &str) -> bool {
        !self.beats.is_empty() && self.beats.matches(label) && !self.solver.matches(label)
    }
}
