//! The JSON of jagua-rs and sparrow, for strips and for bins.
//!
//! Version 1 gives an item `allowed_orientations`, and version 2 an `orientation`.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::{Angles, Board, Contents, Mirrors, Notes, Part, Sheet, check_listed_vertices, quoted, within};
use crate::formats::Error;
use crate::geometry::Polygon;
use crate::model::{Count, Invalid, Item, Shape, polygon};

/// Keys that label or price things, and leave the geometry as it is.
const LABELS: [&str; 4] = ["name", "id", "dxf", "cost"];

type OtherKeys = BTreeMap<String, IgnoredAny>;
type Ring = Vec<[f64; 2]>;

#[derive(Deserialize)]
struct File {
    items: Vec<Entry>,
    strip_height: Option<f64>,
    bins: Option<Vec<Bin>>,
    min_item_separation: Option<f64>,
    #[serde(flatten)]
    other: OtherKeys,
}

#[derive(Deserialize)]
#[serde(expecting = "an item with a demand and a shape")]
struct Entry {
    id: Option<Value>,
    name: Option<Value>,
    demand: f64,
    shape: Outline,
    allowed_orientations: Option<Vec<f64>>,
    orientation: Option<Orientation>,
    min_quality: Option<f64>,
    /// Some writers give every item an empty list. jagua-rs reads the zones of bins only.
    zones: Option<Value>,
    #[serde(flatten)]
    other: OtherKeys,
}

#[derive(Deserialize)]
struct Orientation {
    rotation: Mode,
    reflection_axes: Option<Vec<f64>>,
    #[serde(flatten)]
    other: OtherKeys,
}

#[derive(Deserialize)]
#[serde(tag = "mode", rename_all = "snake_case", deny_unknown_fields)]
enum Mode {
    Continuous {},
    Discrete { angles: Vec<f64> },
    Stepped { step: f64 },
}

