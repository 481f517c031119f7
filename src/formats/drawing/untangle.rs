//! Flattened lines as a simple polygon. Where two curves meet in a cusp, their lines cross however fine they are.

use super::flatten::Side;
use super::segment::longer_side;
use crate::geometry::{Bounds, Point, Polygon, PolygonFault, edges};

/// A corner that leaves the line of its neighbours by less than this share of the outline's size is none.
const IN_LINE: f64 = 1e-11;
const MOST_SLIVERS: usize = 100;

/// Cuts off slivers whose loss keeps the polygon on its side of the curve. Any other crossing is returned.
pub(super) fn untangle(mut ring: Vec<Point>, side: Side, tolerance: f64) -> Result<Polygon, Point> {
    let noise = IN_LINE * longer_side(Bounds::of(ring.iter().copied()));
    let mut crossing = ring.first().copied().unwrap_or_default();
    let mut cut_off: Vec<Point> = Vec::new();
    for _ in 0..MOST_SLIVERS {
        ring = corners(&ring, noise);
        let starts = match Polygon::new(ring.iter().copied()) {
            Ok(polygon) => {
                let is_safe = |&point: &Point| {
                    polygon.contains(point) == (side == Side::Outside) || polygon.distance_to_boundary(point) <= noise
                };
                return if signed_area(&ring) > 0.0 && cut_off.iter().all(is_safe) {
                    Ok(polygon)
                } else {
                    Err(crossing)
                };
            }
            Err(PolygonFault::Crossing(first, second)) => [first, second],
            Err(_) => break,
        };
        let (point, kept, sliver) = split(&ring, starts).ok_or(starts[1])?;
        crossing = point;
        if signed_area(&sliver).abs() > tolerance * edges(&sliver).map(|(a, b)| a.distance(b)).sum::<f64>() / 2.0 {
            break;
        }
        cut_off.extend(sliver);
        ring = kept;
    }
    Err(crossing)
}

pub(super) fn signed_area(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| (a - ring[0]).cross(b - ring[0])).sum::<f64>() / 2.0
}

/// Where the edges from two vertices cross, and the two loops that meet there, the one with more area first.
fn split(ring: &[Point], starts: [Point; 2]) -> Option<(Point, Vec<Point>, Vec<Point>)> {
    let [first, second] = starts.map(|start| ring.iter().position(|&point| point == start));
    let (low, high) = (first?.min(second?), first?.max(second?));
    let edge = |index: usize| ring[(index + 1) % ring.len()] - ring[index];
    let share = (ring[high] - ring[low]).cross(edge(high)) / edge(low).cross(edge(high));
    if !(0.0..=1.0).contains(&share) || high < low + 2 {
        return None;
    }
    let point = ring[low] + edge(low) * share;
    let between = [&[point], &ring[low + 1..=high]].concat();
    let around = [&ring[..=low], &[point], &ring[high + 1..]].concat();
    Some(if signed_area(&between) > signed_area(&around) { (point, between, around) } else { (point, around, between) })
}

/// Without the points in line with their neighbours, and without spikes of no width.
fn corners(ring: &[Point], noise: f64) -> Vec<Point> {
    let is_flat = |a: Point, b: Point, c: Point| (b - a).cross(c - b).abs() <= noise * a.distance(b).max(b.distance(c));
    let mut kept: Vec<Point> = Vec::with_capacity(ring.len());
    for &point in ring {
        while matches!(kept[..], [.., a, b] if is_flat(a, b, point)) {
            kept.pop();
        }
        kept.push(point);
    }
    let mut rest = &kept[..];
    loop {
        rest = match *rest {
            [first, .., a, b] if is_flat(a, b, first) => &rest[..rest.len() - 1],
            [first, second, .., last] if is_flat(last, first, second) => &rest[1..],
            _ => return rest.to_vec(),
        };
    }
}
