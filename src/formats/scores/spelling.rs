//! One name spelt in two ways, which would split its runs between two solvers or instances.

use std::collections::{BTreeMap, HashMap};

use crate::formats::Error;
use crate::formats::table::{Row, Table};

/// Refuses two names that look alike, unless both have a full set of rows.
pub(super) fn check(table: &Table, column: usize) -> Result<(), Error> {
    let mut names: BTreeMap<&str, (&Row, usize)> = BTreeMap::new();
    table.rows.iter().for_each(|row| names.entry(&row.cells[column]).or_insert((row, 0)).1 += 1);
    let full = names.values().map(|&(_, rows)| rows).max().unwrap_or(0);
    let mut looks = HashMap::new();
    for (name, (row, rows)) in names {
        if let Some((other, line, other_rows)) = looks.insert(look(name), (name, row.line, rows))
            && rows.min(other_rows) < full
        {
            let problem = format!("it is ambiguous whether `{name}` is the same as `{other}` on line {line}");
            return Err(table.error(
                row,
                problem,
                "spell them with the same characters, or make them plainly different",
            ));
        }
    }
    Ok(())
}

/// A name without what the eye misses: case, width, a closing full stop, and how an accent is encoded.
fn look(name: &str) -> String {
    let mut look = String::new();
    for letter in name.trim_end_matches('.').to_lowercase().chars() {
        match letter {
            '\u{300}'..='\u{36f}' => {
                look.pop();
                look.push('é');
            }
            'à'..='ɏ' => look.push('é'),
            '！'..='～' => look.push(char::from((letter as u32 - 0xfee0) as u8)),
            _ => look.push(letter),
        }
    }
    look
}
