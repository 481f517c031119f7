//! Arranges a sheet as a long or a wide table.

use super::sheet::{Row, Sheet};
use super::{Column, Entry, Table, footers};
use crate::experiment::judge::datum::Datum;
use crate::experiment::plan::quantity::Quantity;
use crate::experiment::plan::tables::{Shape, TableSpec};
use crate::experiment::run::Results;

/// The experiment's tables, or one that suits it.
pub(in crate::report) fn build(results: &Results) -> Vec<Table> {
    let default = [TableSpec::default()];
    let specs = if results.plan.tables.is_empty() { &default[..] } else { &results.plan.tables };
    specs
        .iter()
        .map(|spec| Sheet::new(results, spec))
        .filter(|sheet| !sheet.rows.is_empty() && !sheet.labels.is_empty())
        .map(|sheet| arrange(&sheet))
        .collect()
}

fn arrange(sheet: &Sheet) -> Table {
    let (spec, plain) = (sheet.spec, |heading: String, is_text| Column { group: String::new(), heading, is_text });
    let mut columns = vec![plain(if spec.groups.is_empty() { "instance" } else { "mean of" }.to_owned(), true)];
    columns.extend(spec.facts.iter().map(|fact| plain(spec.heading(fact), false)));
    let lead = |row: &Row| -> Vec<Entry> {
        let facts = spec.facts.iter().map(|fact| sheet.show(row, fact, sheet.fact(row, fact).as_ref()));
        [row.name.clone()].into_iter().chain(facts).map(Entry::from).collect()
    };
    let (labels, quantities) = (0..sheet.labels.len(), 0..sheet.columns.len());
    let sections = match spec.layout {
        Shape::Long => {
            columns.push(plain("solver".to_owned(), true));
            columns.extend(sheet.columns.iter().map(|quantity| plain(spec.heading(quantity), false)));
            let line = |row: &Row, place: usize, label: usize| {
                let lead = if place == 0 { lead(row) } else { vec![Entry::default(); 1 + spec.facts.len()] };
                lead.into_iter()
                    .chain([marked(sheet, label).into()])
                    .chain(quantities.clone().map(|column| sheet.entry(row, label, column)))
                    .collect()
            };
            let block = |row: &Row| {
                labels
                    .clone()
                    .filter(|&label| sheet.takes_part(row, label))
                    .enumerate()
                    .map(|(place, label)| line(row, place, label))
                    .collect()
            };
            let blocks: Vec<Vec<Vec<Entry>>> = sheet.rows.iter().map(block).collect();
            if blocks.iter().all(|block| block.len() <= 1) { vec![blocks.concat()] } else { blocks }
        }
        Shape::Wide => {
            let all = labels.flat_map(|label| quantities.clone().map(move |column| (label, column)));
            let shown: Vec<(usize, usize)> =
                all.filter(|&(label, column)| is_worth_a_column(sheet, label, column)).collect();
            columns.extend(shown.iter().map(|&(label, column)| Column {
                group: marked(sheet, label),
                heading: spec.heading(&sheet.columns[column]),
                is_text: false,
            }));
            let line = |row: &Row| {
                lead(row)
                    .into_iter()
                    .chain(shown.iter().map(|&(label, column)| sheet.entry(row, label, column)))
                    .collect()
            };
            vec![sheet.rows.iter().map(line).collect(), footers::rows(sheet, &shown)]
        }
    };
    let title = spec.title.clone().unwrap_or_else(|| sheet.results.plan.title.clone());
    let sections: Vec<Vec<Vec<Entry>>> = sections.into_iter().filter(|rows| !rows.is_empty()).collect();
    let has_bold = sections.iter().flatten().flatten().any(|entry| entry.is_best);
    Table { title, columns, sections, notes: notes(sheet, has_bold) }
}

/// An empty column is left out, and so is a count of ok runs that nobody asked for where all runs are ok.
fn is_worth_a_column(sheet: &Sheet, label: usize, column: usize) -> bool {
    let is_added = sheet.columns[column] == Quantity::Feasible && !sheet.spec.columns.contains(&Quantity::Feasible);
    let solver = sheet.solvers[label];
    let mut cells =
        sheet.rows.iter().flat_map(|row| &row.instances).filter_map(|&instance| sheet.results.at(instance, solver?));
    if is_added {
        cells.any(|(cell, runs)| (runs.ok().count() as u64) < cell.runs)
    } else {
        sheet.rows.iter().any(|row| row.data[label][column].is_some())
    }
}

fn is_reconstruction(sheet: &Sheet, label: usize) -> bool {
    sheet.solvers[label].is_some_and(|solver| sheet.results.plan.solvers[solver].reconstruction)
}

fn marked(sheet: &Sheet, label: usize) -> String {
    let mark = if sheet.solvers[label].is_none() {
        " (published)"
    } else if is_reconstruction(sheet, label) {
        "†"
    } else {
        ""
    };
    format!("{}{mark}", sheet.labels[label])
}

fn notes(sheet: &Sheet, has_bold: bool) -> Vec<String> {
    let (plan, mut notes) = (&sheet.results.plan, Vec::from_iter(sheet.spec.note.clone()));
    let cells = || {
        plan.cells.iter().filter(|cell| {
            sheet.spec.instances.matches(plan.names(cell).0) && sheet.spec.solvers.matches(plan.names(cell).1)
        })
    };
    if let (Some(least), Some(most)) = (cells().map(|cell| cell.runs).min(), cells().map(|cell| cell.runs).max()) {
        let runs = if least == most { crate::report::counted(most, "run") } else { format!("{least} to {most} runs") };
        let budget = cells().next().map(|cell| cell.budget).filter(|first| cells().all(|cell| cell.budget == *first));
        let stop = budget.map_or(String::new(), |budget| format!(", stopped by {budget}"));
        notes.push(format!(
            "{runs} each{stop}.{}",
            if has_bold { " The best of each instance is in bold." } else { "" }
        ));
    }
    if (0..sheet.labels.len()).any(|label| is_reconstruction(sheet, label)) {
        notes.push("† A reconstruction: the paper does not describe this method fully.".to_owned());
    }
    let is_printed = |quantity: &Quantity| matches!(quantity, Quantity::Published(_) | Quantity::Gap(_));
    let has_text =
        sheet.rows.iter().flat_map(|row| row.data.iter().flatten()).any(|datum| matches!(datum, Some(Datum::Text(_))));
    if has_text || sheet.columns.iter().chain(&sheet.spec.facts).any(is_printed) {
        let rows = sheet.rows.iter().flat_map(|row| &row.instances).flat_map(|&instance| {
            sheet
                .labels
                .iter()
                .chain(&[""])
                .filter_map(move |label| plan.published.row(plan.instances[instance].name(), label))
        });
        let used: std::collections::BTreeSet<usize> =
            rows.flat_map(|fields| fields.values().map(|printed| printed.source)).collect();
        for source in used.into_iter().filter_map(|index| plan.published.sources.get(index)) {
            let caveat = source
                .not_comparable
                .as_ref()
                .map_or(String::new(), |reason| format!(" Not comparable with ours: {reason}."));
            let note = format!("Published: {}.{caveat}", source.name);
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
    }
    notes
}
