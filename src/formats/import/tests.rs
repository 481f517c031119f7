use serde_json::{Value, json};

use super::*;
use crate::formats::test_instance;
use crate::model::{Rotation, Wall};

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<nesting xmlns="urn:example"><problem>
<boards><piece id="board" quantity="1"><component idPolygon="sheet"/></piece></boards>
<lot><piece id="wedge" quantity="3"><orientation><enumeration angle="0"/></orientation>
<component idPolygon="wedge" type="0" xOffset="1" yOffset="0"/></piece></lot>
</problem><polygons>
<polygon id="sheet"><lines><segment x0="0" y0="0" x1="20" y1="0"/><segment x0="20" y0="0" x1="20" y1="5"/>
<segment x0="20" y0="5" x1="0" y1="5"/><segment x0="0" y0="5" x1="0" y1="0"/></lines></polygon>
<polygon id="wedge"><lines><segment x0=" 0.0" y0="0" x1="4" y1="0"/><segment x0="4" y0="0" x1="0" y1="5"/>
<segment x0="0" y0="5" x1="0" y1="0"/></lines></polygon>
<polygon id="speck"><lines><segment x0="2" y0="1" x1="3" y1="1"/><segment x0="3" y0="1" x1="2" y1="2"/>
<segment x0="2" y0="2" x1="2" y1="1"/></lines></polygon>
</polygons></nesting>"#;

/// The instance of `XML`, with these keys in its item and at its top.
fn jagua(item: Value, top: Value) -> String {
    let merged = |mut base: Value, more: Value| {
        base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        base
    };
    let shape = json!({"type": "simple_polygon", "data": [[1, 0], [5, 0], [1, 5], [1, 0]]});
    let item = merged(json!({"id": 0, "demand": 3, "shape": shape}), item);
    merged(json!({"name": "x", "items": [item], "strip_height": 5}), top).to_string()
}

pub(super) fn convert(text: &str, stem: &str, options: &Options) -> Result<Imported, Error> {
    super::convert(Source::Text(text.to_owned()), Path::new(stem), options)
}

fn cut() -> Options {
    Options { length: Some(20.0), ..Options::default() }
}

pub(super) fn refusal(text: &str, options: &Options) -> String {
    convert(text, "test", options).unwrap_err().to_string()
}

#[test]
fn xml_and_both_versions_of_json_give_the_instance_that_one_would_write() {
    let expected = test_instance(
        "objective = 'max-area'\n[container]\nrectangle = [20, 5]\n[[items]]\npolygon = [[1,0],[5,0],[1,5]]\ncount = 3",
    );
    let first = jagua(json!({"allowed_orientations": [0.0]}), json!({}));
    let second = jagua(json!({"orientation": {"rotation": {"mode": "discrete", "angles": [360]}}}), json!({}));
    for text in [XML, &format!("\n {XML}"), &first, &second] {
        let imported = convert(text, "test", &cut()).unwrap();
        assert_eq!((imported.instance, imported.warnings), (expected.clone(), Vec::new()));
    }
}

fn mode(mode: Value, axes: Value) -> Value {
    json!({"orientation": {"rotation": mode, "reflection_axes": axes}})
}

