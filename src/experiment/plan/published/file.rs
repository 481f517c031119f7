//! From a `[[published]]` table and its file to values.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::columns::{Columns, Field};
use super::names::{Likeness, in_another_case};
use super::{BEST_DENSITY, Printed, Published, PublishedSpec, REFERENCES, Source, Subjects, TRUNCATED, is_blank};
use crate::experiment::plan::patterns::Patterns;
use crate::formats::Error;
use crate::formats::table::{DecimalMark, Row, Sheet, Table, headings};

/// Columns that are held against the runs of the solver of the same label.
const JUDGED: [&str; 6] = ["best", "mean", "median", "worst", "success_rate", "occurrence"];
const IN_PERCENT: [&str; 5] = ["success_rate", "occurrence", "density", "mean_density", BEST_DENSITY];

impl Published {
    /// Takes the rows of a file that are about the experiment's instances.
    pub(in crate::experiment::plan) fn add(
        &mut self,
        spec: &PublishedSpec,
        path: &Path,
        subjects: &Subjects,
    ) -> Result<(), Error> {
        let mut table =
            Table::read(path, Sheet { name: spec.sheet.as_deref(), option: "the key `sheet` in [[published]]" })?;
        table
            .keep_rows(&spec.conditions.0)
            .and_then(|()| self.add_table(spec, &table, subjects))
            .map_err(|error| error.in_file(path))
    }

    fn add_table(&mut self, spec: &PublishedSpec, table: &Table, subjects: &Subjects) -> Result<(), Error> {
        let columns = Columns::of(table, spec, subjects)?;
        let of_values: Vec<usize> = columns.fields.iter().map(|field| field.column).collect();
        let mark = table.decimal_mark(&of_values, None, "write decimals with a point, and thousands with no mark")?;
        let source = self.sources.len();
        self.sources.push(Source {
            name: spec.source.clone().unwrap_or(spec.file.clone()),
            not_comparable: spec.not_comparable.clone(),
        });
        for field in
            columns.fields.iter().filter(|field| field.label.is_none() && field.name != table.heading(field.column))
        {
            self.headings.insert(table.heading(field.column).to_owned(), field.name.clone());
        }
        let (mut labels, mut taken) = (Vec::new(), BTreeSet::new());
        for (row, instance) in table.rows.iter().zip(instances(table, &columns, subjects)) {
            for (label, fields) in by_label(table, &columns, row) {
                if !labels.iter().any(|known| known == label) {
                    labels.push(label.to_owned());
                }
                let Some(instance) = instance.filter(|_| label.is_empty() || spec.solvers.matches(label)) else {
                    continue;
                };
                let label = spec.rename.get(label).map_or(label, String::as_str);
                taken.extend(fields.iter().map(|&(name, _)| (label, name)).chain([(label, "")]));
                let is_cut = is_truncated(table, row, &fields)?;
                let printed = |(name, cell): (&str, &str)| {
                    let (text, is_reference) = (with_decimal_point(cell, mark), REFERENCES.contains(&name));
                    let tolerance = (is_reference && spec.tolerance > 0.0).then_some(spec.tolerance);
                    (name.to_owned(), Printed { text, source, is_truncated: is_reference && is_cut, tolerance })
                };
                self.insert(instance, label, fields.into_iter().map(printed))
                    .map_err(|invalid| Error::from(invalid).at_line(row.line))?;
            }
        }
        spec.solvers.check("published label", &labels)?;
        Patterns::from(spec.rename.keys().cloned().collect::<Vec<_>>()).check("published label", &labels)?;
        if taken.is_empty() {
            let remedy = "spell the instances as `--dry-run` lists them, or build their names with the key `instance`";
            return Err(Error::new("no row names an instance of this experiment", remedy));
        }
        warn_of_labels(table, &taken, spec, subjects);
        warn_of_fractions(table, &columns, mark);
        Ok(())
    }
}

