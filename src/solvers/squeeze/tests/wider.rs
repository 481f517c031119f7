//! Strips, scaled containers, values, listed angles, mirror images, holes, gaps and margins.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{CONTAINERS, ITEMS, solve_in_general, value};
use crate::formats::test_instance;
use crate::search::{Budget, Context, Generator};
use crate::solvers::squeeze::Squeeze;
use crate::solvers::testing::solve;
use crate::verify::verify;

const WITH_HOLES: [&str; 2] = [
    "[[items]]\nrectangle = [2.6, 2.2]\nholes = [[[-1, -0.8], [1, -0.8], [1, 0.8], [-1, 0.7]]]\ncount = 1\n",
    "[[items]]\ncircle = 1.4\nholes = [[[-0.8, -0.8], [0.8, -0.8], [0.8, 0.8], [-0.8, 0.8]]]\ncount = 1\n",
];
const RULES: [&str; 6] = ["'none'", "'right-angle'", "'free'", "[0, 180]", "[90]", "[20, 50, 200]"];
const SCALED: [&str; 4] = [
    "circle = 2",
    "rectangle = [2, 1]",
    "polygon = [[-1, -1], [3, 0], [0, 2]]",
    "rectangle = [1, 1]\nforbidden = [[[2, 2], [3, 2], [2, 3]]]",
];
const STRIPS: [&str; 2] = ["strip = 5", "strip = 6\nforbidden = [[[1, 0], [3, 0], [2, 3]]]"];

/// Some mixture of all that the model offers, in this kind of container.
pub fn random_instance(objective: &str, rng: &mut Generator) -> String {
    let containers = match objective {
        "min-length" => &STRIPS[..],
        "min-scale" => &SCALED[..],
        _ => &CONTAINERS[..],
    };
    let [gap, margin] = [(); 2].map(|()| [0.0, 0.15, 0.4].choose(rng).unwrap());
    let (rule, mirror) = (RULES.choose(rng).unwrap(), rng.random::<bool>());
    let mut text = format!("objective = '{objective}'\nrotation = {rule}\nmirror = {mirror}\ngap = {gap}\n");
    if !objective.ends_with("radius") {
        text += &format!("[container]\n{}\nmargin = {margin}\n", containers.choose(rng).unwrap());
    }
    for _ in 0..rng.random_range(1..4) {
        text += [&ITEMS[..], &WITH_HOLES[..]].concat().choose(rng).unwrap();
        text += &format!("value = {}\n", rng.random_range(1..9));
        if rng.random_bool(0.3) {
            text += &format!("rotation = {}\nmirror = {}\n", RULES.choose(rng).unwrap(), rng.random::<bool>());
        }
    }
    if objective.starts_with("max") { text.replace("count = 3", "count = 9") } else { text }
}

/// By whichever strategy the shapes choose.
fn best(text: &str, evaluations: u64) -> f64 {
    let instance = test_instance(text);
    verify(&instance, &solve(&Squeeze, &instance, serde_json::json!({}), 1, Some(evaluations))).unwrap()
}

fn assert_reaches(text: &str, optimum: f64) {
    let found = value(text, 400_000, Some(if text.contains("'max-") { optimum } else { optimum + 1e-6 }));
    assert!((found - optimum).abs() <= 1e-6, "{found}, not {optimum}, for\n{text}");
}

#[test]
fn every_mixture_has_a_layout_at_any_stop_and_the_verifier_refuses_none_that_is_offered() {
    let rng = &mut Generator::seed_from_u64(1);
    let objectives =
        ["max-value", "max-count", "min-length", "min-length", "min-scale", "min-radius", "min-balanced-radius"];
    for objective in objectives.into_iter().cycle().take(105) {
        let text = random_instance(objective, rng);
        let instance = test_instance(&text);
        let values = [1, 1500].map(|evaluations| {
            let context =
                &mut Context::new(&instance, 1, Budget { evaluations: Some(evaluations), ..Budget::default() }, None);
            let layout =
                solve_in_general(&instance, context).unwrap_or_else(|failure| panic!("{failure:?} on\n{text}"));
            assert_eq!(context.refused_offers(), 0, "{text}");
            verify(&instance, &layout).unwrap()
        });
        assert!(values[1] > 0.0 && !instance.objective().prefers(values[0], values[1]), "{values:?} on\n{text}");
    }
}

#[test]
fn the_smallest_squares_that_are_proven_are_reached() {
    let square =
        |rest: &str| format!("objective = 'min-scale'\nrotation = 'free'\n[container]\nrectangle = [1, 1]\n{rest}");
    assert_reaches(&square("[[items]]\ncircle = 1\ncount = 2"), 2.0 + 2.0_f64.sqrt());
    assert_reaches(&square("margin = 0.25\n[[items]]\ncircle = 1\ncount = 5"), 2.5 + 2.0 * 2.0_f64.sqrt());
    // Göbel 1979.
    assert_reaches(&square("[[items]]\nrectangle = [1, 1]\ncount = 5"), 2.0 + 0.5_f64.sqrt());
}

