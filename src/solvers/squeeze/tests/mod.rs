pub mod wider;

use super::problem::Problem;
use super::{best_offered, schedule};
use crate::formats::test_instance;
use crate::model::{Instance, Layout};
use crate::search::{Budget, Context};
use crate::solvers::Failure;
use crate::verify::verify;

pub const ROTATIONS: [&str; 3] = ["none", "right-angle", "free"];

pub const CONTAINERS: [&str; 6] = [
    "circle = 4",
    "rectangle = [8, 6]",
    "rectangle = [8, 7]\nforbidden = [[[0, 0], [2, 0], [2, 1], [0, 1]], [[4, 3], [6, 3], [5, 4], [6, 5], [4, 5]]]",
    "polygon = [[0, 0], [9, 0], [9, 7], [7, 4], [5, 7], [3, 5], [0, 7]]",
    "polygon = [[100, 50], [111, 52], [103, 60]]",
    "constraints = ['x^2/3 <= y', 'x^2/12 + y <= 8']",
];

pub const ITEMS: [&str; 4] = [
    "[[items]]\ncircle = 0.9\ncount = 3\n[[items]]\ncircle = 0.5\ncount = 2\n",
    "[[items]]\nrectangle = [2.5, 1]\ncount = 3\n[[items]]\nrectangle = [1, 1.5]\ncount = 2\n",
    "[[items]]\npolygon = [[5, 5], [7, 5.5], [5.5, 7]]\ncount = 3\n",
    "[[items]]\npolygon = [[0, 0], [2, 0], [2, 0.7], [0.7, 0.7], [0.7, 2], [0, 2]]\ncount = 3\n",
];

fn solve_in_general(instance: &Instance, context: &mut Context) -> Result<Layout, Failure> {
    let _why_it_ended = schedule::search_without_boxes(&Problem::new(instance), context);
    best_offered(instance, context).map(|(_, layout)| layout)
}

/// The layout, and the evaluations that it took.
pub fn run(instance: &Instance, evaluations: u64, target: Option<f64>) -> (Layout, u64) {
    let context =
        &mut Context::new(instance, 1, Budget { evaluations: Some(evaluations), ..Budget::default() }, target);
    (solve_in_general(instance, context).unwrap(), context.evaluations())
}

pub fn value(text: &str, evaluations: u64, target: Option<f64>) -> f64 {
    let instance = test_instance(text);
    verify(&instance, &run(&instance, evaluations, target).0).unwrap_or_else(|faults| panic!("{faults:?} in\n{text}"))
}

#[test]
fn every_kind_of_instance_has_a_feasible_layout_at_any_stop_and_a_later_stop_is_no_worse() {
    let crowded = |items: &str| items.replace("count = 3", "count = 12");
    let mut texts = Vec::new();
    for (index, items) in ITEMS.map(str::to_owned).into_iter().chain([ITEMS.concat()]).enumerate() {
        for (turn, rotation) in ROTATIONS.into_iter().enumerate() {
            for objective in ["min-radius", "min-balanced-radius"] {
                texts.push(format!("objective = '{objective}'\nrotation = '{rotation}'\n{items}"));
            }
            for (place, container) in CONTAINERS.into_iter().enumerate() {
                let objective =
                    ["max-count", "max-area", "min-overlap"][(turn + place) % if index == 0 { 3 } else { 2 }];
                let items = crowded(&items).replace("circle = 0.9\ncount = 12", "circle = 0.9\ncount = 18");
                texts.push(format!(
                    "objective = '{objective}'\nrotation = '{rotation}'\n[container]\n{container}\n{items}"
                ));
            }
        }
    }
    for text in texts {
        let values = [1, 30, 600].map(|evaluations| value(&text, evaluations, None));
        let objective = test_instance(&text).objective();
        assert!(values.is_sorted_by(|&earlier, &later| !objective.prefers(earlier, later)), "{values:?} on\n{text}");
        assert!(values[2] > 0.0 || text.contains("min-overlap"), "{text}");
    }
}

#[test]
fn corners_repeated_but_for_rounding_change_no_layout() {
    let layout = |repeat: &str| {
        let ring = |size: u32| format!("[[0, 0], [{size}, 0], [{size}, 1], [1, {size}], [0, {size}]{repeat}]");
        let (wall, region, item) = (ring(9), ring(2), ring(3));
        let container = format!("[container]\npolygon = {wall}\nforbidden = [{region}]");
        let text = format!("objective = 'max-count'\n{container}\n[[items]]\npolygon = {item}\ncount = 3");
        let instance = test_instance(&text);
        let layout = run(&instance, 200, None).0;
        assert!(verify(&instance, &layout).unwrap() > 0.0);
        layout
    };
    assert_eq!(layout(", [1e-17, 2e-17]"), layout(""));
}

#[test]
fn proven_optima_are_reached_and_not_passed() {
    let radius = |items: &str, optimum: f64| {
        let found =
            value(&format!("objective = 'min-radius'\nrotation = 'free'\n{items}"), 200_000, Some(optimum + 1e-8));
        assert!((found - optimum).abs() <= 1e-8, "{found} for {items}");
    };
    radius("[[items]]\ncircle = 1\ncount = 7", 3.0);
    radius("[[items]]\ncircle = 1\ncount = 3", 1.0 + 2.0 / 3.0_f64.sqrt());
    radius("[[items]]\nrectangle = [2, 1]\ncount = 2", 2.0_f64.sqrt());
    radius("[[items]]\npolygon = [[10, 10], [14, 10], [10, 13]]", 2.5);
    // Twelve circles fit a unit square up to a radius of 0.139959.
    let square = |radius| {
        format!("objective = 'max-count'\n[container]\nrectangle = [1, 1]\n[[items]]\ncircle = {radius}\ncount = 20")
    };
    assert_eq!(value(&square(0.139_958), 200_000, Some(12.0)), 12.0);
    assert_eq!(value(&square(0.139_96), 20_000, None), 11.0);
}

