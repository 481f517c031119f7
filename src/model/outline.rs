//! A user's list of points as a polygon, read as it was meant.

use super::invalid::{coordinate, positive};
use super::{Invalid, MAX_VERTICES};
use crate::geometry::{Point, Polygon, least_width};

/// Neighbouring points within this share of the outline's least width are one point.
const SAME_POINT: f64 = 1e-9;
/// Single precision, or six printed digits, part two copies of a point by up to this share. So small a step may be
/// meant, so such points are joined only in an outline that is otherwise refused.
const COARSE_ROUNDING: f64 = 1e-5;

/// A user's polygon, within the limits. One that is simple as given keeps every corner, as stored runs rely on.
pub(crate) fn polygon(points: &[[f64; 2]]) -> Result<Polygon, Invalid> {
    let count = points.len() - usize::from(points.len() > 1 && points.first() == points.last());
    let corners = checked(points)?;
    match (count <= MAX_VERTICES).then(|| Polygon::new(corners)) {
        Some(Ok(polygon)) => positive("polygon's size", polygon.area().sqrt()).map(|_| polygon),
        _ => joined_polygon(points),
    }
}

/// The same with near repeats joined in any case.
pub(crate) fn joined_polygon(points: &[[f64; 2]]) -> Result<Polygon, Invalid> {
    let points = checked(points)?;
    let width = least_width(points.iter().copied());
    let distinct = without_repeats(&points, SAME_POINT * width);
    if distinct.len() > MAX_VERTICES {
        let problem = format!("the polygon has {} vertices, and the limit is {MAX_VERTICES}", distinct.len());
        return Err(Invalid::new(problem, "simplify its outline"));
    }
    let polygon = Polygon::new(distinct).or_else(|fault| {
        Polygon::new(points.iter().copied())
            .or_else(|_| Polygon::new(without_repeats(&points, COARSE_ROUNDING * width)))
            .map_err(|_| Invalid::new(fault, "list each corner once, in order around the outline"))
    })?;
    positive("polygon's size", polygon.area().sqrt())?;
    Ok(polygon)
}

/// Without the sides that are mere rounding, which have no direction once the polygon is moved.
pub(crate) fn joined(polygon: &Polygon) -> Polygon {
    let corners = polygon.vertices();
    let distinct = without_repeats(corners, SAME_POINT * least_width(corners.iter().copied()));
    (distinct.len() < corners.len()).then(|| Polygon::new(distinct).ok()).flatten().unwrap_or_else(|| polygon.clone())
}

fn checked(points: &[[f64; 2]]) -> Result<Vec<Point>, Invalid> {
    points.iter().map(|&point| coordinate(point.into())).collect()
}

/// How far apart rounding may leave two copies of one point of this outline.
pub(crate) fn rounding_gap(points: &[[f64; 2]]) -> f64 {
    COARSE_ROUNDING * least_width(points.iter().map(|&point| point.into()))
}

/// Keeps the first of each run of points within `gap` of it. The last point's neighbour is the first.
fn without_repeats(points: &[Point], gap: f64) -> Vec<Point> {
    let mut kept = points.to_vec();
    kept.dedup_by(|next, first| next.distance(*first) <= gap);
    while matches!(kept[..], [first, .., last] if first.distance(last) <= gap) {
        kept.pop();
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: [[f64; 2]; 4] = [[0., 0.], [1., 0.], [1., 1.], [0., 1.]];

    #[test]
    fn a_point_repeated_but_for_rounding_counts_once_anywhere_and_in_any_units() {
        for (unit, corner, step) in [1e-20, 1.0, 1e20].into_iter().flat_map(|unit| {
            (0..4).flat_map(move |corner| (0..12).map(move |step| (unit, corner, Point::direction(f64::from(step)))))
        }) {
            let square = SQUARE.map(|point| <[f64; 2]>::from(Point::from(point) * unit));
            let mut points = square.to_vec();
            let repeat = Point::from(square[corner]) + step * (6e-16 * unit);
            points.insert(if corner == 0 { 4 } else { corner + 1 }, repeat.into());
            assert_eq!(joined_polygon(&points).unwrap(), polygon(&square).unwrap(), "{points:?}");
            assert_eq!(joined(&polygon(&points).unwrap()).vertices().len(), 4, "{points:?}");
        }
    }

    #[test]
    fn an_outline_that_is_simple_as_given_keeps_every_corner() {
        let stepped = [[0., 0.], [1., 0.], [1., -1e-14], [2., -1e-14], [2., 1.]];
        assert_eq!(polygon(&stepped).unwrap().vertices(), stepped.map(Point::from));
    }

    #[test]
    fn coarser_rounding_is_joined_only_where_the_outline_would_cross_itself() {
        let closed_at = |last: [f64; 2]| polygon(&[&SQUARE[..], &[last]].concat()).map(|p| p.vertices().len());
        assert_eq!(closed_at([1e-6, -1e-6]), Ok(4));
        assert_eq!(closed_at([1e-6, 1e-6]), Ok(5));
        assert!(closed_at([1e-3, -1e-3]).unwrap_err().problem.contains("crosses"));
    }

    #[test]
    fn the_short_sides_of_a_long_sheet_are_kept() {
        assert_eq!(polygon(&[[0., 0.], [1e12, 0.], [1e12, 1.], [0., 1.]]).unwrap().vertices().len(), 4);
    }
}
