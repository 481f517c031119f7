//! Finds a place for one piece among the loaded ones: the best of some random tries.

use rand::RngExt;

use super::tuning::moves::FLUSH_CHANCE;
use crate::geometry::{Point, Turn};
use crate::solvers::squeeze::physics::Engine;
use crate::solvers::squeeze::problem::{Kind, Piece, Wall, in_unit_disc};
use crate::solvers::squeeze::stopped::Stopped;

/// How many bodies are tried for an edge near the area.
const MOST_HOSTS: usize = 30;

/// Where to look.
#[derive(Clone, Copy)]
pub enum Area {
    Anywhere,
    /// Within a distance of a point.
    Around(Point, f64),
}

/// The least strained of `tries` poses. It joins the loaded pieces.
pub fn insert(engine: &mut Engine, form: usize, area: Area, tries: usize) -> Result<Piece, Stopped> {
    let has_edges = engine.problem.forms[form].kind != Kind::Disc;
    let (mut best, mut least) = (Piece::upright(form, Point::ORIGIN), f64::INFINITY);
    for _ in 0..tries.max(1) {
        let mut piece = random_pose(engine, form, area);
        if has_edges && engine.rng().random_bool(FLUSH_CHANCE) {
            piece = against_an_edge(engine, piece, area).unwrap_or(piece);
        }
        let energy = engine.probe(&piece, least)?;
        if energy < least {
            (best, least) = (piece, energy);
        }
        if least <= engine.negligible {
            break;
        }
    }
    engine.add(&best);
    Ok(best)
}

pub fn random_pose(engine: &mut Engine, form: usize, area: Area) -> Piece {
    let (wall, _, rng) = engine.view();
    let centre = match area {
        Area::Anywhere => wall.sample(rng),
        Area::Around(centre, distance) => centre + in_unit_disc(rng) * distance,
    };
    let supply = &engine.problem.supplies[form];
    let turn = supply.turns.random(engine.rng());
    Piece { form, centre, turn, is_mirrored: supply.mirror_image.is_some() && engine.rng().random() }
}

/// The piece moved against an edge, corner to corner, and turned to lie flush with it if it may turn freely.
fn against_an_edge(engine: &mut Engine, piece: Piece, area: Area) -> Option<Piece> {
    let (problem, form) = (engine.problem, engine.problem.form_of(&piece));
    let (from, to) = random_edge(engine, area, form.radius)?;
    let (along, rng) = ((to - from).unit(), engine.rng());
    let mut turn = piece.turn;
    let part = form.parts.get(rng.random_range(0..form.parts.len().max(1)))?;
    if problem.supplies[piece.form].turns.is_free {
        let (own, wanted) = (part.corners[rng.random_range(0..part.corners.len())].normal, -along.right());
        turn = Turn { cos: own.dot(wanted), sin: own.cross(wanted) };
    }
    // The slant picks one end of a flush edge.
    let (end, slant) = if rng.random() { (from, -1e-3) } else { (to, 1e-3) };
    let towards = along * slant - along.right();
    let corners = part.corners.iter().map(|corner| turn.apply(part.arm + corner.point));
    let centre =
        end + along.right() * problem.gap - corners.max_by(|a, b| a.dot(towards).total_cmp(&b.dot(towards)))?;
    let is_in_area = match area {
        Area::Anywhere => true,
        Area::Around(middle, distance) => centre.distance(middle) < distance + 0.5 * form.radius,
    };
    is_in_area.then_some(Piece { centre, turn, ..piece })
}

/// An edge of a body or of the wall, with the free side on its right, that a piece in the area could touch.
fn random_edge(engine: &mut Engine, area: Area, radius: f64) -> Option<(Point, Point)> {
    let (wall, scene, rng) = engine.view();
    let wall_corners = if let Wall::Ring(ring) = wall { &ring.corners[..] } else { &[] };
    let hosts = scene.bodies.len() + wall_corners.len().min(3);
    for _ in 0..hosts.min(MOST_HOSTS) {
        let host = rng.random_range(0..hosts);
        let (from, to) = if host < scene.bodies.len() {
            let (ring, centre) = (scene.ring(host), scene.centres[host]);
            if ring.is_empty() {
                continue;
            }
            let edge = rng.random_range(0..ring.len());
            (centre + ring[edge].point, centre + ring[(edge + 1) % ring.len()].point)
        } else {
            let edge = rng.random_range(0..wall_corners.len());
            (wall_corners[(edge + 1) % wall_corners.len()], wall_corners[edge])
        };
        let Area::Around(middle, distance) = area else { return Some((from, to)) };
        let is_close = |end: Point| (end - middle).length_squared() < (distance + radius) * (distance + radius);
        if (is_close(from) || is_close(to)) && (middle - from).dot((to - from).right()) > 0.0 {
            return Some((from, to));
        }
    }
    None
}
