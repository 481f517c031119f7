//! The rows that sum up a wide table's columns.

use super::Entry;
use super::sheet::{Row, Sheet, averaged};
use crate::experiment::judge::datum::Datum;
use crate::experiment::judge::summary::{mean, percent_above};
use crate::experiment::plan::quantity::Quantity;
use crate::experiment::plan::tables::Footer;
use crate::report::significant;

/// `shown` has each column's label and quantity.
pub(super) fn rows(sheet: &Sheet, shown: &[(usize, usize)]) -> Vec<Vec<Entry>> {
    let reference = sheet.spec.reference.as_deref().unwrap_or("");
    let against = reference.strip_prefix("published.").map_or(reference.to_owned(), |field| field.replace('_', " "));
    let row = |&footer: &Footer| {
        let name = match footer {
            Footer::Mean => "mean".to_owned(),
            Footer::Sum => "sum".to_owned(),
            Footer::Difference => format!("mean difference from {against}"),
            Footer::Relative => format!("mean % above {against}"),
            Footer::Deviation => "mean % from the best".to_owned(),
            Footer::Bests => "bests".to_owned(),
        };
        let of_fact = |fact: &Quantity| match footer {
            Footer::Mean | Footer::Sum => sum_up(sheet, footer, |row| sheet.fact(row, fact)?.number()),
            _ => String::new(),
        };
        let of_column =
            |&(label, column): &(usize, usize)| sum_up(sheet, footer, |row| term(sheet, footer, row, label, column));
        [name]
            .into_iter()
            .chain(sheet.spec.facts.iter().map(of_fact))
            .chain(shown.iter().map(of_column))
            .map(Entry::from)
            .collect()
    };
    sheet.spec.footers.iter().map(row).collect()
}

/// What one row adds to a footer.
fn term(sheet: &Sheet, footer: Footer, row: &Row, label: usize, column: usize) -> Option<f64> {
    let (number, quantity) = (row.data[label][column].as_ref()?.number()?, &sheet.columns[column]);
    match footer {
        Footer::Mean | Footer::Sum => Some(number),
        Footer::Bests if row.best(column).is_none() => None,
        Footer::Bests => Some(f64::from(u8::from(sheet.is_best(row, label, column)))),
        _ if !quantity.is_value() && !is_density(quantity) => None,
        Footer::Difference => Some(number - reference(sheet, row, label, quantity)?),
        Footer::Relative => percent_above(number, reference(sheet, row, label, quantity)?),
        Footer::Deviation => Some(percent_above(number, row.best(column)?)?.abs()),
    }
}

fn is_density(quantity: &Quantity) -> bool {
    matches!(quantity, Quantity::Density | Quantity::MeanDensity)
}

/// The reference label's best, or the published value on the label's own row or else the instance's.
///
/// A density is held only against a density.
fn reference(sheet: &Sheet, row: &Row, label: usize, quantity: &Quantity) -> Option<f64> {
    let reference = sheet.spec.reference.as_deref()?;
    let field = reference.strip_prefix("published.").filter(|it| it.ends_with("density") == is_density(quantity));
    let best = if is_density(quantity) { Quantity::Density } else { Quantity::Best };
    let of = |instance| -> Option<Datum> {
        let printed = || {
            let column = Quantity::Published(field?.to_owned());
            column
                .of(sheet.results, instance, sheet.labels[label])
                .or_else(|| column.of_instance(sheet.results, instance))
        };
        best.of(sheet.results, instance, reference).or_else(printed)
    };
    averaged(&row.instances, of)?.number()
}

/// Says so where some rows have no term.
fn sum_up(sheet: &Sheet, footer: Footer, term: impl Fn(&Row) -> Option<f64>) -> String {
    let terms: Vec<f64> = sheet.rows.iter().filter_map(term).collect();
    let Some(mean) = mean(terms.iter().copied()) else { return String::new() };
    let text = match footer {
        _ if terms.contains(&f64::INFINITY) => "never".to_owned(),
        Footer::Sum | Footer::Bests => significant(terms.iter().sum(), 7),
        Footer::Mean => significant(mean, 5),
        Footer::Difference => significant((mean * 1e9).round() / 1e9, 3),
        Footer::Relative | Footer::Deviation => format!("{mean:.2}"),
    };
    if terms.len() < sheet.rows.len() { format!("{text} (of {})", terms.len()) } else { text }
}
