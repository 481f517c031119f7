//! A table for the terminal.

use unicode_width::UnicodeWidthStr;

use super::fit::{self, PADDING, Panel, total_width};
use super::{Column, Entry, Table};
use crate::screen::{stdout_width, wrapped};

/// It fits standard output, if that is a terminal.
pub(in crate::report) fn terminal(table: &Table, styled: bool) -> String {
    within(table, styled, stdout_width())
}

fn within(table: &Table, styled: bool, width: Option<usize>) -> String {
    let mut table = as_shown(table, styled);
    let natural = fit::natural(&table);
    let narrow = width.filter(|&width| total_width(&natural) > width);
    let panels = narrow.map_or(vec![natural], |width| {
        fit::share_first_words(&mut table);
        fit::panels(&table, width + PADDING)
    });
    let mut lines = Vec::new();
    for (place, panel) in panels.iter().enumerate() {
        let title = if place == 0 { table.title.clone() } else { format!("\nPart {} of {}", place + 1, panels.len()) };
        lines.push(wrapped(&title, width));
        let drawn = draw(&table, panel, narrow.is_some());
        lines.extend(drawn.iter().map(|line| if narrow.is_some() { without_margins(line) } else { line }.to_owned()));
    }
    lines.extend(table.notes.iter().map(|note| wrapped(note, width)));
    lines.join("\n") + "\n"
}

/// Without the letters that would steer a terminal, and with stars where there is no bold.
fn as_shown(table: &Table, styled: bool) -> Table {
    let plain = |text: &str| text.replace(|letter: char| letter.is_control() || letter == '\u{200b}', " ");
    let entry = |entry: &Entry| {
        let star = if entry.is_best && !styled { "*" } else { "" };
        Entry { text: format!("{star}{}", plain(&entry.text)), is_best: entry.is_best && styled }
    };
    let column = |it: &Column| Column { group: plain(&it.group), heading: plain(&it.heading), is_text: it.is_text };
    let section = |rows: &Vec<Vec<Entry>>| rows.iter().map(|row| row.iter().map(entry).collect()).collect();
    let note = |note: &String| if styled { plain(note) } else { plain(note).replace("is in bold", "has a star") };
    Table {
        title: plain(&table.title),
        columns: table.columns.iter().map(column).collect(),
        sections: table.sections.iter().map(section).collect(),
        notes: table.notes.iter().map(note).collect(),
    }
}

/// Where room is short, the table has no space at its two edges. A row has lost the right one already.
fn without_margins(line: &str) -> &str {
    line.strip_prefix(' ').or(line.strip_prefix("──")).unwrap_or(line)
}

struct Cell<'a> {
    text: &'a str,
    width: usize,
    place: Place,
    is_bold: bool,
}

#[derive(Clone, Copy)]
enum Place {
    Left,
    Middle,
    Right,
}

fn draw(table: &Table, panel: &Panel, groups_span: bool) -> Vec<String> {
    let cell = |&(column, width): &(usize, usize), text| Cell {
        text,
        width,
        place: if table.columns[column].is_text { Place::Left } else { Place::Right },
        is_bold: false,
    };
    let (rule, group) = ("─".repeat(total_width(panel)), |it: &(usize, usize)| table.columns[it.0].group.as_str());
    let mut lines = vec![rule.clone()];
    if panel.iter().any(|column| !group(column).is_empty()) {
        let (mut headings, mut underlines) = (Vec::new(), String::new());
        for run in panel.chunk_by(|a, b| group(a) == group(b)) {
            let (text, width) = (group(&run[0]), total_width(run) - PADDING);
            if groups_span {
                headings.push(Cell { text, width, place: Place::Middle, is_bold: false });
            } else {
                headings.extend(run.iter().enumerate().map(|(place, it)| cell(it, if place == 0 { text } else { "" })));
            }
            underlines += &format!(" {} ", if text.is_empty() { " " } else { "─" }.repeat(width));
        }
        lines.extend(row(&headings, true));
        lines.extend(groups_span.then(|| underlines.trim_end().to_owned()));
    }
    lines.extend(row(&Vec::from_iter(panel.iter().map(|it| cell(it, &table.columns[it.0].heading))), true));
    for rows in &table.sections {
        lines.push(rule.clone());
        for entries in rows {
            let shown = |it: &(usize, usize)| match entries.get(it.0) {
                Some(entry) => Cell { is_bold: entry.is_best, ..cell(it, &entry.text) },
                None => cell(it, ""),
            };
            lines.extend(row(&Vec::from_iter(panel.iter().map(shown)), false));
        }
    }
    lines.push(rule);
    lines
}

/// The lines of one row. Headings stand on its last, and entries hang from its first.
fn row(cells: &[Cell], is_heading: bool) -> Vec<String> {
    let texts: Vec<Vec<String>> = cells.iter().map(|cell| fit::lines(cell.text, cell.width)).collect();
    let height = texts.iter().map(Vec::len).max().unwrap_or(0);
    let line = |number: usize| {
        let part = |(cell, lines): (&Cell, &Vec<String>)| {
            let index = number.checked_sub(if is_heading { height - lines.len() } else { 0 });
            let text = index.and_then(|index| lines.get(index)).map_or("", String::as_str);
            let room = cell.width.saturating_sub(text.width());
            let before = match cell.place {
                Place::Left => 0,
                Place::Middle => room / 2,
                Place::Right => room,
            };
            let text = if cell.is_bold { format!("\x1b[1m{text}\x1b[0m") } else { text.to_owned() };
            format!(" {}{text}{} ", " ".repeat(before), " ".repeat(room - before))
        };
        cells.iter().zip(&texts).map(part).collect::<String>().trim_end().to_owned()
    };
    (0..height).map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const NUMBERS: [&str; 6] = ["12.776", "1234567.25", "-1.5e-7", "< 0.01", "37/50", "0.000452"];

    fn table() -> Table {
        let headings = [
            "<instance",
            "<solver",
            "best",
            "published best",
            "published mean",
            "Holm p against the control",
            "a",
            "b",
        ];
        let row = |names: [&str; 2]| names.into_iter().chain(NUMBERS).map(str::to_owned).collect();
        let rows = [["rectangles-05", "退火 t0=0.125"], ["a-very-long-name-of-an-instance-that-has-no-space", "SA"]];
        let mut table =
            Table::plain("A title that is longer than the narrowest terminal", &headings, rows.into_iter().map(row))
                .unwrap();
        table.columns[6..]
            .iter_mut()
            .for_each(|column| column.group = "a-solver-with-a-long-label cooling=0.95".to_owned());
        table
    }

    #[test]
    fn every_width_is_kept_and_every_number_stays_whole() {
        for width in 30..200 {
            let text = within(&table(), false, Some(width));
            assert!(text.lines().all(|line| line.width() <= width), "{width}:\n{text}");
            assert!(NUMBERS.iter().all(|number| text.matches(number).count() == 2), "{width}:\n{text}");
            let panels = text.matches("\nPart ").count() + 1;
            assert!(text.matches("0.125").count() == panels && text.contains("0.95"), "{width}:\n{text}");
        }
        assert!((1..30).all(|width| within(&table(), true, Some(width)).contains("1234567.25")));
        assert_eq!(within(&table(), false, Some(500)), within(&table(), false, None));
    }
}
