use rand::SeedableRng;
use serde_json::{Value, json};

use super::super::Method::{self, BasinHopping, Multistart};
use super::super::configuration::{Configuration, Orientations};
use super::super::problem::Problem;
use super::super::walls::Scaling::Normalised;
use super::instance;
use crate::formats::test_instance;
use crate::model::Instance;
use crate::search::{Budget, Context, Generator, Measure};
use crate::solvers::Solver;
use crate::solvers::testing::{admit, params, solve};
use crate::verify::verify;

/// The verifier's value of a run that stops at the target, and one of its measures.
fn run(method: Method, instance: &Instance, given: Value, target: f64, measure: &str) -> (f64, f64) {
    let budget = Budget { evaluations: Some(60_000), ..Budget::default() };
    let mut context = Context::new(instance, 1, budget, Some(target));
    let layout = method.solve(instance, &params(&method, given), &mut context).unwrap();
    let Measure::Number(number) = context.finish().2.measures[measure] else { panic!("{measure} is no number") };
    (verify(instance, &layout).unwrap(), number)
}

fn reached(instance: &Instance, given: Value, target: f64) -> f64 {
    run(BasinHopping, instance, given, target, "starts").0
}

#[test]
fn every_strategy_and_the_baseline_find_the_pinwheel_which_fits_exactly() {
    let instance = instance("rectangle = [5, 5]", "3, 2");
    for strategy in 1..=6 {
        assert_eq!(run(BasinHopping, &instance, json!({"strategy": strategy}), 4.0, "horizontal"), (4.0, 2.0));
    }
    assert_eq!(run(Multistart, &instance, json!({}), 4.0, "horizontal"), (4.0, 2.0));
}

#[test]
fn the_same_count_is_reached_in_any_units_position_and_form() {
    // Four unit squares need a radius of 1.414 and five need 1.581.
    let discs = [
        ("circle = 1.6", "1, 1"),
        ("constraints = ['(x - 1e6)^2 + y^2 <= 1.6^2']", "1, 1"),
        ("constraints = ['1e20*(x^2 + y^2) <= 2.56e8']", "1e-6, 1e-6"),
        ("constraints = ['sqrt(x^2 + y^2) <= 1.6e5']", "1e5, 1e5"),
        ("constraints = ['exp(90*(x^2 + y^2)) <= exp(90*2.56)']", "1, 1"),
    ];
    for (container, size) in discs {
        assert_eq!(reached(&instance(container, size), json!({}), 5.0), 5.0, "{container}");
    }
}

#[test]
fn a_small_penalty_is_no_success_until_the_verifier_agrees() {
    let too_short = instance("rectangle = [2.99999, 1.5]", "1, 1");
    let (value, false_successes) = run(BasinHopping, &too_short, json!({}), 3.0, "false_successes");
    assert!(value == 2.0 && false_successes > 0.0);
}

#[test]
fn counts_rotation_rules_and_the_area_objective_are_kept() {
    let with = |rotation: &str, items: &str| {
        test_instance(&format!(
            "objective = 'max-area'\nrotation = '{rotation}'\n[container]\nrectangle = [3, 2]\n{items}"
        ))
    };
    let level = "[[items]]\nrectangle = [2, 1]\ncount = 3";
    assert_eq!(reached(&with("none", level), json!({}), 6.0), 4.0);
    assert_eq!(reached(&with("free", level), json!({}), 6.0), 6.0);
    assert_eq!(reached(&with("none", "[[items]]\nrectangle = [1, 2]\ncount = 3"), json!({}), 6.0), 6.0);
    let both_ways = "[[items]]\nrectangle = [1, 2]\n[[items]]\nrectangle = [2, 1]\ncount = 5";
    assert_eq!(reached(&with("right-angle", both_ways), json!({}), 6.0), 6.0);
    // With no budget, these end only because nothing more can be placed.
    assert_eq!(
        solve(&BasinHopping, &with("none", "[[items]]\nrectangle = [1, 1]\ncount = 2"), json!({}), 1, None).len(),
        2
    );
    assert_eq!(solve(&BasinHopping, &instance("circle = 1", "9, 9"), json!({}), 1, None).len(), 0);
}

