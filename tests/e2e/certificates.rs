//! `certify`, and the options of `verify` that serve programs.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};
use std::fs;
use std::process::Command;

use num_traits::ToPrimitive;
use serde_json::{Value, json};

use crate::certificates_agree::{has_python, python_agrees, rational};
use crate::support::{Folder, Output, repository, shared, skip};

const ELL: &str = "polygon = [[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]";

/// Items with their x, y and angle. Each is shaken by up to `shake`, as a solver leaves it.
fn layout(placements: &[(usize, f64, f64, f64)], shake: f64) -> String {
    let entry = |(index, &(item, x, y, angle)): (usize, &(usize, f64, f64, f64))| {
        let [dx, dy, turn] = [1.0, 2.3, 3.7].map(|pace| shake * libm::sin(pace * (1 + index) as f64));
        json!({"item": item, "x": x + dx, "y": y + dy, "angle": angle + turn / 4.0})
    };
    json!({"placements": placements.iter().enumerate().map(entry).collect::<Vec<_>>()}).to_string()
}

fn files(top: &str, items: &[&str], layout: String) -> Folder {
    let (folder, items): (_, String) =
        (Folder::new(), items.iter().map(|item| format!("[[items]]\n{item}\n")).collect());
    folder.write("a.toml", format!("objective = {top}\n{items}")).write("a.json", layout);
    folder
}

/// The bound, once every check has passed.
#[track_caller]
fn certified(top: &str, items: &[&str], placements: &[(usize, f64, f64, f64)]) -> String {
    let folder = files(top, items, layout(placements, 3e-10));
    let value: f64 = folder.run(&["verify", "a.toml", "a.json"], 0).stdout.trim().parse().unwrap();
    assert_eq!(folder.run(&["certify", "a.toml", "a.json", "--out", "c.json"], 0).stderr, "");
    assert_eq!(folder.run(&["verify", "a.toml", "c.json"], 0).stderr, "");
    let report: Value =
        serde_json::from_str(&folder.run(&["verify", "--exact", "--json", "a.toml", "c.json"], 0).stdout).unwrap();
    python_agrees(&folder, &[("a.toml".into(), "c.json".into(), 0)]);
    let bound = report["bound"].as_str().unwrap();
    assert!((rational(bound).to_f64().unwrap() - value).abs() <= 1e-8 * value, "{bound} for {value}");
    bound.to_owned()
}

fn hexagon() -> Vec<(usize, f64, f64, f64)> {
    let around = (0..6).map(|step| libm::sincos(0.3 + f64::from(step) * PI / 3.0));
    around.map(|(sin, cos)| (0, 2.0 * cos, 2.0 * sin, 0.0)).chain([(0, 0.0, 0.0, 0.0)]).collect()
}

#[test]
fn a_free_size_is_certified_within_the_promise() {
    // No seven circles fit in less than 3, and no rational layout of them in 3 itself.
    assert!(rational(&certified("'min-radius'", &["circle = 1\ncount = 7"], &hexagon())) > rational("3"));
    let mixed = [(0, -1.0, -1.0, 0.0), (1, 0.5, 0.5, 0.0), (2, -1.5, 0.1, 0.0)];
    certified(
        "'min-balanced-radius'\nrotation = 'free'",
        &[ELL, "circle = 0.5", "rectangle = [1, 2]\nmass = 7"],
        &mixed,
    );
    let (near, middle, far) = (0.5, 1.0 + SQRT_2 / 4.0, 1.5 + SQRT_2 / 2.0);
    let five = [
        (0, near, near, 0.0),
        (0, far, near, 0.0),
        (0, near, far, 0.0),
        (0, far, far, 0.0),
        (0, middle, middle, FRAC_PI_4),
    ];
    certified(
        "'min-scale'\nrotation = 'free'\n[container]\nrectangle = [1, 1]",
        &["rectangle = [1, 1]\ncount = 5"],
        &five,
    );
    let spaced = [(0, 1.1, 1.1, 0.0), (0, 1.1 + 2.2 / SQRT_2, 1.1 + 2.2 / SQRT_2, 0.0)];
    certified(
        "'min-scale'\ngap = 0.2\n[container]\nrectangle = [1, 1]\nmargin = 0.1",
        &["circle = 1\ncount = 2"],
        &spaced,
    );
}

