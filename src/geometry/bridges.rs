//! Joins holes to their outline by cuts of no width, so that ear clipping can take the whole as one ring.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::predicates::{orientation, segments_meet};
use super::{Bounds, BoxTree, Point, Polygon, edges};

/// All the corners, and a walk through their indices that keeps the inside on its left. It crosses each cut twice.
/// The holes must lie inside the outline and apart.
pub(super) fn join(outline: &Polygon, holes: &[Polygon]) -> (Vec<Point>, Vec<usize>) {
    let sides: Vec<_> = holes.iter().chain([outline]).flat_map(|ring| edges(ring.vertices())).collect();
    let tree = BoxTree::new(sides.iter().map(|&(a, b)| Bounds::of([a, b])));
    let mut points = outline.vertices().to_vec();
    let mut walk: Vec<usize> = (0..points.len()).collect();
    let mut cuts: Vec<(Point, Point)> = Vec::new();

    // From right to left, each hole's rightmost corner sees a corner of what is joined already.
    let mut rings: Vec<Vec<Point>> = holes.iter().map(clockwise_from_rightmost).collect();
    rings.sort_by(|a, b| b[0].x.total_cmp(&a[0].x));
    for ring in rings {
        let from = ring[0];
        let corner = |step: usize| points[walk[step % walk.len()]];
        // One of the nearest few will do, so the rest are neither sorted nor tested.
        let mut steps: BinaryHeap<_> = (0..walk.len())
            .filter(|&step| corner(step).x > from.x)
            .map(|step| Reverse((corner(step).distance(from).to_bits(), step)))
            .collect();
        let mut nearest_first = std::iter::from_fn(|| steps.pop().map(|Reverse((_, step))| step))
            .filter(|&step| opens_towards([corner(step + walk.len() - 1), corner(step), corner(step + 1)], from));
        let is_seen = |&step: &usize| {
            let to = corner(step);
            let blocks = |&(a, b): &(Point, Point)| {
                ![a, b].iter().any(|&end| end == from || end == to) && segments_meet((a, b), (from, to))
            };
            !tree.any(&Bounds::of([from, to]), |side| blocks(&sides[side])) && !cuts.iter().any(blocks)
        };
        let step = nearest_first.find(is_seen).expect("the predicates are exact, and the hole lies inside");
        cuts.push((from, corner(step)));
        let (first, back) = (points.len(), walk[step]);
        points.extend(ring);
        walk.splice(step + 1..step + 1, (first..points.len()).chain([first, back]));
    }
    (points, walk)
}

fn clockwise_from_rightmost(hole: &Polygon) -> Vec<Point> {
    let mut ring: Vec<Point> = hole.vertices().iter().rev().copied().collect();
    let rightmost = (0..ring.len()).max_by(|&a, &b| ring[a].x.total_cmp(&ring[b].x)).unwrap_or(0);
    ring.rotate_left(rightmost);
    ring
}

/// Whether the way from a corner to `point` starts strictly inside.
fn opens_towards([before, corner, after]: [Point; 3], point: Point) -> bool {
    let left_of = [orientation(before, corner, point) > 0.0, orientation(corner, after, point) > 0.0];
    if orientation(before, corner, after) > 0.0 { left_of[0] && left_of[1] } else { left_of[0] || left_of[1] }
}
