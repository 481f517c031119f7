//! `pack`, its border and its twin.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use serde_json::{Value, json};

use super::*;
use crate::formats::test_instance;
use crate::geometry::{Bounds, Point};
use crate::search::vector::Path;
use crate::search::{Budget, Context, Generator};
use crate::solvers::bouzid::border::{Border, heading};
use crate::solvers::bouzid::pack::{Packer, Packing};
use crate::solvers::bouzid::plain::Plain;
use crate::solvers::bouzid::starts::{Start, centred};
use crate::solvers::bouzid::tuned::Tuned;

fn pack(instance: &Instance, given: Value) -> Packing {
    let problem = problem(instance, given);
    let (mut packing, context) = (Packing::empty(&problem), &mut Context::new(instance, 1, Budget::default(), None));
    Packer::new(&problem, Tuned::new(&problem, Path::widest())).pack(&problem.first_list(), &mut packing, context);
    packing
}

fn rectangles(packing: &Packing) -> Vec<Bounds> {
    packing.placed.iter().map(|placed| placed.bounds).collect()
}

/// The border of the first rectangle's component, and the rectangles outside it.
fn border_of(rectangles: &[Bounds]) -> (Border, Vec<Bounds>) {
    let (mut border, mut outside) = (Border::new(4 * rectangles.len(), 1e-9), rectangles[1..].to_vec());
    border.surround(&rectangles[0]);
    border.build(&mut outside);
    (border, outside)
}

#[test]
fn the_three_lists_of_figure_5_give_its_items_starts_and_areas() {
    for (list, items, start, area) in [
        ([10, 9, 8, 7, 6, 5, 4, 3, 2, 1], &[10, 4, 3][..], Start::Right, 25.3571),
        ([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], &[1, 2, 3, 4, 6], Start::Centre, 18.4441),
        ([7, 6, 4, 2, 3, 1, 5, 8, 9, 10], &[7, 6, 4, 2, 3, 1], Start::Right, 28.9390),
    ] {
        let (instance, given) = (rect1("max-area"), json!({"list": list.map(|number| number - 1)}));
        let layout = solve(&PACK, &instance, given.clone(), 1, None);
        assert_eq!(layout.iter().map(|placement| placement.item + 1).collect::<Vec<_>>(), items);
        assert!((verify(&instance, &layout).unwrap() - area).abs() < 1e-9);
        assert_eq!(pack(&instance, given).start, start);
    }
}

#[test]
fn the_border_of_the_first_list_is_the_one_that_section_2_8_spells_out() {
    let packed = rectangles(&pack(&rect1("max-area"), json!({})));
    let (ten, four, three) = (0, 1, 2);
    let spelled_out =
        [(ten, 1), (ten, 2), (four, 1), (four, 2), (four, 3), (three, 2), (three, 3), (three, 4), (ten, 3), (ten, 4)];
    let expected = spelled_out.map(|(rectangle, vertex): (usize, usize)| packed[rectangle].corners()[(vertex + 1) % 4]);
    let border = border_of(&packed).0;
    let found: Vec<Point> = border.corners().map(|corner| border.around(corner)[1]).collect();
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(found, expected)| found.distance(expected) < 1e-9), "{found:?}");
}

#[test]
fn each_start_puts_the_corners_that_it_names_on_the_circle() {
    let (first, second) = (Point::new(2.0, 3.0), Point::new(5.5, 2.5));
    let place = |start: Start| start.place(4.0, first, Some(second)).unwrap();
    let touching = |rectangle: Bounds| rectangle.corners().map(|corner| (corner.length() - 4.0).abs() < 1e-12);
    assert_eq!(touching(place(Start::Right).0), [false, true, true, false]);
    assert_eq!(touching(place(Start::Top).0), [false, false, true, true]);
    let (right, shifted) = place(Start::RightShifted);
    assert_eq!((right, shifted.unwrap().max.x), (place(Start::Right).0, right.min.x));
    assert_eq!(touching(shifted.unwrap()), [false, false, false, true]);
    let (upper, lower) = place(Start::RightAligned);
    assert_eq!(upper.min, lower.unwrap().corners()[3]);
    assert_eq!((touching(upper), touching(lower.unwrap())), ([false, false, true, false], [false, true, false, false]));
}

