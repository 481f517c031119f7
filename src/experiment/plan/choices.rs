//! The `[[choices]]` tables, and the variants of the solvers that they make.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::grid::Values;
use super::patterns::Patterns;
use super::readings::{Choice, Reading, all_readings, label_under};
use super::variants::Candidate;
use crate::model::Invalid;

/// Every claim is judged once for each, and each has a row of the report.
const MOST_READINGS: usize = 256;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct ChoiceSpec {
    name: String,
    #[serde(default)]
    solvers: Patterns,
    /// An option's name to its parameters, in the order of the file.
    options: Map<String, Value>,
}

/// The choices as a plan stores them, and each candidate under every reading that concerns it.
pub(super) fn expand<'a>(
    specs: &[ChoiceSpec],
    candidates: Vec<Candidate<'a>>,
) -> Result<(Vec<Choice>, Vec<Candidate<'a>>), Invalid> {
    let mut choices = Vec::new();
    for (index, spec) in specs.iter().enumerate() {
        choices.push(spec.checked(&specs[..index], &candidates).map_err(|it| it.within(index).within("choices"))?);
    }
    let readings = all_readings(&choices);
    let (mut all, mut labels) = (Vec::new(), BTreeSet::new());
    for candidate in &candidates {
        let plain = &candidate.variant.label;
        let is_own = |reading: &&Reading| choices.iter().zip(*reading).all(|(it, &at)| at == 0 || it.concerns(plain));
        for reading in readings.iter().filter(is_own) {
            let label = label_under(&choices, reading, plain);
            if !labels.insert(label.clone()) {
                let problem = format!("the choices give two solvers the label `{label}`");
                return Err(Invalid::new(problem, "rename a solver, a choice or an option").within("choices"));
            }
            let taken = specs.iter().zip(reading).filter(|(spec, _)| spec.solvers.matches(plain));
            all.push(candidate.with(label, taken.flat_map(|(spec, &option)| spec.values(option)).collect()));
        }
    }
    Ok((choices, all))
}

impl ChoiceSpec {
    fn values(&self, option: usize) -> Values {
        self.options.values().nth(option).and_then(Value::as_object).cloned().into_iter().flatten().collect()
    }

    fn sets(&self, key: &str) -> bool {
        self.options.values().any(|table| table.get(key).is_some())
    }

    fn checked(&self, earlier: &[ChoiceSpec], candidates: &[Candidate]) -> Result<Choice, Invalid> {
        check_name(&self.name).map_err(|invalid| invalid.within("name"))?;
        if earlier.iter().any(|other| other.name == self.name) {
            let problem = format!("two choices have the name `{}`", self.name);
            return Err(Invalid::new(problem, "give each its own").within("name"));
        }
        if self.options.len() < 2 {
            let remedy = "write options.first = {} and options.second = { key = value }";
            return Err(Invalid::new("a choice needs two options or more", remedy).within("options"));
        }
        if earlier.iter().map(|other| other.options.len()).product::<usize>() * self.options.len() > MOST_READINGS {
            let problem = format!("the choices pass the limit of {MOST_READINGS} readings");
            return Err(Invalid::new(problem, "list the readings that matter as the options of one choice"));
        }
        let labels: Vec<String> = candidates.iter().map(|candidate| candidate.variant.label.clone()).collect();
        self.solvers.check("solver label", &labels).map_err(|invalid| invalid.within("solvers"))?;
        for candidate in candidates.iter().filter(|candidate| self.solvers.matches(&candidate.variant.label)) {
            for (option, name) in self.options.keys().enumerate() {
                self.check_option(option, name, earlier, candidate).map_err(|it| it.within(name).within("options"))?;
            }
        }
        let solvers = labels.into_iter().filter(|label| self.solvers.matches(label)).collect();
        Ok(Choice { name: self.name.clone(), options: self.options.keys().cloned().collect(), solvers })
    }

    fn check_option(
        &self,
        option: usize,
        name: &str,
        earlier: &[ChoiceSpec],
        candidate: &Candidate,
    ) -> Result<(), Invalid> {
        check_name(name)?;
        if !self.options[name].is_object() {
            return Err(Invalid::new("expected a table of parameters", "write { key = value }, or {} for none"));
        }
        let (values, label) = (self.values(option), &candidate.variant.label);
        for key in values.keys() {
            let other = earlier.iter().find(|other| other.solvers.matches(label) && other.sets(key));
            let place = other.map(|other| format!("the choice `{}`", other.name));
            if let Some(place) = place.or(candidate.spec.fixes(key).map(|place| format!("its `{place}`"))) {
                let problem = format!("`{label}` has `{key}` in {place} too, so its labels would be false");
                return Err(Invalid::new(problem, "remove one of them").within(key));
            }
        }
        let of_solver =
            |invalid: Invalid| Invalid { problem: format!("for `{label}`: {}", invalid.problem), ..invalid };
        candidate.check_values(values).map_err(of_solver)
    }
}

fn check_name(name: &str) -> Result<(), Invalid> {
    match name.trim().is_empty() || name.contains(char::is_control) {
        true => Err(Invalid::new("the name is empty or spans lines", "give a name of one line")),
        false => Ok(()),
    }
}
