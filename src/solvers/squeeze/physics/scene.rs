//! The convex parts of the pieces where they now lie.

use std::ops::Range;

use super::contact::{self, Push};
use crate::geometry::{Bounds, Point, Turn};
use crate::solvers::squeeze::problem::{Corner, Kind, Piece, Problem, Side, Wall};

/// A convex part of a piece.
#[derive(Clone)]
pub struct Body {
    pub kind: Kind,
    /// The number of its piece among those that move.
    pub owner: usize,
    /// From the piece's centre to the body's.
    pub arm: Point,
    pub radius: f64,
    /// The distance from the centre to the nearest edge.
    pub inner: f64,
    /// Half the sides of a box that holds the body at any angle that a descent can give it.
    pub half: Point,
    pub corners: Range<usize>,
}

/// The bodies that stay where they are, then those that move.
#[derive(Default)]
pub struct Scene {
    pub bodies: Vec<Body>,
    pub centres: Vec<Point>,
    pub corners: Vec<Corner>,
    /// How many bodies stay.
    pub fixed: usize,
    /// The first body of each piece that moves.
    firsts: Vec<usize>,
    /// How many of the bodies are obstacles, and how far pieces must stay from those and from each other.
    obstacles: usize,
    margin: f64,
    gap: f64,
}

impl Scene {
    /// Empties the scene but for the obstacles and these pieces, which then stay.
    pub fn fix(&mut self, problem: &Problem, pieces: &[Piece]) {
        self.fixed = 0;
        self.load(problem, &problem.obstacles);
        self.obstacles = self.bodies.len();
        (self.margin, self.gap) = (if self.obstacles > 0 { problem.margin } else { 0.0 }, problem.gap);
        pieces.iter().for_each(|piece| self.add(problem, piece));
        self.fixed = self.bodies.len();
        self.firsts.clear();
    }

    /// Replaces the pieces that move.
    pub fn load(&mut self, problem: &Problem, pieces: &[Piece]) {
        self.firsts.clear();
        self.truncate(self.fixed);
        pieces.iter().for_each(|piece| self.add(problem, piece));
    }

    #[inline]
    pub fn add(&mut self, problem: &Problem, piece: &Piece) {
        let (form, owner) = (problem.form_of(piece), self.firsts.len());
        self.firsts.push(self.bodies.len());
        for part in &form.parts {
            let half = match piece.turn {
                _ if problem.turns_freely => Point::new(part.radius, part.radius),
                Turn { cos: 0.0, .. } => Point::new(part.half.y, part.half.x),
                Turn { sin: 0.0, .. } => part.half,
                _ if form.kind == Kind::Disc => part.half,
                turn => {
                    let corners = part.corners.iter().map(|corner| turn.apply(corner.point));
                    Bounds::of(corners.flat_map(|corner| [corner, -corner])).max
                }
            };
            let (arm, first) = (piece.turn.apply(part.arm), self.corners.len());
            self.corners.extend(part.corners.iter().map(|corner| corner.turned(piece.turn)));
            let corners = first..self.corners.len();
            self.bodies.push(Body {
                kind: form.kind,
                owner,
                arm,
                radius: part.radius,
                inner: part.inner,
                half,
                corners,
            });
            self.centres.push(piece.centre + arm);
        }
    }

    #[inline]
    fn truncate(&mut self, bodies: usize) {
        self.bodies.truncate(bodies);
        self.centres.truncate(bodies);
        self.corners.truncate(self.bodies.last().map_or(0, |body| body.corners.end));
    }

    #[inline]
    pub fn ring(&self, body: usize) -> &[Corner] {
        &self.corners[self.bodies[body].corners.clone()]
    }

    /// Whether two bodies, the lower number first, cannot move against each other.
    #[inline]
    pub fn are_rigid(&self, first: usize, second: usize) -> bool {
        second < self.fixed || (first >= self.fixed && self.bodies[first].owner == self.bodies[second].owner)
    }

