//! Claims and published tables under several readings of a method.

use crate::support::{Folder, QUICK_SA};

/// A program that puts one circle so far from the origin, on which each choice but `ink` bears.
const STUDY: &str = r#"
runs = 30
instances = "one.toml"
budget.seconds = 60
targets.values = { one = 1.5 }

[[solvers]]
name = "mine"
params = { x = 0, ink = "red" }
command = ["sh", "-c", "echo \"[$1]\" | sed 's/.*/{\"placements\": &}/' # {ink}", "sh", '{"item": 0, "x": {x}, "y": 0, "angle": 0}']

[[choices]]
name = "place"
options = { far = { x = 3 }, near = { x = 0.25 }, "<centre>" = {} }

[[choices]]
name = "ink"
options = { red = {}, also-red = { ink = "red" } }

[[published]]
file = "paper.csv"
source = "Table 1"

[[claims]]
text = "It gets there"
solver = "m*"
success_rate = 50
"#;

fn study() -> Folder {
    let folder = Folder::new();
    folder.write("one.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    folder.write("paper.csv", "instance,best_known\none,1.00").write("e.toml", STUDY);
    folder
}

#[test]
fn every_output_counts_the_readings_and_names_the_deciding_choice() {
    let folder = study();
    let printed = folder.run(&["e.toml", "--allow-commands", "--out", "out"], 0).stdout;
    for sentence in [
        "The claim \"It gets there\" holds under 4 of 6 readings and fails under 2. The choice of place decides it (far: fails under 2; near: holds under 2; <centre>: holds under 2).",
        "The published table \"Table 1\" holds under 2 of 6 readings and fails under 4. The choice of place decides it",
    ] {
        assert!(printed.contains(sentence), "{printed}");
    }
    assert!(!printed.contains("choice of ink"), "{printed}");
    for file in ["out/table.md", "out/report.html"] {
        let text = folder.read(file);
        assert!(text.contains("holds under 4 of 6 readings") && !text.contains("<centre>"), "{file}");
    }
    let rows = folder.rows("out/readings.csv");
    let cells = |row: usize| ["reading", "verdict", "decided_by", "choice.place"].map(|key| rows[row][key].as_str());
    assert_eq!((rows.len(), cells(3)), (12, ["place=near ink=also-red", "holds", "place", "near"]));
    assert_eq!(folder.rows("out/claims.csv")[0]["verdict"], "contradicted", "it is the first reading's");
    let summary = folder.rows("out/summary.csv");
    let bests: Vec<_> = summary.iter().map(|row| (row["solver"].as_str(), row["best"].as_str())).collect();
    assert_eq!(bests[..3], [("mine", "4"), ("mine ink=also-red", "4"), ("mine place=near", "1.25")]);
    assert_eq!(folder.run(&["report", "out"], 0).stdout, printed);
}

#[test]
fn a_reading_that_is_inconclusive_or_was_not_run_neither_holds_nor_fails() {
    let folder = study();
    let options = ["e.toml", "--allow-commands", "--runs", "1", "--solver", "mine", "--solver", "mine ink=*"];
    let printed = folder.run(&options, 0).stdout;
    let sentence = "there\" holds under 0 of 6 readings, is inconclusive under 2 and was not run under 4.\n";
    assert!(printed.contains(sentence), "{printed}");
}

#[test]
fn a_reading_makes_the_runs_of_its_parameters_and_leaves_other_solvers_alone() {
    let by_hand = "[[solvers]]\nname = 'xu-sa'\nlabel = 'twin'\nparams = { imax = 500, cmax = 10 }\n";
    let choice = "[[choices]]\nname = 'length'\nsolvers = 'SA'\noptions = { long = {}, short = { imax = 500 } }";
    let folder = Folder::with_experiment(&format!("runs = 2\n{QUICK_SA}{by_hand}{choice}"));
    folder.run(&["e.toml", "--out", "out"], 0);
    let rows = folder.results("out");
    let of = |label: &str| {
        let label = format!(",{label},");
        rows.iter().filter(|row| row.contains(&label)).map(|row| row.replace(&label, ",")).collect::<Vec<_>>()
    };
    assert_eq!((rows.len(), of("twin").len()), (12, 4));
    assert_eq!(of("SA length=short"), of("twin"));
    assert_ne!(of("SA"), of("twin"));
}

#[test]
fn choices_that_would_mislead_are_refused() {
    let choice = |name: &str, options: &str| format!("[[choices]]\nname = '{name}'\noptions = {{ {options} }}\n");
    let warm = choice("heat", "a = {}, b = { t0 = 5 }");
    let many: String = (0..9).map(|index| choice(&format!("c{index}"), "a = {}, b = {}")).collect();
    let cases = [
        (choice("heat", "a = {}"), "two options or more"),
        (choice("heat", "a = {}, b = 5"), "a table of parameters"),
        (choice("heat", "a = {}, b = { coolling = 0.5 }"), "did you mean `cooling`"),
        (choice(" ", "a = {}, b = {}"), "name is empty"),
        (format!("{warm}{warm}"), "two choices have the name"),
        (format!("{warm}solvers = 'PSO'"), "unknown solver label"),
        (warm.clone() + &choice("start", "a = {}, b = { t0 = 6 }"), "`t0` in the choice `heat` too"),
        (format!("grid = {{ t0 = [1, 2] }}\n{warm}"), "`t0` in its `grid` too"),
        (format!("per_instance.a = {{ t0 = 1 }}\n{warm}"), "`t0` in its `per_instance` too"),
        (format!("{warm}[[claims]]\ntext = 'c'\nsolver = 'SA heat=b'\nbeats = 'SA'"), "unknown solver label"),
        (many, "limit of 256 readings"),
    ];
    for (text, words) in cases {
        Folder::with_experiment(&format!("{QUICK_SA}{text}")).refuses(&["e.toml"], &["e.toml", words]);
    }
}
