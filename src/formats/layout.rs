//! Layout files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Error, FileKind, OutputKind, read_text};
use crate::geometry::Point;
use crate::model::{Layout, MAX_ITEMS, Placement};

pub(super) const FORMAT: u64 = 1;
const PLACEMENT_KEYS: [&str; 5] = ["item", "x", "y", "angle", "mirror"];

/// A layout with the run that made it. `value` is the verifier's, and absent when the layout is infeasible.
pub(crate) struct LayoutFile<'a> {
    pub instance: &'a str,
    pub solver: &'a str,
    pub seed: u64,
    pub value: Option<f64>,
    pub evaluations: u64,
    pub seconds: f64,
    pub placements: &'a [Placement],
}

impl LayoutFile<'_> {
    /// Told by the keys that `to_json` writes first. A layout from elsewhere is the user's own work, and a certificate
    /// holds a proof that a plain layout lacks.
    pub const KIND: OutputKind = OutputKind {
        name: "layout",
        is_ours: |text| {
            let packed: String = text.split_whitespace().collect();
            let keys = ["instance", "solver", "seed", "evaluations", "placements"];
            packed.starts_with("{\"format\":")
                && !packed.contains(",\"bound\":")
                && keys.iter().all(|key| packed.contains(&format!(",\"{key}\":")))
        },
    };

    /// JSON with one placement a line.
    pub fn to_json(&self) -> String {
        self.to_json_with([])
    }

    /// The same with further keys. They come last, so that however long they are, the file is told as ours.
    pub fn to_json_with(&self, more: impl IntoIterator<Item = (&'static str, Value)>) -> String {
        let more: String = more.into_iter().map(|(key, value)| format!(",\n \"{key}\": {value}")).collect();
        let LayoutFile { seed, evaluations, .. } = self;
        let (instance, solver, value, seconds) =
            (json(self.instance), json(self.solver), json(self.value), json(self.seconds));
        let placements: Vec<String> =
            self.placements.iter().map(|placement| format!("\n  {}", json(placement))).collect();
        format!(
            "{{\"format\": {FORMAT}, \"instance\": {instance}, \"solver\": {solver}, \"seed\": {seed}, \"value\": {value}, \
             \"evaluations\": {evaluations}, \"seconds\": {seconds},\n \"placements\": [{}]{more}}}\n",
            placements.join(",")
        )
    }
}

fn json(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("numbers and text are valid JSON")
}

/// A layout as someone states it.
pub(crate) struct StatedLayout {
    pub placements: Layout,
    pub value: Option<f64>,
    /// These two mean something only in a program's output.
    pub evaluations: Option<Value>,
    pub measures: Option<Value>,
    /// Keys of its placements that mean nothing here.
    unknown_keys: BTreeSet<String>,
}

impl StatedLayout {
    /// Names the unknown keys: their writer may have meant another layout than the one that is judged.
    pub fn warning(&self) -> Option<String> {
        const SHOWN: usize = 8;
        let quoted = |key: &String| format!("`{:.60}`", key.escape_debug().to_string());
        let shown: Vec<String> = self.unknown_keys.iter().take(SHOWN).map(quoted).collect();
        let more = if self.unknown_keys.len() > SHOWN { " and more" } else { "" };
        let (keys, known) = (shown.join(", "), PLACEMENT_KEYS.join(", "));
        (!shown.is_empty()).then(|| format!("unknown keys in placements are not read: {keys}{more} (known: {known})"))
    }
}

/// A pass of its own, since serde cannot gather unknown keys and still take a placement written as a list.
fn unknown_keys(text: &str) -> BTreeSet<String> {
    #[derive(Deserialize)]
    struct Keys {
        placements: Vec<BTreeMap<String, IgnoredAny>>,
    }
    let placements = serde_json::from_str::<Keys>(text).map_or(Vec::new(), |keys| keys.placements);
    // A certificate is a layout too.
    let is_unknown = |key: &String| !PLACEMENT_KEYS.contains(&key.as_str()) && key != "exact";
    placements.into_iter().flat_map(BTreeMap::into_keys).filter(is_unknown).collect()
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `placements`")]
struct Document {
    format: Option<f64>,
    value: Option<Value>,
    placements: Vec<Entry>,
    #[serde(default)]
    evaluations: Option<Value>,
    #[serde(default)]
    measures: Option<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with item, x, y and angle")]
struct Entry {
    item: ItemNumber,
    x: f64,
    y: f64,
    angle: f64,
    #[serde(default)]
    mirror: Option<bool>,
}

/// Some writers know only floats, and give 3.0 for 3.
#[derive(Deserialize)]
#[serde(try_from = "f64")]
struct ItemNumber(usize);

impl TryFrom<f64> for ItemNumber {
    type Error = String;
    fn try_from(number: f64) -> Result<ItemNumber, String> {
        let is_whole = number >= 0.0 && number.fract() == 0.0;
        is_whole
            .then_some(ItemNumber(number as usize))
            .ok_or_else(|| format!("the item is {number}, not a whole number from 0"))
    }
}

pub(crate) fn read_layout(path: &Path) -> Result<StatedLayout, Error> {
    parse_layout(&read_text(path)?).map_err(|error| FileKind::Layout.explain(path, error.in_file(path)))
}

pub(crate) fn parse_layout(text: &str) -> Result<StatedLayout, Error> {
    let mut stated = parse_layout_unchecked(text)?;
    // A longer layout is refused for its length.
    if stated.placements.len() <= MAX_ITEMS {
        stated.unknown_keys = unknown_keys(text);
    }
    Ok(stated)
}

/// The same without the search for unknown keys, so it has no warning.
pub(crate) fn parse_layout_unchecked(text: &str) -> Result<StatedLayout, Error> {
    let document: Document = serde_json::from_str(text).map_err(|fault| {
        let remedy = r#"a layout is JSON like {"placements": [{"item": 0, "x": 1.5, "y": -2, "angle": 0}]}"#;
        Error::new(&fault, remedy).at_line(fault.line().max(1))
    })?;
    if let Some(format) = document.format.filter(|&format| format > FORMAT as f64) {
        return Err(Error::new(
            format!("the layout has format {format}, and this packbench reads up to {FORMAT}"),
            "upgrade packbench",
        ));
    }
    let placements = document.placements.iter().map(|entry| {
        Placement::new(entry.item.0, Point::new(entry.x, entry.y), entry.angle).with_mirror(entry.mirror == Some(true))
    });
    Ok(StatedLayout {
        placements: placements.collect(),
        value: document.value.and_then(|value| value.as_f64()),
        evaluations: document.evaluations,
        measures: document.measures,
        unknown_keys: BTreeSet::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layout_comes_back_bit_for_bit() {
        let placements = [Placement::new(3, Point::new(0.1 + 0.2, -1e-300), 2.0_f64.sqrt())];
        let file = LayoutFile {
            instance: "a\"b",
            solver: "s",
            seed: 1,
            value: Some(0.3),
            evaluations: 2,
            seconds: 0.0,
            placements: &placements,
        };
        let stated = parse_layout(&file.to_json()).unwrap();
        assert_eq!((stated.placements, stated.value), (placements.to_vec(), Some(0.3)));
    }

    #[test]
    fn only_placements_are_needed_and_a_newer_format_is_refused() {
        assert_eq!(
            parse_layout(r#"{"placements": [{"item": 1.0, "x": 1, "y": 2, "angle": 0}], "by": "me"}"#)
                .unwrap()
                .placements[0]
                .item,
            1
        );
        assert!(parse_layout(r#"{"format": 2, "placements": []}"#).err().unwrap().to_string().contains("upgrade"));
    }
}
