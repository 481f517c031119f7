use rand::{RngExt, SeedableRng};

use super::atlas::Atlas;
use super::slabs::Slabs;
use crate::formats::test_instance;
use crate::geometry::{Bounds, Point, random_star};
use crate::search::Generator;
use crate::solvers::squeeze::problem::{Piece, Problem};
use crate::verify::verify;

/// Whole numbers, so that edges lie in line and slots fit exactly. The last has a hole that the first fills.
const BLOCKY: &str = "[[items]]\nrectangle = [2, 1]\ncount = 2
[[items]]\npolygon = [[0, 0], [5, 0], [5, 3], [4, 3], [4, 1], [2, 1], [2, 3], [0, 3]]\ncount = 2
[[items]]\npolygon = [[1, 0], [2, 0], [2, 1], [3, 1], [3, 2], [2, 2], [2, 3], [1, 3], [1, 2], [0, 2], [0, 1], [1, 1]]\ncount = 2
[[items]]\npolygon = [[0, 0], [4, 0], [2, 2], [4, 4], [0, 4], [1, 2]]\ncount = 2
[[items]]\npolygon = [[0, 0], [5, 0], [5, 3], [0, 4]]\nholes = [[[1, 1], [3, 1], [3, 2], [1, 2]]]\ncount = 2\n";

/// Holds the depth against the verifier for pairs whose own origins lie at these offsets, and counts the clear ones.
fn clear_pairs(rules: &str, items: &str, pairs: usize, mut offset: impl FnMut(&mut Generator) -> Point) -> usize {
    let instance = test_instance(&format!("objective = 'max-count'\n{rules}\n[container]\ncircle = 30\n{items}"));
    let (problem, rng) = (Problem::new(&instance), &mut Generator::seed_from_u64(1));
    let (mut atlas, mut clear) = (Atlas::new(&problem).unwrap(), 0);
    for _ in 0..pairs {
        let stances = [(); 2].map(|()| rng.random_range(0..atlas.stances.len()));
        let [first, second] = [(stances[0], Point::ORIGIN), (stances[1], offset(rng))].map(|(stance, origin)| {
            let piece = atlas.stances[stance].piece;
            let placement = problem.layout(&[piece])[0];
            Piece { centre: (origin - Point::new(placement.x, placement.y)) / problem.unit, ..piece }
        });
        let is_feasible = |shift: Point| {
            verify(&instance, &problem.layout(&[first, Piece { centre: second.centre + shift, ..second }])).is_ok()
        };
        let found = atlas.penetration(stances[0], stances[1], second.centre - first.centre);
        let is_clear = found.depth <= atlas.touching;
        // A silhouette may be larger than its form.
        assert!(
            is_feasible(Point::ORIGIN) == is_clear || (!is_clear && atlas.excess > 1e-9 && found.depth < 0.05),
            "{first:?} {second:?}"
        );
        if !is_clear && problem.gap == 0.0 {
            assert!(is_feasible(found.escape * found.depth), "no way out for {first:?} {second:?}");
            let shorter = Point::direction(rng.random_range(0.0..7.0)) * (0.98 * found.depth - 0.05);
            assert!(found.depth < 0.06 || !is_feasible(shorter), "a shorter way out for {first:?} {second:?}");
        }
        clear += usize::from(is_clear);
    }
    clear
}

#[test]
fn the_depth_agrees_with_the_verifier_at_whole_offsets_where_everything_touches() {
    let whole = |rng: &mut Generator| Point::new(rng.random_range(-5..=5).into(), rng.random_range(-5..=5).into());
    for rules in ["rotation = 'right-angle'\nmirror = true", "rotation = [0, 180]\ngap = 1"] {
        let clear = clear_pairs(rules, BLOCKY, 6000, whole);
        assert!((1500..5500).contains(&clear), "{clear}");
    }
}

#[test]
fn the_depth_agrees_with_the_verifier_for_jagged_outlines_at_any_angle() {
    let rng = &mut Generator::seed_from_u64(2);
    let star = |corners| {
        format!(
            "[[items]]\npolygon = {:?}\ncount = 2\n",
            random_star(rng, corners).vertices().iter().map(|&at| at.into()).collect::<Vec<[f64; 2]>>()
        )
    };
    let items = [5, 12, 30].map(star).concat();
    for rules in ["rotation = [10, 75, 200]\nmirror = true", "rotation = 'free'\ngap = 0.1"] {
        let clear = clear_pairs(rules, &items, 1500, |rng| {
            Point::new(rng.random_range(-1.6..1.6), rng.random_range(-1.6..1.6))
        });
        assert!((100..1400).contains(&clear), "{clear}");
    }
}

#[test]
fn the_slabs_miss_no_box_and_keep_none_that_was_taken_away() {
    let (rng, room) = (&mut Generator::seed_from_u64(3), Bounds { min: Point::ORIGIN, max: Point::new(30.0, 10.0) });
    let random_box = |rng: &mut Generator| {
        let min = Point::new(rng.random_range(-3.0..33.0), rng.random_range(-3.0..13.0));
        Bounds { min, max: min + Point::new(rng.random_range(0.0..4.0), rng.random_range(0.0..4.0)) }
    };
    let (mut slabs, mut boxes) = (Slabs::new(150, room), vec![None; 150]);
    for _ in 0..2000 {
        let (index, query, mut visited) = (rng.random_range(0..150), random_box(rng), Vec::new());
        boxes[index] = rng.random_bool(0.8).then(|| random_box(rng));
        slabs.set(index, boxes[index]);
        slabs.visit(query, |index| {
            visited.push(index);
            true
        });
        assert!(
            (0..150).all(|index| boxes[index].is_none_or(|bounds| !bounds.meets(&query)) || visited.contains(&index))
        );
        assert!(visited.len() < 30 && visited.iter().all(|&index| boxes[index].is_some()));
    }
}
