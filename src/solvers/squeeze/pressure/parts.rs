//! Splits a small outline into few convex parts. The cost of a contact grows as the square of their number.

use crate::geometry::{Point, Polygon, edges, segments_meet};

/// A corner that bends by less than this is straight.
const STRAIGHT: f64 = 1e-9;

/// Convex rings that tile an anticlockwise one. Each cut is the diagonal that removes most reflex corners.
pub fn split(ring: &[Point]) -> Option<Vec<Vec<Point>>> {
    if reflex_corners(ring) == 0 {
        let corners = (0..ring.len()).filter(|&corner| bend(ring, corner) > STRAIGHT);
        return Some(vec![corners.map(|corner| ring[corner]).collect()]);
    }
    let polygon = Polygon::new(ring.to_vec()).ok()?;
    let diagonals = (0..ring.len()).flat_map(|to| (0..to.saturating_sub(1)).map(move |from| (from, to)));
    let is_inside = |&(from, to): &(usize, usize)| {
        let ends = [ring[from], ring[to]];
        let is_met = |(a, b): (Point, Point)| {
            !ends.contains(&a) && !ends.contains(&b) && segments_meet((a, b), (ends[0], ends[1]))
        };
        let middle = (ends[0] + ends[1]) / 2.0;
        !edges(ring).any(is_met) && polygon.contains(middle) && polygon.distance_to_boundary(middle) > STRAIGHT
    };
    let cut = |(from, to): (usize, usize)| {
        let halves = [ring[from..=to].to_vec(), [&ring[to..], &ring[..=from]].concat()];
        let left = halves.iter().map(|half| reflex_corners(half)).sum::<usize>();
        (left, ring[from].distance(ring[to]), halves)
    };
    let (.., halves) = diagonals.filter(is_inside).map(cut).min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
    Some([split(&halves[0])?, split(&halves[1])?].concat())
}

fn bend(ring: &[Point], corner: usize) -> f64 {
    let [before, at, after] = [ring.len() - 1, 0, 1].map(|step| ring[(corner + step) % ring.len()]);
    (at - before).unit().cross((after - at).unit())
}

fn reflex_corners(ring: &[Point]) -> usize {
    (0..ring.len()).filter(|&corner| bend(ring, corner) < -STRAIGHT).count()
}
