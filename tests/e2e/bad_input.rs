//! Files as people save them, and mistakes in them.

use crate::support::{Folder, QUICK_SA};

#[test]
fn an_experiment_saved_on_windows_gives_the_same_results() {
    let folder = Folder::with_experiment(&format!("runs = 2\n{QUICK_SA}"));
    folder.run(&["e.toml", "--out", "clean"], 0);
    for name in ["e.toml", "data/a.toml", "data/b.toml"] {
        let text = format!("\u{feff}{}", folder.read(name).replace('\n', "\r\n").replace("[4, 2]", "[4.0, 2e0]"));
        folder.write(
            &format!("Mes études [1]/{name}"),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        );
    }
    folder.run(&["Mes études [1]/e.toml", "--out", "résultats"], 0);
    assert_eq!(folder.results("résultats"), folder.results("clean"));
}

#[test]
fn a_mistake_anywhere_in_an_experiment_is_found_before_the_first_run() {
    let cases = [
        (format!("rnus = 2\n{QUICK_SA}"), "line 2", "did you mean `runs`?"),
        (format!("runs = 0\n{QUICK_SA}"), "line 2", "1 or more"),
        (format!("runs = 500_001\n{QUICK_SA}"), "line 2", "limit of 1000000 runs"),
        (format!("budget.seconds = -1\n{QUICK_SA}"), "line 2", "positive"),
        (format!("budget.evaluations = 1.5\n{QUICK_SA}"), "line 2", "whole number"),
        (format!("{QUICK_SA}{QUICK_SA}"), "line 6", "two solvers have the label `SA`"),
        (format!("{QUICK_SA}[[solvers]]\nname = 'xu-psso'"), "line 7", "did you mean `xu-pso`?"),
        (format!("{QUICK_SA}grid.cooling = [0.9, 1.1]"), "line 6", "below 1"),
        (format!("{QUICK_SA}per_instance.c.r0 = 1"), "line 6", "unknown instance `c`"),
        (format!("{QUICK_SA}per_instance.b.imx = 1"), "line 6", "did you mean `imax`?"),
        (format!("{QUICK_SA}[targets]\nvalues.a = nan"), "line 7", "finite"),
        (format!("{QUICK_SA}[[tables]]\ncolumns = ['medain']"), "line 7", "did you mean `median`?"),
        (format!("{QUICK_SA}[[tables]]\ncolumns = ['published.best']"), "line 7", "unknown published column"),
        (format!("{QUICK_SA}[[solvers]]\nname = 'c'\ncommand = ['my', '{{instance}}']"), "line 6", "no time limit"),
        (
            format!("{QUICK_SA}[[solvers]]\nname = 'c'\ncommand = ['my', '{{instnace}}']"),
            "line 8",
            "did you mean `instance`?",
        ),
    ];
    for (text, place, remedy) in cases {
        let folder = Folder::with_experiment(&text);
        folder.refuses(&["e.toml"], &["e.toml", place, remedy]);
        assert!(!folder.path("results").exists());
    }
}

#[test]
fn an_empty_glob_a_repeated_name_and_a_bad_instance_are_named() {
    let folder = Folder::with_experiment(QUICK_SA);
    folder
        .write("f.toml", format!("instances = ['data/a.toml',\n'dta/*.toml']\n{QUICK_SA}"))
        .refuses(&["f.toml"], &["f.toml, line 2", "no file matches"]);
    folder
        .write("data/c.toml", format!("name = 'a'\n{}", folder.read("data/b.toml")))
        .refuses(&["e.toml"], &["two instances are named `a`"]);
    folder
        .write("data/c.toml", folder.read("data/b.toml").replace("[4, 2]", "[4, 0]"))
        .refuses(&["e.toml"], &["c.toml, line 4", "positive"]);
}

#[test]
fn each_limit_is_refused() {
    let folder = Folder::new();
    let with =
        |container: &str, item: &str| format!("objective = 'max-count'\n[container]\n{container}\n[[items]]\n{item}");
    let parabola: Vec<[i64; 2]> = (0..10_001).map(|x| [x, x * x]).collect();
    let nested = format!("constraints = ['{}x{}^2 + y^2 <= 1']", "(".repeat(65), ")".repeat(65));
    let cases = [
        (with("circle = 9", "circle = 1\ncount = 10001"), "limit is 10000"),
        (with("circle = 1e9", "circle = 1e-9\ncount = 'unlimited'"), "limit is 10000"),
        (with("circle = 9", &format!("polygon = {parabola:?}")), "10001 vertices"),
        (with("circle = 9", &format!("polygon = {:?}\ncount = 2001", &parabola[..1000])), "limit is 2000000"),
        (with(&nested, "circle = 1"), "64"),
        (" ".repeat((64 << 20) + 1), "64 MiB"),
    ];
    for (text, limit) in cases {
        folder.write("a.toml", text).refuses(&["solve", "a.toml"], &["a.toml", limit]);
    }
}

