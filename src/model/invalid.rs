//! Why a description is no valid model, and the checks that several parts share.

use std::fmt;

use crate::geometry::Point;

/// Lengths stay where their fourth powers neither overflow nor vanish.
const LENGTHS: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

/// A problem, its remedy, and the keys that lead to it in a file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Invalid {
    pub problem: String,
    pub remedy: String,
    pub keys: Vec<String>,
}

impl Invalid {
    pub fn new(problem: impl ToString, remedy: impl ToString) -> Invalid {
        Invalid { problem: problem.to_string(), remedy: remedy.to_string(), keys: Vec::new() }
    }

    /// Places the problem under a key or an array index. The innermost comes first.
    pub fn within(mut self, key: impl ToString) -> Invalid {
        self.keys.insert(0, key.to_string());
        self
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}; {}", self.problem, self.remedy)
    }
}

/// A name that is not among the known ones. The remedy suggests the nearest, or lists them.
pub(crate) fn unknown<S: AsRef<str>>(what: &str, name: &str, known: impl IntoIterator<Item = S>) -> Invalid {
    const LISTED: usize = 30;
    let known: Vec<String> = known.into_iter().map(|known| known.as_ref().to_owned()).collect();
    let name: String = name.chars().take(200).collect();
    let likeness = |known: &str| strsim::jaro_winkler(&name.to_lowercase(), &known.to_lowercase());
    let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let remedy = match nearest {
        None => "there is none to choose from here".to_owned(),
        Some(nearest) if likeness(nearest) >= 0.8 => format!("did you mean `{nearest}`?"),
        Some(_) if known.len() > LISTED => format!("use one of: {}, ...", known[..LISTED].join(", ")),
        Some(_) => format!("use one of: {}", known.join(", ")),
    };
    Invalid::new(format!("unknown {what} `{name}`"), remedy)
}

pub(super) fn positive(what: &str, value: f64) -> Result<f64, Invalid> {
    if LENGTHS.contains(&value) {
        return Ok(value);
    }
    Err(Invalid::new(format!("the {what} is {value:?}"), "give a positive, finite number (from 1e-30 to 1e30)"))
}

pub(super) fn not_negative(what: &str, value: f64) -> Result<f64, Invalid> {
    if value == 0.0 {
        return Ok(0.0);
    }
    let remedy = "give 0 or a positive, finite number (from 1e-30 to 1e30)".to_owned();
    positive(what, value).map_err(|invalid| Invalid { remedy, ..invalid })
}

pub(super) fn coordinate(point: Point) -> Result<Point, Invalid> {
    if point.x.abs() <= *LENGTHS.end() && point.y.abs() <= *LENGTHS.end() {
        return Ok(point);
    }
    Err(Invalid::new(format!("the point is [{:?}, {:?}]", point.x, point.y), "give finite coordinates (up to 1e30)"))
}
