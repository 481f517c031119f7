//! `solve`, `verify` and `list`.

use serde_json::Value;

use crate::support::{Folder, repository};

fn solve(folder: &Folder, options: &[&str]) -> Value {
    let instance = repository("data/xu/known-6.toml");
    serde_json::from_str(&folder.run(&[&["solve", &instance, "--solver", "xu-sa"], options].concat(), 0).stdout)
        .unwrap()
}

#[test]
fn a_solved_layout_verifies_at_its_stated_value_and_is_drawn() {
    let folder = Folder::new();
    let layout = solve(&folder, &["--out", "a.json", "--out", "a.svg", "--set", "imax=20000", "--set", "cmax=100"]);
    let verified = folder.run(&["verify", &repository("data/xu/known-6.toml"), "a.json"], 0).stdout;
    assert_eq!(verified.trim().parse::<f64>().ok(), layout["value"].as_f64());
    assert_eq!(layout["evaluations"], 20_000);
    assert_eq!(folder.read("a.svg").matches("<polygon").count(), 5);
}

#[test]
fn a_timed_run_replays_from_its_evaluation_count() {
    let folder = Folder::new();
    for clock in ["--seconds", "--cpu-seconds"] {
        let timed = solve(&folder, &[clock, "0.05", "--set", "imax=1e12"]);
        let counted = solve(&folder, &["--evaluations", &timed["evaluations"].to_string(), "--set", "imax=1e12"]);
        assert_eq!(timed["placements"], counted["placements"]);
    }
}

#[test]
fn a_run_stops_at_its_target() {
    let layout = solve(&Folder::new(), &["--target", "7"]);
    assert!(layout["value"].as_f64().unwrap() <= 7.0 && layout["evaluations"].as_u64().unwrap() < 50_000);
}

#[test]
fn verify_names_each_fault_and_a_false_value() {
    let folder = Folder::new();
    folder.write("a.toml", "objective = 'max-count'\n[container]\ncircle = 3\n[[items]]\ncircle = 1\ncount = 3");
    let at = |x: f64| format!(r#"{{"item": 0, "x": {x}, "y": 0, "angle": 0}}"#);
    folder.write("bad.json", format!(r#"{{"placements": [{}, {}, {}]}}"#, at(0.0), at(-1.0), at(2.5)));
    let faults = folder.run(&["verify", "a.toml", "bad.json"], 1).stdout;
    assert!(faults.contains("placements 0 and 1 overlap") && faults.contains("placement 2 reaches"), "{faults}");
    folder.write("boast.json", format!(r#"{{"value": 3, "placements": [{}]}}"#, at(0.0)));
    let output = folder.run(&["verify", "a.toml", "boast.json"], 0);
    assert!(output.stdout == "1\n" && output.stderr.contains("states the value 3"), "{output:?}");
}

#[test]
fn a_wrong_solver_parameter_or_instance_is_explained() {
    let (folder, instance) = (Folder::new(), repository("data/xu/known-1.toml"));
    folder.refuses(&["solve", &instance, "--solver", "xusa"], &["did you mean `xu-sa`"]);
    folder.refuses(&["solve", &instance, "--solver", "xu-sa", "--set", "coolng=0.9"], &["did you mean `cooling`"]);
    folder.write("a.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    folder.refuses(&["solve", "a.toml", "--solver", "xu-sa"], &["a.toml", "min-balanced-radius"]);
}

#[test]
fn the_list_gives_defaults_and_marks_reconstructions() {
    let list = Folder::new().run(&["list"], 0).stdout;
    assert!(list.contains("xu-pso (reconstruction)") && list.contains("default: 0.95"), "{list}");
}

#[test]
fn unknown_keys_in_a_placement_are_named_and_the_layout_is_still_judged() {
    let folder = Folder::new();
    folder.write("a.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    folder.write("a.json", r#"{"by": "me", "placements": [{"item": 0, "x": 2, "y": 0, "angle": 0, "flip": true}]}"#);
    let output = folder.run(&["verify", "a.toml", "a.json"], 0);
    assert!(
        output.stdout == "3\n" && output.stderr.contains("`flip`") && !output.stderr.contains("`by`"),
        "{output:?}"
    );
}

#[test]
fn the_solvers_keep_to_the_tolerance_of_items_far_smaller_than_their_container() {
    let folder = Folder::new();
    for (solver, container, item) in [
        ("nfp-sa", "rectangle = [1e5, 2]", "rectangle = [1, 1]"),
        ("mbh", "rectangle = [1e5, 1]", "rectangle = [1, 1]"),
        ("pack", "circle = 1e6", "rectangle = [1.1, 0.7]"),
        ("cpa-maxnsa", "rectangle = [1e8, 10]", "circle = 5"),
    ] {
        folder.write(
            "a.toml",
            format!("objective = 'max-count'\n[container]\n{container}\n[[items]]\n{item}\ncount = 6"),
        );
        let output = folder.run(&["solve", "a.toml", "--solver", solver, "--evaluations", "5000"], 0);
        assert!(output.stdout.contains("\"value\": 6.0"), "{solver}: {output:?}");
    }
}

#[test]
fn many_copies_of_an_outline_are_drawn_from_one() {
    let folder = Folder::new();
    let saw: Vec<[i32; 2]> = (0..200).map(|x| [x, 100 + x % 2 * 50]).chain([[199, 0], [0, 0]]).collect();
    folder.write("a.toml", format!("objective = 'min-radius'\n[[items]]\npolygon = {saw:?}\ncount = 100"));
    let at = |index: i32| serde_json::json!({"item": 0, "x": index % 10 * 199, "y": index / 10 * 150, "angle": 0});
    folder.write("a.json", serde_json::json!({"placements": (0..100).map(at).collect::<Vec<_>>()}).to_string());
    folder.run(&["verify", "a.toml", "a.json", "--svg", "a.svg"], 0);
    assert_eq!(["<polygon", "<use"].map(|tag| folder.read("a.svg").matches(tag).count()), [1, 100]);
}
