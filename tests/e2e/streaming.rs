//! Programs that print each better layout as they find it.
#![cfg(unix)]

use std::collections::BTreeMap;

use crate::support::{Folder, has_program, repository, wait_until};

const RUN: [&str; 4] = ["e.toml", "--out", "r", "--allow-commands"];
/// `row N [KEYS] [SPACING]` prints N circles in a row, of which five fit.
const ROW: &str = r#"row() {
    placements=
    for index in $(seq "$1"); do
        placements="$placements${placements:+,}{\"item\": 0, \"x\": $((1 + (index - 1) * ${3:-2})), \"y\": 1, \"angle\": 0}"
    done
    echo "{$2\"placements\": [$placements]}"
}
"#;

/// The run of a script, with these keys in the experiment.
fn run(script: &str, keys: &str, timeout: u32, status: i32) -> (Folder, BTreeMap<String, String>) {
    let (folder, solver) = (Folder::new(), format!("name = 'mine'\ncommand = ['sh', 'my.sh']\ntimeout = {timeout}"));
    folder
        .write("a.toml", "objective = 'max-count'\ncontainer.rectangle = [10, 2]\n[[items]]\ncircle = 1\ncount = 9")
        .write("my.sh", format!("{ROW}{script}"))
        .write("e.toml", format!("runs = 1\ninstances = ['a.toml']\n{keys}\n[[solvers]]\n{solver}"))
        .run(&RUN, status);
    let row = folder.rows("r/runs.csv").remove(0);
    (folder, row)
}

fn columns<'a, const N: usize>(row: &'a BTreeMap<String, String>, names: [&str; N]) -> [&'a str; N] {
    names.map(|name| row[name].as_str())
}

#[test]
fn the_best_layout_counts_with_its_trace_measures_and_stderr() {
    let script = r#"echo "seed $PACKBENCH_SEED, budget $PACKBENCH_EVALUATIONS${PACKBENCH_SECONDS-.}" >&2
        row 1 '"evaluations": 10, ' | tr -d '\n'
        row 3 '"evaluations": 100, "measures": {"phase": "late"}, ' | sed 's/,/,\
            /g' | dd bs=7 2>/dev/null
        row 2 '"evaluations": 200, "measures": {"phase": "later"}, '
        grep -q max-count "$PACKBENCH_INSTANCE" && echo '{"evaluations": 900, "measures": {"starts": 4}}'"#;
    let (folder, row) = run(script, "budget.evaluations = 1000", 100, 0);
    let names = ["status", "value", "evaluations", "measure.phase", "measure.starts", "message"];
    assert_eq!(columns(&row, names), ["ok", "3", "900", "late", "4", ""]);
    assert_eq!(row["stderr"], format!("seed {}, budget 1000.", row["seed"]));
    let trace = folder.rows("r/timelines.csv");
    let trace: Vec<_> = trace.iter().map(|step| columns(step, ["evaluations", "value"])).collect();
    assert_eq!(trace, [["10", "1.0"], ["100", "3.0"]]);
    assert!(folder.path("r/charts/convergence--a.svg").exists() && !folder.path("r/infeasible").exists());
    folder.run(&["replay", "r", "--allow-commands"], 0);
}

