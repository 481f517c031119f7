//! From paths to parts, whatever the format.

use super::*;
use crate::model::Wall;

fn lines(data: &str) -> String {
    page(&format!("<path fill='none' stroke='red' d='{data}'/>"))
}

fn container(name: &str) -> Options {
    Options { container: Some(name.to_owned()), ..Options::default() }
}

#[test]
fn loose_lines_join_in_any_order_and_direction_and_tails_are_named() {
    let read = drawing(lines("M0 0H8 M0 5H8 M0 0V5 M8 5V0 M8 0H0 M8 5L9 9"));
    assert_eq!(read.shapes(), [Shape::Rectangle(8.0, 5.0)]);
    read.assert_warns(&["drawn twice", "open lines (1, at line 2, from (8, 5) to (9, 9))"]);
    assert_eq!(drawing(lines("M0 0H1V1 M1 1H0V0 M1 1H2V2 M2 2H1V1")).counts(), [("", 2, 0)]);
}

#[test]
fn a_gap_is_closed_only_up_to_the_width_allowed() {
    let gaping = lines("M0 0H80V50 M80 50H0V0.2");
    assert_refused(&gaping, &Options::default(), &["no closed outline", "a gap of 0.2 near (0, 0.2)", "--join"]);
    let joined = drawing_with(&gaping, &Options { join: Some(0.3), ..Options::default() });
    assert_eq!(joined.shapes(), [Shape::Rectangle(80.0, 50.0)]);
    assert_eq!(drawing(lines("M0 0H80V50 M80 50H0V-0.0001")).shapes(), [Shape::Rectangle(80.0, 50.0)]);
}

#[test]
fn lines_shorter_than_the_gap_keep_their_order() {
    let at = |step: i32| Point::direction(f64::from(step) * std::f64::consts::TAU / 300.0) * 10.0;
    let steps = (0..300).map(|step| step * 7 % 300).map(|step| (at(step), at(step + 1)));
    let data: String = steps.map(|(from, to)| format!("M{} {}L{} {}", from.x, from.y, to.x, to.y)).collect();
    let read = drawing_with(lines(&data), &Options { join: Some(0.5), ..Options::default() });
    assert_eq!(read.items[0].shape().polygon().unwrap().vertices().len(), 300);
}

#[test]
fn a_stub_is_rounding_but_a_run_of_stubs_is_drawn() {
    assert_eq!(drawing(lines("M0 0H1000V1000H0V-0.0005z")).shapes(), [Shape::Rectangle(1000.0, 1000.0)]);
    let tooth = "l0-0.0009".repeat(100);
    let read = drawing(lines(&format!("M0 0{tooth}L1 0H1000V1000H0z")));
    assert!((read.items[0].area() - 1e6 - 0.045).abs() < 0.001, "{}", read.items[0].area());
}

#[test]
fn branching_and_crossing_outlines_are_refused_with_their_place() {
    let plain = Options::default();
    assert_refused(lines("M0 0H4V4 M4 4H0V0 M0 0L4 4"), &plain, &["a, line 2", "branch at (0, 0)", "--layer"]);
    assert_refused(lines("M0 0L4 4V0L0 4z"), &plain, &["a, line 2", "crosses or touches itself near (2, 2)"]);
}

#[test]
fn loops_inside_each_other_are_part_hole_part_hole() {
    let rings: String = [10, 40, 20, 30].map(|radius| format!("<circle r='{radius}'/>")).concat();
    let read = drawing(page(&rings));
    assert_eq!(read.shapes(), [Shape::Circle(40.0), Shape::Circle(20.0)]);
    assert_eq!(read.counts(), [("", 1, 1), ("", 1, 1)]);
    read.assert_warns(&["if it is the sheet"]);
    // The small square touches the L on two sides, and lies within its box.
    assert_eq!(drawing(lines("M0 0H4V2H2V4H0z M2 2H4V4H2z")).counts(), [("", 1, 0), ("", 1, 0)]);
}

#[test]
fn what_overlaps_or_touches_is_named_and_never_makes_room() {
    let across = drawing(lines("M0 0H9V9H0z M7 3h4v3h-4z"));
    assert_eq!(across.shapes(), [Shape::Rectangle(9.0, 9.0), Shape::Rectangle(4.0, 3.0)]);
    across.assert_warns(&["cross another"]);
    let touching = drawing(lines("M0 0H9V9H0z M0 3h4v3h-4z M6 6h1v1h-1z"));
    assert_eq!(touching.items[0].area(), 80.0);
    touching.assert_warns(&["filled in: holes that touch"]);
    let twice = drawing(lines("M0 0H9V9H0z M9 9V0H0V9z"));
    assert_eq!(twice.counts(), [("", 1, 0)]);
    twice.assert_warns(&["outlines drawn twice"]);
}

