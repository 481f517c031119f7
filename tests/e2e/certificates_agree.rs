//! `verify --exact` against the checker in Python, and both against cases worked out by hand.

use std::process::Command;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::support::{Folder, repository, skip};

/// Runs the checker on many pairs of files in one process, and prints the exit status of each.
const DRIVER: &str = "
import contextlib, io, sys
code, files = compile(open(sys.argv[1]).read(), sys.argv[1], 'exec'), sys.argv[2:]
for sys.argv[1:] in zip(files[::2], files[1::2]):
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(code, {'__name__': '__main__'})
        print(0)
    except SystemExit as stop:
        print(stop.code)
";

/// Says what the test skips if not.
pub fn has_python() -> bool {
    static IS_THERE: OnceLock<bool> = OnceLock::new();
    let ask = || Command::new("python3").args(["-S", "-c", "import tomllib"]).output();
    let is_there = *IS_THERE.get_or_init(|| ask().is_ok_and(|run| run.status.success()));
    if !is_there {
        skip("Python 3.11 is not installed, so the scripts are not run");
    }
    is_there
}

/// Checks that the Python checker gives each instance and certificate this exit status.
#[track_caller]
pub fn python_agrees(folder: &Folder, cases: &[(String, String, i32)]) {
    if !has_python() {
        return;
    }
    let mut python = Command::new("python3");
    // Without installed packages, which it must not need.
    python.current_dir(folder.path("")).args(["-S", "-c", DRIVER, &repository("scripts/check_certificate.py")]);
    let output = python.args(cases.iter().flat_map(|(instance, file, _)| [instance, file])).output().unwrap();
    let statuses: Vec<i32> =
        String::from_utf8_lossy(&output.stdout).lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(statuses.len(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    for ((instance, file, expected), status) in cases.iter().zip(statuses) {
        assert_eq!(status, *expected, "{}\n{}", folder.read(instance), folder.read(file));
    }
}

pub fn rational(text: &str) -> BigRational {
    text.parse().unwrap()
}

/// Far below what a double can tell.
fn least() -> BigRational {
    BigRational::new(1.into(), BigInt::from(10).pow(60))
}

fn placement(item: usize, numbers: [&str; 4], mirror: bool) -> Value {
    let [x, y, cos, sin] = numbers.map(|text| rational(text).to_f64().unwrap());
    let exact = json!({"x": numbers[0], "y": numbers[1], "cos": numbers[2], "sin": numbers[3]});
    json!({"item": item, "x": x, "y": y, "angle": libm::atan2(sin, cos), "mirror": mirror, "exact": exact})
}

fn nudged(certificate: &Value, pointer: &str, sign: i32) -> Value {
    let mut nudged = certificate.clone();
    let number = nudged.pointer_mut(pointer).unwrap();
    *number = json!((rational(number.as_str().unwrap()) + least() * BigInt::from(sign)).to_string());
    nudged
}

/// Cases as packbench judged them.
struct Trials(Folder, Vec<(String, String, i32)>);

impl Trials {
    fn judge(&mut self, instance: &str, certificate: &Value) -> i32 {
        let [first, second] = ["toml", "json"].map(|ending| format!("{}.{ending}", self.1.len()));
        self.0.write(&first, instance).write(&second, certificate.to_string());
        let status = self.0.command(&["verify", "--exact", &first, &second]).output().unwrap().status.code().unwrap();
        self.1.push((first, second, status));
        status
    }
}

const LEVEL: [&str; 2] = ["1", "0"];
const ELL: &str = "polygon = [[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]";
const FRAME: &str = "rectangle = [4, 4]\nholes = [[[-1,-1],[1,-1],[1,1],[-1,1]]]";
const WASHER: &str = "circle = 2\nholes = [[[-1,-1],[1,-1],[1,1],[-1,1]]]";

fn instance(top: &str, items: &[&str]) -> String {
    let items: String = items.iter().map(|item| format!("[[items]]\n{item}\n")).collect();
    format!("rotation = 'free'\nmirror = true\nobjective = {top}\n{items}")
}

#[test]
fn a_touch_passes_and_the_least_overlap_fails_both_checkers() {
    let (wide, square) = ("'max-count'\n[container]\ncircle = 99", "rectangle = [2, 2]");
    let spaced = "'max-count'\ngap = 0.5\n[container]\ncircle = 99";
    let (x, bound) = ("/placements/1/exact/x", "/bound");
    // The first item lies at the origin. The second is given, and then the number to lower.
    let cases = [
        (wide, ["circle = 2", "circle = 3"], ["3", "4"], LEVEL, "2", x),
        (wide, ["rectangle = [0.1, 1]", "rectangle = [0.2, 1]"], ["3/20", "0"], LEVEL, "2", x),
        (wide, [square, "circle = 5"], ["4", "5"], LEVEL, "2", x),
        // This double lies midway between two decimals of 17 digits.
        (
            wide,
            ["circle = 1.0000076293945312", "circle = 1"],
            ["20000076293945312/10000000000000000", "0"],
            LEVEL,
            "2",
            x,
        ),
        (wide, [square, square], ["12/5", "0"], ["3/5", "4/5"], "2", x),
        (wide, [ELL, square], ["2", "2"], LEVEL, "2", x),
        (wide, [FRAME, square], ["0", "0"], LEVEL, "2", x),
        (wide, [WASHER, "circle = 1"], ["0", "0"], LEVEL, "2", x),
        (spaced, [square, square], ["23/10", "12/5"], LEVEL, "2", x),
        (spaced, [FRAME, "circle = 0.25"], ["-1/4", "0"], LEVEL, "2", x),
        ("'max-count'\n[container]\ncircle = 13\nmargin = 1", [square, "circle = 2"], ["-6", "8"], LEVEL, "2", x),
        (&format!("{wide}\nmargin = 1\nforbidden = [[[5,0],[6,0],[5,1]]]"), [square; 2], ["8", "0"], LEVEL, "2", x),
        (
            "'max-count'\n[container]\npolygon = [[-1,-1],[9,-1],[9,5],[3,5],[3,1],[-1,1]]",
            [square; 2],
            ["4", "2"],
            LEVEL,
            "2",
            x,
        ),
        ("'min-radius'", [square; 2], ["2", "3"], LEVEL, "5", bound),
        ("'min-balanced-radius'", ["circle = 1", "circle = 2"], ["5", "0"], LEVEL, "5", bound),
        ("'min-balanced-radius'", ["circle = 1\nmass = 3", "circle = 2\nmass = 1"], ["4", "0"], LEVEL, "5", bound),
        ("'min-length'\n[container]\nstrip = 2", [ELL, ELL], ["3", "2"], ["-1", "0"], "3", bound),
        ("'min-scale'\n[container]\nrectangle = [0.3, 0.3]", [ELL, ELL], ["3", "2"], ["-1", "0"], "10", bound),
    ];
    let mut trials = Trials(Folder::new(), Vec::new());
    for (top, items, [x, y], [cos, sin], bound, number) in cases {
        let placements = [placement(0, ["0", "0", "1", "0"], false), placement(1, [x, y, cos, sin], false)];
        let (instance, touching) = (instance(top, &items), json!({"bound": bound, "placements": placements}));
        assert_eq!(trials.judge(&instance, &touching), 0, "{instance}");
        assert_eq!(trials.judge(&instance, &nudged(&touching, number, -1)), 1, "{instance}");
    }
    python_agrees(&trials.0, &trials.1);
}

#[test]
fn a_broken_rule_fails_both_checkers() {
    let (upright, slanted) = (["5", "5", "0", "1"], ["5", "5", "3/5", "4/5"]);
    let one = |bound: &str, numbers, mirror| json!({"bound": bound, "placements": [placement(0, numbers, mirror)]});
    let sound = one("1", upright, false);
    let with = |pointer: &str, value: Value| {
        let mut changed = sound.clone();
        *changed.pointer_mut(pointer).unwrap() = value;
        changed
    };
    let two = with("/placements", json!([placement(0, upright, false), placement(0, ["2", "2", "1", "0"], false)]));
    let (boxed, area) = ("'max-count'\n[container]\nrectangle = [9, 9]", "'max-area'\n[container]\nrectangle = [9, 9]");
    let cases = [
        (boxed, "rotation = [90, 45]", sound.clone(), 0),
        (boxed, "rotation = [0, 180]", sound.clone(), 1),
        (boxed, "rotation = [53.13010235415598]", one("1", slanted, false), 1),
        (boxed, "mirror = false", one("1", upright, true), 1),
        (boxed, "", nudged(&sound, "/placements/0/exact/sin", -1), 1),
        (boxed, "", nudged(&sound, "/bound", 1), 1),
        (boxed, "", with("/placements/0/x", json!(5.000001)), 1),
        (boxed, "", with("/placements/0/angle", json!(0)), 1),
        (boxed, "", with("/placements/0/item", json!(1)), 1),
        (boxed, "", two, 1),
        (area, "", one("314159265358979323846/100000000000000000000", upright, false), 0),
        (area, "", one("314159265358979323847/100000000000000000000", upright, false), 1),
        ("'min-radius'", "count = 2", one("99", upright, false), 1),
        ("'min-scale'\n[container]\npolygon = [[-1,-1],[1,-1],[1,1],[-1,1]]", "", one("-9", upright, false), 1),
        (boxed, "", with("/bound", json!("1/0")), 2),
        (boxed, "", with("/bound", json!("1e999999999")), 2),
        (boxed, "", with("/bound", json!("1".repeat(201))), 2),
        (boxed, "", with("/placements/0/exact", Value::Null), 2),
        ("'max-count'\n[container]\nconstraints = ['x^2 + y^2 <= 999']", "", sound.clone(), 2),
        // In these faulty instances, the bound or the overlap would have no meaning.
        ("'min-length'\n[container]\nrectangle = [9, 9]", "", sound.clone(), 2),
        ("'min-radius'\n[container]\ncircle = 99", "", sound.clone(), 2),
        (&format!("{boxed}\nmargin = -1"), "", sound.clone(), 2),
        (&format!("{boxed}\nmargin = nan"), "", sound.clone(), 2),
    ];
    let mut trials = Trials(Folder::new(), Vec::new());
    for (top, rule, certificate, status) in cases {
        let instance = instance(top, &[&format!("circle = 1\n{rule}")]);
        assert_eq!(trials.judge(&instance, &certificate), status, "{instance}{certificate}");
    }
    python_agrees(&trials.0, &trials.1);
}

/// No sides cross in any of these, so a test for crossings alone would pass them.
#[test]
fn an_overlap_without_a_crossing_fails_both_checkers() {
    let (wide, square, small) = ("'max-count'\n[container]\ncircle = 99", "rectangle = [2, 2]", "rectangle = [1, 1]");
    let notched = "'max-count'\n[container]\npolygon = [[-1,-1],[9,-1],[9,9],[5,9],[5,3],[3,3],[3,9],[-1,9]]";
    let forbidden = format!("{wide}\nforbidden = [[[4,4],[6,4],[6,6],[4,6]]]");
    let cases = [
        (wide, [square, square], ["0", "0"]),
        (wide, [square, square], ["1", "0"]),
        (wide, [square, small], ["0", "0"]),
        (wide, [small, square], ["1/2", "1/2"]),
        (wide, ["circle = 1"; 2], ["0", "0"]),
        (wide, [square, "circle = 0.5"], ["0", "0"]),
        (wide, ["circle = 5", square], ["0", "0"]),
        (wide, [FRAME, FRAME], ["0", "0"]),
        (wide, [WASHER, WASHER], ["0", "0"]),
        (wide, [FRAME, small], ["3/2", "0"]),
        ("'max-count'\ngap = 0.6\n[container]\ncircle = 99", [FRAME, small], ["0", "0"]),
        (notched, [square, square], ["4", "4"]),
        (notched, [square, "circle = 0.5"], ["4", "6"]),
        (notched, [square, square], ["500", "0"]),
        (&forbidden, [square, square], ["5", "5"]),
        (&forbidden, [square, small], ["5", "5"]),
        (&forbidden, [square, "circle = 3"], ["5", "5"]),
    ];
    let mut trials = Trials(Folder::new(), Vec::new());
    for (top, items, [x, y]) in cases {
        let placements = [placement(0, ["0", "0", "1", "0"], false), placement(1, [x, y, "1", "0"], false)];
        let instance = instance(top, &items);
        assert_eq!(trials.judge(&instance, &json!({"bound": "2", "placements": placements})), 1, "{instance}");
    }
    python_agrees(&trials.0, &trials.1);
}

/// Whole positions and small shapes make many exact touches, which the nudges then probe.
#[test]
fn the_checkers_agree_on_random_certificates() {
    let shapes = [ELL, FRAME, WASHER, "circle = 1", "rectangle = [2, 2]", "polygon = [[0,0],[0,3],[4,0]]"];
    let tops = [
        "'max-count'\n[container]\nrectangle = [9, 8]\nforbidden = [[[4,0],[5,0],[5,1],[4,1]]]",
        "'max-area'\ngap = 1\n[container]\ncircle = 11\nmargin = 1",
        "'max-value'\n[container]\npolygon = [[-2,-2],[10,-2],[10,10],[5,10],[5,7],[4,7],[4,10],[-2,10]]",
        "'min-length'\n[container]\nstrip = 9\nmargin = 1",
        "'min-scale'\n[container]\nrectangle = [1, 1]",
        "'min-balanced-radius'",
    ];
    let turns = [LEVEL, ["0", "1"], ["-1", "0"], ["0", "-1"], ["3/5", "4/5"], ["-4/5", "3/5"]];
    let (mut trials, mut rng) = (Trials(Folder::new(), Vec::new()), Xoshiro256PlusPlus::seed_from_u64(1));
    let (mut passed, mut touches) = (0, 0);
    for top in tops.iter().cycle().take(120) {
        let instance = instance(top, &[(); 2].map(|()| shapes[rng.random_range(0..shapes.len())]));
        let placements = [0, 1].map(|item| {
            let [x, y] = [(); 2].map(|()| rng.random_range(2..8).to_string());
            let [cos, sin] = turns[rng.random_range(0..turns.len())];
            placement(item, [&x, &y, cos, sin], rng.random_bool(0.5))
        });
        let bound = if top.contains("max") {
            "2"
        } else if top.contains("balanced") {
            "5"
        } else {
            "9"
        };
        let certificate = json!({"bound": bound, "placements": placements});
        if trials.judge(&instance, &certificate) == 0 {
            passed += 1;
            for (axis, sign) in [("x", 1), ("x", -1), ("y", 1), ("y", -1)] {
                touches += trials.judge(&instance, &nudged(&certificate, &format!("/placements/1/exact/{axis}"), sign));
            }
        }
    }
    assert!((15..105).contains(&passed) && touches >= 5, "{passed} passed, with {touches} touches");
    python_agrees(&trials.0, &trials.1);
}

/// The cosine and sine of π times a fraction below 2, within 1e-35, by their series in whole numbers of 1e-40.
fn true_direction(top: usize, bottom: usize) -> [BigRational; 2] {
    let one = BigInt::from(10).pow(40);
    let angle = "31415926535897932384626433832795028841971".parse::<BigInt>().unwrap() * top / bottom;
    let (mut sums, mut term) = ([BigInt::ZERO, BigInt::ZERO], one.clone());
    for power in 0..100_usize {
        sums[power % 2] += if power % 4 < 2 { term.clone() } else { -&term };
        term = term * &angle / &one / (power + 1);
    }
    sums.map(|sum| BigRational::new(sum, one.clone()))
}

/// So a certificate for the generated decimals holds for the true shapes too.
#[test]
fn a_generated_regular_item_contains_the_true_one_and_a_container_lies_within_it() {
    let (folder, error) = (Folder::new(), BigRational::new(1.into(), BigInt::from(10).pow(25)));
    for sides in [3, 5, 6, 7, 8, 9, 10, 12] {
        let settings = format!("shape=regular container=regular sides={sides} container_sides={sides}");
        let arguments = ["generate", "copies"].into_iter().chain(settings.split(' ').flat_map(|pair| ["--set", pair]));
        let file: Value = toml::from_str(&folder.run(&arguments.collect::<Vec<_>>(), 0).stdout).unwrap();
        let decimal = |number: &Value| {
            let text = number.as_f64().unwrap().to_string();
            let (whole, places) = text.split_once('.').unwrap_or((&text, ""));
            rational(&format!("{whole}{places}/1{}", "0".repeat(places.len())))
        };
        let corners = |table: &Value| -> Vec<[BigRational; 2]> {
            table["polygon"].as_array().unwrap().iter().map(|pair| [decimal(&pair[0]), decimal(&pair[1])]).collect()
        };
        let diameter = true_direction(1, sides)[1].recip();
        let true_corner = |index: usize| {
            let [cos, sin] = true_direction(2 * index + 1, sides);
            [sin, -cos].map(|part| part * &diameter / BigInt::from(2))
        };
        let truth: Vec<_> = (0..sides).map(true_corner).collect();
        // What lies to the left of every side of an anticlockwise ring lies within it, and so does its hull.
        let holds = |outer: &[[BigRational; 2]], inner: &[[BigRational; 2]]| {
            outer.iter().zip(outer.iter().cycle().skip(1)).all(|([ax, ay], [bx, by])| {
                inner.iter().all(|[x, y]| ((bx - ax) * (y - ay) - (by - ay) * (x - ax) - &error).is_positive())
            })
        };
        assert!(holds(&corners(&file["items"][0]), &truth), "the item of {sides} sides");
        assert!(holds(&truth, &corners(&file["container"])), "the container of {sides} sides");
    }
}
