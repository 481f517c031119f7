//! Strips, scaled containers, values, holes, gaps and margins, from the file to the report.

use crate::support::Folder;

const STRIP: &str = "objective = 'min-length'\n[container]\nstrip = 4\n";
const BAR: &str = "[[items]]\nrectangle = [8, 6]\n";

#[test]
fn what_makes_no_sense_is_refused_with_its_line_and_a_remedy() {
    let with = |objective: &str, container: &str| format!("objective = '{objective}'\n[container]\n{container}\n{BAR}");
    let holed = |holes: &str| format!("{STRIP}{BAR}holes = [{holes}]");
    let cases = [
        (with("max-area", "strip = 4"), ["line 3", "takes min-length", "give a rectangle"]),
        (with("min-length", "rectangle = [4, 4]"), ["line 2", "needs a strip", "strip = HEIGHT"]),
        (with("min-length", "strip = 4\nmargin = 2"), ["line 4", "leaves no room", "below half"]),
        (with("min-length", "strip = 0"), ["line 3", "height is 0", "positive"]),
        (with("max-area", "circle = 4\nmargin = -1"), ["line 4", "margin is -1", "give 0 or"]),
        (with("min-radius", "margin = 1"), ["line 2", "no container", "min-scale"]),
        (with("min-scale", "polygon = [[-1,-1],[2,-1],[1,0],[2,1],[-1,1]]"), ["line 3", "convex", "max-count"]),
        (with("min-scale", "polygon = [[1,1],[2,1],[1,2]]"), ["line 3", "does not hold the origin", "move"]),
        (with("min-scale", "constraints = ['x^2 + y^2 <= 1']"), ["line 3", "cannot scale", "polygon"]),
        (format!("objective = 'min-length'\n{BAR}"), ["line 1", "needs a container", "strip"]),
        (format!("{STRIP}{BAR}count = 'unlimited'"), ["line 6", "every item", "give a number"]),
        (format!("rotation = []\n{STRIP}{BAR}"), ["line 1", "empty", "[0, 180]"]),
        (format!("rotation = 90\n{STRIP}{BAR}"), ["line 1", "list of degrees", "right-angle"]),
        (format!("rotation = 'listed'\n{STRIP}{BAR}"), ["line 1", "unknown choice", "free"]),
        (format!("{STRIP}{BAR}rotation = [0, nan]"), ["line 6", "NaN", "finite"]),
        (format!("gap = inf\n{STRIP}{BAR}"), ["line 1", "gap is inf", "finite"]),
        (format!("{STRIP}{BAR}value = -1"), ["line 6", "value is -1", "give 0 or"]),
        (format!("{STRIP}{BAR}name = \"a\\nb\""), ["line 6", "spans lines", "one line"]),
        (holed("[[0,0],[5,0],[0,1]]"), ["line 6", "hole 0 touches or leaves", "centred"]),
        (holed("[[0,0],[4,0],[0,1]]"), ["line 6", "hole 0 touches or leaves", "notch"]),
        (holed("[[-9,-9],[9,-9],[9,9],[-9,9]]"), ["line 6", "hole 0 touches or leaves", "notch"]),
        (holed("[[0,0],[2,0],[0,2]],\n[[1,0],[3,0],[1,2]]"), ["line 7", "holes 0 and 1", "join"]),
        (holed("[[-2,-2],[2,-2],[0,2]], [[0,0],[0.1,0],[0,0.1]]"), ["line 6", "holes 0 and 1", "join"]),
        (holed("[[0,0],[1,1],[1,0],[0,1]]"), ["line 6", "crosses", "in order"]),
        (format!("{STRIP}[[items]]\ncircle = 1\nholes = [[[0,0],[1,0],[0,0.5]]]"), ["line 6", "hole 0", "notch"]),
        (
            "gap = 1\nobjective = 'min-overlap'\n[container]\ncircle = 9\n[[items]]\ncircle = 1".into(),
            ["line 1", "no gap", "radius"],
        ),
    ];
    let folder = Folder::new();
    for (text, words) in cases {
        folder.write("a.toml", text).refuses(&["verify", "a.toml", "a.json"], &words);
    }
}

#[test]
fn a_papers_solver_declines_each_new_feature_and_no_other_spelling_of_an_old_one() {
    let folder = Folder::new();
    let solve = |head: &str, container: &str, item: &str, status: i32| {
        let text = format!(
            "{head}\nobjective = 'max-area'\n[container]\ncircle = 9\n{container}\n{BAR}{item}\n[[items]]\nrectangle = [2, 5]"
        );
        folder.write("a.toml", text).run(&["solve", "a.toml", "--solver", "pack"], status)
    };
    let placements = |output: crate::support::Output| output.stdout.split_once("placements").unwrap().1.to_owned();
    let named = placements(solve("rotation = 'right-angle'", "", "", 0));
    let respelled = solve(
        "rotation = [270, 0, 90, -180]\ngap = 0\nmirror = false",
        "margin = 0",
        "name = 'a'\nvalue = 1\nholes = []\nrotation = 'right-angle'",
        0,
    );
    assert_eq!(placements(respelled), named);
    for (head, container, item, words) in [
        ("rotation = [0, 180]", "", "", "a list of angles"),
        ("", "", "rotation = 'free'", "differ in their `rotation`"),
        ("", "", "mirror = true", "mirror images"),
        ("", "", "holes = [[[0,0],[1,0],[0,1]]]", "holes"),
        ("gap = 1", "", "", "a gap"),
        ("", "margin = 1", "", "a margin"),
    ] {
        let message = solve(head, container, item, 2).stderr;
        assert!(message.contains(words), "{message}");
    }
}

