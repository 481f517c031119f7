//! `xu-ca-psls`: compaction toward the centre, then a particle swarm as local search. A reconstruction.

use std::f64::consts::PI;

use rand::RngExt;

use super::annealing::State;
use super::problem::{self, Pose, Problem};
use super::state::Incremental;
use super::swarm;
use crate::model::{Feature, Instance, Layout};
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

/// A step is the mean item radius, halved up to this many times.
const HALVINGS: u32 = 7;

pub(super) struct CompactionThenSwarm;

impl Solver for CompactionThenSwarm {
    fn name(&self) -> &str {
        "xu-ca-psls"
    }

    fn about(&self) -> &str {
        "Compaction toward the centre, then a particle swarm around the result (the CA-PSLS of Xu, Xiao and Amos)"
    }

    fn accepts(&self) -> &str {
        problem::ACCEPTS
    }

    fn is_reconstruction(&self) -> bool {
        true
    }

    fn features(&self) -> Vec<Feature> {
        problem::FEATURES.to_vec()
    }

    fn parameters(&self) -> Vec<Parameter> {
        let spread = Parameter::positive(
            "spread",
            "How far the swarm starts from the compacted layout, in mean item radii and radians",
        );
        swarm::parameters().into_iter().chain([spread.default(0.1)]).collect()
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = Problem::new(instance, params);
        let mut state = scatter(&problem, context);
        compact(&problem, &mut state, params.whole("cycle"), context);
        let (spread, mut starts) = (params.real("spread"), vec![state.poses().to_vec()]);
        let distance = spread * problem.mean_radius();
        for _ in 1..params.whole("particles") {
            starts.push(state.poses().iter().map(|pose| pose.perturbed(distance, spread, &mut context.rng)).collect());
        }
        Ok(swarm::fly(&problem, params, starts, context))
    }
}

/// A random layout without overlap. A piece that finds no room looks ever farther out.
fn scatter<'a>(problem: &'a Problem, context: &mut Context) -> Incremental<'a> {
    let mut state = Incremental::new(problem, problem.random_poses(&mut context.rng));
    for piece in 0..problem.pieces.len() {
        let (mut pose, mut reach) = (state.poses()[piece], problem.initial_radius);
        while !state.is_free(piece, pose) {
            pose = Pose::default().perturbed(reach, PI, &mut context.rng);
            reach *= 1.05;
        }
        state.force_move(piece, pose);
    }
    state
}

/// In each cycle every piece tries one step toward the centre of mass, with a wobble that lets it slide and turn.
fn compact(problem: &Problem, state: &mut Incremental, cycles: u64, context: &mut Context) {
    let longest = problem.mean_radius();
    for piece in (0..cycles).flat_map(|_| 0..problem.pieces.len()) {
        if let Some(radius) = state.feasible_radius() {
            context.offer(radius, || problem.layout(state.poses()));
        }
        if !context.spend() {
            return;
        }
        let (pose, share) = (state.poses()[piece], 1.0 / f64::from(1 << context.rng.random_range(0..=HALVINGS)));
        let (inward, step) = (state.centre() - pose.position, share * longest);
        let position = pose.position + inward * (step / inward.length().max(step));
        let trial = Pose { position, ..pose }.perturbed(2.0 * step, share, &mut context.rng);
        if trial.position.distance(state.centre()) < inward.length() && state.is_free(piece, trial) {
            state.force_move(piece, trial);
        }
    }
}