#[test]
fn each_way_to_state_angles_gives_them_and_a_rule_that_replaces_a_list_says_so() {
    let stepped = |step: f64| mode(json!({"mode": "stepped", "step": step}), json!([]));
    for (item, degrees, words) in [
        (json!({}), None, ""),
        (json!({"allowed_orientations": []}), Some(vec![0]), ""),
        (json!({"allowed_orientations": [180, -90, 0, 90.00001]}), Some(vec![0, 90, 180, 270]), ""),
        (json!({"allowed_orientations": [0, 180]}), Some(vec![0, 180]), "the angles 0, 180"),
        (json!({"allowed_orientations": [90]}), Some(vec![90]), "the angles 90"),
        (mode(json!({"mode": "continuous"}), json!([])), None, ""),
        (stepped(90.0), Some(vec![0, 90, 180, 270]), ""),
        (stepped(120.0), Some(vec![0, 120, 240]), "steps of 120"),
    ] {
        let (text, degrees) = (jagua(item, json!({})), degrees.map(|list| list.into_iter().map(f64::from).collect()));
        let Imported { instance, warnings, .. } = convert(&text, "test", &cut()).unwrap();
        assert_eq!((instance.poses(0).degrees().map(<[f64]>::to_vec), warnings), (degrees, Vec::new()));
        let forced = convert(&text, "test", &Options { rotation: Some(Rotation::Free.into()), ..cut() }).unwrap();
        assert_eq!((forced.instance.rotation(), forced.warnings.is_empty()), (Rotation::Free, words.is_empty()));
        assert!(forced.warnings.concat().contains(words));
    }
    for step in [0.0, -90.0, 50.0, 1e-9] {
        assert!(refusal(&jagua(stepped(step), json!({})), &cut()).contains("steps of"));
    }
}

#[test]
fn items_keep_angles_that_differ_and_ids_that_are_no_index() {
    let mut file: Value = serde_json::from_str(&jagua(json!({}), json!({}))).unwrap();
    let mut other = file["items"][0].clone();
    (other["id"], other["allowed_orientations"]) = (json!(7), json!([0, 180]));
    file["items"].as_array_mut().unwrap().push(other);
    let expected = test_instance(
        "objective = 'min-length'\ncontainer.strip = 5\nitems = [\n\
         { polygon = [[1,0],[5,0],[1,5]], count = 3, rotation = 'free' },\n\
         { polygon = [[1,0],[5,0],[1,5]], count = 3, rotation = [0, 180], name = '7' }]",
    );
    assert_eq!(convert(&file.to_string(), "test", &Options::default()).unwrap().instance, expected);
}

#[test]
fn holes_mirrors_and_separation_are_kept_and_lossy_leaves_them_out_as_it_always_did() {
    let holed = json!({"type": "polygon", "data": {"outer": [[1,0],[5,0],[1,5]], "inner": [[[2,1],[3,1],[2,2]]]}});
    let mirrored = XML.replace("</orientation>", "<enumeration angle='0' mirror='horizontal'/></orientation>");
    let hole = "holes = [[[2,1],[3,1],[2,2]]]";
    let instance = |[top, container, item]: [&str; 3]| {
        test_instance(&format!(
            "objective = 'max-area'\n{top}\n[container]\nrectangle = [20, 5]\n{container}\n\
             [[items]]\npolygon = [[1,0],[5,0],[1,5]]\ncount = 3\n{item}"
        ))
    };
    let fixed = json!({"allowed_orientations": [0]});
    for (text, kept, words) in [
        (jagua(json!({"shape": holed, "allowed_orientations": [0]}), json!({})), ["", "", hole], "holes of items[0]"),
        (XML.replace("</piece></lot>", "<component idPolygon='speck'/></piece></lot>"), ["", "", hole], "holes"),
        (
            jagua(mode(json!({"mode": "stepped", "step": 360}), json!([90])), json!({})),
            ["", "", "mirror = true"],
            "mirror",
        ),
        (mirrored, ["", "", "mirror = true"], "mirror image"),
        (jagua(fixed, json!({"min_item_separation": 0.5})), ["gap = 0.5", "margin = 0.5", ""], "separation of 0.5"),
    ] {
        let whole = convert(&text, "test", &cut()).unwrap();
        assert_eq!((whole.instance, whole.warnings), (instance(kept), Vec::new()));
        let lossy = convert(&text, "test", &Options { lossy: true, ..cut() }).unwrap();
        assert!(lossy.instance == instance([""; 3]) && lossy.warnings[0].contains(words), "{words}");
    }
}

