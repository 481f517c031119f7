//! The `tune` keys of a solver: which values each tuned parameter may take.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::model::Invalid;
use crate::search::Params;

/// Whole numbers stay exact, and differences finite, up to here.
const LARGEST_END: f64 = 9e15;
/// A real value is rounded to about this many digits of its range, so that people can read and retype it.
const DIGITS: f64 = 3.0;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a range, such as { min = 1, max = 9 } or { choices = [\"a\", \"b\"] }")]
pub(super) struct RangeSpec {
    #[cfg_attr(test, schemars(with = "Option<f64>"))]
    min: Option<Value>,
    #[cfg_attr(test, schemars(with = "Option<f64>"))]
    max: Option<Value>,
    /// Whether 1 to 10 gets as much of the search as 10 to 100.
    log: Option<bool>,
    /// Whether to try whole numbers only.
    whole: Option<bool>,
    #[cfg_attr(test, schemars(length(min = 2)))]
    choices: Option<Vec<Value>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Range {
    Numbers { min: f64, max: f64, log: bool, whole: bool },
    Choices { choices: Vec<Value> },
}

/// A tuned parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dimension {
    pub name: String,
    pub range: Range,
}

impl RangeSpec {
    /// Whether both ends are written without a decimal point.
    pub fn looks_whole(&self) -> bool {
        [&self.min, &self.max].iter().all(|end| end.as_ref().is_some_and(Value::is_i64))
    }

    pub fn asks_for_fractions(&self) -> bool {
        self.whole == Some(false)
    }

    /// The range is of whole numbers if the file says so, or else if `is_whole`.
    pub fn checked(&self, is_whole: bool) -> Result<Range, Invalid> {
        let forms = "write { min = 1, max = 9 } or { choices = [\"a\", \"b\"] }";
        match (&self.choices, &self.min, &self.max) {
            (Some(choices), None, None) if self.log.is_none() && self.whole.is_none() => checked_choices(choices),
            (Some(_), ..) => Err(Invalid::new("`choices` goes with no other key", forms)),
            (None, Some(min), Some(max)) => self.checked_numbers([min, max], self.whole.unwrap_or(is_whole)),
            (None, ..) => Err(Invalid::new("the range needs both `min` and `max`", forms)),
        }
    }

    fn checked_numbers(&self, ends: [&Value; 2], whole: bool) -> Result<Range, Invalid> {
        let [Some(min), Some(max)] = ends.map(|end| end.as_f64().filter(|end| end.abs() <= LARGEST_END)) else {
            let remedy = format!("give numbers up to {LARGEST_END:e} in size, without quotes");
            return Err(Invalid::new("an end of the range is no usable number", remedy));
        };
        let log = self.log.unwrap_or(false);
        if min >= max {
            let remedy = "give `min` below `max`; a fixed value goes in `params`";
            Err(Invalid::new(format!("the range runs from {min} to {max}"), remedy))
        } else if log && min <= 0.0 {
            Err(Invalid::new(format!("a logarithmic range starts at {min}"), "give `min` above 0, or remove `log`"))
        } else if whole && (min.fract() != 0.0 || max.fract() != 0.0) {
            Err(Invalid::new(format!("a range of whole numbers runs from {min} to {max}"), "give whole ends"))
        } else {
            Ok(Range::Numbers { min, max, log, whole })
        }
    }
}

fn checked_choices(choices: &[Value]) -> Result<Range, Invalid> {
    let repeated = choices.iter().enumerate().find(|(index, choice)| choices[..*index].contains(choice));
    if choices.len() < 2 {
        Err(Invalid::new(
            "there is nothing to choose between",
            "give two choices or more; a fixed value goes in `params`",
        ))
    } else if let Some((_, choice)) = repeated {
        Err(Invalid::new(format!("the choice {choice} is there twice"), "remove one"))
    } else if choices.iter().any(|choice| choice.is_null() || choice.is_object()) {
        Err(Invalid::new("a choice is a table, or not finite", "give words, numbers, flags or lists"))
    } else {
        Ok(Range::Choices { choices: choices.to_vec() })
    }
}