/// Only a row with a reference is asked: elsewhere such a column may mean something else.
fn is_truncated(table: &Table, row: &Row, fields: &[(&str, &str)]) -> Result<bool, Error> {
    let has_reference = fields.iter().any(|(name, _)| REFERENCES.contains(name));
    let Some((_, cell)) = fields.iter().find(|(name, _)| has_reference && name.eq_ignore_ascii_case(TRUNCATED)) else {
        return Ok(false);
    };
    match cell.to_lowercase().as_str() {
        "true" | "yes" | "1" => Ok(true),
        "false" | "no" | "0" => Ok(false),
        _ => {
            let remedy = "write true or false, or give the column another name with the key `columns` in [[published]]";
            Err(table.error(row, format!("`{cell}` under `{TRUNCATED}` is neither true nor false"), remedy))
        }
    }
}

/// Our instance for each row. Names the rows that nearly have one.
fn instances<'a>(table: &Table, columns: &Columns, subjects: &Subjects<'a>) -> Vec<Option<&'a str>> {
    let names: Vec<String> = table.rows.iter().map(|row| columns.instance_name(row)).collect();
    let keys = || table.rows.iter().zip(&names).map(|(row, name)| (name.as_str(), row.at(columns.solver.as_slice())));
    let written: BTreeSet<_> = keys().collect();
    let likenesses: Vec<(&str, Likeness)> = subjects.instances.iter().map(|&ours| (ours, Likeness::of(ours))).collect();
    let (mut candidates, mut named) = (BTreeMap::new(), BTreeSet::new());
    let mut instances = Vec::new();
    for (row, (name, label)) in table.rows.iter().zip(keys()) {
        let mut instance = subjects.instances.get(name).copied();
        if instance.is_none() && columns.lacks_instance(row) {
            if row.filled() > 1 && named.insert("") {
                table.warn(
                    row,
                    "rows that name no instance, such as this one, are passed over; fill in the name on every row",
                );
            }
        } else if instance.is_none() {
            let near: &Vec<&str> = candidates.entry(name).or_insert_with(|| {
                let likeness = Likeness::of(name);
                likenesses.iter().filter(|(_, ours)| ours.is_near(&likeness)).map(|&(ours, _)| ours).collect()
            });
            // Where the file also has our spelling, this row is about something else.
            let mut near = near.iter().copied().filter(|ours| !written.contains(&(*ours, label.clone())));
            instance = in_another_case(name, near.clone());
            match (instance, near.next()) {
                (Some(ours), _) if named.insert(name) => {
                    table.warn(row, format!("`{name}` is read as the instance `{ours}`"))
                }
                (None, Some(ours)) if named.insert(name) => {
                    table.warn(
                        row,
                        format!(
                            "`{name}` is no instance of the experiment, and is passed over; did you mean `{ours}`?"
                        ),
                    );
                }
                _ => {}
            }
        }
        instances.push(instance);
    }
    instances
}

/// A row's names and cells under each label, in the order of the columns.
fn by_label<'a>(table: &'a Table, columns: &'a Columns, row: &'a Row) -> Vec<(&'a str, Vec<(&'a str, &'a str)>)> {
    let mut labels = vec![(columns.solver.map_or("", |column| &row.cells[column]), Vec::new())];
    let filled = columns.fields.iter().filter(|field| !is_blank(&row.cells[field.column]));
    for Field { column, name, label } in filled.clone() {
        let cell = row.cells[*column].as_str();
        // An experiment may also ask for `published.GA_best`, under the file's own heading.
        labels[0].1.push((if label.is_some() { table.heading(*column) } else { name }, cell));
        let Some(label) = label else { continue };
        match labels.iter_mut().find(|(known, _)| known == label) {
            Some((_, fields)) => fields.push((name, cell)),
            None => labels.push((label, vec![(name, cell)])),
        }
    }
    // One count of runs serves all the solvers of a wide table.
    if let Some(runs) = filled.into_iter().find(|field| field.label.is_none() && field.name == "runs") {
        for (_, fields) in labels.iter_mut().filter(|(_, fields)| fields.iter().all(|&(name, _)| name != "runs")) {
            fields.push(("runs", &row.cells[runs.column]));
        }
    }
    labels
}

