//! Another program as the solver of `solve`.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;

use crate::formats::Error;
use crate::model::Feature;
use crate::search::{Budget, Params};
use crate::solvers::external::{Command, check_placeholders, time_to_end};

#[derive(clap::Args)]
#[command(next_help_heading = "Another program as the solver")]
pub(super) struct ProgramOptions {
    /// End the program after this many seconds [default: 1.5 times the time budget, plus 2]
    #[arg(long, value_name = "T", requires = "command")]
    timeout: Option<f64>,
    /// A feature beyond the basic ones that the program takes, such as gap; may be repeated
    #[arg(long, value_name = "FEATURE", requires = "command", value_parser = feature)]
    also_takes: Vec<Feature>,
    /// The program and its arguments, in which {instance}, {seed}, {seconds}, {evaluations}, {target}, {start} and
    /// each key of --set are filled in
    #[arg(last = true, value_name = "COMMAND", conflicts_with = "solver")]
    command: Vec<String>,
}

fn feature(name: &str) -> Result<Feature, String> {
    serde_json::from_value(name.into()).map_err(|fault| fault.to_string())
}

impl ProgramOptions {
    /// The command, if there is one, and the values of its own placeholders.
    pub fn resolve(
        &self,
        settings: &BTreeMap<String, Value>,
        budget: Budget,
        start: Option<&Path>,
    ) -> Result<Option<(Command, Params)>, Error> {
        if self.command.is_empty() {
            return Ok(None);
        }
        budget.check()?;
        let mut values = settings.clone();
        if let Some(start) = start.filter(|_| self.command.iter().any(|word| word.contains("{start}"))) {
            values.insert("start".to_owned(), start.to_string_lossy().into());
        }
        let own: Vec<&str> = values.keys().map(String::as_str).collect();
        check_placeholders(&self.command, &own, budget)?;
        let timeout = time_to_end(self.timeout, budget).ok_or_else(|| {
            Error::new("the command has no time limit", "give --seconds, --cpu-seconds or a positive --timeout")
        })?;
        let (arguments, also_takes) = (self.command.clone(), self.also_takes.clone());
        Ok(Some((Command { arguments, folder: ".".into(), timeout, also_takes }, Params::unchecked(values))))
    }
}
