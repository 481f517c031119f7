//! `squeeze` as the default of `solve`, and its experiments.

use serde_json::Value;

use crate::support::{Folder, repository};

fn solve(folder: &Folder, instance: &str, options: &[&str]) -> Value {
    serde_json::from_str(&folder.run(&[&["solve", instance], options].concat(), 0).stdout).unwrap()
}

#[test]
fn the_default_solver_passes_a_published_value_of_each_kind_and_the_verifier_agrees() {
    let folder = Folder::new();
    for (file, target, sign) in [
        ("xu/rectangles-05", 10.942, -1.0),
        ("correia/table6/pallet-2.9", 30.0, 1.0),
        ("cassioli/region-07", 19.0, 1.0),
        ("classic/tangram-1", 15.999, 1.0),
        ("classic/radii-10", 22.000_194, -1.0),
    ] {
        let instance = repository(&format!("data/{file}.toml"));
        let options = ["--target", &target.to_string(), "--evaluations", "1000000", "--out", "layout.json"];
        assert_eq!(solve(&folder, &instance, &options)["solver"], "squeeze");
        let value: f64 = folder.run(&["verify", &instance, "layout.json"], 0).stdout.trim().parse().unwrap();
        assert!(sign * (value - target) >= 0.0, "{file}: {value}");
    }
}

#[test]
fn a_jigsaw_with_no_spare_area_is_put_together_and_the_run_ends_by_itself() {
    let folder = Folder::new();
    let jigsaw = folder.run(&["generate", "jigsaw", "--set", "pieces=6", "--set", "spare=0"], 0).stdout;
    let layout = solve(folder.write("jigsaw.toml", jigsaw), "jigsaw.toml", &["--evaluations", "1000000"]);
    assert_eq!(layout["placements"].as_array().unwrap().len(), 6);
    assert!(layout["evaluations"].as_u64().unwrap() < 1_000_000);
}

#[test]
fn a_timed_run_replays_from_its_evaluation_count_on_any_vector_width() {
    let folder = Folder::new();
    for file in ["xu/rectangles-20", "classic/square-100", "classic/thousand-unequal-circles"] {
        let instance = repository(&format!("data/{file}.toml"));
        let timed = solve(&folder, &instance, &["--cpu-seconds", "0.1"]);
        let mut replay = folder.command(&["solve", &instance, "--evaluations", &timed["evaluations"].to_string()]);
        let output = replay.env("PACKBENCH_VECTORS", "portable").output().unwrap();
        assert_eq!(
            timed["placements"],
            serde_json::from_slice::<Value>(&output.stdout).unwrap()["placements"],
            "{file}"
        );
    }
}

#[test]
fn the_experiments_give_squeeze_a_feasible_layout_on_every_instance() {
    let folder = Folder::new();
    for name in ["xu", "correia", "classic-square", "classic-radii"] {
        let experiment = repository(&format!("experiments/squeeze/{name}.toml"));
        folder.run(&[&experiment, "--solver", "squeeze", "--runs", "1", "--evaluations", "50", "--out", name], 0);
        let runs = folder.rows(&format!("{name}/runs.csv"));
        assert!(runs.len() >= 9 && runs.iter().all(|run| run["status"] == "ok"), "{name}");
    }
}

#[test]
fn every_vector_path_gives_the_same_layout() {
    let folder = Folder::new();
    let discs: String = (1..20).map(|radius| format!("[[items]]\ncircle = {radius}\n")).collect();
    folder.write("discs.toml", format!("objective = 'min-radius'\n{discs}"));
    let dart = "[[items]]\npolygon = [[0, 0], [3, 1], [0, 2], [1, 1]]\ncount = 11";
    folder.write("darts.toml", format!("objective = 'min-radius'\nrotation = 'free'\n{dart}"));
    for instance in [&repository("data/xu/rectangles-20.toml"), "discs.toml", "darts.toml"] {
        let layout = |path: &str| {
            let mut command = folder.command(&["solve", instance, "--evaluations", "5000"]);
            let output = command.env("PACKBENCH_VECTORS", path).output().unwrap();
            String::from_utf8(output.stdout).unwrap().split_once("placements").unwrap().1.to_owned()
        };
        assert!(["avx2", "avx512"].iter().all(|path| layout(path) == layout("portable")), "{instance}");
    }
}

#[test]
fn a_vector_path_that_is_not_taken_gets_a_warning() {
    let folder = Folder::new();
    let stderr = |path: &str| {
        String::from_utf8(folder.command(&["list"]).env("PACKBENCH_VECTORS", path).output().unwrap().stderr).unwrap()
    };
    assert!(stderr("avx-2").contains("PACKBENCH_VECTORS is \"avx-2\", but this processor has portable"));
    assert_eq!(stderr("portable"), "");
}
