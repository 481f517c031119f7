//! Rankings, verdicts and claims of experiments.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::{Folder, repository};

/// With any list order `pack` places every square, so its values are known: a count of n and an area of n.
fn squares(folder: &Folder, name: &str, objective: &str, count: usize) {
    let text =
        format!("objective = '{objective}'\n[container]\ncircle = 9\n[[items]]\nrectangle = [1, 1]\ncount = {count}");
    folder.write(&format!("{name}.toml"), text);
}

/// `long` has a hundred times the evaluations of `short`, and wins on every instance.
fn long_and_short(items: &str, more: &str) -> String {
    format!(
        "runs = 8\n[[generated]]\ngenerator = 'weighted-rectangles'\nname = 'r{{items}}'\ngrid = {{ items = {items} }}\n\
         [[solvers]]\nname = 'xu-ca-psls'\nlabel = 'short'\nbudget = {{ evaluations = 40 }}\n\
         [[solvers]]\nname = 'xu-ca-psls'\nlabel = 'long'\nbudget = {{ evaluations = 4000 }}\n{more}"
    )
}

fn run(folder: &Folder, experiment: &str) -> String {
    folder.write("e.toml", experiment).run(&["e.toml", "--out", "out"], 0).stdout
}

fn stats(folder: &Folder) -> Value {
    serde_json::from_str(&folder.read("out/stats.json")).unwrap()
}

fn verdicts(folder: &Folder) -> BTreeMap<String, String> {
    let key = |row: &BTreeMap<String, String>| format!("{} {} {}", row["instance"], row["solver"], row["quantity"]);
    folder.rows("out/verdicts.csv").iter().map(|row| (key(row), row["verdict"].clone())).collect()
}

fn standings(folder: &Folder) -> Vec<String> {
    folder.rows("out/claims.csv").iter().map(|row| row["verdict"].clone()).collect()
}

#[test]
fn an_experiment_ranks_as_stats_does_on_its_runs() {
    let folder = Folder::new();
    let text = run(&folder, &long_and_short("[4, 5, 6, 7, 8, 9]", ""));
    assert!(text.contains("long is better than short (p = 0.031)"), "{text}");
    let (ours, again) = (stats(&folder), folder.run(&["stats", "out/runs.csv", "--minimize", "--json"], 0).stdout);
    assert_eq!(ours["mean_ranks"], json!({"short": 2.0, "long": 1.0}));
    for key in ["mean_ranks", "friedman", "iman_davenport", "nemenyi_cd", "pairs", "per_instance"] {
        assert_eq!(ours[key], serde_json::from_str::<Value>(&again).unwrap()[key], "{key}");
    }
    folder.refuses(&["stats", "out/runs.csv", "--minimize", "--out", "out"], &["another folder"]);
}

#[test]
fn a_solver_that_misses_its_target_is_never_the_faster() {
    let folder = Folder::new();
    run(&folder, &long_and_short("[6]", "[statistics]\nby = 'evaluations'"));
    assert_eq!(stats(&folder)["mean_ranks"], json!({"short": 1.0, "long": 2.0}));
    let target = &folder.rows("out/summary.csv")[1]["median"];
    let claims =
        [25, 100].map(|rate| format!("[[claims]]\ntext = 'c'\nsolver = 'long'\nsuccess_rate = {rate}\n")).concat();
    run(
        &folder,
        &long_and_short("[6]", &format!("[statistics]\nby = 'evaluations'\n[targets.values]\nr6 = {target}\n{claims}")),
    );
    assert_eq!(stats(&folder)["mean_ranks"], json!({"short": 2.0, "long": 1.0}));
    assert_eq!(stats(&folder)["ranked_last"], json!({"short": ["r6"]}));
    assert_eq!(standings(&folder), ["supported", "contradicted"]);
    assert!(folder.path("out/charts/time-to-target--r6.svg").exists());
}

