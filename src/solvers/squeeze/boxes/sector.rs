//! A part of the container that is filled from one corner: a quarter of a circle, or a whole rectangle.
//!
//! In a sector's own coordinates that corner is the origin, and the wall never widens upwards.

use std::f64::consts::FRAC_1_SQRT_2;

use super::obstacle::Obstacle;
use super::sheet::{Outline, Sheet, Xy, turned};
use super::tuning::forecast::{EXPECTED_BAND, EXPECTED_STAIR};
use crate::search::vector::{greater, positive_part};

const STRIPS: usize = 128;

pub(super) struct Sector {
    radius: Option<f64>,
    pub size: Xy,
    origin: Xy,
    /// That corner, from the centre of a circle, in the sector's directions.
    start: Xy,
    /// The highest that a piece can reach.
    top: f64,
    signs: Xy,
    is_transposed: bool,
    pub obstacles: Vec<Obstacle>,
    pub tolerance: f64,
    /// The area left of each strip's edge, less what the wall is expected to waste there.
    usable: Vec<f64>,
    strips_per_unit: f64,
}

impl Sector {
    /// The sector that grows towards `corner`, 0 to 3, in a circle from the point `hub`. A transposed one is filled in
    /// columns, and not in rows.
    pub fn new(sheet: &Sheet, hub: Xy, corner: usize, is_transposed: bool) -> Sector {
        let signs = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]][corner];
        let (radius, size, origin) = match sheet.outline {
            Outline::Circle(radius) => (Some(radius), [0, 1].map(|axis| radius - signs[axis] * hub[axis]), hub),
            Outline::Rectangle([x, y]) => (None, [2.0 * x, 2.0 * y], [-signs[0] * x, -signs[1] * y]),
        };
        let orient = |pair: Xy| if is_transposed { turned(pair) } else { pair };
        let (size, start) = (orient(size), orient([signs[0] * origin[0], signs[1] * origin[1]]));
        let inwards = |point: Xy| orient([0, 1].map(|axis| (point[axis] - origin[axis]) * signs[axis]));
        let mut obstacles: Vec<Obstacle> = sheet.obstacles.iter().map(|obstacle| obstacle.mapped(inwards)).collect();
        obstacles.retain(|obstacle| obstacle.high[0] > 0.0 && obstacle.high[1] > 0.0);
        let edges = (0..STRIPS + 2).map(|strip| size[0] * strip as f64 / STRIPS as f64);
        let usable = edges
            .map(|x| radius.map_or(x * size[1], |radius| usable_in_circle(radius, x + start[0]) - x * start[1]))
            .collect();
        let (tolerance, strips_per_unit) = (sheet.tolerance, STRIPS as f64 / size[0]);
        let top = radius.map_or(size[1], |radius| other_leg(radius, start[0]) - start[1]) + tolerance;
        Sector { radius, size, origin, start, top, signs, is_transposed, obstacles, tolerance, usable, strips_per_unit }
    }

    /// A size in the sector as one in the container, or the other way round.
    pub fn orient(&self, size: Xy) -> Xy {
        if self.is_transposed { turned(size) } else { size }
    }

    /// A point of the sector as one of the container.
    pub fn outwards(&self, point: Xy) -> Xy {
        let point = self.orient(point);
        [0, 1].map(|axis| self.origin[axis] + self.signs[axis] * point[axis])
    }

    /// How far to the right the sector reaches at a height.
    #[inline]
    pub fn reach(&self, y: f64) -> f64 {
        match self.radius {
            // Below the centre the wall does widen, and that little room is left unused.
            Some(radius) if y <= self.top => {
                other_leg(radius, greater(y + self.start[1], -self.start[1])) - self.start[0]
            }
            None if y <= self.top => self.size[0],
            _ => 0.0,
        }
    }

    #[inline]
    pub fn ceiling(&self, x: f64) -> f64 {
        self.radius.map_or(self.size[1], |radius| other_leg(radius, x + self.start[0]) - self.start[1])
    }

    /// The area that is given up with everything above `y` from `left` to `right`, beyond what was expected.
    #[inline]
    pub fn loss_above(&self, left: f64, right: f64, y: f64) -> f64 {
        self.usable_left_of(right) - self.usable_left_of(left) - (right - left) * y
    }

    #[inline]
    fn usable_left_of(&self, x: f64) -> f64 {
        let position = x * self.strips_per_unit;
        let strip = (position as u32).min(STRIPS as u32);
        let (low, high) = (self.usable[strip as usize], self.usable[strip as usize + 1]);
        low + (high - low) * (position - f64::from(strip))
    }

    /// The first place from `x` to `last` where a rectangle that stands at height `y` meets no obstacle.
    pub fn first_clear(&self, mut x: f64, last: f64, y: f64, size: Xy) -> Option<f64> {
        let half = size.map(|side| side / 2.0);
        while x <= last + self.tolerance {
            let centre = [x + half[0], y + half[1]];
            let is_hit = |obstacle: &&Obstacle| {
                obstacle.penetration(centre, half).is_some_and(|(depth, _)| depth > self.tolerance)
            };
            match self.obstacles.iter().find(is_hit) {
                Some(obstacle) => x += obstacle.exit_to_the_right(centre, half),
                None => return Some(x),
            }
        }
        None
    }

    /// The next height above `y` at which the obstacles from `left` to `right` may let something new stand.
    pub fn next_foothold(&self, left: f64, right: f64, y: f64) -> f64 {
        let stride = (self.size[1] / 256.0).max(0.25);
        let is_ahead = |obstacle: &&Obstacle| {
            obstacle.low[0] < right - self.tolerance
                && obstacle.high[0] > left + self.tolerance
                && obstacle.high[1] > y + self.tolerance
        };
        let foothold = |obstacle: &Obstacle| obstacle.high[1].min(obstacle.low[1].max(y + stride));
        self.obstacles.iter().filter(is_ahead).map(foothold).fold(f64::INFINITY, f64::min)
    }
}

#[inline]
fn other_leg(hypotenuse: f64, leg: f64) -> f64 {
    positive_part(hypotenuse * hypotenuse - leg * leg).sqrt()
}

/// A stair's triangle has the step as its longer leg: columns stand under the flat part, rows beside the steep one.
fn usable_in_circle(radius: f64, x: f64) -> f64 {
    let (x, y) = (x.min(radius), other_leg(radius, x));
    let arc = radius * libm::atan2(x, y);
    let shorter_legs = if x < y { (radius - y).copysign(x) } else { radius * (1.0 - 2.0 * FRAC_1_SQRT_2) + x };
    (x * y + radius * arc) / 2.0 - EXPECTED_STAIR * shorter_legs / 2.0 - EXPECTED_BAND * arc
}
