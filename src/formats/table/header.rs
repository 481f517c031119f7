//! Where a table's header stands, and headers of two rows.

use std::collections::BTreeMap;

use super::{Row, headings, is_numeral};

/// The first row that is as wide as most rows. Whatever stands above it is a title.
pub(super) fn place(rows: &[Row]) -> Option<usize> {
    let mut counts = BTreeMap::new();
    rows.iter().map(Row::span).filter(|&span| span >= 2).for_each(|span| *counts.entry(span).or_insert(0) += 1);
    let (usual, _) = counts.into_iter().rev().max_by_key(|&(_, count)| count)?;
    rows.iter().position(|row| row.filled() >= 2 && row.span() >= usual)
}

/// Leaves only the rows below the header.
pub(super) fn take(rows: &mut Vec<Row>) -> Option<Row> {
    let start = place(rows)?;
    let of_two_rows = [start, start + 1].into_iter().find_map(|lower| {
        let upper = lower.checked_sub(1)?;
        Some((upper, lower, joined(&rows[upper], rows.get(lower)?)?))
    });
    let (first, last, header) =
        of_two_rows.unwrap_or_else(|| (start, start, Row { line: rows[start].line, cells: rows[start].cells.clone() }));
    let written: Vec<Row> = rows.drain(..=last).skip(first).collect();
    // Joined files repeat their header.
    rows.retain(|row| written.iter().all(|heading| row.cells != heading.cells));
    Some(header)
}

/// `GA` and `SA`, each above its own `best` and `mean`, give `GA best`, `GA mean`, `SA best` and `SA mean`.
fn joined(upper: &Row, lower: &Row) -> Option<Row> {
    let mut counts = BTreeMap::new();
    lower.cells.iter().filter(|cell| !cell.is_empty()).for_each(|cell| *counts.entry(cell).or_insert(0) += 1);
    let is_heading = |cell: &String| cell.starts_with(char::is_alphabetic);
    let has_groups = counts.iter().any(|(cell, &count)| count > 1 && is_heading(cell));
    // Without a merged or repeated cell above, the lower row is one of scores such as `failed`.
    let is_spread = upper.repeated().is_some() || upper.filled() < lower.filled();
    if !has_groups || !is_spread || upper.filled() < 2 || lower.cells.iter().any(|cell| is_numeral(cell)) {
        return None;
    }
    let (mut group, mut cells) = ("", Vec::new());
    for column in 0..upper.span().max(lower.span()) {
        let [above, below] = [upper, lower].map(|row| row.cells.get(column).map_or("", String::as_str));
        if !above.is_empty() {
            group = if below.is_empty() { "" } else { above };
        }
        let is_shared = lower.cells.get(column).and_then(|cell| counts.get(cell)).is_some_and(|&count| count > 1);
        if is_shared && group.is_empty() {
            return None;
        }
        // A measure that only one solver has is that solver's. One count of runs may serve them all.
        let is_own = headings::measure(below).is_some_and(|measure| measure != "runs");
        cells.push(format!("{} {below}", if is_shared || is_own { group } else { above }).trim().to_owned());
    }
    Some(Row { line: lower.line, cells }).filter(|header| header.repeated().is_none())
}
