//! What tables and charts can show of an instance or a cell.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::published::Published;
use crate::model::{Invalid, Objective, unknown};

/// What a run costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cost {
    Seconds,
    CpuSeconds,
    Evaluations,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) enum Quantity {
    Items,
    Area,
    Target,
    Runs,
    Feasible,
    Best,
    Mean,
    Median,
    Worst,
    Std,
    Variance,
    Density,
    MeanDensity,
    StdDensity,
    Occurrence,
    Deviation,
    MeanDeviation,
    MeanCost(Cost),
    TotalCost(Cost),
    SecondsPerThousand,
    Successes,
    SuccessRate,
    CostToTarget(Cost),
    ExpectedCost(Cost),
    Published(String),
    Gap(String),
    MeanOf(String),
    LeastOf(String),
    GreatestOf(String),
    AtBest(String),
}

use Cost::*;
use Quantity::*;

/// Each quantity's key in a file, and its heading.
const PLAIN: [(&str, &str, Quantity); 32] = [
    ("items", "items", Items),
    ("area", "area", Area),
    ("target", "target", Target),
    ("runs", "runs", Runs),
    ("feasible", "ok runs", Feasible),
    ("best", "best", Best),
    ("mean", "mean", Mean),
    ("median", "median", Median),
    ("worst", "worst", Worst),
    ("std", "std", Std),
    ("variance", "variance", Variance),
    ("density", "density %", Density),
    ("mean_density", "mean density %", MeanDensity),
    ("std_density", "density std", StdDensity),
    ("occurrence", "% at best", Occurrence),
    ("deviation", "dev. %", Deviation),
    ("mean_deviation", "mean dev. %", MeanDeviation),
    ("seconds", "time (s)", MeanCost(Seconds)),
    ("cpu_seconds", "CPU (s)", MeanCost(CpuSeconds)),
    ("evaluations", "evaluations", MeanCost(Evaluations)),
    ("total_seconds", "total (s)", TotalCost(Seconds)),
    ("total_cpu_seconds", "total CPU (s)", TotalCost(CpuSeconds)),
    ("total_evaluations", "total evaluations", TotalCost(Evaluations)),
    ("seconds_per_1000", "s per 1000", SecondsPerThousand),
    ("successes", "successes", Successes),
    ("success_rate", "success %", SuccessRate),
    ("seconds_to_target", "s to target", CostToTarget(Seconds)),
    ("cpu_seconds_to_target", "CPU s to target", CostToTarget(CpuSeconds)),
    ("evaluations_to_target", "evaluations to target", CostToTarget(Evaluations)),
    ("expected_seconds", "ERT (s)", ExpectedCost(Seconds)),
    ("expected_cpu_seconds", "ERT (CPU s)", ExpectedCost(CpuSeconds)),
    ("expected_evaluations", "ERT (evaluations)", ExpectedCost(Evaluations)),
];

type Named = fn(String) -> Quantity;
/// Those written `prefix.name`, with a heading in which `_` stands for the name.
const NAMED: [(&str, &str, Named); 6] = [
    ("published", "published _", Quantity::Published),
    ("gap", "% vs _", Gap),
    ("mean", "mean _", MeanOf),
    ("min", "least _", LeastOf),
    ("max", "greatest _", GreatestOf),
    ("at_best", "_", AtBest),
];

impl TryFrom<String> for Quantity {
    type Error = Invalid;
    fn try_from(key: String) -> Result<Quantity, Invalid> {
        let plain = PLAIN.iter().find(|(name, ..)| *name == key).map(|(.., quantity)| quantity.clone());
        let named = || {
            key.split_once('.')
                .and_then(|(prefix, name)| Some(NAMED.iter().find(|(known, ..)| *known == prefix)?.2(name.to_owned())))
        };
        let known = PLAIN
            .iter()
            .map(|(name, ..)| name.to_string())
            .chain(NAMED.iter().map(|(prefix, ..)| format!("{prefix}.NAME")));
        plain.or_else(named).ok_or_else(|| unknown("quantity", &key, known))
    }
}

impl From<Quantity> for String {
    fn from(quantity: Quantity) -> String {
        quantity.words().0
    }
}

#[cfg(test)]
crate::formats::schema::written_as!(Quantity, "Quantity", |_| {
    "anyOf": [
        {"enum": Vec::from(PLAIN.map(|(key, ..)| key))},
        {"type": "string", "pattern": format!("^({})\\.", NAMED.map(|(prefix, ..)| prefix).join("|"))},
    ]
});

/// The heading.
impl fmt::Display for Quantity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.words().1)
    }
}

impl Quantity {
    fn words(&self) -> (String, String) {
        if let Quantity::Published(name) | Gap(name) | MeanOf(name) | LeastOf(name) | GreatestOf(name) | AtBest(name) =
            self
        {
            let (prefix, heading, _) =
                NAMED.iter().find(|(.., make)| make(name.clone()) == *self).expect("every named quantity is listed");
            return (format!("{prefix}.{name}"), heading.replace('_', &name.replace('_', " ")));
        }
        let (key, heading, _) =
            PLAIN.iter().find(|(.., quantity)| quantity == self).expect("every plain quantity is listed");
        (key.to_string(), heading.to_string())
    }

    pub(super) fn check(&self, published: &Published) -> Result<(), Invalid> {
        if let Quantity::Published(field) | Gap(field) = self { published.check_field(field) } else { Ok(()) }
    }

    /// Whether it is a value of the objective.
    pub fn is_value(&self) -> bool {
        matches!(self, Best | Mean | Median | Worst)
            || matches!(self, Quantity::Published(field) if ["best", "mean"].contains(&field.as_str()))
    }

    /// Whether more is better, if either is.
    pub fn is_maximized(&self, objective: Objective) -> Option<bool> {
        match self {
            Successes | SuccessRate | Density | MeanDensity => Some(true),
            Deviation | MeanDeviation | ExpectedCost(_) => Some(false),
            _ => self.is_value().then_some(objective.is_maximized()),
        }
    }
}
