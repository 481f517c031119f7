//! What the output says of one solver against another, on tables that invite a false conclusion.

use serde_json::{Value, json};

use crate::support::{Folder, repository};

struct Compared {
    text: String,
    json: Value,
    folder: Folder,
}

impl Compared {
    fn of(folder: Folder, arguments: &[&str]) -> Compared {
        let text = folder.run(&[arguments, &["--out", "out"]].concat(), 0).stdout;
        Compared { text, json: serde_json::from_str(&folder.read("out/stats.json")).unwrap(), folder }
    }

    fn case(name: &str, options: &[&str]) -> Compared {
        Compared::of(Folder::new(), &[&["stats", &case(name), "--minimize"], options].concat())
    }

    fn table(table: &str, options: &[&str]) -> Compared {
        let folder = Folder::new();
        folder.write("t.csv", table);
        Compared::of(folder, &[&["stats", "t.csv"], options].concat())
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Compared {
        assert!(self.text.contains(words), "`{words}` is not in {}", self.text);
        self
    }

    fn chart(&self, name: &str) -> String {
        self.folder.read(&format!("out/charts/{name}.svg"))
    }
}

fn case(name: &str) -> String {
    repository(&format!("tests/fixtures/conclusions/{name}"))
}

/// `B` scores 100, and `A` 100 and each of these.
fn shifted(shifts: &[f64]) -> String {
    let row = |(index, shift): (usize, &f64)| format!("i{index},{},100\n", 100.0 + shift);
    format!("instance,A,B\n{}", shifts.iter().enumerate().map(row).collect::<String>())
}

#[test]
fn a_solver_with_more_runs_does_not_beat_itself() {
    let compared = Compared::of(Folder::new(), &[&case("unequal-runs.toml"), "--jobs", "1"]);
    compared.says("tie everywhere").says("over the first 4 runs of each");
    assert_eq!(compared.json["pairs"][0]["ties"], 10);
}

#[test]
fn failing_the_worse_runs_is_no_gain() {
    for by in ["mean", "median", "best"] {
        assert_eq!(Compared::case("survivors.csv", &["--by", by]).json["pairs"][0]["wins"], 0);
    }
    Compared::case("survivors.csv", &[]).says("B is better than A").says("as worse than any other run");
}

#[test]
fn wide_scales_take_relative_differences_and_absolute_ones_are_explained() {
    let compared = Compared::case("scales.csv", &[]);
    compared.says("on relative differences, A is better than B");
    let absolute = Compared::case("scales.csv", &["--differences", "absolute"]);
    absolute.says("on absolute differences, A is worse than B").says("Against the order of the mean ranks");
    assert_eq!(compared.json["pairs"][0]["wilcoxon_p"], absolute.json["pairs"][0]["verdict"]["p"]);
    assert!(compared.json["pairs"][0]["verdict"]["p"].as_f64().unwrap() < 0.0004);
}

#[test]
fn differences_near_zero_get_a_warning_and_a_tolerance_ties_them() {
    Compared::case("near-zero.csv", &[]).says("may be rounding").says("--tolerance");
    let tolerant = Compared::case("near-zero.csv", &["--tolerance", "1e-9"]);
    assert_eq!(tolerant.says("tie everywhere").json["near_zero"], json!([]));
}

#[test]
fn one_solver_under_two_names_wins_no_instance() {
    let compared = Compared::case("null-runs.csv", &[]);
    // 2 / C(12, 6) is above 0.05 / 30, and 2 / C(14, 7) below.
    compared.says("too few runs").says("takes 7 of each");
    assert!(compared.json["per_instance"].as_array().unwrap().iter().all(|tests| tests["winner"].is_null()));
}

#[test]
fn charts_say_what_they_cannot_draw() {
    assert!(Compared::case("bars.csv", &[]).chart("critical-difference").contains("tells them apart: A and C."));
    let profile = Compared::case("profile-zero.csv", &[]).chart("performance-profile");
    assert!(profile.contains("are undefined") && profile.contains("3 of 4 instances: p1, p2 and p4"));
}

#[test]
fn the_first_screen_says_no_more_than_the_tests_show() {
    let cases: [(&[f64], &[&str]); 4] = [
        (&[-1.4, -2.0, -2.1, -2.1, -2.2, -2.9], &["A ranks first", "Typically 2.1% smaller", "Better than B"]),
        (&[-2.0, -2.0, -2.0, -2.0, -2.0], &["A ranks first", "Typically 2% smaller", "Too few instances"]),
        (&[-1.0, -1.0, -1.0, -1.0, -1.0, 3.0], &["A ranks first", "Typically 1% smaller", "No lead is shown"]),
        (&[0.0, 0.0], &["They tie"]),
    ];
    for (shifts, expected) in cases {
        let page = Compared::table(&shifted(shifts), &["--minimize"]).folder.read("out/report.html");
        let headlines = page.split(r#"class="headline">"#).skip(1).map(|rest| rest.split('<').next().unwrap());
        assert_eq!(headlines.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn an_effect_is_said_in_words_from_either_side() {
    // On six instances the interval runs from the least difference to the greatest.
    let table = shifted(&[-1.4, -2.0, -2.1, -2.1, -2.2, -2.9]);
    let lower = Compared::table(&table, &["--minimize"]);
    lower.says("the score of A is: against B, 2.1% smaller (1.4 to 2.9).");
    assert!(lower.chart("pairs").contains("▲ −2.1%") && lower.chart("scatter").contains("score of B"));
    Compared::table(&table, &["--maximize"]).says("the score of B is: against A, 2.1% larger (1.4 to 3).");
    Compared::table(&table, &["--minimize", "--differences", "absolute"]).says("2.1 smaller (1.4 to 2.9)");
}

#[test]
fn equivalence_follows_the_region() {
    let table = shifted(&[0.1, -0.2, 0.3, -0.4, 0.5, -0.6, 0.25, -0.15]);
    Compared::table(&table, &["--minimize"]).says("A is practically equivalent to B").says("> 0.99 that they lie");
    assert!(!Compared::table(&table, &["--minimize", "--rope", "0.01"]).text.contains("practically equivalent"));
    let folder = Folder::new();
    folder.write("t.csv", table).refuses(&["stats", "t.csv", "--minimize", "--rope", "0%"], &["such as 1%"]);
    folder.refuses(&["stats", "t.csv", "--minimize", "--tolerance", "-1"], &["0 or more"]);
}

#[test]
fn an_experiment_takes_the_same_settings() {
    let study = std::fs::read_to_string(case("unequal-runs.toml")).unwrap().replace("runs = 40", "runs = 6");
    let folder = Folder::new();
    folder.write("e.toml", study.replace("by = \"best\"", "differences = 'relative'\ntolerance = 1000\nrope = '5%'"));
    let compared = Compared::of(folder, &["e.toml", "--jobs", "1"]);
    assert_eq!([&compared.json["differences"], &compared.json["rope"]], ["relative", "5%"]);
    assert_eq!(compared.says("tie everywhere").folder.run(&["report", "out"], 0).stdout, compared.text);
}

#[test]
fn among_many_solvers_tables_and_charts_keep_to_the_best() {
    let columns =
        |cell: &dyn Fn(usize) -> String| (0..100).map(|solver| format!(",{}", cell(solver))).collect::<String>();
    let row = |instance: usize| format!("i{instance}{}\n", columns(&|solver| (1 + instance + solver).to_string()));
    let table =
        format!("instance{}\n{}", columns(&|solver| format!("s{solver}x")), (0..3).map(row).collect::<String>());
    let compared = Compared::table(&table, &["--minimize"]);
    let pairs = compared.json["pairs"].as_array().unwrap();
    assert_eq!((pairs.len(), pairs.iter().filter(|pair| pair.get("effect").is_some()).count()), (4950, 210 + 79));
    for chart in ["pairs", "critical-difference", "performance-profile"].map(|name| compared.chart(name)) {
        assert!(chart.contains("s20x") && !chart.contains("s21x") && chart.contains("These are the"));
    }
}
