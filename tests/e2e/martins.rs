//! `nfp-sa`, the paper's puzzles and the jigsaw generator.

use serde_json::Value;

use crate::support::{Folder, repository, shared};

fn solve(folder: &Folder, instance: &str, options: &[&str]) -> Value {
    serde_json::from_str(&folder.run(&[&["solve", instance, "--solver", "nfp-sa"], options].concat(), 0).stdout)
        .unwrap()
}

#[test]
fn each_puzzle_has_a_layout_of_all_its_pieces_and_a_tenth_to_spare() {
    // Item, x, y and quarter turns.
    let tangram = [[0, 0, 0, 0], [0, 0, 4, 3], [1, 4, 4, 2], [2, 1, 2, 0], [3, 4, 0, 1], [4, 2, 4, 2], [4, 3, 1, 1]];
    let small = [[0, 0, 0, 0], [1, 0, 0, 0], [2, 0, 0, 0], [3, 0, 0, 0]];
    let framed = [[0, 5, 5, 0], [1, 0, 0, 0], [1, 10, 0, 1], [1, 10, 10, 2], [1, 0, 10, 3]];
    for (name, poses, area) in
        [("tangram", &tangram[..], 16.0), ("small-puzzle", &small, 100.0), ("framed-square", &framed, 100.0)]
    {
        let placement = |&[item, x, y, turns]: &[i32; 4]| serde_json::json!({"item": item, "x": x, "y": y, "angle": f64::from(turns) * std::f64::consts::FRAC_PI_2});
        let (folder, file) = (Folder::new(), repository(&format!("data/martins/{name}.toml")));
        let placements: Vec<Value> = poses.iter().map(placement).collect();
        folder.write("a.json", serde_json::json!({"placements": placements}).to_string());
        assert_eq!(folder.run(&["verify", &file, "a.json"], 0).stdout.trim().parse(), Ok(area));
        let instance: Value = toml::from_str(&std::fs::read_to_string(file).unwrap()).unwrap();
        let side = |index: usize| instance["container"]["rectangle"][index].as_f64().unwrap();
        assert!((side(0) * side(1) / area - 1.1).abs() < 1e-12, "{name}");
    }
}

#[test]
fn a_generated_jigsaw_is_solved_with_each_order() {
    let folder = Folder::new();
    let generate = ["generate", "jigsaw", "--set", "pieces=4", "--set", "spare=0.6", "--solution", "known.json"];
    folder.write("jigsaw.toml", folder.run(&generate, 0).stdout);
    let all: f64 = folder.run(&["verify", "jigsaw.toml", "known.json"], 0).stdout.trim().parse().unwrap();
    for order in ["order=larger-first", "order=random-permutation", "order=weight-sorted"] {
        assert_eq!(solve(&folder, "jigsaw.toml", &["--set", order, "--set", "stage_accepted=100"])["value"], all);
    }
}

#[test]
fn a_timed_run_replays_from_its_evaluation_count() {
    let (folder, tangram) = (Folder::new(), repository("data/martins/tangram.toml"));
    let timed = solve(&folder, &tangram, &["--cpu-seconds", "0.05"]);
    let counted = solve(&folder, &tangram, &["--evaluations", &timed["evaluations"].to_string()]);
    assert_eq!(timed["placements"], counted["placements"]);
}

#[test]
fn circles_and_radius_objectives_are_refused_with_the_reason() {
    let folder = Folder::new();
    folder.write("a.toml", "objective = 'max-count'\n[container]\ncircle = 3\n[[items]]\ncircle = 1");
    folder.refuses(&["solve", "a.toml", "--solver", "nfp-sa"], &["has circles"]);
    folder.refuses(
        &["solve", &repository("data/xu/known-1.toml"), "--solver", "nfp-sa"],
        &["only max-count or max-area"],
    );
}

#[test]
fn the_histograms_are_drawn() {
    let (folder, experiment) = (Folder::new(), repository("experiments/martins/histograms.toml"));
    folder.run(&[&experiment, "--instance", "tangram", "--evaluations", "8000", "--out", "out"], 0);
    assert!(folder.read("out/charts/Cost_histograms--tangram--nfp-sa.svg").contains("temperature"));
}

#[test]
fn an_experiment_imports_the_dighe_jigsaws_from_outside() {
    if shared("data/nesting/dighe1.xml").is_none() {
        return;
    }
    let (folder, experiment) = (Folder::new(), repository("experiments/martins/jigsaws.toml"));
    folder.run(&[&experiment, "--instance", "dighe*", "--runs", "1", "--evaluations", "300", "--out", "out"], 0);
    let rows = folder.rows("out/runs.csv");
    assert_eq!(rows.iter().map(|row| row["instance"].as_str()).collect::<Vec<_>>(), ["dighe2", "dighe1"]);
    assert!(rows.iter().all(|row| (4000.0..10_000.0).contains(&row["value"].parse::<f64>().unwrap())));
}
