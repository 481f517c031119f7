//! The `[[charts]]` tables: further charts, and the size and ranges of those that every experiment gets.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::names::Names;
use super::patterns::Patterns;
use super::quantity::Quantity;
use crate::model::Invalid;

/// In millimetres.
const SIZES: RangeInclusive<f64> = 30.0..=1000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct ChartSpec {
    pub kind: Kind,
    pub title: Option<String>,
    #[serde(default)]
    pub instances: Patterns,
    #[serde(default)]
    pub solvers: Patterns,
    /// The series that the solver logs.
    pub series: Option<String>,
    /// The names of the series' columns after the first. An empty name leaves its column out.
    #[serde(default)]
    pub lines: Vec<String>,
    pub x: Option<Quantity>,
    pub y: Option<Quantity>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
    #[serde(default)]
    pub log_x: bool,
    #[serde(default)]
    pub log_y: bool,
    /// In millimetres.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
    /// In millimetres.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height: Option<f64>,
    /// The lowest and the highest value of the axis.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x_range: Option<[f64; 2]>,
    /// The lowest and the highest value of the axis.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y_range: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    /// One quantity against another, or against the instances.
    Quantities,
    /// Columns of a series against its first.
    Series,
    /// A series of rows: iterations, temperature, then pairs of a cost and its share.
    Histograms,
    CriticalDifference,
    Pairs,
    Scatter,
    PerformanceProfile,
    TimeToTarget,
    Distribution,
    Convergence,
    ConvergenceByTime,
    TargetsReachedByTime,
    TargetsReachedByEvaluations,
    BudgetsByTime,
    BudgetsByEvaluations,
    Parameter,
    Ablation,
}

pub(crate) fn checked_size(millimetres: f64) -> Result<f64, Invalid> {
    if !SIZES.contains(&millimetres) {
        let remedy = format!("give millimetres, from {} to {}", SIZES.start(), SIZES.end());
        return Err(Invalid::new(format!("a chart cannot have the size {millimetres}"), remedy));
    }
    Ok(millimetres)
}

fn check_range([low, high]: [f64; 2], is_log: bool) -> Result<(), Invalid> {
    if !(low < high && (high - low).is_finite()) {
        return Err(Invalid::new("this is no range", "give two finite numbers, the lower first, such as [1, 1.5]"));
    } else if is_log && low <= 0.0 {
        return Err(Invalid::new("a logarithmic axis has no place for 0 or less", "start the range above 0"));
    }
    Ok(())
}

impl ChartSpec {
    pub fn title(&self) -> String {
        self.title.clone().unwrap_or_default()
    }

    pub(super) fn check(&self, names: &Names) -> Result<(), Invalid> {
        names.check(&self.instances, &self.solvers)?;
        for (key, quantity) in [("x", &self.x), ("y", &self.y)] {
            quantity
                .iter()
                .try_for_each(|quantity| quantity.check(names.published))
                .map_err(|invalid| invalid.within(key))?;
        }
        for (key, size) in [("width", self.width), ("height", self.height)] {
            size.map(checked_size).transpose().map_err(|invalid| invalid.within(key))?;
        }
        for (key, range, is_log) in [("x_range", self.x_range, self.log_x), ("y_range", self.y_range, self.log_y)] {
            range.map(|range| check_range(range, is_log)).transpose().map_err(|invalid| invalid.within(key))?;
        }
        let has_quantities = self.x.is_some() || self.y.is_some();
        let (is_complete, keys) = match self.kind {
            Kind::Quantities => {
                (self.y.is_some() && self.series.is_none() && self.lines.is_empty(), "`y` and perhaps `x`")
            }
            Kind::Series => {
                (self.series.is_some() && !self.lines.is_empty() && !has_quantities, "`series` and `lines`")
            }
            Kind::Histograms => (self.series.is_some() && self.lines.is_empty() && !has_quantities, "`series`"),
            Kind::CriticalDifference | Kind::Pairs => return self.has_only(&["width"]),
            Kind::Scatter
            | Kind::PerformanceProfile
            | Kind::TargetsReachedByTime
            | Kind::TargetsReachedByEvaluations
            | Kind::BudgetsByTime
            | Kind::BudgetsByEvaluations => {
                return self.has_only(&["width", "height", "x_range", "y_range"]);
            }
            // One entry shapes the charts of all parameters, whose values have nothing in common.
            Kind::Parameter => return self.has_only(&["width", "height", "y_range"]),
            Kind::Ablation => return self.has_only(&["width", "height", "x_range"]),
            Kind::Distribution => return self.has_only(&["instances", "width", "height", "x_range"]),
            Kind::TimeToTarget | Kind::Convergence | Kind::ConvergenceByTime => {
                return self.has_only(&["instances", "width", "height", "x_range", "y_range"]);
            }
        };
        if self.title.is_none() {
            Err(Invalid::new("the chart has no title", "add title = \"...\", which also names its file"))
        } else if self.kind == Kind::Quantities && self.x.is_none() && self.x_range.is_some() {
            Err(Invalid::new("`x_range` needs `x`", "give the range of `y` as `y_range`").within("x_range"))
        } else if is_complete {
            Ok(())
        } else {
            Err(Invalid::new(
                "the keys do not suit this kind of chart",
                format!("of series, lines, x and y, give just {keys}"),
            ))
        }
    }

    /// For the charts that every experiment gets.
    fn has_only(&self, keys: &[&str]) -> Result<(), Invalid> {
        let given = [
            ("title", self.title.is_some()),
            ("instances", self.instances != Patterns::default()),
            ("solvers", self.solvers != Patterns::default()),
            ("series", self.series.is_some()),
            ("lines", !self.lines.is_empty()),
            ("x", self.x.is_some()),
            ("y", self.y.is_some()),
            ("x_label", self.x_label.is_some()),
            ("y_label", self.y_label.is_some()),
            ("log_x", self.log_x),
            ("log_y", self.log_y),
            ("height", self.height.is_some()),
            ("x_range", self.x_range.is_some()),
            ("y_range", self.y_range.is_some()),
        ];
        given.into_iter().find(|(key, is_given)| *is_given && !keys.contains(key)).map_or(Ok(()), |(key, _)| {
            let problem = format!("this kind of chart does not take `{key}`");
            Err(Invalid::new(problem, format!("give only {}", keys.join(", "))).within(key))
        })
    }
}
