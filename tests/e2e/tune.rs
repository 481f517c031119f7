//! `packbench tune`, and what reports say of parameters.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Folder, wait_until};

const SA: &str = "[[solvers]]\nname = 'xu-sa'\nlabel = 'SA'\nparams = { imax = 300, cmax = 10 }\n";
const RANGES: &str = "tune.cooling = { min = 0.5, max = 0.9 }\ntune.cmax = { min = 2, max = 50, log = true }\n\
    tune.t0 = { choices = [1, 100] }\n";

fn study(tuning: &str, solvers: &str) -> Folder {
    Folder::with_experiment(&format!("runs = 3\n[tuning]\n{tuning}\n{solvers}"))
}

fn tuned(folder: &Folder, out: &str) -> Value {
    serde_json::from_str(&folder.read(&format!("{out}/tuned.json"))).unwrap()
}

fn column(folder: &Folder, file: &str, name: &str) -> BTreeSet<String> {
    folder.rows(file).into_iter().map(|row| row[name].clone()).collect()
}

#[test]
fn a_tuning_keeps_to_its_ranges_and_ends_in_a_fair_comparison_that_the_pasted_block_repeats() {
    let folder = study("runs = 60\ntest = 'b'", &format!("{SA}per_instance.'*' = {{ r0 = 9 }}\n{RANGES}"));
    let output = folder.run(&["tune", "e.toml", "--out", "o", "--jobs", "1"], 0);
    assert!(output.stderr.contains("Race 1 of") && !output.stderr.contains("optimistic"), "{}", output.stderr);
    let races = folder.rows("o/tuning.csv");
    assert!((40..=60).contains(&races.len()));
    for row in &races {
        assert_eq!(row["instance"], "a");
        assert!((0.5..=0.9).contains(&row["param.cooling"].parse().unwrap()));
        assert!((2..=50).contains(&row["param.cmax"].parse::<u64>().unwrap()));
    }
    assert_eq!(Vec::from_iter(column(&folder, "o/runs.csv", "instance")), ["b"]);
    let summary = folder.rows("o/summary.csv");
    assert_eq!(
        [&summary[0]["solver"], &summary[1]["solver"], &summary[0]["param.cooling"]],
        ["SA", "SA tuned", "0.95"]
    );
    assert_eq!(summary[1]["param.cooling"], tuned(&folder, "o")["SA"]["cooling"].to_string());

    // The walk starts at the defaults' runs, and ends at the tuned ones.
    let (walk, runs) = (folder.rows("o/ablation.csv"), folder.rows("o/runs.csv"));
    let ends = walk[..3].iter().chain(&walk[walk.len() - 3..]).map(|row| &row["score"]);
    assert!(ends.eq(runs.iter().map(|row| &row["value"])));
    assert!(folder.read("o/charts/ablation--SA.svg").contains("defaults"));
    assert!(folder.read("o/charts/parameter--SA--cmax.svg").contains("the tuned values"));

    folder.run(&["tune", "e.toml", "--out", "parallel", "--jobs", "3"], 0);
    assert_eq!(folder.read("parallel/tuning.csv"), folder.read("o/tuning.csv"));
    std::fs::remove_file(folder.path("parallel/tuned.json")).unwrap();
    folder.run(&["report", "parallel"], 0);
    assert_eq!(tuned(&folder, "parallel"), tuned(&folder, "o"));

    folder.write("e.toml", folder.read("e.toml") + &output.stdout[output.stdout.find("[[solvers]]").unwrap()..]);
    assert!(folder.run(&["e.toml", "--instance", "b", "--out", "pasted"], 0).stderr.contains("`packbench tune`"));
    assert_eq!(folder.results("pasted"), folder.results("o"));
}

#[test]
fn without_test_instances_it_warns_and_still_takes_fresh_seeds() {
    let folder = study("runs = 20\nablation = false", &format!("{SA}{RANGES}"));
    assert!(folder.run(&["tune", "e.toml", "--out", "o"], 0).stderr.contains("the gain is optimistic"));
    assert!(folder.read("o/report.html").contains("the gain is optimistic") && !folder.path("o/ablation.csv").exists());
    assert!(column(&folder, "o/runs.csv", "seed").is_disjoint(&column(&folder, "o/tuning.csv", "seed")));
    folder.run(&["tune", "e.toml", "--out", "other", "--seed", "2"], 0);
    assert_ne!(column(&folder, "o/tuning.csv", "param.cooling"), column(&folder, "other/tuning.csv", "param.cooling"));
}

