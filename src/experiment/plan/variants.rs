//! The `[[solvers]]` tables, and the labelled variants that they make.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::code::{code_of, hash_file};
use super::grid::{self, GridPoint, Values};
use super::patterns::{OneOrMany, Patterns, check_pattern, matches};
use super::ranges::RangeSpec;
use super::{Variant, digest};
use crate::formats::TomlSource;
use crate::model::{Feature, Invalid, unknown};
use crate::search::{Budget, Parameter, Params};
use crate::solvers::Registry;
use crate::solvers::external::{Command, check_placeholders, time_to_end};

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(super) struct SolverSpec {
    name: Option<String>,
    label: Option<String>,
    /// `packbench list` shows them.
    params: Values,
    /// Lists of values: one variant for each combination.
    #[cfg_attr(test, schemars(extend("additionalProperties" = {"type": "array", "minItems": 1})))]
    grid: Map<String, Value>,
    /// The values that `packbench tune` may give each parameter.
    pub tune: BTreeMap<String, RangeSpec>,
    /// Instance pattern to parameters. A later match wins.
    per_instance: Map<String, Value>,
    pub instances: Patterns,
    budget: Budget,
    #[cfg_attr(test, schemars(range(min = 1)))]
    pub runs: Option<u64>,
    /// Starts it again until the budget is spent.
    pub restart: bool,
    /// Another program. No shell reads it.
    #[cfg_attr(test, schemars(length(min = 1)))]
    command: Option<Vec<String>>,
    depends: OneOrMany,
    /// The seconds after which the command is ended.
    #[cfg_attr(test, schemars(transform = crate::formats::schema::positive))]
    timeout: Option<f64>,
    /// The features of the wider model that the command takes.
    also_takes: Vec<Feature>,
}

/// A variant, with what it takes to give it parameters for an instance.
#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub spec: &'a SolverSpec,
    pub variant: Variant,
    pub budget: Budget,
    /// Which of the file's `[[solvers]]` tables made it.
    pub table: usize,
    pub values: Values,
    /// A command declares none.
    pub declared: Option<Vec<Parameter>>,
}