#[test]
fn mixed_objectives_rank_each_in_its_own_direction_and_printed_digits_tie() {
    let folder = Folder::new();
    squares(&folder, "i-count", "max-count", 3);
    folder.write("i-area.toml", "objective = 'max-area'\n[container]\ncircle = 9\n[[items]]\nrectangle = [1.2345, 1]");
    folder.write("i-radius.toml", "objective = 'min-radius'\n[[items]]\ncircle = 1");
    folder.write("p.csv", "instance,solver,best\ni-count,old,2\ni-radius,old,50\ni-area,old,1.23\n");
    let solver = "[[solvers]]\nname = 'squeeze'\nbudget = { evaluations = 2000 }";
    let ranking = "[statistics]\nby = 'best'\nsolvers = '*'";
    run(&folder, &format!("runs = 1\ninstances = 'i-*.toml'\n{solver}\n[[published]]\nfile = 'p.csv'\n{ranking}"));
    let pair = &stats(&folder)["pairs"][0];
    assert_eq!(json!([pair["a"], pair["wins"], pair["ties"], pair["losses"]]), json!(["squeeze", 2, 1, 0]));
}

#[test]
fn a_group_ranks_the_printed_values() {
    let folder = Folder::new();
    let experiment = std::fs::read_to_string(repository("experiments/table4.toml")).unwrap();
    let group = "[[statistics.groups]]\ntitle = 'Printed'\npublished = true\nby = 'best'";
    folder.write("e.toml", experiment.replace("../data", &repository("data")) + group);
    let text = folder.run(&["e.toml", "--out", "out", "--runs", "1", "--evaluations", "50"], 0).stdout;
    // The printed bests have the rank sums 11, 5 and 8, so the statistic is (9 + 9 + 0) / 4.
    assert_eq!(stats(&folder)["groups"][0]["friedman"]["statistic"], 4.5);
    assert!(
        text.contains("CA-PSLS 1.25, PSO 2.00 and SA 2.75") && text.contains("ended 12 of these 12 runs"),
        "{text}"
    );
}

#[test]
fn a_published_mean_is_judged_by_welchs_test_and_the_margin() {
    let (folder, experiment) = (Folder::new(), long_and_short("[4, 5, 6, 7, 8]", ""));
    run(&folder, &experiment);
    let rows = folder.rows("out/summary.csv");
    let means = rows.iter().filter(|row| row["solver"] == "long").map(|row| row["mean"].parse::<f64>().unwrap());
    let printed = means.zip([(1.0, "0.5,50"), (1.5, "0.5,50"), (0.5, "0.5,50"), (1.1, "30,3"), (1.1, ",")]).zip(4..);
    let rows: String = printed
        .map(|((mean, (factor, rest)), items)| format!("r{items},long,{:.3},{rest},9\n", mean * factor))
        .collect();
    folder.write("p.csv", format!("instance,solver,mean,std,runs,seconds\n{rows}"));
    run(&folder, &format!("{experiment}[[published]]\nfile = 'p.csv'\n[statistics]\nmargin = 15"));
    let found = verdicts(&folder);
    let of_means: Vec<&str> = (4..9).map(|items| found[&format!("r{items} long mean")].as_str()).collect();
    assert_eq!(of_means, ["matches", "better", "worse", "inconclusive", "inconclusive"]);
    assert_eq!(found["r4 long seconds"], "not comparable");
    assert!(folder.rows("out/verdicts.csv").iter().all(|row| row["reconstruction"] == "true"));
}

#[test]
fn a_published_best_is_judged_at_its_precision_and_beating_an_optimum_is_a_fault() {
    let folder = Folder::new();
    (1..=6).for_each(|count| squares(&folder, &format!("i{count}"), "max-area", count));
    squares(&folder, "i7", "max-count", 7);
    let published = "Table 9\n\nInstance;Solver;Best;runs;optimum;not_comparable\n\
                     i1;pack;1,00\ni2;pack;1,99\ni3;pack;3,001\ni4;pack;4,5;10\ni5;pack;5;;;a stand-in\n\
                     i6;;;;6,0\ni6;old;6,3\ni7;;;;6\n";
    folder.write("p.csv", published);
    let text =
        run(&folder, "runs = 2\ninstances = 'i?.toml'\n[[solvers]]\nname = 'pack'\n[[published]]\nfile = 'p.csv'");
    let found = verdicts(&folder);
    let of_bests: Vec<&str> = (1..=5).map(|count| found[&format!("i{count} pack best")].as_str()).collect();
    assert_eq!(of_bests, ["matches", "inconclusive", "inconclusive", "inconclusive", "not comparable"]);
    assert!(text.contains("of our 4 bests, 1 matches, 1 is ahead, untested and 2 are behind, untested"), "{text}");
    assert!(text.contains("no count of `runs`, or there are too few runs"), "{text}");
    assert_eq!([&found["i6 pack optimum"], &found["i6 old best"]], ["matches", "not comparable"]);
    let faults =
        "FAULT: old on i6: the published value 6.3 beats the proven optimum 6.0 and pack on i7: our value 7 beats";
    assert!(text.contains(faults), "{text}");
    assert_eq!(folder.rows("out/verdicts.csv").iter().filter(|row| !row["fault"].is_empty()).count(), 2);
}

