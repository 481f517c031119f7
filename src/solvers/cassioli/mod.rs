//! Equal rectangles, upright or level, in a convex region.
//!
//! # References
//! Cassioli and Locatelli (2011), "A heuristic approach for packing rectangles in convex regions".

mod configuration;
mod hopping;
#[cfg(feature = "twins")]
mod kernels;
mod neighbours;
mod penalty;
mod perturbation;
#[cfg(any(test, feature = "twins"))]
mod plain;
mod problem;
mod refine;
mod settings;
#[cfg(test)]
mod tests;
mod wall_map;
mod walls;

#[cfg(feature = "twins")]
pub(super) use kernels::kernels;

use super::{Failure, Solver};
use crate::model::{Feature, Instance, Layout};
use crate::search::{Budget, Context, Parameter, Params};
use problem::Problem;
use settings::Settings;

/// Stands in for the paper's time limit, without which a search for one rectangle too many never ends.
const DEFAULT_EVALUATIONS: u64 = 10_000_000;

pub(super) fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Method::BasinHopping), Box::new(Method::Multistart)]
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    BasinHopping,
    Multistart,
}

impl Solver for Method {
    fn name(&self) -> &str {
        match self {
            Method::BasinHopping => "mbh",
            Method::Multistart => "multistart",
        }
    }

    fn about(&self) -> &str {
        match self {
            Method::BasinHopping => "Monotonic basin hopping with restarts (Cassioli and Locatelli, Algorithm 1)",
            Method::Multistart => "Local searches from random starts: mbh without the hopping, as a baseline",
        }
    }

    fn accepts(&self) -> &str {
        "max-count or max-area of equal rectangles in a convex container without forbidden regions"
    }

    fn features(&self) -> Vec<Feature> {
        [Feature::COUNT_OR_AREA, Feature::NAMED_ROTATIONS, Feature::CONTAINERS, &[Feature::Rectangles]].concat()
    }

    fn parameters(&self) -> Vec<Parameter> {
        settings::parameters(*self)
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        problem::check(instance)?;
        settings::check(instance, params)
    }

    fn default_budget(&self) -> Budget {
        Budget { evaluations: Some(DEFAULT_EVALUATIONS), ..Budget::default() }
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let settings = Settings::new(*self, params);
        let problem = Problem::new(instance, settings.scaling, settings.wall_weight).map_err(Failure::Failed)?;
        hopping::raise_count(&problem, &settings, context);
        Ok(context.best().unwrap_or_default())
    }
}
