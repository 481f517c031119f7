//! The generators and experiments for the tables of best known packings.

use crate::support::{Folder, repository, shared};

/// One circle needs a radius of exactly 1, whatever the seed.
fn verdicts_on_one_circle(rows: &[&str], published_keys: &str) -> Vec<(String, String)> {
    let folder = Folder::new();
    let table: String = rows.iter().enumerate().map(|(seed, row)| format!("one-{seed},{row}\n")).collect();
    folder.write("known.csv", format!("instance,best_known,truncated\n{table}"));
    folder.write(
        "e.toml",
        format!(
            "runs = 1\nbudget.evaluations = 10\nsolvers = [{{ name = 'squeeze' }}]\n\
             targets = {{ published = 'best_known', at_precision = true }}\n\
             [[generated]]\ngenerator = 'radii-1-to-n'\nname = 'one-{{seed}}'\nparams.items = 1\n\
             grid.seed = {{ from = 0, to = {} }}\n\
             [[tables]]\ncolumns = ['successes']\n[[published]]\nfile = 'known.csv'\n{published_keys}",
            rows.len() - 1
        ),
    );
    folder.run(&["e.toml", "--out", "out"], 0);
    let table = folder.read("out/table.md");
    let successes = |instance: &str| {
        let row = table.lines().find(|line| line.starts_with(&format!("| {instance} "))).unwrap();
        row.split('|').rev().nth(1).unwrap().trim().replace('*', "")
    };
    folder.rows("out/verdicts.csv").iter().map(|row| (row["verdict"].clone(), successes(&row["instance"]))).collect()
}

#[test]
fn a_truncated_value_stands_for_those_up_to_one_unit_higher_in_verdicts_and_targets() {
    let cases = [
        ("0.999,true", "matches", "1"),
        ("0.999,false", "worse", "0"),
        ("0.998,true", "worse", "0"),
        ("1.000,true", "matches", "1"),
        ("1.000,", "matches", "1"),
        ("1.001,true", "better", "1"),
        ("1.00000005,true", "better", "1"),
        ("0.99999995,false", "worse", "0"),
    ];
    let expected = cases.map(|(_, verdict, successes)| (verdict.to_owned(), successes.to_owned()));
    assert_eq!(verdicts_on_one_circle(&cases.map(|case| case.0), ""), expected);
}

#[test]
fn a_tolerance_widens_a_match_both_ways() {
    let rows = ["1.00000005,true", "0.99999995,false", "1.00000020,false", "0.99999980,true"];
    let expected = [("matches", "1"), ("matches", "1"), ("better", "1"), ("worse", "0")];
    assert_eq!(verdicts_on_one_circle(&rows, "tolerance = 1e-7"), expected.map(|(a, b)| (a.to_owned(), b.to_owned())));
}

#[test]
fn a_bad_range_tolerance_or_mark_is_refused_with_its_place() {
    let folder = Folder::new();
    folder.write("known.csv", "instance,best_known,truncated\nr1,1,perhaps\n");
    for (items, rest, words) in [
        ("{ from = 5, to = 1 }", "", ["e.toml, line 5", "rising range"]),
        ("{ from = 1, to = 5, step = 0 }", "", ["e.toml, line 5", "rising range"]),
        ("{ from = 1, to = 9000000000000000 }", "", ["e.toml, line 5", "limit"]),
        ("[1]", "[[published]]\nfile = 'known.csv'\ntolerance = -1", ["e.toml, line 8", "tolerance"]),
        ("[1]", "[[published]]\nfile = 'known.csv'", ["known.csv, line 2", "neither true nor false"]),
    ] {
        let head = "solvers = [{ name = 'squeeze' }]\n[[generated]]\ngenerator = 'radii-1-to-n'\nname = 'r{items}'";
        folder.write("e.toml", format!("{head}\ngrid.items = {items}\n{rest}"));
        folder.refuses(&["e.toml", "--dry-run"], &words);
    }
}

/// A wrong shape, side or row would not match.
#[test]
fn one_copy_of_each_shape_needs_the_size_that_its_table_gives() {
    for (name, pattern, cases) in [("shapes-in-circle", "*-1", 6), ("polygons-in-polygon", "*-1-in-*", 6)] {
        let (folder, experiment) = (Folder::new(), repository(&format!("experiments/squeeze/{name}.toml")));
        folder.run(&[&experiment, "--instance", pattern, "--evaluations", "20000", "--out", "out"], 0);
        let verdicts: Vec<String> = folder.rows("out/verdicts.csv").iter().map(|row| row["verdict"].clone()).collect();
        assert_eq!(verdicts, vec!["matches"; cases], "{}", folder.read("out/verdicts.csv"));
    }
}

#[test]
fn the_tables_hold_the_values_of_their_sources() {
    for (name, column) in [
        ("shapes-in-circle", "radius"),
        ("polygons-in-polygon", "side"),
        ("trees-in-square", "side"),
        ("circles-in-square", "side"),
        ("radii-1-to-n", "radius"),
    ] {
        let Some(source) = shared(&format!("figures/{name}.csv")) else { return };
        let numbers = |file: &str, column: &str| -> Vec<f64> {
            Folder::new().rows(file).iter().map(|row| row[column].parse().unwrap()).collect()
        };
        let ours = numbers(&repository(&format!("data/best-known/{name}.csv")), "best_known");
        assert_eq!(ours, numbers(source.to_str().unwrap(), column), "{name}");
    }
}
