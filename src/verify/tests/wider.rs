//! Gaps, margins, holes, mirror images and the objectives that go with them, against values worked out by hand.

use std::f64::consts::{FRAC_PI_2, PI};

use super::*;

const SQUARE: &str = "rectangle = [2, 2]";
const HOLE: &str = "holes = [[[-2,-2],[2,-2],[2,2],[-2,2]]]";
/// A little more than the tolerance in these tests.
const NUDGE: f64 = 1e-6;

fn instance(head: &str, items: &[&str]) -> Instance {
    test_instance(&format!("{head}\n[[items]]\n{}", items.join("\n[[items]]\n")))
}

/// The one fault of an infeasible layout.
#[track_caller]
fn fault(instance: &Instance, placements: &[(usize, f64, f64, f64)]) -> Fault {
    let mut faults = check(instance, placements).unwrap_err();
    assert_eq!(faults.len(), 1, "{faults:?}");
    faults.remove(0)
}

#[test]
fn the_gap_is_the_true_distance_also_from_corner_to_corner() {
    let instance =
        instance("objective = 'max-count'\ngap = 5\n[container]\ncircle = 50", &[SQUARE, SQUARE, "circle = 1"]);
    for (item, x, y) in [(1, 7., 1.), (1, 5., 6.), (2, 7., 0.), (2, 1. + 3.6, 1. + 4.8)] {
        assert_eq!(check(&instance, &[(0, 0., 0., 0.), (item, x, y, 0.)]), Ok(2.0));
        let nearer = fault(&instance, &[(0, 0., 0., 0.), (item, x - NUDGE, y, 0.)]);
        assert!(
            matches!(nearer, Fault::Gap { distance, .. } if (5.0 - NUDGE * 1.01..5.0).contains(&distance)),
            "{nearer}"
        );
    }
    assert!(matches!(fault(&instance, &[(0, 0., 0., 0.), (1, 2., 0., 0.)]), Fault::Gap { distance: 0.0, .. }));
    assert!(matches!(fault(&instance, &[(0, 0., 0., 0.), (1, 1., 0., 0.)]), Fault::Overlap { depth: 1.0, .. }));
}

#[test]
fn the_margin_holds_at_every_kind_of_wall_and_at_forbidden_regions() {
    let walls = [
        ("circle = 10", [0., 0.], [4.8 - 1., 6.4 - 1.]),
        ("constraints = ['x^2 + y^2 <= 100']", [0., 0.], [4.8 - 1., 6.4 - 1.]),
        ("rectangle = [10, 10]", [5., 5.], [7., 5.]),
        ("polygon = [[0,0],[20,0],[20,8],[8,8],[8,20],[0,20]]", [4., 4.], [7. - 1.2, 7. - 1.6]),
    ];
    for (wall, [x, y], [edge_x, edge_y]) in walls {
        let instance = instance(&format!("objective = 'max-count'\n[container]\nmargin = 2\n{wall}"), &[SQUARE]);
        assert_eq!(
            [(x, y), (edge_x, edge_y)].map(|(x, y)| check(&instance, &[(0, x, y, 0.)])),
            [Ok(1.0), Ok(1.0)],
            "{wall}"
        );
        let nearer = fault(&instance, &[(0, edge_x + NUDGE, edge_y, 0.)]);
        assert!(
            matches!(nearer, Fault::NearWall { distance, .. } if (distance - 2.0).abs() < 2.0 * NUDGE),
            "{wall}: {nearer}"
        );
        assert!(matches!(fault(&instance, &[(0, 40., 40., 0.)]), Fault::Outside { .. }), "{wall}");
    }
    let head = "objective = 'max-count'\n[container]\ncircle = 50\nmargin = 5\nforbidden = [[[0,0],[-1,0],[0,-1]]]";
    assert_eq!(check(&instance(head, &[SQUARE]), &[(0, 4., 5., 0.)]), Ok(1.0));
    assert!(matches!(fault(&instance(head, &[SQUARE]), &[(0, 4. - NUDGE, 5., 0.)]), Fault::NearForbidden { .. }));
}

