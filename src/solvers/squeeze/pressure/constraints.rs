//! The gaps that must not be negative, in double precision, with their first and second derivatives.

use super::setting::Setting;
use super::shape::Shape;
use crate::geometry::{Point, edges};
use crate::solvers::squeeze::problem::{Piece, Problem};

/// A gap depends on x, y and the angle of one piece, on those of a second, and on the size.
pub const VARIABLES: usize = 7;
const SIZE: usize = 6;

/// Something of the first piece that must stay clear of an obstacle.
#[derive(Clone, Copy)]
pub struct Constraint {
    pub first: usize,
    /// In the piece's own coordinates. For a disc, its centre.
    corner: Point,
    clearance: f64,
    obstacle: Obstacle,
}

#[derive(Clone, Copy)]
enum Obstacle {
    /// The centre of this piece.
    Disc(usize),
    /// The line of an edge of this piece, by its outward normal. Its distance is part of the clearance.
    Edge(usize, Point),
    /// A side of the wall, by its outward normal and its distance at a size of 1.
    Side(Point, f64),
    Circle,
}

#[derive(Default)]
pub struct Gap {
    pub width: f64,
    pub slopes: [f64; VARIABLES],
    /// The second derivatives are `bend` times the outer product of `tangent` with itself, plus `twists`.
    pub tangent: [f64; VARIABLES],
    pub bend: f64,
    /// Row, column and value, of one half of the matrix.
    pub twists: [(usize, usize, f64); VARIABLES],
}

impl Constraint {
    pub fn second(&self) -> Option<usize> {
        if let Obstacle::Disc(second) | Obstacle::Edge(second, _) = self.obstacle { Some(second) } else { None }
    }

    pub fn measure(&self, pieces: &[Piece], size: f64) -> Gap {
        let arm = pieces[self.first].turn.apply(self.corner);
        let (point, mut gap) = (pieces[self.first].centre + arm, Gap::default());
        // The direction in which the corner widens the gap.
        let away = match self.obstacle {
            Obstacle::Disc(second) => {
                let offset = point - pieces[second].centre;
                gap.width = offset.length().max(f64::EPSILON);
                let (away, along) = (offset / gap.width, offset.right() / gap.width);
                (gap.slopes[3], gap.slopes[4]) = (-away.x, -away.y);
                (gap.tangent, gap.bend) = ([along.x, along.y, 0.0, -along.x, -along.y, 0.0, 0.0], 1.0 / gap.width);
                away
            }
            Obstacle::Edge(second, normal) => {
                let (away, offset) = (pieces[second].turn.apply(normal), point - pieces[second].centre);
                gap.width = away.dot(offset);
                (gap.slopes[3], gap.slopes[4], gap.slopes[5]) = (-away.x, -away.y, away.cross(offset));
                let twists = [-away.y, away.x, away.dot(arm), away.y, -away.x, -gap.width];
                (0..SIZE).for_each(|column| gap.twists[column] = (5, column, twists[column]));
                away
            }
            Obstacle::Side(normal, distance) => {
                (gap.width, gap.slopes[SIZE]) = (size * distance - normal.dot(point), distance);
                -normal
            }
            Obstacle::Circle => {
                let distance = point.length().max(f64::EPSILON);
                let along = point.right() / distance;
                (gap.width, gap.slopes[SIZE]) = (size - distance, 1.0);
                (gap.tangent, gap.bend) = ([along.x, along.y, arm.cross(along), 0.0, 0.0, 0.0, 0.0], -1.0 / distance);
                -point / distance
            }
        };
        gap.width -= self.clearance;
        (gap.slopes[0], gap.slopes[1], gap.slopes[2]) = (away.x, away.y, arm.cross(away));
        gap.twists[SIZE] = (2, 2, -away.dot(arm));
        gap
    }
}

/// All whose gaps are narrower than `near`.
pub fn list(problem: &Problem, setting: &Setting, pieces: &[Piece], size: f64, near: f64) -> Vec<Constraint> {
    let sides = setting.sides.iter().map(|&(normal, distance)| Obstacle::Side(normal, distance));
    let walls: Vec<Obstacle> = sides.chain(setting.sides.is_empty().then_some(Obstacle::Circle)).collect();
    let radius = |piece: usize| problem.forms[pieces[piece].form].radius;
    let mut constraints = Vec::new();
    let mut add = |constraint: Constraint| {
        if constraint.measure(pieces, size).width < near {
            constraints.push(constraint);
        }
    };
    for first in 0..pieces.len() {
        let (corners, own) = (setting.hull(), if setting.shape.is_some() { 0.0 } else { radius(first) });
        for (&corner, &obstacle) in corners.iter().flat_map(|corner| walls.iter().map(move |wall| (corner, wall))) {
            add(Constraint { first, corner, clearance: own + problem.margin, obstacle });
        }
        for second in 0..first {
            let clearance = radius(first) + radius(second) + problem.gap;
            if (pieces[first].centre - pieces[second].centre).length_squared() > (clearance + near) * (clearance + near)
            {
                continue;
            }
            let Some(Shape { rings, .. }) = &setting.shape else {
                add(Constraint { first, corner: Point::ORIGIN, clearance, obstacle: Obstacle::Disc(second) });
                continue;
            };
            for (own, its) in rings.iter().flat_map(|own| rings.iter().map(move |its| (own, its))) {
                across_best_edge([(first, &own[..]), (second, &its[..])], pieces).for_each(&mut add);
            }
        }
    }
    constraints
}

/// Keeps one convex part's corners beyond an edge of the other: the edge of least energy, or else of the widest gap.
fn across_best_edge<'a>(
    parts: [(usize, &'a [Point]); 2],
    pieces: &[Piece],
) -> impl Iterator<Item = Constraint> + use<'a> {
    let mut best = (f64::INFINITY, 0, Point::ORIGIN, 0.0);
    for host in 0..2 {
        let [(owner, ring), (guest, corners)] = [parts[host], parts[1 - host]];
        for (from, to) in edges(ring) {
            let normal = (to - from).right().unit();
            let (clearance, away) = (normal.dot(from), pieces[owner].turn.apply(normal));
            let limit = clearance - away.dot(pieces[guest].centre - pieces[owner].centre);
            let seen = pieces[guest].turn.inverse().apply(away);
            let depths = corners.iter().map(|corner| limit - seen.dot(*corner));
            let energy: f64 = depths.clone().map(|depth| depth * depth.max(0.0)).sum();
            let cost = if energy > 0.0 { energy } else { depths.fold(f64::NEG_INFINITY, f64::max) };
            if cost < best.0 {
                best = (cost, host, normal, clearance);
            }
        }
    }
    let (_, host, normal, clearance) = best;
    let ((first, corners), obstacle) = (parts[1 - host], Obstacle::Edge(parts[host].0, normal));
    corners.iter().map(move |&corner| Constraint { first, corner, clearance, obstacle })
}
