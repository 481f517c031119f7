//! What each column of a published file holds, and of which solver.

use std::collections::{BTreeMap, BTreeSet};

use super::{NUMERIC, PublishedSpec, Subjects, is_blank};
use crate::formats::Error;
use crate::formats::table::{Row, Table, headings, is_numeral};

/// A column of values.
pub(super) struct Field {
    pub column: usize,
    pub name: String,
    /// The solver that the heading names, as in `GA best`.
    pub label: Option<String>,
}

pub(super) struct Columns {
    instance: Vec<usize>,
    /// What stands before, between and after the instance's cells in its name.
    around: Vec<String>,
    pub solver: Option<usize>,
    pub fields: Vec<Field>,
}

impl Columns {
    pub fn of(table: &Table, spec: &PublishedSpec, subjects: &Subjects) -> Result<Columns, Error> {
        let mut titles = table.header.cells.clone();
        for (theirs, ours) in &spec.columns {
            titles[table.named(theirs)?] = ours.clone();
        }
        let find = |names: &[&str]| {
            names.iter().find_map(|name| titles.iter().position(|title| headings::is_among(&[name], title)))
        };
        let (instance, around) = match &spec.instance {
            Some(pattern) => instance_pattern(table, pattern)?,
            None => (vec![instance_column(table, find(&["instance"]), subjects)?], vec![String::new(); 2]),
        };
        // Beside best known values alone, a `method` is a remark on who found them.
        let known = titles.iter().filter_map(|title| headings::known(title));
        let is_of_instances =
            known.filter(|name| !["runs", "seconds"].contains(name)).map(headings::is_of_runs).max() == Some(false);
        let is_wide = titles.iter().all(|title| headings::measure(title).is_none())
            && titles.iter().any(|title| headings::solver_and_measure(title).is_some());
        let solver = find(&["solver"]).or(find(headings::SOLVER).filter(|_| !is_of_instances && !is_wide));
        let columns = table.columns().filter(|column| !instance.contains(column) && solver != Some(*column));
        let columns: Vec<usize> = columns.filter(|&column| !titles[column].is_empty()).collect();
        let labels = if solver.is_none() {
            labels(columns.iter().map(|&column| &*titles[column]), spec, subjects)
        } else {
            BTreeSet::new()
        };
        let mut fields = Vec::new();
        for column in columns {
            let title = &titles[column];
            let splits = headings::splits(title).into_iter().filter(|_| headings::known(title).is_none());
            let split = splits.filter(|(label, _)| labels.contains(label)).max_by_key(|(label, _)| label.len());
            let (label, name) = split.map_or((None, &**title), |(label, name)| (Some(label.to_owned()), name));
            fields.push(Field { column, name: name.to_owned(), label });
        }
        use_known_names(table, &mut fields);
        Ok(Columns { instance, around, solver, fields })
    }

    pub fn instance_name(&self, row: &Row) -> String {
        let cells = row.at(&self.instance).into_iter().chain([""]);
        self.around.iter().zip(cells).flat_map(|(text, cell)| [text.as_str(), cell]).collect()
    }

    pub fn lacks_instance(&self, row: &Row) -> bool {
        row.at(&self.instance).contains(&"")
    }
}

/// A column's heading, or a name with headings in braces: `rect{n}-{fraction}`.
fn instance_pattern(table: &Table, pattern: &str) -> Result<(Vec<usize>, Vec<String>), Error> {
    let (mut columns, mut around, mut rest) = (Vec::new(), Vec::new(), pattern);
    while let Some((before, (name, after))) =
        rest.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        columns.push(table.named(name)?);
        around.push(before.to_owned());
        rest = after;
    }
    around.push(rest.to_owned());
    Ok(if columns.is_empty() { (vec![table.named(pattern)?], vec![String::new(); 2]) } else { (columns, around) })
}

/// The column headed `instance`; or else the first that holds one of our instances, or has a usual heading.
fn instance_column(table: &Table, headed: Option<usize>, subjects: &Subjects) -> Result<usize, Error> {
    let has_ours =
        |&column: &usize| table.cells(column).any(|cell| !is_numeral(cell) && subjects.instances.contains(cell));
    let usual = || table.column(headings::INSTANCE).or(table.column(headings::ANY_NAME));
    headed.or_else(|| table.columns().find(has_ours)).or_else(usual).ok_or_else(|| {
        let remedy = "begin with instance,solver,best; or name the column with the key `instance` in [[published]]";
        table.error(&table.header, "there is no `instance` column", remedy)
    })
}