#[test]
fn too_many_generated_items_are_refused_but_a_few_instances_can_be_chosen() {
    let (folder, seeds) = (Folder::new(), (1..=101).collect::<Vec<_>>());
    let family = "generator = 'weighted-rectangles'\nname = 'g{seed}'\nparams.items = 10000";
    folder.write("e.toml", format!("[[generated]]\n{family}\ngrid.seed = {seeds:?}\n{QUICK_SA}"));
    folder.refuses(&["e.toml", "--dry-run"], &["e.toml, line 1", "1010000 items", "limit is 1000000"]);
    folder.run(&["e.toml", "--dry-run", "--instance", "g7"], 0);
}

#[test]
fn a_hint_fits_the_mistake() {
    let solver = "[[solvers]]\nname = 'xu-sa'\n";
    let experiments = [
        ("[solvers]\nname = 'xu-sa'", "write [[solvers]], with double brackets"),
        ("[solvers]\nname = 'xu-sa'\n[solvers]\nname = 'xu-pso'", "write [[solvers]], with double brackets"),
        ("[solvers.mine]\nname = 'xu-sa'", "write [[solvers]], with double brackets"),
        ("[[budget]]\nseconds = 1", "write [budget], with single brackets"),
        ("solvers = ['xu-sa']", "write [[solvers]] on a line, and below it keys such as `name = ...`"),
        ("budget = 10", "write [budget] on a line"),
        ("seconds = 10", "move this line under [budget]"),
        ("[budget]\nruns = 3", "move this line above the first [table]"),
        (&format!("{solver}cooling = 0.9"), "`params.cooling = ...`"),
        (&format!("{solver}command = 'python3 my.py'"), "each word apart"),
        (&format!("{solver}restart = True"), "in small letters"),
        (&format!("{solver}restart = 'yes'"), "write true or false"),
        (&format!("{solver}params = {{ t0: 1 }}"), "no colon"),
        (&format!("{solver}[params]\nt0 = 1"), "write [solvers.params]"),
        (&format!("{solver}[[solvers.params]]\nt0 = 1"), "single brackets"),
        ("runs = -1", "the kind that is expected"),
        ("runs = '3'", "without quotes"),
        ("runs = 2.5", "digits only"),
        ("runs = 1,000", "1_000"),
        ("runs: 3", "`key = value`"),
        ("runs =", "give a value"),
        ("runs = 3\nruns = 4", "keep one of the two"),
        ("budget.seconds = 10s", "without a unit"),
        ("budget.seconds = .5", "such as 0.5"),
        ("title = 3", "put it in \"quotes\""),
        ("title = “Mine”", "curled"),
        ("title = \"C:\\data\"", "write a path with /"),
        ("// a note", "start a comment with #"),
    ];
    let folder = Folder::with_experiment("");
    for (text, hint) in experiments {
        folder.experiment(text).refuses(&["e.toml"], &["e.toml, line", hint]);
    }
    let instances = [
        ("[items]\ncircle = 1", "write [[items]], with double brackets"),
        ("[[container]]\ncircle = 1", "write [container], with single brackets"),
        ("[container]\ncircle = 3\ngap = 1", "above the first [table]"),
        ("container.polygon = [0, 0, 1, 0, 0, 1]", "brackets of its own"),
        ("margin = 1", "under [container]"),
        ("container.rectangle = (3, 4)", "[square brackets]"),
    ];
    for (text, hint) in instances {
        folder.write("a.toml", format!("objective = 'max-count'\n{text}")).refuses(&["solve", "a.toml"], &[hint]);
    }
}

#[test]
fn a_file_of_another_kind_is_pointed_to_its_command() {
    let folder = Folder::with_experiment(&format!("runs = 1\n{QUICK_SA}"));
    folder
        .write("l.json", r#"{"placements": []}"#)
        .write("s.csv", "instance,a,b\ni,1,2\n")
        .run(&["e.toml", "--out", "r"], 0);
    folder.write("all.toml", format!("instances = ['*.toml']\n{QUICK_SA}"));
    let cases: [(&[&str], &str); 11] = [
        (&["data/a.toml"], "packbench solve data/a.toml"),
        (&["solve", "e.toml"], "packbench run e.toml"),
        (&["all.toml"], "a pattern in `instances`"),
        (&["verify", "l.json", "data/a.toml"], "the instance comes first"),
        (&["verify", "data/a.toml", "data/b.toml"], "this is an instance, and not a layout"),
        (&["s.csv"], "packbench solve s.csv"),
        (&["solve", "r"], "packbench report r"),
        (&["run", "r"], "packbench report r"),
        (&["report", "e.toml"], "packbench run e.toml"),
        (&["stats", "e.toml", "--minimize"], "packbench run e.toml"),
        (&["stats", "r", "--minimize"], "runs.csv"),
    ];
    cases.into_iter().for_each(|(arguments, hint)| folder.refuses(arguments, &[hint]));
}
