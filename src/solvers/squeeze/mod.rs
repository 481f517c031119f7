//! Our own anytime solver for the whole model. docs/squeeze.md describes the method.
//!
//! An instance is compiled once into a [`Problem`], and its shapes decide which strategy searches it.

mod boxes;
mod general;
mod neighbours;
mod nesting;
mod physics;
mod pressure;
mod problem;
mod schedule;
mod stopped;
#[cfg(test)]
mod tests;

use problem::Problem;
use stopped::Stopped;

use super::{Failure, Solver};
use crate::model::{Feature, Instance, Layout, Objective};
use crate::search::{Budget, Context, Params};

const DEFAULT_SECONDS: f64 = 10.0;

pub(super) fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(Squeeze)]
}

#[cfg(feature = "twins")]
pub(super) fn kernels() -> Vec<super::kernels::Kernel> {
    physics::kernels()
}

struct Squeeze;

impl Solver for Squeeze {
    fn name(&self) -> &str {
        "squeeze"
    }

    fn about(&self) -> &str {
        "Our own anytime solver for the whole model"
    }

    fn features(&self) -> Vec<Feature> {
        Feature::all()
    }

    fn takes_start(&self) -> bool {
        true
    }

    fn default_budget(&self) -> Budget {
        Budget { seconds: Some(DEFAULT_SECONDS), ..Budget::default() }
    }

    fn solve(&self, instance: &Instance, _: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = Problem::new(instance);
        if schedule::search(&problem, context) == Err(Stopped::Optimal) {
            context.mark_optimal();
        }
        let (value, layout) = best_offered(instance, context)?;
        context.measure("density", instance.density(&layout, value));
        Ok(layout)
    }
}

fn best_offered(instance: &Instance, context: &mut Context) -> Result<(f64, Layout), Failure> {
    context.best_with_value().or(instance.objective().is_maximized().then(|| (0.0, Vec::new()))).ok_or_else(|| {
        let reason = match instance.objective() {
            Objective::MinOverlap => "found no place in the container for the largest circle",
            Objective::MinLength => "found no way to lay some item across the strip, within its margins",
            _ => "the items differ too much in size, or lie too far from their own origins, to be placed exactly",
        };
        Failure::Failed(reason.to_owned())
    })
}
