//! The `[targets]` table: values at which runs stop.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::names::Names;
use super::patterns::{check_pattern, matches};
use super::published::{Printed, Published};
use crate::model::{Instance, Invalid};

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(super) struct Targets {
    /// Instance pattern to target. A later match wins, and any match wins over `published`.
    values: Map<String, Value>,
    /// A column of the published values.
    published: Option<String>,
    /// Whose row of them, if not the instance's own.
    solver: String,
    /// Added to the published value.
    offset: f64,
    /// Whether any value that matches the published one, at its printed precision, reaches the target.
    at_precision: bool,
}

impl Targets {
    pub fn check(&self, names: &Names) -> Result<(), Invalid> {
        for (pattern, value) in &self.values {
            let place = |invalid: Invalid| invalid.within(pattern).within("values");
            check_pattern("instance", pattern, names.instances).map_err(place)?;
            value
                .as_f64()
                .ok_or_else(|| place(Invalid::new(format!("the target is {value}"), "give a finite number")))?;
        }
        let is_qualified = self.offset != 0.0 || !self.solver.is_empty() || self.at_precision;
        if !self.offset.is_finite() || (self.published.is_none() && is_qualified) {
            return Err(Invalid::new(
                "`offset`, `solver` and `at_precision` apply to a published target",
                "add `published`, and keep the offset finite",
            ));
        }
        let Some(field) = &self.published else { return Ok(()) };
        names.published.check_field(field).map_err(|invalid| invalid.within("published"))?;
        match names.instances.iter().find(|instance| {
            self.listed(instance).or(self.printed(instance, names.published).and_then(Printed::number)).is_none()
        }) {
            Some(instance) => {
                let remedy = "add it to the published file or to `values`, or name the row's `solver`";
                Err(Invalid::new(format!("`{instance}` has no published `{field}` to be its target"), remedy)
                    .within("published"))
            }
            None => Ok(()),
        }
    }

    /// Whether the targets come from this published column of this label.
    pub(super) fn uses(&self, label: &str, field: &str) -> bool {
        self.solver == label && self.published.as_deref() == Some(field)
    }

    /// As a value of the objective, also where a density is published.
    pub fn of(&self, instance: &Instance, published: &Published) -> Result<Option<f64>, Invalid> {
        let is_density = self.published.as_ref().is_some_and(|field| field.ends_with("density"));
        let wanted = |printed: &Printed| match self.at_precision {
            true if is_density || instance.objective().is_maximized() => Some(*printed.range()?.start()),
            true => Some(*printed.range()?.end()),
            false => printed.number(),
        };
        let printed = self.printed(instance.name(), published).and_then(wanted).map(|value| value + self.offset);
        match (self.listed(instance.name()), printed) {
            (None, Some(percent)) if is_density => {
                instance.value_at_density(percent / 100.0).map(Some).ok_or_else(|| {
                    let problem = format!("a density of {percent}% gives `{}` no target", instance.name());
                    let remedy = "it must be positive, and the objective a length, scale or radius; or list a target in `values`";
                    Invalid::new(problem, remedy).within("published").within("targets")
                })
            }
            (listed, printed) => Ok(listed.or(printed)),
        }
    }

    fn listed(&self, instance: &str) -> Option<f64> {
        self.values.iter().rfind(|(pattern, _)| matches(pattern, instance)).and_then(|(_, value)| value.as_f64())
    }

    fn printed<'a>(&self, instance: &str, published: &'a Published) -> Option<&'a Printed> {
        published.get(instance, &self.solver, self.published.as_ref()?)
    }
}
