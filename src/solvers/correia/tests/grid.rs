//! The scaling to the grid, and the bounds.

use super::*;

fn bounds(instance: &Instance) -> CountBounds {
    CountBounds::new(instance, &pallet(instance, json!({"round": true})).unwrap(), &params(&MAXNSA, json!({}))).unwrap()
}

#[test]
fn every_instance_of_the_paper_gets_its_unit_grid() {
    let files =
        glob::glob(&format!("{}/data/correia/table?/*.toml", glob::Pattern::escape(env!("CARGO_MANIFEST_DIR"))));
    let step = |file: glob::GlobResult| pallet(&crate::read_instance(&file.unwrap()).unwrap(), json!({})).unwrap().step;
    assert_eq!(files.unwrap().map(step).collect::<Vec<_>>(), [1.0; 2 * 9 + 20 + 45]);
}

#[test]
fn a_change_of_decimal_units_gives_the_same_grid() {
    for radius in [5, 13, 50, 101] {
        let grid = |power: i32| {
            let scaled = |length: i32| format!("{length}e{power}").parse().unwrap();
            let pallet = pallet(&to_fill([scaled(300), scaled(230)], scaled(radius)), json!({})).unwrap();
            (pallet.length, pallet.width, pallet.largest_radius())
        };
        assert!((-20..20).all(|power| grid(power) == grid(0)), "radius {radius}");
    }
}

#[test]
fn sizes_off_the_grid_are_refused_unless_rounding_is_asked_for() {
    let instance = to_fill([10.0, 7.654321], 1.2345678);
    assert!(CpaMinOsa.check(&instance, &params(&CpaMinOsa, json!({}))).unwrap_err().contains("round=true"));
    let rounded = pallet(&instance, json!({"round": true})).unwrap();
    assert_eq!((rounded.length, rounded.width, rounded.largest_radius()), (1000, 765, 124));
    let layout = solve(&MAXNSA, &instance, json!({"round": true, "step": 0.1, "repair": true}), 1, None);
    assert!(verify(&instance, &layout).unwrap() >= 8.0);
    assert!(pallet(&to_fill([100.0, 80.0], 5.0), json!({"step": 2})).is_err());
}

#[test]
fn a_grid_too_fine_for_the_integers_is_refused() {
    for step in [1e-5, 1e-12, 1e-300, 5e-324] {
        assert!(pallet(&to_fill([100.0, 80.0], 5.0), json!({"step": step, "round": true})).is_err(), "{step}");
    }
}

#[test]
fn a_grid_coarser_than_the_pallet_holds_nothing() {
    for step in [1e-28, 1e300] {
        let given = json!({"step": step, "round": true});
        assert_eq!(solve(&MAXNSA, &to_fill([1e-29, 1e-29], 1e-30), given, 1, None), []);
    }
}

#[test]
fn the_patterns_give_the_lower_bounds_of_table_1() {
    let (long, short, square) = ([100.0, 200.0], [120.0, 80.0], [100.0, 100.0]);
    let radii = [18.0, 12.0, 13.0, 25.0, 17.0, 18.0, 31.0, 21.0, 22.0];
    let lower = |(size, radius)| bounds(&to_fill(size, radius)).pattern.len();
    let found: Vec<usize> = [long, short, square].into_iter().cycle().zip(radii).map(lower).collect();
    assert_eq!(found, [15, 15, 12, 8, 6, 6, 3, 4, 4]);
}

#[test]
fn olers_bound_is_met_by_a_single_row_and_by_four_in_a_square() {
    for (size, count) in [([70.0, 10.0], 7), ([20.0, 20.0], 4), ([10.0, 10.0], 1), ([9.0, 50.0], 0)] {
        let bounds = bounds(&to_fill(size, 5.0));
        assert_eq!((bounds.pattern.len(), bounds.upper), (count, count));
    }
    // 2/√3 · 9 · 7 + 9 + 7 + 1 = 89.7, and nine hexagonal rows hold 10 and 9 in turn.
    let bounds = bounds(&to_fill([100.0, 80.0], 5.0));
    assert_eq!((bounds.pattern.len(), bounds.upper), (86, 89));
}

#[test]
fn every_pattern_is_feasible_and_within_the_upper_bound() {
    let mut rng = Generator::seed_from_u64(1);
    for _ in 0..200 {
        let instance = to_fill([rng.random_range(1.0..12.0), rng.random_range(1.0..12.0)], rng.random_range(0.4..1.0));
        let bounds = bounds(&instance);
        assert!(verify(&instance, &bounds.pattern).unwrap() <= bounds.upper as f64);
    }
}
