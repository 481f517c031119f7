//! What a released version wrote, and what its users wrote for it, opens in every later one.
//!
//! Never make a fixture again. A new format version adds a folder.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Folder, repository};

const FIXTURES: [&str; 1] = ["tests/fixtures/format-1"];
const PAPERS_SOLVERS: &str = "tests/fixtures/papers-solvers";

fn with_results(fixture: &str) -> Folder {
    let folder = Folder::new();
    for name in ["manifest.json", "journal.jsonl"] {
        folder.write(&format!("r/{name}"), fs::read(repository(&format!("{fixture}/results/{name}"))).unwrap());
    }
    folder
}

#[test]
fn a_stored_results_folder_opens_whole() {
    for fixture in FIXTURES {
        let folder = with_results(fixture);
        folder.run(&["report", "r"], 0);
        folder.run(&["merge", "r", "--out", "merged"], 0);
        for (out, name) in [("r", "runs.csv"), ("r", "summary.csv"), ("r", "claims.csv"), ("merged", "runs.csv")] {
            let (now, then) =
                (folder.rows(&format!("{out}/{name}")), folder.rows(&repository(&format!("{fixture}/results/{name}"))));
            // Columns may be added, and evidence reworded.
            let is_kept = |row: usize| {
                then[row].iter().all(|(column, value)| column == "evidence" || now[row].get(column) == Some(value))
            };
            assert!(now.len() == then.len() && (0..then.len()).all(is_kept), "{name}: {now:?}");
        }
        assert!(
            folder.read("r/table.md").contains("Other (published)") && folder.path("r/charts/Evaluations.svg").exists()
        );
        // A paper's solver keeps its decisions, so its old runs still replay.
        assert!(folder.run(&["replay", "r", "--solver", "SA*"], 0).stdout.contains("8 bit-identical"));
    }
}

#[test]
fn stored_instances_experiments_and_layouts_open() {
    for fixture in FIXTURES {
        let (folder, stored) = (with_results(fixture), |name: &str| repository(&format!("{fixture}/{name}")));
        folder.run(&[&stored("study/study.toml"), "--out", "r"], 0);
        assert_eq!(folder.results("r").len(), 12);
        let value = folder.run(&["verify", &stored("study/bars.toml"), &stored("results/bars--squeeze.json")], 0);
        assert!(
            value.stderr.is_empty() && folder.read(&stored("results/summary.csv")).contains(value.stdout.trim()),
            "{value:?}"
        );
    }
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let folder = with_results(FIXTURES[0]);
    let newer = folder.read("r/manifest.json").replacen("\"format\": 1", "\"format\": 99", 1);
    folder.write("r/manifest.json", &newer);
    folder.refuses(&["report", "r"], &["format 99", "upgrade"]);
    folder.refuses(&[&repository(&format!("{}/study/study.toml", FIXTURES[0])), "--out", "r"], &["upgrade"]);
    assert_eq!(folder.read("r/manifest.json"), newer);
}

/// The released binary made this folder from the study beside it, so a new default shows as well as a new decision.
#[test]
fn every_papers_solver_gives_the_bits_of_the_release() {
    let folder = with_results(PAPERS_SOLVERS);
    folder.run(&["report", "r"], 0);
    let stored = folder.results("r");
    assert!(folder.run(&["replay", "r"], 0).stdout.contains(&format!("{} bit-identical", stored.len())));
    folder.run(&[&repository(&format!("{PAPERS_SOLVERS}/study.toml")), "--out", "now"], 0);
    assert_eq!(folder.results("now"), stored);
    let feasible = folder.rows("r/runs.csv").into_iter().filter(|row| row["status"] == "ok");
    assert_eq!(feasible.map(|row| row["solver"].clone()).collect::<BTreeSet<_>>().len(), 17);
}
