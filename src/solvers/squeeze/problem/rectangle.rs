//! Tells a rectangle by its shape, however it was written.

use crate::geometry::{Bounds, Point};

/// Corners may stray from the sides by this share of their coordinates, as after a turn by a rounded right angle.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// A side that is a decimal of this many digits, but for rounding, is taken to be that decimal.
const DIGITS: usize = 11;

/// The centre and the sides of a ring that is a rectangle along the axes. Equal rectangles get equal sides, wherever
/// their coordinates put them.
pub fn upright_rectangle(ring: &[Point]) -> Option<(Point, Point)> {
    let bounds = Bounds::of(ring.iter().copied());
    let Bounds { min, max } = bounds;
    let noise = Point::new(min.x.abs().max(max.x.abs()), min.y.abs().max(max.y.abs())) * ROUNDING;
    let reach = noise.length();
    let is_on_a_side =
        |point: &Point| (point.x - min.x).min(max.x - point.x).min(point.y - min.y).min(max.y - point.y) <= reach;
    let is_met = |corner: &Point| ring.iter().any(|point| point.distance(*corner) <= reach);
    let is_rectangle = ring.iter().all(is_on_a_side) && bounds.corners().iter().all(is_met) && is_filled(ring, bounds);
    let size = bounds.size();
    is_rectangle.then(|| (bounds.centre(), Point::new(as_typed(size.x, noise.x), as_typed(size.y, noise.y))))
}

/// Corners on the sides alone would allow a notch that reaches across.
fn is_filled(ring: &[Point], bounds: Bounds) -> bool {
    let doubled: f64 = crate::geometry::edges(ring).map(|(a, b)| (a - bounds.min).cross(b - bounds.min)).sum();
    doubled.abs() >= 2.0 * bounds.size().x * bounds.size().y * (1.0 - 1e-9)
}

fn as_typed(side: f64, noise: f64) -> f64 {
    let decimal = format!("{side:.0$e}", DIGITS - 1).parse().unwrap_or(side);
    if (decimal - side).abs() <= noise / 4.0 { decimal } else { side }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sides(ring: &[[f64; 2]]) -> Option<[f64; 2]> {
        upright_rectangle(&ring.iter().map(|&point| point.into()).collect::<Vec<_>>()).map(|(_, size)| size.into())
    }

    #[test]
    fn a_moved_or_slightly_rounded_rectangle_is_one_and_other_shapes_are_not() {
        assert_eq!(sides(&[[5.3, 7.0], [6.4, 7.0], [6.4, 9.2], [5.3, 9.2]]), Some([1.1, 2.2]));
        assert_eq!(sides(&[[0.0, 0.0], [1e-16, 2.0], [-1.5, 2.0], [-3.0, 2.0], [-3.0, 2e-16]]), Some([3.0, 2.0]));
        assert_eq!(sides(&[[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [1e-6, 2.0]]), None);
        assert_eq!(sides(&[[0.0, 0.0], [3.0, 0.0], [3.0, 2.0], [1.5, 1.0], [0.0, 2.0]]), None);
    }
}
