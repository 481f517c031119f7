//! Our own anytime solver for the whole model. docs/squeeze.md describes the method.
//!
//! An instance is compiled once into a [`Problem`], and its shapes decide which strategy searches it.

mod boxes;
mod general;
mod neighbours;
mod physics;
mod problem;
mod stopped;
#[cfg(test)]
mod tests;

use problem::Problem;

use super::{Failure, Solver};
use crate::model::{Instance, Layout};
use crate::search::{Budget, Context, Params};
use crate::verify::verify;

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

    fn default_budget(&self) -> Budget {
        Budget { seconds: Some(DEFAULT_SECONDS), ..Budget::default() }
    }

    fn solve(&self, instance: &Instance, _: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = Problem::new(instance);
        let _why_it_ended = match boxes::Sheet::new(&problem) {
            Some(sheet) => boxes::search(&sheet, context),
            None => general::search(&problem, context),
        };
        let layout = best_offered(instance, context)?;
        if let Some(density) = density(instance, &layout) {
            context.measure("density", density);
        }
        Ok(layout)
    }
}

fn best_offered(instance: &Instance, context: &mut Context) -> Result<Layout, Failure> {
    context.best().or(instance.objective().is_maximized().then(Vec::new)).ok_or_else(|| {
        let reason = match instance.container() {
            Some(_) => "found no place in the container for the largest circle",
            None => "the items differ too much in size, or lie too far from their own origins, to be placed exactly",
        };
        Failure::Failed(reason.to_owned())
    })
}

/// The share of the container, or of the circle found, that the items cover.
fn density(instance: &Instance, layout: &Layout) -> Option<f64> {
    let covered: f64 = layout.iter().map(|placement| instance.items()[placement.item].shape().area()).sum();
    let room = match instance.container() {
        Some(container) => container.area(),
        None => verify(instance, layout).ok().map(|radius| std::f64::consts::PI * radius * radius)?,
    };
    Some(covered / room)
}
