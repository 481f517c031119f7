//! `compare`, `plan`, and the ranks at several budgets.

use serde_json::{Value, json};

use crate::support::{Folder, repository};

fn annealing(label: &str, steps: u32) -> String {
    format!("[[solvers]]\nname = 'xu-sa'\nlabel = '{label}'\nparams = {{ imax = {steps}, cmax = 10 }}\n")
}

impl Folder {
    fn study(&self, out: &str, text: &str) -> &Folder {
        self.experiment(text).run(&["e.toml", "--out", out, "--jobs", "1"], 0);
        self
    }

    fn compared(&self, arguments: &[&str], status: i32) -> Value {
        serde_json::from_str(&self.run(&[&["compare", "--json"], arguments].concat(), status).stdout).unwrap()
    }

    /// The mean of a solver's values on an instance, from `summary.csv`.
    fn mean(&self, out: &str, instance: &str, solver: &str) -> f64 {
        let rows = self.rows(&format!("{out}/summary.csv"));
        rows.iter().find(|row| row["instance"] == instance && row["solver"] == solver).unwrap()["mean"].parse().unwrap()
    }
}

fn verdicts(comparison: &Value) -> Vec<(&str, &str)> {
    let solvers = comparison["solvers"].as_array().unwrap().iter();
    solvers.map(|solver| (solver["solver"].as_str().unwrap(), solver["verdict"].as_str().unwrap())).collect()
}

