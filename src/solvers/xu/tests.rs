use std::f64::consts::SQRT_2;

use rand::SeedableRng;
use serde_json::json;

use super::annealing::{Annealing, State, anneal};
use super::moved_item::MovedItem;
use super::plain::Plain;
use super::problem::{Pose, Problem};
use super::state::Incremental;
use super::*;
use crate::formats::test_instance;
use crate::geometry::{Point, random_star};
use crate::model::Instance;
use crate::search::{Budget, Context, Generator};
use crate::solvers::testing::{params, solve};
use crate::verify::verify;

fn balanced(items: &str) -> Instance {
    test_instance(&format!("objective = 'min-balanced-radius'\nrotation = 'free'\n{items}"))
}

/// Non-convex stars of several sizes, one with its centre of mass outside, and rectangles.
fn mixed(seed: u64) -> Instance {
    let mut rng = Generator::seed_from_u64(seed);
    let star = |index: usize| {
        let corners: Vec<[f64; 2]> =
            random_star(&mut rng, 4 + index).vertices().iter().map(|&p| (p * (1.0 + index as f64)).into()).collect();
        format!("[[items]]\npolygon = {corners:?}\n")
    };
    let stars: String = (0..5).map(star).collect();
    balanced(&format!("{stars}center_of_mass = [6, 0]\n[[items]]\nrectangle = [3, 1]\ncount = 4"))
}

#[test]
fn the_tuned_state_makes_the_same_decisions_as_its_twins() {
    for seed in 0..6 {
        let instance = mixed(seed);
        let params = params(&Annealing, json!({"imax": 9000, "cmax": 45, "lambda1": 10 + 40 * seed}));
        let problem = Problem::new(&instance, &params);
        let poses = problem.random_poses(&mut Generator::seed_from_u64(seed));
        let context = || Context::new(&instance, seed, Budget::default(), None);
        let tuned = anneal(&problem, &params, Incremental::new(&problem, poses.clone()), &mut context());
        assert_eq!(tuned, anneal(&problem, &params, MovedItem::new(&problem, poses.clone()), &mut context()));
        assert_eq!(tuned, anneal(&problem, &params, Plain::new(&instance, &problem, poses), &mut context()));
    }
}

#[test]
fn all_three_evaluations_of_the_cost_agree() {
    let instance = mixed(9);
    let problem = Problem::new(&instance, &params(&Annealing, json!({"r0": 6})));
    for seed in 0..200 {
        let poses = problem.random_poses(&mut Generator::seed_from_u64(seed));
        let truth = Plain::new(&instance, &problem, poses.clone()).cost();
        let whole = swarm::cost_below(&problem, &poses, f64::INFINITY, &mut vec![Vec::new(); poses.len()]).unwrap().0;
        assert!((whole - truth).abs() < 1e-8 && (Incremental::new(&problem, poses).cost() - truth).abs() < 1e-8);
    }
}

#[test]
fn the_overlap_jumps_as_in_figure_3() {
    let instance = balanced("[[items]]\nrectangle = [2, 2]\ncount = 2");
    let problem = Problem::new(&instance, &params(&Annealing, json!({"lambda1": 1, "lambda2": 1e-12})));
    let cost = |x: f64| {
        Incremental::new(&problem, vec![Pose::default(), Pose { position: Point::new(x, 0.0), angle: 0.0 }]).cost()
    };
    assert!(cost(2.0) < 1e-9);
    assert!((cost(2.0 - 1e-10) / 2.0 - (2.0 * SQRT_2 - 2.0)).abs() < 1e-9);
}

#[test]
fn each_solver_comes_near_the_optimum_of_two_dominoes_in_any_units() {
    for solver in solvers() {
        for unit in [1e-4, 1.0, 1e5] {
            let instance = balanced(&format!("[[items]]\nrectangle = [{}, {}]\ncount = 2", 4.0 * unit, 2.0 * unit));
            let radius = |seed| verify(&instance, &solve(&*solver, &instance, json!({}), seed, None)).unwrap() / unit;
            let best = (0..3).map(radius).fold(f64::INFINITY, f64::min) / (2.0 * SQRT_2);
            assert!((1.0 - 1e-8..1.05).contains(&best), "{} in units of {unit}: {best}", solver.name());
        }
    }
}

#[test]
fn annealing_stops_at_emax() {
    let instance = balanced("[[items]]\nrectangle = [4, 2]\ncount = 2");
    let mut context = Context::new(&instance, 1, Budget::default(), None);
    let layout = Annealing.solve(&instance, &params(&Annealing, json!({"emax": 350})), &mut context).unwrap();
    assert!(context.evaluations() < 20_000 && verify(&instance, &layout).unwrap() <= 3.5);
}
