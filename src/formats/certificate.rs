//! Certificates: layout files with a `bound`, and `exact` numbers in each placement.

use num_bigint::BigInt;
use num_traits::Zero;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::layout::FORMAT;
use super::{Error, OutputKind};
use crate::model::Placement;
use crate::verify::exact::number::{MAX_DIGITS, Rational};
use crate::verify::exact::{Certificate, ExactPlacement};

/// What a layout says of the run that made it, which its certificate repeats.
const KEYS_OF_THE_RUN: [&str; 7] = ["solver", "seed", "evaluations", "seconds", "start", "jobs", "best_job"];

/// Told by the keys that `to_json` writes first. A plain layout is not replaced, not even the one being certified.
pub(crate) const KIND: OutputKind = OutputKind {
    name: "certificate",
    is_ours: |text| {
        text.split_whitespace().collect::<String>().starts_with(&format!("{{\"format\":{FORMAT},\"bound\":"))
    },
};

/// JSON with one placement a line. `source` is the text of the layout that was certified.
pub(crate) fn to_json(certificate: &Certificate, instance: &str, value: f64, source: &str) -> String {
    let source: Map<String, Value> = serde_json::from_str(source).unwrap_or_default();
    let of_run = KEYS_OF_THE_RUN.iter().filter_map(|key| Some(format!(", \"{key}\": {}", source.get(*key)?)));
    let line = |placement: &ExactPlacement| {
        let ([x, y], [cos, sin]) =
            (placement.position.each_ref().map(fraction), placement.turn.each_ref().map(fraction));
        let mut entry = json!(placement.rounded);
        entry["exact"] = json!({"x": x, "y": y, "cos": cos, "sin": sin});
        format!("\n  {entry}")
    };
    format!(
        "{{\"format\": {FORMAT}, \"bound\": \"{}\", \"instance\": {}, \"value\": {}{},\n \"placements\": [{}]}}\n",
        fraction(&certificate.bound),
        json!(instance),
        json!(value),
        of_run.collect::<String>(),
        certificate.placements.iter().map(line).collect::<Vec<_>>().join(",")
    )
}

pub(crate) fn fraction(number: &Rational) -> String {
    format!("{}/{}", number.numer(), number.denom())
}

#[derive(Deserialize)]
struct Document {
    bound: Option<Fraction>,
    placements: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `exact`")]
struct Entry {
    exact: Option<Numbers>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with x, y, cos and sin", deny_unknown_fields)]
struct Numbers {
    x: Fraction,
    y: Fraction,
    cos: Fraction,
    sin: Fraction,
}

/// Not yet reduced, so that a file with too many placements costs little.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Fraction(BigInt, BigInt);

impl TryFrom<String> for Fraction {
    type Error = String;
    fn try_from(text: String) -> Result<Fraction, String> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
        let parts = [numerator.strip_prefix('-').unwrap_or(numerator), denominator];
        let shown = text.chars().take(40).collect::<String>();
        if parts.iter().any(|part| part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit())) {
            return Err(format!("{shown:?} is no fraction of two whole numbers"));
        } else if parts.iter().any(|part| part.len() > MAX_DIGITS) {
            return Err(format!("the fraction that starts {shown:?} has a number of more than {MAX_DIGITS} digits"));
        }
        let [numerator, denominator] = [numerator, denominator].map(|part| part.parse::<BigInt>().expect("digits"));
        if denominator.is_zero() {
            Err(format!("{shown:?} divides by zero"))
        } else {
            Ok(Fraction(numerator, denominator))
        }
    }
}

impl From<Fraction> for Rational {
    fn from(Fraction(numerator, denominator): Fraction) -> Rational {
        Rational::new(numerator, denominator)
    }
}

/// Reads the rest of a text, whose plain placements are `layout`.
pub(crate) fn parse(text: &str, layout: &[Placement]) -> Result<Certificate, Error> {
    let document: Document = serde_json::from_str(text).map_err(|fault| {
        Error::new(&fault, r#"write each exact number in quotes, like "-3/4""#).at_line(fault.line().max(1))
    })?;
    let lacks = |what: String| {
        Error::new(
            format!("this is no certificate: {what}"),
            "make one with `packbench certify INSTANCE LAYOUT --out FILE`",
        )
    };
    let bound = document.bound.ok_or_else(|| lacks("it has no `bound`".into()))?.into();
    let placement = |(index, (entry, &rounded)): (usize, (Entry, &Placement))| {
        let Numbers { x, y, cos, sin } =
            entry.exact.ok_or_else(|| lacks(format!("placement {index} has no `exact`")))?;
        Ok(ExactPlacement { rounded, position: [x.into(), y.into()], turn: [cos.into(), sin.into()] })
    };
    let placements = document.placements.into_iter().zip(layout).enumerate().map(placement);
    Ok(Certificate { bound, placements: placements.collect::<Result<_, Error>>()? })
}