#[test]
fn a_mirror_across_another_axis_gives_the_same_placed_shapes() {
    let text = jagua(mode(json!({"mode": "discrete", "angles": [0]}), json!([0])), json!({}));
    let Imported { instance, warnings, .. } = convert(&text, "test", &cut()).unwrap();
    let &[degrees] = instance.poses(0).degrees().unwrap() else { panic!("one angle stays one") };
    assert!(instance.poses(0).may_mirror() && warnings[0].contains("is turned by"));
    let (sin, cos) = libm::sincos(degrees.to_radians());
    let placed = |sign: f64| {
        let outline = instance.items()[0].shape().polygon().unwrap();
        let turned = outline.vertices().iter().map(|p| [cos * sign * p.x - sin * p.y, sin * sign * p.x + cos * p.y]);
        turned.map(|point| point.map(|number| number.round() as i32)).collect::<Vec<_>>()
    };
    assert_eq!([placed(1.0), placed(-1.0)], [[[1, 0], [5, 0], [1, 5]], [[1, 0], [5, 0], [1, -5]]]);
}

#[test]
fn what_the_model_cannot_hold_is_refused_or_else_named() {
    let notched = json!({"type": "polygon", "data": {"outer": [[0,0],[4,0],[0,4]], "inner": [[[0,1],[2,1],[1,2]]]}});
    for (text, words) in [
        (jagua(json!({"shape": notched}), json!({})), "holes of items[0]"),
        (jagua(mode(json!({"mode": "discrete", "angles": [0]}), json!([0, 90])), json!({})), "mirror image"),
        (XML.replace("quantity=\"1\"", "quantity=\"2\""), "further copies"),
    ] {
        assert!(refusal(&text, &cut()).contains(words), "{words}");
        assert!(convert(&text, "test", &Options { lossy: true, ..cut() }).unwrap().warnings[0].contains(words));
    }
    let odd = convert(&jagua(json!({"is_fixed": true}), json!({})), "test", &cut()).unwrap();
    assert!(odd.warnings[0].contains("`is_fixed`"));
}

#[test]
fn a_board_stands_for_the_strip_of_its_height() {
    let shortest = || Options { objective: Some(Objective::MinLength), ..Options::default() };
    for text in [XML, &XML.replace("idPolygon=\"sheet\"", "idPolygon='sheet' yOffset='3'")] {
        let instance = convert(text, "test", &shortest()).unwrap().instance;
        assert_eq!(
            (instance.container().unwrap().wall(), instance.items()[0].name()),
            (&Wall::Strip(5.0), Some("wedge"))
        );
    }
    assert!(refusal(&XML.replace("idPolygon=\"sheet\"", "idPolygon='wedge'"), &shortest()).contains("--strip"));
    assert!(refusal(XML, &Options { length: Some(9.0), ..shortest() }).contains("leave out `length`"));
}

const CGSHOP: &str = r#"{"instance_name": "x", "type": "cgshop2024_instance", "num_items": 1, "meta": {},
"container": {"x": [0, 9, 0], "y": [0, 0, 8]}, "items": [{"value": 7, "quantity": 2, "x": [1, 5, 1], "y": [0, 0, 5]}]}"#;

#[test]
fn a_challenge_file_gives_values_and_no_rotation() {
    let Imported { instance, warnings, .. } =
        convert(CGSHOP, "test.cgshop2024_instance.json", &Options::default()).unwrap();
    let expected = "objective = 'max-value'\ncontainer.polygon = [[0,0],[9,0],[0,8]]\n\
                    items = [{ polygon = [[1,0],[5,0],[1,5]], count = 2, value = 7 }]";
    assert_eq!(instance, test_instance(expected));
    assert!(matches!(&warnings[..], [only] if only.contains("whole numbers")));
    for (text, words) in [
        (CGSHOP.replace("[1, 5, 1]", "[1, 5]"), "in items[0]: `x` has 2 numbers and `y` has 3"),
        (CGSHOP.replace("\"value\": 7", "\"value\": -7"), "in items[0]: the value is -7"),
        (CGSHOP.replace("\"value\": 7,", ""), "line 2: missing field `value`"),
        (CGSHOP.replace("[0, 9, 0]", "[0, 0, 0]"), "in the container"),
        (CGSHOP.replace("\"quantity\": 2", "\"quantity\": 1e9"), "limit is 10000"),
        (CGSHOP.replace("[0, 9, 0]", &format!("[{}0]", "0,".repeat(600_000))), "limit is 250000"),
    ] {
        assert!(refusal(&text, &Options::default()).contains(words), "{}", refusal(&text, &Options::default()));
    }
}