/// Spreading these about any point would drive each hook into the other.
#[test]
fn interlocked_hooks_are_parted() {
    let hook = "polygon = [[0,0],[9,0],[9,3],[8,3],[8,1],[0,1]]\ncount = 2";
    let (sin, cos) = libm::sincos(0.4);
    let second = (0, 16.0 * cos - 4.0 * sin, 16.0 * sin + 4.0 * cos, 0.4 + PI);
    certified("'min-radius'\nrotation = 'free'", &[hook], &[(0, 0.0, 0.0, 0.4), second]);
}

#[test]
fn an_exact_fit_is_certified_exactly() {
    let brick = |index: i32| (0, 0.15 + 0.3 * f64::from(index % 3), 0.05 + 0.1 * f64::from(index / 3), 0.0);
    let wall: Vec<_> = (0..18).map(brick).collect();
    let top = "'max-area'\nrotation = 'free'\n[container]\nrectangle = [0.9, 0.6]";
    assert_eq!(certified(top, &["rectangle = [0.3, 0.1]\ncount = 18"], &wall), "27/50");
    let ells = [(0, 0.0, 0.0, 0.0), (0, 3.0, 2.0, PI)];
    assert_eq!(
        certified("'min-length'\nrotation = [0, 180]\n[container]\nstrip = 2", &[&format!("{ELL}\ncount = 2")], &ells),
        "3/1"
    );
    let (sin, cos) = libm::sincos(1.0);
    let pair = [(0, cos, sin, 0.0), (0, -cos, -sin, 0.0)];
    assert_eq!(certified("'max-count'\n[container]\ncircle = 2", &["circle = 1\ncount = 2"], &pair), "2/1");
}

/// The sides have too many digits for any rounding of the layout to find them.
#[test]
fn a_layout_that_is_partly_jammed_is_certified() {
    let (low, high) = (0.712345678901, 1.287654321099);
    let items = [&format!("rectangle = [1, {low}]"), &format!("rectangle = [{high}, 1]"), "circle = 0.6\ncount = 2"];
    let stack = [(0, 0.5, low / 2.0, 0.0), (1, 0.5, low + high / 2.0, FRAC_PI_2)];
    let circles = [(2, 1.6, 0.6, 0.0), (2, 1.6 + 0.8_f64.sqrt(), 1.4, 0.0)];
    certified("'min-length'\nrotation = 'free'\n[container]\nstrip = 2", &items, &[stack, circles].concat());
    let frame = ["rectangle = [2, 2]\nholes = [[[-0.5,-0.5],[0.5,-0.5],[0.5,0.5],[-0.5,0.5]]]", "circle = 0.5"];
    let (x, y) = (SQRT_2, PI / 7.0);
    certified("'min-radius'", &frame, &[(0, x, y, 0.0), (1, x, y, 0.0)]);
}

#[test]
fn overlaps_that_add_up_give_a_weaker_bound_and_a_warning() {
    let row: Vec<_> = (0..40).map(|index| (0, 0.5 + f64::from(index) * (1.0 - 3e-8), 0.5, 0.0)).collect();
    let folder = files("'min-length'\n[container]\nstrip = 1", &["rectangle = [1, 1]\ncount = 40"], layout(&row, 0.0));
    let output = folder.run(&["certify", "a.toml", "a.json", "--out", "c.json"], 0);
    assert!(output.stderr.contains("is not within 1e-8"), "{output:?}");
    assert!((40.0..40.00001).contains(&output.stdout.trim().parse::<f64>().unwrap()), "{output:?}");
}

