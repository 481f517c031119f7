//! Values of an instance file that read themselves, so that a mistake gets a plain message.

use std::fmt;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Error as _, IntoDeserializer, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::{Count, Invalid, Rotation, Turning};

/// Two numbers. A plain array would drop a third without a word.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub(super) struct Pair(pub [f64; 2]);

impl TryFrom<Vec<f64>> for Pair {
    type Error = String;
    fn try_from(numbers: Vec<f64>) -> Result<Pair, String> {
        numbers
            .try_into()
            .map(Pair)
            .map_err(|numbers: Vec<f64>| format!("expected two numbers, found {}", numbers.len()))
    }
}

/// A word, or a list of degrees.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub(crate) enum RotationValue {
    Word(Rotation),
    Degrees(#[cfg_attr(test, schemars(length(min = 1)))] Vec<f64>),
}

impl Default for RotationValue {
    fn default() -> RotationValue {
        RotationValue::Word(Rotation::None)
    }
}

/// By hand, since `untagged` would hide which word or number is wrong.
impl<'de> Deserialize<'de> for RotationValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<RotationValue, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = RotationValue;
            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                write!(out, "\"none\", \"right-angle\", \"free\" or a list of degrees such as [0, 180]")
            }
            fn visit_str<E: serde::de::Error>(self, word: &str) -> Result<RotationValue, E> {
                Rotation::deserialize(word.into_deserializer()).map(RotationValue::Word)
            }
            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<RotationValue, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(RotationValue::Degrees)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

impl RotationValue {
    pub fn build(self) -> Result<Turning, Invalid> {
        match self {
            RotationValue::Word(rule) => Ok(rule.into()),
            RotationValue::Degrees(degrees) => Turning::listed(&degrees),
        }
    }
}

impl From<&Turning> for RotationValue {
    fn from(turning: &Turning) -> RotationValue {
        turning.list().map_or(RotationValue::Word(turning.rule()), |degrees| RotationValue::Degrees(degrees.to_vec()))
    }
}

pub(crate) struct CountValue(pub Count);

impl Serialize for CountValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Count::Limited(count) => count.serialize(serializer),
            Count::Unlimited => serializer.serialize_str("unlimited"),
        }
    }
}

impl<'de> Deserialize<'de> for CountValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<CountValue, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        match value.as_f64() {
            Some(count) if count >= 0.0 && count.fract() == 0.0 => Ok(CountValue(Count::Limited(count as usize))),
            _ if value == "unlimited" => Ok(CountValue(Count::Unlimited)),
            _ => {
                Err(D::Error::custom(format!("the count is {value}: expected a whole number from 1, or \"unlimited\"")))
            }
        }
    }
}

#[cfg(test)]
mod schemas {
    use super::*;
    use crate::formats::schema::written_as;
    use crate::model::MAX_ITEMS;

    written_as!(Pair, "Pair", |_| {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2});
    written_as!(CountValue, "Count", |_| {
        "anyOf": [{"type": "integer", "minimum": 1, "maximum": MAX_ITEMS}, {"const": "unlimited"}]
    });
}