#[test]
fn an_item_may_lie_in_a_hole_and_keeps_the_gap_there() {
    for (outer, gap) in
        [("rectangle = [6, 6]", 0.0), ("rectangle = [6, 6]", 0.5), ("circle = 3", 0.0), ("circle = 3", 0.5)]
    {
        let washer = "circle = 1\nholes = [[[0,0],[0.5,0],[0,0.5]]]";
        let head = format!("objective = 'max-count'\ngap = {gap}\n[container]\ncircle = 50");
        let instance = instance(&head, &[&format!("{outer}\n{HOLE}"), SQUARE, "circle = 1", washer]);
        for inner in 1..4 {
            let at = |x: f64| check(&instance, &[(0, 0., 0., 0.), (inner, x, 0., 0.)]).is_ok();
            let places = [0.0, 1.0 - gap, 1.0 - gap + NUDGE, 2.5, 4.0 + gap - NUDGE, 4.0 + gap];
            assert_eq!(places.map(at), [true, true, false, false, false, true], "{outer}, {gap}, {inner}");
        }
    }
}

#[test]
fn a_circle_with_holes_is_still_round_and_may_sit_in_a_notch() {
    let ell = "polygon = [[-3,3],[3,3],[3,-3],[4,-3],[4,4],[-3,4]]";
    let instance =
        instance("objective = 'max-area'\n[container]\ncircle = 50", &[&format!("circle = 3\n{HOLE}"), SQUARE, ell]);
    assert_eq!(check(&instance, &[(0, 0., 0., 0.), (1, 2.8, 3.4, 0.)]), Ok(9.0 * PI - 16.0 + 4.0));
    assert!(matches!(fault(&instance, &[(0, 0., 0., 0.), (1, 2.8 - NUDGE, 3.4, 0.)]), Fault::Overlap { .. }));
    assert!(check(&instance, &[(0, 0., 0., 0.), (2, 0., 0., 0.)]).is_ok());
}

#[test]
fn a_hole_may_surround_a_forbidden_region_but_not_the_container() {
    for outer in ["rectangle = [6, 6]", "circle = 3"] {
        let frame = |wall: &str| {
            instance(&format!("objective = 'max-count'\n[container]\n{wall}"), &[&format!("{outer}\n{HOLE}")])
        };
        assert_eq!(check(&frame("circle = 9\nforbidden = [[[0,0],[1,0],[0,1]]]"), &[(0, 0., 0., 0.)]), Ok(1.0));
        assert!(matches!(fault(&frame("polygon = [[-1,-1],[1,-1],[0,1]]"), &[(0, 0., 0., 0.)]), Fault::Outside { .. }));
    }
}

#[test]
fn a_mirror_image_is_taken_before_the_turn_and_only_where_allowed() {
    let head = "objective = 'min-length'\nrotation = [90]\nmirror = true\n[container]\nstrip = 9";
    let wedge = "polygon = [[0,0],[4,0],[0,1]]";
    let mirrored = |angle: f64| [Placement::new(0, Point::new(1.0, 4.0), angle).with_mirror(true)];
    // The tip goes to (-4, 0), then to (0, -4), and so touches the strip's lower side.
    assert_eq!(verify(&instance(head, &[wedge]), &mirrored(FRAC_PI_2)).map(f64::round), Ok(1.0));
    assert!(verify(&instance(&head.replace("strip = 9", "strip = 4.1"), &[wedge]), &mirrored(FRAC_PI_2)).is_ok());
    let faults = |own: &str| verify(&instance(head, &[&format!("{wedge}\n{own}")]), &mirrored(FRAC_PI_2));
    assert_eq!(faults("mirror = false"), Err(vec![Fault::Mirror { placement: 0 }]));
    assert_eq!(faults("rotation = [0, 180]"), Err(vec![Fault::Angle { placement: 0, angle: FRAC_PI_2 }]));
}