#[test]
fn claims_come_out_supported_contradicted_or_inconclusive() {
    let folder = Folder::new();
    let claim = |solver: &str, beats: &str, more: &str| {
        format!("[[claims]]\ntext = 'c'\nsolver = '{solver}'\nbeats = '{beats}'\n{more}\n")
    };
    let claims = [
        (claim("long", "short", ""), "supported"),
        (claim("short", "long", ""), "contradicted"),
        (claim("short", "long", "by = 'evaluations'"), "supported"),
        (claim("long", "short", "instances = 'r9'"), "supported"),
        (claim("short", "long", "instances = 'r[89]'"), "contradicted"),
        (claim("long", "short", "instances = 'r[89]'\non = 'whole'"), "inconclusive"),
        (claim("long", "twin", ""), "inconclusive"),
        (claim("long", "twin", "on = 'each'"), "inconclusive"),
        (claim("long", "*", ""), "inconclusive"),
    ];
    let twin = "[[solvers]]\nname = 'xu-ca-psls'\nlabel = 'twin'\nbudget = { evaluations = 4000 }\n".to_owned();
    let text =
        run(&folder, &long_and_short("[4, 5, 6, 7, 8, 9]", &claims.iter().fold(twin, |text, (claim, _)| text + claim)));
    assert_eq!(standings(&folder), claims.map(|(_, standing)| standing));
    assert!(text.contains(
        "Claim supported for our reconstruction: \"c\" (by mean value on 6 instances, 6 won, 0 tied and 0 lost; Wilcoxon p = 0.031"
    ));
    folder.run(&["e.toml", "--out", "out", "--solver", "long"], 0);
    assert!(standings(&folder).iter().all(|standing| standing == "inconclusive"));
    assert!(folder.read("out/claims.csv").contains("there are no runs of `short`"));
}

#[test]
fn slips_in_statistics_and_claims_are_refused_before_any_run() {
    for (table, words) in [
        ("[statistics]\nby = 'speed'", ["speed", "median"]),
        ("[statistics]\nalpha = 5", ["alpha", "0.05"]),
        ("[statistics]\ncontrol = 'lung'", ["lung", "long"]),
        ("[[claims]]\ntext = 'c'\nsolver = 'long'\nbeats = 'short'\npost_hoc = ' '", ["post_hoc", "empty"]),
        ("[[claims]]\ntext = 'c'\nsolver = 'long'", ["no other solver", "beats"]),
        ("[[claims]]\ntext = 'c'\nsolver = 'long'\nbeats = 'shrot'", ["shrot", "short"]),
        ("[[claims]]\ntext = 'c'\nsolver = 'long'\nsuccess_rate = 120", ["success_rate", "percentage"]),
    ] {
        Folder::new().write("e.toml", long_and_short("[4]", table)).refuses(&["e.toml"], &words);
    }
}

#[test]
fn report_takes_claims_from_a_newer_file_and_keeps_the_stored_runs() {
    let folder = Folder::new();
    run(&folder, &long_and_short("[9]", ""));
    let (runs, claim) = (folder.read("out/runs.csv"), "[[claims]]\ntext = 'c'\nsolver = 'long'\nbeats = 'short'");
    folder.write("new.toml", format!("title = 'Retold'\n{}", long_and_short("[8, 9]", claim).replace("4000", "1")));
    folder.run(&["report", "out", "--experiment", "new.toml"], 0);
    assert!(folder.run(&["report", "out"], 0).stdout.starts_with("Retold"));
    assert_eq!((folder.read("out/runs.csv"), standings(&folder)), (runs, vec!["supported".to_owned()]));
    let options = ["report", "out", "--experiment", "new.toml"];
    folder.write("new.toml", long_and_short("[8]", "")).refuses(&options, &["shares no instance"]);
    let reseeded = long_and_short("[9]", "").replace("grid =", "params = { seed = 2 }\ngrid =");
    folder.write("new.toml", reseeded).refuses(&options, &["`r9` is not the instance"]);
}

