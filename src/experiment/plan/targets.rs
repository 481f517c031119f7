//! The `[targets]` table: values at which runs stop.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::names::Names;
use super::patterns::{check_pattern, matches};
use super::published::Published;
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
        if !self.offset.is_finite() || (self.published.is_none() && (self.offset != 0.0 || !self.solver.is_empty())) {
            return Err(Invalid::new(
                "`offset` and `solver` apply to a published target",
                "add `published`, and keep the offset finite",
            ));
        }
        let Some(field) = &self.published else { return Ok(()) };
        names.published.check_field(field).map_err(|invalid| invalid.within("published"))?;
        match names
            .instances
            .iter()
            .find(|instance| self.listed(instance).or(self.printed(instance, names.published)).is_none())
        {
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
        match (self.listed(instance.name()), self.printed(instance.name(), published)) {
            (None, Some(percent)) if self.published.as_ref().is_some_and(|field| field.ends_with("density")) => {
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

    fn printed(&self, instance: &str, published: &Published) -> Option<f64> {
        Some(published.get(instance, &self.solver, self.published.as_ref()?)?.number()? + self.offset)
    }
}