/// A *place* in a range runs from 0 to 1. Whole numbers and choices each own a stretch of it.
impl Range {
    pub fn at(&self, place: f64) -> Value {
        match self {
            Range::Choices { choices } => {
                choices[((place * choices.len() as f64) as usize).min(choices.len() - 1)].clone()
            }
            &Range::Numbers { min, max, log, whole } => {
                let (low, high) = self.scaled_ends();
                let scaled = low + place * (high - low);
                let number = if log { libm::exp(scaled) } else { scaled };
                if whole {
                    return Value::from(number.round().clamp(min, max) as i64);
                }
                let width = if log { number * (high - low).min(1.0) } else { high - low };
                let digits = DIGITS + libm::log10(number.abs()).floor() - libm::log10(width).floor();
                let rounded = format!("{number:.*e}", digits.clamp(0.0, 16.0) as usize).parse().unwrap_or(number);
                Value::from(rounded.clamp(min, max))
            }
        }
    }

    /// A number outside the range gets the nearer end. Any other stranger has no place.
    pub fn place_of(&self, value: &Value) -> Option<f64> {
        match self {
            Range::Choices { choices } => {
                let is_same = |choice: &Value| match (choice.as_f64(), value.as_f64()) {
                    (Some(choice), Some(value)) => choice == value,
                    _ => Params::show(choice) == Params::show(value),
                };
                Some((choices.iter().position(is_same)? as f64 + 0.5) / choices.len() as f64)
            }
            &Range::Numbers { min, max, log, .. } => {
                let (number, (low, high)) = (value.as_f64()?.clamp(min, max), self.scaled_ends());
                let place = (if log { libm::log(number) } else { number } - low) / (high - low);
                Some(if place.is_finite() { place } else { 0.5 })
            }
        }
    }

    /// The value itself, if the range has it.
    pub fn nearest(&self, value: &Value) -> Option<Value> {
        match *self {
            Range::Numbers { min, max, whole: false, .. } => Some(value.as_f64()?.clamp(min, max).into()),
            _ => Some(self.at(self.place_of(value)?)),
        }
    }

    /// The middle number, or the first choice.
    pub fn middle(&self) -> Value {
        self.at(if self.is_ordered() { 0.5 } else { 0.0 })
    }

    pub fn is_ordered(&self) -> bool {
        matches!(self, Range::Numbers { .. })
    }

    /// A solver that takes these takes the whole range.
    pub(super) fn extremes(&self) -> Vec<Value> {
        match self {
            Range::Choices { choices } => choices.clone(),
            &Range::Numbers { min, max, .. } => vec![min.into(), max.into()],
        }
    }

    fn scaled_ends(&self) -> (f64, f64) {
        let &Range::Numbers { min, max, log, whole } = self else { return (0.0, 1.0) };
        let (low, high) = if whole { (min - 0.5, max + 0.5) } else { (min, max) };
        if log { (libm::log(low), libm::log(high)) } else { (low, high) }
    }
}

impl std::fmt::Display for Range {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Range::Choices { choices } => {
                write!(out, "one of {}", Vec::from_iter(choices.iter().map(Params::show)).join(", "))
            }
            Range::Numbers { min, max, log, whole } => {
                let (kind, scale) = (if *whole { "whole" } else { "real" }, if *log { ", logarithmic" } else { "" });
                write!(out, "a {kind} number from {min} to {max}{scale}")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn values(range: &Range, places: &[f64]) -> Value {
        places.iter().map(|&place| range.at(place)).collect()
    }

    #[test]
    fn places_become_short_values_inside_the_range() {
        let numbers = |min, max, log, whole| Range::Numbers { min, max, log, whole };
        assert_eq!(
            values(&numbers(0.1, 1000.0, true, false), &[0.0, 0.5, 0.6, 1.0]),
            json!([0.1, 10.0, 25.12, 1000.0])
        );
        assert_eq!(values(&numbers(-1.0, 1.0, false, false), &[0.0, 0.5, 2.0 / 3.0]), json!([-1.0, 0.0, 0.333]));
        assert_eq!(values(&numbers(0.999, 0.9999, true, false), &[0.5]), json!([0.9994499]));
        assert_eq!(
            values(&numbers(1.0, 3.0, false, true), &[0.0, 0.33, 0.34, 0.66, 0.67, 1.0]),
            json!([1, 1, 2, 2, 3, 3])
        );
        let choices = Range::Choices { choices: vec![json!("a"), json!(2)] };
        assert_eq!(values(&choices, &[0.0, 0.49, 0.5, 1.0]), json!(["a", "a", 2, 2]));
        assert_eq!([json!(2.0), json!("b")].map(|value| choices.place_of(&value)), [Some(0.75), None]);
        let whole = numbers(1.0, 2000.0, true, true);
        assert!((1..=2000).all(|number| whole.at(whole.place_of(&json!(number)).unwrap()) == json!(number)));
    }
}
