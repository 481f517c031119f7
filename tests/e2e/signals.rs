//! Ctrl-C, SIGTERM, SIGHUP, and readers that have gone.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use libc::{SIGHUP, SIGINT, SIGTERM};

use crate::support::{Folder, Output, QUICK_PSO, QUICK_SA, wait_until};

const ENDLESS: [&str; 6] = ["solve", "data/a.toml", "--seconds", "100", "--out", "best.json"];

fn start(mut command: Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn send(child: &Child, signal: i32) {
    // SAFETY: the signal goes to our own child.
    unsafe { libc::kill(child.id() as i32, signal) };
}

/// Waits until it has had this many hundredths of a second of processor time.
fn let_work(child: &Child, ticks: u64) {
    wait_until(|| {
        let stat = fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        stat.rsplit_once(") ").unwrap().1.split(' ').nth(11).unwrap().parse::<u64>().unwrap() >= ticks
    });
}

#[test]
fn solve_writes_its_best_layout_on_each_signal_even_when_it_comes_twice() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let folder = Folder::with_experiment("");
        let mut command = folder.command(&ENDLESS);
        // SAFETY: `signal` is safe to call between fork and exec. The tests themselves may be under nohup.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, || {
                libc::signal(SIGHUP, libc::SIG_DFL);
                Ok(())
            })
        };
        let child = start(command);
        let_work(&child, 15);
        // As `timeout` sends it: to the process, and then to its group.
        (0..2).for_each(|_| send(&child, signal));
        let output = Output::from(child.wait_with_output().unwrap());
        assert_eq!((output.status, &output.stdout), (130, &folder.read("best.json")), "{output:?}");
        folder.run(&["verify", "data/a.toml", "best.json"], 0);
    }
}

#[test]
fn under_nohup_a_closed_terminal_stops_nothing() {
    let (folder, mut command) = (Folder::with_experiment(""), Command::new("nohup"));
    command.args([env!("CARGO_BIN_EXE_packbench"), "solve", "data/a.toml", "--cpu-seconds", "0.4"]);
    command.current_dir(folder.path(""));
    let child = start(command);
    let_work(&child, 10);
    send(&child, SIGHUP);
    assert_eq!(Output::from(child.wait_with_output().unwrap()).status, 0);
}

#[test]
fn a_signal_ends_a_programs_children_and_removes_its_instance_file() {
    let folder = Folder::with_experiment(
        "runs = 1\n[[solvers]]\nname = 'mine'\ncommand = ['sh', 'wrap.sh', '{instance}']\ntimeout = 100",
    );
    // `timeout` moves to a process group of its own.
    folder.write(
        "wrap.sh",
        "echo \"$1\" > file\nsleep 100 &\necho $! > plain\ntimeout 100 sh -c 'echo $$ > apart; exec sleep 100' &\nwait",
    );
    let child = start(folder.command(&["e.toml", "--allow-commands", "--jobs", "1"]));
    wait_until(|| fs::read_to_string(folder.path("apart")).is_ok_and(|id| id.ends_with('\n')));
    let file = folder.read("file");
    assert!(fs::exists(file.trim()).unwrap());
    send(&child, SIGTERM);
    assert_eq!(Output::from(child.wait_with_output().unwrap()).status, 130);
    assert!(!fs::exists(file.trim()).unwrap());
    let started = std::time::Instant::now();
    for name in ["plain", "apart"] {
        let state = format!("/proc/{}/stat", folder.read(name).trim());
        wait_until(|| fs::read_to_string(&state).map_or(true, |state| state.contains(") Z")));
    }
    assert!(started.elapsed() < Duration::from_secs(60), "they slept to their end");
}

#[test]
fn one_signal_stops_a_report() {
    let folder = Folder::with_experiment(&format!("runs = 1\n{QUICK_SA}"));
    folder.run(&["e.toml", "--out", "r"], 0);
    // A report begins by reading this list. As a pipe that stays empty, it holds the report there.
    fs::remove_file(folder.path("r/.outputs")).unwrap();
    assert!(Command::new("mkfifo").arg(folder.path("r/.outputs")).status().unwrap().success());
    for arguments in [&["e.toml", "--out", "r"][..], &["report", "r"], &["merge", "r", "--out", "r"]] {
        let mut child = start(folder.command(arguments));
        let _pipe = fs::File::options().write(true).open(folder.path("r/.outputs")).unwrap();
        send(&child, SIGINT);
        wait_until(|| child.try_wait().unwrap().is_some());
        let output = Output::from(child.wait_with_output().unwrap());
        assert!(output.status == 130 && output.stderr.contains("packbench report r"), "{output:?}");
    }
}

#[test]
fn a_reader_that_has_gone_changes_neither_the_work_nor_the_status() {
    let folder = Folder::with_experiment(&format!("runs = 2\n{QUICK_SA}{QUICK_PSO}"));
    let commands = [
        ("e.toml --out r", 0),
        ("e.toml --out r --fresh", 0),
        ("e.toml --dry-run", 0),
        ("report r", 0),
        ("merge r r.old-1 --out joint", 0),
        ("replay r", 0),
        ("slurm e.toml", 0),
        ("stats r/runs.csv --minimize", 0),
        ("solve data/a.toml --evaluations 2000 --out best.json", 0),
        ("verify data/a.toml best.json", 0),
        ("verify data/b.toml best.json", 1),
        ("list", 0),
        ("init copy", 0),
        ("completions bash", 0),
        ("--help", 0),
        ("absent.toml", 2),
        ("--no-such-option", 2),
    ];
    for (words, status) in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(&Vec::from_iter(words.split(' ')));
        assert_eq!(
            command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().code(),
            Some(status),
            "{words}"
        );
    }
    assert_eq!(folder.results("joint").len(), 8);
}
