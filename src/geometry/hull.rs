//! Convex hulls, diameters and widths of point sets.

use super::predicates::orientation;
use super::{Point, Polygon, edges};

/// The hull's corners, anticlockwise, by Andrew's monotone chain.
pub(crate) fn convex_hull(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    // Adding zero turns -0 into 0, which the total order would tell apart.
    let mut points: Vec<Point> = points.into_iter().map(|point| point + Point::ORIGIN).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut hull = chain(points.iter().copied());
    hull.extend(chain(points.iter().rev().copied()));
    hull
}

fn chain(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut chain: Vec<Point> = Vec::new();
    for point in points {
        while matches!(chain[..], [.., a, b] if orientation(a, b, point) <= 0.0) {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

/// The convex hull of a polygon, and the parts of the hull that the polygon leaves out.
pub(crate) fn hull_and_pockets(polygon: &Polygon) -> (Vec<Point>, Vec<Polygon>) {
    let ring = polygon.vertices();
    let hull = convex_hull(ring.iter().copied());
    let first = ring.iter().position(|&corner| corner == hull[0]).unwrap_or(0);
    let mut corners = ring.iter().copied().cycle().skip(first + 1).take(ring.len());
    let mut pockets = Vec::new();
    for (from, to) in edges(&hull) {
        let mut chain = vec![from];
        for corner in corners.by_ref() {
            chain.push(corner);
            // A pocket ends wherever the outline touches the hull. Two points make no polygon, and drop out here.
            if orientation(from, to, corner) == 0.0 {
                pockets.extend(Polygon::new(std::mem::replace(&mut chain, vec![corner])));
            }
            if corner == to {
                break;
            }
        }
    }
    (hull, pockets)
}

/// The greatest distance between two of the points, by rotating callipers.
pub(crate) fn diameter(points: impl IntoIterator<Item = Point>) -> f64 {
    let hull = convex_hull(points);
    let at = |index: usize| hull[index % hull.len()];
    let (mut opposite, mut widest) = (1, 0.0_f64);
    for index in 0..hull.len() {
        let edge = at(index + 1) - at(index);
        opposite = opposite.max(index + 1);
        loop {
            widest = widest.max(at(opposite).distance(at(index))).max(at(opposite).distance(at(index + 1)));
            if opposite >= index + hull.len() || edge.cross(at(opposite + 1) - at(opposite)) < 0.0 {
                break;
            }
            opposite += 1;
        }
    }
    widest
}

/// The width of the narrowest strip that holds the points, by rotating callipers.
pub(crate) fn least_width(points: impl IntoIterator<Item = Point>) -> f64 {
    let hull = convex_hull(points);
    if hull.len() < 3 {
        return 0.0;
    }
    let at = |index: usize| hull[index % hull.len()];
    let (mut opposite, mut least) = (1, f64::INFINITY);
    for index in 0..hull.len() {
        let edge = at(index + 1) - at(index);
        let (mut height, last) = (0.0_f64, index + hull.len());
        opposite = opposite.max(index + 1);
        loop {
            height = height.max(edge.cross(at(opposite) - at(index)));
            // Among corners nearly in line with the edge, rounding can make the way up look like the way down.
            let step = at(opposite + 1) - at(opposite);
            let is_descending = edge.cross(step) < 0.0 && height > 0.0 && !is_nearly_along(edge, step);
            if opposite >= last || is_descending {
                break;
            }
            opposite += 1;
        }
        least = least.min(height / edge.length());
    }
    least
}

fn is_nearly_along(edge: Point, step: Point) -> bool {
    edge.cross(step).abs() < 8.0 * f64::EPSILON * edge.dot(step)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn the_diameter_is_the_longest_of_all_distances() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for trial in 0..2000 {
            let mut coordinate = || if trial % 2 == 0 { f64::from(rng.random_range(0..4)) } else { rng.random() };
            let points: Vec<_> = (0..trial % 13).map(|_| Point::new(coordinate(), coordinate())).collect();
            let longest = points.iter().flat_map(|a| points.iter().map(|b| a.distance(*b))).fold(0.0, f64::max);
            assert_eq!(diameter(points.clone()), longest, "{points:?}");
        }
    }

    #[test]
    fn the_least_width_is_the_least_height_over_any_two_points() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for trial in 0..2000 {
            let mut coordinate = || if trial % 2 == 0 { f64::from(rng.random_range(0..4)) } else { rng.random() };
            let turn = crate::geometry::Turn::new(f64::from(trial % 7));
            let points: Vec<_> =
                (0..3 + trial % 13).map(|_| turn.apply(Point::new(coordinate(), coordinate()))).collect();
            let across = |(a, b): (Point, Point)| {
                let heights = || points.iter().map(move |&point| (b - a).unit().cross(point - a));
                heights().fold(0.0, f64::max) - heights().fold(0.0, f64::min)
            };
            let pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b);
            let least = pairs.map(across).reduce(f64::min).unwrap_or(0.0);
            assert!((least_width(points.clone()) - least).abs() < 1e-12, "{points:?}");
        }
    }

    #[test]
    fn a_pocket_ends_where_the_outline_touches_the_hull() {
        let crown = [[0., 0.], [8., 0.], [8., 4.], [6., 1.], [4., 4.], [2., 3.], [0., 4.]];
        let (hull, pockets) = hull_and_pockets(&Polygon::new(crown.map(Point::from)).unwrap());
        assert_eq!(hull.len(), 4);
        assert_eq!(pockets.iter().map(Polygon::area).collect::<Vec<_>>(), [6.0, 2.0]);
    }
}
