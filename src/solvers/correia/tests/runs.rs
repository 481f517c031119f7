//! Whole runs of the six solvers.

use std::f64::consts::PI;

use super::*;

#[test]
fn both_strategies_pass_the_pattern_by_annealing() {
    for (strategy, counts) in [("upward", &[1.0, 2.0, 3.0][..]), ("downward", &[3.0, 2.0])] {
        // Rows hold one circle, and the diagonal two.
        let instance = to_fill([100.0, 100.0], 29.0);
        let run = run(&CpaMinOsa, &instance, json!({"strategy": strategy}), 1);
        assert_eq!(verify(&instance, &run.layout).unwrap(), 2.0);
        assert_eq!(run.measures["source"], "annealing".into());
        assert_eq!(run.series["rounds"].iter().map(|row| row[0]).collect::<Vec<_>>(), counts);
    }
}

#[test]
fn a_pattern_that_the_grid_cannot_hold_is_not_credited_to_annealing() {
    // Five hexagonal rows need 44.64; on the grid they need 46.
    let instance = to_fill([40.0, 45.0], 5.0);
    let pattern = run(&CpaMinOsa, &instance, json!({}), 1);
    assert_eq!((verify(&instance, &pattern.layout).unwrap(), &pattern.measures["source"]), (18.0, &"pattern".into()));
    let fewer = run(&CpaMinOsa, &instance, json!({"fallback": "fewer"}), 1);
    assert!((15.0..18.0).contains(&verify(&instance, &fewer.layout).unwrap()));
    assert_eq!(fewer.measures["source"], "annealing".into());
}

#[test]
fn maxnsa_measures_the_overlap_that_it_leaves_and_repair_clears_it() {
    let (size, radius) = ([10.0, 20.0], 3.1);
    let instance = to_fill(size, radius);
    let (left, repaired) = (run(&MAXNSA, &instance, json!({}), 1), run(&MAXNSA, &instance, json!({"repair": true}), 1));
    assert!(verify(&instance, &left.layout).is_err());
    let overlap = verified_overlap(size, radius, &left.layout);
    let objective = overlap - 0.5 * left.layout.len() as f64 * PI * radius * radius;
    for (name, truth) in [("overlap", overlap), ("objective", objective)] {
        assert!(matches!(left.measures[name], Measure::Number(found) if (found - truth).abs() < 1e-9), "{name}");
    }
    assert_eq!(verify(&instance, &repaired.layout).unwrap(), 3.0);
}

#[test]
fn repair_gives_a_feasible_layout_wherever_the_budget_ends() {
    let instance = instance("max-area", [70.0, 50.0], &[(17.0, 2), (5.0, UNLIMITED), (9.0, 5)]);
    for evaluations in [1, 50, 5_000, 50_000, 500_000] {
        let layout = solve(&MAXNSA, &instance, json!({"repair": true, "beta": 0.9}), 2, Some(evaluations));
        assert!(verify(&instance, &layout).unwrap() > 0.0);
    }
}

#[test]
fn a_descent_ends_where_the_verifier_finds_no_better_move() {
    let instance = instance("min-overlap", [100.0, 100.0], &[(18.0, 8)]);
    let searches = [
        (LocalSearch::BestNeighbour, json!({})),
        (LocalSearch::FirstBetterNeighbour, json!({})),
        (LocalSearch::FirstBetterNeighbour, json!({"scan": "restart"})),
    ];
    for (search, given) in searches {
        let layout = solve(&search, &instance, given, 1, None);
        let overlap = verify(&instance, &layout).unwrap();
        for (index, step) in (0..8).flat_map(|index| (0..9).map(move |step| (index, step))) {
            let mut moved = layout.clone();
            moved[index].x += f64::from(step % 3 - 1);
            moved[index].y += f64::from(step / 3 - 1);
            assert!(verify(&instance, &moved).ok().is_none_or(|other| other >= overlap));
        }
    }
}