#[test]
fn a_strip_is_filled_exactly_where_the_allowed_poses_permit_it() {
    let strip = |rules: &str, item: &str| {
        format!("objective = 'min-length'\n{rules}\n[container]\nstrip = 2\n[[items]]\n{item}")
    };
    let wedges = "polygon = [[0, 0], [3, 0], [0, 2]]\ncount = 4";
    assert_reaches(&strip("rotation = [0, 180]", wedges), 6.0);
    assert_reaches(&strip("", wedges), 12.0);
    // The mirror image fills the notch that a half turn cannot.
    let steps = "polygon = [[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [0, 2]]\n[[items]]\npolygon = [[0, 2], [3, 2], [3, 1], [1, 1], [1, 0], [0, 0]]";
    assert_reaches(&strip("mirror = true", steps), 4.0);
    assert_reaches(&strip("", steps), 6.0);
    assert_reaches(&strip("rotation = [90]", "rectangle = [2, 0.5]\ncount = 3"), 1.5);
}

#[test]
fn units_and_the_order_of_the_items_do_not_change_the_nesting() {
    let outlines: [&[[f64; 2]]; 3] = [
        &[[0.0, 0.0], [3.0, 0.5], [1.0, 2.0]],
        &[[0.0, 0.0], [2.0, 0.0], [2.0, 0.7], [0.7, 0.7], [0.7, 2.0], [0.0, 2.0]],
        &[[0.0, 0.0], [4.0, 0.0], [3.0, 1.0], [4.0, 2.5], [0.5, 2.0]],
    ];
    let length = |scale: f64, order: [usize; 3]| {
        let corners =
            |index: usize| outlines[index].iter().map(|corner| corner.map(|at| at * scale)).collect::<Vec<_>>();
        let items = order.map(|index| format!("[[items]]\npolygon = {:?}\ncount = 4\n", corners(index))).concat();
        best(
            &format!("objective = 'min-length'\nrotation = [0, 180]\n[container]\nstrip = {:?}\n{items}", 6.0 * scale),
            5000,
        ) / scale
    };
    let expected = length(1.0, [0, 1, 2]);
    assert_eq!([length(1.0 / 1024.0, [2, 0, 1]), length(1_048_576.0, [1, 2, 0])], [expected; 2]);
}

#[test]
fn an_item_too_wide_for_the_strip_is_a_failure_unless_some_angle_lays_it_across() {
    let strip = |rule: &str| {
        let item = "polygon = [[0, 0], [5, 4], [4.8, 4.3], [0, 0.4]]";
        test_instance(&format!(
            "objective = 'min-length'\nrotation = '{rule}'\n[container]\nstrip = 1\n[[items]]\n{item}"
        ))
    };
    let budget = Budget { evaluations: Some(100), ..Budget::default() };
    let succeeds = |instance| solve_in_general(&instance, &mut Context::new(&instance, 1, budget, None)).is_ok();
    assert_eq!(["right-angle", "free"].map(strip).map(succeeds), [false, true]);
}

#[test]
fn a_gap_and_a_margin_are_true_distances() {
    let sheet = |side: f64, items: &str| {
        format!("objective = 'max-count'\ngap = 0.5\n[container]\nrectangle = [{side}, {side}]\nmargin = 0.25\n{items}")
    };
    let unequal = "[[items]]\nrectangle = [2, 2]\ncount = 3\n[[items]]\nrectangle = [2, 1.99]\ncount = 3";
    for items in ["[[items]]\nrectangle = [2, 2]\ncount = 9", unequal] {
        assert_eq!(best(&sheet(5.0, items), 3000), 4.0);
        assert!(best(&sheet(4.98, items), 3000) < 4.0);
    }
    // Corner to corner, two squares need only the gap over √2 along each axis.
    for (rule, square) in
        [("none", "rectangle = [2, 2]"), ("none", "polygon = [[0, 0], [2, 0], [2, 2], [0.1, 2], [0, 1.9]]")]
    {
        let text = format!(
            "objective = 'min-scale'\nrotation = '{rule}'\ngap = 1\n[container]\nrectangle = [1, 1]\n[[items]]\n{square}\ncount = 2"
        );
        let found = value(&text, 60_000, Some(4.0 + 0.5_f64.sqrt() + 1e-6));
        assert!((4.6..=4.0 + 0.5_f64.sqrt() + 1e-6).contains(&found), "{found} for {square}");
    }
}

#[test]
fn small_items_go_into_the_holes_of_large_ones() {
    let frame = "[[items]]\nrectangle = [4, 4]\nholes = [[[-1, -1], [1, -1], [1, 1], [-1, 1]]]\ncount = 2\n";
    assert_reaches(
        &format!("objective = 'min-length'\n[container]\nstrip = 4\n{frame}[[items]]\nrectangle = [2, 1]\ncount = 4"),
        8.0,
    );
    assert_reaches(
        &format!("objective = 'max-count'\n[container]\nrectangle = [8, 4]\n{frame}[[items]]\ncircle = 0.9\ncount = 2"),
        4.0,
    );
}

