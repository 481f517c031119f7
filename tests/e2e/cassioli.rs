//! Cassioli and Locatelli's regions, solvers and experiments.

use serde_json::Value;

use crate::support::{Folder, repository};

fn solve_arguments<'a>(instance: &'a str, options: &[&'a str]) -> Vec<&'a str> {
    [&["solve", instance, "--solver", "mbh"], options].concat()
}

fn placements(json: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(json).unwrap()["placements"].as_array().unwrap().clone()
}

#[test]
fn each_region_has_the_area_of_table_1() {
    for row in
        Folder::new().write("1.csv", std::fs::read(repository("data/cassioli/table1.csv")).unwrap()).rows("1.csv")
    {
        let path = repository(&format!("data/cassioli/{}.toml", row["instance"]));
        let area = packbench::read_instance(path.as_ref()).unwrap().container().unwrap().area();
        // The one reconstructed triangle that misses its printed area.
        let expected = if row["area"] == "32.3" { 32.17 } else { row["area"].parse().unwrap() };
        // Three printed areas are rounded up where the nearest digit is the one below.
        assert!((area - expected).abs() <= 0.061, "{}: {area}", row["instance"]);
    }
}

#[test]
fn strategy_3_reaches_the_best_known_count_in_a_curved_region_and_in_a_triangle_that_rows_fit_exactly() {
    let folder = Folder::new();
    for (region, count) in [("09", "22"), ("13", "26")] {
        let instance = repository(&format!("data/cassioli/region-{region}.toml"));
        folder.run(&solve_arguments(&instance, &["--target", count, "--out", "a.json"]), 0);
        assert_eq!(folder.run(&["verify", &instance, "a.json"], 0).stdout.trim(), count);
    }
}

#[test]
fn turning_a_square_is_no_gain_so_strategy_1_restarts() {
    let instance = repository("data/cassioli/region-12.toml");
    let options = ["--set", "strategy=1", "--target", "25", "--evaluations", "100000"];
    assert_eq!(placements(&Folder::new().run(&solve_arguments(&instance, &options), 0).stdout).len(), 25);
}

#[test]
fn every_vector_path_gives_the_same_layout() {
    let (folder, instance) = (Folder::new(), repository("data/cassioli/region-11.toml"));
    let layouts = ["portable", "avx2", "avx512"].map(|path| {
        let mut command = folder.command(&solve_arguments(&instance, &["--evaluations", "20000"]));
        placements(&String::from_utf8(command.env("PACKBENCH_VECTORS", path).output().unwrap().stdout).unwrap())
    });
    assert!(layouts[0].len() > 20 && layouts.iter().all(|layout| *layout == layouts[0]));
}

#[test]
fn a_strategy_is_short_for_its_moves() {
    let (folder, instance) = (Folder::new(), repository("data/cassioli/region-07.toml"));
    let layout = |settings: &[&str]| {
        let settings = settings.iter().flat_map(|setting| ["--set", setting]);
        let options: Vec<&str> = settings.chain(["--evaluations", "20000"]).collect();
        placements(&folder.run(&solve_arguments(&instance, &options), 0).stdout)
    };
    let named = layout(&["strategy=6"]);
    assert_eq!(named, layout(&["max_no_imp=500", "comb1=false", "cont1=false", "comb2=0.1", "cont2=0.2"]));
    assert_ne!(named, layout(&[]));
}

#[test]
fn a_bad_region_is_refused_with_the_inequality_to_blame() {
    let folder = Folder::new();
    for (constraints, words) in [
        ("'x^2 + y^2 <= 1', 'x >= 2'", ["empty", "`x >= 2`"]),
        ("'x^2 + y^2 <= 9', '(x - 3)^2 + y^2 >= 1'", ["not convex", "`(x - 3)^2 + y^2 >= 1`"]),
        ("'y >= x^2'", ["unbounded", "a.toml"]),
    ] {
        let items = "[[items]]\nrectangle = [1, 1]";
        folder.write("a.toml", format!("objective = 'max-count'\n[container]\nconstraints = [{constraints}]\n{items}"));
        folder.refuses(&solve_arguments("a.toml", &[]), &words);
    }
}

#[test]
fn a_run_of_table_2_stops_at_its_target_or_spends_its_whole_cap() {
    let (folder, experiment) = (Folder::new(), repository("experiments/cassioli/strategies.toml"));
    let choice = ["--instance", "region-03", "--instance", "region-14", "--solver", "Str. 3"];
    folder.run(&[&[&*experiment, "--runs", "1", "--evaluations", "20000", "--out", "out"], &choice[..]].concat(), 0);
    let runs = folder.rows("out/runs.csv");
    let number = |run: usize, column: &str| runs[run][column].parse::<f64>().unwrap();
    assert!(number(0, "value") < 40.0 && number(0, "evaluations") == 20_000.0, "{runs:?}");
    assert!(number(1, "value") == 29.0 && number(1, "evaluations") < 20_000.0, "{runs:?}");
}

#[test]
fn the_literal_reading_is_short_for_its_parameters_and_packs_a_triangle() {
    let (folder, instance) = (Folder::new(), repository("data/cassioli/region-14.toml"));
    let layout = |settings: &str| {
        let settings = settings.split(' ').flat_map(|setting| ["--set", setting]);
        let options: Vec<&str> = settings.chain(["--target", "25", "--evaluations", "20000"]).collect();
        placements(&folder.run(&solve_arguments(&instance, &options), 0).stdout)
    };
    let literal = layout("reading=literal");
    let departures = "overlap=product scaling=none wall_weight=1 idle_gains=true";
    assert_eq!(literal, layout(&format!("{departures} first_hessian=identity memory=100 iterations=150 past=10")));
    assert_eq!(literal.len(), 25);
    assert_ne!(literal, layout("reading=literal overlap=squared"));
    assert_ne!(literal, layout("reading=default"));
}