    /// How far two bodies must stay apart.
    #[inline]
    pub fn clearance(&self, first: usize, second: usize) -> f64 {
        if first.min(second) < self.obstacles { self.margin } else { self.gap }
    }

    /// What a box must grow by on each side, so that two which do not meet are surely far enough apart.
    #[inline]
    pub fn halo(&self) -> Point {
        Point::new(0.5, 0.5) * self.margin.max(self.gap)
    }

    /// The overlap of two bodies, if they have one.
    #[inline]
    pub fn contact(&self, first: usize, second: usize, hint: &mut usize) -> Option<Push> {
        let (a, b, offset) = (&self.bodies[first], &self.bodies[second], self.centres[second] - self.centres[first]);
        let clearance = self.clearance(first, second);
        let reach = a.radius + b.radius + clearance;
        if offset.length_squared() >= reach * reach {
            return None;
        }
        match (a.kind, b.kind) {
            (Kind::Disc, Kind::Disc) => contact::discs(offset, reach),
            (_, Kind::Disc) => contact::ring_and_disc(self.ring(first), offset, b.radius + clearance),
            (Kind::Disc, _) => contact::ring_and_disc(self.ring(second), -offset, a.radius + clearance)
                .map(|push| push.reversed(-offset)),
            (Kind::Box, Kind::Box) if clearance > 0.0 => contact::boxes_apart(offset, a.half + b.half, clearance),
            _ if clearance > 0.0 => contact::rings_apart(self.ring(first), self.ring(second), offset, clearance, hint),
            (Kind::Box, Kind::Box) => contact::boxes(offset, a.half + b.half),
            (Kind::Rectangle, Kind::Rectangle) => contact::rectangles(self.ring(first), self.ring(second), offset),
            _ => contact::rings(self.ring(first), self.ring(second), [a.inner, b.inner], offset, hint),
        }
    }

    /// How a body crosses a circle, and the sum of its depths there.
    #[inline]
    pub fn against_circle(&self, body: usize, middle: Point, radius: f64) -> Option<(Push, f64)> {
        let (offset, room) = (self.centres[body] - middle, radius - self.bodies[body].radius);
        if room > 0.0 && offset.length_squared() <= room * room {
            return None;
        }
        let (mut push, mut depths) = (Push::default(), 0.0);
        if self.bodies[body].kind == Kind::Disc {
            let distance = offset.length();
            depths = distance - room;
            push.press(depths, if distance > 0.0 { offset / distance } else { offset }, Point::ORIGIN);
        }
        for corner in self.ring(body) {
            let point = offset + corner.point;
            if point.length_squared() > radius * radius {
                let distance = point.length();
                depths += distance - radius;
                push.press(distance - radius, point * (1.0 / distance), corner.point);
            }
        }
        Some((push, depths))
    }

    /// Whether a body may cross a side before it has moved by `margin`.
    #[inline]
    pub fn is_near(&self, body: usize, side: &Side, margin: f64) -> bool {
        let (Body { kind, radius, half, .. }, centre) = (&self.bodies[body], self.centres[body]);
        match kind {
            Kind::Box => side.excess(centre + foremost(*half, side)).0 + side.steepness * margin > 0.0,
            _ => side.excess(centre).0 + side.steepness * (radius + margin) > 0.0,
        }
    }

    /// How a body crosses a side of the wall.
    #[inline]
    pub fn against_side(&self, body: usize, side: &Side) -> Push {
        let (Body { kind, radius, half, .. }, centre) = (&self.bodies[body], self.centres[body]);
        let mut push = Push::default();
        let mut press = |(depth, deeper): (f64, Point), arm: Point| {
            if depth > 0.0 {
                push.press(depth, deeper, arm);
            }
        };
        match kind {
            Kind::Disc => press(side.disc_excess(centre, *radius), Point::ORIGIN),
            Kind::Box => press(side.excess(centre + foremost(*half, side)), Point::ORIGIN),
            _ => self.ring(body).iter().for_each(|corner| press(side.excess(centre + corner.point), corner.point)),
        }
        push
    }

