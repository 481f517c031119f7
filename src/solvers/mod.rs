//! The [`Solver`] trait, the registry, and a folder for each paper.

mod bouzid;
mod cassioli;
mod correia;
pub(crate) mod external;
#[cfg(feature = "twins")]
pub mod kernels;
mod martins;
mod registry;
mod restarted;
mod squeeze;
#[cfg(test)]
mod testing;
mod xu;

pub(crate) use registry::Registry;
pub(crate) use restarted::Restarted;

use crate::model::{Instance, Layout};
use crate::search::{Budget, Context, Parameter, Params};

/// A method that turns an instance into a layout.
///
/// The result may depend only on the instance, the parameters, the context's random numbers and how many evaluations
/// the context grants.
pub trait Solver: Send + Sync {
    /// The name that experiment files and `--solver` use.
    fn name(&self) -> &str;

    /// What it does, in one line.
    fn about(&self) -> &str;

    /// The instances that it takes, in words.
    fn accepts(&self) -> &str {
        "any instance"
    }

    /// Whether it was rebuilt from a description too thin to follow. Tables mark such solvers.
    fn is_reconstruction(&self) -> bool {
        false
    }

    /// What can be set.
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    /// Says why it cannot take this instance. Such runs are recorded as unsupported.
    fn check(&self, _instance: &Instance, _params: &Params) -> Result<(), String> {
        Ok(())
    }

    /// The budget when the user gives none. A solver that never stops by itself needs one.
    fn default_budget(&self) -> Budget {
        Budget::default()
    }

    /// Makes one run. It calls [`Context::spend`] before each evaluation, and returns once that is false.
    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure>;
}

/// Why a run gave no layout.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Failure {
    /// Something went wrong.
    Failed(String),
    /// The time ran out first.
    Timeout(String),
    /// Only trying showed that the solver cannot take the instance.
    Unsupported(String),
}