#[derive(Deserialize)]
struct Bin {
    shape: Outline,
    stock: Option<f64>,
    zones: Option<Vec<Zone>>,
    #[serde(flatten)]
    other: OtherKeys,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Zone {
    quality: f64,
    shape: Outline,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case", deny_unknown_fields)]
enum Outline {
    Rectangle { x_min: f64, y_min: f64, width: f64, height: f64 },
    SimplePolygon(Ring),
    Polygon(WithHoles),
    MultiPolygon(Vec<WithHoles>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WithHoles {
    outer: Ring,
    #[serde(default)]
    inner: Vec<Ring>,
}

impl Entry {
    /// Its name, or an id that says more than its index among the instance's items.
    fn name(&self, index: usize) -> Option<String> {
        let text = |value: &Value| value.as_str().map(str::to_owned).or(value.as_number().map(ToString::to_string));
        self.name.as_ref().and_then(text).or(self.id.as_ref().filter(|id| **id != index).and_then(text))
    }
}

impl Outline {
    fn vertices(&self) -> usize {
        let of = |shape: &WithHoles| shape.outer.len() + shape.inner.iter().map(Vec::len).sum::<usize>();
        match self {
            Outline::Rectangle { .. } => 4,
            Outline::SimplePolygon(ring) => ring.len(),
            Outline::Polygon(shape) => of(shape),
            Outline::MultiPolygon(parts) => parts.iter().map(of).sum(),
        }
    }

    /// The outer ring and the holes.
    fn rings(&self) -> Result<(Polygon, Vec<Polygon>), Invalid> {
        let with_holes = |shape: &WithHoles| {
            Ok((polygon(&shape.outer)?, shape.inner.iter().map(|ring| polygon(ring)).collect::<Result<_, _>>()?))
        };
        match self {
            &Outline::Rectangle { x_min: x, y_min: y, width, height } => {
                Ok((polygon(&[[x, y], [x + width, y], [x + width, y + height], [x, y + height]])?, Vec::new()))
            }
            Outline::SimplePolygon(ring) => Ok((polygon(ring)?, Vec::new())),
            Outline::Polygon(shape) => with_holes(shape),
            Outline::MultiPolygon(parts) if parts.len() == 1 => with_holes(&parts[0]),
            Outline::MultiPolygon(parts) => Err(Invalid::new(
                format!("the multi_polygon has {} parts, and a shape is one polygon", parts.len()),
                "join them into one outline, or list them apart",
            )),
        }
    }
}

pub(super) fn read(text: &str) -> Result<Contents, Error> {
    // A rough count first, since parsing a huge file would take gigabytes. Half of its lists may be other things.
    check_listed_vertices(text.matches('[').count() / 2)?;
    let file: File = serde_json::from_str(text).map_err(|fault| {
        let remedy = "a jagua-rs instance is JSON with `items`, each with a `demand` and a `shape`, and with \
                      `strip_height` or `bins`";
        Error::new(&fault, remedy).at_line(fault.line().max(1))
    })?;
    let zones = file.bins.iter().flatten().flat_map(|bin| bin.zones.iter().flatten()).map(|zone| &zone.shape);
    let shapes = file.items.iter().map(|entry| &entry.shape).chain(file.bins.iter().flatten().map(|bin| &bin.shape));
    check_listed_vertices(shapes.chain(zones).map(Outline::vertices).sum())?;
    let mut contents = Contents::default();
    note_unread(&file.other, &mut contents.notes);
    contents.separation = file.min_item_separation.filter(|&separation| separation != 0.0);
    let (mut wanted, mut unwanted) = (Vec::new(), Vec::new());
    for (index, entry) in file.items.iter().enumerate() {
        let label = format!("items[{index}]");
        if entry.demand == 0.0 {
            unwanted.push(label);
            continue;
        }
        let part = part(entry, &label, &mut contents.notes).map_err(|invalid| within(&label, invalid))?;
        contents.parts.push(Part { id: entry.name(contents.parts.len()), ..part });
        wanted.push(entry);
    }
    contents.note_unwanted("demand", &unwanted)?;
    contents.boards.extend(file.strip_height.map(Sheet::Strip).map(Board::plain));
    for (index, bin) in file.bins.iter().flatten().enumerate() {
        let (label, mut notes) = (format!("bins[{index}]"), Notes::default());
        let sheet = sheet(bin, &label, &wanted, &mut notes).map_err(|invalid| within(&label, invalid));
        contents.boards.push(Board { sheet, notes, is_in_stock: bin.stock != Some(0.0) });
    }
    Ok(contents)
}

fn part(entry: &Entry, label: &str, notes: &mut Notes) -> Result<Part, Invalid> {
    note_unread(&entry.other, notes);
    if entry.zones.as_ref().is_some_and(|zones| zones.as_array().is_none_or(|zones| !zones.is_empty())) {
        notes.unread.push("key `zones` of an item".to_owned());
    }
    if entry.demand < 0.0 || entry.demand.fract() != 0.0 {
        return Err(Invalid::new(format!("the demand is {}", entry.demand), "give a whole number from 0"));
    }
    let (outline, holes) = entry.shape.rings()?;
    let mut mirrors = None;
    let angles = match (&entry.allowed_orientations, &entry.orientation) {
        (None, None) => Angles::Any,
        (Some(degrees), None) => Angles::Degrees(degrees.clone()),
        (None, Some(Orientation { rotation, reflection_axes, other })) => {
            note_unread(other, notes);
            mirrors = reflection_axes.clone().filter(|axes| !axes.is_empty()).map(Mirrors::Axes);
            match rotation {
                Mode::Continuous {} => Angles::Any,
                Mode::Discrete { angles } => Angles::Degrees(angles.clone()),
                Mode::Stepped { step } => Angles::Steps(*step),
            }
        }
        (Some(_), Some(_)) => {
            return Err(Invalid::new("both `allowed_orientations` and `orientation` are given", "remove one"));
        }
    };
    let item = Item::new(Shape::Polygon(outline), Count::Limited(entry.demand as usize))?;
    Ok(Part { label: label.to_owned(), item, angles, id: None, holes, mirrors })
}

/// A bin's holes are forbidden, and so is each zone whose quality is too low for some item. A zone of
/// quality 0 is a hole, whatever an item accepts.
fn sheet(bin: &Bin, label: &str, items: &[&Entry], notes: &mut Notes) -> Result<Sheet, Invalid> {
    note_unread(&bin.other, notes);
    if bin.stock.is_some_and(|stock| stock > 1.0) {
        notes.losses.push(format!("the further copies (stock) of {label}"));
    }
    let (outline, mut forbidden) = bin.shape.rings()?;
    for (index, zone) in bin.zones.iter().flatten().enumerate() {
        let may_enter =
            |item: &Entry| zone.quality > 0.0 && item.min_quality.is_some_and(|least| least <= zone.quality);
        let content = items.iter().filter(|item| may_enter(item)).count();
        if content == items.len() {
            continue;
        }
        let (region, holes) = zone.shape.rings()?;
        if content > 0 {
            notes.losses.push(format!("that some items may enter the quality zone {label}.zones[{index}]"));
        }
        if !holes.is_empty() {
            notes.losses.push(format!("the holes of {label}.zones[{index}]"));
        }
        forbidden.push(region);
    }
    Sheet::board(outline, forbidden)
}

fn note_unread(keys: &OtherKeys, notes: &mut Notes) {
    let unknown = keys.keys().filter(|key| !LABELS.contains(&key.as_str()));
    notes.unread.extend(unknown.map(|key| format!("key {}", quoted(key))));
}
