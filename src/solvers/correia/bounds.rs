//! How many equal circles surely fit, and how many cannot be exceeded. Neither bound knows of the grid.

use super::pallet::Pallet;
use crate::geometry::Point;
use crate::model::{Instance, Layout, Placement};
use crate::search::{Context, Parameter, Params};

/// Keeps an exact fit from being lost to rounding: each side counts as longer by this share.
const GENEROSITY: f64 = 1e-12;
/// On a very long pallet the addition is held to this share of the verifier's tolerance.
const STRICTNESS: f64 = 0.1;

/// The paper takes its bound from another paper, and prints only its values.
pub(super) fn parameter() -> Parameter {
    Parameter::whole("upper_bound", "The most equal circles to try on the pallet", 1..).derived("Oler's inequality")
}

pub(super) struct CountBounds {
    /// The best square or hexagonal pattern. Its length is the lower bound.
    pub pattern: Layout,
    pub upper: usize,
}

impl CountBounds {
    /// The bounds, if the circles are equal. Neither exceeds the number of circles that there are.
    pub fn new(instance: &Instance, pallet: &Pallet, params: &Params) -> Option<CountBounds> {
        let generous = |side: f64| (side * (1.0 + GENEROSITY)).min(side + STRICTNESS * instance.tolerance());
        let (radius, size) = (pallet.common_radius?, Point::new(generous(pallet.size.x), generous(pallet.size.y)));
        let room = Point::new(size.x / (2.0 * radius) - 1.0, size.y / (2.0 * radius) - 1.0);
        if room.x < 0.0 || room.y < 0.0 {
            return Some(CountBounds { pattern: Vec::new(), upper: 0 });
        }
        let pieces = instance.pieces();
        let place = |(&item, centre): (&usize, Point)| {
            Placement::new(item, (centre + Point::new(0.5, 0.5)) * (2.0 * radius), 0.0)
        };
        let pattern = pieces.iter().zip(best_pattern(room, pieces.len())).map(place).collect();
        let upper = params.whole_or("upper_bound", oler(room) as u64).min(pieces.len() as u64);
        Some(CountBounds { pattern, upper: upper as usize })
    }

    pub fn measure(&self, context: &mut Context) {
        context.measure("lower_bound", self.pattern.len() as f64);
        context.measure("upper_bound", self.upper as f64);
    }
}

/// Oler's inequality: the most points at least 1 apart in a rectangle.
fn oler(room: Point) -> f64 {
    2.0 / 3_f64.sqrt() * room.x * room.y + room.x + room.y + 1.0
}

/// Up to `most` points at least 1 apart in a rectangle: in square rows, or in hexagonal rows along either side.
fn best_pattern(room: Point, most: usize) -> Vec<Point> {
    let (flip, pitch) = (|point: Point| Point::new(point.y, point.x), 3_f64.sqrt() / 2.0);
    let patterns: [Vec<Point>; 3] = [
        rows(room, pitch, 0.5).take(most).collect(),
        rows(flip(room), pitch, 0.5).map(flip).take(most).collect(),
        rows(room, 1.0, 0.0).take(most).collect(),
    ];
    patterns.into_iter().max_by_key(Vec::len).unwrap_or_default()
}

/// Rows `pitch` apart, every other one shifted.
fn rows(room: Point, pitch: f64, shift: f64) -> impl Iterator<Item = Point> {
    let row = move |row: u32| {
        let point =
            move |column: u32| Point::new(f64::from(column) + f64::from(row % 2) * shift, f64::from(row) * pitch);
        (0..).map(point).take_while(move |point| point.x <= room.x)
    };
    (0..).take_while(move |&row| f64::from(row) * pitch <= room.y).flat_map(row)
}
