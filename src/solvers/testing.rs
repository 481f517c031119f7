//! What the tests of all solvers share.

use super::Solver;
use crate::model::{Instance, Layout};
use crate::search::{Budget, Context, Params};

/// Checked parameters from a JSON object.
pub(crate) fn params(solver: &dyn Solver, given: serde_json::Value) -> Params {
    Params::resolve(&solver.parameters(), &serde_json::from_value(given).unwrap()).unwrap()
}

/// Whether the solver may be given the instance, or why not.
pub(crate) fn admit(solver: &dyn Solver, instance: &Instance, given: serde_json::Value) -> Result<(), String> {
    solver.admit(instance, &params(solver, given))
}

/// One run, by the solver's own stopping rule unless `evaluations` comes first.
pub(crate) fn solve(
    solver: &dyn Solver,
    instance: &Instance,
    given: serde_json::Value,
    seed: u64,
    evaluations: Option<u64>,
) -> Layout {
    let params = params(solver, given);
    solver.admit(instance, &params).unwrap();
    solver
        .solve(instance, &params, &mut Context::new(instance, seed, Budget { evaluations, ..Budget::default() }, None))
        .unwrap()
}