#[test]
fn packings_are_connected_and_their_border_in_any_order_has_true_corners_and_their_area() {
    for seed in (0..60).filter(|seed| seed % 7 != 6) {
        let mut packed = rectangles(&pack(&varied(seed, 40), json!({})));
        let area: f64 = packed.iter().map(|rectangle| rectangle.size().x * rectangle.size().y).sum();
        packed.shuffle(&mut Generator::seed_from_u64(seed));
        let apart = centred(Point::new(100.0, 0.0), Point::new(1.0, 1.0));
        packed.push(apart);
        let (border, outside) = border_of(&packed);
        assert_eq!(outside, [apart]);
        let mut enclosed = 0.0;
        for [a, b, c] in border.corners().map(|corner| border.around(corner)) {
            assert!(a.distance(b) > 1e-9 && heading(a, b).cross(heading(b, c)) != 0.0, "seed {seed}");
            enclosed += b.cross(c) / 2.0;
        }
        assert!((enclosed - area).abs() < 1e-8, "seed {seed}");
    }
}

#[test]
fn every_path_of_the_tuned_placer_makes_the_choices_of_the_plain_twin() {
    for seed in 0..105 {
        let (instance, method) = (varied(seed, 10 + seed as usize / 2), METHODS[1 + seed as usize % 4]);
        let params = params(&method, json!({"ties": if seed % 11 < 3 { "last" } else { "first" }}));
        let problem = Problem::new(&instance, &params).unwrap();
        let context = || Context::new(&instance, seed, Budget { evaluations: Some(20), ..Budget::default() }, None);
        let plain = method.run(&problem, Plain::new(&problem), &params, &mut context());
        let on_path = |path| method.run(&problem, Tuned::new(&problem, path), &params, &mut context());
        let tuned: Vec<_> = Path::available().map(on_path).collect();
        assert!(tuned.iter().all(|layout| *layout == tuned[0]), "seed {seed}");
        assert_eq!(verify(&instance, &tuned[0]).unwrap(), verify(&instance, &plain).unwrap(), "seed {seed}");
        for (tuned, plain) in tuned[0].iter().zip(&plain) {
            assert_eq!((tuned.item, tuned.angle), (plain.item, plain.angle), "seed {seed}");
            assert!(tuned.position().distance(plain.position()) < 1e-9, "seed {seed}");
        }
    }
}

#[test]
fn a_rectangle_is_turned_only_when_it_has_no_place_upright() {
    let turned = |second: [f64; 2]| {
        let instance = instance("max-count", "right-angle", "circle = 3", &[[4.0, 2.0], second]);
        pack(&instance, json!({"order": "given", "start": "C"})).placed[1].is_turned
    };
    assert!(!turned([0.5, 1.5]) && turned([1.0, 3.5]));
}

#[test]
fn rectangles_fill_the_hollow_of_a_forbidden_region() {
    // A slot of 2 by 4 is all that the region leaves of the circle, but for slivers.
    let region = "[[-9, -9], [9, -9], [9, 9], [1, 9], [1, -2], [-1, -2], [-1, 9], [-9, 9]]";
    let container = format!("circle = 2.3\nforbidden = [{region}]");
    assert_eq!(value(PACK, &instance("max-count", "none", &container, &[[1.0, 1.0]; 12]), json!({})), 8.0);
}

#[test]
fn what_pack_cannot_take_is_refused_with_the_reason() {
    let (circle, item) = ("objective = 'max-area'\n[container]\ncircle = 5", "[[items]]\nrectangle = [1, 2]");
    let square = "[[0, 0], [1, 0], [1, 1], [0, 1]]";
    for (text, given, reason) in [
        (format!("objective = 'min-radius'\n{item}"), json!({}), "min-radius"),
        (
            format!("objective = 'max-area'\n[container]\nrectangle = [5, 5]\n{item}"),
            json!({}),
            "only a circular container",
        ),
        (format!("{circle}\n{item}\n[[items]]\ncircle = 1"), json!({}), "has circles"),
        (format!("{circle}\n[[items]]\nrectangle = [1, 1e-12]"), json!({}), "item 0 has a side"),
        (format!("{circle}\nforbidden = [[[0, 0], [1, 0], [0, 1]]]\n{item}"), json!({}), "follow the axes"),
        (format!("{circle}\nforbidden = [{square}, {square}]\n{item}"), json!({}), "this has 2"),
        (format!("{circle}\nforbidden = [{square}]\n{item}"), json!({"start": "R"}), "only start"),
        (format!("{circle}\n{item}\n{item}"), json!({"list": [1, 2]}), "0 to 1 once"),
        (format!("{circle}\n{item}"), json!({"list": [0], "order": "given"}), "both are set"),
        (format!("{circle}\n{item}"), json!({"tf": 20}), "must be the lower"),
    ] {
        let refusal = admit(&METHODS[1], &test_instance(&text), given).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
