//! Short rational numbers near doubles.

use num_bigint::BigInt;

use crate::geometry::Point;
use crate::verify::exact::number::{Rational, decimal, from_scientific, nearest, whole};

/// The decimal of the fewest digits within `tolerance`.
pub(super) fn short_decimal(number: f64, tolerance: f64) -> Rational {
    if number.abs() <= tolerance {
        return whole(0);
    }
    let is_near = |text: &String| text.parse::<f64>().is_ok_and(|short| (short - number).abs() <= tolerance);
    let short = (0..16).map(|places| format!("{number:.places$e}")).find(is_near);
    short.map_or_else(|| decimal(number), |text| from_scientific(&text))
}

/// A rational point of the unit circle within `tolerance` of a unit vector. It is a right angle if one is so near.
pub(super) fn rational_direction(direction: Point, tolerance: f64) -> [Rational; 2] {
    if direction.x < direction.y.abs() {
        let [x, y] = rational_direction(direction.right(), tolerance);
        return [-y, x];
    }
    // Each rational tangent of half the angle gives such a point.
    let (rise, run) = convergent(direction.y / (1.0 + direction.x), tolerance / 2.0);
    [run * run - rise * rise, 2 * rise * run]
        .map(|top| Rational::new(top.into(), BigInt::from(run * run + rise * rise)))
}

/// The first convergent of the continued fraction that is within `tolerance` of a number between -1 and 1.
fn convergent(number: f64, tolerance: f64) -> (i128, i128) {
    const ONE: i128 = 1 << 60;
    let (mut top, mut bottom) = ((number.abs() * ONE as f64) as i128, ONE);
    let (mut before, mut last) = ((0, 1), (1, 0));
    loop {
        let term = top / bottom;
        (before, last) = (last, (term * last.0 + before.0, term * last.1 + before.1));
        (top, bottom) = (bottom, top % bottom);
        if bottom == 0 || (last.0 as f64 / last.1 as f64 - number.abs()).abs() <= tolerance {
            return (if number < 0.0 { -last.0 } else { last.0 }, last.1);
        }
    }
}

pub(super) fn nearest_point(pair: &[Rational; 2]) -> Point {
    pair.each_ref().map(nearest).into()
}

/// The square root where that is rational, and otherwise a number a trifle above it.
pub(super) fn root_or_above(square: &Rational) -> Rational {
    let scale = BigInt::from(10).pow(20);
    let scaled = square.numer() * square.denom() * &scale * &scale;
    let root = scaled.sqrt();
    Rational::new(&root + u8::from(&root * &root != scaled), square.denom() * scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_direction_is_exactly_of_length_one_and_as_near_as_asked() {
        for (step, tolerance) in (-400..400).zip([1e-3, 1e-9, 1e-14].into_iter().cycle()) {
            let direction = Point::direction(f64::from(step) * std::f64::consts::PI / 100.0);
            let pair = rational_direction(direction, tolerance);
            assert_eq!(&pair[0] * &pair[0] + &pair[1] * &pair[1], whole(1));
            assert!(nearest_point(&pair).distance(direction) <= tolerance + 1e-15, "{step}");
        }
        assert_eq!(rational_direction(Point::new(-0.6, 0.8 + 1e-12), 1e-9), [-0.6, 0.8].map(decimal));
        assert_eq!(rational_direction(Point::new(1e-12, -1.0), 1e-9), [0, -1].map(whole));
    }

    #[test]
    fn decimals_are_short_and_roots_never_too_small() {
        assert_eq!(short_decimal(0.1 + 0.2, 1e-12), whole(3) / whole(10));
        assert_eq!(short_decimal(-1249.9999999, 1e-6), whole(-1250));
        assert_eq!(root_or_above(&decimal(0.09)), decimal(0.3));
        let excess = root_or_above(&whole(2)).pow(2) - whole(2);
        assert!(excess > whole(0) && excess < decimal(1e-19));
    }
}
