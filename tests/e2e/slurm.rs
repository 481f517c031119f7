//! The scripts for Slurm, and their submission to stand-ins for `sbatch` and `squeue` that answer as Slurm 22.05 does.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{Folder, Output, QUICK_PSO, QUICK_SA};

/// Each notes its arguments, and then does what the test has put in a variable.
const SBATCH: &str = r#"#!/bin/sh
echo "$* ${SBATCH_ARRAY_INX:-}" >> "$HOME/sbatch.log"
case $* in *array.sh) eval "${ON_ARRAY:-echo 11}" ;; *) eval "${ON_MERGE:-echo 12}" ;; esac"#;
const SQUEUE: &str = r#"#!/bin/sh
echo "$*" >> "$HOME/squeue.log"
eval "${ON_SQUEUE:-}""#;

fn cluster() -> Folder {
    let folder = Folder::with_experiment(&format!("runs = 5\n{QUICK_SA}{QUICK_PSO}"));
    for (name, script) in [("bin/sbatch", SBATCH), ("bin/squeue", SQUEUE)] {
        std::fs::set_permissions(folder.write(name, script).path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    // The PATH holds nothing else, so that no test can reach a real cluster.
    std::os::unix::fs::symlink("/bin/sh", folder.path("bin/sh")).unwrap();
    folder
}

fn study() -> Folder {
    let folder = cluster();
    folder.run(&["e.toml", "--out", "whole"], 0);
    folder
}

#[track_caller]
fn submit(folder: &Folder, options: &[&str], variables: &[(&str, &str)], status: i32) -> Output {
    let mut command = folder.command(&[&["slurm", "e.toml", "--tasks=4", "--submit"], options].concat());
    command.env("PATH", folder.path("bin")).env("HOME", folder.path("")).envs(variables.iter().copied());
    let output = Output::from(command.output().unwrap());
    assert_eq!(output.status, status, "{output:?}");
    output
}

/// The arguments of the last array and of the last merge.
fn last_calls(folder: &Folder) -> [String; 2] {
    let log = folder.read("sbatch.log");
    [1, 0].map(|back| log.lines().nth_back(back).unwrap().to_owned())
}

#[test]
fn the_slurm_scripts_make_only_what_is_missing_and_take_any_path() {
    let (folder, out) = (study(), "it's $(here)");
    let script = |submission: u32, name: &str| format!("{out}.slurm/submission-{submission}/{name}");
    let sh = |script: String, task: &str| {
        Output::from(Command::new("sh").arg(folder.path(&script)).env("SLURM_ARRAY_TASK_ID", task).output().unwrap())
    };
    let slurm = [
        "slurm",
        "e.toml",
        "--out",
        out,
        "--tasks",
        "4",
        "--partition",
        "short queue",
        "--time",
        "5",
        "--account",
        "lab",
    ];
    folder.run(&slurm, 0);
    assert!(folder.read(&script(1, "array.sh")).contains("--array=1-4\n"));
    assert!(
        folder
            .read(&script(1, "submit.sh"))
            .contains("'--partition=short queue' --time=5 --account=lab --dependency=\"afterany:")
    );
    ["1", "3"].iter().for_each(|task| assert_eq!(sh(script(1, "array.sh"), task).status, 0));

    assert!(folder.run(&slurm, 0).stderr.contains("10 runs reused, 10 to make"));
    assert!(folder.read(&script(2, "array.sh")).contains("--array=2,4\n"));
    ["2", "4"].iter().for_each(|task| assert_eq!(sh(script(2, "array.sh"), task).status, 0));
    assert_eq!(sh(script(2, "merge.sh"), "").status, 0);
    assert_eq!(folder.results(out), folder.results("whole"));
    assert!(folder.run(&slurm, 0).stdout.contains("Nothing is missing"));
}

#[test]
fn only_slurms_own_word_counts_as_the_end_of_a_job() {
    let folder = cluster();
    submit(&folder, &[], &[], 0);
    let down = "echo 'slurm_load_jobs error: Unable to contact slurm controller (connect failure)' >&2; exit 1";
    assert!(submit(&folder, &[], &[("ON_SQUEUE", down)], 2).stderr.contains("Unable to contact"));
    let filtered = "[ -n \"$SQUEUE_PARTITION$SQUEUE_STATES$SQUEUE_USERS$SLURM_CLUSTERS\" ] || echo '11_[1-4]'";
    for filter in ["SQUEUE_PARTITION", "SQUEUE_STATES", "SQUEUE_USERS", "SLURM_CLUSTERS"] {
        let message = submit(&folder, &[], &[("ON_SQUEUE", filtered), (filter, "other")], 2).stderr;
        assert!(message.contains("job 11 of this submission is still in the queue"), "{message}");
    }
    std::fs::rename(folder.path("bin/squeue"), folder.path("squeue")).unwrap();
    assert!(submit(&folder, &[], &[], 2).stderr.contains("cannot start squeue"));
    std::fs::rename(folder.path("squeue"), folder.path("bin/squeue")).unwrap();
    assert_eq!(folder.read("sbatch.log").lines().count(), 2);
    submit(&folder, &[], &[("ON_SQUEUE", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1")], 0);
    assert_eq!(folder.read("sbatch.log").lines().count(), 4);
}

#[test]
fn deleting_an_old_submission_hides_no_later_one() {
    let folder = cluster();
    submit(&folder, &[], &[], 0);
    submit(&folder, &[], &[], 0);
    std::fs::remove_dir_all(folder.path("results/e.slurm/submission-1")).unwrap();
    assert!(submit(&folder, &[], &[("ON_SQUEUE", "echo 11_1")], 2).stderr.contains("submission-2"));
    assert!(submit(&folder, &[], &[], 0).stdout.contains("submission-3"));
}

#[test]
fn the_merge_and_later_questions_go_to_the_cluster_that_took_the_array() {
    let folder = cluster();
    submit(&folder, &["--sbatch=--clusters=all"], &[("ON_ARRAY", "echo '11;far'"), ("ON_MERGE", "echo '12;far'")], 0);
    assert!(last_calls(&folder)[1].contains("--dependency=afterany:11 --clusters=far merge.sh"));
    let message = submit(&folder, &[], &[("ON_SQUEUE", "echo 'CLUSTER: far'; echo 11_2")], 2).stderr;
    assert!(message.contains("scancel --clusters=far 11"), "{message}");
    submit(&folder, &[], &[("ON_SQUEUE", "echo 'CLUSTER: far'")], 0);
    assert!(folder.read("squeue.log").ends_with("--jobs=12 --clusters=far\n"));
}

#[test]
fn an_array_option_reaches_only_the_array() {
    let folder = cluster();
    for option in ["--sbatch=--array=1-4%1", "--sbatch=--array=%1"] {
        let output = submit(&folder, &[option, "--sbatch=--mem=2G"], &[("SBATCH_ARRAY_INX", "7-9")], 0);
        let [array, merge] = last_calls(&folder);
        assert!(array.ends_with(" --mem=2G --array=1-4%1 array.sh ") && !output.stderr.contains("warning"), "{array}");
        assert!(merge.ends_with("merge.log --mem=2G --dependency=afterany:11 merge.sh "), "{merge}");
    }
    assert!(submit(&folder, &["--sbatch=--array=1-2"], &[], 0).stderr.contains("with runs to make are 1-4"));
}

#[test]
fn the_path_of_a_log_is_no_pattern() {
    let folder = cluster();
    for (out, log) in
        [("top%5j", "top%%5j.slurm/submission-1/task-%a.log"), (r"a\%j", r"a\\%j.slurm/submission-1/tasks.log")]
    {
        // Some shells' `echo` reads backslashes.
        submit(&folder, &["--out", out], &[("ON_ARRAY", "printf '%s\\n' \"$@\" > \"$HOME/words\"; echo 11")], 0);
        assert!(
            folder.read("words").lines().any(|word| word.starts_with("--output=/") && word.ends_with(log)),
            "{out}"
        );
    }
}

#[test]
fn a_refusal_says_which_jobs_were_submitted() {
    let folder = cluster();
    for answer in ["exit 1", "true"] {
        assert!(submit(&folder, &[], &[("ON_ARRAY", answer)], 2).stderr.contains("the jobs were not submitted"));
    }
    let message = submit(&folder, &[], &[("ON_MERGE", "exit 1")], 2).stderr;
    assert!(message.contains("as job 11, but the merge") && !message.contains("not submitted"), "{message}");
    submit(&folder, &[], &[("ON_SQUEUE", "echo 11_1")], 2);
}
