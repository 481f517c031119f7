use crate::formats::import::tests::{convert, refusal};
use crate::formats::import::{Imported, Options, Smallest, TableOptions};
use crate::formats::test_instance;
use crate::model::{Count, Instance, Rotation, Unit};

fn board() -> Options {
    Options { rectangle: Some([2440.0, 1220.0]), ..Options::default() }
}

fn on_board(objective: &str, items: &str) -> Instance {
    test_instance(&format!("objective = '{objective}'\ncontainer.rectangle = [2440, 1220]\nitems = [{items}]"))
}

#[test]
fn a_list_is_the_same_however_it_is_headed_and_spelled() {
    let items = "{ name = 'door', rectangle = [1200, 400.5], count = 2 }, { name = 'lid', circle = 45 }";
    for text in [
        "name,width,height,diameter,quantity\ndoor,1200,400.5,,2\nlid,,,90,1",
        "QTY;Part;W;H;Ø\n2;door;1.200;400,5;\n1;lid;;;90",
        "2026 kitchen\n\nLabel\tLength (mm)\tWidth (mm)\tRadius [mm]\tPcs\ndoor\t1,200\t400.5\t0\t2\nlid\t0\t0\t45\t1",
        "part_name,part_width_mm,part_height_mm,dia,count\ndoor,1200 mm,400.5mm,-,2x\nlid,-,-,90,1.0",
        ",name,width,height,diameter,quantity\n0,door,1200.0,400.5,,2\n1,lid,,,90.0,1",
        "name,size,diameter,copies\ndoor,1200 x 400 1/2,,2 pcs\nlid,,90,1",
        "Bezeichnung;Länge;Breite;Durchmesser;Anzahl\ndoor;1200;400,5;;2\nlid;;;90;1",
    ] {
        let Imported { instance, warnings, .. } =
            convert(text, "test", &board()).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!((instance, warnings), (on_board("max-area", items), Vec::new()), "{text}");
    }
}

#[test]
fn values_choose_the_objective_and_a_row_may_forbid_turning() {
    let text = "name,side,price,rotate,quantity\na,100,$3.50,no,unlimited\nb,2,0,yes,1\nc,3,4,0 180,1\nd,4,5,,1";
    let items = "{ name = 'a', rectangle = [100, 100], value = 3.5, count = 'unlimited' },\
                 { name = 'b', rectangle = [2, 2], value = 0, rotation = 'right-angle' },\
                 { name = 'c', rectangle = [3, 3], value = 4, rotation = [0, 180] },\
                 { name = 'd', rectangle = [4, 4], value = 5 }";
    assert_eq!(convert(text, "test", &board()).unwrap().instance, on_board("max-value", items));
    let free = convert(text, "test", &Options { rotation: Some(Rotation::Free.into()), ..board() }).unwrap().instance;
    assert_eq!([0, 1, 2, 3].map(|item| free.poses(item).degrees().map(<[f64]>::len)), [Some(1), None, Some(2), None]);
}

#[test]
fn all_that_is_passed_over_or_assumed_is_named() {
    let text =
        "Number,name,width,height,material,qty\nDoors\n1,a,5,6,oak,\n2,b,7,8,ash,0\n3,c,1,2,oak,4\nTotal,,13,16,,5";
    let Imported { instance, warnings, .. } = convert(text, "test", &board()).unwrap();
    assert_eq!(instance.pieces(), [0, 1, 1, 1, 1]);
    for words in ["line 2 (`Doors`); line 6 (`Total`)", "read as 1: `a`", "move up: `b`", "column `material`"] {
        assert!(warnings.concat().contains(words), "{words}: {warnings:?}");
    }
    let pieces = |text: &str| convert(text, "test", &board()).unwrap().instance.pieces().len();
    assert_eq!([pieces("number,side\n1,5\n2,6"), pieces("number,side\n2,5\n2,6")], [2, 4]);
}

#[test]
fn what_could_be_read_in_two_ways_is_refused_with_its_line() {
    for (text, words) in [
        ("length,width,height\n1,2,3", "line 1: the columns `length`, `width`, `height` give three sides"),
        ("w,h,qty,count\n1,2,3,4", "line 1: the columns `qty`, `count` say the same"),
        ("name,width\na,2", "one side"),
        ("100,50,2\n30,20,1", "line 1: no column gives the size"),
        ("w (mm),h (cm)\n1,2", "different units"),
        ("w,h\n1 mm,2\n3,4 in", "line 3: `4 in` and `1 mm` on line 2"),
        ("w,h,d\n1,2,3", "line 2: the row gives the sizes of more than one shape"),
        ("name,w,h\na,1,2\nb,1,", "line 3: `h` is empty"),
        ("w,h\n1,-2", "line 2: `h` is `-2`"),
        ("w,h\n1,20%", "line 2: `h` is `20%`"),
        ("w,h,qty\n1,2,1.5", "line 2: `qty` is `1.5`"),
        ("w,h,value\n1,2,3\n1,2,", "line 3: `value` is empty"),
        ("w,h,rotation\n1,2,90", "line 2: `rotation` is `90`"),
        ("w,h\n\"1,200\",3", "--decimal"),
        ("w,h\n600,400,5", "line 1: a column of numbers has no heading"),
        (&format!("w,h\n{}", "1,2\n".repeat(10_001)), "line 10002: there are too many items"),
        (&format!("w,h\n{}", ",".repeat(600_000)), "too large"),
        (&format!("w,h{}\n{}", ",x".repeat(3000), "1,2\n".repeat(9000)), "too large"),
    ] {
        assert!(refusal(text, &board()).contains(words), "{words}: {}", refusal(text, &board()));
    }
}

#[test]
fn options_give_what_a_table_lacks() {
    let text = "length,width,height,wood\n3,2,18,oak\n9,9,18,ash";
    let (conditions, ignored_columns) = (vec!["wood=oak".to_owned()], vec!["height".to_owned()]);
    let table = TableOptions { conditions, ignored_columns, ..TableOptions::default() };
    let base = || Options { table: table.clone(), copies: Some(Count::Limited(4)), ..Options::default() };
    for (options, keys) in [
        (
            Options { smallest: Some(Smallest::Square), ..base() },
            "objective = 'min-scale'\ncontainer.rectangle = [1, 1]",
        ),
        (Options { smallest: Some(Smallest::Circle), ..base() }, "objective = 'min-scale'\ncontainer.circle = 1"),
        (
            Options { strip: Some(6.0), spare: Some(0.5), ..base() },
            "objective = 'max-area'\ncontainer.rectangle = [6, 6]",
        ),
        (
            Options { strip: Some(9.0), gap: Some(0.3), margin: Some(1.0), mirror: true, ..base() },
            "objective = 'min-length'\ngap = 0.3\nmirror = true\ncontainer = { strip = 9, margin = 1 }",
        ),
    ] {
        let expected = test_instance(&format!("{keys}\nitems = [{{ rectangle = [3, 2], count = 4 }}]"));
        assert_eq!(convert(text, "test", &options).unwrap().instance, expected);
    }
    assert!(refusal(text, &base()).contains("--rectangle 2440x1220"));
    assert!(refusal(text, &Options { strip: Some(1.0), circle: Some(1.0), ..base() }).contains("do not go together"));
}

#[test]
fn a_unit_that_is_not_the_tables_own_is_refused() {
    let text = "width (mm),height (mm)\n600,400";
    assert!(convert(text, "test", &Options { unit: Some(Unit::Millimetre), ..board() }).is_ok());
    assert!(refusal(text, &Options { unit: Some(Unit::Inch), ..board() }).contains("(--unit) to mm"));
}
