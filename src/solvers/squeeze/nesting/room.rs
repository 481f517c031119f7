//! The wall as a few straight sides, and where the centre of each stance may lie within it.

use rand::RngExt;

use super::atlas::Atlas;
use super::tuning::geometry::MOST_SIDES;
use crate::geometry::{Bounds, Point, edges};
use crate::search::Generator;
use crate::solvers::squeeze::problem::{Outline, Problem, Wall};

/// A side lies `base` plus `growth` times the size from the origin.
#[derive(Clone, Copy)]
pub struct Side {
    pub outward: Point,
    base: f64,
    pub growth: f64,
}

/// An inner-fit polygon: the centres at which one stance is within the wall.
#[derive(Clone)]
struct Fit {
    bounds: Bounds,
    /// Empty where it is its own bounding box.
    ring: Vec<Point>,
}

pub struct Room {
    pub sides: Vec<Side>,
    pub size: f64,
    pub bounds: Bounds,
    /// Of each stance towards each side.
    extents: Vec<f64>,
    /// `None` for a stance that does not fit.
    fits: Vec<Option<Fit>>,
}

impl Room {
    pub fn new(problem: &Problem, atlas: &Atlas) -> Room {
        let circle = |radius: f64| -> Vec<Point> {
            (0..MOST_SIDES)
                .map(|corner| Point::direction(std::f64::consts::TAU * corner as f64 / MOST_SIDES as f64) * radius)
                .collect()
        };
        let ring = match (problem.sizing.as_ref().map(|sizing| &sizing.outline), &problem.wall) {
            (Some(Outline::Circle), _) => circle(1.0),
            (Some(Outline::Scaled(ring)), _) => ring.clone(),
            (Some(&Outline::Strip(height)), _) => {
                Bounds { min: Point::ORIGIN, max: Point::new(1.0, height) }.corners().to_vec()
            }
            (None, Wall::Circle(radius)) => circle(*radius),
            (None, Wall::Ring(ring)) => ring.corners.clone(),
        };
        let side = |(from, to): (Point, Point)| {
            let outward = (to - from).right().unit();
            let (base, growth) = match problem.sizing.as_ref().map(|sizing| &sizing.outline) {
                None => (outward.dot(from), 0.0),
                Some(Outline::Strip(_)) if outward.x == 0.0 => (outward.dot(from) - problem.margin, 0.0),
                Some(_) => (-problem.margin, outward.dot(from)),
            };
            Side { outward, base, growth }
        };
        let sides: Vec<Side> = edges(&thinned(ring)).map(side).collect();
        let extents = (0..atlas.stances.len())
            .flat_map(|stance| sides.iter().map(move |side| atlas.extent(stance, side.outward)));
        let (extents, fits) = (extents.collect(), vec![None; atlas.stances.len()]);
        Room { sides, size: 0.0, bounds: Bounds::EMPTY, extents, fits }
    }

    /// How far towards a side the centre of a stance may lie in a room of this size.
    #[inline(always)]
    pub fn limit(&self, stance: usize, side: usize, size: f64) -> f64 {
        self.sides[side].base + self.sides[side].growth * size - self.extents[stance * self.sides.len() + side]
    }

    /// The least size at which a stance with this centre is within the sides that move.
    pub fn size_for(&self, stance: usize, centre: Point) -> f64 {
        let moving = self.sides.iter().enumerate().filter(|(_, side)| side.growth > 1e-12);
        moving
            .map(|(index, side)| (side.outward.dot(centre) - self.limit(stance, index, 0.0)) / side.growth)
            .fold(0.0, f64::max)
    }

