//! The plain twin of the energy: each pair of parts once, with a bounding test, and every edge of each.

use std::ops::Range;

use crate::geometry::{Point, edges};
use crate::solvers::squeeze::problem::{Kind, Piece, Problem, Wall};

/// The derivatives by a piece's position and by its angle.
pub type Derivatives = (Point, f64);

struct Body {
    owner: usize,
    kind: Kind,
    centre: Point,
    radius: f64,
    ring: Range<usize>,
}

/// A point that lies too deep, and the direction in which it would go deeper.
#[derive(Clone, Copy)]
struct Pressed {
    point: Point,
    depth: f64,
    deeper: Point,
}

/// Working space, kept from one call to the next.
#[derive(Default)]
pub struct Plain {
    bodies: Vec<Body>,
    points: Vec<Point>,
    /// The pieces, then the obstacles.
    pub derivatives: Vec<Derivatives>,
}

impl Plain {
    /// The energy of the pieces within the problem's wall, which stays where it is.
    pub fn energy(&mut self, problem: &Problem, pieces: &[Piece]) -> f64 {
        self.place(problem, pieces);
        let (mut energy, Plain { bodies, points, derivatives }) = (0.0, self);
        let centre = |owner: usize| pieces.get(owner).map_or(Point::ORIGIN, |piece| piece.centre);
        let mut charge = |pushed: usize, pusher: Option<usize>, Pressed { point, depth, deeper }: Pressed| {
            if depth <= 0.0 {
                return;
            }
            energy += depth * depth;
            for (owner, sign) in [(pushed, 2.0)].into_iter().chain(pusher.map(|pusher| (pusher, -2.0))) {
                derivatives[owner].0 += deeper * (sign * depth);
                derivatives[owner].1 += (point - centre(owner)).cross(deeper * (sign * depth));
            }
        };
        let ring = |body: &Body| &points[body.ring.clone()];
        for (index, a) in bodies.iter().enumerate().filter(|(_, body)| body.owner < pieces.len()) {
            outside(&problem.wall, a, ring(a), |pressed| charge(a.owner, None, pressed));
            for b in &bodies[index + 1..] {
                let reach = a.radius + b.radius;
                if a.owner != b.owner && (a.centre - b.centre).length_squared() < reach * reach {
                    overlap([a, b], [ring(a), ring(b)], |pushed, pusher, pressed| {
                        charge(pushed.owner, Some(pusher.owner), pressed);
                    });
                }
            }
        }
        energy
    }

    fn place(&mut self, problem: &Problem, pieces: &[Piece]) {
        self.bodies.clear();
        self.points.clear();
        self.derivatives.clear();
        for (owner, piece) in pieces.iter().chain(&problem.obstacles).enumerate() {
            let form = &problem.forms[piece.form];
            for part in &form.parts {
                let (place, first) =
                    (|point: Point| piece.centre + piece.turn.apply(part.arm + point), self.points.len());
                self.points.extend(part.corners.iter().map(|corner| place(corner.point)));
                let (centre, ring) = (place(Point::ORIGIN), first..self.points.len());
                self.bodies.push(Body { owner, kind: form.kind, centre, radius: part.radius, ring });
            }
            self.derivatives.push((Point::ORIGIN, 0.0));
        }
    }
}

/// Charges the points of one body that lie within the other, and says which is pushed by which.
fn overlap([a, b]: [&Body; 2], rings: [&[Point]; 2], mut charge: impl FnMut(&Body, &Body, Pressed)) {
    match (a.kind, b.kind) {
        (Kind::Disc, Kind::Disc) => {
            let offset = a.centre - b.centre;
            charge(
                b,
                a,
                Pressed { point: b.centre, depth: a.radius + b.radius - offset.length(), deeper: offset.unit() },
            );
        }
        (_, Kind::Disc) => charge(b, a, disc_in_ring(b.centre, b.radius, rings[0])),
        (Kind::Disc, _) => charge(a, b, disc_in_ring(a.centre, a.radius, rings[1])),
        kinds => {
            let only_the_deepest = kinds == (Kind::Box, Kind::Box);
            let mut least = (f64::INFINITY, 0, (Point::ORIGIN, Point::ORIGIN));
            for (side, edge) in (0..2).flat_map(|side| edges(rings[side]).map(move |edge| (side, edge))) {
                let squares = behind(edge, rings[1 - side]).map(|pressed| pressed.depth * pressed.depth);
                let energy = if only_the_deepest { squares.fold(0.0, f64::max) } else { squares.sum() };
                if energy == 0.0 {
                    return;
                }
                least = if energy < least.0 { (energy, side, edge) } else { least };
            }
            let (_, side, edge) = least;
            let charge = |pressed| charge([b, a][side], [a, b][side], pressed);
            charge_each(behind(edge, rings[1 - side]), only_the_deepest, charge);
        }
    }
}

fn charge_each(points: impl Iterator<Item = Pressed>, only_the_deepest: bool, charge: impl FnMut(Pressed)) {
    match only_the_deepest {
        true => points.max_by(|a, b| a.depth.total_cmp(&b.depth)).into_iter().for_each(charge),
        false => points.for_each(charge),
    }
}

fn behind((a, b): (Point, Point), ring: &[Point]) -> impl Iterator<Item = Pressed> {
    let deeper = -(b - a).right().unit();
    let corners = ring.iter().map(move |&point| Pressed { point, depth: (point - a).dot(deeper), deeper });
    corners.filter(|pressed| pressed.depth > 0.0)
}

fn disc_in_ring(point: Point, radius: f64, ring: &[Point]) -> Pressed {
    let foot = |(a, b): (Point, Point)| {
        a + (b - a) * ((point - a).dot(b - a) / (b - a).length_squared()).clamp(0.0, 1.0) - point
    };
    let nearest = edges(ring).map(foot).min_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(Point::ORIGIN);
    let sign = if edges(ring).all(|(a, b)| (b - a).cross(point - a) > 0.0) { -1.0 } else { 1.0 };
    Pressed { point, depth: radius - sign * nearest.length(), deeper: nearest.unit() * sign }
}

fn outside(wall: &Wall, body: &Body, ring: &[Point], mut charge: impl FnMut(Pressed)) {
    let centre = [body.centre];
    let (corners, rim) = if body.kind == Kind::Disc { (&centre[..], body.radius) } else { (ring, 0.0) };
    let pressed = |point: Point, (depth, deeper)| Pressed { point, depth, deeper };
    match wall {
        Wall::Circle(radius) if body.centre.length() + body.radius <= *radius => {}
        Wall::Circle(radius) => {
            corners.iter().for_each(|&at| charge(pressed(at, (at.length() + rim - radius, at.unit()))))
        }
        Wall::Ring(ring) => {
            for side in &ring.sides {
                let excess = |at: Point| if rim > 0.0 { side.disc_excess(at, rim) } else { side.excess(at) };
                charge_each(corners.iter().map(|&at| pressed(at, excess(at))), body.kind == Kind::Box, &mut charge);
            }
        }
    }
}
