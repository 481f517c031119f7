use std::f64::consts::PI;

use super::*;

fn region(texts: &[&str]) -> Result<ConvexRegion, RegionFault> {
    ConvexRegion::new(texts.iter().map(|text| Inequality::parse(text).unwrap()).collect())
}

#[test]
fn areas_match_their_formulas_in_any_units_and_position() {
    let cases: [(&[&str], f64); 12] = [
        (&["(x-2)^2/4 + (y-4)^2/16 <= 1"], 8.0 * PI),
        (&["x^2 - y <= 0", "x^2/4 + y <= 5"], 40.0 / 3.0),
        (&["x >= 0", "y >= 0", "x/400 + y/3 <= 1"], 600.0),
        (&["abs(x - y) <= 0.01", "abs(x + y) <= 5"], 0.1),
        (&["y <= sqrt(x)", "y >= 0", "x <= 4"], 16.0 / 3.0),
        (&["x*y >= 1", "x + y <= 2.5", "x >= 0"], 1.875 - libm::log(4.0)),
        (&["(x - 1e6)^2 + (y + 3e6)^2 <= 1"], PI),
        (&["1e9*(x^2 + (y - 5e-6)^2) <= 1e-3"], PI * 1e-12),
        (&["x^2 + y^2 <= 9e50"], 9e50 * PI),
        (&["(x - 5e29)^2 + y^2 <= 1e58"], 1e58 * PI),
        (&["(x - 5e-29)^2 + y^2 <= 1e-58"], 1e-58 * PI),
        (&["exp(x^2 + y^2) <= exp(4)"], 4.0 * PI),
    ];
    for (texts, area) in cases {
        let found = region(texts).unwrap_or_else(|fault| panic!("{texts:?}: {fault:?}")).outline().area();
        assert!((found / area - 1.0).abs() < 1e-4, "{texts:?}: {found} against {area}");
    }
}

#[test]
fn an_empty_region_blames_the_inequalities_in_conflict() {
    assert_eq!(region(&["x^2 + y^2 <= 1", "y <= 9", "x >= 2"]), Err(RegionFault::Empty(vec![0, 2])));
    assert_eq!(region(&["x <= 1", "x^2 + y^2 <= -1"]), Err(RegionFault::Empty(vec![1])));
}

#[test]
fn half_planes_strips_and_parabolas_are_unbounded() {
    let cases: [&[&str]; 10] = [
        &[],
        &["x <= 1"],
        &["abs(y - 0.37*x) <= 1"],
        &["y >= x^2"],
        &["y <= -x^2"],
        &["abs(y) <= 1000", "x <= 0"],
        &["abs(x) <= 1000"],
        &["abs(x - y) <= 1e20", "x >= 0"],
        &["0.3*x + y >= (x - 0.3*y)^2"],
        &["abs(y - 0.37*x) <= 1", "x >= 0"],
    ];
    for texts in cases {
        assert_eq!(region(texts), Err(RegionFault::Unbounded), "{texts:?}");
    }
}

#[test]
fn dents_holes_and_separate_parts_blame_their_inequality() {
    for culprit in ["(x - 3)^2 + y^2 >= 1", "(x - 1)^2 + (y - 1)^2 >= 0.05", "x^2 >= 1", "y <= x^2/20 + 1"] {
        assert_eq!(region(&["x^2 + y^2 <= 9", culprit]), Err(RegionFault::NotConvex(1)), "{culprit}");
    }
}

#[test]
fn a_steep_wall_does_not_hide_a_point_far_outside() {
    let region = region(&["y <= sqrt(x)", "y >= 0", "x <= 4"]).unwrap();
    assert!(region.distance_outside(Point::new(1e-30, 1.0)) > 0.1);
    assert!((region.distance_outside(Point::new(4.0 + 1e-8, 1.0)) - 1e-8).abs() < 1e-12);
}
