//! `packbench list`.

use super::terminal::{Exit, say};
use crate::formats::Error;
use crate::model::Feature;
use crate::search::Parameter;
use crate::solvers::{Registry, Solver};

/// Show the solvers, with their parameters and what each accepts
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Show only this solver
    name: Option<String>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<Exit, Error> {
    let solvers = match &arguments.name {
        Some(name) => vec![registry.find(name)?],
        None => registry.all().to_vec(),
    };
    let entries: Vec<String> = solvers.iter().map(|solver| describe(&**solver)).collect();
    say(&entries.join("\n")).map(|()| Exit::Done)
}

fn describe(solver: &dyn Solver) -> String {
    let mark = if solver.is_reconstruction() { " (reconstruction)" } else { "" };
    let (name, about, accepts, budget) = (solver.name(), solver.about(), solver.accepts(), solver.default_budget());
    let features: Vec<&str> = solver.features().into_iter().map(Feature::name).collect();
    format!(
        "{name}{mark}\n  {about}\n  Accepts: {accepts}\n  Features: {}\n  Default budget: {budget}\n{}",
        features.join(", "),
        parameter_lines(&solver.parameters())
    )
}

pub(super) fn parameter_lines(parameters: &[Parameter]) -> String {
    let width = parameters.iter().map(|parameter| parameter.name.len()).max().unwrap_or(0);
    let line = |parameter: &Parameter| {
        format!(
            "    {:width$}  {} [{}; default: {}]\n",
            parameter.name,
            parameter.about,
            parameter.allowed(),
            parameter.default_text()
        )
    };
    parameters.iter().map(line).collect()
}
