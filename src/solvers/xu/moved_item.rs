//! A second twin of the state: a move prices only the moved polygon's pairs, in a plain loop with no early refusal.
//!
//! It shares the tuned state's test of overlap. The centre of mass moves with the polygon, so the radius is measured anew.

use super::annealing::State;
use super::problem::{Pose, Problem};
use crate::geometry::Point;

pub(super) struct MovedItem<'a> {
    problem: &'a Problem,
    poses: Vec<Pose>,
    placed: Vec<Vec<Point>>,
    /// Equation 5 for every pair, in both orders.
    depths: Vec<Vec<f64>>,
    overlapping_pairs: usize,
    overlap: f64,
    centre: Point,
    radius: f64,
    trial_corners: Vec<Point>,
    trial_depths: Vec<f64>,
}

impl<'a> MovedItem<'a> {
    pub fn new(problem: &'a Problem, poses: Vec<Pose>) -> MovedItem<'a> {
        let count = poses.len();
        let mut placed = vec![Vec::new(); count];
        (0..count).for_each(|piece| problem.pieces[piece].place(poses[piece], &mut placed[piece]));
        let mut state = MovedItem {
            problem,
            placed,
            depths: vec![vec![0.0; count]; count],
            overlapping_pairs: 0,
            overlap: 0.0,
            centre: problem.centre_of_mass(&poses),
            radius: 0.0,
            trial_corners: Vec::new(),
            trial_depths: vec![0.0; count],
            poses,
        };
        for piece in 0..count {
            state.try_move(piece, state.poses[piece], f64::INFINITY);
        }
        state
    }

    /// How much the overlap would rise. Leaves the trial's corners and depths behind.
    fn price_pairs(&mut self, piece: usize, pose: Pose) -> f64 {
        let (pieces, mut rise) = (&self.problem.pieces, 0.0);
        let moved = &pieces[piece];
        moved.place(pose, &mut self.trial_corners);
        for (other, (depth, old)) in self.trial_depths.iter_mut().zip(&self.depths[piece]).enumerate() {
            let (reach, offset) = (moved.radius + pieces[other].radius, self.poses[other].position - pose.position);
            let overlaps = offset.length_squared() < reach * reach
                && other != piece
                && moved.overlaps(&self.trial_corners, &pieces[other], &self.placed[other]);
            *depth = if overlaps { reach - offset.length() } else { 0.0 };
            rise += *depth - old;
        }
        rise
    }

    fn trial_radius(&self, piece: usize, centre: Point) -> f64 {
        let mut farthest = 0.0;
        for (other, corners) in self.placed.iter().enumerate() {
            for &corner in if other == piece { &self.trial_corners } else { corners } {
                let squared = (corner - centre).length_squared();
                if squared > farthest {
                    farthest = squared;
                }
            }
        }
        f64::sqrt(farthest)
    }
}

impl State for MovedItem<'_> {
    fn poses(&self) -> &[Pose] {
        &self.poses
    }

    fn cost(&self) -> f64 {
        self.problem.pair_weight * self.overlap + self.problem.radius_weight * self.radius
    }

    fn feasible_radius(&self) -> Option<f64> {
        (self.overlapping_pairs == 0).then_some(self.radius)
    }

    fn try_move(&mut self, piece: usize, pose: Pose, allowed: f64) -> bool {
        let Problem { pair_weight, radius_weight, pieces, .. } = self.problem;
        let centre = self.centre + (pose.position - self.poses[piece].position) * pieces[piece].weight;
        let (rise, radius) = (self.price_pairs(piece, pose), self.trial_radius(piece, centre));
        if pair_weight * rise + radius_weight * (radius - self.radius) >= allowed {
            return false;
        }
        for (other, &depth) in self.trial_depths.iter().enumerate() {
            let old = std::mem::replace(&mut self.depths[piece][other], depth);
            self.depths[other][piece] = depth;
            self.overlapping_pairs = self.overlapping_pairs + usize::from(depth > 0.0) - usize::from(old > 0.0);
        }
        self.overlap = if self.overlapping_pairs == 0 { 0.0 } else { self.overlap + rise };
        std::mem::swap(&mut self.placed[piece], &mut self.trial_corners);
        (self.poses[piece], self.centre, self.radius) = (pose, centre, radius);
        true
    }
}
