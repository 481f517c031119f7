//! `squeeze` on unequal upright rectangles.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, repository, shared};

fn instance(head: &str, wall: &str, sizes: impl IntoIterator<Item = (f64, f64)>) -> String {
    let items: String = sizes.into_iter().map(|(x, y)| format!("[[items]]\nrectangle = [{x:e}, {y:e}]\n")).collect();
    format!("{head}\n[container]\n{wall}\n{items}")
}

/// Sides from 1 to 5, spread evenly.
fn assorted(count: u32) -> impl DoubleEndedIterator<Item = (f64, f64)> {
    (0..count).map(|index| (1.0 + f64::from(index * 247 % 401) / 100.0, 1.0 + f64::from(index * 166 % 397) / 100.0))
}

/// The exit status says that the verifier accepted the layout.
fn solve(text: &str, options: &[&str]) -> Value {
    let folder = Folder::new();
    let output = folder.write("a.toml", text).run(&[&["solve", "a.toml", "--solver", "squeeze"], options].concat(), 0);
    serde_json::from_str(&output.stdout).unwrap()
}

fn value(text: &str, options: &[&str]) -> f64 {
    solve(text, options)["value"].as_f64().unwrap()
}

const AREA: &str = "objective = 'max-area'\nrotation = 'right-angle'";

#[test]
fn the_papers_own_instance_reaches_the_best_known_area() {
    let file = repository("data/bouzid/rect1.txt");
    let text = Folder::new().run(&["import", &file, "--fraction", "2/3", "--rotation", "right-angle"], 0).stdout;
    assert!(value(&text, &["--target", "41.5246", "--evaluations", "5000000"]) > 41.5245);
}

#[test]
fn a_squared_rectangle_is_put_together_exactly_and_the_run_ends() {
    // Moroń's dissection of 33 x 32 into nine unequal squares.
    let squares = [1.0, 4.0, 7.0, 8.0, 9.0, 10.0, 14.0, 15.0, 18.0].map(|side| (side, side));
    let layout = solve(&instance(AREA, "rectangle = [33, 32]", squares), &["--evaluations", "5000000"]);
    assert_eq!(layout["value"], 1056.0);
    assert!(layout["evaluations"].as_u64().unwrap() < 5_000_000);
}

#[test]
fn four_planks_go_round_a_forbidden_square() {
    let wall = "rectangle = [5, 5]\nforbidden = [[[2, 2], [3, 2], [3, 3], [2, 3]]]";
    let planks = [(3.0, 2.0), (3.0, 2.0), (2.0, 3.0), (2.0, 3.0), (4.0, 1.9)];
    assert_eq!(value(&instance(AREA, wall, planks), &["--target", "24", "--evaluations", "1000000"]), 24.0);
}

#[test]
fn a_piece_that_only_fits_the_middle_is_placed_among_many_small_ones() {
    let sizes = std::iter::repeat_n((1.0, 1.0), 150).chain([(14.0, 14.0)]);
    assert!(value(&instance(AREA, "circle = 10", sizes), &["--evaluations", "30000"]) > 196.0 + 60.0);
}

#[test]
fn needles_that_are_hard_to_place_do_not_hold_a_count_back() {
    let count = |needles: u32| {
        let sizes = assorted(60).chain((0..needles).map(|index| (15.9 + f64::from(index) / 200.0, 0.06)));
        value(&instance("objective = 'max-count'", "circle = 8", sizes), &["--evaluations", "200000"])
    };
    assert!(count(10) >= count(0) - 1.0);
}

#[test]
fn the_density_holds_in_any_units_and_the_items_order_changes_nothing() {
    for unit in [1e-4, 1.0, 1e4] {
        let (wall, sizes) =
            (format!("circle = {:e}", 12.0 * unit), || assorted(100).map(|(x, y)| (x * unit, y * unit)));
        let [forwards, backwards] = [instance(AREA, &wall, sizes()), instance(AREA, &wall, sizes().rev())]
            .map(|text| value(&text, &["--evaluations", "40000"]) / (std::f64::consts::PI * 144.0 * unit * unit));
        assert!(forwards > 0.92 && (forwards - backwards).abs() < 1e-12, "{unit}: {forwards}, {backwards}");
    }
}

#[test]
fn a_timed_run_replays_from_its_evaluation_count() {
    let text = instance(AREA, "circle = 6", assorted(30));
    let timed = solve(&text, &["--cpu-seconds", "0.1"]);
    assert_eq!(timed["placements"], solve(&text, &["--evaluations", &timed["evaluations"].to_string()])["placements"]);
}

#[test]
fn nothing_is_placed_when_nothing_fits() {
    assert_eq!(value(&instance(AREA, "circle = 0.5", assorted(5)), &[]), 0.0);
}

#[test]
fn each_kept_layout_is_proved_above_the_best_known_value() {
    let Some(data) = shared("data") else { return };
    let (folder, known) = (Folder::new(), fs::read_to_string(repository("data/bouzid/best-known.csv")).unwrap());
    let kept =
        fs::read_dir(repository("results/reference/above-best-known")).unwrap().map(|entry| entry.unwrap().path());
    let layouts: Vec<_> = kept.filter(|path| path.extension().is_some_and(|ending| ending == "json")).collect();
    assert!(!layouts.is_empty());
    for path in layouts {
        let layout: Value = serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        let name = layout["instance"].as_str().unwrap();
        let [set, fraction, rest] = name.splitn(3, '-').collect::<Vec<_>>()[..] else { panic!("{name}") };
        let (rotation, objective) = rest.split_at(rest.find("-max").unwrap());
        let file =
            data.join(if set.ends_with('0') { "bouzid-salhi" } else { "lopez-beasley" }).join(format!("{set}.txt"));
        let options = ["--fraction", fraction, "--rotation", rotation, "--objective", &objective[1..]];
        folder.write("a.toml", folder.run(&[&["import", file.to_str().unwrap()], &options[..]].concat(), 0).stdout);
        let verified: f64 =
            folder.run(&["verify", "--exact", "a.toml", path.to_str().unwrap()], 0).stdout.trim().parse().unwrap();
        let row = known.lines().find_map(|line| line.strip_prefix(&format!("{name},"))).unwrap();
        assert!(verified > row.split(',').next().unwrap().parse::<f64>().unwrap() + 5e-5, "{name}");
    }
}