#[test]
fn only_parts_alike_in_shape_holes_and_name_are_copies() {
    let part = |id: &str, x: u32, hole: f64| format!("<path id='{id}' d='m{x} 0h9v5l-9 2zm{hole} 1h1v1z'/>");
    let parts = [("path1", 1.0), ("path22-3", 1.0), ("path3", 1.01), ("lid", 1.0), ("lid-7", 1.0), ("lid-2", 2.0)];
    let shapes: String = (0..).zip(parts).map(|(index, (id, hole))| part(id, 10 * index, hole)).collect();
    assert_eq!(drawing(page(&shapes)).counts(), [("", 2, 1), ("", 1, 1), ("lid 1", 2, 1), ("lid 2", 1, 1)]);
}

#[test]
fn parts_with_one_polygon_are_no_copies_if_their_fillets_differ() {
    let plate =
        |(index, radius): (u32, u32)| format!("<rect y='{}' width='1000' height='90' rx='{radius}'/>", 99 * index);
    let read = drawing(page(&(0..).zip([2, 0, 2, 1]).map(plate).collect::<String>()));
    assert_eq!(read.shapes(), [(); 3].map(|()| Shape::Rectangle(1000.0, 90.0)));
    assert_eq!(read.counts(), [("", 2, 0), ("", 1, 0), ("", 1, 0)]);
}

#[test]
fn an_outline_with_a_spike_through_a_plate_is_no_hole() {
    for spike in 0..3 {
        let at = |step: i32| Point::direction(f64::from(step) / 8.0) * if step == spike { 70.0 } else { 10.0 };
        let points: String = (0..48).map(at).map(|point| format!("{},{} ", point.x, point.y)).collect();
        let read = drawing(page(&format!("<path d='M-50-50H50V50H-50z'/><polygon points='{points}'/>")));
        assert_eq!(read.counts(), [("", 1, 0), ("", 1, 0)]);
        read.assert_warns(&["cross another"]);
    }
}

#[test]
fn the_container_is_named_or_the_largest_and_its_own_loops_are_forbidden() {
    let shapes = page("<path id='Sheet' d='M10 10h60v40h-60z M20 20h5v5h-5z'/>\n<circle cx='50' cy='30' r='4'/>");
    for name in ["sheet", "largest"] {
        let read = drawing_with(&shapes, &container(name));
        assert_eq!(read.shapes(), [Shape::Circle(4.0)]);
        let sheet = read.container.unwrap();
        assert_eq!(sheet.wall(), &Wall::Rectangle(60.0, 40.0));
        assert_eq!(sheet.forbidden()[0].bounds().min, Point::new(10.0, 25.0));
    }
    assert!(drawing(&shapes).container.is_none());
    assert_refused(&shapes, &container("shet"), &["did you mean `Sheet`?"]);
    let two = page("<g id='container'><circle r='4'/>\n<circle cx='9' r='3'/></g>");
    assert_refused(two, &Options::default(), &["line 3", "side by side"]);
}

#[test]
fn only_the_chosen_layers_are_read() {
    let shapes = page("<g inkscape:label='Cut'><circle r='9'/></g><g id='Engrave'><circle r='3'/></g>");
    let layer = |name: &str| Options { layers: vec![name.to_owned()], ..Options::default() };
    let read = drawing_with(&shapes, &layer("cut"));
    assert_eq!(read.counts(), [("Cut", 1, 0)]);
    read.assert_warns(&["outside the chosen layers"]);
    assert_refused(&shapes, &layer("Cutt"), &["unknown layer `Cutt`", "`Cut`"]);
}

#[test]
fn limits_on_vertices_and_parts_refuse() {
    let tolerance = |tolerance: f64| Options { tolerance: Some(tolerance), ..Options::default() };
    for shape in ["<ellipse rx='9' ry='5'/>", "<path d='M0 0C9 9 20 9 20 0z'/>"] {
        assert_refused(page(shape), &tolerance(1e-300), &["line 2", "limit of 10000", "--tolerance"]);
    }
    assert_refused(page("<circle r='1'/>"), &tolerance(-1.0), &["`tolerance` is -1"]);
    let triangles: String = (0..10_001).map(|index| format!("M{} 0h1v1z", 2 * index)).collect();
    assert_refused(lines(&triangles), &Options::default(), &["10001 parts", "limit is 10000"]);
}
