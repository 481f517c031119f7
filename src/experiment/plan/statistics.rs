//! The `[statistics]` table: what is ranked, and how.

use serde::{Deserialize, Serialize};

use super::names::Names;
use super::patterns::Patterns;
use super::quantity::Cost;
use crate::model::{Invalid, unknown};
use crate::stats::{Differences, Missing, Rope, Settings, Summary};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Statistics {
    pub by: Basis,
    pub instances: Patterns,
    /// By default those that run. A label that is only published must be asked for.
    pub solvers: Patterns,
    pub control: Option<String>,
    pub missing: Missing,
    #[cfg_attr(test, schemars(range(min = 1e-6, max = 0.5)))]
    pub alpha: f64,
    /// By how many percent a mean may differ from the published one, and still match it.
    pub margin: f64,
    pub differences: Differences,
    /// Scores that differ by no more than this tie.
    #[cfg_attr(test, schemars(range(min = 0)))]
    pub tolerance: f64,
    pub rope: Rope,
    pub groups: Vec<Group>,
}

impl Default for Statistics {
    fn default() -> Statistics {
        let (by, instances, solvers, control, missing, differences, groups) = Default::default();
        let (alpha, margin, tolerance, rope) = (0.05, 2.0, 0.0, Rope::USUAL);
        Statistics { by, instances, solvers, control, missing, alpha, margin, differences, tolerance, rope, groups }
    }
}

/// A further ranking, of some instances or by another measure.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Group {
    pub title: String,
    pub by: Option<Basis>,
    #[serde(default)]
    pub instances: Patterns,
    #[serde(default)]
    pub solvers: Patterns,
    /// Ranks the paper's printed values in place of ours.
    #[serde(default)]
    pub published: bool,
}

/// What a solver's runs on an instance are judged by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(transform = crate::formats::schema::word_alias("cpu_seconds")))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Basis {
    Best,
    #[default]
    Mean,
    Median,
    /// Processor time, which other work on the machine does not disturb.
    #[serde(alias = "cpu_seconds")]
    Time,
    Seconds,
    Evaluations,
}

impl Basis {
    pub fn cost(self) -> Option<Cost> {
        match self {
            Basis::Best | Basis::Mean | Basis::Median => None,
            Basis::Time => Some(Cost::CpuSeconds),
            Basis::Seconds => Some(Cost::Seconds),
            Basis::Evaluations => Some(Cost::Evaluations),
        }
    }

    pub fn summary(self) -> Summary {
        match self {
            Basis::Best => Summary::Best,
            Basis::Median => Summary::Median,
            _ => Summary::Mean,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Basis::Best => "best value",
            Basis::Mean => "mean value",
            Basis::Median => "median value",
            Basis::Time => "CPU time",
            Basis::Seconds => "time",
            Basis::Evaluations => "evaluations",
        }
    }

    /// The published columns that may hold it.
    pub fn columns(self) -> &'static [&'static str] {
        match self {
            Basis::Best => &["best"],
            Basis::Mean => &["mean"],
            Basis::Median => &["median"],
            Basis::Time | Basis::Seconds => {
                &["seconds", "cpu_seconds", "seconds_to_target", "cpu_seconds_to_target", "total_seconds"]
            }
            Basis::Evaluations => &["evaluations", "evaluations_to_target"],
        }
    }
}

impl Statistics {
    pub(super) fn check(&self, names: &Names) -> Result<(), Invalid> {
        names.check(&self.instances, &self.solvers)?;
        Settings::checked_alpha(self.alpha).map_err(|invalid| invalid.within("alpha"))?;
        Settings::checked_tolerance(self.tolerance).map_err(|invalid| invalid.within("tolerance"))?;
        if !(0.0..=100.0).contains(&self.margin) {
            let problem = format!("the margin is {}", self.margin);
            return Err(Invalid::new(problem, "give a percentage from 0 to 100, such as 2").within("margin"));
        }
        let ranked: Vec<&String> = names.solvers.iter().filter(|label| self.solvers.matches(label)).collect();
        if let Some(control) = self.control.as_ref().filter(|control| !ranked.contains(control)) {
            return Err(unknown("ranked solver", control, ranked).within("control"));
        }
        self.groups.iter().enumerate().try_for_each(|(index, group)| {
            names.check(&group.instances, &group.solvers).map_err(|invalid| invalid.within(index).within("groups"))
        })
    }

    /// The ranking that every experiment gets.
    pub fn main_group(&self) -> Group {
        Group { instances: self.instances.clone(), solvers: self.solvers.clone(), ..Group::default() }
    }
}
