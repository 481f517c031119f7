//! What a real terminal of a given width is shown.
#![cfg(unix)]

use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

use crate::support::{Folder, QUICK_SA, repository};

/// Standard output and standard error together, without the codes that steer the terminal. Each redrawn line is a line.
fn shown(folder: &Folder, arguments: &[&str], columns: u16) -> String {
    let (mut ours, mut theirs) = (0, 0);
    let mut size = libc::winsize { ws_row: 24, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the call writes two new descriptors, which the files then own.
    let (ours, theirs) = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), &raw mut size), 0);
        (File::from_raw_fd(ours), File::from_raw_fd(theirs))
    };
    // Unlike these two, copies are not handed on to the programs of other tests.
    let [mut ours, theirs] = [ours, theirs].map(|file| file.try_clone().unwrap());
    let mut command = folder.command(arguments);
    command.env("TERM", "xterm").env_remove("NO_COLOR").stdout(theirs.try_clone().unwrap()).stderr(theirs);
    let (mut child, mut bytes) = (command.spawn().unwrap(), Vec::new());
    drop(command);
    // Linux gives an error for the end.
    let _ = ours.read_to_end(&mut bytes);
    child.wait().unwrap();
    let text = format!("m{}", String::from_utf8(bytes).unwrap().replace("\r\n", "\n").replace('\r', "\n"));
    text.split('\x1b').map(|part| part.split_once(|letter: char| letter.is_ascii_alphabetic()).unwrap().1).collect()
}

#[track_caller]
fn assert_fits(text: &str, columns: u16) {
    let too_long = text.lines().find(|line| line.chars().count() > usize::from(columns));
    assert!(too_long.is_none(), "{too_long:?} in {columns} columns:\n{text}");
}

/// Each number with a decimal point, as often as it stands there.
fn decimals(text: &str) -> Vec<&str> {
    let words = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    let mut numbers: Vec<&str> = words.map(|word| word.trim_matches('.')).filter(|word| word.contains('.')).collect();
    numbers.sort_unstable();
    numbers
}

#[test]
fn a_report_fits_the_terminal_with_every_number_that_a_pipe_gets() {
    let (folder, experiment) = (Folder::new(), repository("experiments/table4.toml"));
    let running = shown(&folder, &[&experiment, "--runs=2", "--evaluations=50", "--instance=*-0[56]", "--out=r"], 50);
    assert!(running.contains("/12 runs"), "{running}");
    assert_fits(&running, 50);
    let piped = folder.run(&["report", "r"], 0).stdout;
    assert!(piped.contains("published best  published mean") && piped.lines().any(|line| line.len() > 200));
    for columns in [90, 40] {
        let text = shown(&folder, &["report", "r"], columns);
        assert_fits(&text, columns);
        assert_eq!(decimals(&text), decimals(&piped), "{text}");
        assert!(text.contains("Part 2 of") == (columns == 40), "{text}");
    }
}

#[test]
fn lists_tests_and_errors_fit_too() {
    let folder = Folder::with_experiment(QUICK_SA);
    folder.write("s.csv", "instance,annealing,swarm\ni,1,2\nj,3,4.5\n").write("f.toml", "colour = 1");
    for arguments in [&["list", "xu-sa"][..], &["stats", "s.csv", "--minimize"], &["e.toml", "--dry-run"], &["f.toml"]]
    {
        let text = shown(&folder, arguments, 48);
        assert!(text.lines().count() > 4, "{text}");
        assert_fits(&text, 48);
    }
}

#[test]
fn a_large_study_is_summed_up_on_a_terminal_and_whole_in_a_pipe() {
    let (folder, seeds) = (Folder::new(), Vec::from_iter(1..=12));
    let instances = format!(
        "[[generated]]\ngenerator = 'weighted-rectangles'\nname = 'g{{seed}}'\nparams.items = 2\ngrid.seed = {seeds:?}"
    );
    folder
        .write("e.toml", format!("runs = 1\n{instances}\n[[solvers]]\nname = 'xu-sa'\ngrid.imax = {:?}", &seeds[..8]));
    let piped = folder.run(&["e.toml", "--out", "r"], 0).stdout;
    assert!(piped.lines().count() > 108 && piped.contains(" g12 ") && !piped.contains("summary"), "{piped}");
    let text = shown(&folder, &["report", "r"], 80);
    assert_fits(&text, 80);
    assert!(
        text.lines().count() < 70
            && !text.contains(" g12 ")
            && text.contains("report.html")
            && text.contains("mean rank"),
        "{text}"
    );
    let summary = folder.rows("r/summary.csv");
    let best = |row: &std::collections::BTreeMap<String, String>| row["best"].parse::<f64>().unwrap_or(f64::INFINITY);
    let own: Vec<_> = summary.iter().filter(|row| row["solver"] == "xu-sa imax=8" && best(row).is_finite()).collect();
    let bests =
        own.iter().filter(|row| summary.iter().all(|it| it["instance"] != row["instance"] || best(row) <= best(it)));
    let line = text.lines().find(|line| line.starts_with(" xu-sa imax=8")).unwrap();
    assert_eq!(
        line.split_whitespace().skip(3).collect::<Vec<_>>(),
        [bests.count(), own.len()].map(|count| format!("{count}/12"))
    );
}
