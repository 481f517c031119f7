//! Tables as people have them: scores, published files, and the traces that go to IOHanalyzer.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::{Folder, QUICK_SA, repository};

const CLEAN: &str = "instance,SA,VNS\np1,10.5,10.1\np2,20.4,20.2\np3,31.0,30.3\np4,15.5,15.0\n";

/// The results and the warnings.
#[track_caller]
fn stats(table: impl AsRef<[u8]>, options: &[&str]) -> (Value, String) {
    let folder = Folder::new();
    let output = folder.write("t", table).run(&[&["stats", "t", "--json", "--minimize"], options].concat(), 0);
    (serde_json::from_str(&output.stdout).unwrap(), output.stderr)
}

#[track_caller]
fn refused(table: impl AsRef<[u8]>, options: &[&str], words: &[&str]) {
    Folder::new().write("t", table).refuses(&[&["stats", "t", "--minimize"], options].concat(), words);
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(repository(&format!("tests/fixtures/tables/{name}"))).unwrap()
}

/// [`CLEAN`] with another header, and each row made from its instance and two scores.
fn reshaped(header: &str, row: impl Fn(usize, &str, &str) -> String) -> String {
    let rows = CLEAN.lines().skip(1).zip(1..).map(|(line, number)| {
        let cells: Vec<&str> = line.split(',').collect();
        row(number, cells[1], cells[2]) + "\n"
    });
    format!("{header}\n{}", rows.collect::<String>())
}

#[test]
fn several_measures_in_one_column_are_never_averaged() {
    let clean = stats(CLEAN, &[]).0;
    for (heading, wanted, other) in
        [("measure", "radius", "seconds"), ("what", "radius", "seconds"), ("stop", "100", "1000")]
    {
        let table = reshaped(&format!("instance,solver,{heading},value"), |i, a, b| {
            format!("p{i},SA,{wanted},{a}\np{i},SA,{other},1\np{i},VNS,{wanted},{b}\np{i},VNS,{other},99")
        });
        refused(&table, &[], &[&format!("`{heading}`"), "--where"]);
        assert_eq!(stats(&table, &["--where", &format!("{heading}={wanted}")]).0, clean);
        assert_eq!(stats(&table, &["--where", &format!("{heading}!={other}")]).0, clean);
        assert_eq!(stats(&table, &["--instance-column", &format!("instance,{heading}")]).0["instances"], 8);
    }
    let wide = reshaped("instance,metric,SA,VNS", |i, a, b| format!("p{i},radius,{a},{b}\np{i},time,1,9"));
    refused(&wide, &[], &["`metric`", "--where 'metric=radius'"]);
    refused(&wide, &["--where", "metric=radios"], &["did you mean `radius`"]);
    assert_eq!(stats(&wide, &["--where", "metric=radius"]).0, clean);
}

#[test]
fn what_runs_give_beside_their_scores_leaves_them_runs() {
    let table = reshaped("instance,solver,attempt,seconds,value", |i, a, b| {
        format!("p{i},SA,1,0.{i}1,{a}\np{i},SA,2,0.{i}2,{a}\np{i},VNS,1,0.{i}3,{b}\np{i},VNS,2,0.{i}4,{b}")
    });
    assert_eq!(stats(table, &[]).0["per_instance"][0]["samples"][0]["runs"], 2);
}

#[test]
fn columns_of_facts_are_never_ranked() {
    let clean = stats(CLEAN, &[]).0;
    for heading in [
        "n",
        "best_known",
        "BKS",
        "Opt.",
        "LB",
        "Time (s)",
        "Gap %",
        "Average",
        "#items",
        "Size",
        "Time_ms",
        "No. of items",
        "Opt. value",
        "z*",
    ] {
        let table = reshaped(&format!("instance,{heading},SA,VNS"), |i, a, b| format!("p{i},{},{a},{b}", 5 * i));
        refused(&table, &[], &[&format!("`{heading}`"), "--ignore-column", "--score-columns"]);
        assert_eq!(stats(&table, &["--ignore-column", heading]).0, clean);
        assert_eq!(stats(&table, &["--score-columns", "SA,VNS"]).0, clean);
    }
    let table = reshaped("instance,Teile,SA,VNS", |i, a, b| format!("p{i},{},{a},{b}", 5 * i));
    assert!(stats(table, &[]).1.contains("`Teile` are unlike the others"));
    refused("solver,best,mean,time\nA,1,2,3\nB,2,3,4", &[], &["`best`, `mean`, `time`"]);
    let solvers =
        stats("instance,Best fit,LS best,LS first,Min-Max,L,M,N,TS,MS,SA-TS,SA\ni,1,2,3,4,5,6,7,8,9,10,11", &[]).0;
    assert_eq!(solvers["mean_ranks"].as_object().unwrap().len(), 11);
}

