mod wider;

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use super::*;
use crate::formats::test_instance;
use crate::geometry::Point;

const ELL: &str = "polygon = [[0,0],[2,0],[2,1],[1,1],[1,2],[0,2]]";

fn in_container(container: &str, items: &[&str]) -> Instance {
    let items: String = items.iter().map(|item| format!("[[items]]\n{item}\ncount = 2\n")).collect();
    test_instance(&format!("objective = 'max-area'\nrotation = 'free'\n[container]\n{container}\n{items}"))
}

fn check(instance: &Instance, placements: &[(usize, f64, f64, f64)]) -> Result<f64, Vec<Fault>> {
    let layout: Vec<_> =
        placements.iter().map(|&(item, x, y, angle)| Placement::new(item, Point::new(x, y), angle)).collect();
    verify(instance, &layout)
}

fn overlaps(instance: &Instance, placements: &[(usize, f64, f64, f64)]) -> bool {
    matches!(check(instance, placements).err().as_deref(), Some([Fault::Overlap { .. }]))
}

fn is_outside(instance: &Instance, placement: (usize, f64, f64, f64)) -> bool {
    matches!(check(instance, &[placement]).err().as_deref(), Some([Fault::Outside { .. }]))
}

#[test]
fn two_ells_tile_a_rectangle_with_exact_contact() {
    let instance = in_container("rectangle = [2, 3]", &[ELL]);
    assert_eq!(check(&instance, &[(0, 0., 0., 0.), (0, 2., 3., PI)]), Ok(6.0));
    assert!(overlaps(&instance, &[(0, 0., 0., 0.), (0, 2., 3. - 1e-8, PI)]));
}

#[test]
fn the_tolerance_is_a_billionth_of_the_diameter() {
    let instance = in_container("circle = 50", &["rectangle = [2, 2]", "circle = 1"]);
    for (first, second) in [(0, 0), (0, 1), (1, 1)] {
        assert!(check(&instance, &[(first, 0., 0., 0.), (second, 2. - 0.9e-7, 0., 0.)]).is_ok());
        assert!(overlaps(&instance, &[(first, 0., 0., 0.), (second, 2. - 1.1e-7, 0., 0.)]));
    }
}

#[test]
fn in_a_large_container_the_tolerance_is_a_millionth_of_the_narrower_item() {
    let slanted = "polygon = [[0,0],[3,4],[2.92,4.06],[-0.08,0.06]]";
    let items = ["rectangle = [2, 2]", "circle = 0.25", slanted];
    for wall in ["rectangle = [1e9, 9]", "polygon = [[0,0],[1e9,0],[1e9,9],[0,9]]"] {
        let instance = in_container(&format!("{wall}\nforbidden = [[[20,0],[29,0],[29,9],[20,9]]]"), &items);
        for (share, is_feasible) in [(0.9e-6, true), (1.1e-6, false)] {
            let layouts: [&[_]; 6] = [
                &[(0, 5., 5., 0.), (0, 7. - 2. * share, 5., 0.)],
                &[(0, 5., 5., 0.), (1, 6.25 - 0.5 * share, 5., 0.)],
                &[(0, 5., 1. - 2. * share, 0.)],
                &[(1, 5., 0.25 - 0.5 * share, 0.)],
                &[(2, 5., -0.1 * share, 0.)],
                &[(0, 19. + 2. * share, 5., 0.)],
            ];
            for layout in layouts {
                assert_eq!(check(&instance, layout).is_ok(), is_feasible, "{wall}: {layout:?}");
            }
        }
    }
}

#[test]
fn thin_items_on_one_spot_overlap_however_far_out() {
    let instance = test_instance("objective = 'min-radius'\n[[items]]\nrectangle = [1e4, 1e-6]\ncount = 2");
    assert!(overlaps(&instance, &[(0, 0., 9e10, 0.), (0, 0., 9e10, 0.)]));
}

#[test]
fn nested_crossing_coincident_and_collinear_items_overlap() {
    let instance =
        in_container("circle = 50", &["rectangle = [8, 2]", "rectangle = [1, 1]", "circle = 0.2", ELL, "circle = 9"]);
    for other in
        [(1, 0., 0., 0.3), (2, 1., 0., 0.), (4, 0., 0., 0.), (0, 0., 0., FRAC_PI_2), (0, 0., 0., 0.), (0, 3., 0., 0.)]
    {
        assert!(overlaps(&instance, &[(0, 0., 0., 0.), other]), "{other:?}");
    }
    assert!(overlaps(&instance, &[(3, 0., 0., 0.), (3, 0., 0., 0.)]));
    assert!(check(&instance, &[(3, 0., 0., 0.), (1, 1.5, 1.5, 0.)]).is_ok());
}

