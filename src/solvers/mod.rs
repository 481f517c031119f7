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
#[cfg(feature = "twins")]
pub use registry::all_kernels;
pub(crate) use restarted::Restarted;

use crate::model::{Feature, Instance, Layout};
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
        "any instance with only the features that it takes"
    }

    /// The features that it takes. It is given no instance that has another, and such runs are recorded as unsupported.
    fn features(&self) -> Vec<Feature> {
        Feature::BASIC.to_vec()
    }

    /// Whether it was rebuilt from a description too thin to follow. Tables mark such solvers.
    fn is_reconstruction(&self) -> bool {
        false
    }

    /// What can be set.
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    /// Says why it cannot take this instance, though it takes all its features. Such runs too are unsupported.
    fn check(&self, _instance: &Instance, _params: &Params) -> Result<(), String> {
        Ok(())
    }

    /// Whether it goes on from [`Context::start`]. If not, it is never given one.
    fn takes_start(&self) -> bool {
        false
    }

    /// The budget when the user gives none. A solver that never stops by itself needs one.
    fn default_budget(&self) -> Budget {
        Budget::default()
    }

    /// Makes one run. It calls [`Context::spend`] before each evaluation, and returns once that is false.
    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure>;
}

impl dyn Solver + '_ {
    /// Whether it may be given this instance, or why not: by its declaration, then by its own check.
    pub(crate) fn admit(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        let taken = self.features();
        match instance.features().into_iter().find(|feature| !taken.contains(feature)) {
            Some(feature) => Err(feature.refusal(&taken)),
            None => self.check(instance, params),
        }
    }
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
