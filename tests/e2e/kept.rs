//! A report that another displaces is kept whole, and a results folder can be moved.

use std::collections::BTreeMap;
use std::fs;

use crate::support::{Folder, QUICK_PSO, QUICK_SA, repository};

fn study() -> Folder {
    Folder::with_experiment(&format!("runs = 3\n{QUICK_SA}{QUICK_PSO}"))
}

fn folders(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path("results")).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn files(folder: &Folder, results: &str) -> BTreeMap<String, String> {
    let outputs = folder.read(&format!("{results}/.outputs"));
    let names = outputs.lines().chain(["manifest.json", "journal.jsonl"]);
    names.map(|name| (name.to_owned(), folder.read(&format!("{results}/{name}")))).collect()
}

#[test]
fn quick_looks_leave_one_whole_copy_of_the_full_report() {
    let folder = study();
    folder.run(&["e.toml"], 0);
    let full = files(&folder, "results/e");
    let looks = ["--evaluations=1900", "--runs=1", "--solver=SA", "--seed=2", "--seed=3", "--instance=a", "--runs=2"];
    for look in looks {
        assert!(folder.run(&["e.toml", look], 0).stderr.contains("kept in results/e.kept-1"), "{look}");
        assert_ne!(folder.read("results/e/runs.csv"), full["runs.csv"]);
        assert_eq!(folders(&folder), ["e", "e.kept-1"], "{look}");
    }
    assert!(folder.run(&["e.toml"], 0).stderr.starts_with("12 runs reused, 0 to make"));
    folder.run(&["e.toml", "--runs=1"], 0);
    assert_eq!(folders(&folder), ["e", "e.kept-1"]);
    assert!(files(&folder, "results/e.kept-1") == full);
    folder.run(&["report", "results/e.kept-1"], 0);
    assert!(files(&folder, "results/e.kept-1") == full);
    assert!(folder.run(&["replay", "results/e.kept-1"], 0).stdout.contains("12 bit-identical"));
}

#[test]
fn a_report_that_only_grows_is_not_copied_and_its_copy_grows_with_it() {
    let folder = study();
    for options in [&["e.toml", "--evaluations=10"][..], &["e.toml"], &["e.toml", "--runs=4"]] {
        folder.run(options, 0);
    }
    assert_eq!(folders(&folder), ["e"]);
    for runs in ["--runs=1", "--runs=5", "--runs=1"] {
        folder.run(&["e.toml", runs], 0);
    }
    assert_eq!(folders(&folder), ["e", "e.kept-1"]);
    assert_eq!(folder.results("results/e.kept-1").len(), 20);
}

#[test]
fn where_the_command_line_made_every_report_the_largest_is_kept() {
    let folder = study();
    for evaluations in ["10", "50", "900", "20", "30"] {
        folder.run(&["e.toml", "--evaluations", evaluations], 0);
    }
    assert_eq!(folders(&folder), ["e", "e.kept-1"]);
    let runs = folder.rows("results/e.kept-1/runs.csv");
    assert!(runs.len() == 12 && runs.iter().all(|run| run["evaluations"] == "900"), "{runs:?}");
}

#[test]
fn a_kept_quick_look_yields_only_to_one_with_all_its_solvers_instances_and_runs() {
    let folder = study();
    folder.run(&["e.toml", "--evaluations=100"], 0);
    folder.run(&["e.toml", "--evaluations=900", "--solver=SA"], 0);
    let first = files(&folder, "results/e.kept-1");
    assert!(folder.run(&["e.toml", "--evaluations=10"], 0).stderr.contains("kept in results/e.kept-2"));
    assert!(files(&folder, "results/e.kept-1") == first);
}

#[test]
fn a_full_report_outlasts_a_quick_look_that_has_all_its_runs() {
    let folder = study();
    folder.run(&["e.toml"], 0);
    let full = files(&folder, "results/e");
    folder.run(&["e.toml", "--runs=1"], 0);
    folder.write("e.toml", folder.read("e.toml").replace("runs = 3", "runs = 50"));
    folder.run(&["e.toml", "--runs=7"], 0);
    folder.run(&["e.toml", "--runs=1"], 0);
    assert_eq!(folder.results("results/e.kept-2").len(), 28);
    assert!(files(&folder, "results/e.kept-1") == full);
}

#[test]
fn a_full_report_stays_full_when_the_command_line_adds_to_it() {
    let folder = study();
    for options in [&["e.toml"][..], &["e.toml", "--runs=1"], &["e.toml"]] {
        folder.run(options, 0);
    }
    folder.write("e.toml", folder.read("e.toml").replace("runs = 3", "runs = 50"));
    folder.run(&["e.toml", "--runs=4"], 0);
    folder.run(&["e.toml", "--runs=1"], 0);
    assert_eq!(folders(&folder), ["e", "e.kept-1"]);
    assert_eq!(folder.results("results/e.kept-1").len(), 16);
}

