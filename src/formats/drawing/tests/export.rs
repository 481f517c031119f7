use super::super::export::{DXF, Plan, dxf, is_true_size_svg, svg};
use super::*;
use crate::formats::test_instance;
use crate::model::{Instance, Objective, Placement, Rotation, Wall};

#[test]
fn a_drawing_comes_back_with_its_own_curves_where_they_were_placed() {
    // A slot with one round end and a round hole, whose box is centred on the origin.
    let read = drawing(page(
        "<path id='tab' d='M-20-10H10a10 10 0 0 1 0 20H-20z M-6-3a4 4 0 0 0-8 0a4 4 0 0 0 8 0'/>\
         <rect id='container' width='100' height='80'/>",
    ));
    let instance = Instance::new("a", Objective::MaxCount, Rotation::Free, read.container, read.items).unwrap();
    let instance = instance.with_unit(read.unit);
    let layout = [Placement::new(0, Point::new(50.0, 30.0), std::f64::consts::FRAC_PI_2).with_mirror(true)];
    let plan = Plan::new(&instance, &read.curves, &layout, 1.0, Point::ORIGIN);
    for (text, up) in [(dxf(&plan), 0.0), (svg(&plan, Unit::Millimetre), 80.0)] {
        // Mirrored and turned, (x, y) goes to (50 - y, 30 - x).
        let lines = lines_as_read(text.as_bytes(), 1e-5);
        for direction in (0..20).map(|step| Point::direction(f64::from(step) * 0.15 - 1.5)) {
            for own in [Point::new(10.0, 0.0) + direction * 10.0, Point::new(-10.0, 3.0) + direction * 4.0] {
                assert!(distance_to_lines(Point::new(50.0 - own.y, 30.0 - own.x - up), &lines) < 2e-5, "{text}");
            }
        }
        let back = drawing(&text);
        assert_eq!((back.counts(), back.unit), (vec![("tab", 1, 1)], Some(Unit::Millimetre)));
        assert_eq!(back.container.unwrap().wall(), &Wall::Rectangle(100.0, 80.0));
        assert_ne!((DXF.is_ours)(&text), is_true_size_svg(&text));
    }
}

#[test]
fn every_unit_comes_back_at_its_true_size_and_a_strip_at_its_length() {
    for (unit, millimetres) in [("m", 1000.0), ("ft", 304.8), ("in", 25.4), ("pt", 25.4 / 72.0), ("px", 25.4 / 96.0)] {
        let instance = test_instance(&format!(
            "objective = 'min-length'\nunit = '{unit}'\nitems = [{{ circle = 1 }}]\n\
             container = {{ strip = 3, forbidden = [[[0, 0], [1, 0], [0, 1]]] }}"
        ));
        let plan = Plan::new(&instance, &[], &[Placement::new(0, Point::new(1.0, 2.0), 0.0)], 2.0, Point::ORIGIN);
        for text in [dxf(&plan), svg(&plan, instance.unit().unwrap())] {
            let back = attempt(&text, &Options::default(), Some(Unit::Millimetre)).unwrap();
            let sheet = back.container.unwrap();
            let areas =
                [back.items[0].area() / std::f64::consts::PI, sheet.area() / 6.0, sheet.forbidden()[0].area() * 2.0];
            assert!(areas.iter().all(|area| (area.sqrt() / millimetres - 1.0).abs() < 1e-9), "{areas:?} {text}");
        }
    }
}

#[test]
fn names_stay_text() {
    let names = ["</title><script>&", "container", "%%d ^J \\U+0041 é𝄞", "EOF"];
    let items = names.map(|name| format!("{{ name = '{name}', circle = 1 }}")).join(",");
    let instance = test_instance(&format!("objective = 'max-count'\ncontainer.circle = 20\nitems = [{items}]"));
    let layout: Vec<_> = (0..4).map(|item| Placement::new(item, Point::new(3.0 * item as f64, 0.0), 0.0)).collect();
    let plan = Plan::new(&instance, &[], &layout, 4.0, Point::ORIGIN);
    assert_eq!(drawing(svg(&plan, Unit::Millimetre)).counts(), names.map(|name| (name, 1, 0)));
    let text = dxf(&plan);
    assert!(text.contains("\n%%%%%%d ^ J \\U+005CU+0041 \\U+00E9\\U+D834\\U+DD1E\n") && text.is_ascii(), "{text}");
    let layers = ["__title__script__", "container_1", "__d__J__U_0041___", "EOF"];
    assert_eq!(drawing(text).counts(), layers.map(|layer| (layer, 1, 0)));
}
