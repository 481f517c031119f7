//! The `[tuning]` table, and what `packbench tune` needs to know of each solver that it tunes.

use serde::Deserialize;
use serde_json::Value;

use super::patterns::Patterns;
use super::ranges::Dimension;
use super::spec::Spec;
use super::variants::Candidate;
use super::{MAX_RUNS, Values};
use crate::formats::TomlSource;
use crate::model::Invalid;
use crate::search::{Parameter, Params};

/// Enough for the shortest race, of three configurations.
const FEWEST_TUNING_RUNS: u64 = 10;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TuningSpec {
    /// In all, for each tuned solver.
    #[cfg_attr(test, schemars(range(min = FEWEST_TUNING_RUNS, max = MAX_RUNS)))]
    pub runs: u64,
    /// Instances that tuning never sees.
    test: Option<Patterns>,
    /// Whether to walk from the defaults to the tuned values, one change at a time.
    pub ablation: bool,
}

impl Default for TuningSpec {
    fn default() -> TuningSpec {
        TuningSpec { runs: 1000, test: None, ablation: true }
    }
}

/// What there is to tune. A manifest does not store it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tunables {
    pub spec: TuningSpec,
    pub solvers: Vec<Tunable>,
}

#[derive(Clone, Debug)]
pub(crate) struct Tunable {
    pub label: String,
    pub tuned_label: String,
    pub dimensions: Vec<Dimension>,
    /// A command declares none.
    declared: Option<Vec<Parameter>>,
    /// Its `params`, with its values of a grid.
    given: Values,
    /// Its `[[solvers]]` table, as written.
    table: toml::Table,
}

impl TuningSpec {
    pub fn has_test(&self) -> bool {
        self.test.is_some()
    }

    pub fn is_test(&self, instance: &str) -> bool {
        self.test.as_ref().is_some_and(|test| test.matches(instance))
    }

    fn check(&self, instances: &[String]) -> Result<(), Invalid> {
        if !(FEWEST_TUNING_RUNS..=MAX_RUNS).contains(&self.runs) {
            let remedy =
                format!("give {FEWEST_TUNING_RUNS} to {MAX_RUNS}; a hundred for each parameter is a fair start");
            return Err(Invalid::new(format!("tuning has {} runs", self.runs), remedy).within("runs"));
        }
        let Some(test) = &self.test else { return Ok(()) };
        let checked = if test.is_empty() {
            Err(Invalid::new("`test` names no instance", "give a name or a glob, or remove it"))
        } else if instances.iter().all(|name| test.matches(name)) {
            Err(Invalid::new(
                "`test` matches every instance, and leaves none to tune on",
                "narrow it, or add instances",
            ))
        } else {
            test.check("instance", instances)
        };
        checked.map_err(|invalid| invalid.within("test"))
    }
}

impl Tunables {
    pub(super) fn new(
        file: &Spec,
        candidates: &[Candidate],
        source: &TomlSource,
        instances: &[String],
    ) -> Result<Tunables, Invalid> {
        file.tuning.check(instances).map_err(|invalid| invalid.within("tuning"))?;
        let mut solvers = Vec::new();
        for candidate in candidates.iter().filter(|candidate| !candidate.spec.tune.is_empty()) {
            let label = &candidate.variant.label;
            let place = |invalid: Invalid| invalid.within(candidate.table).within("solvers");
            if !file.choices.is_empty() {
                let remedy = "tune in a file of its own, or give the choice's parameter a range";
                return Err(place(Invalid::new("`tune` does not go with [[choices]]", remedy).within("tune")));
            }
            // The result of an earlier tuning may have been pasted in.
            let mut labels =
                [format!("{label} tuned")].into_iter().chain((2..).map(|it| format!("{label} tuned {it}")));
            let is_free = |new: &String| candidates.iter().all(|other| other.variant.label != *new);
            let tuned_label = labels.find(is_free).expect("numbers do not end");
            let dimensions = candidate.dimensions().map_err(|invalid| place(invalid.within("tune")))?;
            let written: toml::Table = source.text.parse().unwrap_or_default();
            let table = written.get("solvers").and_then(|all| all.get(candidate.table)?.as_table()).cloned();
            let mut table = table.unwrap_or_default();
            // A command may have had its label for a name.
            table.insert("name".to_owned(), candidate.variant.name.clone().into());
            let (declared, given) = (candidate.declared.clone(), candidate.values.clone());
            solvers.push(Tunable { label: label.clone(), tuned_label, dimensions, declared, given, table });
        }
        Ok(Tunables { spec: file.tuning.clone(), solvers })
    }
}

impl Candidate<'_> {
    fn dimensions(&self) -> Result<Vec<Dimension>, Invalid> {
        let dimension = |name: &String| self.dimension(name).map_err(|invalid| invalid.within(name));
        self.spec.tune.keys().map(dimension).collect()
    }

    fn dimension(&self, name: &str) -> Result<Dimension, Invalid> {
        if let Some(place) = self.spec.fixes(name) {
            return Err(Invalid::new(format!("`{name}` is in both `tune` and `{place}`"), "remove one of them"));
        }
        let with = |value: Value| {
            let values = self.values.clone().into_iter().chain([(name.to_owned(), value)]).collect();
            self.resolve(values).map_err(|invalid| Invalid { keys: Vec::new(), ..invalid })
        };
        let spec = &self.spec.tune[name];
        let mut range = spec.checked(self.declared.is_none() && self.spec.looks_whole(name))?;
        for value in range.extremes() {
            if !with(value)?.has(name) {
                return Err(Invalid::new(
                    format!("`{name}` only sets other parameters"),
                    "tune those, or put it in `grid`",
                ));
            }
        }
        let fraction = range.extremes()[0].as_f64().filter(|min| range.is_ordered() && min.fract() == 0.0);
        // A solver that takes both ends, and no fraction just above the lower, wants whole numbers.
        if let Some(Err(refusal)) = fraction.map(|min| with(Value::from(min.next_up()))) {
            if spec.asks_for_fractions() {
                return Err(Invalid { problem: format!("`{name}` takes no fractions"), ..refusal });
            }
            range = spec.checked(true)?;
        }
        Ok(Dimension { name: name.to_owned(), range })
    }
}

impl Tunable {
    /// A cell's parameters, with these in place of its own.
    pub fn params(&self, own: &Params, changes: &Values) -> Result<Params, Invalid> {
        let values = own.values().clone().into_iter().chain(changes.clone()).collect();
        match &self.declared {
            Some(declared) => Params::resolve(declared, &values),
            None => Ok(Params::unchecked(values)),
        }
    }

    /// A `[[solvers]]` table that runs it with these values.
    pub fn block(&self, values: &Values) -> String {
        let params: Values = self.given.clone().into_iter().chain(values.clone()).collect();
        let mut table = toml::Table::new();
        table.insert("name".to_owned(), self.table["name"].clone());
        table.insert("label".to_owned(), self.tuned_label.clone().into());
        table.extend(toml::Value::try_from(params).map(|params| ("params".to_owned(), params)));
        for (key, value) in self.table.iter().filter(|(key, _)| !["tune", "grid"].contains(&key.as_str())) {
            table.entry(key).or_insert(value.clone());
        }
        let lines: String = table.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
        format!("[[solvers]]\n{lines}")
    }
}
