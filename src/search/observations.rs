//! What a solver says about its own run, beside the layout.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Outside;

/// The most rows that a series keeps.
const MOST_ROWS: usize = 512;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Measure {
    Number(f64),
    Text(String),
}

impl From<f64> for Measure {
    fn from(number: f64) -> Measure {
        // JSON has no NaN and no infinity.
        if number.is_finite() { Measure::Number(number) } else { Measure::Text(number.to_string()) }
    }
}

impl From<&str> for Measure {
    fn from(text: &str) -> Measure {
        Measure::Text(text.to_owned())
    }
}

#[derive(Default)]
pub(crate) struct Observations {
    pub measures: BTreeMap<String, Measure>,
    series: BTreeMap<String, Series>,
    /// Present if another program did the work.
    pub outside: Option<Outside>,
}

#[derive(Default)]
struct Series {
    rows: Vec<Vec<f64>>,
    offered: usize,
    halvings: u32,
}

impl Observations {
    /// Adds a row. A full series drops every other row, and from then on keeps half as many.
    pub(super) fn log(&mut self, name: &str, row: &[f64]) {
        let series = self.series.entry(name.to_owned()).or_default();
        if series.offered.is_multiple_of(1 << series.halvings) && row.iter().all(|number| number.is_finite()) {
            series.rows.push(row.to_vec());
            if series.rows.len() > MOST_ROWS {
                series.rows = series.rows.drain(..).step_by(2).collect();
                series.halvings += 1;
            }
        }
        series.offered += 1;
    }

    pub fn series(&self) -> BTreeMap<String, Vec<Vec<f64>>> {
        self.series.iter().map(|(name, series)| (name.clone(), series.rows.clone())).collect()
    }
}