#[test]
fn a_claim_can_compare_a_measure_that_the_solvers_record() {
    let folder = Folder::new();
    folder.write(
        "i.toml",
        "objective = 'max-count'\n[container]\nrectangle = [30, 30]\n[[items]]\ncircle = 5\ncount = 12",
    );
    let solver = |label: &str, count: u32| {
        format!("[[solvers]]\nname = 'ls2'\nlabel = '{label}'\nbudget.evaluations = {count}\n")
    };
    let claim =
        |measure: &str| format!("[[claims]]\ntext = 'c'\nsolver = 'long'\nbeats = 'short'\nmeasure = '{measure}'\n");
    let tables = [solver("short", 2), solver("long", 3000), claim("overlap"), claim("unknown")].concat();
    let text = run(&folder, &format!("runs = 6\ninstances = 'i.toml'\n{tables}"));
    assert_eq!(standings(&folder), ["supported", "inconclusive"]);
    assert!(text.contains("by mean overlap on 1 instance"), "{text}");
}

#[test]
fn a_footer_can_take_each_labels_own_printed_value_and_a_source_is_named_once() {
    let folder = Folder::new();
    squares(&folder, "i", "max-count", 3);
    folder.write("a.csv", "instance,solver,best\ni,pack,10").write("b.csv", "instance,solver,mean\ni,pack,9");
    let files = ["a", "b"].map(|name| format!("[[published]]\nfile = '{name}.csv'\nsource = 'X'\n")).concat();
    let table = "[[tables]]\nlayout = 'wide'\ncolumns = ['best', 'gap.best']\nfooters = ['difference']\nreference = 'published.best'";
    let text = run(&folder, &format!("runs = 1\ninstances = 'i.toml'\n[[solvers]]\nname = 'pack'\n{files}{table}"));
    assert!(folder.read("out/table.md").contains("| mean difference from best | -7 |"), "{text}");
    assert_eq!(text.matches("Published: X.").count(), 1);
}

/// `pack-sa` as `SA` on instances of 30 rectangles, named `g` and their seed.
fn annealing(seeds: &str, runs: usize, more: &str) -> String {
    format!(
        "runs = {runs}\n[budget]\nevaluations = 200\n[[generated]]\ngenerator = 'rectangles-in-circle'\nname = 'g{{seed}}'\n\
         params.items = 30\ngrid.seed = {seeds}\n[[solvers]]\nname = 'pack-sa'\nlabel = 'SA'\n{more}"
    )
}

fn claim(solver: &str, beats: &str, more: &str) -> String {
    format!("[[claims]]\ntext = 'c'\nsolver = '{solver}'\nbeats = '{beats}'\n{more}\n")
}

const PUBLISHED: &str = "[[published]]\nfile = 'p.csv'\n";

#[test]
fn a_solver_does_not_differ_from_its_own_figures_under_another_seed() {
    let (folder, figures) = (Folder::new(), "117.091,114.897,115.066,112.753,1.628,10");
    folder.write(
        "p.csv",
        format!("instance,solver,best,mean,median,worst,std,runs\ng4,SA,{figures}\ng4,Paper,{figures}"),
    );
    let claims = ["best", "mean", "median"].map(|basis| claim("SA", "Paper", &format!("by = '{basis}'"))).concat();
    let text = run(&folder, &annealing("[4]", 10, &format!("{PUBLISHED}{claims}")));
    assert_eq!(standings(&folder), ["inconclusive"; 3]);
    assert!(verdicts(&folder).values().all(|verdict| verdict != "better" && verdict != "worse"), "{text}");
    assert!(!text.contains("significantly"), "{text}");
}

