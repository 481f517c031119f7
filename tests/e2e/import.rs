//! `packbench import`, on small files of our own and on other projects' files.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::{Folder, repository, shared};

const STRIP: &str = r#"{"strip_height": 2, "items": [{"id": 0, "demand": 2, "allowed_orientations": [0, 180],
    "shape": {"type": "simple_polygon", "data": [[0, 0], [3, 0], [0, 2]]}}]}"#;

fn imported(folder: &Folder, file: &str, options: &[&str]) -> Value {
    toml::from_str(&folder.run(&[&["import", file], options].concat(), 0).stdout).unwrap()
}

fn nesting(name: &str) -> Option<String> {
    shared(&format!("data/nesting/{name}")).map(|path| path.display().to_string())
}

#[test]
fn a_strip_keeps_its_half_turns_and_another_rule_says_what_changed() {
    let folder = Folder::new();
    folder.write("two.json", STRIP);
    let own = imported(&folder, "two.json", &[]);
    assert_eq!([&own["objective"], &own["rotation"]], [&json!("min-length"), &json!([0.0, 180.0])]);
    folder.refuses(&["import", "two.json", "--objective", "max-area"], &["two.json", "strip", "--length"]);
    let command = ["import", "two.json", "--rotation", "right-angle", "--spare", "0", "--out", "two.toml"];
    assert!(folder.run(&command, 0).stderr.contains("angles 0, 180"));
    assert!(folder.read("two.toml").starts_with("# On import, the rotation rule is right-angle"));
    folder.refuses(&command, &["two.toml", "exists already"]);
    let turned = format!(r#"{{"item": 0, "x": 3, "y": 2, "angle": {}}}"#, std::f64::consts::PI);
    folder.write("a.json", format!(r#"{{"placements": [{{"item": 0, "x": 0, "y": 0, "angle": 0}}, {turned}]}}"#));
    assert_eq!(folder.run(&["verify", "two.toml", "a.json"], 0).stdout, "6\n");
}

#[test]
fn an_or_library_file_needs_its_circle_chosen() {
    let folder = Folder::new();
    folder.write("set.txt", "2 1.5 2.5 3.5\n1 2\n3 1\n");
    folder.refuses(&["import", "set.txt"], &["three circles", "1/3, 1/2, 2/3"]);
    let instance = imported(&folder, "set.txt", &["--fraction", "1/2", "--objective", "max-count"]);
    assert_eq!((&instance["container"]["circle"], &instance["objective"]), (&2.5.into(), &"max-count".into()));
    assert_eq!(instance["items"][1]["rectangle"], json!([3.0, 1.0]));
}

#[test]
fn the_dighe_jigsaws_have_the_area_of_their_square() {
    for (name, pieces) in [("dighe1.xml", 16), ("dighe2.xml", 10)] {
        let Some(file) = nesting(name) else { return };
        let instance = imported(&Folder::new(), &file, &["--spare", "0"]);
        assert_eq!(instance["container"]["rectangle"], json!([100.0, 100.0]));
        assert_eq!((instance["items"].as_array().unwrap().len(), &instance["rotation"]), (pieces, &"none".into()));
    }
}

#[test]
fn the_xml_and_the_json_of_one_benchmark_agree() {
    for (name, rotation) in [("fu", "right-angle"), ("shapes0", "none")] {
        let (Some(xml), Some(json)) = (nesting(&format!("{name}.xml")), nesting(&format!("{name}.json"))) else {
            return;
        };
        let [xml, json] = [xml, json].map(|file| imported(&Folder::new(), &file, &["--rectangle", "60x40"]));
        assert_eq!(xml, json);
        assert_eq!(xml["rotation"], rotation);
    }
}

fn corners(ring: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(ring.clone()).unwrap()
}

fn area(ring: &[[f64; 2]]) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0
}

/// The hashes are of what version 0.1.0 printed, less its comments.
#[test]
fn what_the_first_release_imported_is_the_same_instance() {
    let Some(data) = shared("data") else { return };
    for line in include_str!("../fixtures/released-imports.txt").lines() {
        let [hash, file, options @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let text = Folder::new().run(&[&["import", data.join(file).to_str().unwrap()], options].concat(), 0).stdout;
        let text: String = text.split_inclusive('\n').filter(|line| !line.starts_with('#')).collect();
        let found: String = Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect();
        assert!(found.starts_with(hash), "{line}");
    }
}

#[test]
fn every_strip_of_the_benchmarks_imports_with_no_loss() {
    let Some(data) = shared("data/nesting") else { return };
    let files = std::fs::read_dir(data).unwrap().map(|entry| entry.unwrap().path());
    for file in files {
        let output = Folder::new().run(&["import", file.to_str().unwrap(), "--objective", "min-length"], 0);
        assert_eq!(output.stderr, "", "{file:?}");
        let Ok(theirs) = serde_json::from_slice::<Value>(&std::fs::read(&file).unwrap()) else { continue };
        let ours: Value = toml::from_str(&output.stdout).unwrap();
        assert_eq!(ours["container"]["strip"].as_f64(), theirs["strip_height"].as_f64());
        let degrees: Vec<f64> = match ours["rotation"].as_str() {
            Some("none") => vec![0.0],
            Some("right-angle") => vec![0.0, 90.0, 180.0, 270.0],
            _ => serde_json::from_value(ours["rotation"].clone()).unwrap(),
        };
        let [ours, theirs] = [&ours, &theirs].map(|instance| instance["items"].as_array().unwrap());
        assert_eq!(ours.len(), theirs.len(), "{file:?}");
        for (our, their) in ours.iter().zip(theirs) {
            assert_eq!(degrees, serde_json::from_value::<Vec<f64>>(their["allowed_orientations"].clone()).unwrap());
            assert_eq!(our["count"], their["demand"]);
            // Corners in line with their neighbours are dropped.
            let [our, their] = [&our["polygon"], &their["shape"]["data"]].map(corners);
            assert!(our.iter().all(|corner| their.contains(corner)), "{file:?}");
            assert!((area(&our) / area(&their) - 1.0).abs() < 1e-12, "{file:?}");
        }
    }
}

const PARTS: &str = "Name;Width;Height;Qty\ndoor;4;2,5;2\ntable top;9;9;1\n";

#[test]
fn solve_and_verify_read_a_table_and_solve_says_what_it_left_out() {
    let folder = Folder::new();
    folder.write("parts.csv", PARTS);
    folder.refuses(&["solve", "parts.csv"], &["parts.csv", "no container", "--rectangle"]);
    folder.refuses(&["solve", "parts.csv", "--sheet", "5x4"], &["no workbook", "--rectangle"]);
    let solve = ["solve", "parts.csv", "--rectangle", "5x4", "--evaluations", "2000", "--out", "a.json"];
    let said = folder.run(&solve, 0).stderr;
    assert!(said.ends_with("1 item in 5 by 4, density 50.00%\nleft out: door (1 of 2), table top\n"), "{said}");
    assert_eq!(folder.run(&["verify", "parts.csv", "a.json", "--rectangle", "5x4"], 0).stdout, "10\n");
    folder.run(&["verify", "parts.csv", "a.json", "--rectangle", "5x4", "--margin", "1"], 1);

    folder.run(&["import", "parts.csv", "--rectangle", "5x4", "--out", "instance.txt"], 0);
    assert_eq!(folder.run(&["verify", "instance.txt", "a.json"], 0).stdout, "10\n");
    folder.refuses(&["solve", "instance.txt", "--kerf", "1"], &["an instance already"]);
}

#[test]
fn a_closed_pipe_loses_no_layout() {
    let folder = Folder::new();
    folder.write("parts.csv", PARTS);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut solve = folder.command(&["solve", "parts.csv", "--rectangle", "5x4", "--evaluations=2000", "--out=a.json"]);
    assert!(solve.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().success());
    assert_eq!(folder.run(&["verify", "parts.csv", "a.json", "--rectangle", "5x4"], 0).stdout, "10\n");
}

#[test]
fn an_experiment_imports_a_workbook_as_the_command_does() {
    let folder = Folder::new();
    folder.write("parts.xlsx", std::fs::read(repository("tests/fixtures/tables/parts.xlsx")).unwrap());
    let flags = "--sheet Parts --strip 900 --rotation 0,180 --mirror --kerf 3 --margin 5 --copies 2 --where wood=oak";
    let instance = imported(&folder, "parts.xlsx", &flags.split(' ').collect::<Vec<_>>());
    let items = json!([
        {"name": "door", "rectangle": [600.0, 400.5], "count": 4, "value": 12.5},
        {"name": "lid", "circle": 45.0, "count": 2, "value": 3.0},
    ]);
    assert_eq!((&instance["items"], &instance["container"]), (&items, &json!({"strip": 900.0, "margin": 5.0})));
    let keys = "sheet = 'Parts'\nstrip = 900\nrotation = [0, 180]\nmirror = true\ngap = 3\nmargin = 5\ncopies = 2";
    let import = format!("[[imports]]\nfile = 'parts.xlsx'\n{keys}\nwhere = 'wood=oak'");
    folder.write("e.toml", format!("runs = 1\nbudget.evaluations = 1\n{import}\n[[solvers]]\nname = 'squeeze'"));
    folder.run(&["e.toml", "--out", "out", "--shard", "2/2", "--no-report"], 0);
    let manifest: Value = serde_json::from_str(&folder.read("out/manifest.json")).unwrap();
    assert_eq!(manifest["experiment"]["instances"][0], instance);
}