#[test]
fn a_name_that_the_numbers_belie_is_read() {
    let solvers = |table: &str| stats(table, &[]).0["mean_ranks"].as_object().unwrap().len();
    for name in ["Opt", "SD"] {
        let (result, warnings) = stats(CLEAN.replace("SA", name), &[]);
        assert_eq!(result["mean_ranks"], json!({name: 2.0, "VNS": 1.0}));
        assert!(warnings.contains(&format!("--ignore-column '{name}'")), "{warnings}");
    }
    refused(CLEAN.replace("VNS", "Opt"), &[], &["`Opt`"]);
    refused("instance,SA,VNS,SD\na,10,11,0.5\nb,20,21,0.7", &[], &["`SD`"]);
    assert_eq!(solvers("solver,instance,value\nSA,a,1\nSA,b,3\nSD,a,2\nSD,b,4"), 2);
    assert_eq!(solvers("solver,a,b\nSA,1,2\nGA,3,4\nSD,2,5"), 3);
    assert_eq!(solvers("solver,a,b\nSA,1,2\nGA,3,4\nMean,2,3\nSD,1.4,1.4"), 2);
    assert_eq!(stats(CLEAN.replace("p4", "max"), &[]).0["instances"], 4);
    assert_eq!(stats(format!("{CLEAN}max,31.0,30.3"), &[]).0, stats(CLEAN, &[]).0);
    let tied = stats("instance,solver,value\na,A,1\na,A,2\na,B,1\nmax,B,5\nmax,A,7\nmax,A,7", &[]).0;
    assert_eq!(tied["per_instance"][1]["samples"][0]["runs"], 2);
}

#[test]
fn what_may_be_no_solver_is_named() {
    for (table, words) in [
        ("instance,SA radius,SA density,GA radius,GA density\na,1,2,3,4\nb,2,3,4,5", "`SA density`"),
        ("instance,SA,SA time (ms),GA\na,1,2,3\nb,2,3,4", "`SA time (ms)` is read as a solver"),
        ("instance,solver,value\na,SA,2\na,GA,3\na,BKS,1", "--where 'solver!=BKS'"),
    ] {
        let warnings = stats(table, &[]).1;
        assert!(warnings.contains(words), "{words} not in: {warnings}");
    }
    refused("instance,solver,kind,value\na,SA,radius,1\na,SA,secs,3\na,GA,radius,2", &[], &["`kind`"]);
}

#[test]
fn a_papers_wide_shape_gives_one_measure() {
    let clean = stats(CLEAN, &[]).0;
    for header in [
        "instance,SA best,SA Avg,VNS best,VNS Avg",
        "instance,SA,,VNS,\n,best,mean,best,mean",
        "instance,best_SA,mean_SA,best_VNS,mean_VNS",
    ] {
        let table = reshaped(header, |i, a, b| format!("p{i},1,{a},2,{b}"));
        assert_eq!(stats(&table, &[]).0, clean, "{header}");
        assert_eq!(stats(&table, &["--by", "best"]).0["mean_ranks"], json!({"SA": 1.0, "VNS": 2.0}));
    }
    let table = reshaped("instance,SA radius,SA time,VNS radius,VNS time", |i, a, b| format!("p{i},{a},1,{b},2"));
    refused(&table, &[], &["`SA time`", "--value-column"]);
    assert_eq!(stats(&table, &["--value-column", "radius"]).0, clean);
}

#[test]
fn numbered_instances_are_names_and_never_scores() {
    let clean = stats(CLEAN, &[]).0;
    assert_eq!(stats(reshaped("No.,instance,SA,VNS", |i, a, b| format!("{i},p{i},{a},{b}")), &[]).0, clean);
    let long =
        |heading: &str| reshaped(&format!("{heading},solver,value"), |i, a, b| format!("{i}0,SA,{a}\n{i}0,VNS,{b}"));
    assert_eq!(stats(long("n"), &[]).0["pairs"], clean["pairs"]);
    refused(long("graph"), &[], &["`graph`", "--instance-column"]);
    assert_eq!(stats(long("graph"), &["--instance-column", "graph"]).0["pairs"], clean["pairs"]);
    let nested = "problem,instance,solver,value\na,1,A,1\na,1,B,2\nb,1,A,3\nb,1,B,4";
    refused(nested, &[], &["`problem`", "--instance-column"]);
    let two_keys = "items,fraction,SA,VNS\n10,0.3,5,6\n10,0.5,7,8\n20,0.3,11,13\n20,0.5,15,\n";
    refused(two_keys, &[], &["`items`", "--instance-column"]);
    for options in
        [&["--instance-column", "items,fraction"][..], &["--instance-column", "items", "--instance-column", "fraction"]]
    {
        let result = stats(two_keys, options).0;
        assert_eq!(
            (&result["instances"], &result["instances_left_out"]),
            (&json!(3), &json!(["items=20 fraction=0.5"]))
        );
    }
}

