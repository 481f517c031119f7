//! Picking a table's rows and columns.

use std::collections::{BTreeMap, BTreeSet};

use super::{Row, Table};
use crate::formats::Error;
use crate::model::unknown;

impl Table {
    /// The columns that the user has named. An entry that is no heading may be several, with commas between.
    pub fn all_named(&self, names: &[String]) -> Result<Vec<usize>, Error> {
        let mut columns = Vec::new();
        for entry in names {
            let parts = if self.column(&[entry]).is_some() { vec![entry.as_str()] } else { entry.split(',').collect() };
            for part in parts {
                let column = self.named(part.trim())?;
                if !columns.contains(&column) {
                    columns.push(column);
                }
            }
        }
        Ok(columns)
    }

    /// Keeps the rows that meet conditions such as `measure=radius` and `instance!=p1`.
    /// Of several values that one column is to equal, any will do.
    pub fn keep_rows(&mut self, conditions: &[String]) -> Result<(), Error> {
        let mut values: BTreeMap<(usize, bool), Vec<&str>> = BTreeMap::new();
        for condition in conditions {
            let (name, value) = condition.split_once('=').ok_or_else(|| {
                Error::new(format!("`{condition}` is no condition"), "write COLUMN=VALUE or COLUMN!=VALUE")
            })?;
            let (column, value) = (self.named(name.trim_end_matches('!').trim())?, value.trim());
            if !self.cells(column).any(|cell| cell == value) {
                let what = format!("value of `{}`:", self.heading(column));
                return Err(
                    Error::from(unknown(&what, value, self.cells(column).collect::<BTreeSet<_>>())).in_file(&self.path)
                );
            }
            values.entry((column, !name.ends_with('!'))).or_default().push(value);
        }
        self.rows.retain(|row| {
            let is_listed = |column: usize, values: &[&str]| values.contains(&row.cells[column].as_str());
            values.iter().all(|(&(column, is_wanted), values)| is_listed(column, values) == is_wanted)
        });
        if self.rows.is_empty() && !conditions.is_empty() {
            let problem = format!("no row meets all of: {}", conditions.join(", "));
            return Err(Error::new(problem, "leave out a condition").in_file(&self.path));
        }
        Ok(())
    }

    pub fn keep_columns(&mut self, columns: &[usize]) {
        for row in self.rows.iter_mut().chain([&mut self.header]) {
            row.cells = columns.iter().map(|&column| std::mem::take(&mut row.cells[column])).collect();
        }
    }
}

impl Row {
    /// The cells of these columns.
    pub fn at(&self, columns: &[usize]) -> Vec<&str> {
        columns.iter().map(|&column| self.cells[column].as_str()).collect()
    }
}