#[test]
fn the_target_ends_the_program_and_its_children() {
    let script = "sleep 1000 & echo $! > child; row 1; row 4; row 5; wait";
    let (folder, row) = run(script, "targets.values = { a = 4 }", 100, 0);
    assert_eq!(columns(&row, ["status", "value", "message"]), ["ok", "4", ""]);
    assert_eq!(folder.rows("r/summary.csv")[0]["successes"], "1");
    let state = format!("/proc/{}/stat", folder.read("child").trim());
    wait_until(|| std::fs::read_to_string(&state).map_or(true, |state| state.contains(") Z")));
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_that_exits_leaves_no_child_in_another_process_group() {
    let script =
        "timeout 1000 sh -c 'echo $$ > child; exec sleep 1000' & until [ -s child ]; do sleep 0.01; done; row 1";
    let (folder, row) = run(script, "", 100, 0);
    assert_eq!(columns(&row, ["status", "value"]), ["ok", "1"]);
    let state = format!("/proc/{}/stat", folder.read("child").trim());
    wait_until(|| std::fs::read_to_string(&state).map_or(true, |state| state.contains(") Z")));
}

#[test]
fn the_program_is_told_when_its_seconds_end() {
    let now = || std::time::UNIX_EPOCH.elapsed().unwrap().as_secs_f64();
    let (before, (_, row)) = (now(), run("echo $PACKBENCH_DEADLINE >&2; row 1", "budget.seconds = 500", 100, 0));
    assert!((before..now()).contains(&(row["stderr"].parse::<f64>().unwrap() - 500.0)), "{row:?}");
}

#[test]
fn of_a_grid_s_values_that_tie_none_is_said_to_rank_first() {
    let (folder, _) = run("row $((${1:-1} < 3 ? 2 : 1))", "", 100, 0);
    let solver = "name = 'mine'\ncommand = ['sh', 'my.sh', '{level}']\ngrid.level = [1, 2, 3]\ntimeout = 100";
    folder.write("e.toml", format!("runs = 6\ninstances = ['a.toml']\n[[solvers]]\n{solver}"));
    let said = folder.run(&["e.toml", "--out", "grid", "--allow-commands"], 0).stdout;
    let sentence = said.lines().find(|line| line.starts_with("In the grid")).unwrap();
    assert!(sentence.contains(") matters") && !sentence.contains("ranks first"), "{sentence}");
}

#[test]
fn one_job_of_solve_that_reaches_the_target_ends_the_others() {
    let (folder, _) = run("row 1", "", 100, 0);
    folder.write("my.sh", format!("{ROW}row 1; row 2; [ $PACKBENCH_SEED = 1 ] && row 4; sleep 1000"));
    let options = ["solve", "a.toml", "--seed=1", "--jobs=2", "--target=4", "--timeout=100", "--", "sh", "my.sh"];
    let layout: serde_json::Value = serde_json::from_str(&folder.run(&options, 0).stdout).unwrap();
    assert!(layout["value"] == 4.0 && layout["seconds"].as_f64().unwrap() < 100.0, "{layout}");
}

#[test]
fn the_wall_clock_ends_a_program_in_the_middle_of_a_value() {
    let (_, row) = run(r#"row 2; printf '{"placements": [{"it'; sleep 1000"#, "budget.seconds = 1", 100, 0);
    assert_eq!(columns(&row, ["status", "value", "message"]), ["ok", "2", ""]);
    assert!(row["seconds"].parse::<f64>().unwrap() >= 1.0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_budget_of_processor_time_counts_running_children_and_no_sleep() {
    let (_, row) = run("row 1; sleep 0.6; row 2; (while :; do :; done) & wait", "budget.cpu_seconds = 0.4", 100, 0);
    assert_eq!(columns(&row, ["status", "value", "message"]), ["ok", "2", ""]);
    assert!((0.4..2.0).contains(&row["cpu_seconds"].parse::<f64>().unwrap()), "{row:?}");
}

#[test]
fn a_program_that_prints_once_after_its_budget_still_counts() {
    let (_, row) =
        run("sleep 0.4; row 3 '\"evaluations\": 11, '", "budget = { seconds = 0.1, evaluations = 10 }", 100, 0);
    assert_eq!(columns(&row, ["status", "value", "evaluations", "message"]), ["ok", "3", "11", ""]);
    assert!(row["seconds"].parse::<f64>().unwrap() >= 0.4);
}

#[test]
fn an_end_before_the_budget_is_never_passed_over() {
    let cases = [
        ("row 1; row 2; echo oops >&2; exit 1", 100, "failed", "status 1; its stderr ends: oops"),
        ("row 1; echo found one; row 2", 100, "failed", "value 2 of its output is no layout"),
        ("echo '{\"evaluations\": 3}'", 100, "failed", "it printed no layout"),
        ("row 1; printf '{\"pla'", 100, "ok", "ends in the middle of a value"),
        ("row 1; sleep 1000", 1, "timeout", "ended after 1 s"),
        ("echo \"$(row 1; row 2)\"; sleep 1000", 1, "ok", "its timeout of 1 s ended it"),
    ];
    std::thread::scope(|scope| {
        for (script, timeout, status, message) in cases {
            scope.spawn(move || {
                let (_, row) = run(script, "budget.seconds = 60", timeout, i32::from(status != "ok"));
                assert!(row["status"] == status && row["message"].contains(message), "{script}: {row:?}");
            });
        }
    });
}

#[test]
fn an_infeasible_layout_is_drawn_with_its_faults() {
    for (first, status) in [("row 6", "infeasible"), ("row 1", "ok")] {
        let (folder, row) = run(&format!("{first}; row 2 '' 1; echo '<b>gave up' >&2"), "", 100, 0);
        assert!(row["status"] == status && row["message"].contains("0 and 1 overlap"), "{row:?}");
        assert_eq!(folder.read("r/infeasible/a--mine.svg").matches("#cc3311").count(), 2);
        let (text, page) = (folder.read("r/infeasible/a--mine.txt"), folder.read("r/report.html"));
        assert!(text.contains("0 and 1 overlap by 1.000e0") && text.ends_with("<b>gave up\n"), "{text}");
        assert!(page.contains("Infeasible layouts") && page.contains("&lt;b&gt;gave up") && !page.contains("<b>gave"));
        folder.run(&["verify", "a.toml", "r/infeasible/a--mine.json"], 1);
    }
}

#[test]
fn one_good_layout_is_not_lost_in_a_flood() {
    let (_, row) = run(r#"flood() { yes "$(row 2)" | head -n 10000; }; flood; row 5; flood"#, "", 100, 0);
    assert_eq!(columns(&row, ["status", "value"]), ["ok", "5"]);
}

#[test]
fn the_example_in_cpp_runs_until_its_budget() {
    if !has_program("c++") {
        return;
    }
    let folder = Folder::new();
    let mut compiler = std::process::Command::new("c++");
    compiler.args(["-std=c++11", "-Wall", "-o"]).arg(folder.path("darts")).arg(repository("examples/darts.cpp"));
    assert!(compiler.status().unwrap().success());
    let experiment = std::fs::read_to_string(repository("examples/darts.toml")).unwrap();
    let experiment =
        experiment.replace("../data", &repository("data")).replace("\"{seed}\"]", "\"{seed}\"]\ntimeout = 100");
    folder.write("e.toml", experiment.replace("cpu_seconds = 0.2", "evaluations = 50000"));
    folder.run(&[&RUN[..], &["--solver", "darts"]].concat(), 0);
    let rows = folder.rows("r/runs.csv");
    assert_eq!(rows.len(), 3);
    for row in rows {
        assert_eq!(columns(&row, ["status", "evaluations", "message"]), ["ok", "50000", ""]);
        assert!(
            row["value"].parse::<u32>().unwrap() > 3 && row["measure.restarts"].parse::<u32>().unwrap() < 5,
            "{row:?}"
        );
    }
}