#[test]
fn one_scan_of_ls1_gains_more_than_the_first_step_of_ls2() {
    let instance = instance("min-overlap", [100.0, 100.0], &[(18.0, 8)]);
    let after = |search: LocalSearch, evaluations| {
        verify(&instance, &solve(&search, &instance, json!({}), 1, Some(evaluations))).unwrap()
    };
    let start = after(LocalSearch::BestNeighbour, 1);
    let first = (2..66).map(|count| after(LocalSearch::FirstBetterNeighbour, count)).find(|&overlap| overlap < start);
    assert!(after(LocalSearch::BestNeighbour, 1 + 64) < first.unwrap());
}

#[test]
fn the_descents_shed_excess_circles_in_the_neighbourhood_of_maxnsa() {
    for search in [LocalSearch::BestNeighbour, LocalSearch::FirstBetterNeighbour] {
        let run = run(&search, &to_fill([120.0, 80.0], 12.0), json!({}), 1);
        assert!((8..18).contains(&run.layout.len()));
        assert!(matches!(run.measures["objective"], Measure::Number(objective) if objective < 0.0));
    }
}

#[test]
fn the_order_of_the_items_changes_nothing() {
    let places = |items: &[(f64, usize)]| {
        let layout = solve(&MAXNSA, &instance("max-area", [70.0, 50.0], items), json!({}), 1, Some(20_000));
        layout.iter().map(|at| (items[at.item].0, at.x, at.y)).collect::<Vec<_>>()
    };
    assert_eq!(places(&[(17.0, 2), (5.0, 9), (9.0, 5)]), places(&[(9.0, 5), (17.0, 2), (5.0, 9)]));
}

#[test]
fn extreme_instances_end_within_a_budget_with_the_right_circles() {
    let extremes = [
        (to_fill([9.0, 50.0], 5.0), 0),
        (to_fill([10.0, 10.0], 5.0), 1),
        (instance("max-count", [1e8, 1e8], &[(5.0, 2), (5.0, 1)]), 3),
        (instance("max-area", [30.0, 30.0], &[(1e20, 1), (5.0, 1)]), 1),
        (instance("min-overlap", [10.0, 10.0], &[(5.0, 1)]), 1),
        (instance("min-overlap", [1000.0, 1000.0], &[(5.0, 10_000)]), 10_000),
    ];
    for (instance, count) in extremes {
        for solver in solvers().iter().filter(|solver| solver.admit(&instance, &params(&***solver, json!({}))).is_ok())
        {
            let layout = solve(&**solver, &instance, json!({}), 1, Some(3000));
            assert!(verify(&instance, &layout).is_ok() && layout.len() == count, "{}: {count}", solver.name());
        }
    }
}

#[test]
fn each_solver_takes_its_own_objectives_and_only_circles_in_a_rectangle() {
    let takers = |instance: Instance| {
        let takes = |solver: &&dyn Solver| solver.admit(&instance, &params(*solver, json!({}))).is_ok();
        solvers().iter().map(Box::as_ref).filter(takes).map(Solver::name).collect::<Vec<_>>().join(" ")
    };
    let unequal = |objective: Objective| instance(objective.name(), [50.0, 50.0], &[(5.0, 2), (6.0, 2)]);
    assert_eq!(takers(to_fill([50.0, 50.0], 5.0)), "maxnsa cpa-minosa cpa-maxnsa ls1 ls2");
    assert_eq!(takers(unequal(Objective::MaxArea)), "maxnsa cpa-maxnsa ls1 ls2");
    assert_eq!(takers(unequal(Objective::MinOverlap)), "minosa ls1 ls2");
    assert_eq!(takers(unequal(Objective::MaxCount)), "");
    assert_eq!(takers(instance("min-overlap", [9.0, 50.0], &[(5.0, 1)])), "");
    for rest in [
        "circle = 9\n[[items]]\ncircle = 1",
        "rectangle = [9, 9]\n[[items]]\nrectangle = [1, 1]",
        "rectangle = [9, 9]\nforbidden = [[[0, 0], [1, 0], [0, 1]]]\n[[items]]\ncircle = 1",
    ] {
        assert_eq!(takers(test_instance(&format!("objective = 'max-count'\n[container]\n{rest}"))), "");
    }
}
