//! Many copies of one form on a lattice, alone or in pairs.
//!
//! # References
//! Costa, Gomes and Oliveira, "Heuristic approaches to large-scale periodic packing of irregular shapes on a rectangular
//! sheet", European Journal of Operational Research 192, 2009.

use rand::RngExt;

use super::arrangement::{Arrangement, Place};
use super::no_fit::Penetration;
use super::tuning::lattice::*;
use crate::geometry::{Bounds, Point, Turn};
use crate::search::Generator;
use crate::solvers::squeeze::problem::{QUARTERS, compose};

/// A march that has not ended after so many steps is given up.
const MOST_MARCHING_STEPS: usize = 400;

/// A motif of one or two pieces, repeated along a row, and the row repeated across.
pub struct Lattice {
    motif: Vec<Place>,
    along: Point,
    across: Point,
}

impl Lattice {
    /// Rows run along one of the axes, and are as tight as they can be for some shift between them.
    pub fn random(arrangement: &mut Arrangement, form: usize, rng: &mut Generator) -> Option<Lattice> {
        let motif = random_motif(arrangement, form, rng)?;
        let frame = QUARTERS[rng.random_range(0..2)];
        let [ahead, up] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)].map(|axis| frame.apply(axis));
        let size = bounds_of(arrangement, &motif).grown(arrangement.problem.gap).size();
        let [length, height] = [ahead, up].map(|axis| axis.dot(size).abs());
        // No cell is smaller than its pieces.
        let area = motif.len() as f64 * arrangement.problem.forms[form].area;
        let in_row = |period: f64| {
            (1..=(length / period) as usize).map(move |step| (ahead * (step as f64 * period), step as f64))
        };
        let period = march(arrangement, &motif, ahead, area / height, in_row)?;
        let shift = match rng.random_range(0..4) {
            0 => 0.0,
            1 => period / 2.0,
            _ => {
                let [first, second] = [(); 2].map(|()| motif[rng.random_range(0..motif.len())]);
                ahead.dot(first.centre + random_corner(arrangement, first.stance, second.stance, rng) - second.centre)
            }
        };
        let in_rows_above = |rise: f64| {
            (1..=(height / rise) as usize).flat_map(move |row| {
                let (first, lift) =
                    ((row as f64 * shift + length).rem_euclid(period) - length, up * (row as f64 * rise));
                (0..=(2.0 * length / period) as usize)
                    .map(move |step| (lift + ahead * (first + step as f64 * period), row as f64))
            })
        };
        let rise = march(arrangement, &motif, up, area / period, in_rows_above)?;
        Some(Lattice { motif, along: ahead * period, across: ahead * shift.rem_euclid(period) + up * rise })
    }

    pub fn area_per_piece(&self) -> f64 {
        self.along.cross(self.across).abs() / self.motif.len() as f64
    }

    /// The places that lie within the room and clear of the obstacles, with the motif in a corner of it or anywhere.
    pub fn sites(&self, arrangement: &mut Arrangement, rng: &mut Generator) -> Vec<Place> {
        let (room, own) = (arrangement.room.bounds, bounds_of(arrangement, &self.motif));
        let (along, across): (f64, f64) = if rng.random_bool(CORNER_CHANCE) { (0.0, 0.0) } else { rng.random() };
        let origin = room.min - own.min + self.along * along + self.across * across;
        let corners =
            Bounds { min: room.min - own.max, max: room.max - own.min }.corners().map(|corner| corner - origin);
        let span = |index_of: &dyn Fn(Point) -> f64| {
            let indices = Bounds::of(corners.map(|corner| Point::new(index_of(corner), 0.0)));
            indices.min.x.floor() as i64..=indices.max.x.ceil() as i64
        };
        let mut sites = Vec::new();
        for row in span(&|corner| self.along.cross(corner) / self.along.cross(self.across)) {
            let start = self.across * row as f64;
            for step in span(&|corner| self.along.dot(corner - start) / self.along.length_squared()) {
                let cell = origin + start + self.along * step as f64;
                let members = self.motif.iter().map(|place| Place { centre: cell + place.centre, ..*place });
                sites.extend(members.filter(|&place| arrangement.has_room_for(place)));
            }
        }
        sites
    }
}