#[test]
fn a_start_has_as_many_local_searches_as_algorithm_1_and_the_closing_search_ask() {
    // Two squares never fit, and with so coarse an accuracy no local search takes a step. So no hop is a gain.
    let instance = instance("rectangle = [1.5, 1.5]", "1, 1");
    let per_start = |method: Method, mut given: Value| {
        (given["first_n"], given["criterion"], given["low_accuracy"]) = (json!(2), json!("gradient"), json!(1e9));
        let measure = |name| run(method, &instance, given.clone(), 2.0, name).1;
        (measure("local_searches") / measure("starts")).round()
    };
    assert_eq!(per_start(Multistart, json!({})), 1.0);
    assert_eq!(per_start(BasinHopping, json!({"strategy": 1, "max_no_imp": 7, "closing_search": false})), 1.0 + 7.0);
    assert_eq!(per_start(BasinHopping, json!({"strategy": 1})), 1.0 + 100.0 + 2.0);
}

#[test]
fn the_literal_reading_lets_an_idle_hop_put_off_the_restart() {
    // One iteration never ends the descent of three crowded squares, so each further one gains a little.
    let instance = instance("circle = 1.1", "1, 1");
    let starts = |idle_gains: bool| {
        let given = json!({"strategy": 1, "max_no_imp": 1, "first_n": 3, "iterations": 1, "idle_gains": idle_gains});
        run(BasinHopping, &instance, given, 3.0, "starts").1
    };
    assert!(starts(false) > 2.0 * starts(true));
}

#[test]
fn a_number_of_rectangles_is_given_up_after_its_evaluations() {
    // The area allows four squares, and two fit.
    let instance = instance("rectangle = [1.9, 2.2]", "1.001, 1.001");
    let mut context = Context::new(&instance, 1, Budget { evaluations: Some(60_000), ..Budget::default() }, None);
    let layout =
        BasinHopping.solve(&instance, &params(&BasinHopping, json!({"evaluations_per_n": 5000})), &mut context);
    assert!(
        layout.unwrap().len() == 2 && (10_000..12_000).contains(&context.evaluations()),
        "{}",
        context.evaluations()
    );
}

#[test]
fn the_first_orientations_have_the_distributions_of_section_3_1() {
    let instance = instance("circle = 9", "2, 1");
    let (problem, mut rng) = (Problem::new(&instance, Normalised, 1.0).unwrap(), Generator::seed_from_u64(1));
    let mut shares = |orientations: Orientations| {
        let mut shares = [0.0; 4];
        for _ in 0..4000 {
            shares[Configuration::random(&problem, 3, orientations, &mut rng).oriented(false).count()] += 1.0 / 4000.0;
        }
        shares
    };
    for (orientations, expected) in [
        (Orientations::Uniform, [0.25; 4]),
        (Orientations::Binomial, [0.125, 0.375, 0.375, 0.125]),
        (Orientations::Horizontal(1), [0.0, 1.0, 0.0, 0.0]),
        (Orientations::Horizontal(30), [0.0, 0.0, 0.0, 1.0]),
    ] {
        let found: [f64; 4] = shares(orientations);
        assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.03), "{found:?}");
    }
}

#[test]
fn ten_thousand_rectangles_stop_at_the_budget() {
    let instance = instance("rectangle = [100, 50]", "1, 0.5");
    assert!(solve(&BasinHopping, &instance, json!({"first_n": 10_000}), 1, Some(20)).is_empty());
}

#[test]
fn what_it_cannot_take_is_refused_with_the_reason() {
    let reason = |instance: &Instance, given| admit(&BasinHopping, instance, given).unwrap_err();
    let dented = instance("polygon = [[0, 0], [4, 0], [1, 1], [0, 4]]", "1, 1");
    assert!(reason(&dented, json!({})).contains("not convex"));
    let holed = instance("circle = 3\nforbidden = [[[0, 0], [1, 0], [0, 1]]]", "1, 1");
    assert!(reason(&holed, json!({})).contains("forbidden"));
    assert!(reason(&instance("rectangle = [2, 2]", "1, 1"), json!({"first_n": 5})).contains("at most 4"));
    let with = |items: &str| test_instance(&format!("objective = 'max-count'\n[container]\ncircle = 3\n{items}"));
    assert!(reason(&with("[[items]]\ncircle = 1"), json!({})).contains("has circles"));
    assert!(
        reason(&with("[[items]]\nrectangle = [1, 2]\n[[items]]\nrectangle = [2, 1]"), json!({})).contains("item 1")
    );
    assert!(reason(&with("[[items]]\nrectangle = [1, 2]"), json!({"num_horiz": 1})).contains("may turn"));
    let no_container = test_instance("objective = 'min-radius'\n[[items]]\nrectangle = [1, 2]");
    assert!(reason(&no_container, json!({})).contains("max-count"));
}
