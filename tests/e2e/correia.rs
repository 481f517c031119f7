//! The solvers and experiments of Correia, Oliveira and Ferreira.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::{Folder, repository};

/// Runs one of the paper's experiments, with its results in `out`.
fn run(experiment: &str, options: &[&str]) -> Folder {
    let (folder, file) = (Folder::new(), repository(&format!("experiments/correia/{experiment}.toml")));
    folder.run(&[&[&file, "--out", "out"], options].concat(), 0);
    folder
}

/// One column of a solver's summary, in the order of the instances.
fn summary(folder: &Folder, solver: &str, column: &str) -> Vec<f64> {
    let rows = folder.rows("out/summary.csv").into_iter().filter(|row| row["solver"] == solver);
    let by_instance: BTreeMap<String, f64> =
        rows.map(|row| (row["instance"].clone(), row[column].parse().unwrap())).collect();
    by_instance.into_values().collect()
}

#[test]
fn cpa_minosa_reaches_the_counts_of_table_4() {
    let folder = run("table4-cpa", &["--solver", "CPA-MinOSA", "--runs", "3"]);
    assert_eq!(summary(&folder, "CPA-MinOSA", "best"), [15.0, 15.0, 13.0, 8.0, 7.0, 6.0, 3.0, 4.0, 4.0]);
}

#[test]
fn minosa_leaves_less_overlap_than_both_descents() {
    let folder = run("table2-minosa", &["--instance", "overlap-2.*", "--runs", "4"]);
    let annealed = summary(&folder, "MinOSA", "mean");
    assert_eq!(annealed.len(), 3);
    for descent in ["LS1", "LS2"] {
        assert!(annealed.iter().zip(summary(&folder, descent, "mean")).all(|(&annealed, other)| annealed < other));
    }
}

#[test]
fn a_run_that_ends_with_overlap_is_infeasible_unless_it_is_repaired() {
    let folder = run("table4-cpa", &["--instance", "test-3.1", "--runs", "2"]);
    let ends = |solver: &str| -> Vec<String> {
        let rows = folder.rows("out/runs.csv").into_iter().filter(|row| row["solver"] == solver);
        rows.map(|row| format!("{}:{}", row["status"], row["value"])).collect()
    };
    assert_eq!(ends("CPA-MaxNSA"), ["infeasible:"; 2]);
    assert_eq!(ends("repaired"), ["ok:3"; 2]);
}

#[test]
fn table_6_says_when_a_count_is_the_patterns() {
    let table = run("table6-pallets", &["--instance", "pallet-1.4", "--runs", "1"]).read("out/table.md");
    let row = table.lines().find(|line| line.contains("pallet-1.4")).unwrap();
    assert!(row.contains("86") && row.contains("pattern"), "{row}");
}

#[test]
fn sizes_are_scaled_exactly_or_refused_with_a_remedy() {
    let folder = Folder::new();
    let pallet = |radius: &str| {
        let items = format!("[[items]]\ncircle = {radius}\ncount = 'unlimited'");
        folder.write("a.toml", format!("objective = 'max-count'\n[container]\nrectangle = [1, 1]\n{items}"));
    };
    let solve = ["solve", "a.toml", "--solver", "cpa-minosa"];
    let count = |options: &[&str]| {
        serde_json::from_str::<Value>(&folder.run(&[&solve, options].concat(), 0).stdout).unwrap()["value"].as_f64()
    };
    pallet("0.29");
    assert_eq!(count(&[]), Some(2.0));
    pallet("0.2876543");
    folder.refuses(&solve, &["a.toml", "0.2876543", "round=true"]);
    assert_eq!(count(&["--set", "round=true"]), Some(2.0));
}

#[test]
fn a_run_that_a_target_or_a_clock_stopped_replays_from_its_evaluations() {
    let (folder, instance) = (Folder::new(), repository("data/correia/table5/iser1.toml"));
    for (solver, stop) in [
        (&["--solver", "cpa-minosa"][..], ["--target", "20"]),
        (&["--solver", "cpa-minosa"], ["--cpu-seconds", "0.03"]),
        (&["--solver", "maxnsa", "--set", "repair=true"], ["--cpu-seconds", "0.003"]),
    ] {
        let solve = |options: &[&str]| -> Value {
            serde_json::from_str(&folder.run(&[&["solve", &instance], solver, options].concat(), 0).stdout).unwrap()
        };
        let stopped = solve(&stop);
        assert_eq!(stopped["placements"], solve(&["--evaluations", &stopped["evaluations"].to_string()])["placements"]);
    }
}

/// The layout that a solver finds on one of the paper's instances, with these parameters.
fn solved(instance: &str, solver: &str, settings: &[&str]) -> Value {
    let file = repository(&format!("data/correia/{instance}.toml"));
    let mut arguments = vec!["solve", &file, "--solver", solver];
    arguments.extend(settings.iter().flat_map(|setting| ["--set", setting]));
    serde_json::from_str(&Folder::new().run(&arguments, 0).stdout).unwrap()
}

#[test]
fn the_literal_reading_has_no_pattern_to_fall_back_on() {
    // The pattern's 86 circles lie in rows 8.66 apart, off the grid.
    let count = |settings: &[&str]| solved("table6/pallet-1.4", "cpa-minosa", settings)["value"].as_f64();
    assert_eq!(count(&["reading=literal"]), Some(0.0));
    assert_eq!(count(&["reading=literal", "fallback=pattern"]), Some(86.0));
}

#[test]
fn a_given_upper_bound_limits_the_circles() {
    for (solver, setting) in [("maxnsa", "beta=0.5"), ("cpa-minosa", "strategy=downward")] {
        let layout = solved("table1/test-1.3", solver, &["upper_bound=12", "gain=step", setting]);
        assert_eq!(layout["value"].as_f64(), Some(12.0), "{solver}");
    }
}

#[test]
fn every_solver_keeps_to_the_integer_grid_under_the_literal_reading() {
    let folder = Folder::new();
    for solver in ["minosa", "maxnsa", "cpa-minosa", "cpa-maxnsa", "ls1", "ls2"] {
        let objective = if solver == "minosa" { "min-overlap" } else { "max-count" };
        let items = "[[items]]\ncircle = 0.5\ncount = 2";
        folder.write("a.toml", format!("objective = '{objective}'\n[container]\nrectangle = [9, 9]\n{items}"));
        let solve = ["solve", "a.toml", "--solver", solver, "--set", "reading=literal"];
        folder.refuses(&solve, &["0.5", "grid steps of 1;"]);
        folder.run(&[&solve[..], &["--set", "step=0.1"]].concat(), 0);
    }
}