/// The solvers that headings such as `GA best` name. Where there is no other, `paper_best` is a fact about the instance.
fn labels<'a>(titles: impl Iterator<Item = &'a str>, spec: &PublishedSpec, subjects: &Subjects) -> BTreeSet<&'a str> {
    let is_ours = |label: &str| subjects.labels.iter().any(|ours| ours == label) || spec.rename.contains_key(label);
    let (mut labels, mut seen, mut lone) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for title in titles.filter(|title| headings::known(title).is_none()) {
        labels.extend(
            headings::splits(title)
                .into_iter()
                .find(|&(label, rest)| is_ours(label) && headings::measure(rest).is_some())
                .map(|(label, _)| label),
        );
        if let Some((label, measure)) = headings::solver_and_measure(title)
            && headings::nearly_known(title).is_none()
        {
            if !seen.insert(label) || (title.contains(' ') && headings::is_of_runs(measure)) {
                labels.insert(label);
            } else if headings::is_of_runs(measure) {
                lone.push(label);
            }
        }
    }
    if !labels.is_empty() {
        labels.extend(lone);
    }
    labels
}

/// Under `opt`, a 1 often says that the row's value is proven.
fn holds_flags(table: &Table, column: usize) -> bool {
    let mut cells = table.cells(column).filter(|cell| !is_blank(cell));
    cells.clone().any(|cell| cell == "1") && cells.all(|cell| ["0", "1"].contains(&cell))
}

/// Turns `Avg` into `mean` where nothing speaks against it, and names the columns that come close.
fn use_known_names(table: &Table, fields: &mut [Field]) {
    let is_exact =
        |field: &Field| headings::known(&field.name).is_some_and(|known| headings::is_among(&[known], &field.name));
    let mut order: Vec<usize> = (0..fields.len()).collect();
    order.sort_by_key(|&index| {
        (headings::known(&fields[index].name) != Some(&fields[index].name), !is_exact(&fields[index]))
    });
    let (mut taken, mut open) = (BTreeMap::new(), Vec::new());
    for index in order {
        let field = &mut fields[index];
        let Some(known) = headings::known(&field.name) else {
            open.push(index);
            continue;
        };
        let heading = table.heading(field.column);
        let word = table.cells(field.column).find(|cell| !is_blank(cell) && !is_numeral(cell));
        if let Some(word) = word.filter(|_| NUMERIC.contains(&known) && !is_exact(field)) {
            table
                .warn(&table.header, format!("`{heading}` is not read as `{known}`, because `{word}` is not a number"));
        } else if known == "optimum" && !is_exact(field) && holds_flags(table, field.column) {
            let remedy = format!("if it is, add columns = {{ \"{heading}\" = \"optimum\" }} to [[published]]");
            table
                .warn(&table.header, format!("`{heading}` holds only 0 and 1, and is not read as `optimum`; {remedy}"));
        } else if let Some(other) = taken.get(&(field.label.clone(), known)) {
            table.warn(&table.header, format!("`{heading}` is not read as `{known}`, because `{other}` is"));
        } else {
            taken.insert((field.label.clone(), known), heading);
            field.name = known.to_owned();
        }
    }
    for field in open.into_iter().map(|index| &fields[index]) {
        let near = match headings::measure(&field.name) {
            Some(
                "min" | "max" | "minimum" | "maximum" | "value" | "score" | "result" | "cost" | "obj" | "objective",
            ) => Some("best"),
            Some("time" | "runtime" | "cpu" | "cputime") => Some("seconds"),
            Some("dev" | "deviation") => Some("std"),
            _ => headings::nearly_known(&field.name),
        };
        if let Some(near) = near.filter(|near| !taken.contains_key(&(field.label.clone(), near))) {
            let (heading, label) =
                (table.heading(field.column), field.label.as_ref().map_or(String::new(), |label| format!("{label} ")));
            let remedy =
                format!("if it is `{near}`, add columns = {{ \"{heading}\" = \"{label}{near}\" }} to [[published]]");
            table.warn(&table.header, format!("the column `{heading}` has no meaning for a verdict; {remedy}"));
        }
    }
}