    /// How a body crosses the true wall of a region, near this side of the outline. A disc keeps to the outline.
    pub fn against_region(&self, body: usize, side: &Side, problem: &Problem) -> Push {
        let (Body { kind, radius, .. }, centre) = (&self.bodies[body], self.centres[body]);
        if *kind == Kind::Disc {
            return self.against_side(body, side);
        }
        let mut push = Push::default();
        for corner in self.ring(body).iter().filter(|corner| side.excess(centre + corner.point).0 > -1e-3 * radius) {
            let beyond = problem.beyond_region(centre + corner.point).filter(|&(depth, _)| depth > 0.0);
            beyond.for_each(|(depth, deeper)| push.press(depth, deeper, corner.point));
        }
        push
    }

    /// The energy of all that a loaded piece overlaps. The sum stops once it passes `enough`.
    pub fn strain(&self, piece: usize, wall: &Wall, enough: f64) -> f64 {
        let own = self.firsts[piece]..self.firsts.get(piece + 1).copied().unwrap_or(self.bodies.len());
        let mut energy = 0.0;
        for body in own.clone() {
            match wall {
                Wall::Circle(radius) => {
                    energy += self.against_circle(body, Point::ORIGIN, *radius).map_or(0.0, |(push, _)| push.energy);
                }
                Wall::Ring(ring) => {
                    let near = ring.sides.iter().filter(|side| self.is_near(body, side, 0.0));
                    energy += near.map(|side| self.against_side(body, side).energy).sum::<f64>();
                }
            }
            let (centre, half) = (self.centres[body], self.bodies[body].half + self.halo() * 2.0);
            for (other, (place, Body { half: other_half, .. })) in self.centres.iter().zip(&self.bodies).enumerate() {
                let (offset, reach) = (*place - centre, half + *other_half);
                if (offset.x.abs() < reach.x) & (offset.y.abs() < reach.y) && !own.contains(&other) {
                    if energy > enough {
                        return energy;
                    }
                    energy += self.contact(other, body, &mut 0).map_or(0.0, |push| push.energy);
                }
            }
        }
        energy
    }

    /// The strain that a further piece would have.
    pub fn probe(&mut self, problem: &Problem, piece: &Piece, wall: &Wall, enough: f64) -> f64 {
        let bodies = self.bodies.len();
        self.add(problem, piece);
        let energy = self.strain(self.firsts.len() - 1, wall, enough);
        self.firsts.pop();
        self.truncate(bodies);
        energy
    }

    /// How far the bodies that move reach in a direction.
    pub fn extent(&self, direction: Point) -> f64 {
        let beyond_centre = |body: usize| match self.bodies[body].kind {
            Kind::Disc => self.bodies[body].radius,
            _ => self.ring(body).iter().map(|corner| corner.point.dot(direction)).fold(f64::NEG_INFINITY, f64::max),
        };
        let extents =
            (self.fixed..self.bodies.len()).map(|body| self.centres[body].dot(direction) + beyond_centre(body));
        extents.fold(f64::NEG_INFINITY, f64::max)
    }

    /// The distance from the origin to the farthest point of any body that moves.
    pub fn reach(&self) -> f64 {
        let reach = |body: usize| match self.bodies[body].kind {
            Kind::Disc => self.centres[body].length() + self.bodies[body].radius,
            _ => self.ring(body).iter().map(|corner| (self.centres[body] + corner.point).length()).fold(0.0, f64::max),
        };
        (self.fixed..self.bodies.len()).map(reach).fold(0.0, f64::max)
    }
}

/// The corner of a box that meets a side first. One serves, since a side's normals lie in one octant.
#[inline]
fn foremost(half: Point, side: &Side) -> Point {
    Point::new(half.x.copysign(side.outward.x), half.y.copysign(side.outward.y))
}