#[test]
fn awkward_but_plain_cases_get_their_plain_answers() {
    let strip = |rule: &str, height: f64, item: &str| {
        format!("objective = 'min-length'\nrotation = {rule}\n[container]\nstrip = {height}\n[[items]]\n{item}")
    };
    // Only the longest side down fits, and pairs of those make a row.
    assert!(best(&strip("'free'", 2.5, "polygon = [[0, 0], [4, 0], [0, 3]]\ncount = 410"), 3000) < 1100.0);
    assert!(
        best(&strip("'none'", 1.2, "polygon = [[5000, 5000.4], [5002, 5000.4], [5000, 5001.6]]\ncount = 2"), 10) < 4.01
    );
    assert!(
        best(
            &strip("[10]", 10.0, "circle = 5\nholes = [[[-2, -2], [2, -2], [2, 2], [-2, 2]]]\n[[items]]\ncircle = 1"),
            3000
        ) < 10.01
    );
    // With the gap, many small pieces cover more than the large one; without it they do not.
    let items = "[[items]]\nrectangle = [10, 9.5]\n[[items]]\nrectangle = [1.2, 1.2]\ncount = 25";
    assert_eq!(
        best(&format!("objective = 'max-area'\ngap = 1\n[container]\nrectangle = [10, 10]\n{items}"), 3000),
        95.0
    );
}

#[test]
fn values_decide_which_items_go_in() {
    // The densest bar is in no best choice, which is the bars of 6 and 4.
    let bar = |(length, worth): (f64, f64)| format!("[[items]]\nrectangle = [{length}, 1]\nvalue = {worth}\n");
    let bars = [(7.0, 15.0), (6.0, 11.0), (4.0, 7.0), (2.5, 1.0), (0.5, 0.0), (9.9, 9.9)].map(bar).concat();
    assert_reaches(&format!("objective = 'max-value'\n[container]\nrectangle = [10, 1]\n{bars}"), 18.0);
}

#[test]
fn more_kinds_of_item_or_more_freedom_to_turn_make_no_layout_clearly_worse() {
    const SHAPES: [&str; 6] = [
        "circle = 1.7",
        "rectangle = [2, 2]",
        "rectangle = [3, 1]",
        "polygon = [[0, 0], [3, 0], [0, 2]]",
        "polygon = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]",
        "polygon = [[0, 0], [6, 0], [6, 6], [5.9, 6], [5.9, 0.1], [0.1, 0.1], [0.1, 6], [0, 6]]",
    ];
    let rng = &mut Generator::seed_from_u64(2);
    for trial in 0..12 {
        let (objective, [width, height]) =
            (["max-count", "max-area"][trial % 2], [(); 2].map(|()| rng.random_range(9..15)));
        let solved = |rule: &str, shapes: &[&str]| {
            let items: String =
                shapes.iter().map(|shape| format!("[[items]]\n{shape}\ncount = 'unlimited'\n")).collect();
            best(
                &format!(
                    "objective = '{objective}'\nrotation = {rule}\n[container]\nrectangle = [{width}, {height}]\n{items}"
                ),
                12_000,
            )
        };
        let shapes: Vec<&str> = SHAPES.sample(rng, 2).copied().collect();
        let [fewer, more] =
            [["'none'", "[0, 180]"], ["[0, 180]", "'right-angle'"], ["'right-angle'", "'free'"]][trial % 3];
        let alone = solved(fewer, &shapes[..1]);
        for (offered, found) in [("kinds", solved(fewer, &shapes)), ("turns", solved(more, &shapes[..1]))] {
            assert!(found >= 0.95 * alone, "{found} against {alone} with more {offered}: trial {trial}, {shapes:?}");
        }
    }
}

#[test]
fn a_grid_of_one_kind_and_a_lattice_of_pairs_are_found_at_once() {
    let sheet = |objective: &str, rule: &str, side: u32, shapes: &[&str]| {
        let items: String = shapes.iter().map(|shape| format!("[[items]]\n{shape}\ncount = 'unlimited'\n")).collect();
        best(
            &format!(
                "objective = '{objective}'\nrotation = '{rule}'\n[container]\nrectangle = [{side}, {side}]\n{items}"
            ),
            2000,
        )
    };
    let bracket = "polygon = [[0, 0], [6, 0], [6, 6], [5.9, 6], [5.9, 0.1], [0.1, 0.1], [0.1, 6], [0, 6]]";
    assert!(sheet("max-count", "none", 10, &[bracket, "rectangle = [2, 2]"]) >= 25.0);
    assert_eq!(sheet("max-area", "none", 20, &["circle = 3", "rectangle = [2, 2]"]), 400.0);
    assert_eq!(sheet("max-count", "free", 30, &["polygon = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]"]), 300.0);
    assert_eq!(sheet("max-count", "right-angle", 24, &["polygon = [[0, 0], [3, 0], [0, 2]]"]), 192.0);
}
