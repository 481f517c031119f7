//! `packbench stats` on tables as people bring them.

use serde_json::{Value, json};

use crate::support::{Folder, shared};

const WIDE: &str = "instance,SA,Glück,VNS\nsmall,1.5,2.25,3\nmedium,10.5,9.75,12\nlarge,100,120.5,110\n";

fn stats(table: impl AsRef<[u8]>, options: &[&str]) -> Value {
    let folder = Folder::new();
    let output = folder.write("t.csv", table).run(&[&["stats", "t.csv", "--json"], options].concat(), 0);
    serde_json::from_str(&output.stdout).unwrap()
}

fn said(table: &str, options: &[&str]) -> String {
    let text = Folder::new().write("t.csv", table).run(&[&["stats", "t.csv"], options].concat(), 0).stdout;
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_same(value: &Value, expected: &Value, what: &str) {
    match (value.as_f64(), expected.as_f64()) {
        (Some(value), Some(expected)) => {
            assert!((value - expected).abs() <= 1e-7 * expected.abs(), "{what}: {value} is not {expected}");
        }
        _ => assert_eq!(value, expected, "{what}"),
    }
}

#[test]
fn every_figure_agrees_with_scipy() {
    let Some(folder) = shared("data/stats") else { return };
    let names = ["demsar_2006_auc", "demsar_2006_ranks", "garcia_herrera_2008"];
    for name in names.into_iter().chain(["edge_all_equal", "edge_perfect_order", "edge_two_identical"]) {
        let read = |ending: &str| std::fs::read(folder.join(format!("{name}.{ending}"))).unwrap();
        let expected: Value = serde_json::from_slice(&read("expected.json")).unwrap();
        let ours = stats(read("csv"), &[if expected["direction"] == "max" { "--maximize" } else { "--minimize" }]);
        assert_eq!(ours["mean_ranks"], expected["mean_ranks"], "{name}");
        assert_same(&ours["nemenyi_cd"], &expected["nemenyi_cd"]["0.05"], name);
        for (suffix, theirs) in [("", "friedman_tie_corrected"), ("_uncorrected", "friedman_uncorrected")] {
            for (test, figure, key) in [
                ("friedman", "statistic", "chi2"),
                ("friedman", "p", "p"),
                ("iman_davenport", "statistic", "iman_davenport_F"),
                ("iman_davenport", "p", "iman_davenport_p"),
            ] {
                assert_same(&ours[test][format!("{figure}{suffix}")], &expected[theirs][key], &format!("{name} {key}"));
            }
        }
        for (index, theirs) in expected["pairs"].as_array().unwrap().iter().enumerate() {
            let keys = [("a", "a"), ("b", "b"), ("nemenyi_p", "nemenyi_p"), ("wilcoxon_p", "wilcoxon_exact_p")];
            for (key, their_key) in keys.into_iter().chain([("holm_p", "wilcoxon_exact_p_holm")]) {
                assert_same(&ours["pairs"][index][key], &theirs[their_key], &format!("{name} {key}"));
            }
            for test in ours["against_control"].as_array().unwrap() {
                if [&theirs["a"], &theirs["b"]].iter().all(|label| [&test["solver"], &ours["control"]].contains(label))
                {
                    assert_same(&test["p"], &theirs["rank_z_p"], name);
                }
            }
        }
    }
}

#[test]
fn nemenyis_critical_difference_agrees_with_scipy_up_to_fifty_solvers() {
    let Some(file) = shared("data/stats/nemenyi_q.json") else { return };
    let quantiles: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    for (alpha, solvers) in [("0.01", 3), ("0.05", 20), ("0.1", 11), ("0.01", 50)] {
        let columns = |prefix: &str| (0..solvers).map(|solver| format!(",{prefix}{solver}")).collect::<String>();
        let ours = stats(format!("instance{}\ni{}", columns("s"), columns("")), &["--minimize", "--alpha", alpha]);
        let quantile = ours["nemenyi_cd"].as_f64().unwrap() / (f64::from(solvers * (solvers + 1)) / 6.0).sqrt();
        assert_same(&json!(quantile), &quantiles[alpha][solvers.to_string()], alpha);
    }
}

#[test]
fn every_form_of_a_table_gives_the_clean_files_result() {
    let clean = stats(WIDE, &["--minimize"]);
    assert_eq!(clean["mean_ranks"], json!({"SA": 4.0 / 3.0, "Glück": 2.0, "VNS": 8.0 / 3.0}));
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let long = "Algorithm,Data set,cost\nSA,small,1.5\nGlück,small,2.25\nVNS,small,3\nSA,medium,10.5\n\
                Glück,medium,9.75\nVNS,medium,12\nVNS,large,110\nSA,large,100\nGlück,large,120.5\n";
    let forms: [Vec<u8>; 10] = [
        WIDE.replace('\n', ",note\n").into(),
        format!("\u{feff}{WIDE}").into(),
        utf16(format!("\u{feff}{}", WIDE.replace(',', "\t").replace('\n', "\r\n"))),
        WIDE.chars().map(|c| c as u8).collect(),
        WIDE.replace(',', ";").replace('.', ",").into(),
        format!("Table 1: radii,,,\n\n{}", WIDE.replace(',', " , ").replace('\n', "\n,,,\n")).into(),
        format!("{WIDE}Average,37.3,44.2,41.7\nAll runs of 2024\n").into(),
        long.into(),
        "solver,small,medium,large\nSA,1.5,10.5,100\nGlück,2.25,9.75,120.5\nVNS,3,12,110".into(),
        ",instance,SA,Glück,VNS\n0,small,1.5,2.25,3\n1,medium,10.5,9.75,12\n2,large,100,120.5,110".into(),
    ];
    for form in forms {
        assert_eq!(stats(&form, &["--minimize"]), clean, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn runs_are_summarised_within_instances_and_never_pooled() {
    let row = |run: u32| format!("i,A,{run},ok,{}\ni,B,{run},ok,{}\n", 10 + run, if run == 1 { 99 } else { run });
    let table = format!("instance,solver,run,status,value\n{}i,B,6,failed,\n", (1..=5).map(row).collect::<String>());
    let first = |by: &str| stats(&table, &["--maximize", "--by", by])["control"].clone();
    // In the mean, the failed run is charged 2 - 97, which leaves B with 3 against 13.
    assert_eq!(["best", "mean", "median"].map(first), ["B", "A", "A"]);
    let result = stats(&table, &["--maximize"]);
    assert_eq!((&result["instances"], &result["failed_runs"]), (&json!(1), &json!({"B": 1})));
    assert_same(&result["per_instance"][0]["pairs"][0]["a12"], &json!(25.0 / 30.0), "A12");
    assert!(said(&table, &["--maximize"]).contains("too few instances"));
}

#[test]
fn nemenyis_test_names_a_winner_only_after_friedmans() {
    // One order on four instances has the chance 2 / 2^4 with two solvers, and 6 / 6^4 with three.
    let table =
        |header: &str, scores: &str| (1..=4).fold(header.to_owned(), |text, row| format!("{text}\ni{row},{scores}"));
    assert!(!said(&table("instance,A,B", "1,2"), &["--minimize"]).contains("does put"));
    assert!(said(&table("instance,A,B,C", "1,2,3"), &["--minimize"]).contains("does put A ahead of C."));
}

#[test]
fn a_column_can_give_each_instance_its_direction() {
    let table = "instance,objective,A,B\ni,max-area,9,1\nj,min-radius,1,9\n";
    assert_eq!(stats(table, &[])["mean_ranks"], json!({"A": 1.0, "B": 2.0}));
    Folder::new().write("t.csv", table).refuses(&["stats", "t.csv", "--maximize"], &["line 3", "opposite direction"]);
}

#[test]
fn the_sentences_say_who_won_and_what_became_of_missing_scores() {
    let rows: String = (1..=8).map(|index| format!("i{index},1,{},{}\n", index + 1, index + 2)).collect();
    let table = format!("instance,A,B,C\n{rows}gap,1,,3\ncrash,1,timeout,3\n");
    let text = said(&table, &["--minimize"]);
    for words in [
        "on 9 instances, A ranks first (mean rank 1.00)",
        "A is better than B and C (p ≤ 0.012)",
        "some solver has no score there: gap.",
        "Ranked last for failing or having no score: B on 1 instance.",
    ] {
        assert!(text.contains(words), "{words} not in {text}");
    }
    assert!(said(&table, &["--maximize", "--missing", "drop"]).contains("on 8 instances, C ranks first"));
    assert!(said("instance,A,B\ni,1,1\nj,2,2", &["--minimize"]).contains("tie everywhere"));
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_by_name() {
    for (table, words) in [
        ("instance,A,A\ni,1,2", ["line 1", "two columns are named `A`"]),
        ("instance,A,B\ni,1,2\ni,3,4", ["line 3", "already has a score on line 2"]),
        ("instance,solver,run,value\ni,A,1,2\ni,A,1,4", ["line 3", "already has a score on line 2"]),
        ("instance,A,B\ni,1,2\nj,3,4 (0.2)", ["line 3", "`4 (0.2)` in the column `B`"]),
        ("instance\tA\tB\ni\t1,234\t987", ["`1,234` is ambiguous", "--decimal"]),
        ("A,B,C\n4,2,3\n7,5,6", ["ambiguous", "first column"]),
        ("i,1,2\nj,3,4", ["line 1", "header"]),
        ("instance,solver,area,time\ni,A,1,2", ["area, time", "--value-column"]),
        ("x,y,z\ni,A,1\ni,B,2", ["`y` holds words", "--solver-column"]),
        ("instance,solver,value\ni,SA,1\ni,B,2\nj,sa,1\nj,B,2", ["line 4", "`sa` is the same as `SA`"]),
        ("instance,solver,value\ni,ü,1\ni,B,2\nj,u\u{308},1\nj,B,2", ["ambiguous", "same characters"]),
        ("instance,A\ni,1", ["t.csv", "only one solver"]),
        ("instance,A,B", ["t.csv", "no scores"]),
    ] {
        Folder::new().write("t.csv", table).refuses(&["stats", "t.csv", "--minimize"], &words);
    }
    let folder = Folder::new();
    folder.write("t.csv", WIDE).refuses(&["stats", "t.csv"], &["--maximize or --minimize"]);
    folder.refuses(&["stats", "t.csv", "--minimize", "--control", "VSN"], &["VNS"]);
}