#[test]
fn summary_rows_are_no_instances_wherever_they_stand() {
    let clean = stats(CLEAN, &[]).0;
    for name in [
        "Average",
        "Std",
        "St. dev.",
        "Geometric mean",
        "Avg. rank",
        "TOTAL:",
        "Mean (small)",
        "# wins",
        "Average large",
        "(Average)",
        "AvgRank",
        "Mean gap to BKS",
    ] {
        let (result, warnings) = stats(CLEAN.replace("p3", &format!("{name},7,8\np3")) + name + ",1,2", &[]);
        assert_eq!(result, clean, "{name}");
        assert!(warnings.contains(&format!("line 4: `{name}` is taken for a summary")), "{warnings}");
    }
    assert_eq!(stats(CLEAN.replace("p3", "Min,10.5,10.1\nMax,20.4,20.2\np3") + "# best,0/4,4/4", &[]).0, clean);
    assert_eq!(stats(CLEAN.replace("p3", "Mean_small,15.45,15.15\np3") + "#opt,0,2", &[]).0, clean);
    let runs = "instance,solver,run,value\na,A,1,1\na,A,2,3\na,A,best,1\na,B,1,2\na,B,2,4";
    assert_eq!(stats(runs, &[]).0["per_instance"][0]["samples"][0]["runs"], 2);
    for name in ["max", "max-cut", "mean-shift", "total variation"] {
        assert_eq!(stats(CLEAN.replace("p3", name), &[]).0["instances"], 4, "{name}");
    }
    assert_eq!(stats(CLEAN.replace("p4", "Mean"), &["--keep-row", "Mean"]).0["instances"], 4);
    assert!(stats(format!("{CLEAN}Keskiarvo,19.35,18.9"), &[]).1.contains("--where 'instance!=Keskiarvo'"));
    let imputers = "instance,solver,value\ni,mean,1\ni,median,2\nj,mean,1\nj,median,2";
    assert_eq!(stats(imputers, &[]).0["instances"], 2);
}

#[test]
fn a_run_that_gave_nan_has_failed() {
    let (result, warnings) = stats("instance,solver,value\ni,A,1\ni,A,NaN\ni,A,2\ni,B,1\ni,B,\ni,B,3", &[]);
    assert_eq!(result["failed_runs"], json!({"A": 1}));
    assert!(warnings.contains("line 6: runs with no score"), "{warnings}");
}

