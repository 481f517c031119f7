//! `xu-pso`: a standard particle swarm on equation 9. The paper only names the method, so this is a reconstruction.

use std::f64::consts::PI;

use rand::RngExt;

use super::problem::{self, Pose, Problem};
use crate::geometry::Point;
use crate::model::{Feature, Instance, Layout};
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

pub(super) struct ParticleSwarm;

impl Solver for ParticleSwarm {
    fn name(&self) -> &str {
        "xu-pso"
    }

    fn about(&self) -> &str {
        "Particle swarm on overlap and radius (the PSO of Xu, Xiao and Amos)"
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
        parameters()
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = Problem::new(instance, params);
        let starts = (0..params.whole("particles")).map(|_| problem.random_poses(&mut context.rng)).collect();
        Ok(fly(&problem, params, starts, context))
    }
}

pub(super) fn parameters() -> Vec<Parameter> {
    let own = [
        Parameter::whole("cycle", "Iterations of each phase (the paper's CYCLE)", 1..).default(3000),
        Parameter::whole("particles", "Size of the swarm", 1..=1000).default(40),
        Parameter::real("inertia", "Share of its velocity that a particle keeps", 0.0..=1.0).default(0.7298),
        Parameter::real("attraction", "Pull of a particle's own best, and of the swarm's", 0.0..=4.0).default(1.49618),
    ];
    own.into_iter().chain(problem::parameters()).collect()
}

struct Particle {
    poses: Vec<Pose>,
    velocities: Vec<[f64; 3]>,
    best: Vec<Pose>,
    best_cost: f64,
}

/// Flies a swarm from these layouts, in which each particle follows the best of all. Gives that best.
pub(super) fn fly(problem: &Problem, params: &Params, starts: Vec<Vec<Pose>>, context: &mut Context) -> Layout {
    let (inertia, attraction) = (params.real("inertia"), params.real("attraction"));
    let at_rest = |poses: Vec<Pose>| Particle {
        velocities: vec![[0.0; 3]; poses.len()],
        best: poses.clone(),
        poses,
        best_cost: f64::INFINITY,
    };
    let mut swarm: Vec<Particle> = starts.into_iter().map(at_rest).collect();
    let (mut leader, mut leader_cost) = (swarm[0].poses.clone(), f64::INFINITY);
    let mut placed = vec![Vec::new(); leader.len()];
    'flight: for iteration in 0..params.whole("cycle") {
        for particle in &mut swarm {
            if !context.spend() {
                break 'flight;
            }
            if iteration > 0 {
                particle.advance(&leader, inertia, attraction, problem.initial_radius, context);
            }
            let Some((cost, feasible_radius)) = cost_below(problem, &particle.poses, particle.best_cost, &mut placed)
            else {
                continue;
            };
            particle.best.copy_from_slice(&particle.poses);
            particle.best_cost = cost;
            if cost < leader_cost {
                leader.copy_from_slice(&particle.poses);
                leader_cost = cost;
            }
            if let Some(radius) = feasible_radius {
                context.offer(radius, || problem.layout(&particle.poses));
            }
        }
    }
    problem.result(&leader, context)
}

impl Particle {
    fn advance(&mut self, leader: &[Pose], inertia: f64, attraction: f64, top_speed: f64, context: &mut Context) {
        let coordinates = |pose: &Pose| [pose.position.x, pose.position.y, pose.angle];
        for (piece, (pose, velocity)) in self.poses.iter_mut().zip(&mut self.velocities).enumerate() {
            let (here, own, shared) = (coordinates(pose), coordinates(&self.best[piece]), coordinates(&leader[piece]));
            for (axis, limit) in [top_speed, top_speed, PI].into_iter().enumerate() {
                let pull = context.rng.random::<f64>() * (own[axis] - here[axis])
                    + context.rng.random::<f64>() * (shared[axis] - here[axis]);
                velocity[axis] = (inertia * velocity[axis] + attraction * pull).clamp(-limit, limit);
            }
            *pose = Pose {
                position: pose.position + Point::new(velocity[0], velocity[1]),
                angle: pose.angle + velocity[2],
            };
        }
    }
}

/// Equation 9, and the radius if nothing overlaps. Gives up once the cost is sure to reach `limit`.
pub(super) fn cost_below(
    problem: &Problem,
    poses: &[Pose],
    limit: f64,
    placed: &mut [Vec<Point>],
) -> Option<(f64, Option<f64>)> {
    let (pieces, centre) = (&problem.pieces, problem.centre_of_mass(poses));
    let (mut farthest, mut overlap) = (0.0_f64, 0.0);
    let cost = |farthest: f64, overlap: f64| problem.radius_weight * farthest.sqrt() + problem.pair_weight * overlap;
    for (index, (piece, pose)) in pieces.iter().zip(poses).enumerate() {
        piece.place(*pose, &mut placed[index]);
        farthest = placed[index].iter().map(|&corner| (corner - centre).length_squared()).fold(farthest, f64::max);
        if cost(farthest, 0.0) >= limit {
            return None;
        }
    }
    for first in 0..pieces.len() {
        for second in 0..first {
            let (reach, offset) =
                (pieces[first].radius + pieces[second].radius, poses[first].position - poses[second].position);
            if offset.length_squared() < reach * reach
                && pieces[first].overlaps(&placed[first], &pieces[second], &placed[second])
            {
                overlap += reach - offset.length();
                if cost(farthest, overlap) >= limit {
                    return None;
                }
            }
        }
    }
    Some((cost(farthest, overlap), (overlap == 0.0).then(|| farthest.sqrt())))
}