#[test]
fn two_printed_means_are_tested_or_called_untested() {
    let folder = Folder::new();
    let rows = "g1,GA,99.50,5,10\ng1,TS,99.51,5,10\ng1,Far,110.0,5,10\ng1,Bare,120,,10";
    folder.write("p.csv", format!("instance,solver,mean,std,runs\n{rows}"));
    let claims =
        [("TS", "GA", ""), ("Far", "GA", ""), ("GA", "Far", ""), ("Bare", "GA", ""), ("TS", "GA", "by = 'best'")];
    let claims = claims.map(|(solver, beats, more)| claim(solver, beats, more)).concat();
    run(&folder, &annealing("[1]", 1, &format!("{PUBLISHED}{claims}")));
    assert_eq!(standings(&folder), ["inconclusive", "supported", "contradicted", "inconclusive", "inconclusive"]);
    let rows = folder.rows("out/claims.csv");
    assert!(rows[3]["evidence"].contains("ahead, untested") && rows[3]["evidence"].contains("`std`"), "{rows:?}");
    assert_eq!(rows[4]["evidence"], "TS has no printed `best` on g1");
}

#[test]
fn more_runs_do_not_win_a_claim_on_bests() {
    let folder = Folder::new();
    let few = "[[solvers]]\nname = 'pack-sa'\nlabel = 'Few'\nruns = 2\n";
    let claims = claim("SA", "Few", "by = 'best'") + &claim("SA", "Few", "instances = 'g1'");
    let text = run(&folder, &annealing("[1, 2, 3, 4, 5, 6, 7]", 7, &format!("{few}{claims}")));
    assert_eq!(standings(&folder), ["inconclusive"; 2]);
    let rows = folder.rows("out/claims.csv");
    assert!(
        rows[0]["evidence"].contains("0 won, 7 tied and 0 lost") && rows[1]["evidence"].contains("too few runs"),
        "{text}"
    );
}

#[test]
fn runs_that_the_command_line_cut_short_contradict_nothing() {
    let folder = Folder::new();
    folder.write("p.csv", "instance,solver,mean,std,runs\ng1,SA,500,1,10\ng1,Paper,500,1,10");
    folder.write("e.toml", annealing("[1]", 5, &format!("{PUBLISHED}{}", claim("SA", "Paper", ""))));
    for (evaluations, verdict, standing) in [("300", "worse", "contradicted"), ("20", "inconclusive", "inconclusive")] {
        let out = format!("out{evaluations}");
        folder.run(&["e.toml", "--out", &out, "--evaluations", evaluations], 0);
        let text = folder.run(&["report", &out], 0).stdout;
        assert_eq!(folder.rows(&format!("{out}/verdicts.csv"))[0]["verdict"], verdict);
        assert_eq!(folder.rows(&format!("{out}/claims.csv"))[0]["verdict"], standing);
        assert_eq!(text.contains("the command line's budget cut runs short"), verdict != "worse", "{text}");
    }
}

#[test]
fn what_rests_on_a_reconstruction_or_on_hindsight_says_so() {
    let folder = Folder::new();
    let rows = "g1,,,,,the radius\ng1,SA,500,1,10,\ng2,SA,500,1,10,\ng1,Paper,500,1,10,\ng2,Paper,500,1,10,";
    folder.write("p.csv", format!("instance,solver,mean,std,runs,reconstruction\n{rows}"));
    let keys = [
        "instances = 'g1'",
        "instances = 'g2'\npost_hoc = 'the cap'",
        "instances = 'g2'\nreconstruction = 'the moves'",
        "not_comparable = 'unequal work'",
    ];
    let claims = keys.map(|keys| claim("SA", "Paper", keys)).concat();
    let text = run(&folder, &annealing("[1, 2]", 5, &format!("{PUBLISHED}{claims}")));
    let findings = |file: &str| folder.rows(file).iter().map(|row| row["finding"].clone()).collect::<Vec<_>>();
    let rebuilt = "contradicted for our reconstruction";
    assert_eq!(findings("out/claims.csv"), [rebuilt, "contradicted", rebuilt, "not comparable"]);
    assert_eq!(
        findings("out/verdicts.csv"),
        ["worse (our reconstruction)", "not comparable", "worse", "not comparable"]
    );
    let page = folder.read("out/report.html");
    let subject = "SA, where we run a reconstruction";
    assert!(text.contains(&format!("{subject}, against the published values: of our 1 mean, 1 is worse")), "{text}");
    assert!(page.contains(&format!("{subject}</th><td><span class=\"badge bad\">1\u{a0}worse</span>")));
    for words in
        ["reconstructed: g1", "reconstructed: the moves", "chosen after seeing results: the cap", "(unequal work"]
    {
        assert!(text.contains(words) && page.contains(words), "{words}: {text}");
    }
}
