//! `minosa`: section 2.1.

use super::annealing::{self, Schedule};
use super::pallet::{self, Pallet};
use super::state::Circle;
use super::walk::Walk;
use crate::model::{Feature, Instance, Layout, Objective};
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

pub(super) struct MinOsa;

impl Solver for MinOsa {
    fn name(&self) -> &str {
        "minosa"
    }

    fn about(&self) -> &str {
        "Annealing on a grid for the least overlap of a fixed set of circles (Correia, Oliveira and Ferreira, 2.1)"
    }

    fn accepts(&self) -> &str {
        "min-overlap: circles in a rectangle"
    }

    fn features(&self) -> Vec<Feature> {
        pallet::features(&[Feature::Objective(Objective::MinOverlap)])
    }

    fn parameters(&self) -> Vec<Parameter> {
        annealing::parameters(6).into_iter().chain(pallet::parameters()).collect()
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        Pallet::new(instance, params).map(drop)
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let (pallet, schedule) = (Pallet::new(instance, params).map_err(Failure::Failed)?, Schedule::new(params));
        let mut walk = start(&pallet, context);
        schedule.anneal(&mut walk, context, |walk, temperature, context| {
            annealing::log(walk, temperature, context);
            offer(&pallet, schedule.kept(walk), context);
        });
        Ok(pallet.layout(schedule.kept(&walk).0))
    }
}

/// All circles at random places. Pricing them is the run's first evaluation, which is always granted.
pub(super) fn start<'a>(pallet: &'a Pallet, context: &mut Context) -> Walk<'a> {
    context.spend();
    context.measure("step", pallet.step);
    Walk::among(pallet, &pallet.random_circles(usize::MAX, &mut context.rng))
}

/// An offer copies every circle, so it is made once for many iterations.
pub(super) fn offer(pallet: &Pallet, (circles, overlap): (&[Circle], f64), context: &mut Context) {
    context.offer(pallet.area(overlap), || pallet.layout(circles));
}