#[test]
fn a_change_of_parameters_is_named_measured_and_fails_the_check() {
    let (folder, kept) = (Folder::with_experiment(""), annealing("<b>", 300));
    folder.study("old", &format!("runs = 6\n{}{kept}{}", annealing("SA", 1000), annealing("gone", 20)));
    folder.study("new", &format!("runs = 8\n{kept}{}", annealing("SA", 20)));
    let found = folder.compared(&["old", "new", "--fail-if-worse", "--out", "change"], 1);
    assert_eq!(verdicts(&found), [("<b>", "same"), ("SA", "worse")]);
    assert_eq!(verdicts(&folder.compared(&["new", "old", "--fail-if-worse"], 0))[0], ("SA", "better"));
    // The short schedule is far cheaper, but one of its runs ends infeasible.
    let by_cost = folder.compared(&["old", "new", "--by", "evaluations", "--fail-if-worse"], 0);
    assert_eq!(by_cost["solvers"][1]["evaluations"]["ground"], "unequal-failures");
    let cheaper = folder.compared(&["old", "old", "--by", "evaluations", "--pair", "SA", "<b>"], 0);
    assert_eq!(verdicts(&cheaper)[1], ("<b>", "better"));
    let changed = &found["solvers"][1];
    assert_eq!(changed["differences"][0], json!({"what": "parameter imax", "old": ["1000"], "new": ["20"]}));
    assert_eq!(found["unpaired_solvers"], json!({"only_in_old": ["gone"], "only_in_new": []}));
    let percent = 100.0 * (folder.mean("new", "a", "SA") / folder.mean("old", "a", "SA") - 1.0);
    assert!((changed["instances"][0]["value"]["estimate"].as_f64().unwrap() - percent).abs() < 1e-3);

    assert_eq!(serde_json::from_str::<Value>(&folder.read("change/compare.json")).unwrap(), found);
    let page = folder.read("change/report.html");
    assert!(page.contains("SA is worse") && page.contains("&lt;b&gt;") && !page.contains("<b>"));
    roxmltree::Document::parse(&folder.read("change/charts/change-in-value.svg")).unwrap();
    let paired = folder.compared(&["old", "new", "--pair", "gone", "SA", "--out", "change", "--chart-width", "84"], 0);
    assert!(folder.read("change/charts/change-in-value.svg").contains(r#"width="84.0mm""#));
    assert_eq!((&paired["solvers"][1]["old_solver"], verdicts(&paired)[1]), (&json!("gone"), ("SA", "same")));

    folder.write("mine/table.md", "my own");
    folder.refuses(&["compare", "old", "new", "--out", "mine"], &["table.md", "kept"]);
    folder.refuses(&["compare", "old", "new", "--out", "new"], &["an experiment's results"]);
    folder.refuses(&["compare", "old", "data"], &["data", "no results folder"]);
    folder.refuses(&["compare", "old", "new", "--pair", "gon", "SA"], &["gon", "gone"]);
}

#[test]
fn instances_pair_by_content_and_one_run_shows_nothing() {
    let (folder, text) = (Folder::with_experiment(""), format!("runs = 1\n{}", annealing("SA", 50)));
    folder.study("old", &text);
    std::fs::rename(folder.path("data/a.toml"), folder.path("data/c.toml")).unwrap();
    folder.write("data/b.toml", folder.read("data/b.toml").replace("[4, 2]", "[4, 3]")).study("new", &text);
    let found = folder.compared(&["old", "new"], 0);
    assert_eq!(found["renamed_instances"], json!([{"old": "a", "new": "c"}]));
    assert_eq!(found["altered_instances"], json!(["b"]));
    assert_eq!(verdicts(&found), [("SA", "inconclusive")]);
    assert_eq!(found["solvers"][0]["value"]["ground"], "too-few-runs");
    folder.refuses(&["plan", "old"], &["do not show how much the results vary"]);
    std::fs::remove_file(folder.path("data/c.toml")).unwrap();
    folder.study("other", &text).refuses(&["compare", "old", "other"], &["no instance in common", "`b`"]);
}

#[test]
#[cfg(unix)]
fn runs_that_fail_count_against_their_side() {
    let folder = Folder::new();
    folder.write("data/one.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    folder.write("layout.json", r#"{"placements": [{"item": 0, "x": 0, "y": 0, "angle": 0}]}"#);
    for (out, file, status) in [("old", "layout.json", 0), ("new", "absent.json", 1)] {
        folder.experiment(&format!("runs = 4\n[[solvers]]\nlabel = 'mine'\ntimeout = 60\ncommand = ['cat', '{file}']"));
        folder.run(&["e.toml", "--out", out, "--allow-commands"], status);
    }
    let found = folder.compared(&["old", "new", "--fail-if-worse"], 1);
    let value = &found["solvers"][0]["value"];
    assert_eq!(
        [&value["ground"], &value["failed_runs"], &value["effect"]],
        [&json!("failures"), &json!([0, 4]), &Value::Null]
    );
    assert_eq!(verdicts(&folder.compared(&["new", "old"], 0)), [("mine", "better")]);
    assert_eq!(verdicts(&folder.compared(&["new", "new"], 0)), [("mine", "inconclusive")]);
}

#[test]
fn a_released_folder_is_compared_and_says_that_its_traces_lack_times() {
    let (folder, stored) = (Folder::new(), repository("tests/fixtures/format-1/results"));
    for name in ["manifest.json", "journal.jsonl"] {
        folder.write(&format!("copy/{name}"), std::fs::read(format!("{stored}/{name}")).unwrap());
    }
    let found = folder.compared(&[&stored, "copy"], 0);
    assert!(verdicts(&found).iter().all(|(_, verdict)| *verdict == "same"), "{found}");
    folder.run(&["report", "copy"], 0);
    assert!(folder.read("copy/report.html").contains("stored without times"));
    assert!(folder.rows("copy/traces.csv").iter().all(|row| row["cpu_seconds"].is_empty()));
    assert!(!folder.path("copy/timelines.csv").exists());
}

#[test]
fn an_inconclusive_report_gives_the_advice_of_plan_and_its_last_budget_has_its_ranks() {
    let folder = Folder::with_experiment(&format!("runs = 5\n{}{}", annealing("A", 300), annealing("B", 400)));
    let report = folder.run(&["e.toml", "--out", "pilot", "--jobs", "1"], 0).stdout;
    let design = |arguments: &[&str]| -> Value {
        let advice = folder.run(&[&["plan", "pilot", "--json"], arguments].concat(), 0).stdout;
        let advice: Value = serde_json::from_str(&advice).unwrap();
        advice["designs"].as_array().unwrap().iter().find(|design| design["runs"] == 5).unwrap().clone()
    };
    let (usual, coarse) = (design(&[]), design(&["--difference", "3%"]));
    let instances = usual["instances"].as_f64().unwrap();
    assert!(report.contains(&format!("about {instances} instances with 5 runs")), "{report}");
    assert!(coarse["instances"].as_f64().unwrap() < instances / 3.0);
    let seconds: f64 = folder.rows("pilot/runs.csv").iter().map(|run| run["cpu_seconds"].parse::<f64>().unwrap()).sum();
    assert!((usual["cpu_seconds"].as_f64().unwrap() / (seconds * instances / 2.0) - 1.0).abs() < 0.02);
    folder.refuses(&["plan", "pilot", "--power", "80"], &["0.5 to 0.999"]);
    folder.refuses(&["plan", "pilot", "--difference", "1e-30"], &["so small a difference"]);
    folder.refuses(&["plan", "pilot", "--solver", "C"], &["`C`"]);

    let (ranks, stats) = (folder.rows("pilot/budgets.csv"), folder.read("pilot/stats.json"));
    let stats: Value = serde_json::from_str(&stats).unwrap();
    for (cost, solver) in [("cpu_seconds", "A"), ("evaluations", "B")] {
        let last = ranks.iter().rfind(|row| row["cost"] == cost && row["solver"] == solver).unwrap();
        assert_eq!(last["mean_rank"].parse().ok(), stats["mean_ranks"][solver].as_f64());
    }
}
