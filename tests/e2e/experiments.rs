//! Experiment files, the runner and its outputs.

use crate::support::{Folder, QUICK_PSO, QUICK_SA};

#[test]
fn results_depend_on_neither_jobs_nor_order_nor_selection() {
    let folder = Folder::with_experiment(&format!("runs = 6\n{QUICK_SA}{QUICK_PSO}"));
    folder.run(&["e.toml", "--jobs", "1"], 0);
    folder.write("other.toml", format!("runs = 6\ninstances = ['data/b.toml', 'data/a.toml']\n{QUICK_PSO}{QUICK_SA}"));
    folder.run(&["run", "other.toml", "--jobs", "5"], 0);
    folder.run(&["e.toml", "--out", "part", "--solver", "PSO", "--instance", "b*", "--runs", "2"], 0);
    folder.run(&["e.toml", "--out", "reseeded", "--seed", "2"], 0);
    let all = folder.results("results/e");
    assert_eq!((all.len(), &all), (24, &folder.results("results/other")));
    assert_eq!(folder.results("part"), all[12..14]);
    assert!(folder.results("reseeded").iter().all(|row| !all.contains(row)));
}

#[test]
fn a_row_of_runs_csv_is_what_solve_gives_and_the_summary_follows_from_the_rows() {
    let folder = Folder::with_experiment(&format!("runs = 5\n{QUICK_SA}"));
    folder.run(&["e.toml", "--out", "r"], 0);
    assert!(folder.read("r/runs.csv").starts_with("instance,solver,run,seed,status,value,evaluations,seconds"));
    assert!(folder.read("r/summary.csv").starts_with("instance,solver,runs,feasible,best,mean,std,seconds_mean"));
    let (runs, summary) = (folder.rows("r/runs.csv"), &folder.rows("r/summary.csv")[0]);
    let solve = [
        "solve",
        "data/a.toml",
        "--solver",
        "xu-sa",
        "--set",
        "imax=2000",
        "--set",
        "cmax=10",
        "--seed",
        &runs[3]["seed"],
    ];
    assert!(folder.run(&solve, 0).stdout.contains(&format!("\"value\": {},", runs[3]["value"])));
    let values: Vec<f64> = runs[..5].iter().map(|row| row["value"].parse().unwrap()).collect();
    let mean = values.iter().sum::<f64>() / 5.0;
    let std = (values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / 4.0).sqrt();
    for (column, expected) in [("best", values.iter().copied().fold(f64::MAX, f64::min)), ("mean", mean), ("std", std)]
    {
        assert!((summary[column].parse::<f64>().unwrap() - expected).abs() < 1e-12, "{column}");
    }
    assert_eq!(folder.run(&["verify", "data/a.toml", "r/layouts/a--SA.json"], 0).stdout.trim(), summary["best"]);
}

#[test]
fn grids_label_their_variants_and_instances_get_their_own_parameters() {
    let folder = Folder::with_experiment(&format!(
        "runs = 1\n{QUICK_SA}grid = {{ t0 = [10, 100], cooling = [0.9] }}\nper_instance.b = {{ imax = 3e3 }}"
    ));
    assert!(folder.run(&["e.toml", "--dry-run"], 0).stdout.contains("2 instances, 2 solvers, 4 runs"));
    assert!(!folder.path("results").exists());
    folder.run(&["e.toml"], 0);
    let cells: Vec<String> = folder
        .rows("results/e/runs.csv")
        .iter()
        .map(|row| format!("{}: {}", row["solver"], row["evaluations"]))
        .collect();
    assert_eq!(
        cells,
        [
            "SA t0=10 cooling=0.9: 2000",
            "SA t0=100 cooling=0.9: 2000",
            "SA t0=10 cooling=0.9: 3000",
            "SA t0=100 cooling=0.9: 3000"
        ]
    );
}