#[test]
fn r_writes_tables_that_are_read() {
    let clean = stats(CLEAN, &[]).0;
    for table in [
        reshaped(r#""SA","VNS""#, |i, a, b| format!(r#""p{i}",{a},{b}"#)),
        reshaped(r#""SA" "VNS""#, |i, a, b| format!(r#""p{i}" {a} {b}"#)),
        reshaped(r#""SA" "VNS""#, |i, a, b| format!(r#""p{i}" {a} {b}"#)).replace('.', ","),
        reshaped("SA\tVNS", |i, a, b| format!("p{i}\t{a}\t{b}")),
        reshaped("instance SA VNS", |i, a, b| format!("{} p{i} {a} {b}", 3 * i)),
        reshaped(r#""instance" "solver" "value""#, |i, a, b| {
            format!("\"{i}\" \"p{i}\" \"SA\" {a}\n\"1{i}\" \"p{i}\" \"VNS\" {b}")
        }),
    ] {
        assert_eq!(stats(&table, &[]).0, clean, "{table}");
    }
}

#[test]
fn workbooks_give_what_their_text_gives() {
    let clean = stats("instance,SA,Glück,VNS\nsmall,1.125,2.25,3\nmedium,10.5,9.75,12\nlarge,100,120.5,110", &[]).0;
    for ending in ["xlsx", "ods"] {
        assert_eq!(stats(fixture(&format!("scores.{ending}")), &[]).0, clean, "{ending}");
        let sheets = fixture(&format!("sheets.{ending}"));
        assert_eq!(stats(&sheets, &["--sheet", "radii", "--decimal", "comma"]).0, clean);
        refused(&sheets, &[], &["--sheet", "Radii, Formula"]);
        refused(&sheets, &["--sheet", "Radi"], &["did you mean `Radii`"]);
        refused(&sheets, &["--sheet", "Formula"], &["line 2", "no stored result"]);
        refused(&sheets, &["--sheet", "Comma"], &["line 2", "`1,5` is stored as text"]);
        refused(&sheets[..sheets.len() / 2], &[], &["cannot be read as a workbook"]);
    }
    refused(fixture("sheets.xlsx"), &["--sheet", "Date"], &["`2024-05-01`", "not a number"]);
    refused(fixture("other.zip"), &[], &["cannot be read as a workbook"]);
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", &[], &[".xls", "save it as"]);
}

#[test]
fn a_small_workbook_cannot_fill_the_memory() {
    assert_eq!(stats(fixture("far.xlsx"), &[]).0["mean_ranks"], json!({"A": 1.0, "B": 2.0, "C": 3.0}));
    refused(fixture("diagonal.xlsx"), &[], &["limit"]);
    refused(fixture("repeated.ods"), &[], &["limit"]);
}

/// Each verdict's instance, solver, quantity and printed value; and the warnings.
#[track_caller]
fn published(file: impl AsRef<[u8]>, keys: &str) -> (Vec<String>, String) {
    let folder = Folder::with_experiment(&format!("runs = 2\n{QUICK_SA}[[published]]\nfile = 'p'\n{keys}"));
    let warnings = folder.write("p", file).run(&["e.toml", "--out", "out", "--jobs", "1"], 0).stderr;
    let rows = if folder.path("out/verdicts.csv").exists() { folder.rows("out/verdicts.csv") } else { vec![] };
    let brief = |row: &BTreeMap<String, String>| {
        ["instance", "solver", "quantity", "published"].map(|key| &*row[key]).join(" ")
    };
    (rows.iter().map(brief).collect(), warnings)
}

#[test]
fn published_files_are_read_in_the_papers_own_words_and_shape() {
    let expected = ["a SA best 3.50", "a SA mean 3.9", "a GA best 3.7", "a GA mean 4.1"];
    for (file, keys) in [
        ("instance,solver,best,mean,std,runs\na,SA,3.50,3.9,0.2,9\na,GA,3.7,4.1,,", ""),
        ("Problem;Algorithm;BEST;Avg.;SD;Trials\nA;SA;3,50;3,9;0,2;9\nA;GA;3,7;4,1;NA;NA", ""),
        ("Name,SA best,SA Avg,SA (SD),GA_best,GA_mean,Runs\na,3.50,3.9,0.2,3.7,4.1,9\nAverage,1,1,1,1,1,", ""),
        (
            "set,turn,method,Min,mean\na,no,SA,3.50,3.9\na,no,GA,3.7,4.1\na,yes,SA,1,2",
            "instance = '{set}'\nwhere = 'turn=no'\ncolumns = { Min = 'best' }",
        ),
    ] {
        assert_eq!(published(file, keys).0, expected, "{file}");
    }
    for (file, expected) in [
        (
            "instance,SA,,GA,\n,best,time,best,mean\na,3.5,1,3.7,4.1",
            &["a SA best 3.5", "a GA best 3.7", "a GA mean 4.1"][..],
        ),
        ("instance,SA best,GA_best\na,3.5,3.7", &["a SA best 3.5", "a GA best 3.7"]),
        ("instance,method,best_known,runs,opt\na,by hand,3.5,1,1", &["a SA best_known 3.5"]),
    ] {
        let mut verdicts = published(file, "").0;
        verdicts.retain(|verdict| !verdict.contains("time"));
        assert_eq!(verdicts, expected, "{file}");
    }
    let of_workbook = ["a SA best 12.50", "a SA success_rate 7", "a GA best 13.000", "a GA success_rate 100"];
    assert_eq!(published(fixture("paper.xlsx"), "").0, of_workbook);
}

#[test]
fn an_experiment_may_use_a_published_files_own_headings() {
    let tables = "[[tables]]\ncolumns = ['best', 'published.Avg']";
    let folder = Folder::with_experiment(&format!("runs = 1\n{QUICK_SA}[[published]]\nfile = 'p'\n{tables}"));
    folder.write("p", "instance,solver,Avg\na,SA,77.125").run(&["e.toml", "--out", "out"], 0);
    assert!(folder.read("out/table.md").contains("77.125"));
}

#[test]
fn what_nearly_matches_or_gives_no_verdict_is_named() {
    let experiment = "[[generated]]\ngenerator = 'rectangles-in-circle'\nname = 'ring-{seed}'\ngrid = { seed = [1, 2] }\n\
                      params = { items = 5 }\n[[solvers]]\nname = 'pack-sa'\nlabel = 'SA'\n[[published]]\nfile = 'p'\n";
    let warnings = |file: &str, keys: &str| {
        let folder = Folder::new();
        folder.write("e.toml", format!("{experiment}{keys}")).write("p", file).run(&["e.toml", "--dry-run"], 0).stderr
    };
    for (file, words) in [
        ("instance,solver,best\nring-1,SA,1\nRING-2,SA,1", "line 3: `RING-2` is read as the instance `ring-2`"),
        ("instance,solver,best\nring-1,SA,1\nring_02.txt,SA,1", "did you mean `ring-2`?"),
        ("instance,solver,best\nring-1,SA,1\nrign-2,SA,1", "did you mean `ring-2`?"),
        ("instance,solver,best\nring-1,SA,1\n,GA,1", "line 3: rows that name no instance"),
        ("instance,solver,best,meen\nring-1,SA,1,2", "if it is `mean`"),
        ("instance,solver,Min\nring-1,SA,1", "if it is `best`"),
        ("instance,solver,mean,avg\nring-1,SA,1,2", "`avg` is not read as `mean`"),
        ("instance,solver,best\nring-1,sa,1", "rename = { \"sa\" = \"SA\" }"),
        ("instance,solver,best\nring-1,GA,1", "no verdict: none of its solvers (GA)"),
        ("instance,who,best\nring-1,SA,1", "no verdict: no row names a solver"),
        ("instance,solver,std\nring-1,SA,1", "no verdict: it has no value under"),
        ("instance,SA,GA\nring-1,1,2", "no verdict: it has no column `solver`"),
        ("instance,solver,SR\nring-1,SA,0.45", "read in percent"),
    ] {
        assert!(warnings(file, "").contains(words), "{words} not in: {}", warnings(file, ""));
    }
    assert!(!warnings("instance,solver,best\nring-1,SA,1\nring-3,SA,1\ndisc-2,SA,1", "").contains("warning"));
    for (file, keys) in [
        ("instance,goal\nring-1,5\nring-2,6", "[targets]\npublished = 'goal'"),
        ("instance,bound\nring-1,5", "[[tables]]\nfacts = ['published.bound']"),
        ("instance,solver,best\nring-1,GA,5", "[[tables]]\nsolvers = ['SA', 'GA']"),
    ] {
        assert!(!warnings(file, keys).contains("warning"), "{keys}");
        assert!(warnings(file, "[[tables]]").contains("no verdict"), "{file}");
    }
    assert!(!warnings("kind,n,solver,best\nring,2,SA,1", "instance = '{kind}-{n}'").contains("warning"));
}

#[test]
fn all_runs_of_a_cell_have_traces_at_the_same_counts_and_end_at_their_values() {
    let folder = Folder::with_experiment(&format!(
        "runs = 5\n[budget]\nevaluations = 3000\n{QUICK_SA}[[solvers]]\nname = 'squeeze'"
    ));
    folder.run(&["e.toml", "--out", "out", "--jobs", "1"], 0);
    let (traces, mut counts_of_cells) = (folder.rows("out/traces.csv"), BTreeMap::new());
    for run in folder.rows("out/runs.csv").iter().filter(|run| run["status"] == "ok") {
        let cell = [run["instance"].clone(), run["solver"].clone()];
        let own = traces
            .iter()
            .filter(|row| [&row["function"], &row["algorithm"], &row["run"]] == [&cell[0], &cell[1], &run["run"]]);
        let (counts, values): (Vec<u64>, Vec<f64>) =
            own.map(|row| (row["evaluations"].parse::<u64>().unwrap(), row["value"].parse::<f64>().unwrap())).unzip();
        assert!(counts.len() >= 2 && counts.is_sorted_by(|a, b| a < b) && values.is_sorted_by(|a, b| a >= b));
        assert_eq!(values.last(), Some(&run["value"].parse().unwrap()));
        assert_eq!(counts_of_cells.entry(cell).or_insert(counts.clone()), &counts);
    }
    assert_eq!(counts_of_cells.len(), 4);
    assert!(counts_of_cells.values().any(|counts| counts.len() > 5), "{counts_of_cells:?}");
}