fn bounds_of(arrangement: &Arrangement, places: &[Place]) -> Bounds {
    places.iter().fold(Bounds::EMPTY, |bounds, &place| bounds.union(arrangement.bounds(place)))
}

/// One piece, or two that touch, mostly a half turn apart. It has the least bounding box of several.
fn random_motif(arrangement: &mut Arrangement, form: usize, rng: &mut Generator) -> Option<Vec<Place>> {
    let stances: Vec<usize> =
        arrangement.atlas.stances_of[form].clone().filter(|&stance| arrangement.room.holds(stance)).collect();
    let (is_pair, mut least) = (rng.random_bool(PAIR_CHANCE), None);
    for _ in 0..rng.random_range(1..=if is_pair { MOST_PAIRS } else { MOST_SINGLES }) {
        let mut draw = || stances.get(rng.random_range(0..stances.len().max(1))).copied();
        let (first, any) = (draw()?, draw()?);
        let mut motif = vec![Place { stance: first, centre: Point::ORIGIN }];
        if is_pair {
            let turn = |stance: usize| arrangement.atlas.stances[stance].piece.turn;
            let is_opposite =
                |other: &usize| matches!(compose(turn(*other), turn(first).inverse()), Turn { cos: ..-0.999_999, .. });
            let opposite = stances.iter().copied().find(is_opposite).filter(|_| rng.random_bool(HALF_TURN_CHANCE));
            let second = opposite.unwrap_or(any);
            let Some(centre) = touching(arrangement, first, second, rng) else { continue };
            motif.push(Place { stance: second, centre });
        }
        let size = bounds_of(arrangement, &motif).size();
        if least.as_ref().is_none_or(|(area, _)| size.x * size.y < *area) {
            least = Some((size.x * size.y, motif));
        }
    }
    least.map(|(_, motif)| motif)
}

fn random_corner(arrangement: &mut Arrangement, first: usize, second: usize, rng: &mut Generator) -> Point {
    let (polygon, frame) = arrangement.atlas.no_fit(first, second);
    frame.inverse().apply(polygon.random_corner(rng))
}

/// An offset at a corner of the no-fit polygon, moved out to keep the gap.
fn touching(arrangement: &mut Arrangement, first: usize, second: usize, rng: &mut Generator) -> Option<Point> {
    let mut offset = random_corner(arrangement, first, second, rng);
    for _ in 0..MOST_MARCHING_STEPS / 10 {
        let Penetration { depth, escape } = arrangement.atlas.penetration(first, second, offset);
        if depth <= arrangement.atlas.touching {
            return Some(offset);
        }
        offset += escape * depth;
    }
    None
}

/// About the least distance beyond `least` at which the motif is clear of its images. `images` gives their offsets at a
/// distance, and how fast each moves in the `direction` as the distance grows.
fn march<Images: Iterator<Item = (Point, f64)>>(
    arrangement: &mut Arrangement,
    motif: &[Place],
    direction: Point,
    least: f64,
    images: impl Fn(f64) -> Images,
) -> Option<f64> {
    let mut distance = least.max(arrangement.problem.gap) * (1.0 - 1e-6);
    for _ in 0..MOST_MARCHING_STEPS {
        let mut step = 0.0_f64;
        for (offset, speed) in images(distance) {
            for (first, second) in motif.iter().flat_map(|first| motif.iter().map(move |second| (first, second))) {
                let Penetration { depth, escape } =
                    arrangement.atlas.penetration(first.stance, second.stance, offset + second.centre - first.centre);
                arrangement.lookups += 2;
                if depth > arrangement.atlas.touching {
                    // No way out is shorter than the depth. An edge that lies ahead is reached in one step.
                    let slope = escape.dot(direction);
                    step = step.max(if slope > STEEP { depth / slope } else { depth.max(LEAST_STEP * least) } / speed);
                }
            }
        }
        if step == 0.0 {
            return Some(distance);
        }
        distance += step;
    }
    None
}
