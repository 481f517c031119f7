use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::annealing::{State, anneal};
use super::body::Body;
use super::construction::Incremental;
use super::effort::Effort;
use super::free_region::{Extent, FreeRegion, Segment};
use super::perimeter::Perimeters;
use super::plain::Plain;
use super::problem::Problem;
use super::solution::Neighbourhood;
use super::*;
use crate::formats::test_instance;
use crate::geometry::{Point, Turn, distance_to_segment, random_star};
use crate::search::{Budget, Generator, Measure};
use crate::solvers::testing::{params, solve};
use crate::verify::verify;

const TANGRAM: &str = include_str!("../../../data/martins/tangram.toml");
const ORDERS: [&str; 3] = ["larger-first", "random-permutation", "weight-sorted"];
/// Convex, non-convex with a pocket that touches the hull, with islands, and round.
const CONTAINERS: [&str; 5] = [
    "rectangle = [4, 3]",
    "polygon = [[0, 0], [5, 0], [5.2, 0.3], [3, 4], [2.5, 4]]",
    "polygon = [[0, 0], [6, 0], [6, 4], [4.5, 1.5], [3, 4], [2, 2.5], [0, 4]]",
    "rectangle = [9, 6]\nforbidden = [[[2.5, 3], [3, 3], [2.7, 3.3]], [[6, 2.5], [6.6, 2.5], [6.2, 2.7], [6, 3.2]]]",
    "circle = 2",
];

fn instance(rotation: &str, container: &str, items: &str) -> Instance {
    test_instance(&format!("objective = 'max-area'\nrotation = '{rotation}'\n[container]\n{container}\n{items}"))
}

/// Seeded stars, most of them non-convex, and two equal rectangles.
fn stars(seed: u64, count: usize) -> Instance {
    let mut rng = Generator::seed_from_u64(seed);
    let star = |index: usize| {
        let corners: Vec<[f64; 2]> =
            random_star(&mut rng, 4 + index % 5).vertices().iter().map(|&corner| (corner * 1.3).into()).collect();
        format!("[[items]]\npolygon = {corners:?}\n")
    };
    let items = (0..count).map(star).collect::<String>() + "[[items]]\nrectangle = [1, 0.5]\ncount = 2";
    instance(["free", "right-angle", "none"][seed as usize % 3], CONTAINERS[seed as usize % 5], &items)
}

fn unlimited(instance: &Instance) -> Context<'_> {
    Context::new(instance, 1, Budget::default(), None)
}

/// The boundary of a piece's free region among the fixed obstacles and these bodies.
fn boundary(instance: &Instance, problem: &Problem, placed: &[Body], piece: usize, angle: f64) -> Vec<Segment> {
    let (mut opposite, mut region) = (Body::default(), FreeRegion::default());
    opposite.pose(&problem.pieces[piece].shape, Turn::new(angle + std::f64::consts::PI), Point::ORIGIN);
    let (obstacles, context) = (placed.iter().chain([&problem.fixed]), &mut unlimited(instance));
    let effort = &mut Effort::begin(context).unwrap();
    region.compute(&problem.walls, obstacles, (&opposite, 1.0), Extent::Whole, effort).unwrap();
    region.boundary
}

