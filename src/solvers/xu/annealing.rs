//! `xu-sa`: Algorithm 2.

use std::f64::consts::PI;

use super::problem::{self, Pose, Problem};
use super::state::Incremental;
use crate::model::{Feature, Instance, Layout};
use crate::search::annealing::acceptable_rise;
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

pub(super) struct Annealing;

impl Solver for Annealing {
    fn name(&self) -> &str {
        "xu-sa"
    }

    fn about(&self) -> &str {
        "Simulated annealing on overlap and radius (Xu, Xiao and Amos, Algorithm 2)"
    }

    fn accepts(&self) -> &str {
        problem::ACCEPTS
    }

    fn features(&self) -> Vec<Feature> {
        problem::FEATURES.to_vec()
    }

    fn parameters(&self) -> Vec<Parameter> {
        let own = [
            Parameter::whole("imax", "Iterations", 1..).derived("20000 for each item"),
            Parameter::whole("cmax", "Iterations at each temperature", 1..).derived("100 for each item"),
            Parameter::positive("t0", "First temperature")
                .derived("100, times the power of ten of the mean item radius")
                .literal(100),
            Parameter::fraction("cooling", "Factor from one temperature to the next").default(0.95),
            Parameter::real("emax", "Stop once the cost is no higher", 0.0..).default(0),
        ];
        own.into_iter().chain(problem::parameters()).collect()
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = Problem::new(instance, params);
        let state = Incremental::new(&problem, problem.random_poses(&mut context.rng));
        Ok(anneal(&problem, params, state, context))
    }
}

/// A layout that can price and make the move of one polygon.
pub(super) trait State {
    fn poses(&self) -> &[Pose];
    /// Equation 9.
    fn cost(&self) -> f64;
    /// The radius, if nothing overlaps.
    fn feasible_radius(&self) -> Option<f64>;
    /// Makes the move if the cost rises by less than `allowed`.
    fn try_move(&mut self, piece: usize, pose: Pose, allowed: f64) -> bool;
}

/// Algorithm 2.
pub(super) fn anneal(problem: &Problem, params: &Params, mut state: impl State, context: &mut Context) -> Layout {
    let count = problem.pieces.len();
    let iterations = params.whole_or("imax", 20_000 * count as u64);
    let stage_length = params.whole_or("cmax", 100 * count as u64);
    let (cooling, good_enough) = (params.real("cooling"), params.real("emax"));
    // The paper's 100 is for items whose radii lie between 1 and 10.
    let mut temperature = params.real_or("t0", 100.0 * libm::pow(10.0, libm::log10(problem.mean_radius()).floor()));
    let mut next_cooling = stage_length;
    for (iteration, piece) in (0..iterations).zip((0..count).cycle()) {
        if state.cost() <= good_enough || !context.spend() {
            break;
        }
        // Equations 10 and 11.
        let reach = iterations as f64 / (iteration as f64 - 2.0 * iterations as f64) + 1.05;
        let pose = state.poses()[piece].perturbed(reach * problem.initial_radius, reach * PI, &mut context.rng);
        if state.try_move(piece, pose, acceptable_rise(temperature, &mut context.rng))
            && let Some(radius) = state.feasible_radius()
        {
            context.offer(radius, || problem.layout(state.poses()));
        }
        if iteration + 1 == next_cooling {
            temperature *= cooling;
            next_cooling += stage_length;
        }
    }
    problem.result(state.poses(), context)
}