/// Two unit circles, `x` apart on either side of the origin. They overlap below 1, and `mode` can crash the program.
/// It logs each call, and stalls in the 25th while the file `stall` exists.
fn outside(ranges: &str) -> Folder {
    let command = "command = ['sh', 'mine.sh', '{instance}', '{x}', '{mode}']\ntimeout = 60";
    let folder =
        study("runs = 80\ntest = 'b'\nablation = false", &format!("[[solvers]]\nlabel = 'mine'\n{command}\n{ranges}"));
    for name in ["a", "b"] {
        folder.write(&format!("data/{name}.toml"), "objective = 'min-radius'\n[[items]]\ncircle = 1\ncount = 2");
    }
    let script = r#"echo "$2" >> calls
        if [ -e stall ] && [ $(wc -l < calls) -eq 25 ]; then touch stalled; sleep 2; fi
        [ "$3" = sound ] || { echo broken >&2; exit 1; }
        echo "{\"placements\": [{\"item\":0,\"x\":$2,\"y\":0,\"angle\":0}, {\"item\":0,\"x\":-$2,\"y\":0,\"angle\":0}]}""#;
    folder.write("mine.sh", script);
    folder
}

const TUNE_OUTSIDE: [&str; 7] = ["tune", "e.toml", "--allow-commands", "--jobs", "1", "--out", "o"];

#[test]
fn another_program_is_tuned_away_from_its_failures_within_the_budget() {
    let folder = outside("tune.x = { min = 0.0, max = 6 }\ntune.mode = { choices = ['sound', 'crash'] }");
    folder.refuses(&["tune", "e.toml"], &["--allow-commands"]);
    assert!(folder.run(&TUNE_OUTSIDE, 0).stdout.contains("failed, and counted as worst"));
    let best = &tuned(&folder, "o")["mine"];
    assert!(best["mode"] == "sound" && (1.0..1.5).contains(&best["x"].as_f64().unwrap()), "{best}");
    assert_eq!(Vec::from_iter(column(&folder, "o/tuning.csv", "status")), ["failed", "infeasible", "ok"]);
    assert!(folder.read("calls").lines().count() <= 80 + 2 * 3);
    folder.write("pasted.toml", format!("runs = 3\ninstances = 'data/b.toml'\n{}", folder.read("o/tuned.toml")));
    folder.run(&["pasted.toml", "--allow-commands", "--out", "pasted"], 0);
    assert!(folder.results("pasted").iter().all(|row| folder.results("o").contains(row)));

    let hopeless = outside("params.mode = 'crash'\ntune.x = { min = 1, max = 3 }");
    let message = hopeless.run(&TUNE_OUTSIDE, 1).stderr;
    assert!(message.contains("every run failed") && message.contains("broken"), "{message}");
    assert!(
        hopeless.read("calls").lines().all(|x| ["1", "2", "3"].contains(&x)) && !hopeless.path("o/tuned.json").exists()
    );
}

#[test]
fn it_says_when_a_test_instance_is_a_copy_and_when_the_defaults_win() {
    // The two instances are equal, and no `x` beats 1.
    let folder = outside("params = { mode = 'sound', x = 1 }\ntune.x = { min = 1, max = 3 }");
    let output = folder.run(&TUNE_OUTSIDE, 0);
    assert!([&output.stderr, &output.stdout].iter().all(|said| said.contains("copies of test instances: b")));
    assert!(!output.stdout.contains("never saw") && output.stdout.contains("ended with its defaults"));
}

#[test]
fn merging_two_tunings_keeps_both() {
    let other = SA.replace("'SA'", "'other'");
    let folder = study("runs = 10\ntest = 'b'\nablation = false", &format!("{SA}{RANGES}{other}{RANGES}"));
    for label in ["SA", "other"] {
        assert!(folder.run(&["tune", "e.toml", "--solver", label, "--out", label], 0).stdout.contains("never saw"));
    }
    folder.run(&["merge", "SA", "other", "--out", "both"], 0);
    for label in ["SA", "other"] {
        assert_eq!(tuned(&folder, "both").get(label), Some(&tuned(&folder, label)[label]));
    }
}

