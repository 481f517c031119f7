//! What an instance's lengths are measured in. Only files for cutting care: no value or verdict depends on it.

use serde::{Deserialize, Serialize};

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) enum Unit {
    #[serde(rename = "mm")]
    Millimetre,
    #[serde(rename = "cm")]
    Centimetre,
    #[serde(rename = "m")]
    Metre,
    #[serde(rename = "in")]
    Inch,
    #[serde(rename = "ft")]
    Foot,
    #[serde(rename = "pt")]
    Point,
    /// The pixel of SVG and CSS: 1/96 inch.
    #[serde(rename = "px")]
    Pixel,
}

impl Unit {
    pub fn symbol(self) -> &'static str {
        match self {
            Unit::Millimetre => "mm",
            Unit::Centimetre => "cm",
            Unit::Metre => "m",
            Unit::Inch => "in",
            Unit::Foot => "ft",
            Unit::Point => "pt",
            Unit::Pixel => "px",
        }
    }

    /// How many of `other` make one of this.
    pub fn measured_in(self, other: Unit) -> f64 {
        self.millimetres() / other.millimetres()
    }

    fn millimetres(self) -> f64 {
        match self {
            Unit::Millimetre => 1.0,
            Unit::Centimetre => 10.0,
            Unit::Metre => 1000.0,
            Unit::Inch => 25.4,
            Unit::Foot => 304.8,
            Unit::Point => 25.4 / 72.0,
            Unit::Pixel => 25.4 / 96.0,
        }
    }
}
