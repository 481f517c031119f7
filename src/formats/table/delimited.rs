//! Rows from text, with any delimiter.

use std::path::Path;

use super::{Row, header, headings, is_numeral, tidy};
use crate::formats::Error;

/// In order of preference. The comma is last, since it also stands in numbers and in prose.
const DELIMITERS: [u8; 4] = *b"\t;|,";
const ROWS_TO_SNIFF: usize = 200;

/// The rows that are no decoration, and the delimiter.
pub(super) fn rows(text: &str, path: &Path) -> Result<(Vec<Row>, u8), Error> {
    let best = DELIMITERS.into_iter().rev().max_by_key(|&delimiter| table_rows(text, delimiter)).unwrap_or(b',');
    let first_line = text.lines().find(|line| !line.trim().is_empty()).unwrap_or("");
    let is_quoted_and_spaced = first_line.contains("\" \"") && !with_tabs(first_line).contains([',', ';', '|']);
    let spaced = (is_quoted_and_spaced || table_rows(text, best) < 2).then(|| with_tabs(text));
    let spaced = spaced.filter(|spaced| !first_line.contains('\t') && table_rows(spaced, b'\t') >= 1);
    let spaced = spaced.map(|spaced| split(&spaced, b'\t').collect::<Result<Vec<Row>, Error>>());
    let (mut rows, delimiter) = match spaced {
        Some(rows) if is_quoted_and_spaced => (rows?, b' '),
        Some(Ok(rows)) if rows.iter().skip(1).any(|row| row.cells.iter().skip(1).any(|cell| is_numeral(cell))) => {
            (rows, b' ')
        }
        _ => (split(text, best).collect::<Result<_, _>>()?, best),
    };
    head_row_names(&mut rows, text, path);
    if delimiter == b' ' {
        check_widths(&rows)?;
    }
    Ok((rows, delimiter))
}

/// How many rows belong to the table under this delimiter.
fn table_rows(text: &str, delimiter: u8) -> usize {
    let rows: Vec<Row> = split(text, delimiter).take(ROWS_TO_SNIFF).flatten().collect();
    let table = &rows[header::place(&rows).unwrap_or(rows.len())..];
    table.iter().filter(|row| row.cells.len() >= 2 && row.span() <= table[0].span()).count()
}

/// Puts a tab for each run of spaces between two cells, and CSV's `""` for R's `\"`.
fn with_tabs(text: &str) -> String {
    let mut tabbed = String::with_capacity(text.len());
    for line in text.lines().map(str::trim) {
        let (mut is_quoted, mut letters) = (false, line.chars().peekable());
        while let Some(letter) = letters.next().filter(|_| !line.starts_with("# ")) {
            is_quoted ^= letter == '"';
            match letter {
                '\\' if is_quoted && letters.next_if_eq(&'"').is_some() => tabbed.push_str("\"\""),
                ' ' | '\t' if !is_quoted && tabbed.ends_with('\t') => {}
                ' ' if !is_quoted => tabbed.push('\t'),
                _ => tabbed.push(letter),
            }
        }
        tabbed.push('\n');
    }
    tabbed
}

/// Between spaces an empty cell leaves no trace, so the cells after it would slip into the wrong columns.
fn check_widths(rows: &[Row]) -> Result<(), Error> {
    let Some(row) = rows.iter().find(|row| row.cells.len() != rows[0].cells.len()) else { return Ok(()) };
    let (cells, first) = (row.cells.len(), &rows[0]);
    let problem =
        format!("the row has {cells} cells between spaces, but line {} has {}", first.line, first.cells.len());
    let remedy = "write NA for an empty cell and put quotes around a name with spaces; or use commas or tabs";
    Err(Error::new(problem, remedy).at_line(row.line))
}

/// R's `write.table` gives its row names no heading, so that its header is one cell short.
fn head_row_names(rows: &mut [Row], text: &str, path: &Path) {
    let [header, body @ ..] = rows else { return };
    let Some(first) = body.first() else { return };
    let width = header.cells.len() + 1;
    let fits = header.filled() == header.cells.len()
        && width > 2
        && body.iter().all(|row| row.cells.len() == width && !row.cells[0].is_empty())
        && body.iter().any(|row| row.span() == width);
    if !fits {
        return;
    }
    let names_rows =
        |cell: &str| headings::is_among(headings::INSTANCE, cell) || headings::is_among(headings::SOLVER, cell);
    // Else the short row is a title, and this one the header.
    let is_data = !names_rows(&first.cells[0]) && first.cells[1..].iter().any(|cell| is_numeral(cell) || cell == "NA");
    let is_quoted = |row: &Row| text.lines().nth(row.line - 1).is_some_and(|line| line.starts_with('"'));
    let is_from_r = is_quoted(header) && is_quoted(first);
    // Else the header lacks its last name, or a decimal comma has split a number.
    let is_numbered = body.iter().all(|row| row.cells[0].parse::<u64>().is_ok());
    let is_aligned = !names_rows(&header.cells[0]) || (is_numbered && (is_from_r || !is_numeral(&first.cells[1])));
    if is_data && is_aligned {
        if !is_from_r {
            let (path, line) = (path.display(), header.line);
            eprintln!(
                "warning: {path}, line {line}: the header is one cell short, so the first column is taken for row names"
            );
        }
        header.cells.insert(0, String::new());
    }
}

fn split(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Row, Error>> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let rows = reader.into_records().map(move |record| {
        let record = record.map_err(|cause| Error::new(cause, "save the table as CSV"))?;
        // The reader places a record before the empty lines that it skipped.
        let (line, byte) = record.position().map_or((1, 0), |place| (place.line() as usize, place.byte() as usize));
        let line = line + text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        if record.iter().any(|cell| cell.split_once('\n').is_some_and(|(_, rest)| rest.contains(delimiter as char))) {
            return Err(
                Error::new("a quotation mark opens a cell that runs over the next rows", "close it").at_line(line)
            );
        }
        Ok(Row { line, cells: record.iter().map(tidy).collect() })
    });
    rows.filter(|row| !row.as_ref().is_ok_and(Row::is_decoration))
}