/// Names the labels that are nearly ours, and a file that gives no verdict. `taken` has labels and their columns.
fn warn_of_labels(table: &Table, taken: &BTreeSet<(&str, &str)>, spec: &PublishedSpec, subjects: &Subjects) {
    let is_ours = |label: &str| subjects.labels.iter().any(|ours| ours == label);
    let labels: BTreeSet<&str> = taken.iter().map(|&(label, _)| label).filter(|label| !label.is_empty()).collect();
    for label in labels.iter().filter(|label| !is_ours(label) && !spec.rename.values().any(|renamed| renamed == *label))
    {
        let mut unmatched = subjects.labels.iter().filter(|ours| !labels.contains(ours.as_str()));
        if let Some(ours) = unmatched.find(|ours| Likeness::of(ours).is_near(&Likeness::of(label))) {
            let remedy = format!("if they are one, add rename = {{ \"{label}\" = \"{ours}\" }} to [[published]]");
            table.warn(&table.header, format!("the solver `{label}` is kept apart from our `{ours}`; {remedy}"));
        }
    }
    // Times and the like are listed among the verdicts too, as not comparable.
    let is_listed = |name: &str| !["", "runs", "std", "variance", "std_density"].contains(&name);
    let gives_verdict = |&(label, name): &(&str, &str)| {
        if label.is_empty() { REFERENCES.contains(&name) } else { is_ours(label) && is_listed(name) }
    };
    let is_used = taken.iter().any(|&(label, name)| !is_ours(label) && (subjects.uses)(label, name));
    if spec.not_comparable.is_some() || is_used || taken.iter().any(gives_verdict) {
        return;
    }
    let reason = if labels.iter().any(|label| is_ours(label)) {
        format!("it has no value under any of {}", JUDGED.join(", "))
    } else if !labels.is_empty() {
        let (theirs, ours) = (Vec::from_iter(labels).join(", "), subjects.labels.join(", "));
        format!("none of its solvers ({theirs}) is one that runs ({ours}); `rename` in [[published]] joins two labels")
    } else if taken.iter().any(|&(_, name)| headings::is_of_runs(name)) {
        "no row names a solver; add a column `solver`, or head the columns like `SA best`".to_owned()
    } else {
        "it has no column `solver`, `optimum` or `best_known`, and none headed like `SA best`".to_owned()
    };
    table.warn(&table.header, format!("the file gives no verdict: {reason}"));
}

/// A rate of 45% is 0.45 to many programs, and in an .ods file.
fn warn_of_fractions(table: &Table, columns: &Columns, mark: DecimalMark) {
    for field in columns.fields.iter().filter(|field| IN_PERCENT.contains(&field.name.as_str())) {
        let plain = table.cells(field.column).filter(|cell| !cell.ends_with('%'));
        let greatest = plain.filter_map(|cell| mark.read(cell)).map(|number| number.value).fold(0.0, f64::max);
        if greatest > 0.0 && greatest <= 1.0 {
            let heading = table.heading(field.column);
            table.warn(
                &table.header,
                format!("`{heading}` is read in percent, though none passes 1; for 45%, write 45"),
            );
        }
    }
}

/// A number in one notation, with the digits that were printed. Rates are in percent, so their sign is dropped.
fn with_decimal_point(cell: &str, mark: DecimalMark) -> String {
    match mark.read(cell.trim_end_matches(['%', ' '])) {
        Some(number) if (0..=17).contains(&number.decimals) => format!("{:.*}", number.decimals as usize, number.value),
        Some(_) if mark == DecimalMark::Comma => cell.replace(',', "."),
        _ => cell.to_owned(),
    }
}
