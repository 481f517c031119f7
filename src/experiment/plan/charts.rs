//! The `[[charts]]` tables: charts beyond those that every experiment gets.

use serde::{Deserialize, Serialize};

use super::names::Names;
use super::patterns::Patterns;
use super::quantity::Quantity;
use crate::model::Invalid;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct ChartSpec {
    pub kind: Kind,
    pub title: String,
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
}

impl ChartSpec {
    pub(super) fn check(&self, names: &Names) -> Result<(), Invalid> {
        names.check(&self.instances, &self.solvers)?;
        for (key, quantity) in [("x", &self.x), ("y", &self.y)] {
            quantity
                .iter()
                .try_for_each(|quantity| quantity.check(names.published))
                .map_err(|invalid| invalid.within(key))?;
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
        };
        if is_complete {
            Ok(())
        } else {
            Err(Invalid::new(
                "the keys do not suit this kind of chart",
                format!("of series, lines, x and y, give just {keys}"),
            ))
        }
    }
}
