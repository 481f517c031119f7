//! Other programs as solvers.
#![cfg(unix)]

use std::collections::BTreeMap;

use crate::support::{Folder, has_program, repository, skip, wait_until};

const LAYOUT: &str = r#""placements": [{"item": 0, "x": 0, "y": 0, "angle": 0}]"#;
const RUN: [&str; 4] = ["e.toml", "--out", "r", "--allow-commands"];

fn with_script(script: &str, keys: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("a.toml", "objective = 'max-count'\n[container]\ncircle = 3\n[[items]]\ncircle = 1\ncount = 2")
        .write("my.sh", script);
    let command = "command = ['sh', 'my.sh', '{instance}', '{seed}', '{seconds}', '$(touch shell); x']";
    folder.write(
        "e.toml",
        format!("runs = 1\ninstances = ['a.toml']\nbudget.seconds = 60\n[[solvers]]\nname = 'mine'\n{command}\n{keys}"),
    );
    folder
}

fn only_run(folder: &Folder, status: i32) -> BTreeMap<String, String> {
    folder.run(&RUN, status);
    folder.rows("r/runs.csv").remove(0)
}

#[test]
fn a_command_needs_consent_gets_its_arguments_as_they_are_and_is_rerun_once_edited() {
    let folder = with_script(&format!("cp \"$1\" seen.json; echo \"$2|$3|$4\" > seen.txt; echo '{{{LAYOUT}}}'"), "");
    folder.refuses(&["e.toml"], &["--allow-commands", "my.sh"]);
    assert!(folder.run(&["e.toml", "--dry-run"], 0).stdout.contains("my.sh") && !folder.path("seen.txt").exists());
    let run = only_run(&folder, 0);
    assert_eq!((run["status"].as_str(), run["value"].as_str()), ("ok", "1"));
    assert_eq!(folder.read("seen.txt"), format!("{}|60|$(touch shell); x\n", run["seed"]));
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&folder.read("seen.json")).unwrap()["container"]["circle"],
        3.0
    );
    folder.refuses(&["replay", "r"], &["--allow-commands"]);
    assert!(folder.run(&RUN, 0).stderr.contains("1 run reused"));
    assert!(folder.write("my.sh", folder.read("my.sh") + "\n# edited").run(&RUN, 0).stderr.contains("0 runs reused"));
}

#[test]
fn each_way_to_go_wrong_has_its_own_status_or_message() {
    let cases = [
        ("seq 100000 >&2; echo last words >&2; exit 7", "failed", "100000 last words", 1),
        ("kill -KILL $$", "failed", "crashed with signal 9", 1),
        ("echo solved!", "failed", "no layout", 1),
        ("yes", "failed", "more than 64 MiB", 1),
        ("echo no circles >&2; exit 3", "unsupported", "no circles", 0),
        (
            &format!("echo '{{{}}}'", LAYOUT.replace("\"x\": 0", "\"x\": 9")),
            "infeasible",
            "past the container's wall",
            0,
        ),
        (&format!("echo '{{\"value\": 2, {LAYOUT}}}'"), "ok", "stated the value 2, but its layout is worth 1", 0),
    ];
    for (script, status, message, exit) in cases {
        let run = only_run(&with_script(script, ""), exit);
        assert!(
            run["status"] == status && run["message"].contains(message) && run["message"].len() < 2200,
            "{script}: {run:?}"
        );
        assert_eq!(run["value"], if status == "ok" { "1" } else { "" });
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_time_limit_ends_the_whole_process_group() {
    let folder = with_script("sleep 1000 & echo $! > child; wait", "timeout = 1");
    assert_eq!(only_run(&folder, 1)["status"], "timeout");
    let state = format!("/proc/{}/stat", folder.read("child").trim());
    wait_until(|| std::fs::read_to_string(&state).map_or(true, |state| state.contains(") Z")));
}

#[test]
fn the_processor_time_of_a_commands_children_is_recorded() {
    // The child spins until the system ends it, after one second of processor time.
    let folder = with_script(&format!("(ulimit -c 0; ulimit -t 1; while :; do :; done); echo '{{{LAYOUT}}}'"), "");
    assert!(only_run(&folder, 0)["cpu_seconds"].parse::<f64>().unwrap() > 0.5);
}

/// A Python that has this module. Says that the test skips if there is none.
fn python_with(module: &str) -> Option<String> {
    let python = std::env::var("PACKBENCH_PEERS_PYTHON").unwrap_or("python3".to_owned());
    let import = || std::process::Command::new(&python).args(["-c", &format!("import {module}")]).output().unwrap();
    if has_program(&python) && import().status.success() {
        return Some(python);
    }
    skip(&format!("{python} has no {module}"));
    None
}

#[test]
fn sparrow_gives_a_verified_layout_in_its_processor_time() {
    let Some(python) = python_with("spyrrow") else { return };
    // Far from their own origins, the wedges need double precision, and each has a hairline slit. Only a half turn brings them below a length of 6.
    let wedges = "[[items]]\npolygon = [[1e6, 0], [1000001, 0], [1000001, 1], [1000001.00000001, 0], [1000003, 0], [1e6, 2]]\ncount = 2";
    let folder = Folder::new();
    folder.write("a.toml", format!("objective = 'min-length'\nrotation = [0, 180]\ncontainer.strip = 2.01\n{wedges}"));
    let command = [&python, &repository("scripts/peers/sparrow_adapter.py"), "{instance}", "--seconds", "1.5"];
    let solver = format!("name = 'peer'\ncommand = {command:?}\nalso_takes = ['min-length', 'strip', 'angle-lists']");
    folder.write("e.toml", format!("runs = 1\ninstances = ['a.toml']\n[[solvers]]\n{solver}\ntimeout = 120"));
    let run = only_run(&folder, 0);
    let [length, seconds] = ["value", "cpu_seconds"].map(|column| run[column].parse::<f64>().unwrap());
    assert!((3.0..3.1).contains(&length) && (1.0..3.0).contains(&seconds), "{run:?}");
}

#[test]
fn the_adapters_give_verified_layouts() {
    for (adapter, module) in [("packingsolver", "packingsolver"), ("scip", "pyscipopt")] {
        let Some(python) = python_with(module) else { continue };
        // The two long bars fit only side by side, and one of them must be turned.
        let folder = Folder::new();
        let items = "[[items]]\nrectangle = [3000, 1000]\n[[items]]\nrectangle = [1000, 3000]\n[[items]]\nrectangle = [2000, 2000]";
        folder.write(
            "a.toml",
            format!("objective = 'max-area'\nrotation = 'right-angle'\n[container]\ncircle = 1850\n{items}"),
        );
        let command =
            [&python, &repository(&format!("scripts/peers/{adapter}_adapter.py")), "{instance}", "--seconds", "2"];
        folder.write(
            "e.toml",
            format!(
                "runs = 1\ninstances = ['a.toml']\n[[solvers]]\nname = 'peer'\ncommand = {command:?}\ntimeout = 120"
            ),
        );
        assert_eq!(only_run(&folder, 0)["value"], "6000000", "{adapter}");
    }
}
