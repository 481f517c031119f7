use std::f64::consts::PI;

use resvg::tiny_skia::PathSegment;
use resvg::usvg;

use super::*;
use crate::model::Wall;

/// Every shape and path command, under every kind of transform, reference and viewport.
const SAMPLER: &str = "
    <style>.gone { display: none } g > .moved { transform: translate(3, 4) }</style>
    <defs><path id='p' d='m1 2h9v7l-3 4c-1 5-4 2-5 0s-3-2-4 0q-2-3 0-5t1-4z'/>
      <symbol id='s' viewBox='5 5 20 10' preserveAspectRatio='xMaxYMid'><rect x='6' y='6' width='9' height='5'/></symbol></defs>
    <g transform='translate(100 50) rotate(30 5 5) scale(2 -3)'><use href='#p' x='4' y='9' transform='skewX(20)'/>
      <use xlink:href='#s' x='50' width='30' height='40'/><circle class='moved' r='2mm'/><circle class='gone' r='70'/></g>
    <svg x='300' y='10%' width='100' height='50' viewBox='0 0 10 10' preserveAspectRatio='none'>
      <ellipse cx='50%' cy='5' rx='3' ry='20%'/></svg>
    <a transform='matrix(1 .2 -.3 1 400 400) skewY(-10)'><rect width='60' height='30' rx='9' ry='40'/>
      <polygon points='70,0 90,5 80,20'/><polyline points='0 50 20 60 5 70'/><line x2='-30' y2='9' stroke='red'/></a>
    <path transform='rotate(40)' transform-origin='600 600'
      d='M600 600A30 15 25 1 0 620 610a30 15-25 0 1 20 10A3 1 10 0 0 680 640 20 30 0 1 1 690 650H600V620z l-9-9'/>
    <switch><foreignObject requiredExtensions='x'/><circle cx='800' r='9'/><circle cx='850' r='9'/></switch>";

/// The ends and middles of the segments that usvg finds, in pixels with y upwards.
fn usvg_points(group: &usvg::Group, above: usvg::Transform, points: &mut Vec<Point>) {
    let map = above.pre_concat(group.transform());
    for node in group.children() {
        match node {
            usvg::Node::Group(group) => usvg_points(group, map, points),
            usvg::Node::Path(path) => {
                let point = |p: resvg::tiny_skia::Point| Point::new(p.x.into(), -f64::from(p.y));
                for segment in path.data().clone().transform(map).unwrap().segments() {
                    let last = points.last().copied().unwrap_or_default();
                    points.extend(match segment {
                        PathSegment::MoveTo(to) => vec![point(to)],
                        PathSegment::LineTo(to) => vec![(last + point(to)) / 2.0, point(to)],
                        PathSegment::QuadTo(a, to) => vec![(last + point(a) * 2.0 + point(to)) / 4.0, point(to)],
                        PathSegment::CubicTo(a, b, to) => {
                            vec![(last + (point(a) + point(b)) * 3.0 + point(to)) / 8.0, point(to)]
                        }
                        PathSegment::Close => Vec::new(),
                    });
                }
            }
            _ => {}
        }
    }
}

#[test]
fn usvg_finds_the_same_lines() {
    let inkscape = String::from_utf8(fixture("inkscape.svg")).unwrap();
    for text in [page(SAMPLER), inkscape] {
        let tree = usvg::Tree::from_str(&text, &usvg::Options::default()).unwrap();
        let mut theirs = Vec::new();
        usvg_points(tree.root(), usvg::Transform::from_scale(25.4 / 96.0, 25.4 / 96.0), &mut theirs);
        let ours = lines_as_read(text.as_bytes(), 1e-3);
        assert!(theirs.len() > 80, "{}", theirs.len());
        for &point in &theirs {
            assert!(distance_to_lines(point, &ours) < 0.02, "{point:?}");
        }
        // Nor do we read a shape that it leaves out.
        assert!(ours.iter().all(|(from, _)| theirs.iter().any(|point| point.distance(*from) < 40.0)));
    }
}

#[test]
fn an_inkscape_file_gives_its_parts_names_and_sheet() {
    let options = Options { container: Some("Sheet".into()), tolerance: Some(0.01), ..Options::default() };
    let read = drawing_with(fixture("inkscape.svg"), &options);
    assert_eq!(
        read.counts(),
        [("frame", 1, 1), ("heart", 2, 0), ("Oval & <lid>", 1, 0), ("coin", 2, 0), ("line", 1, 0)]
    );
    assert_eq!((read.unit, read.item("coin").shape()), (Some(Unit::Millimetre), &Shape::Circle(15.0)));
    assert_eq!(read.container.as_ref().unwrap().wall(), &Wall::Rectangle(290.0, 190.0));
    for (name, area) in [("frame", 5400.0 - (4.0 - PI) * 64.0 - PI * 484.0), ("Oval & <lid>", PI * 450.0)] {
        assert!((0.0..4.0).contains(&(read.item(name).area() - area)), "{name}: {}", read.item(name).area() - area);
    }
    read.assert_warns(&["text", "hidden"]);
}

