//! What the fuzz targets call. The readers are private to packbench, so their sources are compiled again here.

#![allow(dead_code, unused_imports)]

#[path = "../../../src/formats/mod.rs"]
mod formats;
#[path = "../../../src/geometry/mod.rs"]
mod geometry;
#[path = "../../../src/model/mod.rs"]
mod model;
#[path = "../../../src/verify/mod.rs"]
mod verify;

use std::path::PathBuf;

use formats::drawing::{self, export};
use formats::import::Options;
use formats::scores::{Reading, read_scores};
use formats::{instance_to_toml, read_instance};
use geometry::{Inequality, Point};
use model::{Instance, Placement, Unit, Wall};

/// Through a file, so that the decoding of text is fuzzed too.
fn file(bytes: &[u8]) -> PathBuf {
    let path = std::env::temp_dir().join(format!("packbench-fuzz-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    path
}

/// An instance that was accepted must survive being written and read, and the verifier must cope with it.
fn exercise(instance: &Instance) {
    let text = instance_to_toml(instance);
    assert_eq!(&read_instance(&file(text.as_bytes())).unwrap(), instance);
    let layout: Vec<_> =
        (0..instance.items().len()).map(|item| Placement::new(item, Point::new(item as f64, 1.0), 0.0)).collect();
    assert!(verify::verify(instance, &layout).map_or(true, f64::is_finite));
}

pub fn instance(bytes: &[u8]) {
    read_instance(&file(bytes)).map(|instance| exercise(&instance)).unwrap_or_else(|error| drop(error.to_string()));
}

pub fn constraint(bytes: &[u8]) {
    if let Ok(inequality) = Inequality::parse(&String::from_utf8_lossy(bytes)) {
        inequality.at(Point::new(0.5, -2.0));
        // Tracing a region is slow, so only some inputs go on to it.
        if bytes.len().is_multiple_of(16) {
            drop(Wall::region(&[inequality.text().to_owned(), "abs(x) + abs(y) <= 9".to_owned()]));
        }
    }
}

pub fn layout(bytes: &[u8]) {
    const INSTANCE: &str = "objective = 'max-area'\nrotation = 'free'\ncontainer.polygon = [[0,0],[9,0],[9,9],[5,4],[0,9]]\n\
                            items = [{ circle = 1, count = 9 }, { polygon = [[0,0],[2,0],[1,0.5],[1,2]], count = 9 }]";
    static READ: std::sync::LazyLock<Instance> =
        std::sync::LazyLock::new(|| read_instance(&file(INSTANCE.as_bytes())).unwrap());
    if let Ok(stated) = formats::parse_layout(&String::from_utf8_lossy(bytes)) {
        assert!(verify::verify(&READ, &stated.placements).map_or(true, f64::is_finite));
    }
}

pub fn import(bytes: &[u8]) {
    let spare = bytes.len().is_multiple_of(2).then_some(0.1);
    let fraction = bytes.first().is_some_and(u8::is_ascii_digit).then(|| "1/2".to_owned());
    imported(bytes, Options { spare, fraction, lossy: bytes.len().is_multiple_of(3), ..Options::default() });
}

/// A table of parts. Few inputs would find a header by chance, so most are given one.
pub fn parts(bytes: &[u8]) {
    const HEADERS: [&str; 4] =
        ["", "name,width,height,diameter,quantity\n", "size (mm);radius;value;n\n", "side\trotation\tmirror\n"];
    let table = [HEADERS[bytes.len() % HEADERS.len()].as_bytes(), bytes].concat();
    imported(&table, Options { rectangle: Some([100.0, 80.0]), ..Options::default() });
}

/// The bytes are the corners, quantities and values of a CG:SHOP file, whose syntax `import` fuzzes.
pub fn cgshop(bytes: &[u8]) {
    let outline = |ring: &[u8]| {
        let [x, y] = [0, 1].map(|axis| ring.iter().skip(axis).step_by(2).map(|&byte| byte % 16).collect::<Vec<_>>());
        format!("\"x\": {x:?}, \"y\": {y:?}")
    };
    let item = |part: &[u8]| match part {
        [quantity, value, ring @ ..] => format!("{{\"quantity\": {quantity}, \"value\": {}, {}}}", *value as i8, outline(ring)),
        _ => "{}".to_owned(),
    };
    let mut parts = bytes.split(|&byte| byte == u8::MAX);
    let container = outline(parts.next().unwrap_or_default());
    let items = parts.map(item).collect::<Vec<_>>().join(",");
    imported(format!("{{\"container\": {{{container}}}, \"items\": [{items}]}}").as_bytes(), Options::default());
}

/// A whole file, the shapes of one, or the data of a path.
pub fn svg(bytes: &[u8]) {
    let (before, after) = match bytes {
        [b'<', b'?' | b's' | b'!', ..] => ("", ""),
        [b'<', ..] => ("<svg>", "</svg>"),
        _ => ("<svg><path d='", "'/></svg>"),
    };
    drawn(&[before.as_bytes(), bytes, after.as_bytes()].concat());
}

/// A whole file, or after a space the words of its entities, each of which takes a line.
pub fn dxf(bytes: &[u8]) {
    match bytes {
        [b' ', ..] => {
            let words = [b"0 SECTION 2 ENTITIES", bytes, b" 0 ENDSEC"].concat();
            drawn(&words.iter().map(|&byte| if byte == b' ' { b'\n' } else { byte }).collect::<Vec<u8>>());
        }
        _ => drawn(bytes),
    }
}

/// A drawing that was accepted must also be written out again.
fn drawn(bytes: &[u8]) {
    let drawing = drawing::Options {
        container: bytes.len().is_multiple_of(5).then(|| "largest".to_owned()),
        join: bytes.len().is_multiple_of(3).then_some(0.5),
        tolerance: bytes.len().is_multiple_of(2).then_some(0.5),
        ..drawing::Options::default()
    };
    let rectangle = drawing.container.is_none().then_some([100.0, 80.0]);
    if let Ok(imported) = formats::import::import(&file(bytes), &Options { rectangle, drawing, ..Options::default() }) {
        exercise(&imported.instance);
        let layout = [Placement::new(0, Point::new(1.0, 2.0), 0.5)];
        let plan = export::Plan::new(&imported.instance, &imported.curves, &layout, 1.0, Point::ORIGIN);
        assert!(export::dxf(&plan).is_ascii());
        roxmltree::Document::parse(&export::svg(&plan, Unit::Millimetre)).unwrap();
    }
}

fn imported(bytes: &[u8], options: Options) {
    if let Ok(imported) = formats::import::import(&file(bytes), &options) {
        exercise(&imported.instance);
    }
}

pub fn scores(bytes: &[u8]) {
    if let Ok(table) =
        read_scores(&file(bytes), &Reading { is_maximized: Some(true), summary_column: "mean", ..Reading::default() })
    {
        assert!(table.runs.values().flatten().flatten().all(|score| score.is_finite()));
    }
}