#[test]
fn a_non_convex_wall_is_crossed_even_with_every_corner_inside() {
    let notched = "polygon = [[0,0],[9,0],[9,4],[5,4],[4.5,1],[4,4],[0,4]]";
    let instance = in_container(notched, &["rectangle = [8, 1]", "rectangle = [0.1, 0.1]", "circle = 0.5"]);
    assert!(check(&instance, &[(0, 4.5, 0.5, 0.)]).is_ok());
    assert!(check(&instance, &[(2, 4.5, 0.5, 0.)]).is_ok());
    for placement in [(0, 4.5, 3., 0.), (0, 4.5, 0.501, 0.), (1, 4.5, 3.5, 0.), (2, 4.5, 0.501, 0.), (0, 4.5, -0.5, 0.)]
    {
        assert!(is_outside(&instance, placement), "{placement:?}");
    }
}

#[test]
fn a_circle_may_touch_a_slanted_inequality_but_not_cross_it() {
    let instance = in_container("constraints = ['x >= 0', 'y >= 0', '3*x + 4*y <= 12']", &["circle = 1"]);
    assert!(check(&instance, &[(0, 1., 1., 0.)]).is_ok());
    assert!(is_outside(&instance, (0, 1. + 2e-8, 1., 0.)));
    assert!(is_outside(&instance, (0, 100., 1., 0.)));
}

#[test]
fn a_forbidden_region_may_be_touched_but_not_entered_or_covered() {
    let instance = in_container("circle = 9\nforbidden = [[[0,0],[1,0],[1,1],[0,1]]]", &["rectangle = [4, 4]"]);
    assert!(check(&instance, &[(0, 3., 0., 0.)]).is_ok());
    assert!(matches!(check(&instance, &[(0, 0., 0., 0.)]).unwrap_err()[..], [Fault::Forbidden { region: 0, .. }]));
}

#[test]
fn counts_angles_and_numbers_are_checked() {
    let instance = test_instance("objective = 'min-radius'\nrotation = 'right-angle'\n[[items]]\nrectangle = [2, 2]");
    assert!((check(&instance, &[(0, 0., 0., -3.0 * FRAC_PI_2)]).unwrap() - SQRT_2).abs() < 1e-15);
    assert_eq!(check(&instance, &[]), Err(vec![Fault::Count { item: 0, placed: 0, count: 1 }]));
    assert_eq!(
        check(&instance, &[(0, 0., 0., 0.), (0, 5., 0., 0.)]),
        Err(vec![Fault::Count { item: 0, placed: 2, count: 1 }])
    );
    assert_eq!(check(&instance, &[(0, 0., 0., 1.57)]), Err(vec![Fault::Angle { placement: 0, angle: 1.57 }]));
    assert_eq!(check(&instance, &[(1, 0., 0., 0.)]), Err(vec![Fault::NoSuchItem { placement: 0, item: 1 }]));
    assert_eq!(check(&instance, &[(0, f64::NAN, 0., 0.)]), Err(vec![Fault::NotFinite { placement: 0 }]));
    assert_eq!(check(&instance, &[(0, 0., 0., 0.); 10_001]), Err(vec![Fault::TooMany { placements: 10_001 }]));
    assert_eq!(check(&instance, &[(0, 1e300, 0., 0.)]), Err(vec![Fault::TooFar { placement: 0 }]));
}

#[test]
fn the_balanced_radius_is_measured_from_the_centre_of_mass() {
    let instance = test_instance(
        "objective = 'min-balanced-radius'\n[[items]]\ncircle = 1\nmass = 3\n[[items]]\ncircle = 1\nmass = 1\ncenter_of_mass = [1, 0]",
    );
    assert_eq!(check(&instance, &[(0, 10., 0., 0.), (1, 13., 0., 0.)]), Ok(3.0));
}

#[test]
fn overlap_counts_square_hulls_only_where_circles_overlap() {
    let instance =
        test_instance("objective = 'min-overlap'\n[container]\nrectangle = [40, 40]\n[[items]]\ncircle = 5\ncount = 2");
    assert_eq!(check(&instance, &[(0, 5., 5., 0.), (0, 11., 12., 0.)]), Ok(12.0));
    assert_eq!(check(&instance, &[(0, 5., 5., 0.), (0, 11., 13., 0.)]), Ok(0.0));
    assert!(check(&instance, &[(0, 4., 5., 0.), (0, 20., 20., 0.)]).is_err());
}

#[test]
fn polygons_of_many_corners_are_judged_like_the_circles_they_follow() {
    let corners: Vec<[f64; 2]> =
        (0..2000).map(|index| Point::direction(TAU * f64::from(index) / 2000.0).into()).collect();
    let instance = in_container("circle = 5", &[&format!("polygon = {corners:?}")]);
    for step in 0..12 {
        let (along, turn) = (Point::direction(f64::from(step)), f64::from(step) * 0.7);
        assert!(check(&instance, &[(0, 0., 0., 0.), (0, 2.0 * along.x, 2.0 * along.y, turn)]).is_ok());
        assert!(overlaps(&instance, &[(0, 0., 0., 0.), (0, 1.9999 * along.x, 1.9999 * along.y, turn)]));
    }
}
