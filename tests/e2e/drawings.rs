//! From a drawing to files for a cutter.

use crate::support::{Folder, repository};

const PARTS: &str = "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='50mm' viewBox='0 0 100 50'>\
                     <rect id='container' width='100' height='50'/><circle id='disc' r='10'/><text>a</text>\
                     <rect id='bar' x='20' width='30' height='10'/></svg>";
const SOLVE: [&str; 4] = ["solve", "parts.svg", "--evaluations", "2000"];

#[test]
fn solve_reads_a_drawing_and_its_outputs_read_back_as_the_same_parts() {
    let folder = Folder::new();
    folder.write("parts.svg", PARTS);
    let outputs = ["--out", "cut.dxf", "--out", "cut.svg", "--out", "cut.json", "--picture", "look.svg"];
    let solved = folder.run(&[&SOLVE[..], &outputs].concat(), 0);
    assert!(solved.stderr.contains("parts.svg: passed over: text (1, at line 1)"), "{}", solved.stderr);
    assert!(folder.read("cut.svg").contains(r#"width="100mm" height="50mm""#));
    assert!(folder.read("look.svg").contains("<text"));
    for file in ["parts.svg", "cut.dxf", "cut.svg"] {
        let instance = folder.run(&["import", file], 0).stdout;
        for line in ["unit = \"mm\"", "[100.0, 50.0]", "\"disc\"\ncircle = 10.0", "\"bar\"\nrectangle = [30.0, 10.0]"] {
            assert!(instance.contains(line), "{file}: {instance}");
        }
    }
    folder.run(&["import", "parts.svg", "--out", "parts.toml"], 0);
    folder.run(&["verify", "parts.toml", "cut.json"], 0);
}

#[test]
fn only_an_earlier_output_of_its_kind_is_replaced() {
    let folder = Folder::new();
    let mine = std::fs::read(repository("tests/fixtures/drawings/release-12.dxf")).unwrap();
    folder.write("parts.svg", PARTS).write("mine.dxf", &mine).write("mine.svg", PARTS);
    for _ in 0..2 {
        folder.run(&[&SOLVE[..], &["--out", "cut.dxf", "--out", "cut.svg"]].concat(), 0);
    }
    for output in [["--out", "mine.dxf"], ["--out", "mine.svg"], ["--picture", "mine.svg"], ["--out", "parts.svg"]] {
        folder.refuses(&[&SOLVE[..], &output].concat(), &[output[1], "so it is kept"]);
    }
    folder.refuses(&["solve", "cut.dxf", "--out", "./cut.dxf"], &["the one being solved"]);
    assert_eq!((folder.read("mine.dxf").into_bytes(), folder.read("mine.svg")), (mine, PARTS.to_owned()));
}

#[test]
fn an_experiment_imports_a_drawing_with_its_options() {
    let folder = Folder::new();
    let import =
        "file = 'parts.svg'\nunit = 'cm'\nlayer = 'disc'\ntolerance = 0.01\njoin = 0.01\ncontainer = 'Container'";
    let experiment =
        format!("runs = 1\nbudget.evaluations = 500\n[[imports]]\n{import}\n[[solvers]]\nname = 'squeeze'");
    folder.write("parts.svg", PARTS).write("e.toml", experiment).run(&["e.toml", "--out", "results"], 0);
    assert_eq!(folder.rows("results/runs.csv")[0]["value"].parse(), Ok(std::f64::consts::PI));
}

#[test]
fn options_that_do_not_fit_the_file_are_refused() {
    let folder = Folder::new();
    folder.write("parts.csv", "width,height\n1,2\n");
    folder.refuses(&["import", "parts.csv", "--strip", "9", "--tolerance", "1"], &["parts.csv", "no drawing"]);
    let bare = repository("tests/fixtures/drawings/release-12.dxf");
    folder.refuses(&["import", &bare], &["release-12.dxf", "--rectangle", "--container"]);
}