#[test]
fn items_that_fill_the_container_exactly_all_go_in_and_the_run_ends_by_itself() {
    let bricks = "[[items]]\nrectangle = [3, 2]\ncount = 4\n[[items]]\nrectangle = [1, 1]";
    let hooks = "[[items]]\npolygon = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]\ncount = 'unlimited'";
    for (container, items, count) in [
        ("rectangle = [5, 5]", bricks, 5),
        ("constraints = ['abs(x) <= 2.5', 'y >= 1', 'y <= 6']", bricks, 5),
        ("polygon = [[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]", hooks, 4),
    ] {
        let text = format!("objective = 'max-area'\nrotation = 'right-angle'\n[container]\n{container}\n{items}");
        let instance = test_instance(&text);
        let (layout, evaluations) = run(&instance, 500_000, None);
        assert!(verify(&instance, &layout).is_ok() && layout.len() == count && evaluations < 500_000, "{text}");
    }
}

#[test]
fn the_subset_of_greatest_area_is_found_and_an_item_too_large_is_left_out() {
    let lengths = [7.0, 5.5, 4.4, 2.0, 1.7, 11.0].map(|length| format!("[[items]]\nrectangle = [{length}, 1]\n"));
    let text = format!("objective = 'max-area'\n[container]\nrectangle = [10, 1]\n{}", lengths.concat());
    assert_eq!(value(&text, 100_000, Some(9.9)), 9.9);
    assert_eq!(value("objective = 'max-count'\n[container]\ncircle = 1\n[[items]]\ncircle = 1.1", 100, None), 0.0);
}

#[test]
fn units_and_the_order_of_the_items_do_not_change_the_search() {
    let radius = |scale: f64, radii: [f64; 5]| {
        let items = radii.map(|radius| format!("[[items]]\ncircle = {:e}\n", radius * scale));
        value(&format!("objective = 'min-radius'\n{}", items.concat()), 3000, None) / scale
    };
    let expected = radius(1.0, [1.0, 2.0, 3.0, 4.0, 5.0]);
    assert_eq!(radius(1.0 / 1_073_741_824.0, [3.0, 5.0, 1.0, 4.0, 2.0]), expected);
    assert_eq!(radius(1_073_741_824.0, [5.0, 4.0, 3.0, 2.0, 1.0]), expected);
}

#[test]
fn the_least_overlap_is_none_where_the_circles_fit_and_a_failure_where_one_cannot() {
    let text = |side: f64, count| {
        format!(
            "objective = 'min-overlap'\n[container]\nrectangle = [{side}, 2]\n[[items]]\ncircle = 1\ncount = {count}"
        )
    };
    assert_eq!(value(&text(6.0, 3), 1000, None), 0.0);
    // Two circles in a channel of length 3 share a strip of 1 by 2.
    assert!((value(&text(3.0, 2), 50_000, None) - 2.0).abs() < 0.02);
    let instance = test_instance(&text(1.5, 1));
    let context = &mut Context::new(&instance, 1, Budget { evaluations: Some(1000), ..Budget::default() }, None);
    assert!(solve_in_general(&instance, context).is_err());
}

#[test]
fn a_rectangle_whose_corners_just_touch_a_curved_wall_goes_in() {
    let items = "[[items]]\nrectangle = [6, 4]\ncount = 2";
    let text = format!("objective = 'max-count'\n[container]\nconstraints = ['x^2 + y^2 <= 25']\n{items}");
    assert_eq!(value(&text, 20_000, None), 2.0);
}

#[test]
fn a_large_layout_is_improved_in_windows() {
    let items: String = (0..250).map(|index| format!("[[items]]\ncircle = {}\n", 10 + index % 13)).collect();
    let text = format!("objective = 'min-balanced-radius'\n{items}");
    let area: f64 = (0..250).map(|index| f64::from((10 + index % 13) * (10 + index % 13))).sum();
    let radius = value(&text, 30_000, None);
    assert!(area / (radius * radius) > 0.8, "{radius}");
}

#[test]
fn an_outline_of_many_corners_is_wrapped_closely() {
    let corners: Vec<[f64; 2]> = (0..500)
        .map(|step| crate::geometry::Point::direction(std::f64::consts::TAU * f64::from(step) / 500.0).into())
        .collect();
    let text = format!("objective = 'min-radius'\nrotation = 'free'\n[[items]]\npolygon = {corners:?}\ncount = 2");
    assert!((1.999..2.01).contains(&value(&text, 2000, Some(2.009))));
}

#[test]
fn fifty_circles_of_the_best_known_radius_go_into_a_square_and_slightly_larger_ones_do_not() {
    // The radius is Packomania's. L-BFGS alone creeps towards this packing for ten thousand steps.
    let square = |radius: f64| {
        format!("objective = 'max-count'\n[container]\nrectangle = [1, 1]\n[[items]]\ncircle = {radius}\ncount = 50")
    };
    assert_eq!(value(&square(0.071_377_103_864), 400_000, None), 50.0);
    assert_eq!(value(&square(0.071_377_11), 100_000, None), 49.0);
}
