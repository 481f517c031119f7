//! Jigsaws: a rectangle cut into pieces, so that a layout of all of them is known.

use std::f64::consts::TAU;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Family, Generated};
use crate::geometry::{Bounds, Point, Polygon, Turn, edges};
use crate::model::{Container, Count, Instance, Invalid, Item, MAX_ITEMS, Objective, Placement, Rotation, Shape, Wall};
use crate::search::{Generator, Parameter, Params};

const HEIGHT: f64 = 100.0;
/// Each cut is the best of this many, which keeps slivers rare.
const CANDIDATES: usize = 6;
/// The smaller half of a cut has at least this share of the area.
const LEAST_SHARE: f64 = 0.3;
const MOST_ATTEMPTS: usize = 10_000;

pub(super) fn families() -> Vec<Family> {
    vec![Family {
        name: "jigsaw",
        about: "A rectangle of height 100 cut into pieces, which are turned and shuffled; all of them fit",
        parameters: || {
            vec![
                Parameter::whole("pieces", "How many pieces", 1..=MAX_ITEMS as u64).default(10),
                Parameter::real("spare", "The container's area is 1 + spare times the pieces'", 0.0..=100.0)
                    .default(0.1),
                Parameter::real("bent", "The share of cuts with a bend, which makes a piece non-convex", 0.0..=1.0)
                    .default(0.5),
                Parameter::real("aspect", "The rectangle's width over its height", 0.1..=10.0).default(1),
                Parameter::choice("rotation", "The rotation rule", &["none", "right-angle", "free"]).default("free"),
            ]
        },
        size: "pieces",
        generate,
    }]
}

fn generate(name: &str, params: &Params, rng: &mut Generator) -> Result<Generated, Invalid> {
    let size = Point::new(HEIGHT * params.real("aspect"), HEIGHT);
    let whole = Polygon::from_bounds(Bounds { min: Point::ORIGIN, max: size });
    let mut pieces = vec![(whole.area(), whole)];
    for _ in 1..params.whole("pieces") {
        let Some((_, largest)) = pieces.pop() else { break };
        for half in halve(&largest, rng.random_bool(params.real("bent")), rng)? {
            let area = half.area();
            pieces.insert(pieces.partition_point(|(other, _)| *other < area), (area, half));
        }
    }
    pieces.shuffle(rng);

    let rotation = match params.choice("rotation") {
        "none" => Rotation::None,
        "right-angle" => Rotation::RightAngle,
        _ => Rotation::Free,
    };
    let (mut items, mut solution) = (Vec::new(), Vec::new());
    for (_, piece) in pieces {
        // A piece's own coordinates must not give its place or its angle away.
        let angle = match rotation.poses().degrees() {
            Some([only]) => only.to_radians(),
            Some(degrees) => degrees[rng.random_range(0..degrees.len() as i32) as usize].to_radians(),
            None => rng.random_range(0.0..TAU),
        };
        let (centre, back) = (piece.centroid(), Turn::new(-angle));
        let own = Polygon::new(piece.vertices().iter().map(|&corner| back.apply(corner - centre)));
        solution.push(Placement::new(items.len(), centre, angle));
        items.push(Item::new(Shape::Polygon(own.map_err(|_| no_cut())?), Count::Limited(1))?);
    }
    let room = size * (1.0 + params.real("spare")).sqrt();
    let container = Container::new(Wall::Rectangle(room.x, room.y), Vec::new())?;
    let instance = Instance::new(name, Objective::MaxArea, rotation, Some(container), items)?;
    Ok(Generated { instance, solution: Some(solution) })
}

fn no_cut() -> Invalid {
    Invalid::new("a piece of this jigsaw is too thin to cut", "choose another seed")
}

fn halve(piece: &Polygon, is_bent: bool, rng: &mut Generator) -> Result<[Polygon; 2], Invalid> {
    let roundness = |half: &Polygon| {
        let perimeter: f64 = edges(half.vertices()).map(|(a, b)| a.distance(b)).sum();
        half.area() / (perimeter * perimeter)
    };
    let merit = |[first, second]: &[Polygon; 2]| roundness(first).min(roundness(second));
    let candidates = (0..MOST_ATTEMPTS).filter_map(|_| random_cut(piece, is_bent, rng)).take(CANDIDATES);
    candidates.max_by(|a, b| merit(a).total_cmp(&merit(b))).ok_or_else(no_cut)
}

/// The two sides of a cut from one edge to another, if it stays inside the piece and halves it roughly.
fn random_cut(piece: &Polygon, is_bent: bool, rng: &mut Generator) -> Option<[Polygon; 2]> {
    let ring = piece.vertices();
    let (first, second) = (rng.random_range(0..ring.len()), rng.random_range(0..ring.len()));
    if first >= second {
        return None;
    }
    let [start, end] = [first, second]
        .map(|edge| ring[edge] + (ring[(edge + 1) % ring.len()] - ring[edge]) * rng.random_range(0.2..0.8));
    let bend = is_bent.then(|| {
        let aside = rng.random_range(0.1..0.3) * if rng.random() { 1.0 } else { -1.0 };
        start + (end - start) * rng.random_range(0.3..0.7) + (end - start).right() * aside
    });
    let half = |from: Point, corners: &[Point], to: Point| {
        Polygon::new([&[from], corners, &[to], bend.as_slice()].concat()).ok()
    };
    let rest = [&ring[second + 1..], &ring[..=first]].concat();
    let halves = [half(start, &ring[first + 1..=second], end)?, half(end, &rest, start)?];
    // Where the cut runs outside, the halves have more area than the piece.
    let [a, b] = halves.each_ref().map(|half| half.area() / piece.area());
    ((a + b - 1.0).abs() < 1e-9 && a.min(b) >= LEAST_SHARE).then_some(halves)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::verify::verify;

    fn jigsaw(given: Value) -> Generated {
        families()[0].generate("jigsaw", &serde_json::from_value(given).unwrap()).unwrap()
    }

    #[test]
    fn the_known_solution_is_feasible_and_leaves_just_the_spare_area() {
        for seed in 0..60 {
            let (pieces, spare) = (1 + seed, [0.0, 0.1][seed % 2]);
            let (rotation, aspect) = (["none", "right-angle", "free"][seed % 3], [0.1, 1.0, 1.0, 2.5, 10.0][seed % 5]);
            let Generated { instance, solution } =
                jigsaw(json!({"seed": seed, "pieces": pieces, "spare": spare, "rotation": rotation, "aspect": aspect}));
            let placed = verify(&instance, &solution.unwrap()).unwrap();
            assert_eq!(instance.items().len(), pieces);
            assert!((instance.container().unwrap().area() / placed - 1.0 - spare).abs() < 1e-12, "seed {seed}");
        }
    }

    #[test]
    fn only_bent_cuts_make_non_convex_pieces() {
        let non_convex = |bent: f64| {
            let instance = jigsaw(json!({"pieces": 20, "bent": bent})).instance;
            instance.items().iter().filter(|item| !item.shape().polygon().unwrap().is_convex()).count()
        };
        assert_eq!(non_convex(0.0), 0);
        assert!(non_convex(1.0) >= 10);
    }
}
