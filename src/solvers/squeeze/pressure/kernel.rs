//! The overlap of eight pairs of convex parts at once.
//!
//! The energy is that of `physics::contact`: the least, over the edges of either part, of the squared depths of the
//! other's corners behind it.

use super::lanes::{Lanes, with_widest_lanes};
use super::points::Points;
use super::shape::Part;

/// Where eight pieces lie, each seen from another.
#[derive(Clone, Copy)]
pub struct Relative<const AVX: bool = false> {
    pub offset: Points<AVX>,
    pub turn: Points<AVX>,
}

/// Energies, with their derivatives by the second piece's position, in the first's coordinates, and by its angle.
#[derive(Clone, Copy, Default)]
pub struct Pushes {
    pub energy: Lanes,
    pub slope: Points,
    pub spin: Lanes,
}

/// An edge of one part in another's coordinates, and the energy of that one's corners behind it.
struct Edge<const AVX: bool> {
    energy: Lanes<AVX>,
    normal: Points<AVX>,
    limit: Lanes<AVX>,
}

impl<const AVX: bool> Relative<AVX> {
    #[inline(always)]
    fn of(pose: &Relative) -> Self {
        Relative { offset: pose.offset.cast(), turn: pose.turn.cast() }
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        Relative { offset: -self.offset.turned_back(self.turn), turn: Points { x: self.turn.x, y: -self.turn.y } }
    }

    /// An edge of the first piece in the second's coordinates.
    #[inline(always)]
    fn carry(self, (normal, distance): &(Points, Lanes)) -> (Points<AVX>, Lanes<AVX>) {
        (normal.cast().turned_back(self.turn), distance.cast() - normal.cast().dot(self.offset))
    }
}

impl Part {
    /// The overlaps of this part of the first pieces with a part of the second.
    #[inline(never)]
    pub fn overlaps(&self, other: &Part, poses: &[Relative], pushes: &mut [Pushes]) {
        with_widest_lanes!(self.overlaps_in(other, poses, pushes))
    }

    /// Likewise their distances, or less. Where the circles around the parts are `enough` apart, it looks no closer.
    #[inline(never)]
    pub fn distances(&self, other: &Part, poses: &[Relative], enough: f32, distances: &mut [Lanes]) {
        with_widest_lanes!(self.distances_in(other, poses, enough, distances))
    }

    #[inline(always)]
    fn overlaps_in<const AVX: bool>(&self, other: &Part, poses: &[Relative], pushes: &mut [Pushes]) {
        for (pushes, pose) in pushes.iter_mut().zip(poses) {
            let pose = Relative::<AVX>::of(pose);
            let (own, its) = (self.best_edge(other, pose), other.best_edge(self, pose.inverse()));
            // In the coordinates of whichever piece lends the corners.
            let normal = its.normal.where_less(its.energy, own.energy, own.normal);
            let limit = its.energy.if_less(own.energy, its.limit, own.limit);
            let (mut depths, mut moment) = (Lanes::ZERO, Lanes::ZERO);
            for (own_corner, its_corner) in self.corners.iter().zip(&other.corners) {
                let corner = own_corner.cast().where_less(its.energy, own.energy, its_corner.cast());
                let depth = (limit - normal.dot(corner)).positive_part();
                depths += depth;
                moment += corner.cross(normal) * depth;
            }
            let (slope, spin) = (normal * (depths + depths), moment + moment);
            *pushes = Pushes {
                energy: its.energy.min(own.energy).cast(),
                slope: slope.where_less(its.energy, own.energy, -slope.turned(pose.turn)).cast(),
                spin: its.energy.if_less(own.energy, spin - pose.offset.cross(slope), -spin).cast(),
            };
        }
    }

    #[inline(always)]
    fn best_edge<const AVX: bool>(&self, other: &Part, pose: Relative<AVX>) -> Edge<AVX> {
        let mut best = Edge { energy: Lanes::all(f32::MAX), normal: pose.turn, limit: Lanes::ZERO };
        for edge in &self.edges {
            let ((normal, limit), mut energy) = (pose.carry(edge), Lanes::ZERO);
            for corner in &other.corners {
                let depth = (limit - normal.dot(corner.cast())).positive_part();
                energy += depth * depth;
            }
            best = Edge {
                energy: energy.min(best.energy),
                normal: normal.where_less(energy, best.energy, best.normal),
                limit: energy.if_less(best.energy, limit, best.limit),
            };
        }
        best
    }

    #[inline(always)]
    fn distances_in<const AVX: bool>(&self, other: &Part, poses: &[Relative], enough: f32, distances: &mut [Lanes]) {
        for (distances, pose) in distances.iter_mut().zip(poses) {
            let pose = Relative::<AVX>::of(pose);
            let between = pose.offset + other.middle.cast().turned(pose.turn) - self.middle.cast();
            let mut least = between.dot(between).sqrt() - (self.radius + other.radius);
            if least.lanes_below(Lanes::all(enough)) != 0 {
                least = least.max(self.widest_gap(other, pose)).max(other.widest_gap(self, pose.inverse()));
            }
            *distances = least.cast();
        }
    }

    #[inline(always)]
    fn widest_gap<const AVX: bool>(&self, other: &Part, pose: Relative<AVX>) -> Lanes<AVX> {
        let mut widest = Lanes::all(f32::MIN);
        for edge in &self.edges {
            let ((normal, limit), mut nearest) = (pose.carry(edge), Lanes::all(f32::MAX));
            for corner in &other.corners {
                nearest = nearest.min(normal.dot(corner.cast()));
            }
            widest = widest.max(nearest - limit);
        }
        widest
    }
}
