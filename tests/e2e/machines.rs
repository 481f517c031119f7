//! Shards and merging.

use crate::support::{Folder, QUICK_PSO, QUICK_SA};

fn study() -> Folder {
    let folder = Folder::with_experiment(&format!("runs = 5\n{QUICK_SA}{QUICK_PSO}"));
    folder.run(&["e.toml", "--out", "whole"], 0);
    folder
}

#[test]
fn merged_shards_equal_one_machine_and_missing_and_repeated_runs_are_noticed() {
    let folder = study();
    for shard in ["1", "2", "3"] {
        folder.run(&["e.toml", "--shard", &format!("{shard}/3"), "--out", shard], 0);
    }
    assert!(folder.run(&["merge", "1", "3", "--out", "partial"], 1).stderr.contains("7 runs missing in all"));
    assert!(!folder.run(&["merge", "3", "1", "2", "--out", "joint"], 0).stderr.contains("warning"));
    assert!(folder.run(&["merge", "whole", "2", "--out", "twice"], 0).stderr.contains("7 runs repeated"));
    for out in ["joint", "twice"] {
        assert_eq!(folder.results(out), folder.results("whole"));
        assert_eq!(folder.read(&format!("{out}/stats.json")), folder.read("whole/stats.json"));
    }
    for shard in ["0/3", "4/3", "3"] {
        folder.refuses(&["e.toml", "--shard", shard], &["I from 1 to N"]);
    }
}

#[test]
fn separate_runs_of_different_solvers_merge() {
    let folder = study();
    ["SA", "PSO"].iter().for_each(|label| drop(folder.run(&["e.toml", "--solver", label, "--out", label], 0)));
    folder.run(&["merge", "SA", "PSO", "--out", "SA"], 0);
    assert_eq!(folder.results("SA"), folder.results("whole"));
}

#[test]
fn different_experiments_and_conflicting_runs_are_refused() {
    let folder = study();
    folder.run(&["e.toml", "--seed", "2", "--out", "seed"], 0);
    folder.refuses(&["merge", "whole", "seed", "--out", "joint"], &["different experiment", "seed is 2"]);
    folder.run(&["e.toml", "--evaluations", "1500", "--out", "budget"], 0);
    folder.refuses(&["merge", "whole", "budget", "--out", "joint"], &["different experiment", "budget"]);

    // A machine that computes differently would write such a record.
    let journal = folder.read("whole/journal.jsonl");
    let (_, record) = journal.lines().next().unwrap().strip_suffix('}').unwrap().split_once("\"record\":").unwrap();
    let record = record.replacen("\"evaluations\":", "\"evaluations\":1", 1);
    folder.write(
        "odd/journal.jsonl",
        format!("{{\"check\":\"{}\",\"record\":{record}}}\n", &blake3::hash(record.as_bytes()).to_hex()[..16]),
    );
    folder.write("odd/manifest.json", folder.read("whole/manifest.json"));
    folder.refuses(&["merge", "whole", "odd", "--out", "joint"], &["run 1", "conflicts"]);
}

#[test]
fn a_merge_joins_the_runs_that_its_folder_has_and_keeps_another_experiment_aside() {
    let folder = study();
    ["SA", "PSO"].iter().for_each(|label| drop(folder.run(&["e.toml", "--solver", label, "--out", label], 0)));
    assert!(!folder.run(&["merge", "PSO", "--out", "SA"], 0).stderr.contains("kept"));
    assert_eq!(folder.results("SA"), folder.results("whole"));
    assert_eq!(folder.read("SA/stats.json"), folder.read("whole/stats.json"));

    folder.run(&["e.toml", "--seed", "2", "--out", "seed"], 0);
    let message = folder.run(&["merge", "seed", "--out", "SA"], 0).stderr;
    assert!(message.contains("the seed is 2") && message.contains("kept in SA.kept-1"), "{message}");
    assert_eq!([folder.results("SA"), folder.results("SA.kept-1")], [folder.results("seed"), folder.results("whole")]);
}
