//! Another program as a solver: the instance goes out as a JSON file, and the layout comes back on standard output.

mod checks;
#[cfg(unix)]
mod process;

use std::path::PathBuf;

pub(crate) use checks::{check_placeholders, time_to_end};
use serde::{Deserialize, Serialize};

use super::{Failure, Solver};
use crate::formats::{instance_to_json, parse_layout, temporary};
use crate::model::{Feature, Instance, Layout};
use crate::search::{Budget, Context, Params};

/// The exit status by which a program says that it cannot take the instance.
const UNSUPPORTED: i32 = 3;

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
        let output = run(&arguments, self.command, context)?;
        let stated = parse_layout(output.trim_start_matches('\u{feff}')).map_err(|error| {
            let problem = error.to_string();
            Failure::Failed(format!(
                "its output is no layout ({}); it begins {:?}",
                problem.lines().next().unwrap_or(""),
                format!("{output:.80}")
            ))
        })?;
        if let Some(warning) = stated.warning() {
            // Once, not for each of a thousand runs.
            static WARNED: std::sync::Once = std::sync::Once::new();
            WARNED.call_once(|| eprintln!("warning: in the output of {}: {warning}", arguments[0]));
        }
        context.observations.stated_value = stated.value;
        Ok(stated.placements)
    }
}

/// The program's standard output, if it ended well.
#[cfg(unix)]
fn run(arguments: &[String], command: &Command, context: &mut Context) -> Result<String, Failure> {
    use process::End;
    let finished = process::run(arguments, &command.folder, command.timeout)
        .map_err(|cause| Failure::Failed(format!("cannot start `{}`: {cause}", arguments[0])))?;
    context.observations.outside_cpu_seconds = finished.cpu_seconds;
    let last_words =
        if finished.stderr.is_empty() { String::new() } else { format!("; its stderr ends: {}", finished.stderr) };
    Err(match finished.end {
        End::Exit(0) => return Ok(finished.stdout),
        End::Exit(UNSUPPORTED) => Failure::Unsupported(finished.stderr),
        End::Exit(status) => Failure::Failed(format!("it exited with status {status}{last_words}")),
        End::Signal(signal) => Failure::Failed(format!("it crashed with signal {signal}{last_words}")),
        End::TooMuchOutput => Failure::Failed(format!("it wrote more than 64 MiB to standard output{last_words}")),
        End::Timeout => Failure::Timeout(format!("it was ended after {} s{last_words}", command.timeout)),
        End::Interrupted => Failure::Failed("it was interrupted".to_owned()),
    })
}

#[cfg(not(unix))]
fn run(_: &[String], _: &Command, _: &mut Context) -> Result<String, Failure> {
    Err(Failure::Failed("commands need process groups, which this system lacks; on Windows, use WSL".to_owned()))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_placeholders_are_filled_and_only_once() {
        let value = |key: &str| {
            [("a", "{b}"), ("b", "2")].iter().find(|(name, _)| *name == key).map(|(_, value)| value.to_string())
        };
        assert_eq!(fill("{a}-{b} {c} {{b}} {", value), "{b}-2 {c} {2} {");
    }
}