#[test]
fn a_strip_ends_a_margin_after_its_last_item() {
    let instance = instance("objective = 'min-length'\n[container]\nstrip = 3\nmargin = 0.5", &[SQUARE, "circle = 1"]);
    assert_eq!(check(&instance, &[(0, 1.5, 1.5, 0.), (1, 7., 1.5, 0.)]), Ok(8.5));
    for (x, y) in [(1.5 - NUDGE, 1.5), (1.5, 1.5 - NUDGE), (1.5, 1.5 + NUDGE)] {
        assert!(matches!(fault(&instance, &[(0, x, y, 0.), (1, 7., 1.5, 0.)]), Fault::NearWall { .. }));
    }
    assert!(matches!(fault(&instance, &[(0, 1.5, 1.5, 0.)]), Fault::Count { item: 1, .. }));
}

#[test]
fn scaling_moves_neither_the_margin_nor_a_side_through_the_origin_nor_a_forbidden_region() {
    let scaled = |wall: &str| instance(&format!("objective = 'min-scale'\n[container]\nmargin = 1\n{wall}"), &[SQUARE]);
    assert_eq!(check(&scaled("circle = 2"), &[(0, 2., 3., 0.)]), Ok(3.0));
    assert_eq!(check(&scaled("rectangle = [2, 1]"), &[(0, 2., 3., 0.)]), Ok(5.0));
    assert!((check(&scaled("polygon = [[0,0],[4,0],[0,3]]"), &[(0, 2., 3., 0.)]).unwrap() - 6.0 / 2.4).abs() < 1e-14);
    assert!(matches!(fault(&scaled("rectangle = [2, 1]"), &[(0, 1.5, 3., 0.)]), Fault::NearWall { distance: 0.5, .. }));
    let with_region = scaled("circle = 1\nforbidden = [[[0,0],[1,0],[0,1]]]");
    assert_eq!(check(&with_region, &[(0, 2., 3., 0.)]), Ok(6.0));
    assert!(matches!(fault(&with_region, &[(0, 0., 0., 0.)]), Fault::Forbidden { .. }));
}

#[test]
fn without_a_fixed_size_the_tolerance_is_a_billionth_of_the_layouts_diameter() {
    for head in ["'min-length'\n[container]\nstrip = 1e6", "'min-scale'\n[container]\nrectangle = [1e-6, 1e-6]"] {
        let instance = instance(&format!("objective = {head}"), &["rectangle = [2, 4]", "rectangle = [1, 4]"]);
        let pushed = |depth: f64| check(&instance, &[(0, 1., 2., 0.), (1, 2.5 - depth, 2., 0.)]).is_ok();
        assert_eq!([4.9e-9, 5.1e-9].map(pushed), [true, false], "{head}");
    }
}

#[test]
fn values_masses_and_centres_default_to_the_shape_less_its_holes() {
    let items = [&format!("rectangle = [6, 6]\n{HOLE}"), "circle = 1\nvalue = 7\ncount = 2"];
    let by_value = instance("objective = 'max-value'\n[container]\ncircle = 50", &items);
    assert_eq!(check(&by_value, &[(0, 0., 0., 0.), (1, 0., 0., 0.), (1, 9., 0., 0.)]), Ok(34.0));
    // A quarter is cut out about x = 3, which moves the centre of mass to x = -1.
    let lopsided = instance(
        "objective = 'min-balanced-radius'",
        &["rectangle = [12, 4]\nholes = [[[1,-1.5],[5,-1.5],[5,1.5],[1,1.5]]]"],
    );
    assert!((check(&lopsided, &[(0, 0., 0., 0.)]).unwrap() - 53_f64.sqrt()).abs() < 1e-14);
}
