//! The exact check against counting: shapes of unit squares overlap just when they share a square.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::number::{Rational, decimal, whole};
use super::{Certificate, ExactPlacement};
use crate::formats::test_instance;
use crate::geometry::Point;
use crate::model::Placement;

/// Each with the lower left corners of its squares.
const SHAPES: [(&str, &[(i32, i32)]); 4] = [
    ("[[0,0],[1,0],[1,1],[0,1]]", &[(0, 0)]),
    ("[[0,0],[2,0],[2,1],[1,1],[1,3],[0,3]]", &[(0, 0), (1, 0), (0, 1), (0, 2)]),
    ("[[0,0],[0,2],[1,2],[1,1],[2,1],[2,2],[3,2],[3,0]]", &[(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)]),
    (
        "[[-1,-1],[2,-1],[2,2],[-1,2]]\nholes = [[[0,0],[1,0],[1,1],[0,1]]]",
        &[(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)],
    ),
];

#[test]
fn shapes_of_squares_overlap_just_when_they_share_a_square() {
    let items: String = SHAPES.iter().map(|(shape, _)| format!("[[items]]\ncount = 2\npolygon = {shape}\n")).collect();
    let top = "objective = 'max-count'\nrotation = 'free'\nmirror = true\n[container]\ncircle = 20\n";
    let (instance, mut rng) = (test_instance(&format!("{top}{items}")), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut apart = 0;
    for round in 0..1500 {
        // Every other pair is turned as a whole, so that no side is level.
        let [cos, sin] = if round % 2 == 0 { [1.0, 0.0] } else { [0.28, 0.96] }.map(decimal);
        let slanted = |(x, y): (i32, i32)| [&cos * whole(x) - &sin * whole(y), &sin * whole(x) + &cos * whole(y)];
        let [(first, ours), (second, theirs)] = [(); 2].map(|()| {
            let (item, mirror) = (rng.random_range(0..SHAPES.len()), rng.random_bool(0.5));
            let (x, y) = (rng.random_range(0..3), rng.random_range(0..3));
            let (c, s) = [(1, 0), (0, 1), (-1, 0), (0, -1)][rng.random_range(0..4)];
            // Twice the middle of a square is whole.
            let middle = |&(u, v): &(i32, i32)| {
                let (u, v) = ((2 * u + 1) * if mirror { -1 } else { 1 }, 2 * v + 1);
                (2 * x + c * u - s * v, 2 * y + s * u + c * v)
            };
            let (position, turn) = (slanted((x, y)), slanted((c, s)));
            let [at, way] =
                [&position, &turn].map(|pair: &[Rational; 2]| Point::from(pair.each_ref().map(super::nearest)));
            let rounded = Placement::new(item, at, libm::atan2(way.y, way.x)).with_mirror(mirror);
            (ExactPlacement { rounded, position, turn }, SHAPES[item].1.iter().map(middle).collect::<BTreeSet<_>>())
        });
        let certificate = Certificate { bound: whole(2), placements: vec![first, second] };
        assert_eq!(certificate.check(&instance, 1).is_ok(), ours.is_disjoint(&theirs), "{certificate:?}");
        apart += usize::from(ours.is_disjoint(&theirs));
    }
    assert!((300..1200).contains(&apart), "{apart}");
}

#[test]
fn a_double_stands_for_its_shortest_decimal() {
    assert_eq!(decimal(0.1), whole(1) / whole(10));
    assert_eq!(decimal(-2.5e20), whole(-25) * whole(10).pow(19));
    assert_eq!(decimal(0.1 + 0.2), whole(30_000_000_000_000_004_u64) / whole(10).pow(17));
}
