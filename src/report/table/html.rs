//! A table in HTML, whole or for each instance.

use std::collections::HashMap;

use maud::{Markup, html};

use super::{Column, Entry, Table};

const INSTANCE: &str = "instance";
/// The headings of the columns that name a solver.
const SOLVERS: [&str; 3] = ["solver", "A", "B"];

/// A row, and the first of its section, which has the entries that this one leaves blank at its start.
#[derive(Clone, Copy)]
struct Row<'a> {
    entries: &'a [Entry],
    first: &'a [Entry],
}

impl<'a> Row<'a> {
    fn blanks(self) -> usize {
        self.entries.iter().take_while(|entry| entry.text.is_empty()).count()
    }

    /// With nothing left blank, so that the row can be sorted and filtered.
    fn whole(self) -> impl Iterator<Item = &'a Entry> {
        self.first.iter().take(self.blanks()).chain(&self.entries[self.blanks()..])
    }
}

pub(in crate::report) fn html(table: &Table) -> Markup {
    let (body, footers) = rows(table);
    of_rows(table, &body, &footers)
}

/// The rows of each instance, as a table of their own.
pub(in crate::report) fn html_by_instance(table: &Table) -> HashMap<&str, Markup> {
    let mut by_instance: HashMap<&str, Vec<Row>> = HashMap::new();
    if let Some(column) = table.columns.iter().position(|column| names(column) == Some(INSTANCE)) {
        for row in rows(table).0 {
            by_instance.entry(row.whole().nth(column).map_or("", |entry| &entry.text)).or_default().push(row);
        }
    }
    by_instance.into_iter().map(|(instance, rows)| (instance, of_rows(table, &rows, &[]))).collect()
}

/// The body and the footers, which are the second section of a wide table.
fn rows(table: &Table) -> (Vec<Row<'_>>, Vec<Row<'_>>) {
    let has_footers = has_groups(table) && table.sections.len() == 2;
    let (body, footers) = table.sections.split_at(table.sections.len() - usize::from(has_footers));
    let [body, footers] = [body, footers].map(|sections| {
        let rows = sections.iter().flat_map(|rows| rows.iter().map(|entries| Row { entries, first: &rows[0] }));
        rows.collect()
    });
    (body, footers)
}

fn has_groups(table: &Table) -> bool {
    table.columns.iter().any(|column| !column.group.is_empty())
}

/// What a column's entries name. The page's script links instances, and switches solvers.
fn names(column: &Column) -> Option<&'static str> {
    match column.heading.as_str() {
        _ if !column.is_text => None,
        INSTANCE => Some(INSTANCE),
        heading => SOLVERS.contains(&heading).then_some(SOLVERS[0]),
    }
}

fn of_rows(table: &Table, body: &[Row], footers: &[Row]) -> Markup {
    let align = |column: usize| table.columns.get(column).is_some_and(|column| column.is_text).then_some("text");
    let line = |row: &Row| {
        html! {
            tr.again[row.blanks() > 0] {
                @for (place, entry) in row.whole().enumerate() {
                    td class=[align(place)] { @if entry.is_best { strong { (entry.text) } } @else { (entry.text) } }
                }
            }
        }
    };
    html! {
        div.scroll tabindex="0" role="region" aria-label=(table.title) {
            table.data.blocks[body.iter().any(|row| row.blanks() > 0)] {
                thead {
                    @if has_groups(table) {
                        tr {
                            @for run in table.columns.chunk_by(|a, b| a.group == b.group) {
                                @if run[0].group.is_empty() {
                                    @for _ in run { td {} }
                                } @else {
                                    th.group colspan=(run.len()) { (run[0].group) }
                                }
                            }
                        }
                    }
                    tr {
                        @for (place, column) in table.columns.iter().enumerate() {
                            th class=[align(place)] data-names=[names(column)] { (column.heading) }
                        }
                    }
                }
                tbody { @for row in body { (line(row)) } }
                @if !footers.is_empty() { tfoot { @for row in footers { (line(row)) } } }
            }
        }
        @if !table.notes.is_empty() { p.note { (table.notes.join(" ")) } }
    }
}