#[test]
fn infeasible_and_unsupported_runs_are_recorded_and_never_averaged() {
    let careless =
        "[[solvers]]\nname = 'xu-sa'\nlabel = 'careless'\nparams = { imax = 2000, cmax = 10, lambda1 = 1e-9 }";
    let folder = Folder::with_experiment(&format!("runs = 2\n{QUICK_SA}{careless}"));
    folder.write("data/c.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    assert!(folder.run(&["e.toml"], 0).stdout.contains("careless has 4 runs with the status infeasible"));
    for row in folder.rows("results/e/runs.csv") {
        let status = if row["instance"] == "c" {
            "unsupported"
        } else if row["solver"] == "SA" {
            "ok"
        } else {
            "infeasible"
        };
        assert_eq!((row["status"].as_str(), row["value"].is_empty()), (status, status != "ok"));
    }
    assert!(folder.read("results/e/summary.csv").contains("a,careless,2,0,,,,,"));
    assert!(!folder.path("results/e/layouts/a--careless.json").exists());
}

#[test]
fn a_missed_target_is_charged_and_never_looks_fast() {
    let folder = Folder::with_experiment(&format!("runs = 20\n{QUICK_SA}"));
    folder.run(&["e.toml"], 0);
    let target: f64 = folder.rows("results/e/summary.csv")[0]["median"].parse().unwrap();
    folder.experiment(&format!("runs = 20\n{QUICK_SA}[targets]\nvalues = {{ a = {target}, b = 0.1 }}"));
    folder.run(&["e.toml"], 0);
    let (runs, summary) = (folder.rows("results/e/runs.csv"), folder.rows("results/e/summary.csv"));
    let number = |text: &String| text.parse::<f64>().unwrap();
    let hits: Vec<f64> = runs[..20]
        .iter()
        .filter(|row| number(&row["value"]) <= target)
        .map(|row| number(&row["evaluations"]))
        .collect();
    assert!((1..20).contains(&hits.len()), "the target must part the runs: {runs:?}");
    let (count, spent) = (hits.len() as f64, hits.iter().sum::<f64>());
    assert!((number(&summary[0]["evaluations_to_target"]) - spent / count).abs() < 1e-9);
    assert!((number(&summary[0]["expected_evaluations"]) - (spent + 2000.0 * (20.0 - count)) / count).abs() < 1e-9);
    assert_eq!(
        [&summary[1]["successes"], &summary[1]["evaluations_to_target"], &summary[1]["expected_evaluations"]],
        ["0", "", "inf"]
    );
}

#[test]
fn a_wide_table_sets_published_values_beside_ours_and_sums_them_up() {
    let table = "[[published]]\nfile = 'p.csv'\n[[tables]]\nlayout = 'wide'\nsolvers = ['X', 'Y']\ncolumns = ['best']\n\
                 footers = ['difference', 'deviation', 'bests']\nreference = 'X'";
    let folder = Folder::with_experiment(&format!("runs = 1\n{QUICK_SA}{table}"));
    folder.write("p.csv", "instance,solver,best\na,X,4.0\na,Y,5.00\nb,X,8\nb,Y,8\n");
    folder.run(&["e.toml"], 0);
    let markdown = folder.read("results/e/table.md");
    for line in [
        "| a | **4.0** | 5.00 |",
        "| mean difference from X | 0 | 0.5 |",
        "| mean % from the best | 0.00 | 12.50 |",
        "| bests | 2 | 1 |",
    ] {
        assert!(markdown.contains(line), "{line} not in {markdown}");
    }
}

#[test]
fn where_no_run_succeeds_no_count_of_successes_is_bold() {
    let rest = "[targets]\nvalues = { a = 0.1, b = 1000 }\n[[tables]]\nlayout = 'wide'\ncolumns = ['successes']";
    let folder = Folder::with_experiment(&format!("runs = 1\n{QUICK_SA}{QUICK_PSO}{rest}"));
    folder.run(&["e.toml"], 0);
    let markdown = folder.read("results/e/table.md");
    assert!(markdown.contains("| a | 0 | 0 |") && markdown.contains("| b | **1** | **1** |"), "{markdown}");
}

#[test]
fn names_never_choose_where_a_file_goes_and_old_outputs_are_removed() {
    let solver = |label: &str| QUICK_SA.replace("'SA'", &format!("'{label}'"));
    let folder = Folder::with_experiment(&format!("runs = 1\n{}{}{}", solver("../../x"), solver("A"), solver("a")));
    let layouts = || std::fs::read_dir(folder.path("results/e/layouts")).unwrap().count();
    folder.run(&["e.toml"], 0);
    assert_eq!(layouts(), 12);
    folder.write("results/e/layouts/mine.txt", "kept");
    folder.run(&["e.toml", "--solver", "A"], 0);
    assert_eq!(layouts(), 5);
}

#[test]
fn the_solvers_of_an_instance_take_turns() {
    let folder = Folder::with_experiment(&format!("runs = 4\n{QUICK_SA}{QUICK_PSO}"));
    folder.run(&["e.toml", "--out", "r", "--jobs", "1"], 0);
    let record = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["record"].take();
    let journal = folder.read("r/journal.jsonl");
    let records: Vec<_> = journal.lines().map(record).collect();
    assert_eq!(records.len(), 16);
    for round in records.chunks(2) {
        let is_shared = ["instance", "run", "solver"].map(|key| round[0][key] == round[1][key]);
        assert_eq!(is_shared, [true, true, false]);
    }
}
