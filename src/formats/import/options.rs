//! What the user adds to a file, or changes in it.

use serde::Deserialize;

use crate::formats::drawing;
use crate::formats::table::DecimalMark;
use crate::model::{Count, Objective, Rotation, Turning, Unit};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    pub name: Option<String>,
    pub objective: Option<Objective>,
    pub rotation: Option<Turning>,
    /// Every item may be mirrored.
    pub mirror: bool,
    pub gap: Option<f64>,
    pub margin: Option<f64>,
    /// Multiplies each item's quantity.
    pub copies: Option<Count>,
    /// A container of this width and height, in place of the file's.
    pub rectangle: Option<[f64; 2]>,
    /// A container of this radius, in place of the file's.
    pub circle: Option<f64>,
    /// A strip of this height, in place of the file's container.
    pub strip: Option<f64>,
    pub smallest: Option<Smallest>,
    /// Where to cut a strip or a rectangular board.
    pub length: Option<f64>,
    /// Sizes the container to `1 + spare` times the items' area.
    pub spare: Option<f64>,
    /// Which of the file's boards or bins, from 1.
    pub board: Option<usize>,
    /// Which circle of an OR-Library file, such as `1/3`.
    pub fraction: Option<String>,
    /// Keep the ids of an ESICUP or jagua-rs file as names, whatever the objective.
    pub names: bool,
    /// Leave out what the model cannot hold, and holes, mirror images and separation too.
    pub lossy: bool,
    /// The instance's unit. A drawing in another is converted.
    pub unit: Option<Unit>,
    pub table: TableOptions,
    pub drawing: drawing::Options,
}

/// How a table of parts is read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TableOptions {
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Such as `material=oak`.
    pub conditions: Vec<String>,
    pub ignored_columns: Vec<String>,
    pub decimal_mark: Option<DecimalMark>,
}

/// `min-scale` in a container of size 1, so that the value is the side or the radius.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, clap::ValueEnum)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Smallest {
    Square,
    Circle,
}

impl Options {
    /// Whether the container of the file, if it has one, is of no use.
    pub(super) fn replaces_container(&self) -> bool {
        !self.objective.is_none_or(Objective::has_container)
            || !matches!(self, Options { rectangle: None, circle: None, strip: None, smallest: None, .. })
    }
}

/// A rotation rule or an objective, from its name in an instance file.
pub(crate) fn from_word<T: for<'de> Deserialize<'de>>(word: &str) -> Result<T, String> {
    T::deserialize(serde::de::value::StrDeserializer::<serde::de::value::Error>::new(word))
        .map_err(|fault| fault.to_string())
}

/// A rule's name, or degrees such as `0,180`.
pub(crate) fn turning(text: &str) -> Result<Turning, String> {
    if let Ok(rule) = from_word::<Rotation>(text) {
        return Ok(rule.into());
    }
    let angles = text.split([',', ';', '/', ' ', '[', ']', '°']).filter(|angle| !angle.is_empty());
    let degrees: Result<Vec<f64>, _> = angles.map(str::parse).collect();
    let degrees = degrees.map_err(|_| "give none, right-angle, free, or degrees such as 0,180")?;
    Turning::listed(&degrees).map_err(|invalid| invalid.to_string())
}
