//! The tuned state: a move looks only at what the moved polygon touches, and stops once it is sure to be refused.

use super::annealing::State;
use super::discs::Discs;
use super::problem::{Pose, Problem};
use crate::geometry::Point;
use crate::search::vector::greater;

pub(super) struct Incremental<'a> {
    problem: &'a Problem,
    poses: Vec<Pose>,
    placed: Vec<Vec<Point>>,
    discs: Discs,
    /// For each piece, the others that it overlaps and by how much (equation 5).
    partners: Vec<Vec<(usize, f64)>>,
    overlapping_pairs: usize,
    overlap: f64,
    centre: Point,
    rim: Rim,
    trial_corners: Vec<Point>,
    trial_partners: Vec<(usize, f64)>,
}

/// The corner that lies farthest from the centre of mass.
#[derive(Clone, Copy, Default)]
struct Rim {
    piece: usize,
    corner: Point,
    radius: f64,
}

impl<'a> Incremental<'a> {
    pub fn new(problem: &'a Problem, poses: Vec<Pose>) -> Incremental<'a> {
        let count = poses.len();
        let mut state = Incremental {
            problem,
            placed: vec![Vec::new(); count],
            discs: Discs::new(&problem.pieces.iter().map(|piece| piece.radius).collect::<Vec<_>>()),
            partners: vec![Vec::new(); count],
            overlapping_pairs: 0,
            overlap: 0.0,
            centre: problem.centre_of_mass(&poses),
            rim: Rim::default(),
            trial_corners: Vec::new(),
            trial_partners: Vec::new(),
            poses,
        };
        (0..count).for_each(|piece| state.force_move(piece, state.poses[piece]));
        state
    }

    pub fn centre(&self) -> Point {
        self.centre
    }

    /// Whether the piece would overlap nothing there.
    pub fn is_free(&mut self, piece: usize, pose: Pose) -> bool {
        self.trial_overlap(piece, pose, f64::MIN_POSITIVE).is_some()
    }

    /// Makes the move, whatever it costs.
    pub fn force_move(&mut self, piece: usize, pose: Pose) {
        self.trial_overlap(piece, pose, f64::INFINITY);
        let centre = self.centre_after(piece, pose);
        let rim = self.trial_rim(piece, centre, self.radius_by_old_rim(piece, centre));
        self.commit(piece, pose, rim);
    }

    /// A lower bound on the radius once the piece has moved: the rim's corner stays, unless it is the piece's own.
    fn radius_by_old_rim(&self, piece: usize, centre: Point) -> f64 {
        if self.rim.piece == piece { 0.0 } else { self.rim.corner.distance(centre) }
    }

    fn centre_after(&self, piece: usize, pose: Pose) -> Point {
        self.centre + (pose.position - self.poses[piece].position) * self.problem.pieces[piece].weight
    }

    /// The overlap of the piece at the pose, unless it reaches `limit`. Leaves the trial's corners and partners behind.
    fn trial_overlap(&mut self, piece: usize, pose: Pose, limit: f64) -> Option<f64> {
        let pieces = &self.problem.pieces;
        let moved = &pieces[piece];
        let is_near = |squared: f64, radius: f64| squared < (radius + moved.radius) * (radius + moved.radius);
        // Inner circles that meet prove an overlap before the piece is even turned.
        let mut certain = 0.0;
        self.trial_partners.clear();
        self.discs.scan(pose.position, piece, is_near, |other| {
            let distance = self.poses[other].position.distance(pose.position);
            let depth = moved.radius + pieces[other].radius - distance;
            certain += if distance < moved.inner_radius + pieces[other].inner_radius { depth } else { 0.0 };
            self.trial_partners.push((other, depth));
        });
        if certain >= limit {
            return None;
        }
        moved.place(pose, &mut self.trial_corners);
        let (mut total, mut kept) = (0.0, 0);
        for index in 0..self.trial_partners.len() {
            let (other, depth) = self.trial_partners[index];
            if moved.overlaps(&self.trial_corners, &pieces[other], &self.placed[other]) {
                total += depth;
                if total >= limit {
                    return None;
                }
                self.trial_partners[kept] = (other, depth);
                kept += 1;
            }
        }
        self.trial_partners.truncate(kept);
        Some(total)
    }

    /// The rim with the trial's corners in place of the piece's. Its radius is known to be `at_least`.
    fn trial_rim(&self, piece: usize, centre: Point, at_least: f64) -> Rim {
        let (mut rim, mut farthest) = (Rim::default(), 0.0);
        let mut look_at = |owner: usize, corners: &[Point]| {
            for &corner in corners {
                let squared = (corner - centre).length_squared();
                if squared > farthest {
                    (rim.piece, rim.corner, farthest) = (owner, corner, squared);
                }
            }
        };
        look_at(piece, &self.trial_corners);
        let can_reach = |squared: f64, radius: f64| {
            // The margin keeps rounding from hiding the very corner that gave the bound.
            let room = greater(at_least * (1.0 - 1e-9) - radius, 0.0);
            squared >= room * room
        };
        self.discs.scan(centre, piece, can_reach, |other| look_at(other, &self.placed[other]));
        Rim { radius: farthest.sqrt(), ..rim }
    }

    fn commit(&mut self, piece: usize, pose: Pose, rim: Rim) {
        std::mem::swap(&mut self.placed[piece], &mut self.trial_corners);
        std::mem::swap(&mut self.partners[piece], &mut self.trial_partners);
        for &(other, depth) in &self.trial_partners {
            self.partners[other].retain(|&(partner, _)| partner != piece);
            self.overlap -= depth;
        }
        for index in 0..self.partners[piece].len() {
            let (other, depth) = self.partners[piece][index];
            self.partners[other].push((piece, depth));
            self.overlap += depth;
        }
        self.overlapping_pairs = self.overlapping_pairs + self.partners[piece].len() - self.trial_partners.len();
        if self.overlapping_pairs == 0 {
            self.overlap = 0.0;
        }
        self.centre = self.centre_after(piece, pose);
        self.discs.move_to(piece, pose.position);
        (self.poses[piece], self.rim) = (pose, rim);
    }
}

impl State for Incremental<'_> {
    fn poses(&self) -> &[Pose] {
        &self.poses
    }

    fn cost(&self) -> f64 {
        self.problem.pair_weight * self.overlap + self.problem.radius_weight * self.rim.radius
    }

    fn feasible_radius(&self) -> Option<f64> {
        (self.overlapping_pairs == 0).then_some(self.rim.radius)
    }

    fn try_move(&mut self, piece: usize, pose: Pose, allowed: f64) -> bool {
        let Problem { pair_weight, radius_weight, pieces, .. } = self.problem;
        let centre = self.centre_after(piece, pose);
        let by_old_rim = self.radius_by_old_rim(piece, centre);
        let least_radius = by_old_rim.max(pose.position.distance(centre) + pieces[piece].inner_radius);
        let old_overlap: f64 = self.partners[piece].iter().map(|&(_, depth)| depth).sum();
        let limit = old_overlap + (allowed - radius_weight * (least_radius - self.rim.radius)) / pair_weight;
        if limit <= 0.0 {
            return false;
        }
        let Some(overlap) = self.trial_overlap(piece, pose, limit) else { return false };
        let rim = self.trial_rim(piece, centre, least_radius);
        let is_accepted =
            pair_weight * (overlap - old_overlap) + radius_weight * (rim.radius - self.rim.radius) < allowed;
        if is_accepted {
            self.commit(piece, pose, rim);
        }
        is_accepted
    }
}