#[test]
fn a_copy_that_was_cut_short_is_finished() {
    let folder = study();
    folder.run(&["e.toml"], 0);
    let full = files(&folder, "results/e");
    for name in ["manifest.json", "journal.jsonl"] {
        folder.write(&format!("results/e.kept-1/{name}"), &full[name]);
    }
    folder.run(&["e.toml", "--runs=1"], 0);
    assert!(files(&folder, "results/e.kept-1") == full);
}

#[test]
fn another_experiment_of_the_same_stem_displaces_nothing_for_good() {
    let folder = study();
    folder.write(
        "other/e.toml",
        format!("runs = 1\ninstances = ['../data/a.toml']\n{}", QUICK_SA.replace("2000", "1900")),
    );
    for file in ["e.toml", "other/e.toml", "e.toml", "other/e.toml", "e.toml"] {
        folder.run(&[file], 0);
    }
    assert_eq!(folders(&folder), ["e", "e.kept-1", "e.kept-2"]);
    assert_eq!([1, 2].map(|copy| folder.results(&format!("results/e.kept-{copy}")).len()), [12, 1]);
}

#[test]
fn another_file_with_the_same_runs_is_another_experiment_but_an_edit_or_another_path_is_not() {
    let folder = study();
    folder.run(&["e.toml"], 0);
    folder.write("e.toml", format!("description = 'Mine'\n{}", folder.read("e.toml"))).run(&["e.toml"], 0);
    folder.run(&["./e.toml"], 0);
    assert_eq!(folders(&folder), ["e"]);
    folder.write("other/e.toml", folder.read("e.toml").replace("Mine", "Yours").replace("data/", "../data/"));
    assert!(folder.run(&["other/e.toml"], 0).stderr.contains("12 runs reused"));
    assert!(folder.read("results/e.kept-1/report.html").contains("Mine"));
}

#[test]
fn a_copy_goes_inside_a_folder_beside_which_nothing_can_be_made() {
    // No name may be longer, and unlike a permission that also holds for root.
    let (folder, out) = (study(), "r".repeat(255));
    for runs in ["3", "1", "2", "1"] {
        folder.run(&["e.toml", "--out", &out, "--runs", runs], 0);
    }
    assert_eq!(folder.results(&format!("{out}/kept-1")).len(), 12);
    assert!(!folder.path(&format!("{out}/kept-2")).exists());
}

#[test]
fn the_runs_of_another_build_are_kept_and_reported() {
    let (folder, stored) = (Folder::new(), |name: &str| repository(&format!("tests/fixtures/format-1/{name}")));
    for name in ["manifest.json", "journal.jsonl"] {
        folder.write(&format!("r/{name}"), folder.read(&stored(&format!("results/{name}"))));
    }
    assert!(folder.run(&[&stored("study/study.toml"), "--out", "r"], 0).stderr.contains("kept in r.kept-1"));
    assert_eq!(folder.results("r.kept-1"), folder.results(&stored("results")));
    assert_eq!(folder.read("r.kept-1/manifest.json"), folder.read(&stored("results/manifest.json")));
}

#[test]
fn a_copy_never_has_the_outputs_of_another_plan() {
    let folder = study();
    for options in [&["e.toml"][..], &["e.toml", "--runs=4", "--no-report"], &["e.toml", "--runs=1"]] {
        folder.run(options, 0);
    }
    assert_eq!(folder.results("results/e.kept-1").len(), 16);
}

#[test]
#[cfg(unix)]
fn a_manifest_has_no_absolute_path_and_its_commands_replay_after_a_move() {
    let folder = Folder::new();
    folder
        .write("old/study/a.toml", "objective = 'max-count'\n[container]\ncircle = 3\n[[items]]\ncircle = 1")
        .write("old/study/my.sh", r#"echo '{"placements": [{"item": 0, "x": 0, "y": 0, "angle": 0}]}'"#)
        .write(
            "old/study/e.toml",
            "runs = 1\ninstances = ['a.toml']\n[[solvers]]\nname = 'mine'\ncommand = ['sh', 'my.sh']\ntimeout = 60",
        );
    let absolute = |name: &str| folder.path(name).to_str().unwrap().to_owned();
    folder.run(&[&absolute("old/study/e.toml"), "--out", &absolute("old/r"), "--allow-commands"], 0);
    assert!(!folder.read("old/r/manifest.json").contains("pack é"));
    let replays =
        |results: &str| folder.run(&["replay", results, "--allow-commands"], 0).stdout.contains("1 bit-identical");
    fs::rename(folder.path("old/r"), folder.path("alone")).unwrap();
    assert!(replays("alone"));
    fs::rename(folder.path("alone"), folder.path("old/r")).unwrap();
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    folder.run(&["merge", "new/r", "--out", "far/down/joint"], 0);
    assert!(replays("new/r") && replays("far/down/joint"));
}
