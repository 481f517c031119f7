//! Another program as a solver: the instance goes out as a JSON file, and layouts come back on standard output.

mod checks;
#[cfg(unix)]
mod clock;
#[cfg(unix)]
mod printed;
#[cfg(unix)]
mod process;
#[cfg(unix)]
mod run;
#[cfg(unix)]
mod selection;
#[cfg(unix)]
mod splitter;
#[cfg(unix)]
mod spool;
#[cfg(unix)]
mod stream;
#[cfg(all(test, unix))]
mod tests;

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

pub(crate) use checks::{check_placeholders, time_to_end};
use serde::{Deserialize, Serialize};

use super::{Failure, Solver};
use crate::formats::{instance_to_json, temporary};
use crate::model::{Feature, Instance, Layout};
use crate::search::{Budget, Context, Params};

/// A command line with placeholders. No shell reads it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Command {
    pub arguments: Vec<String>,
    /// Where it runs: the experiment file's folder.
    pub folder: PathBuf,
    /// The seconds after which it is ended.
    pub timeout: f64,
    /// The features that it takes beyond the basic ones.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub also_takes: Vec<Feature>,
}

pub(crate) struct External<'a> {
    pub command: &'a Command,
    pub budget: Budget,
    pub target: Option<f64>,
}

impl Solver for External<'_> {
    fn name(&self) -> &str {
        "command"
    }

    fn about(&self) -> &str {
        "Another program"
    }

    fn features(&self) -> Vec<Feature> {
        [Feature::BASIC, &self.command.also_takes].concat()
    }

    fn takes_start(&self) -> bool {
        self.command.arguments.iter().any(|argument| argument.contains("{start}"))
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let unwritable =
            |cause: std::io::Error| Failure::Failed(format!("cannot write the instance to a temporary file: {cause}"));
        let _in_use = temporary::in_use();
        let file = tempfile::Builder::new().prefix("packbench-").suffix(".json").tempfile().map_err(unwritable)?;
        std::fs::write(file.path(), instance_to_json(instance)).map_err(unwritable)?;
        let value = |key: &str| match key {
            "instance" => Some(file.path().to_string_lossy().into_owned()),
            "seed" => Some(context.seed().to_string()),
            "seconds" => self.budget.time_limit().map(|seconds| seconds.to_string()),
            "evaluations" => self.budget.evaluations.map(|count| count.to_string()),
            "target" => Some(self.target.map_or(String::new(), |target| target.to_string())),
            _ => params.values().get(key).map(Params::show),
        };
        let arguments: Vec<String> = self.command.arguments.iter().map(|argument| fill(argument, value)).collect();
        self.run(self.command_line(&arguments, file.path(), context.seed()), instance, context)
    }
}

impl External<'_> {
    /// The variables say what the placeholders do, and a program can tell from them which limits are set.
    fn command_line(&self, arguments: &[String], instance: &Path, seed: u64) -> std::process::Command {
        let (folder, name) = (&self.command.folder, &arguments[0]);
        // A path to the program is relative to the folder; a bare name is looked up on the PATH.
        let mut command = std::process::Command::new(if name.contains('/') { folder.join(name) } else { name.into() });
        command.args(&arguments[1..]).current_dir(folder).env("PACKBENCH_INSTANCE", instance);
        let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
        let numbers = [
            ("PACKBENCH_SEED", Some(seed.to_string())),
            ("PACKBENCH_SECONDS", self.budget.seconds.map(|seconds| seconds.to_string())),
            ("PACKBENCH_DEADLINE", self.budget.seconds.map(|seconds| (now + seconds).to_string())),
            ("PACKBENCH_CPU_SECONDS", self.budget.cpu_seconds.map(|seconds| seconds.to_string())),
            ("PACKBENCH_EVALUATIONS", self.budget.evaluations.map(|count| count.to_string())),
            ("PACKBENCH_TARGET", self.target.map(|target| target.to_string())),
        ];
        for (variable, number) in numbers {
            match number {
                Some(number) => command.env(variable, number),
                None => command.env_remove(variable),
            };
        }
        // Layouts that wait in a buffer are stamped late, and are lost when the program is ended.
        command.env("PYTHONUNBUFFERED", std::env::var_os("PYTHONUNBUFFERED").unwrap_or("1".into()));
        command
    }

    #[cfg(not(unix))]
    fn run(&self, _: std::process::Command, _: &Instance, _: &mut Context) -> Result<Layout, Failure> {
        Err(Failure::Failed("commands need process groups, which this system lacks; on Windows, use WSL".to_owned()))
    }
}

/// Replaces each `{key}` that has a value. One pass, so that a value is never read as a placeholder.
pub(crate) fn fill(template: &str, mut value: impl FnMut(&str) -> Option<String>) -> String {
    let mut parts = template.split('{');
    let mut filled = parts.next().unwrap_or("").to_owned();
    for part in parts {
        match part.split_once('}').and_then(|(key, rest)| Some((value(key)?, rest))) {
            Some((value, rest)) => filled.extend([value.as_str(), rest]),
            None => filled.extend(["{", part]),
        }
    }
    filled
}
