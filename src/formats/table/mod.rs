//! Tables as people save them, from a file to a header and rows of text. What the cells mean is for each reader to say.

mod delimited;
mod header;
pub(crate) mod headings;
mod numbers;
mod selection;
#[cfg(test)]
mod tests;
mod workbook;
mod workbook_limits;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub(crate) use numbers::{DecimalMark, Number, is_numeral};

use super::text::decode;
use super::{Error, read_bytes};
use crate::model::unknown;

/// Rows times columns. A text file within the size limit has more only if most of its rows are cut short.
const MOST_CELLS: usize = 32_000_000;

/// A table of trimmed text, with as many cells in each row as in the header.
#[derive(Debug)]
pub(crate) struct Table {
    path: PathBuf,
    origin: Origin,
    pub header: Row,
    pub rows: Vec<Row>,
}

/// What the table was saved as, which bears on its decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Text {
        delimiter: u8,
    },
    /// `has_fractions` if any was stored as a number, and so is written here with a point.
    Workbook {
        has_fractions: bool,
    },
}

#[derive(Debug)]
pub(crate) struct Row {
    /// In a workbook, the row's number.
    pub line: usize,
    pub cells: Vec<String>,
}

/// Which sheet of a workbook to read.
#[derive(Clone, Copy)]
pub(crate) struct Sheet<'a> {
    pub name: Option<&'a str>,
    /// The option or key that names one, for messages.
    pub option: &'a str,
}

impl Table {
    /// Text or a workbook, by what the file holds and whatever its name.
    pub fn read(path: &Path, sheet: Sheet) -> Result<Table, Error> {
        let bytes = read_bytes(path)?;
        if Table::is_workbook(&bytes) {
            return Table::of_workbook(&bytes, sheet, path);
        }
        if sheet.name.is_some() {
            return Err(Error::new("the file is no workbook", format!("leave out {}", sheet.option)).in_file(path));
        }
        Table::parse(&decode(&bytes, path)?, path)
    }

    pub fn is_workbook(bytes: &[u8]) -> bool {
        workbook::is_workbook(bytes)
    }

    /// `path` is for messages.
    pub fn of_workbook(bytes: &[u8], sheet: Sheet, path: &Path) -> Result<Table, Error> {
        let (rows, origin) = workbook::rows(bytes, sheet).map_err(|error| error.in_file(path))?;
        Table::of_rows(rows, origin, path)
    }

    /// `path` is for messages.
    pub fn parse(text: &str, path: &Path) -> Result<Table, Error> {
        let (rows, delimiter) = delimited::rows(text, path).map_err(|error| error.in_file(path))?;
        Table::of_rows(rows, Origin::Text { delimiter }, path)
    }

    fn of_rows(mut rows: Vec<Row>, origin: Origin, path: &Path) -> Result<Table, Error> {
        let header = header::take(&mut rows).ok_or_else(|| {
            let remedy = "write a header and rows; in a text file, put commas, semicolons or tabs between the cells";
            Error::new("the file holds no table of two or more columns", remedy).in_file(path)
        })?;
        let mut table = Table { path: path.to_owned(), origin, header, rows };
        table.square_up()?;
        Ok(table)
    }

    /// Pads short rows, refuses long ones and removes the columns that hold nothing.
    fn square_up(&mut self) -> Result<(), Error> {
        let width = self.header.span();
        if let Some(row) = self.rows.iter().find(|row| row.span() > width) {
            let problem =
                format!("the row has {} cells, but the header on line {} has {width}", row.span(), self.header.line);
            return Err(self.error(
                row,
                problem,
                "name every column, and put quotes around a cell that holds the delimiter",
            ));
        }
        if width.saturating_mul(self.rows.len()) > MOST_CELLS {
            let problem = format!("the table has more than the limit of {MOST_CELLS} cells");
            return Err(self.error(&self.header, problem, "split it"));
        }
        self.rows.iter_mut().chain([&mut self.header]).for_each(|row| row.cells.resize(width, String::new()));
        let is_used = |&column: &usize| self.rows.iter().chain([&self.header]).any(|row| !row.cells[column].is_empty());
        let used: Vec<usize> = (0..width).filter(is_used).collect();
        self.keep_columns(&used);
        match self.header.repeated() {
            Some(name) => Err(self.error(&self.header, format!("two columns are named `{name}`"), "rename one")),
            None => Ok(()),
        }
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.header.cells.len()
    }

    pub fn heading(&self, column: usize) -> &str {
        &self.header.cells[column]
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cells[column].as_str())
    }

    /// The column with one of these names, the earliest name first. Case, spaces and underscores do not matter.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        let cells = &self.header.cells;
        names.iter().find_map(|name| {
            let (exact, name) = (cells.iter().position(|cell| cell == name), headings::plain(name));
            exact.or_else(|| cells.iter().position(|cell| headings::plain(cell) == name))
        })
    }

    /// A column that the user has named.
    pub fn named(&self, name: &str) -> Result<usize, Error> {
        self.column(&[name]).ok_or_else(|| {
            let invalid = unknown("column", name, &self.header.cells);
            self.error(&self.header, invalid.problem, invalid.remedy)
        })
    }

    pub fn error(&self, row: &Row, problem: impl ToString, remedy: impl ToString) -> Error {
        Error::new(problem, remedy).in_file(&self.path).at_line(row.line)
    }

    pub fn warn(&self, row: &Row, warning: impl std::fmt::Display) {
        eprintln!("warning: {}, line {}: {warning}", self.path.display(), row.line);
    }
}

impl Row {
    /// How many cells there are up to the last that holds something.
    fn span(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// The first text that stands in two cells.
    fn repeated(&self) -> Option<&String> {
        let mut seen = BTreeSet::new();
        self.cells.iter().find(|name| !name.is_empty() && !seen.insert(*name))
    }

    /// An empty row, a rule such as Markdown's, a comment, or Excel's `sep=;`. A name such as `#3` is none of these.
    fn is_decoration(&self) -> bool {
        let first = self.cells.first().map_or("", String::as_str);
        let is_comment = first.starts_with("# ") && !self.cells[1..].iter().any(|cell| is_numeral(cell));
        let is_rule = self.cells.iter().all(|cell| cell.chars().all(|c| "-=:+".contains(c)));
        is_rule || is_comment || (self.line == 1 && first.starts_with("sep="))
    }
}

/// A cell without stray spaces, invisible characters, or the apostrophe that keeps a spreadsheet from computing it.
fn tidy(cell: &str) -> String {
    let is_gap = |c: char| c.is_whitespace() || c.is_control();
    let words: Vec<&str> = cell.split(is_gap).filter(|word| !word.is_empty()).collect();
    let cell = words.join(" ").replace(['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}'], "");
    // After a space, the reader takes quotes for text.
    let cell = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(&cell);
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(cell).trim().to_owned()
}
