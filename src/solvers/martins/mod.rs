//! Freely rotated polygons in a fixed container, by simulated annealing over no-fit polygons.
//!
//! # References
//! Martins and Tsuzuki (2008), "Rotational placement of irregular polygons over containers with fixed dimensions using
//! simulated annealing and no-fit polygons".

mod annealing;
mod body;
mod construction;
mod effort;
mod free_region;
mod inner_fit;
#[cfg(feature = "twins")]
mod kernels;
mod perimeter;
#[cfg(any(test, feature = "twins"))]
mod plain;
mod problem;
mod solution;
#[cfg(test)]
mod tests;

#[cfg(feature = "twins")]
pub(super) use kernels::kernels;

use super::{Failure, Solver};
use crate::model::{Feature, Instance, Layout};
use crate::search::{Context, Parameter, Params};

pub(super) fn solvers() -> Vec<Box<dyn Solver>> {
    vec![Box::new(NoFitAnnealing)]
}

struct NoFitAnnealing;

impl Solver for NoFitAnnealing {
    fn name(&self) -> &str {
        "nfp-sa"
    }

    fn about(&self) -> &str {
        "Simulated annealing over placements on the edge of the collision-free region (Martins and Tsuzuki)"
    }

    fn accepts(&self) -> &str {
        "rectangles and polygons in any container, for max-area or max-count"
    }

    fn features(&self) -> Vec<Feature> {
        let own = [Feature::Rectangles, Feature::Polygons, Feature::Forbidden];
        [Feature::COUNT_OR_AREA, Feature::NAMED_ROTATIONS, Feature::CONTAINERS, &own].concat()
    }

    fn parameters(&self) -> Vec<Parameter> {
        [vec![Parameter::reading()], solution::parameters(), problem::parameters(), annealing::parameters()].concat()
    }

    fn check(&self, instance: &Instance, _: &Params) -> Result<(), String> {
        problem::check(instance)
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = problem::Problem::new(instance, params);
        Ok(annealing::anneal(&problem, params, construction::Incremental::new(&problem), context))
    }
}
