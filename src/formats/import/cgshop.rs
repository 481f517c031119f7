//! The JSON of the CG:SHOP 2024 challenge: polygons with values, to be moved but not turned into a convex container.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Board, Contents, Part, Sheet, check_item_count, check_listed_vertices, quoted, within};
use crate::formats::Error;
use crate::geometry::Polygon;
use crate::model::{Count, Invalid, Item, MAX_ITEMS, Objective, Shape, polygon};

/// Keys that describe the file, and leave the problem as it is.
const LABELS: [&str; 3] = ["instance_name", "type", "meta"];
/// More commas than an item has beside those between its coordinates.
const COMMAS_OF_AN_ITEM: usize = 8;

type OtherKeys = BTreeMap<String, IgnoredAny>;

#[derive(Deserialize)]
struct File {
    container: Outline,
    items: Vec<Entry>,
    num_items: Option<f64>,
    #[serde(flatten)]
    other: OtherKeys,
}

#[derive(Deserialize)]
#[serde(expecting = "a container with x and y")]
struct Outline {
    x: Vec<f64>,
    y: Vec<f64>,
    #[serde(flatten)]
    other: OtherKeys,
}

#[derive(Deserialize)]
#[serde(expecting = "an item with x, y, a quantity and a value")]
struct Entry {
    x: Vec<f64>,
    y: Vec<f64>,
    quantity: f64,
    value: f64,
    #[serde(flatten)]
    other: OtherKeys,
}

/// jagua-rs gives each item a `demand`, and has no `container`.
pub(super) fn is_its_json(text: &str) -> bool {
    !text.contains("\"demand\"") && ["\"container\"", "\"quantity\""].iter().any(|key| text.contains(key))
}

pub(super) fn read(text: &str) -> Result<Contents, Error> {
    // Rough counts first, since parsing a huge file would take gigabytes.
    let count = |mark: u8| text.bytes().filter(|&byte| byte == mark).count();
    check_item_count(count(b'{') / 2)?;
    check_listed_vertices(count(b',').saturating_sub(COMMAS_OF_AN_ITEM * MAX_ITEMS) / 2)?;
    let file: File = serde_json::from_str(text).map_err(|fault| {
        let remedy = "a CG:SHOP 2024 instance is JSON with a `container` and `items`, each with the lists `x` and `y`; \
                      an item also has a `quantity` and a `value`";
        Error::new(&fault, remedy).at_line(fault.line().max(1))
    })?;
    check_item_count(file.items.len())?;
    check_listed_vertices(file.container.x.len() + file.items.iter().map(|entry| entry.x.len()).sum::<usize>())?;
    let mut contents = Contents { objective: Some(Objective::MaxValue), ..Contents::default() };
    let notes = &mut contents.notes;
    notes.remarks.push("the challenge moved items only by whole numbers; here they may lie anywhere".to_owned());
    if let Some(stated) = file.num_items.filter(|&stated| stated != file.items.len() as f64) {
        notes.remarks.push(format!("`num_items` is {stated}, but the file lists {}", file.items.len()));
    }
    let keys = file.items.iter().map(|entry| &entry.other).chain([&file.other, &file.container.other]);
    let unknown = keys.flat_map(BTreeMap::keys).filter(|key| !LABELS.contains(&key.as_str()));
    notes.unread.extend(unknown.map(|key| format!("key {}", quoted(key))));

    let mut unwanted = Vec::new();
    for (index, entry) in file.items.iter().enumerate() {
        let label = format!("items[{index}]");
        if entry.quantity == 0.0 {
            unwanted.push(label);
        } else {
            let item = item(entry).map_err(|invalid| within(&label, invalid))?;
            contents.parts.push(Part::plain(label, item));
        }
    }
    contents.note_unwanted("quantity", &unwanted)?;
    let sheet = outline(&file.container.x, &file.container.y).and_then(|outline| Sheet::board(outline, Vec::new()));
    contents.boards.push(Board::plain(sheet.map_err(|invalid| within("the container", invalid))?));
    Ok(contents)
}

fn item(entry: &Entry) -> Result<Item, Invalid> {
    if entry.quantity < 0.0 || entry.quantity.fract() != 0.0 {
        return Err(Invalid::new(format!("the quantity is {}", entry.quantity), "give a whole number from 0"));
    }
    let shape = Shape::Polygon(outline(&entry.x, &entry.y)?);
    Item::new(shape, Count::Limited(entry.quantity as usize))?.with_value(entry.value)
}

fn outline(x: &[f64], y: &[f64]) -> Result<Polygon, Invalid> {
    if x.len() != y.len() {
        let problem = format!("`x` has {} numbers and `y` has {}", x.len(), y.len());
        return Err(Invalid::new(problem, "give one of each for every corner"));
    }
    polygon(&x.iter().zip(y).map(|(&x, &y)| [x, y]).collect::<Vec<_>>())
}