/// A program that keeps the instance that it is given, and lays the one mirrored item so far to the right.
#[cfg(unix)]
fn program(label: &str, x: f64, also_takes: &str) -> String {
    let layout = format!(r#"{{"placements": [{{"item": 0, "x": {x}, "y": 0, "angle": 0, "mirror": true}}]}}"#);
    let command = ["sh", "-c", "cp \"$0\" given.json; echo \"$1\"", "{instance}", &layout];
    format!("[[solvers]]\nname = '{label}'\ncommand = {command:?}\ntimeout = 60\nalso_takes = {also_takes}\n")
}

#[cfg(unix)]
#[test]
fn a_strip_goes_to_the_programs_that_take_it_and_is_reported_by_length_and_density() {
    let item = "name = 'wedge'\npolygon = [[0,0],[4,0],[0,4]]\nholes = [[[1,1],[2,1],[1,2]]]";
    let takes = "['min-length', 'strip', 'angle-lists', 'mirror', 'holes', 'gap']";
    let solvers = [program("near", 5.0, takes), program("far", 7.5, takes), program("old", 4.0, "[]")].concat();
    let folder = Folder::new();
    folder.write("a.toml", format!("rotation = [0, 180]\nmirror = true\ngap = 0.5\n{STRIP}[[items]]\n{item}"));
    folder.write("known.csv", "instance,solver,best_known_density,mean_density\na,,30.0,\na,paper,,28.5");
    let rest = "[[published]]\nfile = 'known.csv'\n[targets]\npublished = 'best_known_density'";
    folder.write("e.toml", format!("runs = 2\ninstances = ['a.toml']\n{solvers}{rest}"));
    folder.run(&["e.toml", "--allow-commands", "--jobs", "1", "--out", "out"], 0);

    let given: serde_json::Value = serde_json::from_str(&folder.read("given.json")).unwrap();
    let item = serde_json::json!({"name": "wedge", "polygon": [[0., 0.], [4., 0.], [0., 4.]], "holes": [[[1., 1.], [2., 1.], [1., 2.]]], "count": 1});
    let expected = serde_json::json!({"name": "a", "objective": "min-length", "rotation": [0., 180.], "mirror": true, "gap": 0.5,
        "container": {"strip": 4.}, "items": [item]});
    assert_eq!(given, expected);
    let runs = folder.rows("out/runs.csv");
    let result =
        |label: &str| runs.iter().find(|run| run["solver"] == label).map(|run| (&*run["status"], &*run["value"]));
    assert_eq!(["near", "far", "old"].map(result), [("ok", "5"), ("ok", "7.5"), ("unsupported", "")].map(Some));
    assert!(folder.read("out/layouts/a--near.json").contains("\"mirror\":true"));

    // The area is 7.5, so lengths of 5 and 7.5 have densities of 37.5% and 25%, and 30% is a length of 6.25.
    let manifest: serde_json::Value = serde_json::from_str(&folder.read("out/manifest.json")).unwrap();
    assert!(manifest.to_string().contains("\"target\":6.25"), "{manifest}");
    let table = folder.read("out/table.md");
    assert!(["**5.0000**", "**37.500**", " 25.000 ", "28.5"].iter().all(|text| table.contains(text)), "{table}");
    let verdicts = folder.rows("out/verdicts.csv");
    let verdict = |label: &str| verdicts.iter().find(|row| row["solver"] == label).map(|row| &*row["verdict"]);
    assert_eq!(["near", "far"].map(verdict), [Some("better"), Some("worse")]);

    // In a table of densities, so are the footers: 37.5 and 25 against 37.5, and against the published 30.
    for (reference, difference) in [("near", "| 0 | -12.5 |"), ("published.best_known_density", "| 7.5 | -5 |")] {
        let keys = "layout = 'wide'\ncolumns = ['density']\nfooters = ['bests', 'deviation', 'difference']";
        let tables = format!("\n[[tables]]\nsolvers = ['near', 'far']\n{keys}\nreference = '{reference}'");
        folder.write("footers.toml", folder.read("e.toml") + &tables);
        folder.run(&["report", "out", "--experiment", "footers.toml"], 0);
        let table = folder.read("out/table.md");
        assert!(["| bests | 1 | 0 |", "| 0.00 | 33.33 |", difference].iter().all(|it| table.contains(it)), "{table}");
    }

    let of_the_mean = folder.read("e.toml").replace("'best_known_density'", "'mean_density'\nsolver = 'paper'");
    folder.write("mean.toml", of_the_mean);
    folder.run(&["mean.toml", "--allow-commands", "--runs", "1", "--out", "mean"], 0);
    assert!(folder.read("mean/manifest.json").contains("6.57894736842105"), "28.5% is a length of 7.5 / 4 / 0.285");
}
