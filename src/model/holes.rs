//! An item's holes, which lie inside it and apart.

use std::sync::{Arc, OnceLock};

use super::{Invalid, MAX_HOLES, MAX_VERTICES_WITH_HOLES, Shape};
use crate::geometry::{Bounds, BoxTree, Point, Polygon, convex_parts_with_holes, edges, segments_meet};

#[derive(Clone, Debug, Default)]
pub(super) struct Holes {
    pub rings: Vec<Polygon>,
    /// Clones share the parts, and they are found once.
    parts: Arc<OnceLock<Vec<Polygon>>>,
}

impl PartialEq for Holes {
    fn eq(&self, other: &Holes) -> bool {
        self.rings == other.rings
    }
}

impl Holes {
    pub fn new(shape: &Shape, rings: Vec<Polygon>) -> Result<Holes, Invalid> {
        check(shape, &rings).map(|()| Holes { rings, parts: Arc::default() })
    }

    pub fn parts_around(&self, shape: &Shape) -> &[Polygon] {
        self.parts.get_or_init(|| {
            let outline = match shape {
                Shape::Circle(radius) => Polygon::from_bounds(Bounds::of([Point::ORIGIN]).grown(2.0 * radius)),
                shape => shape.polygon().expect("only a circle has no polygon"),
            };
            convex_parts_with_holes(&outline, &self.rings)
        })
    }
}

fn check(shape: &Shape, holes: &[Polygon]) -> Result<(), Invalid> {
    let outline = shape.polygon();
    let rings = || holes.iter().chain(&outline);
    let vertices: usize = rings().map(|ring| ring.vertices().len()).sum();
    if holes.len() > MAX_HOLES || vertices > MAX_VERTICES_WITH_HOLES {
        let problem = format!(
            "the item has {} holes and {vertices} vertices, and the limits are {MAX_HOLES} and {MAX_VERTICES_WITH_HOLES}",
            holes.len()
        );
        return Err(Invalid::new(problem, "leave out the holes that no other item fits into"));
    }
    let outside = |hole: usize| {
        let remedy = "give it in the item's own coordinates (a circle or rectangle is centred on the origin), \
                      or make it a notch in the outline";
        Invalid::new(format!("hole {hole} touches or leaves the item's outline"), remedy).within(hole)
    };
    let joined = |first: usize, second: usize| {
        Invalid::new(format!("holes {first} and {second} touch or overlap"), "join them into one hole").within(second)
    };
    match first_meeting(rings()) {
        Some((hole, other)) if other == holes.len() => return Err(outside(hole)),
        Some((first, second)) => return Err(joined(first, second)),
        None => {}
    }
    // No two rings meet, so one corner tells on which side of another ring each lies.
    let tree = BoxTree::new(holes.iter().map(Polygon::bounds));
    for (index, hole) in holes.iter().enumerate() {
        let corner = hole.vertices()[0];
        let is_inside = match shape {
            Shape::Circle(radius) => hole.vertices().iter().all(|corner| corner.length() < *radius),
            _ => outline.as_ref().is_some_and(|outline| outline.contains(corner)),
        };
        if !is_inside {
            return Err(outside(index));
        }
        let mut around = index;
        let surrounds = |other: usize| {
            around = other;
            other != index && holes[other].contains(corner)
        };
        if tree.any(&Bounds::of([corner]), surrounds) {
            return Err(joined(index.min(around), index.max(around)));
        }
    }
    Ok(())
}

/// The indices of two rings that share a point, the lower first.
fn first_meeting<'a>(rings: impl Iterator<Item = &'a Polygon>) -> Option<(usize, usize)> {
    let sides: Vec<_> =
        rings.enumerate().flat_map(|(ring, polygon)| edges(polygon.vertices()).map(move |side| (ring, side))).collect();
    let tree = BoxTree::new(sides.iter().map(|&(_, (a, b))| Bounds::of([a, b])));
    sides.iter().find_map(|&(ring, (a, b))| {
        let mut other = ring;
        let meets = |side: usize| {
            other = sides[side].0;
            other > ring && segments_meet((a, b), sides[side].1)
        };
        tree.any(&Bounds::of([a, b]), meets).then_some((ring, other))
    })
}
