//! The page, the charts, the LaTeX and the CSV files of a results folder.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use crate::support::{Folder, skip};

const LABELS: [&str; 5] = [
    "a_b & 50%",
    "<b>",
    "=1+1",
    "退火 α ą \\input{x} ~^#$",
    "[a label so long that it has to be wrapped in any table]",
];

fn reported() -> Folder {
    let solver = |(index, label): (usize, &&str)| {
        format!("[[solvers]]\nname = 'xu-sa'\nlabel = '{label}'\nparams = {{ imax = {} }}\n", 200 * (index + 1))
    };
    let solvers: String = LABELS.iter().enumerate().map(solver).collect();
    let instances = "[[generated]]\ngenerator = 'weighted-rectangles'\nname = '@<i>{items}'\ngrid = { items = [3, 4] }";
    let more = "[targets.values]\n'*' = 17\n[[tables]]\n[[tables]]\nlayout = 'wide'\n\
                [[claims]]\ntext = '=<script>'\nsolver = '<b>'\nbeats = '=1+1'";
    let folder = Folder::new();
    folder.write("it's.toml", format!("title = '</title><script>'\nruns = 4\n{instances}\n{solvers}{more}"));
    folder.run(&["it's.toml", "--out", "out"], 0);
    folder
}

/// Every file below a folder.
fn files(folder: &Folder, name: &str) -> BTreeMap<String, Vec<u8>> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(folder.path(name)).unwrap().map(Result::unwrap) {
        let name = format!("{name}/{}", entry.file_name().display());
        all.extend(if entry.path().is_dir() {
            files(folder, &name)
        } else {
            [(name, fs::read(entry.path()).unwrap())].into()
        });
    }
    all
}

#[test]
fn the_page_stands_alone_and_labels_stay_text_in_it() {
    let page = reported().read("out/report.html");
    let places =
        ["summary", "heat-map", "conclusions", "charts", "tables", "best-layouts", "instances", "how-to-rerun"]
            .map(|id| page.find(&format!("id=\"{id}\"")));
    assert!(places[0].is_some() && places.is_sorted(), "{places:?}");
    assert_eq!(page.matches("<script").count(), 1, "its own");
    for absent in ["<b>", "<i>", "<link", " src=", "url(", "href=\"http"] {
        assert!(!page.contains(absent), "{absent}");
    }
    assert!(page.contains("&lt;b&gt;") && page.contains(r"packbench run 'it'\''s.toml' --seed 1 --runs 4"));
}

#[test]
fn every_chart_is_sound_svg_that_gives_each_solver_one_colour() {
    let charts = files(&reported(), "out/charts");
    let kinds = ["critical-difference", "performance-profile", "time-to-target", "distribution", "convergence"];
    assert!(kinds.iter().all(|kind| charts.keys().any(|name| name.contains(kind))), "{:?}", charts.keys());
    for (name, bytes) in charts {
        let svg = String::from_utf8(bytes).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(!svg.contains("NaN"), "{name}");
        for (label, colour) in LABELS.iter().zip(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"]) {
            let names_it =
                |node: &roxmltree::Node| node.has_tag_name("text") && node.text().unwrap().trim().starts_with(label);
            let text = document.descendants().find(names_it).unwrap_or_else(|| panic!("{name} lacks {label}"));
            // A box plot names its rows on the axis. Elsewhere a sample of the pen comes just before its label.
            if !name.contains("distribution") {
                assert_eq!(text.prev_sibling_element().unwrap().attribute("stroke"), Some(colour), "{name}: {label}");
            }
        }
    }
}