#[test]
fn holes_and_poor_zones_of_a_bin_are_forbidden() {
    let square = |x: f64| json!({"type": "rectangle", "data": {"x_min": x, "y_min": 1, "width": 1, "height": 1}});
    let shape = json!({"type": "polygon", "data": {"outer": [[0,0],[30,0],[0,30]], "inner": [[[1,1],[2,1],[1,2]]]}});
    let zones = json!([{"quality": 1, "shape": square(4.0)}, {"quality": 2, "shape": square(6.0)}]);
    let bins =
        json!({"strip_height": null, "bins": [{"id": 0, "stock": 1, "cost": 1, "shape": shape, "zones": zones}]});
    let forbidden = |item: Value| {
        let instance = convert(&jagua(item, bins.clone()), "test", &Options::default()).unwrap().instance;
        instance.container().unwrap().forbidden().iter().map(|region| region.bounds().min.x).collect::<Vec<_>>()
    };
    assert_eq!(forbidden(json!({})), [1.0, 4.0, 6.0]);
    assert_eq!(forbidden(json!({"min_quality": 2})), [1.0, 4.0]);
}

fn bin(side: f64, stock: u32, zones: Value) -> Value {
    let shape = json!({"type": "rectangle", "data": {"x_min": 0, "y_min": 0, "width": side, "height": side}});
    json!({"stock": stock, "shape": shape, "zones": zones})
}

#[test]
fn a_zone_of_quality_zero_is_forbidden_to_an_item_that_accepts_any() {
    let zones = json!([{"quality": 0, "shape": {"type": "simple_polygon", "data": [[2, 2], [8, 2], [2, 8]]}}]);
    let text =
        jagua(json!({"min_quality": 0, "zones": []}), json!({"strip_height": null, "bins": [bin(10.0, 1, zones)]}));
    let Imported { instance, warnings, .. } = convert(&text, "test", &Options::default()).unwrap();
    assert_eq!((instance.container().unwrap().forbidden()[0].area(), warnings), (18.0, Vec::new()));
    assert!(convert(&jagua(json!({"zones": [1]}), json!({})), "test", &cut()).unwrap().warnings[0].contains("`zones`"));
}

#[test]
fn only_the_chosen_bin_counts_and_one_out_of_stock_is_not_chosen() {
    let of = |bins: Value| jagua(json!({}), json!({"strip_height": null, "bins": bins}));
    let area = |text: &str, options: Options| {
        let Imported { instance, warnings, .. } = convert(text, "test", &options).unwrap();
        assert!(warnings.is_empty(), "{warnings:?}");
        instance.container().unwrap().area()
    };
    let board = |number: usize| Options { board: Some(number), ..Options::default() };
    let text = of(json!([bin(10.0, 1, json!([])), bin(20.0, 5, json!([])), bin(0.0, 1, json!([]))]));
    assert_eq!(area(&text, board(1)), 100.0);
    assert!(refusal(&text, &board(2)).contains("(stock) of bins[1]") && refusal(&text, &board(3)).contains("no area"));
    assert_eq!(area(&of(json!([bin(10.0, 0, json!([])), bin(20.0, 1, json!([]))])), Options::default()), 400.0);
    let own = Options { rectangle: Some([7.0, 7.0]), ..Options::default() };
    assert_eq!(area(&of(json!([bin(20.0, 5, json!([]))])), own), 49.0);
    let spares = "<piece id='spare' quantity='9'><component idPolygon='sheet'/></piece></boards>";
    assert_eq!(area(&XML.replace("</boards>", spares), board(1)), 100.0);
}