impl SolverSpec {
    pub fn candidates(
        &self,
        table: usize,
        source: &TomlSource,
        registry: &Registry,
        shared: Budget,
        instances: &[String],
    ) -> Result<Vec<Candidate<'_>>, Invalid> {
        self.budget.check().map_err(|invalid| invalid.within("budget"))?;
        self.instances.check("instance", instances).map_err(|invalid| invalid.within("instances"))?;
        let mut budget = self.budget.or(shared);
        let (template, declared) = match (&self.command, &self.name) {
            (Some(arguments), _) => (self.command_variant(arguments, source, budget)?, None),
            (None, Some(_)) if self.timeout.is_some() || !self.depends.0.is_empty() || !self.also_takes.is_empty() => {
                return Err(Invalid::new(
                    "`timeout`, `depends` and `also_takes` belong to a command",
                    "remove them; limit a solver with `budget`",
                ));
            }
            (None, Some(name)) => {
                let solver = registry.find(name).map_err(|invalid| invalid.within("name"))?;
                budget = budget.or(solver.default_budget());
                let code = code_of(registry, name).to_owned();
                (
                    Variant {
                        label: name.clone(),
                        name: name.clone(),
                        reconstruction: solver.is_reconstruction(),
                        code,
                        command: None,
                        grid: None,
                    },
                    Some(solver.parameters()),
                )
            }
            (None, None) => {
                return Err(Invalid::new(
                    "the solver has no name",
                    "add name = \"...\"; `packbench list` shows the names",
                ));
            }
        };
        self.check_restart(budget).map_err(|invalid| invalid.within("restart"))?;
        let title = self.label.as_ref().unwrap_or(&template.label);
        let candidate = |(label, values): (String, Values)| {
            if label.trim().is_empty() || label.contains(char::is_control) {
                return Err(
                    Invalid::new("the label is empty or spans lines", "give a label of one line").within("label")
                );
            }
            let varied = values.clone().into_iter().filter(|(key, _)| self.grid.contains_key(key)).collect();
            let grid = (!self.grid.is_empty()).then(|| GridPoint { table, title: title.clone(), values: varied });
            let candidate = Candidate {
                spec: self,
                table,
                variant: Variant { label, grid, ..template.clone() },
                budget,
                values,
                declared: declared.clone(),
            };
            candidate.resolve(candidate.values.clone()).map_err(|invalid| grid::place(invalid, &self.grid))?;
            for (pattern, table) in &self.per_instance {
                candidate
                    .check_override(pattern, table, instances)
                    .map_err(|invalid| invalid.within(pattern).within("per_instance"))?;
            }
            Ok(candidate)
        };
        grid::expand(title, &self.fixed()?, &self.grid)?.into_iter().map(candidate).collect()
    }

    /// Its `params`. A command has no defaults of its own, so a tuned parameter that they lack takes its range's middle.
    fn fixed(&self) -> Result<Values, Invalid> {
        let mut fixed = self.params.clone();
        for (key, range) in self.tune.iter().filter(|(key, _)| self.command.is_some() && !self.grid.contains_key(*key))
        {
            let range = range.checked(self.looks_whole(key)).map_err(|invalid| invalid.within(key).within("tune"))?;
            fixed.entry(key.clone()).or_insert(range.middle());
        }
        Ok(fixed)
    }

    /// Whether a tuned parameter's ends, and its value in `params`, are all written without a decimal point.
    pub fn looks_whole(&self, key: &str) -> bool {
        self.tune[key].looks_whole() && self.params.get(key).is_none_or(Value::is_i64)
    }

    /// The key of this table, other than `params`, that gives or shows the parameter's value.
    pub fn fixes(&self, key: &str) -> Option<&'static str> {
        let places = [
            ("grid", self.grid.contains_key(key)),
            ("per_instance", self.per_instance.values().any(|table| table.get(key).is_some())),
            ("label", self.label.as_ref().is_some_and(|label| label.contains(&format!("{{{key}}}")))),
        ];
        places.into_iter().find_map(|(place, has_key)| has_key.then_some(place))
    }

    fn check_restart(&self, budget: Budget) -> Result<(), Invalid> {
        if self.restart && self.command.is_some() {
            Err(Invalid::new("a command cannot be restarted", "let the program itself go on until {seconds} are spent"))
        } else if self.restart && budget == Budget::default() {
            Err(Invalid::new("the restarts would never end", "give a budget"))
        } else {
            Ok(())
        }
    }

    fn command_variant(&self, arguments: &[String], source: &TomlSource, budget: Budget) -> Result<Variant, Invalid> {
        let Some(name) = self.name.clone().or(self.label.clone()).filter(|_| !arguments.is_empty()) else {
            return Err(Invalid::new(
                "a command needs a name and a program",
                "write name = \"mine\" and command = [\"python3\", \"my.py\", \"{instance}\"]",
            ));
        };
        let own: Vec<&str> =
            self.params.keys().chain(self.grid.keys()).chain(self.tune.keys()).map(String::as_str).collect();
        check_placeholders(arguments, &own, budget).map_err(|invalid| invalid.within("command"))?;
        let timeout = time_to_end(self.timeout, budget).ok_or_else(|| {
            Invalid::new(
                "the command has no time limit",
                "give the budget `seconds`, or the solver a positive `timeout`",
            )
            .within("timeout")
        })?;
        let named_files = arguments.iter().filter(|argument| source.resolve(argument).is_file());
        let mut parts = vec![format!("{arguments:?} {timeout} {}", env!("PACKBENCH_CODE_OF_external"))];
        parts.extend(self.also_takes.iter().map(|feature| feature.name().to_owned()));
        for file in named_files.chain(&self.depends.0) {
            let unreadable = |cause| {
                Invalid::new(format!("cannot read `{file}`: {cause}"), "give a path from the experiment file's folder")
                    .within("depends")
            };
            parts.push(hash_file(&source.resolve(file)).map_err(unreadable)?);
        }
        let folder = std::path::absolute(source.resolve(".")).unwrap_or_else(|_| source.resolve("."));
        let command =
            Some(Command { arguments: arguments.to_vec(), folder, timeout, also_takes: self.also_takes.clone() });
        Ok(Variant { label: name.clone(), name, reconstruction: false, code: digest(&parts), command, grid: None })
    }
}

impl Candidate<'_> {
    /// The same solver under another label, with these values in place of its own.
    pub fn with(&self, label: String, values: Values) -> Self {
        let mut changed = self.clone();
        if let Some(point) = &mut changed.variant.grid {
            point.title += label.strip_prefix(&self.variant.label).unwrap_or_default();
        }
        changed.variant.label = label;
        changed.values.extend(values);
        changed
    }

    pub fn check_values(&self, values: Values) -> Result<(), Invalid> {
        self.resolve(self.values.clone().into_iter().chain(values).collect()).map(drop)
    }

    pub fn resolve(&self, values: Values) -> Result<Params, Invalid> {
        match &self.declared {
            Some(declared) => Params::resolve(declared, &values),
            None => match values.keys().find(|key| !self.values.contains_key(*key)) {
                Some(key) => Err(unknown("parameter", key, self.values.keys()).within(key)),
                None => Ok(Params::unchecked(values)),
            },
        }
    }

    fn check_override(&self, pattern: &str, table: &Value, instances: &[String]) -> Result<(), Invalid> {
        check_pattern("instance", pattern, instances)?;
        let table = table
            .as_object()
            .ok_or_else(|| Invalid::new("expected a table of parameters", "write \"instance\" = { key = value }"))?;
        if let Some(key) = table.keys().find(|key| self.spec.grid.contains_key(*key)) {
            return Err(Invalid::new(
                format!("`{key}` is in the grid too, so its label would be false"),
                "remove one of them",
            ));
        }
        self.resolve(table.clone().into_iter().collect()).map(drop)
    }

    pub fn params_for(&self, instance: &str) -> Result<Params, Invalid> {
        let overrides = self.spec.per_instance.iter().filter(|(pattern, _)| matches(pattern, instance));
        let overrides = overrides.filter_map(|(_, table)| table.as_object()).flat_map(Map::clone);
        self.resolve(self.values.clone().into_iter().chain(overrides).collect())
    }
}
