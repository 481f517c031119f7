//! Values that papers print. They stay text, because the printed precision matters.

mod columns;
mod file;
mod names;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::patterns::{OneOrMany, Patterns};
use crate::formats::table::DecimalMark;
use crate::model::{Invalid, unknown};

/// Columns that must hold numbers.
const NUMERIC: [&str; 9] =
    ["best", "mean", "std", "variance", "runs", "seconds", "optimum", "best_known", BEST_DENSITY];
/// The column of the best known density, in percent.
pub(crate) const BEST_DENSITY: &str = "best_known_density";
/// Columns of an instance's own row that are held against every solver.
pub(crate) const REFERENCES: [&str; 3] = ["optimum", "best_known", BEST_DENSITY];
/// The column that says whether a row's references were cut short, not rounded.
const TRUNCATED: &str = "truncated";
const MOST_TOLERANCE: f64 = 0.1;

/// A `[[published]]` table.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct PublishedSpec {
    pub file: String,
    source: Option<String>,
    sheet: Option<String>,
    /// Such as `rotation=none`.
    #[serde(default, rename = "where")]
    conditions: OneOrMany,
    /// The column that names the instance, or a name with columns in braces.
    instance: Option<String>,
    /// The file's heading to ours.
    #[serde(default)]
    columns: BTreeMap<String, String>,
    /// The labels whose rows are taken.
    #[serde(default)]
    solvers: Patterns,
    /// The file's label to ours.
    #[serde(default)]
    rename: BTreeMap<String, String>,
    /// Why these values cannot be compared with ours.
    not_comparable: Option<String>,
    /// A value this close to an optimum or a best known one, as a share of it, matches it too.
    #[serde(default)]
    #[cfg_attr(test, schemars(range(min = 0, max = MOST_TOLERANCE)))]
    tolerance: f64,
}

impl PublishedSpec {
    pub fn check(&self) -> Result<(), Invalid> {
        if (0.0..=MOST_TOLERANCE).contains(&self.tolerance) {
            return Ok(());
        }
        let remedy = format!("give a share of the value from 0 to {MOST_TOLERANCE}, such as 1e-7");
        Err(Invalid::new(format!("the tolerance is {}", self.tolerance), remedy).within("tolerance"))
    }
}

/// What the experiment runs.
pub(super) struct Subjects<'a> {
    pub instances: BTreeSet<&'a str>,
    pub labels: &'a [String],
    /// Whether it asks for a label's column, as a target or in a table.
    pub uses: &'a dyn Fn(&str, &str) -> bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Source {
    pub name: String,
    pub not_comparable: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Printed {
    pub text: String,
    /// An index of [`Published::sources`].
    pub source: usize,
    /// Whether the true value lies up to one unit higher, not half a unit either way.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_truncated: bool,
    /// The share of the value by which one may lie beyond that, and still agree.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
}

impl Printed {
    pub fn number(&self) -> Option<f64> {
        self.text.parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn decimals(&self) -> i32 {
        DecimalMark::Point.read(&self.text).map_or(0, |number| number.decimals)
    }

    /// What 1 in the last printed digit is worth.
    pub fn unit(&self) -> f64 {
        libm::exp10(-f64::from(self.decimals()))
    }

    /// The values that could have been rounded or cut to this text, and those within the tolerance of them.
    pub fn range(&self) -> Option<RangeInclusive<f64>> {
        let (number, unit) = (self.number()?, self.unit());
        let middle = if self.is_truncated { number + unit / 2.0 } else { number };
        let reach = unit * (0.5 + 1e-6) + self.tolerance.unwrap_or(0.0) * number.abs();
        Some(middle - reach..=middle + reach)
    }

    pub fn agrees_with(&self, value: f64) -> bool {
        self.range().is_some_and(|range| range.contains(&value))
    }
}

/// A row's fields, by column name.
pub(crate) type Fields = BTreeMap<String, Printed>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Published {
    pub sources: Vec<Source>,
    /// The labels that have rows, in the order of the files.
    pub solvers: Vec<String>,
    /// Instance, then label. The empty label holds what is true of the instance itself.
    rows: BTreeMap<String, BTreeMap<String, Fields>>,
    /// A file's heading, such as `Avg`, to the name of its field. An experiment may use either.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    headings: BTreeMap<String, String>,
}

impl Published {
    pub fn row(&self, instance: &str, solver: &str) -> Option<&Fields> {
        self.rows.get(instance)?.get(solver)
    }

    pub fn get(&self, instance: &str, solver: &str, field: &str) -> Option<&Printed> {
        let row = self.row(instance, solver)?;
        row.get(field).or_else(|| row.get(self.headings.get(field)?))
    }

    /// Why a value cannot be compared with ours: its row, its instance's row or its whole source may say so.
    pub fn obstacle(&self, instance: &str, solver: &str, printed: &Printed) -> Option<&str> {
        let in_row = [solver, ""].into_iter().find_map(|label| self.get(instance, label, "not_comparable"));
        in_row.map(|reason| reason.text.as_str()).or(self.sources.get(printed.source)?.not_comparable.as_deref())
    }

    pub fn check_field(&self, field: &str) -> Result<(), Invalid> {
        let fields: BTreeSet<&String> =
            self.rows.values().flat_map(BTreeMap::values).flat_map(BTreeMap::keys).collect();
        if fields.iter().any(|known| *known == field || self.headings.get(field) == Some(known)) {
            Ok(())
        } else {
            Err(unknown("published column", field, fields))
        }
    }

    fn insert(
        &mut self,
        instance: &str,
        label: &str,
        fields: impl Iterator<Item = (String, Printed)>,
    ) -> Result<(), Invalid> {
        if !label.is_empty() && !self.solvers.iter().any(|known| known == label) {
            self.solvers.push(label.to_owned());
        }
        let row = self.rows.entry(instance.to_owned()).or_default().entry(label.to_owned()).or_default();
        for (title, printed) in fields {
            if NUMERIC.contains(&title.as_str()) && printed.number().is_none() {
                return Err(Invalid::new(
                    format!("`{}` under `{title}` is not a number", printed.text),
                    "write the number alone, or leave the cell empty",
                ));
            }
            if row.entry(title.clone()).or_insert(printed.clone()).text != printed.text {
                return Err(Invalid::new(
                    format!("`{instance}` has two different values of `{title}`"),
                    "keep one, give them different labels, or pick rows with the key `where`",
                ));
            }
        }
        Ok(())
    }
}

/// Whether a cell says that there is no value.
fn is_blank(cell: &str) -> bool {
    ["", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan"].iter().any(|blank| blank.eq_ignore_ascii_case(cell))
}