#[test]
fn an_item_that_is_not_in_demand_is_left_out_with_its_angles_and_holes() {
    let mut file: Value = serde_json::from_str(&jagua(json!({}), json!({}))).unwrap();
    let unwanted = json!({"demand": 0, "allowed_orientations": [45], "shape": {"type": "multi_polygon", "data": []}});
    file["items"].as_array_mut().unwrap().insert(0, unwanted);
    let Imported { instance, warnings, .. } = convert(&file.to_string(), "test", &cut()).unwrap();
    assert_eq!((instance.pieces(), instance.rotation()), (vec![0; 3], Rotation::Free));
    assert!(matches!(&warnings[..], [only] if only.contains("demand of 0") && only.ends_with("items[0]")));
    assert!(refusal(&jagua(json!({"demand": 0}), json!({})), &cut()).contains("every item is 0"));
}

#[test]
fn segments_that_meet_but_for_rounding_make_one_outline() {
    let instance = |text: &str| convert(text, "test", &cut()).unwrap().instance;
    assert_eq!(instance(&XML.replace("x1=\"4\"", "x1=\"4.000001\"")), instance(XML));
}

#[test]
fn too_many_vertices_are_refused_in_either_format() {
    let ring: Vec<[i64; 2]> = (0..1000).map(|x| [x, x * x]).collect();
    let copied = jagua(json!({"demand": 2001, "shape": {"type": "simple_polygon", "data": ring}}), json!({}));
    assert!(refusal(&copied, &cut()).contains("limit is 2000000"));
    let long = XML
        .replace("<polygon id=\"wedge\"><lines>", &format!("<polygon id='wedge'><lines>{}", "<segment/>".repeat(1000)));
    let repeated =
        long.replace("</piece></lot>", &format!("{}</piece></lot>", "<component idPolygon='wedge'/>".repeat(500)));
    for text in [repeated, format!("{{\"items\": [{}", "[1,2],".repeat(1_000_002))] {
        assert!(refusal(&text, &cut()).contains("limit is 250000"));
    }
}

#[test]
fn spare_area_cuts_a_board_to_length_and_scales_a_given_shape() {
    let wall = |options: Options| convert(XML, "test", &options).unwrap().instance.container().unwrap().wall().clone();
    let spare = |spare: f64| Options { spare: Some(spare), ..Options::default() };
    assert_eq!(wall(Options::default()), Wall::Rectangle(20.0, 5.0));
    assert_eq!(wall(spare(0.5)), Wall::Rectangle(9.0, 5.0));
    assert_eq!(wall(Options { rectangle: Some([1.0, 1.0]), ..spare(0.2) }), Wall::Rectangle(6.0, 6.0));
    assert!(refusal(XML, &Options { spare: Some(0.1), ..cut() }).contains("do not go together"));
    assert!(refusal(XML, &spare(f64::NAN)).contains("above -1"));
    let most_area = Options { objective: Some(Objective::MaxArea), ..Options::default() };
    assert!(refusal(&jagua(json!({}), json!({})), &most_area).contains("strip with no end"));
}

#[test]
fn a_damaged_file_is_refused_with_its_place() {
    for (text, words) in [
        (XML.replace("x1=\"4\"", "x1=\"4,5\""), "`x1` is `4,5`"),
        (XML.replace("x1=\"4\"", "x1=\"3\""), "the next begins at"),
        (XML.replace("idPolygon=\"wedge\"", "idPolygon=\"edge\""), "no polygon `edge`"),
        (XML.replace("quantity=\"3\"", "quantity=\"1e30\""), "limit"),
        (XML.replace("</piece></lot>", "<component idPolygon='speck' xOffset='9'/></piece></lot>"), "side by side"),
        (XML[..300].to_owned(), "malformed"),
        ("<a>".repeat(100_000), "nest more than"),
        (jagua(json!({"demand": 1.5}), json!({})), "in items[0]: the demand is 1.5"),
        (String::new(), "is empty"),
        ("name = 'a'".to_owned(), "no format"),
    ] {
        assert!(refusal(&text, &cut()).contains(words), "{}", refusal(&text, &cut()));
    }
}