    pub fn set_size(&mut self, size: f64) {
        let offset = |side: &Side| side.base + side.growth * size;
        let corner = |(a, b): (&Side, &Side)| {
            (b.outward.right() * offset(a) - a.outward.right() * offset(b)) / a.outward.cross(b.outward)
        };
        let corners =
            self.sides.iter().zip(self.sides.iter().cycle().skip(1)).filter(|(a, b)| a.outward.cross(b.outward) > 1e-6);
        (self.size, self.bounds) = (size, Bounds::of(corners.map(corner)));
        let is_box = self.sides.iter().all(|side| side.outward.x * side.outward.y == 0.0);
        let frame = self.bounds.grown(self.bounds.size().length()).corners().to_vec();
        for stance in 0..self.fits.len() {
            let cut = |ring, side: usize| clipped(ring, self.sides[side].outward, self.limit(stance, side, size));
            let ring = (0..self.sides.len()).fold(frame.clone(), cut);
            let bounds = Bounds::of(ring.iter().copied());
            self.fits[stance] =
                (!ring.is_empty()).then(|| Fit { bounds, ring: if is_box { Vec::new() } else { ring } });
        }
    }

    #[inline(always)]
    pub fn holds(&self, stance: usize) -> bool {
        self.fits[stance].is_some()
    }

    /// The nearest centre at which the stance is within the wall, if it fits at all.
    #[inline(always)]
    pub fn clamp(&self, stance: usize, centre: Point) -> Point {
        let Some(Fit { bounds, ring }) = &self.fits[stance] else { return centre };
        if ring.is_empty() {
            return Point::new(
                centre.x.max(bounds.min.x).min(bounds.max.x),
                centre.y.max(bounds.min.y).min(bounds.max.y),
            );
        }
        let is_within =
            |(index, side): (usize, &Side)| side.outward.dot(centre) <= self.limit(stance, index, self.size);
        if self.sides.iter().enumerate().all(is_within) { centre } else { nearest_on(ring, centre) }
    }

    /// Some centre for a stance that fits. Those along the wall are more likely.
    #[inline(always)]
    pub fn sample(&self, stance: usize, rng: &mut Generator) -> Point {
        let Bounds { min, max } = self.fits[stance].as_ref().map_or(self.bounds, |fit| fit.bounds);
        let (across, up): (f64, f64) = rng.random();
        self.clamp(stance, Point::new(min.x + across * (max.x - min.x), min.y + up * (max.y - min.y)))
    }
}

/// Drops the corners that cost the least area until few are left.
fn thinned(mut ring: Vec<Point>) -> Vec<Point> {
    while ring.len() > MOST_SIDES {
        let count = ring.len();
        let loss = |corner: usize| (ring[corner] - ring[corner - 1]).cross(ring[(corner + 1) % count] - ring[corner]);
        let mut odd: Vec<usize> = (1..count).step_by(2).collect();
        odd.sort_by(|&a, &b| loss(a).total_cmp(&loss(b)));
        odd.truncate((count / 4).min(count - MOST_SIDES));
        odd.sort_unstable();
        ring = (0..count).filter(|corner| odd.binary_search(corner).is_err()).map(|corner| ring[corner]).collect();
    }
    ring
}

/// The part of a convex ring that reaches no farther than `limit` in a direction.
fn clipped(ring: Vec<Point>, outward: Point, limit: f64) -> Vec<Point> {
    let mut kept = Vec::with_capacity(ring.len() + 1);
    for (from, to) in edges(&ring) {
        let [first, second] = [from, to].map(|end| outward.dot(end) - limit);
        kept.extend((first <= 0.0).then_some(from));
        kept.extend(((first <= 0.0) != (second <= 0.0)).then(|| from + (to - from) * (first / (first - second))));
    }
    kept
}

fn nearest_on(ring: &[Point], point: Point) -> Point {
    let foot = |(from, to): (Point, Point)| {
        let share = (point - from).dot(to - from) / (to - from).length_squared().max(f64::MIN_POSITIVE);
        from + (to - from) * share.clamp(0.0, 1.0)
    };
    let squared = |foot: &Point| (*foot - point).length_squared();
    edges(ring).map(foot).min_by(|a, b| squared(a).total_cmp(&squared(b))).unwrap_or(point)
}