#[test]
fn a_matplotlib_figure_gives_its_patches_in_inches() {
    let read = attempt(fixture("matplotlib.svg"), &Options::default(), Some(Unit::Inch)).unwrap();
    assert_eq!(read.counts(), [("bar", 1, 0), ("disc", 1, 0), ("ring", 1, 1), ("wedge", 1, 0)]);
    assert_eq!(read.item("bar").shape(), &Shape::Rectangle(1.5, 0.5));
    for (name, area) in [("disc", PI / 4.0), ("ring", PI * (0.5625 - 0.25)), ("wedge", PI / 4.0)] {
        assert!((0.0..0.005).contains(&(read.item(name).area() - area)), "{name}");
    }
    read.assert_warns(&["white background", "clipped"]);
}

#[test]
fn the_root_gives_the_unit_and_options_override_or_convert_it() {
    let side = |root: &str, drawn_in: Option<Unit>, unit: Option<Unit>| {
        let text = format!("<svg {root}><rect width='96' height='96'/></svg>");
        let read = attempt(text, &Options { drawn_in, ..Options::default() }, unit).unwrap();
        let [Shape::Rectangle(width, height)] = read.shapes()[..] else { panic!() };
        (width, height, read.unit.map_or("", Unit::symbol))
    };
    let millimetre = Some(Unit::Millimetre);
    assert_eq!(side("width='10cm' height='200mm' viewBox='0 0 200 200'", None, None), (4.8, 4.8, "cm"));
    let stretched = "width='2in' height='1in' viewBox='0 0 96 96' preserveAspectRatio='none'";
    assert_eq!(side(stretched, None, None), (2.0, 1.0, "in"));
    assert_eq!(side("width='210mm' height='297mm'", None, None), (25.4, 25.4, "mm"));
    assert_eq!(side("width='500' height='500'", None, None), (96.0, 96.0, "px"));
    assert_eq!(side("width='500' height='500'", None, millimetre), (25.4, 25.4, "mm"));
    assert_eq!(side("width='500' height='500'", millimetre, None), (96.0, 96.0, "mm"));
    assert_eq!(side("width='100%' viewBox='0 0 9 9'", None, None), (96.0, 96.0, ""));
    assert_eq!(side("viewBox='0 0 9 9'", None, millimetre), (96.0, 96.0, "mm"));
}

#[test]
fn what_is_not_read_is_named_and_nothing_outside_is_opened() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.svg");
    std::fs::write(&other, page("<circle id='c' r='5'/>")).unwrap();
    let other = other.display();
    let shapes = format!(
        "<rect width='4' height='3'/>\n<text>a</text><text>b</text>\n<image href='{other}'/><use href='{other}#c'/>\
         <use href='#lost'/><video/><g style='-inkscape-x:1;display:none'><circle r='1'/></g><circle r='0'/>"
    );
    let read = drawing(page(&shapes));
    assert_eq!(read.shapes(), [Shape::Rectangle(4.0, 3.0)]);
    read.assert_warns(&[
        "text (2, the first at line 3)",
        "images",
        "other files",
        "missing",
        "`video`",
        "hidden",
        "no size",
    ]);
    let entity = format!("<!DOCTYPE svg [<!ENTITY e SYSTEM '{other}'>]>{}", page("&e;"));
    assert_refused(entity, &Options::default(), &["malformed"]);
}

#[test]
fn a_filled_path_is_closed_as_it_looks() {
    assert_eq!(drawing(page("<path d='M0 0H4V3H0'/>")).shapes(), [Shape::Rectangle(4.0, 3.0)]);
}

#[test]
fn each_mistake_is_named_with_its_line_and_remedy() {
    for (shape, problem, remedy) in [
        ("<path d='M0 0H4V4 x z'/>", "cannot read the path's `d`", "mend it"),
        ("<circle r='1,5'/>", "`r=\"1,5\"`", "decimal point"),
        ("<rect width='-1' height='1'/>", "`width=\"-1\"`", "positive"),
        ("<polygon points='0,0 1,1 2'/>", "`points=", "pairs"),
        ("<circle r='1' transform='turn(3)'/>", "transform `turn(3)`", "rotate(30)"),
        ("<circle r='1e300'/>", "beyond the limit", "check its numbers"),
        ("<g id='g'><use href='#g'/></g>", "a `use` of itself", "remove"),
        ("<circle r='1'></g>", "malformed", "mend it"),
    ] {
        assert_refused(page(shape), &Options::default(), &["a, line 2", problem, remedy]);
    }
    assert_refused("<svg>\n<g>", &Options::default(), &["ends in the middle"]);
    assert_refused(b"AC1032\0\0\0", &Options::default(), &["DWG", "as DXF"]);
}

#[test]
fn small_files_that_stand_for_huge_ones_are_refused() {
    let plain = Options::default();
    let level = |level: usize| format!("<g id='l{}'>{}</g>", level + 1, format!("<use href='#l{level}'/>").repeat(10));
    let levels: String = (0..12).map(level).collect();
    let padding = " ".repeat(10_000);
    let bomb = format!("<defs><g id='l0' class='{padding}'/>{levels}</defs><use href='#l12'/>");
    assert_refused(page(&bomb), &plain, &["limit of 1000000"]);
    assert_refused(page(&("<g>".repeat(20_000) + &"</g>".repeat(20_000))), &plain, &["deeper than the limit of 64"]);
    let entities = format!("<!DOCTYPE svg [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;'>]>{}", page("&b;"));
    assert_refused(entities, &plain, &["entities"]);
    let selector = format!("<style>x {}{{ fill: red }}</style>", "g ".repeat(30));
    assert_refused(page(&(selector + &"<g>".repeat(60) + &"</g>".repeat(60))), &plain, &["CSS"]);
}
