//! `docs/tutorial.md`, followed as a reader would: its files are saved, its commands run, and its output compared.

use std::env;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Folder, Output, has_program, repository};

/// On the page it stands for a time, or for text left out.
const OMISSION: char = '…';

fn without_trailing_spaces(text: &str) -> String {
    text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}

fn shows(page: &str, printed: &str) -> bool {
    let (page, printed) = (without_trailing_spaces(page), without_trailing_spaces(printed));
    let mut pieces = page.split(OMISSION);
    let Some(last) = page.contains(OMISSION).then(|| pieces.next_back()).flatten() else { return page == printed };
    let middle = printed.strip_prefix(pieces.next().unwrap()).and_then(|rest| rest.strip_suffix(last));
    middle.and_then(|middle| pieces.try_fold(middle, |rest, piece| Some(rest.split_once(piece)?.1))).is_some()
}

/// What a terminal would get, with standard error in its place among the results.
fn typed(folder: &Folder, line: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_packbench")).parent().unwrap().to_owned();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{line} 2>&1")]).current_dir(folder.path("")).env("PATH", path);
    Output::from(shell.output().unwrap()).stdout
}

#[test]
fn only_an_omission_may_differ_from_what_is_printed() {
    assert!(shows("a\nb", "a \nb\n") && shows("…\nin … s\n…", "x\ny\nin 0.1 s\nz"));
    for page in ["55", "5…6", "…4", "…b…a…", "55 a b…b"] {
        assert!(!shows(page, "55 a b"), "{page}");
    }
}

#[test]
fn the_tutorial_prints_what_its_page_shows() {
    let page = fs::read_to_string(repository("docs/tutorial.md")).unwrap().replace('\r', "");
    let (folder, has_latex) = (Folder::new(), has_program("pdflatex"));
    let parts: Vec<&str> = page.split("```").collect();
    let mut commands = 0;
    for pair in parts.chunks_exact(2) {
        let (prose, (language, block)) = (pair[0], pair[1].split_once('\n').unwrap());
        if language != "console" {
            let (_, name) = prose.rsplit_once("Save this as `").expect("the page names each file");
            folder.write(name.split('`').next().unwrap(), block);
            continue;
        }
        for step in format!("\n{block}").split("\n$ ").skip(1) {
            let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
            commands += 1;
            if has_latex || !line.starts_with("pdflatex") {
                let printed = typed(&folder, line);
                assert!(shows(shown, &printed), "$ {line}\nThe page shows:\n{shown}\nBut it prints:\n{printed}");
            }
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());

    let mut named = page.split('`').filter(|text| text.starts_with("results/"));
    assert_eq!(named.find(|name| !folder.path(name).exists()), None);
    assert!(folder.path("results/study/charts/scatter.pdf").exists());
    let label = page.split_once("\\ref").unwrap().1.split_inclusive('}').next().unwrap();
    assert!(folder.read("results/study/table.tex").contains(&format!("\\label{label}")), "{label}");
}