#[test]
fn what_cannot_be_certified_is_refused_with_the_reason() {
    let (disc, square) = ("circle = 1\ncount = 7", "rectangle = [1, 1]\ncount = 2");
    let cases = [
        ("'max-count'\n[container]\ncircle = 3", disc, hexagon(), "is jammed (placements: 0, 1, 2"),
        (
            "'max-count'\n[container]\nrectangle = [1.9999999995, 1]",
            square,
            vec![(0, 0.5, 0.5, 0.0), (0, 1.5, 0.5, 0.0)],
            "leaves an overlap",
        ),
        (
            "'max-count'\nrotation = [0, 45]\n[container]\ncircle = 3",
            square,
            vec![(0, 0.0, 0.0, FRAC_PI_4)],
            "multiples of 90",
        ),
        ("'max-count'\n[container]\nconstraints = ['x^2 + y^2 <= 16']", disc, hexagon(), "inequalities"),
        ("'min-overlap'\n[container]\ncircle = 3", disc, vec![(0, 0.0, 0.0, 0.0); 7], "these circles do"),
        ("'max-count'\n[container]\ncircle = 2.9", disc, hexagon(), "an infeasible layout"),
    ];
    for (top, item, placements, reason) in cases {
        let folder = files(top, &[item], layout(&placements, 0.0));
        let output = folder.run(&["certify", "a.toml", "a.json", "--out", "c.json"], 1);
        assert!(output.stderr.contains(reason) && !folder.path("c.json").exists(), "{output:?}");
    }
}

#[test]
fn only_a_certificate_is_replaced_or_taken_for_one() {
    let folder = files("'min-radius'", &["circle = 1\ncount = 7"], layout(&hexagon(), 0.0));
    folder.refuses(&["certify", "a.toml", "a.json", "--out", "a.json"], &["a.json", "is kept"]);
    folder.refuses(&["verify", "--exact", "a.toml", "a.json"], &["a.json", "no `bound`", "packbench certify"]);
    for _ in 0..2 {
        folder.run(&["certify", "a.toml", "a.json", "--out", "c.json"], 0);
    }
    assert_eq!(folder.run(&["certify", "a.toml", "a.json"], 0).stdout, folder.read("c.json"));
    folder.run(&["solve", "a.toml", "--start", "c.json", "--evaluations", "1", "--out", "s.json"], 0);
    folder.run(&["certify", "a.toml", "s.json", "--out", "c.json"], 0);
    folder.refuses(&["solve", "a.toml", "--evaluations", "1", "--out", "c.json"], &["c.json", "is kept"]);
    folder.run(&["init"], 0);
    assert!(folder.read("scripts/check_certificate.py").contains("from fractions import"));
}

#[test]
fn verify_reads_standard_input_and_prints_json() {
    let folder = files("'min-radius'", &["circle = 1\ncount = 2"], String::new());
    let piped = |text: String| {
        let input = fs::File::open(folder.write("a.json", text).path("a.json")).unwrap();
        Output::from(folder.command(&["verify", "a.toml", "-", "--json"]).stdin(input).output().unwrap())
    };
    let pair = |x| layout(&[(0, -1.0, 0.0, 0.0), (0, x, 0.0, 0.0)], 0.0);
    assert_eq!(piped(pair(1.0)).stdout, "{\"feasible\":true,\"value\":2.0,\"faults\":[]}\n");
    let (output, message) = (piped(pair(0.5)), "placements 0 and 1 overlap by 5.000e-1");
    let faults = json!([{"kind": "overlap", "placements": [0, 1], "message": message}]);
    assert_eq!(
        (output.status, output.stdout.parse().unwrap()),
        (1, json!({"feasible": false, "value": null, "faults": faults}))
    );
    let output = piped("{".into());
    assert!(output.status == 2 && output.stderr.contains("standard input, line 1"), "{output:?}");
}

#[test]
fn the_kept_strip_is_proved_denser_than_the_best_known() {
    let Some(file) = shared("data/nesting/gardeyn0.json") else { return };
    let kept = repository("results/reference/strips-above-best-known/gardeyn0.json");
    let folder = Folder::new();
    let length: f64 =
        folder.run(&["verify", "--exact", file.to_str().unwrap(), &kept], 0).stdout.trim().parse().unwrap();
    let instance = packbench::read_instance(
        &folder.write("a.toml", folder.run(&["import", file.to_str().unwrap()], 0).stdout).path("a.toml"),
    )
    .unwrap();
    let area: f64 = instance.pieces().iter().map(|&item| instance.items()[item].area()).sum();
    assert!(100.0 * area / (20_000.0 * length) > 89.854);
}

