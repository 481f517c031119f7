//! The options that say how `solve` searches. The Python module takes them too.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;

use serde_json::Value;

use crate::cli::terminal::settings;
use crate::experiment::run::hunt::{Hunt, Hunter, Start};
use crate::formats::Error;
use crate::model::Instance;
use crate::search::{Budget, Params};
use crate::solvers::{Registry, Solver};

#[derive(clap::Args)]
pub(in crate::cli) struct SearchOptions {
    /// The solver; `packbench list` shows them
    #[arg(long, value_name = "NAME", default_value = "squeeze")]
    solver: String,
    /// The seed of the run, as in the `seed` column of runs.csv
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Stop after this many seconds
    #[arg(long, value_name = "T")]
    seconds: Option<f64>,
    /// Stop after this much processor time, of all jobs together
    #[arg(long, value_name = "T")]
    cpu_seconds: Option<f64>,
    /// Stop after this many evaluations, of all jobs together
    #[arg(long, value_name = "N")]
    evaluations: Option<u64>,
    /// Stop on reaching this value
    #[arg(long, value_name = "VALUE")]
    target: Option<f64>,
    /// Make this many runs side by side, each on a thread of its own, and keep the best layout
    #[arg(long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Set a parameter of the solver; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl SearchOptions {
    pub fn solver(&self, registry: &Registry) -> Result<Arc<dyn Solver>, Error> {
        Ok(registry.find(&self.solver)?)
    }

    pub fn settings(&self) -> Result<BTreeMap<String, Value>, Error> {
        settings(&self.set)
    }

    pub fn params(&self, solver: &dyn Solver) -> Result<Params, Error> {
        Ok(Params::resolve(&solver.parameters(), &self.settings()?)?)
    }

    /// As it was given, perhaps with no limit.
    pub fn budget(&self) -> Budget {
        Budget { evaluations: self.evaluations, seconds: self.seconds, cpu_seconds: self.cpu_seconds }
    }

    /// The search, with its limits checked.
    pub fn hunt<'a>(
        &self,
        hunter: Hunter<'a>,
        instance: &'a Instance,
        params: &'a Params,
        start: Option<&'a Start>,
    ) -> Result<Hunt<'a>, Error> {
        let budget = match hunter {
            Hunter::Solver(solver) => self.budget().or(solver.default_budget()),
            Hunter::Program(_) => self.budget(),
        };
        let SearchOptions { target, seed, jobs, .. } = *self;
        let hunt = Hunt { hunter, instance, params, budget, target, seed, jobs: jobs.get(), start };
        hunt.check()?;
        Ok(hunt)
    }
}