#[test]
fn points_inside_the_free_region_are_feasible_and_points_well_outside_are_not() {
    let mut tried = [0, 0];
    for seed in 0..30 {
        let (instance, rng) = (stars(seed, 7), &mut Generator::seed_from_u64(seed));
        let problem = Problem::new(&instance, &params(&NoFitAnnealing, json!({})));
        let (mut placed, mut layout) = (Vec::new(), Vec::new());
        for piece in 0..problem.pieces.len() {
            let angle = problem.angle(rng.random());
            let mut segments = boundary(&instance, &problem, &placed, piece, angle);
            let with = |point: Point| [&layout[..], &[problem.placement(piece, angle, point)]].concat();
            for sample in 0..40 {
                let mut point = Point::new(rng.random_range(-0.5..0.5), rng.random_range(-0.5..0.5));
                if sample % 2 == 0 && !segments.is_empty() {
                    point = segments[sample % segments.len()].0 + point * 0.03;
                }
                let crosses = |(a, b): &&Segment| {
                    (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
                };
                let is_inside = segments.iter().filter(crosses).count() % 2 == 1;
                // The polygon that stands in for the circle is up to 2e-4 short of it.
                if is_inside || segments.iter().all(|&(a, b)| distance_to_segment(point, a, b) > 2e-3) {
                    assert_eq!(verify(&instance, &with(point)).is_ok(), is_inside, "seed {seed}, piece {piece}");
                    tried[usize::from(is_inside)] += 1;
                }
            }
            if !segments.is_empty() {
                let (mut perimeters, mut body) = (Perimeters::default(), Body::default());
                perimeters.join(&mut segments);
                let point = perimeters.point(rng.random(), rng.random());
                layout = with(point);
                assert!(verify(&instance, &layout).is_ok(), "seed {seed}, piece {piece}");
                body.pose(&problem.pieces[piece].shape, Turn::new(angle), point);
                placed.push(body);
            }
        }
    }
    assert!(tried[0] > 1000 && tried[1] > 1000, "{tried:?}");
}

#[test]
fn f_picks_a_region_from_the_left_and_r_walks_round_it_and_then_round_its_hole() {
    // A bar parts the container, and an island stands in the left part.
    let container = "rectangle = [20, 10]\nforbidden = [[[10,0],[14,0],[14,10],[10,10]], [[4,4],[6,4],[6,6],[4,6]]]";
    let instance = instance("none", container, "[[items]]\nrectangle = [2, 2]");
    let problem = Problem::new(&instance, &params(&NoFitAnnealing, json!({})));
    let mut perimeters = Perimeters::default();
    perimeters.join(&mut boundary(&instance, &problem, &[], 0, 0.0));
    for (r, f, expected) in [
        (0.0, 0.0, [1.0, 1.0]),
        (10.0 / 48.0, 0.49, [9.0, 3.0]),
        (34.0 / 48.0, 0.2, [3.0, 5.0]),
        (0.0, 0.5, [15.0, 1.0]),
        (0.5, 0.99, [19.0, 9.0]),
    ] {
        let found = problem.placement(0, 0.0, perimeters.point(r, f)).position();
        assert!(found.distance(expected.into()) < 1e-6, "{r}, {f}: {found:?}");
    }
}

#[test]
fn every_state_is_feasible_and_is_that_of_the_plain_twin() {
    for seed in 0..18 {
        let instance = if seed < 15 { stars(seed, 5) } else { test_instance(TANGRAM) };
        let given = json!({"order": ORDERS[seed as usize / 2 % 3], "circle_sides": 12, "depth": 2 + seed % 4,
            "placement": if seed % 7 == 6 { "bottom-left" } else { "perimeter" },
            "scale_among": if seed % 8 < 5 { "all" } else { "earlier" },
            "credit": if seed % 4 < 2 { "smallest" } else { "scaled" }});
        let (params, rng) = (params(&NoFitAnnealing, given), &mut Generator::seed_from_u64(seed));
        let problem = Problem::new(&instance, &params);
        let (mut tuned, mut plain) = (Incremental::new(&problem), Plain::new(&problem));
        let mut neighbourhood = Neighbourhood::new(&problem, &params);
        let (mut current, mut limit) = (neighbourhood.random_solution(&problem, rng), f64::INFINITY);
        let context = &mut unlimited(&instance);
        let effort = &mut Effort::begin(context).unwrap();
        for iteration in 0..100 {
            let mut candidate = current.clone();
            neighbourhood.step(&mut candidate, rng);
            let is_accepted = tuned.try_solution(&candidate, limit, effort).unwrap();
            assert_eq!(is_accepted, plain.try_solution(&candidate, limit, effort).unwrap(), "{seed}, {iteration}");
            let (layout, cost) = (tuned.layout(), problem.cost(tuned.shortfall()));
            assert_eq!(cost, problem.cost(plain.shortfall()), "{seed}, {iteration}");
            for (a, b) in layout.iter().zip(plain.layout()) {
                assert!(a.item == b.item && a.position().distance(b.position()) < 1e-6, "{seed}, {iteration}");
            }
            assert!((verify(&instance, &layout).unwrap() - problem.value(tuned.shortfall())).abs() < 1e-9);
            neighbourhood.adapt(is_accepted);
            current = if is_accepted { candidate } else { current };
            limit = cost + rng.random_range(0.0..0.03);
        }
    }
}

#[test]
fn exact_fits_are_found_in_any_units() {
    for unit in [1e-6, 1.0, 3e7] {
        let side = 4.0 * unit;
        let ell = [[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]].map(|corner| corner.map(|c| f64::from(c) * unit));
        let items = format!("[[items]]\npolygon = {ell:?}\n[[items]]\nrectangle = [{unit:?}, {unit:?}]\ncount = 4");
        let instance = instance("right-angle", &format!("rectangle = [{side:?}, {side:?}]"), &items);
        let layout = solve(&NoFitAnnealing, &instance, json!({"placement": "bottom-left"}), 1, Some(100));
        assert!((verify(&instance, &layout).unwrap() / (side * side) - 1.0).abs() < 1e-12, "{unit}");
    }
}

#[test]
fn the_cost_credits_the_scaled_area_of_the_piece_that_comes_nearest() {
    // The slot beside the square is 3 wide: a bar of 4 fits at 12/16, the bar of 5 before it at 9/16.
    let items = ["[7, 7]", "[5, 6]", "[4, 6]"].map(|sides| format!("[[items]]\nrectangle = {sides}\n")).concat();
    let instance = instance("none", "rectangle = [10, 7]", &items);
    for (depth, rule, credit) in [
        (4, "scaled", 24.0 * 0.75 * 0.75),
        (1, "scaled", 30.0 * 0.25),
        (1, "smallest", 24.0 * 0.25),
        (0, "scaled", 0.0),
    ] {
        let params = params(&NoFitAnnealing, json!({"placement": "bottom-left", "depth": depth, "credit": rule}));
        let (problem, context) = (Problem::new(&instance, &params), &mut unlimited(&instance));
        let entries = Neighbourhood::new(&problem, &params).random_solution(&problem, &mut context.rng);
        let mut state = Incremental::new(&problem);
        state.try_solution(&entries, f64::INFINITY, &mut Effort::begin(context).unwrap()).unwrap();
        assert!((problem.cost(state.shortfall()) - (70.0 - 49.0 - credit) / 70.0).abs() < 1e-12, "depth {depth}");
    }
}

#[test]
fn the_literal_scale_search_sees_only_the_pieces_already_placed() {
    // The slot beside the square is 3 wide, so the bar fits at 12/16. The last piece then leaves it 1, or 4/16.
    let items = ["[7, 7]", "[4, 6]", "[2, 7]"].map(|sides| format!("[[items]]\nrectangle = {sides}\n")).concat();
    let instance = instance("none", "rectangle = [10, 7]", &items);
    for (reading, scale) in [("literal", 0.75), ("default", 0.25)] {
        let given = json!({"reading": reading, "placement": "bottom-left", "credit": "scaled", "credit_weight": 0.5});
        let params = params(&NoFitAnnealing, given);
        let (problem, context) = (Problem::new(&instance, &params), &mut unlimited(&instance));
        let entries = Neighbourhood::new(&problem, &params).random_solution(&problem, &mut context.rng);
        let mut state = Incremental::new(&problem);
        state.try_solution(&entries, f64::INFINITY, &mut Effort::begin(context).unwrap()).unwrap();
        assert!(
            (problem.cost(state.shortfall()) - (7.0 - 0.5 * 24.0 * scale * scale) / 70.0).abs() < 1e-12,
            "{reading}"
        );
    }
}

#[test]
fn a_literal_stage_counts_every_accepted_move_and_the_run_goes_on_when_full() {
    // A piece that always fits: every move is accepted, and none changes the cost.
    let instance = instance("free", "rectangle = [9, 9]", "[[items]]\nrectangle = [1, 1]");
    let iterations = |mut given: Value| {
        for (name, value) in [("samples", 2), ("stage_accepted", 10), ("stage_iterations", 50), ("frozen", 3)] {
            given[name] = value.into();
        }
        let mut context = unlimited(&instance);
        NoFitAnnealing.solve(&instance, &params(&NoFitAnnealing, given), &mut context).unwrap();
        context.evaluations()
    };
    assert_eq!(iterations(json!({"reading": "literal"})), 1 + 2 + 3 * 10);
    assert_eq!(iterations(json!({"reading": "literal", "stage_counts": "changes"})), 1 + 2 + 3 * 50);
    assert_eq!(iterations(json!({})), 1);
}

#[test]
fn the_literal_reading_returns_the_last_layout_though_an_earlier_one_was_better() {
    let instance = test_instance(TANGRAM);
    let area =
        |given: Value, seed| verify(&instance, &solve(&NoFitAnnealing, &instance, given, seed, Some(300))).unwrap();
    let losses: Vec<f64> = (0..5)
        .map(|seed| {
            area(json!({"reading": "literal", "keep": "best"}), seed) - area(json!({"reading": "literal"}), seed)
        })
        .collect();
    assert!(losses.iter().all(|&loss| loss > -1e-9) && losses.iter().any(|&loss| loss > 0.5), "{losses:?}");
}

#[test]
fn a_run_cools_geometrically_and_ends_when_frozen() {
    let instance = test_instance(TANGRAM);
    let given = json!({"stage_accepted": 10, "stage_iterations": 200, "cooling": 0.8, "frozen": 3, "histograms": true});
    let (params, mut context) = (params(&NoFitAnnealing, given), unlimited(&instance));
    let problem = Problem::new(&instance, &params);
    anneal(&problem, &params, Incremental::new(&problem), &mut context);
    let observations = context.finish().2;
    let rows = &observations.series()["costs"];
    for (row, next) in rows.iter().zip(&rows[1..]) {
        assert!((10.0..=200.0).contains(&(next[0] - row[0])) && next[1] == row[1] * 0.8);
        assert!((row[3..].iter().step_by(2).sum::<f64>() - 1.0).abs() < 1e-9);
    }
    // Stages are short while most moves are accepted, and end at their limit once it is cold.
    assert!(rows[1][0] - rows[0][0] < 100.0 && rows[rows.len() - 1][0] - rows[rows.len() - 2][0] == 200.0);
    assert_eq!(observations.measures["iterations"], Measure::Number(rows[rows.len() - 1][0]));
}

#[test]
fn odd_instances_and_settings_give_a_feasible_layout() {
    let cases: [(&str, &str, Value, usize); 6] = [
        ("rectangle = [1, 1]", "rectangle = [2, 2]", json!({}), 0),
        ("rectangle = [1, 1]", "rectangle = [2, 2]\ncount = 'unlimited'", json!({}), 0),
        ("rectangle = [9, 9]", "rectangle = [1, 1]", json!({"order": ORDERS[1], "stop_when_full": false}), 1),
        ("constraints = ['x^2 + y^2 <= 9']", "rectangle = [1, 1]\ncount = 3", json!({}), 3),
        ("rectangle = [1e9, 1e9]", "rectangle = [1, 1]\ncount = 3", json!({}), 3),
        ("rectangle = [9, 9]", "polygon = [[0,0],[3,0],[3,1e-13],[1,2]]\ncount = 4", json!({}), 4),
    ];
    for (container, item, given, placed) in cases {
        let instance = instance("free", container, &format!("[[items]]\n{item}"));
        let layout = solve(&NoFitAnnealing, &instance, given, 1, Some(2000));
        assert!(verify(&instance, &layout).is_ok() && layout.len() == placed, "{container}, {item}");
    }
}

#[test]
fn a_budget_cuts_the_first_layout_of_ten_thousand_pieces_short() {
    let instance = instance("free", "rectangle = [110, 110]", "[[items]]\nrectangle = [1, 1]\ncount = 10000");
    let layout = solve(&NoFitAnnealing, &instance, json!({}), 1, Some(5));
    assert!(verify(&instance, &layout).is_ok() && (50..2000).contains(&layout.len()), "{}", layout.len());
}
