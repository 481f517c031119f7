//! Whether placed figures keep clear of each other and of the wall.

use num_traits::{Signed, Zero};

use super::figure::{Enclosure, Figure, Room};
use super::number::{Rational, nearest};
use super::ring::{Ring, widened};
use super::vector::Vector;
use crate::geometry::{Bounds, BoxTree};
use crate::verify::Finding;

/// A figure with its holes filled.
enum Solid<'a> {
    Disc(&'a Vector, &'a Rational),
    Polygon(Ring<'a>),
}

impl Solid<'_> {
    fn avoids_ring(&self, ring: &Ring, distance: &Rational) -> bool {
        match self {
            Solid::Disc(centre, radius) => ring.avoids_point(centre, &(*radius + distance)),
            Solid::Polygon(own) => own.avoids(ring, distance),
        }
    }

    fn avoids(&self, other: &Solid, distance: &Rational) -> bool {
        match (self, other) {
            (Solid::Disc(centre, radius), Solid::Disc(other_centre, other_radius)) => {
                centre.minus(other_centre).compare_length(&(*radius + *other_radius + distance)).is_ge()
            }
            (solid, Solid::Polygon(ring)) | (Solid::Polygon(ring), solid) => solid.avoids_ring(ring, distance),
        }
    }
}

struct Body<'a> {
    solid: Solid<'a>,
    holes: Vec<Ring<'a>>,
    bounds: Bounds,
}

impl<'a> Body<'a> {
    fn new(figure: &'a Figure) -> Body<'a> {
        let (outline, holes) = (&figure.rings[0], figure.rings[1..].iter().map(|hole| Ring::new(hole, true)).collect());
        if figure.radius.is_positive() {
            let bounds = widened(Bounds::of([outline[0].nearest()]), nearest(&figure.radius));
            return Body { solid: Solid::Disc(&outline[0], &figure.radius), holes, bounds };
        }
        let ring = Ring::new(outline, false);
        Body { bounds: ring.bounds(), solid: Solid::Polygon(ring), holes }
    }

    /// Each is in one piece, so they lie side by side, or one lies wholly in a hole of the other.
    fn avoids(&self, other: &Body, distance: &Rational) -> bool {
        let is_in_hole =
            |inner: &Body, outer: &Body| outer.holes.iter().any(|hole| inner.solid.avoids_ring(hole, distance));
        self.solid.avoids(&other.solid, distance) || is_in_hole(self, other) || is_in_hole(other, self)
    }
}

/// The first `most` faults. A round wall must hold the items about each of the `centres`.
pub(super) fn faults(items: &[Figure], gap: &Rational, room: &Room, centres: &[Vector], most: usize) -> Vec<Finding> {
    let bodies: Vec<Body> = items.iter().map(Body::new).collect();
    let regions: Vec<Body> = room.forbidden.iter().map(Body::new).collect();
    let or_margin = if room.margin.is_zero() { "" } else { ", or falls short of the margin" };
    let or_gap = if gap.is_zero() { "" } else { ", or fall short of the gap" };
    let outside = outside(items, &bodies, room, centres, most).into_iter().map(|placement| Finding {
        kind: "outside",
        placements: vec![placement],
        message: format!("placement {placement} reaches past the wall{or_margin}"),
    });
    let trespasses = clashes(&bodies, &regions, &room.margin, |_, _| true).map(|(placement, region)| Finding {
        kind: "forbidden",
        placements: vec![placement],
        message: format!("placement {placement} enters forbidden region {region}{or_margin}"),
    });
    let overlaps = clashes(&bodies, &bodies, gap, |first, second| first < second).map(|(first, second)| Finding {
        kind: "overlap",
        placements: vec![first, second],
        message: format!("placements {first} and {second} overlap{or_gap}"),
    });
    outside.chain(trespasses).chain(overlaps).take(most).collect()
}

fn outside(items: &[Figure], bodies: &[Body], room: &Room, centres: &[Vector], most: usize) -> Vec<usize> {
    let failing = |is_held: &dyn Fn(usize) -> bool| (0..items.len()).filter(|&at| !is_held(at)).take(most).collect();
    match &room.wall {
        Enclosure::Round(radius) => failing(&|at| {
            let reach = radius - &room.margin - &items[at].radius;
            let is_within =
                |corner: &Vector| centres.iter().all(|centre| corner.minus(centre).compare_length(&reach).is_le());
            items[at].rings[0].iter().all(is_within)
        }),
        Enclosure::Polygonal(wall) => {
            let wall = Ring::new(&wall.rings[0], true);
            failing(&|at| bodies[at].solid.avoids_ring(&wall, &room.margin))
        }
    }
}

/// The pairs, of those that `count`, which do not keep the distance.
fn clashes<'a>(
    bodies: &'a [Body],
    others: &'a [Body],
    distance: &'a Rational,
    count: fn(usize, usize) -> bool,
) -> impl Iterator<Item = (usize, usize)> {
    let (tree, reach) = (BoxTree::new(others.iter().map(|other| other.bounds)), nearest(distance));
    let neighbours = move |(index, body): (usize, &Body)| {
        let mut near = Vec::new();
        tree.for_each(&widened(body.bounds, reach), |other| near.push((index, other)));
        near.sort_unstable();
        near
    };
    let pairs = bodies.iter().enumerate().flat_map(neighbours);
    pairs.filter(move |&(index, other)| count(index, other) && !bodies[index].avoids(&others[other], distance))
}