#[test]
fn a_killed_tuning_resumes_to_the_same_result_and_repeats_only_the_run_under_way() {
    let [whole, killed] = [(); 2].map(|()| outside("params.mode = 'sound'\ntune.x = { min = 0.0, max = 6 }"));
    whole.run(&TUNE_OUTSIDE, 0);
    let mut child =
        killed.write("stall", "").command(&TUNE_OUTSIDE).stderr(std::process::Stdio::null()).spawn().unwrap();
    wait_until(|| killed.path("stalled").exists());
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(killed.run(&TUNE_OUTSIDE, 0).stderr.contains("24 runs reused"));
    assert_eq!(killed.read("o/tuning.csv"), whole.read("o/tuning.csv"));
    assert_eq!(killed.read("calls").lines().count(), whole.read("calls").lines().count() + 1);
}

#[test]
fn bad_ranges_and_tests_are_refused_with_their_line() {
    let ranges = [
        ("tune.coolng = { min = 0.5, max = 0.9 }", "did you mean `cooling`"),
        ("tune.cooling = { min = 0.9, max = 0.5 }", "`min` below `max`"),
        ("tune.cooling = { min = 0.5, max = 1 }", "below 1"),
        ("tune.cooling = { min = 0.5 }", "both `min` and `max`"),
        ("tune.cooling = [0.5, 0.9]", "{ min = 1, max = 9 }"),
        ("tune.cooling = { min = 0.5, max = 0.9, step = 0.1 }", "unknown key `step`"),
        ("tune.t0 = { min = 1, max = inf }", "no usable number"),
        ("tune.emax = { min = 0, max = 1, log = true }", "above 0"),
        ("tune.cmax = { min = 1.5, max = 9 }", "whole"),
        ("tune.cmax = { min = 1, max = 9, whole = false }", "no fractions"),
        ("tune.t0 = { choices = [1] }", "two choices"),
        ("tune.t0 = { choices = [1, 2, 1] }", "twice"),
        ("tune.t0 = { choices = [1, 'hot'] }", "a number above 0"),
        ("tune.t0 = { choices = [1, 2], log = true }", "no other key"),
        ("tune.reading = { choices = ['default', 'literal'] }", "only sets other parameters"),
        ("tune.t0 = { min = 1, max = 2 }\ngrid.t0 = [1, 2]", "both `tune` and `grid`"),
    ];
    for (range, words) in ranges {
        study("", &format!("{SA}{range}")).refuses(&["tune", "e.toml"], &["e.toml", "line 9", words]);
    }
    let tunings = [
        ("test = 'c*'", "unknown instance"),
        ("test = '*'", "every instance"),
        ("test = []", "no instance"),
        ("runs = 9", "10 to"),
    ];
    for (tuning, words) in tunings {
        study(tuning, &format!("{SA}{RANGES}")).refuses(&["tune", "e.toml"], &["line 4", words]);
    }
    study("", SA).refuses(&["tune", "e.toml"], &["nothing to tune"]);
    study("test = 'b'", &format!("{SA}{RANGES}instances = 'b'"))
        .refuses(&["tune", "e.toml"], &["no training instance"]);
}

#[test]
fn a_grids_report_has_a_column_and_a_chart_for_each_parameter_and_says_which_matters() {
    // No cost comes near `emax`, and one iteration leaves the start as it is.
    let grid = "runs = 6\n[[solvers]]\nname = 'xu-sa'\nparams.cmax = 10\ngrid = { imax = [1, 1000], emax = [0, 1] }";
    let folder = Folder::with_experiment(grid);
    let said = folder.run(&["e.toml", "--out", "o"], 0).stdout;
    assert!(said.contains("imax (p = 0.00098; 1000 ranks first) matters; no effect of emax is shown"), "{said}");
    for file in ["o/runs.csv", "o/summary.csv"] {
        assert!(folder.read(file).lines().next().unwrap().ends_with(",param.emax,param.imax"));
        let is_true = |row: &std::collections::BTreeMap<String, String>| {
            row["solver"] == format!("xu-sa imax={} emax={}", row["param.imax"], row["param.emax"])
        };
        assert!(folder.rows(file).iter().all(is_true));
    }
    assert!(folder.read("o/charts/parameter--xu-sa--imax.svg").contains("their mean at each value"));
    for (label, title) in [("SA_{mine} {imax}/{emax}", "SA_{mine} */*"), ("{imax}, {emax}", "xu-sa")] {
        let said = folder.experiment(&format!("{grid}\nlabel = '{label}'")).run(&["e.toml", "--out", "o"], 0).stdout;
        assert!(said.contains(&format!("In the grid of {title},")), "{said}");
    }
}
