//! Shaking, xPack, annealing and variable neighbourhood search.

use rand::SeedableRng;
use serde_json::json;

use super::*;
use crate::formats::test_instance;
use crate::search::vector::Path;
use crate::search::{Budget, Context, Generator, Measure};
use crate::solvers::Solver;
use crate::solvers::bouzid::pack::{Packer, Packing};
use crate::solvers::bouzid::search::shake;
use crate::solvers::bouzid::tuned::Tuned;

/// A whole run's iterations and evaluations.
fn effort(method: Method, instance: &Instance, given: Value) -> (Measure, u64) {
    let mut context = Context::new(instance, 1, Budget::default(), None);
    method.solve(instance, &params(&method, given), &mut context).unwrap();
    let evaluations = context.evaluations();
    (context.finish().2.measures["iterations"].clone(), evaluations)
}

#[test]
fn one_swap_takes_each_pair_equally_often_and_names_the_first_change() {
    let (mut rng, mut list, mut firsts) = (Generator::seed_from_u64(1), [0; 4], [0; 4]);
    for _ in 0..6000 {
        firsts[shake(&[0, 1, 2, 3], 1, &mut list, &mut rng)] += 1;
        assert_eq!((0..4).filter(|&position| list[position] != position).count(), 2);
    }
    assert!(firsts.into_iter().zip([3000, 2000, 1000, 0]).all(|(found, due): (i32, i32)| (found - due).abs() < 120));
}

#[test]
fn xpack_keeps_the_start_and_the_places_before_the_first_change() {
    for seed in 0..30 {
        let instance = varied(seed, 30);
        let (problem, context) =
            (problem(&instance, json!({})), &mut Context::new(&instance, seed, Budget::default(), None));
        let mut packer = Packer::new(&problem, Tuned::new(&problem, Path::widest()));
        let (mut old, mut new, mut list) = (Packing::empty(&problem), Packing::empty(&problem), problem.first_list());
        packer.pack(&list, &mut old, context);
        let changed = old.placed[old.placed.len() / 2].position;
        list[changed..].reverse();
        let spent = context.evaluations();
        packer.repack(&list, changed, &old, &mut new, context);
        let (kept, layout) = (old.placed.len() / 2, problem.layout(&new));
        assert_eq!((&layout[..kept], new.start), (&problem.layout(&old)[..kept], old.start), "seed {seed}");
        assert!(layout.len() > kept && context.evaluations() == spent + 1, "seed {seed}");
        assert!((verify(&instance, &layout).unwrap() - new.value).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn the_searches_stop_by_the_rules_of_the_paper() {
    // All fit, so nothing improves. Annealing makes 5 * ceil(ln(0.1 / 10) / ln 0.98) iterations.
    let easy = instance("max-count", "none", "circle = 9", &[[1.0, 2.0]; 3]);
    assert_eq!(effort(METHODS[1], &easy, json!({})), (1140.0.into(), 5 * 1141));
    assert_eq!(effort(METHODS[1], &easy, json!({"itmax": 40})).0, 40.0.into());
    // Algorithm 3 looks at its count only after all three neighbourhoods.
    assert_eq!(effort(METHODS[3], &easy, json!({})), (501.0.into(), 5 * 502));
}

#[test]
fn each_search_finds_the_six_items_of_figure_5_where_the_first_list_gives_five() {
    assert_eq!(value(PACK, &rect1("max-count"), json!({})), 5.0);
    for &method in &METHODS[1..] {
        assert_eq!(value(method, &rect1("max-count"), json!({})), 6.0, "{}", method.name());
    }
}

#[test]
fn units_and_the_order_of_the_file_make_no_difference() {
    let mut sizes = random_sizes(15, 100, 3);
    for method in METHODS {
        let mut area = |unit: f64| {
            sizes.rotate_left(4);
            let scaled: Vec<[f64; 2]> = sizes.iter().map(|size| size.map(|side| side * unit)).collect();
            let instance = instance("max-area", "right-angle", &format!("circle = {:?}", 4.5 * unit), &scaled);
            verify(&instance, &solve(&method, &instance, json!({}), 1, Some(400))).unwrap() / (unit * unit)
        };
        let areas = [1.0, 1e-9, 1e6].map(&mut area);
        assert!(areas.iter().all(|area| (area - areas[0]).abs() < 1e-9), "{}: {areas:?}", method.name());
    }
}

#[test]
fn the_literal_reading_differs_only_in_annealing_items_of_another_size() {
    let sizes = random_sizes(20, 100, 3);
    for (method, unit) in METHODS.into_iter().flat_map(|method| [(method, 1.0), (method, 100.0)]) {
        let scaled: Vec<[f64; 2]> = sizes.iter().map(|size| size.map(|side| side * unit)).collect();
        let instance = instance("max-area", "none", &format!("circle = {:?}", 5.5 * unit), &scaled);
        let layout = |reading: &str| solve(&method, &instance, json!({"reading": reading}), 1, Some(2000));
        let differs = method.name().ends_with("sa") && unit > 1.0;
        assert_eq!(layout("literal") != layout("default"), differs, "{} at {unit}", method.name());
    }
}

#[test]
fn odd_instances_get_a_feasible_layout_and_a_budget_ends_any_run() {
    for (items, count) in [
        ("rectangle = [9, 9]\ncount = 3", 0.0),
        ("rectangle = [99, 99]\ncount = 'unlimited'", 0.0),
        ("rectangle = [3, 4]", 1.0),
        ("rectangle = [3, 4]\ncount = 'unlimited'\n[[items]]\nrectangle = [6, 0.01]", 1.0),
        ("rectangle = [1e-6, 1e-6]\ncount = 30", 30.0),
    ] {
        let instance =
            test_instance(&format!("objective = 'max-count'\n[container]\ncircle = 2.5\n[[items]]\n{items}"));
        let (hot, patient) = (json!({"nt": 9e15, "itmax": 9e15}), json!({"itmax": 9e15}));
        for (method, given) in METHODS.iter().zip([json!({}), hot.clone(), hot, patient.clone(), patient]) {
            for evaluations in [1, 23] {
                let layout = solve(method, &instance, given.clone(), 1, Some(evaluations));
                assert_eq!(verify(&instance, &layout).unwrap(), count, "{} on {items}", method.name());
            }
        }
    }
}