/// Those that scripts/keep.py put beside their instances.
#[test]
fn the_kept_certificates_hold() {
    let folder = Folder::new();
    let pattern = format!("{}/*-proved/*.toml", glob::Pattern::escape(&repository("results/reference")));
    let instances: Vec<_> = glob::glob(&pattern).unwrap().map(Result::unwrap).collect();
    if instances.is_empty() {
        skip("no certificate is kept with its instance");
    }
    for instance in instances {
        folder.run(
            &["verify", "--exact", instance.to_str().unwrap(), instance.with_extension("json").to_str().unwrap()],
            0,
        );
    }
}

/// Runs scripts/keep.py on the results folder `r`.
#[track_caller]
fn keep(folder: &Folder, out: &str, status: i32) -> Output {
    let mut script = Command::new("python3");
    script.args(["-B", &repository("scripts/keep.py"), "r", "--as-of", "May 2026", "--out", out]);
    script.current_dir(folder.path("")).env("PACKBENCH", env!("CARGO_BIN_EXE_packbench"));
    let output = Output::from(script.output().unwrap());
    assert_eq!(output.status, status, "{output:?}");
    output
}

#[test]
fn the_script_keeps_only_what_beats_the_last_digit() {
    if !has_python() {
        return;
    }
    let folder = Folder::new();
    // The radius is 1.26 in each. A rounded 1.3 may stand for that, and a cut 1.3 may not.
    let table = [("beaten", "1.4", false), ("cut", "1.3", true), ("rounded", "1.3", false), ("equal", "1.26", true)];
    let rows: String = table.iter().map(|(name, value, is_cut)| format!("{name},{value},{is_cut}\n")).collect();
    for (name, ..) in table {
        folder.write(&format!("data/{name}.toml"), "objective = 'min-radius'\n[[items]]\ncircle = 1.26");
    }
    folder.write("table.csv", format!("instance,best_known,truncated\n{rows}"));
    folder.experiment("runs = 1\nbudget.evaluations = 200\n[[solvers]]\nname = 'squeeze'\n[[published]]\nfile = 'table.csv'\nsource = 'A table'");
    folder.run(&["e.toml", "--out", "r"], 0);
    keep(&folder, "kept", 0);
    assert_eq!(table.map(|(name, ..)| folder.path(&format!("kept/{name}.svg")).exists()), [true, true, false, false]);
    assert!(folder.read("kept/README.md").contains("better than the best value we know of, as of May 2026"));
    assert_eq!(folder.run(&["verify", "--exact", "kept/beaten.toml", "kept/beaten.json"], 0).stdout, "1.26\n");
}

#[test]
fn the_script_keeps_a_denser_strip_without_its_imported_instance() {
    if !has_python() {
        return;
    }
    let folder = Folder::new();
    // A square of side 2 covers two thirds of a strip of height 3.
    let shape = json!({"type": "simple_polygon", "data": [[0, 0], [2, 0], [2, 2], [0, 2]]});
    let items = json!([{"id": 0, "demand": 1, "allowed_orientations": [0], "shape": shape}]);
    for name in ["rows", "rounded"] {
        folder.write(&format!("{name}.json"), json!({"name": name, "items": items, "strip_height": 3}).to_string());
    }
    folder.write("table.csv", "instance,best_known_density\nrows,66.6\nrounded,66.7\n");
    folder.write(
        "e.toml",
        "runs = 1\nbudget.evaluations = 200\nsolvers = [{ name = 'squeeze' }]\n[[published]]\nfile = 'table.csv'\n\
         [[imports]]\nfile = ['rows.json', 'rounded.json']\nobjective = 'min-length'",
    );
    folder.run(&["e.toml", "--out", "r"], 0);
    assert!(keep(&folder, "kept", 0).stdout.contains("kept rows: 66.6666666666% against 66.6%"));
    assert_eq!(keep(&folder, "kept", 0).stdout, "1 kept in kept\n");
    let rows: Value = serde_json::from_str(&folder.read("kept/rows.json")).unwrap();
    let kept = format!("kept/{}", rows["rows"]["stem"].as_str().unwrap());
    assert_eq!(folder.run(&["verify", "--exact", "rows.json", &format!("{kept}.json")], 0).stdout, "2\n");
    assert!(!folder.path(&format!("{kept}.toml")).exists() && folder.read("kept/README.md").contains("not ours"));
    assert!(keep(folder.write("notes/README.md", "mine"), "notes", 2).stderr.contains("did not write"));
}
