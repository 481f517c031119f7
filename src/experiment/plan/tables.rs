//! The `[[tables]]` tables: what the paper-style tables show.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::names::Names;
use super::patterns::Patterns;
use super::quantity::Quantity;
use crate::model::{Invalid, unknown};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TableSpec {
    pub title: Option<String>,
    pub layout: Shape,
    pub instances: Patterns,
    pub solvers: Patterns,
    /// Columns about the instance.
    pub facts: Vec<Quantity>,
    /// Columns about each solver.
    pub columns: Vec<Quantity>,
    /// A quantity's key to another heading.
    pub headings: Map<String, Value>,
    /// Decimals of the objective's values.
    pub digits: Option<u8>,
    /// A row's name to the instances that it averages.
    pub groups: Map<String, Value>,
    pub footers: Vec<Footer>,
    /// What `difference` and `relative` are taken from: a label, or `published.COLUMN`.
    pub reference: Option<String>,
    pub note: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Shape {
    /// A row for each instance and solver.
    #[default]
    Long,
    /// A row for each instance.
    Wide,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Footer {
    Mean,
    Sum,
    Difference,
    Relative,
    Deviation,
    Bests,
}

impl TableSpec {
    pub(super) fn check(&self, names: &Names) -> Result<(), Invalid> {
        names.check(&self.instances, &self.solvers)?;
        for (key, quantities) in [("facts", &self.facts), ("columns", &self.columns)] {
            quantities
                .iter()
                .try_for_each(|quantity| quantity.check(names.published))
                .map_err(|invalid| invalid.within(key))?;
        }
        for (key, heading) in &self.headings {
            Quantity::try_from(key.clone()).map_err(|invalid| invalid.within("headings"))?;
            heading
                .as_str()
                .ok_or_else(|| Invalid::new("a heading is not text", "put it in quotes").within("headings"))?;
        }
        for (name, patterns) in &self.groups {
            let patterns = Patterns::deserialize(patterns)
                .map_err(|fault| Invalid::new(fault, "write \"row\" = [\"instance-*\"]"));
            patterns
                .and_then(|patterns| patterns.check("instance", names.instances))
                .map_err(|invalid| invalid.within(name).within("groups"))?;
        }
        if !self.footers.is_empty() && self.layout != Shape::Wide {
            return Err(Invalid::new("only a wide table has footers", "add layout = \"wide\"").within("footers"));
        }
        self.check_reference(names).map_err(|invalid| invalid.within("reference"))
    }

    /// Whether the table names this published solver or, under the empty label, this fact about the instance.
    pub(super) fn asks_for(&self, label: &str, field: &str) -> bool {
        if !label.is_empty() {
            let is_picked = self.solvers != Patterns::default() && self.solvers.matches(label);
            return is_picked || self.reference.as_deref() == Some(label);
        }
        let is_field =
            |quantity: &Quantity| matches!(quantity, Quantity::Published(name) | Quantity::Gap(name) if name == field);
        self.facts.iter().chain(&self.columns).any(is_field) || self.reference == Some(format!("published.{field}"))
    }

    fn check_reference(&self, names: &Names) -> Result<(), Invalid> {
        match &self.reference {
            Some(label) if names.solvers.contains(label) => Ok(()),
            Some(other) => match other.strip_prefix("published.") {
                Some(field) => names.published.check_field(field),
                None => Err(unknown("solver label", other, names.solvers)),
            },
            None if self.footers.iter().any(|footer| matches!(footer, Footer::Difference | Footer::Relative)) => {
                Err(Invalid::new("these footers need a reference", "add reference = \"LABEL\" or \"published.COLUMN\""))
            }
            None => Ok(()),
        }
    }

    pub fn heading(&self, quantity: &Quantity) -> String {
        self.headings
            .get(&String::from(quantity.clone()))
            .and_then(Value::as_str)
            .map_or_else(|| quantity.to_string(), str::to_owned)
    }

    /// Each group's name and instances.
    pub fn groups(&self) -> Vec<(&str, Patterns)> {
        self.groups
            .iter()
            .filter_map(|(name, patterns)| Some((name.as_str(), Patterns::deserialize(patterns).ok()?)))
            .collect()
    }
}
