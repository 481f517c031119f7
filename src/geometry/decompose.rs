//! Convex decomposition: ear clipping, then Hertel and Mehlhorn's removal of needless diagonals.

use std::collections::HashMap;

use super::predicates::orientation;
use super::{Bounds, BoxTree, Point, Polygon, bridges};

/// Convex rings that tile a simple anticlockwise ring.
pub(super) fn convex_parts(ring: &[Point]) -> Vec<Vec<Point>> {
    merge(ring, &triangulate(ring, &(0..ring.len()).collect::<Vec<_>>()))
}

/// Convex polygons that tile an outline less its holes, on their own vertices. The holes lie inside it and apart.
pub(crate) fn convex_parts_with_holes(outline: &Polygon, holes: &[Polygon]) -> Vec<Polygon> {
    let rings = if holes.is_empty() {
        outline.convex_parts()
    } else {
        let (points, walk) = bridges::join(outline, holes);
        merge(&points, &triangulate(&points, &walk))
    };
    rings.iter().map(|ring| Polygon::of_ring(ring)).collect()
}

/// Joins triangles wherever the result is convex.
fn merge(ring: &[Point], triangles: &[[usize; 3]]) -> Vec<Vec<Point>> {
    // Each directed edge maps to the vertex that follows it in its face, and to the one before it.
    let (mut after, mut before) = (HashMap::new(), HashMap::new());
    let sides = || triangles.iter().flat_map(|&[a, b, c]| [(a, b, c), (b, c, a), (c, a, b)]);
    for (from, to, third) in sides() {
        after.insert((from, to), third);
        before.insert((from, to), third);
    }
    for (a, b, _) in sides() {
        if a > b || !after.contains_key(&(b, a)) {
            continue;
        }
        let corners = [(before[&(a, b)], a, after[&(b, a)]), (before[&(b, a)], b, after[&(a, b)])];
        if corners.iter().all(|&(from, at, to)| orientation(ring[from], ring[at], ring[to]) >= 0.0) {
            for (from, at, to) in corners {
                after.insert((from, at), to);
                before.insert((at, to), from);
            }
            after.remove(&(a, b));
            after.remove(&(b, a));
        }
    }
    let face = |(mut from, mut to, _): (usize, usize, usize)| {
        let mut part = Vec::new();
        while let Some(next) = after.remove(&(from, to)) {
            if orientation(ring[from], ring[to], ring[next]) > 0.0 {
                part.push(ring[to]);
            }
            (from, to) = (to, next);
        }
        part
    };
    sides().map(face).filter(|part| !part.is_empty()).collect()
}

/// Triangles, as indices of points, that tile what a closed walk through the points has on its left.
fn triangulate(points: &[Point], walk: &[usize]) -> Vec<[usize; 3]> {
    let ring: Vec<Point> = walk.iter().map(|&index| points[index]).collect();
    let count = ring.len();
    let mut next: Vec<usize> = (0..count).map(|index| (index + 1) % count).collect();
    let mut previous: Vec<usize> = (0..count).map(|index| (index + count - 1) % count).collect();
    let mut clipped = vec![false; count];
    let tree = BoxTree::new(ring.iter().map(|&point| Bounds::of([point])));
    let mut triangles = Vec::with_capacity(count - 2);
    let mut tip = 0;
    // The predicates are exact, so a simple ring always has an ear.
    while triangles.len() < count - 2 {
        let ear = [previous[tip], tip, next[tip]];
        let [a, b, c] = ear.map(|index| ring[index]);
        let triangle = ear.map(|index| walk[index]);
        let intrudes = |index: usize| {
            !clipped[index]
                && !triangle.contains(&walk[index])
                && [(c, a), (a, b), (b, c)].iter().all(|&(from, to)| orientation(from, to, ring[index]) >= 0.0)
        };
        if orientation(a, b, c) > 0.0 && !tree.any(&Bounds::of([a, b, c]), intrudes) {
            triangles.push(triangle);
            clipped[tip] = true;
            (next[ear[0]], previous[ear[2]]) = (ear[2], ear[0]);
            // Skipping a vertex avoids long fans of slivers.
            tip = next[ear[2]];
        } else {
            tip = ear[2];
        }
    }
    triangles
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::geometry::random_star;

    #[test]
    fn the_parts_around_holes_are_convex_and_cover_each_point_of_the_rest_once() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for trial in 0..300 {
            // Holes in the cells of a grid. Squares put many corners in line.
            let square = Polygon::from_bounds(Bounds::of([Point::ORIGIN]).grown(0.5));
            let star = random_star(&mut rng, 12 + trial % 9).scaled(24.0);
            let outline = if trial % 3 == 0 { square.scaled(10.0) } else { star };
            let mut holes = Vec::new();
            for cell in 0..16 {
                let centre = Point::new(f64::from(cell % 4), f64::from(cell / 4)) * 2.0 - Point::new(3.0, 3.0);
                let shape = if trial % 2 == 0 { square.clone() } else { random_star(&mut rng, 4 + trial % 7) };
                if rng.random() {
                    holes.push(Polygon::new(shape.vertices().iter().map(|&corner| corner + centre)).unwrap());
                }
            }
            let parts = convex_parts_with_holes(&outline, &holes);
            assert!(parts.iter().all(Polygon::is_convex));
            let area = |rings: &[Polygon]| rings.iter().map(Polygon::area).sum::<f64>();
            assert!((area(&parts) + area(&holes) - outline.area()).abs() < 1e-10);
            for _ in 0..20 {
                let point = Point::new(rng.random_range(-6.0..6.0), rng.random_range(-6.0..6.0));
                let count = |rings: &[Polygon]| rings.iter().filter(|ring| ring.contains(point)).count();
                assert_eq!(count(&parts) + count(&holes), usize::from(outline.contains(point)));
            }
        }
    }

    #[test]
    fn the_parts_are_convex_and_cover_each_point_of_the_polygon_once() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for trial in 0..600 {
            let star = random_star(&mut rng, 4 + trial % 30);
            // On a coarse grid many vertices are in line.
            let snapped = star.vertices().iter().map(|p| Point::new((p.x * 8.0).round(), (p.y * 8.0).round()) / 8.0);
            let polygon = Polygon::new(snapped).ok().filter(|_| trial % 2 == 0).unwrap_or(star);
            let parts: Vec<_> = polygon.convex_parts().into_iter().map(|part| Polygon::new(part).unwrap()).collect();
            assert!(parts.iter().all(Polygon::is_convex));
            assert!((parts.iter().map(Polygon::area).sum::<f64>() - polygon.area()).abs() < 1e-12);
            for _ in 0..20 {
                let point = Point::new(rng.random_range(-1.0..1.0), rng.random_range(-1.0..1.0));
                assert_eq!(
                    parts.iter().filter(|part| part.contains(point)).count(),
                    usize::from(polygon.contains(point))
                );
            }
        }
    }
}
