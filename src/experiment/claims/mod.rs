//! The `[[claims]]` tables: what a paper says, and whether the runs bear it out.

mod across;
mod judge;
mod within;

use serde::{Deserialize, Serialize};

use super::evidence::{CUT_SHORT, Lead};
use super::patterns::{Names, Patterns};
use super::statistics::Basis;
use crate::model::Invalid;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    pub text: String,
    /// Each of these ...
    pub solver: Patterns,
    /// ... is better or faster than each of these,
    #[serde(default)]
    pub beats: Patterns,
    /// or reaches its target in at least so many percent of its runs.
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
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scope {
    /// On every one of the instances, judged by the runs there.
    Each,
    /// Over the instances as a whole, judged by one score on each.
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    Supported,
    Contradicted,
    Inconclusive,
    NotComparable,
}

pub(crate) struct Judgement<'a> {
    pub claim: &'a Claim,
    pub standing: Standing,
    pub basis: Basis,
    pub scope: Scope,
    pub instances: usize,
    /// Empty where some part of the claim lacks its runs or figures.
    pub trials: Vec<Trial>,
    /// What is missing, and how the runs were evened out. None is there twice.
    pub remarks: Vec<String>,
    pub has_reconstruction: bool,
    /// The solvers and instances of the claim that we rebuilt.
    pub reconstructed: Vec<String>,
}

/// One part of a claim: a pair of solvers, or a pair or one solver on one instance.
pub(crate) struct Trial {
    pub standing: Standing,
    /// Wins, ties and losses of the side that the claim favours.
    pub record: [usize; 3],
    pub lead: Lead,
    /// None where no test is possible.
    pub p: Option<f64>,
    remarks: Vec<String>,
}

impl Trial {
    fn new(record: [usize; 3], lead: Lead, p: Option<f64>, remarks: Vec<String>) -> Trial {
        Trial { standing: Standing::Inconclusive, record, lead, p, remarks }
    }

    /// Runs that the command line cut short refute nothing, and beating them shows nothing. Nor does their cost.
    fn unless_cut_short(mut self, [is_own_cut, is_rival_cut]: [bool; 2], basis: Basis) -> Trial {
        let is_harmless = self.lead == Lead::Ahead && !is_rival_cut && basis.cost().is_none();
        if (is_own_cut || is_rival_cut) && !is_harmless {
            (self.p, self.remarks) = (None, vec![CUT_SHORT.to_owned()]);
        }
        self
    }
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

    fn is_rival(&self, label: &str) -> bool {
        !self.beats.is_empty() && self.beats.matches(label) && !self.solver.matches(label)
    }
}
