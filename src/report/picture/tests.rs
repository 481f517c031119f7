use resvg::{tiny_skia, usvg};

use super::*;
use crate::formats::test_instance;

/// Whether the picture is coloured at each point of a container from (0, 0) to (10, 10).
fn is_covered<const N: usize>(svg: &str, points: [[f64; 2]; N]) -> [bool; N] {
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default()).unwrap();
    let mut pixels = tiny_skia::Pixmap::new(60, 60).unwrap();
    resvg::render(&tree, tiny_skia::Transform::from_scale(0.1, 0.1), &mut pixels.as_mut());
    let pixel = |length: f64| ((MARGIN + length * SIDE / 10.0) / 10.0) as u32;
    points.map(|[x, y]| pixels.pixel(pixel(x), pixel(10.0 - y)).is_some_and(|colour| colour.red() < 224))
}

#[test]
fn holes_and_mirror_images_are_drawn_alike_with_and_without_a_stamp() {
    // The lower side has many corners, so that a second copy earns the item a stamp.
    let saw: String =
        (0..5100).map(|step| format!("[{}, {}],", f64::from(step) / 850.0, f64::from(step % 2) * 1e-3)).collect();
    let item = format!("polygon = [{saw} [6, 0.5], [0, 6]]\nholes = [[[1, 1], [3, 1], [1, 3]]]\ncount = 2");
    let instance =
        test_instance(&format!("objective = 'max-count'\n[container]\nrectangle = [10, 10]\n[[items]]\n{item}"));
    let at = Placement::new(0, Point::new(8.0, 9.0), std::f64::consts::FRAC_PI_2).with_mirror(true);
    for copies in [1, 2] {
        // Mirrored and turned, the item's own (x, y) lies at (8 - y, 9 - x).
        let svg = bare_picture(&instance, &vec![at; copies]);
        assert_eq!(svg.contains("<use"), copies == 2);
        let points = [[7.5, 5.0], [3.5, 8.5], [6.4, 7.4], [3.0, 4.0], [9.0, 8.0]];
        assert_eq!(is_covered(&svg, points), [true, true, false, false, false], "{copies}");
    }
}

#[test]
fn the_caption_gives_the_size_used_and_the_density_and_a_name_stays_text() {
    let item = "[[items]]\nname = '<b> & \"c\"'\nrectangle = [4, 2]\nholes = [[[0, 0], [1, 0], [1, 0.5], [0, 0.5]]]";
    let cases = [
        ("'min-length'\n[container]\nstrip = 3", "container 5 × 3, density 50.00%"),
        ("'min-scale'\n[container]\nrectangle = [1, 1]", "container 5 × 5, density 30.00%"),
        ("'max-area'\n[container]\ncircle = 10", "circle of radius 10, density 2.39%"),
    ];
    for (head, caption) in cases {
        let svg = picture(
            &test_instance(&format!("objective = {head}\n{item}")),
            &[Placement::new(0, Point::new(3.0, 1.0), 0.0)],
            "",
        );
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts: Vec<_> =
            document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
        assert_eq!((texts[0], texts[3]), ("<b> & \"c\"", caption));
        assert!((PICTURE.is_ours)(&svg));
    }
}

#[test]
fn an_infeasible_strip_is_drawn_with_its_wall() {
    let instance = test_instance("objective = 'min-length'\n[container]\nstrip = 3\n[[items]]\ncircle = 1");
    assert!(picture(&instance, &[Placement::new(0, Point::new(4.0, 0.0), 0.0)], "").contains("#f4f4f4"));
    let empty = picture(&instance, &[], "");
    assert!(empty.contains("infeasible") && !empty.contains("NaN") && !empty.contains("inf\""));
}
