//! No command replaces a file that is not an earlier output of the same kind.

use std::fs;

use crate::support::{Folder, repository};

const BRICKS: &str = "objective = 'min-balanced-radius'\nrotation = 'free'\n[[items]]\nrectangle = [2, 1]\ncount = 2\n";
const BY_HAND: &str =
    r#"{"placements": [{"item": 0, "x": 0, "y": 0, "angle": 0}, {"item": 0, "x": 0, "y": 1, "angle": 0}]}"#;
const SOLVE: [&str; 4] = ["solve", "bricks.toml", "--solver", "xu-sa"];

fn with_bricks() -> Folder {
    let folder = Folder::new();
    folder.write("bricks.toml", BRICKS).write("mine.json", BY_HAND);
    folder
}

#[test]
fn inputs_and_unrelated_files_are_kept_and_no_work_is_done() {
    let folder = with_bricks();
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="600"><circle r="5"/></svg>"#;
    folder.write("drawing.svg", drawing).write("shirts.json", r#"{"items": []}"#).write("bricks.json", BRICKS);
    let verify: &[&str] = &["verify", "bricks.toml", "mine.json", "--svg"];
    let generate: &[&str] = &["generate", "jigsaw", "--solution"];
    let endless = [&SOLVE[..], &["--set", "imax=1e15", "--seconds", "60", "--out", "new.json", "--out"]].concat();
    for (command, names) in [
        (verify, &["bricks.toml", "mine.json", "drawing.svg"][..]),
        (generate, &["bricks.toml", "mine.json", "shirts.json"]),
        (&endless, &["bricks.json", "mine.json", "shirts.json", "drawing.svg"]),
    ] {
        for name in names {
            let before = folder.read(name);
            let output = folder.run(&[command, &[name]].concat(), 2);
            assert!(output.stdout.is_empty() && output.stderr.contains(&format!("{name}: the file exists")));
            assert_eq!(folder.read(name), before);
        }
    }
    assert!(folder.run(&[&endless[..], &["bricks.toml/a.json"]].concat(), 2).stdout.is_empty());
    assert!(!folder.path("new.json").exists());
}

#[test]
fn an_earlier_output_or_an_empty_file_is_replaced_by_its_own_kind() {
    let folder = with_bricks();
    let released = [
        "tests/fixtures/format-1/results/bars--squeeze.json",
        "results/reference/above-best-known/rect2-1_2-none-max-area.svg",
    ]
    .map(|path| fs::read(repository(path)).unwrap());
    folder.write("a.json", &released[0]).write("a.svg", &released[1]).write("empty.json", "");
    let json = folder.run(&[&SOLVE[..], &["--out", "a.json", "--out", "a.svg", "--out", "empty.json"]].concat(), 0);
    assert_eq!([folder.read("a.json"), folder.read("empty.json")], [json.stdout.clone(), json.stdout]);
    assert!(folder.read("a.svg").contains("xu-sa"));
    folder.run(&["verify", "bricks.toml", "mine.json", "--svg", "a.svg"], 0);
    folder.run(&["generate", "jigsaw", "--solution", "a.json"], 0);
    assert!(!folder.read("a.svg").contains("xu-sa") && folder.read("a.json").contains("jigsaw"));
    folder.refuses(&["verify", "bricks.toml", "mine.json", "--svg", "a.json"], &["no picture"]);
    folder.refuses(&["generate", "jigsaw", "--solution", "a.svg"], &["no layout"]);
}

#[test]
fn a_comparison_replaces_only_an_earlier_one() {
    let folder = Folder::new();
    folder.write("scores.csv", "instance,A,B\na,1,2\nb,3,5\nc,4,3\n").write("paper/table.tex", "mine");
    folder.refuses(&["stats", "scores.csv", "--minimize", "--out", "paper"], &["table.tex", "kept"]);
    assert!(folder.read("paper/table.tex") == "mine" && !folder.path("paper/stats.json").exists());
    for direction in ["--minimize", "--maximize"] {
        folder.run(&["stats", "scores.csv", direction, "--out", "."], 0);
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_stays_a_link() {
    let folder = with_bricks();
    folder.write("real.svg", "");
    for (target, link) in [("bricks.toml", "input.svg"), ("real.svg", "link.svg")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder.refuses(&["verify", "bricks.toml", "mine.json", "--svg", "input.svg"], &["exists"]);
    folder.run(&["verify", "bricks.toml", "mine.json", "--svg", "link.svg"], 0);
    assert!(folder.path("link.svg").is_symlink() && folder.read("real.svg").starts_with("<svg"));
}
