//! A region given by inequalities, as a convex ring.

use crate::geometry::{ConvexRegion, Point, convex_hull, distance_to_segment};

/// Shares of a region's size: what counts as rounding, and the longest edge that may be a cut corner.
const ROUNDING: f64 = 1e-13;
const CUT_CORNER: f64 = 1e-4;

/// The region's inscribed outline, with each straight wall as one edge and the corners between such walls restored,
/// so that items which fit them exactly still do.
pub fn sharpened(region: &ConvexRegion) -> Vec<Point> {
    let bounds = region.outline().bounds();
    let size = bounds.size().length();
    let rounding = ROUNDING * (size + bounds.centre().length());
    let traced = region.outline().vertices();
    let mut ring: Vec<Point> = Vec::new();
    for (index, &vertex) in traced.iter().enumerate() {
        let before = ring.last().copied().unwrap_or(traced[traced.len() - 1]);
        let after = traced.get(index + 1).or(ring.first()).copied().unwrap_or(vertex);
        if distance_to_segment(vertex, before, after) > rounding {
            ring.push(vertex);
        }
    }
    if ring.len() < 3 {
        return traced.to_vec();
    }
    let corner = |index: usize| {
        let [before, from, to, after] = [0, 1, 2, 3].map(|step| ring[(index + step) % ring.len()]);
        let apex = from + (from - before) * ((to - from).cross(after - to) / (from - before).cross(after - to));
        let is_cut = from.distance(to) < CUT_CORNER * size && apex.distance(from) < CUT_CORNER * size;
        (is_cut && region.distance_outside(apex) <= 10.0 * rounding).then_some(apex)
    };
    let mut sharp = ring.clone();
    for (index, apex) in (0..ring.len()).filter_map(|index| Some((index, corner(index)?))) {
        sharp[(index + 1) % ring.len()] = apex;
        sharp[(index + 2) % ring.len()] = apex;
    }
    convex_hull(sharp)
}
