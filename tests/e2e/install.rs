//! What an installed binary needs away from the checkout.

use crate::support::Folder;

#[test]
fn init_writes_a_working_study_and_never_overwrites() {
    let folder = Folder::new();
    folder.write("study/experiments/xu/table2.toml", "mine");
    assert!(folder.run(&["init", "study"], 0).stderr.contains("kept your"));
    assert_eq!(folder.read("study/experiments/xu/table2.toml"), "mine");
    assert!(folder.run(&["init", "study"], 0).stdout.starts_with("Wrote 0 files"));
    folder.run(&["study/experiments/table4.toml", "--runs", "1", "--evaluations", "1000"], 0);
    assert_eq!(folder.results("results/table4").len(), 12);
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().run(&["completions", shell], 0).stdout;
        assert!(script.contains("replay") && script.contains("allow-commands"), "{shell}");
    }
}
