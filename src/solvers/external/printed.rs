//! One JSON value of a program's output: a layout, word of its progress, or both.

use std::collections::BTreeMap;
use std::sync::Once;

use serde::Deserialize;
use serde_json::Value;

use crate::formats::{Error, StatedLayout, parse_layout, parse_layout_unchecked};
use crate::search::Measure;

/// Every measure is stored with its run, and is a column of `runs.csv`.
const MOST_MEASURES: usize = 64;
const MOST_LETTERS: usize = 200;
/// Up to here a double holds every whole number.
const MOST_EVALUATIONS: f64 = (1_u64 << 53) as f64;

pub(super) type Measures = BTreeMap<String, Measure>;

pub(super) struct Printed {
    pub layout: Option<StatedLayout>,
    pub evaluations: Option<u64>,
    pub measures: Measures,
}

/// Any other key may be a misspelt `placements`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Progress {
    evaluations: Option<Value>,
    measures: Option<Value>,
}

impl Printed {
    /// Looking for unknown keys takes longer than the reading, so it is done for a program's first layout only.
    pub fn parse(text: &str, is_first: bool) -> Result<Printed, Error> {
        let (evaluations, measures, layout) =
            match if is_first { parse_layout(text) } else { parse_layout_unchecked(text) } {
                Ok(mut layout) => (layout.evaluations.take(), layout.measures.take(), Some(layout)),
                Err(error) => match serde_json::from_str(text) {
                    Ok(Progress { evaluations, measures })
                        if text.starts_with('{') && (evaluations.is_some() || measures.is_some()) =>
                    {
                        (evaluations, measures, None)
                    }
                    _ => return Err(error),
                },
            };
        if let Some(warning) = layout.as_ref().and_then(StatedLayout::warning) {
            static WARNED: Once = Once::new();
            warn(&WARNED, &warning);
        }
        Ok(Printed {
            layout,
            evaluations: evaluations.and_then(count),
            measures: measures.map(named).unwrap_or_default(),
        })
    }
}

/// Once, not for each of a thousand runs. It is no error, since a program may have its own use for a key.
fn warn(warned: &Once, warning: &str) {
    warned.call_once(|| eprintln!("warning: in the output of a command: {warning}"));
}

fn count(value: Value) -> Option<u64> {
    let count = value.as_f64().filter(|count| (0.0..=MOST_EVALUATIONS).contains(count) && count.fract() == 0.0);
    if count.is_none() {
        static WARNED: Once = Once::new();
        warn(&WARNED, "`evaluations` is not read, since it is no whole number from 0 to 2^53");
    }
    count.map(|count| count as u64)
}

fn named(value: Value) -> Measures {
    let is_short = |text: &str| text.chars().count() <= MOST_LETTERS;
    let measure = |(name, value): (&String, &Value)| {
        let measure = match value {
            Value::Bool(flag) => Measure::from(f64::from(*flag)),
            Value::String(text) if is_short(text) => Measure::from(text.as_str()),
            _ => Measure::from(value.as_f64()?),
        };
        is_short(name).then(|| (name.clone(), measure))
    };
    let mut measures = Measures::new();
    let stated = value.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    add(&mut measures, stated.clone().filter_map(measure));
    if !value.is_object() || measures.len() < stated.count() {
        static WARNED: Once = Once::new();
        let rule =
            format!("an object of up to {MOST_MEASURES} numbers, booleans or texts of up to {MOST_LETTERS} letters");
        warn(&WARNED, &format!("some `measures` are not read; give {rule}"));
    }
    measures
}

/// A later measure replaces an earlier one of the same name.
pub(super) fn add(measures: &mut Measures, later: impl IntoIterator<Item = (String, Measure)>) {
    for (name, measure) in later {
        if measures.len() < MOST_MEASURES || measures.contains_key(&name) {
            measures.insert(name, measure);
        }
    }
}