#[test]
fn no_csv_cell_is_a_formula_and_traces_end_at_their_runs_values() {
    let folder = reported();
    for name in files(&folder, "out").keys().filter(|name| name.ends_with(".csv")) {
        assert!(
            folder.rows(name).iter().flat_map(BTreeMap::values).all(|cell| !cell.starts_with(['=', '@'])),
            "{name}"
        );
    }
    assert!(
        folder.read("out/traces.csv").starts_with("evaluations,value,function,algorithm,dimension,run,cpu_seconds\n")
    );
    let traces = folder.rows("out/traces.csv");
    for run in folder.rows("out/runs.csv").iter().filter(|run| run["status"] == "ok") {
        let own = traces.iter().filter(|row| {
            [&row["function"], &row["algorithm"], &row["run"]] == [&run["instance"], &run["solver"], &run["run"]]
        });
        let points: Vec<(u64, f64)> =
            own.map(|row| (row["evaluations"].parse().unwrap(), row["value"].parse().unwrap())).collect();
        assert!(points[0].0 >= 1 && points.is_sorted_by(|a, b| a.0 < b.0 && a.1 >= b.1), "{points:?}");
        let (end, value) = points[points.len() - 1];
        assert!(end >= run["evaluations"].parse().unwrap() && value == run["value"].parse::<f64>().unwrap());
    }
}

#[test]
fn the_tables_compile_under_pdflatex() {
    let folder = reported();
    folder.write(
        "out/d.tex",
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{table}\input{stats}\end{document}",
    );
    let options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", "d.tex"];
    match Command::new("pdflatex").args(options).current_dir(folder.path("out")).output() {
        Ok(output) => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout)),
        Err(_) => skip("pdflatex is absent"),
    }
    assert!(folder.read("out/table.tex").contains(r"a\_b \& 50\%"));
}

#[test]
fn a_split_table_has_one_label_one_number_and_one_font_size() {
    let (folder, grid) = (Folder::new(), "grid.imax = [1, 2, 3, 4, 5, 6, 7]");
    let instances = "[[generated]]\ngenerator = 'weighted-rectangles'\nparams.items = 2";
    let tables = "[[tables]]\nlayout = 'wide'\n[[tables]]\ncolumns = ['best']";
    folder.write(
        "my study.toml",
        format!("title = 'A [b] & c'\nruns = 2\n{instances}\n[[solvers]]\nname = 'xu-sa'\n{grid}\n{tables}"),
    );
    folder.run(&["my study.toml", "--out", "out"], 0);
    let text = folder.read("out/table.tex");
    let parts: Vec<&str> = text.split("\\begin{table}").filter(|float| float.contains("(part ")).collect();
    let sizes: Vec<&str> =
        parts.iter().filter_map(|part| part.lines().find(|line| line.contains("tabcolsep"))).collect();
    assert!(
        sizes.len() > 1 && sizes.iter().all(|size| *size == sizes[0]) && text.matches("\\label").count() == 2,
        "{text}"
    );
    folder
        .write("out/d.tex", r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{table}\end{document}");
    let options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", "d.tex"];
    let Ok(output) = Command::new("pdflatex").args(options).current_dir(folder.path("out")).output() else {
        return skip("pdflatex is absent");
    };
    let numbers = folder.read("out/d.aux");
    assert!(output.status.success() && numbers.matches("\\contentsline").count() == 2, "{numbers}");
    assert!(
        numbers.contains("{tab:my-study:a-b-c}{{1}") && numbers.contains("{tab:my-study:a-b-c:2}{{2}"),
        "{numbers}"
    );
}

#[test]
fn report_makes_every_file_again_from_the_journal_alone() {
    let folder = reported();
    let before = files(&folder, "out");
    fs::remove_file(folder.path("it's.toml")).unwrap();
    for name in before.keys().filter(|name| !["out/journal.jsonl", "out/manifest.json"].contains(&name.as_str())) {
        fs::remove_file(folder.path(name)).unwrap();
    }
    folder.run(&["report", "out"], 0);
    assert!(files(&folder, "out") == before);
}

#[test]
fn stats_writes_a_page_and_on_request_png() {
    let folder = Folder::new();
    folder.write("t.csv", "instance,<b>,B\ni,1,2\nj,3,4\n").run(&["stats", "t.csv", "--minimize", "--out", "out"], 0);
    assert!(folder.read("out/report.html").contains("&lt;b&gt; ranks first"));
    assert!(files(&folder, "out").keys().all(|name| !name.ends_with(".png")));
    let output = folder.command(&["stats", "t.csv", "--minimize", "--out", "out", "--png"]).output().unwrap();
    if String::from_utf8_lossy(&output.stderr).contains("has no font") {
        return skip("the system has no font");
    }
    assert!(files(&folder, "out")["out/charts/critical-difference.png"].starts_with(b"\x89PNG"));
}
