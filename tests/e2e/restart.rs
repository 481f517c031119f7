//! A solver that is started again until its budget is spent.

use crate::support::{Folder, QUICK_SA};

fn both(budget: &str) -> Folder {
    let again = QUICK_SA.replace("'SA'", "'again'");
    let folder = Folder::with_experiment(&format!("runs = 4\nbudget.{budget}\n{QUICK_SA}{again}restart = true"));
    folder.run(&["e.toml", "--out", "out"], 0);
    folder
}

#[test]
fn it_spends_the_budget_and_keeps_its_best_start() {
    let rows = both("evaluations = 21_000").rows("out/runs.csv");
    let of = |label: &'static str| rows.iter().filter(move |row| row["solver"] == label);
    let mut gains = 0;
    for (once, again) in of("SA").zip(of("again")) {
        let [first, best] = [once, again].map(|row| row["value"].parse::<f64>().unwrap());
        assert_eq!((again["evaluations"].as_str(), again["measure.starts"].as_str()), ("21000", "11"));
        assert!(best <= first, "{best} is worse than the first start's {first}");
        gains += usize::from(best < first);
    }
    assert!(gains >= 4, "later starts gained in {gains} of 8 runs");
}

#[test]
fn a_timed_run_replays() {
    let folder = both("cpu_seconds = 0.02");
    let rows = folder.rows("out/runs.csv");
    let mut restarted = rows.iter().filter(|row| row["solver"] == "again");
    assert!(restarted.all(|row| row["cpu_seconds"].parse::<f64>().unwrap() >= 0.02));
    folder.run(&["replay", "out"], 0);
}

#[test]
fn it_needs_a_budget_and_a_built_in_solver() {
    Folder::with_experiment(&format!("{QUICK_SA}restart = true")).refuses(&["e.toml"], &["never end", "budget"]);
    Folder::with_experiment("budget.seconds = 1\n[[solvers]]\nname = 'a'\ncommand = ['true']\nrestart = true")
        .refuses(&["e.toml"], &["a command cannot be restarted"]);
}
