use std::f64::consts::PI;

use super::*;
use crate::model::Wall;

/// A file from words, each of which takes a line.
fn file(blocks: &str, entities: &str) -> String {
    let words = format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 EOF");
    words.split_whitespace().map(|word| format!("{word}\n")).collect()
}

#[test]
fn the_points_that_ezdxf_finds_lie_on_our_curves() {
    let ours = lines_as_read(&fixture("ezdxf.dxf"), 2e-4);
    let theirs = String::from_utf8(fixture("ezdxf-points.txt")).unwrap();
    assert!(theirs.lines().count() > 150);
    for (x, y) in theirs.lines().map(|line| line.split_once(' ').unwrap()) {
        let point = Point::new(x.parse().unwrap(), y.parse().unwrap());
        assert!(distance_to_lines(point, &ours) < 3e-4, "{point:?}: {}", distance_to_lines(point, &ours));
    }
}

#[test]
fn an_ezdxf_file_gives_its_parts_names_and_sheet() {
    let read = drawing_with(fixture("ezdxf.dxf"), &Options { tolerance: Some(0.005), ..Options::default() });
    let plain = ["hook 1", "hook 2", "slot", "washer", "island", "oval", "loose", "below", "blob", "nurbs", "fitted"];
    let plain = plain.map(|name| (name, 1, usize::from(name == "washer")));
    assert_eq!(read.counts(), [&[("Winkel für 90°", 6, 1)], &plain[..]].concat());
    assert_eq!((read.unit, read.item("washer").shape()), (Some(Unit::Millimetre), &Shape::Circle(30.0)));
    let areas =
        [("slot", 1200.0 + PI * 100.0), ("washer", PI * 500.0), ("oval", PI * 450.0), ("loose", 1600.0 + PI * 100.0)];
    for (name, area) in areas {
        assert!((0.0..0.5).contains(&(read.item(name).area() - area)), "{name}: {}", read.item(name).area() - area);
    }
    let sheet = read.container.as_ref().unwrap();
    assert_eq!(sheet.wall(), &Wall::Rectangle(600.0, 400.0));
    assert_eq!(sheet.forbidden()[0].bounds().min, Point::new(560.0, 360.0));
    read.assert_warns(&[
        "fit points",
        "text",
        "hatches",
        "dimensions",
        "`XLINE`",
        "off",
        "paper",
        "twice",
        "open lines",
    ]);
}

#[test]
fn binary_files_give_what_their_text_does() {
    for name in ["ezdxf", "release-12"] {
        let binary = fixture(&format!("{name}-binary.dxf"));
        assert_eq!(drawing(&binary).items, drawing(fixture(&format!("{name}.dxf"))).items);
        assert_refused(&binary[..101], &Options::default(), &["save or copy it again"]);
    }
}

#[test]
fn the_header_gives_the_unit_and_code_page() {
    let with_header = |header: &str, layer: &[u8]| {
        let head = format!("0\nSECTION\n2\nHEADER\n{header}\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n");
        let bytes = [head.as_bytes(), layer, b"\n10\n0\n20\n0\n40\n2,5\n0\nENDSEC\n"].concat();
        attempt(bytes, &Options::default(), Some(Unit::Millimetre)).unwrap()
    };
    for (code, radius) in [(0, 2.5), (1, 63.5), (5, 25.0), (9, 0.0635), (13, 0.0025)] {
        assert_eq!(with_header(&format!("9\n$INSUNITS\n70\n{code}"), b"0").shapes(), [Shape::Circle(radius)]);
    }
    assert_eq!(with_header("9\n$DWGCODEPAGE\n3\nANSI_1251", b"\xce\xf1\xfc \\U+00E9").counts(), [("Ось é", 1, 0)]);
}

#[test]
fn a_closed_spline_through_fit_points_is_smooth_all_round() {
    let read = drawing(file("", "0 SPLINE 70 1 11 9 21 0 11 0 21 9 11 -9 21 0 11 0 21 -9"));
    // By symmetry each tangent's handle is half the radius, which makes the area 3.05 times its square.
    assert!((0.0..0.5).contains(&(read.items[0].area() - 3.05 * 81.0)), "{}", read.items[0].area());
}

#[test]
fn what_is_tilted_or_in_another_file_is_named() {
    let entities =
        "0 CIRCLE 10 0 20 0 40 1 0 CIRCLE 10 5 20 0 40 1 210 1 230 0 0 LINE 10 0 20 0 11 1 21 1 31 1 0 INSERT 2 x";
    let read = drawing(file("0 BLOCK 2 X 70 4 1 other.dxf 0 ENDBLK", entities));
    assert_eq!(read.counts(), [("", 1, 0)]);
    read.assert_warns(&["flat in the xy plane (2,", "other files"]);
}

#[test]
fn each_mistake_is_named_with_its_line_and_remedy() {
    let plain = Options::default();
    for (entity, problem) in [
        ("0 CIRCLE 5 2F 10 0 20 0 40 nan", "the CIRCLE with handle 2F has `nan` in group 40"),
        ("0 CIRCLE 10 0 20 0", "lacks group 40"),
        ("0 ARC 10 0 20 0 40 -1 50 0 51 9", "negative radius"),
        ("0 LWPOLYLINE 10 0 20 0 10 1", "2 x and 1 y"),
        ("0 SPLINE 71 1 40 0 40 1 10 0 20 0 10 1 20 1", "has 2 knots, and needs 4"),
        ("0 SPLINE 71 99 10 0 20 0", "degree 99"),
        ("0 INSERT 2 lost", "`lost` is inserted but not defined"),
    ] {
        assert_refused(file("", entity), &plain, &["a, line 6", problem, "help: "]);
    }
    assert_refused(file("", "0 CIRCLE 10 20 0.5 40 1"), &plain, &["line 9", "group code"]);
    assert_refused("0\nSECTION\n2\nENTITIES\n0\nLINE\n", &plain, &["line 6", "ends in the middle"]);
}

#[test]
fn small_files_that_stand_for_huge_ones_are_refused() {
    let plain = Options::default();
    assert_refused(file("0 BLOCK 2 a 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 a"), &plain, &["holds itself"]);
    assert_refused(file("0 BLOCK 2 a 0 ENDBLK", "0 INSERT 2 a 70 1e30 71 1e30"), &plain, &["limit of 1000000"]);
    let nested = |levels: usize, columns: usize| {
        let block = |level: usize| format!("0 BLOCK 2 b{} 0 INSERT 2 b{level} 70 {columns} 0 ENDBLK ", level + 1);
        file(
            &format!("0 BLOCK 2 b0 0 ENDBLK {}", (0..levels).map(block).collect::<String>()),
            &format!("0 INSERT 2 b{levels}"),
        )
    };
    assert_refused(nested(9, 30_000), &plain, &["limit of 1000000"]);
    assert_refused(nested(100, 1), &plain, &["deeper than the limit of 64"]);
}
