//! A table of parts: a rectangle or a circle on each row.

mod columns;
#[cfg(test)]
mod tests;

use std::path::Path;

use columns::{Columns, without_unit};

use super::options::turning;
use super::{Contents, Options, Part, check_item_count, listed, quoted};
use crate::formats::Error;
use crate::formats::table::headings::letters;
use crate::formats::table::{DecimalMark, Row, Sheet, Table};
use crate::model::{Count, Invalid, Item, MAX_ITEMS, Objective, Rotation, Shape, Turning, Unit};

/// A text is refused unparsed if it has more bytes than this, or more lines, or more cells once its rows are padded.
const MOST_BYTES: usize = 400 * MAX_ITEMS;
const MOST_LINES: usize = 3 * MAX_ITEMS;
const MOST_CELLS: usize = 50 * MAX_ITEMS;
const TOTALS: [&str; 7] = ["total", "totals", "sum", "subtotal", "grandtotal", "summe", "gesamt"];
const TIMES: [char; 4] = ['x', 'X', '×', '*'];

fn sheet(options: &Options) -> Sheet<'_> {
    Sheet { name: options.table.sheet.as_deref(), option: "`sheet` (--sheet)" }
}

pub(super) fn read_workbook(bytes: &[u8], path: &Path, options: &Options) -> Result<Contents, Error> {
    read(Table::of_workbook(bytes, sheet(options), path)?, options)
}

pub(super) fn read_text(text: &str, path: &Path, options: &Options) -> Result<Contents, Error> {
    if options.table.sheet.is_some() {
        let remedy = "leave out `sheet`; the size of a sheet of material is `rectangle` (--rectangle 2440x1220)";
        return Err(Error::new("the file is no workbook, so it has no sheets", remedy));
    }
    if is_too_large(text) {
        let problem = format!(
            "the table is too large: the limits are {MAX_ITEMS} items, {MOST_LINES} lines, {MOST_CELLS} cells and {} MB",
            MOST_BYTES / 1_000_000
        );
        return Err(Error::new(problem, "remove the rows and columns that are not needed"));
    }
    read(Table::parse(text, path)?, options)
}

/// Without knowing the delimiter: spaces part the cells of a line that has no other.
fn is_too_large(text: &str) -> bool {
    let cells = |line: &str| match line.bytes().filter(|byte| b",;|\t".contains(byte)).count() {
        0 => line.split_whitespace().count(),
        delimiters => delimiters + 1,
    };
    let lines = || text.lines().count();
    text.len() > MOST_BYTES || lines() > MOST_LINES || lines() * text.lines().map(cells).max().unwrap_or(0) > MOST_CELLS
}

fn read(mut table: Table, options: &Options) -> Result<Contents, Error> {
    table.keep_rows(&options.table.conditions)?;
    let ignored = table.all_named(&options.table.ignored_columns)?;
    let is_index = |column: usize| table.heading(column).is_empty() && columns::numbers_rows(&table, column);
    let kept: Vec<usize> = table.columns().filter(|&column| !ignored.contains(&column) && !is_index(column)).collect();
    table.keep_columns(&kept);
    let mut columns = Columns::of(&table)?;
    let mut contents = Contents { objective: columns.value.map(|_| Objective::MaxValue), ..Contents::default() };
    let unread = table.columns().filter(|&column| !columns.is_read(column));
    contents.notes.unread.extend(unread.map(|column| format!("column {}", quoted(table.heading(column)))));
    if columns.value.is_some_and(|column| table.cells(column).all(str::is_empty)) {
        (columns.value, contents.objective) = (None, None);
    }
    remove_other_rows(&mut table, &columns, &mut contents.notes.remarks);
    split_sizes(&mut table, &mut columns)?;
    remove_units(&mut table, &columns, options.unit)?;
    let numbers: Vec<usize> = columns.lengths().into_iter().chain(columns.quantity).chain(columns.value).collect();
    let mark =
        table.decimal_mark(&numbers, options.table.decimal_mark, "set `decimal` (--decimal) to point or comma")?;

    let (mut unwanted, mut uncounted) = (Vec::new(), Vec::new());
    for row in &table.rows {
        let cells = Cells { table: &table, columns: &columns, row, mark };
        let at_row = |invalid: Invalid| table.error(row, invalid.problem, invalid.remedy);
        if columns.quantity.is_some() && cells.text(columns.quantity).is_none() {
            uncounted.push(cells.label());
        }
        match cells.count().map_err(at_row)? {
            Count::Limited(0) => unwanted.push(cells.label()),
            count => contents.parts.push(Part::plain(cells.label(), cells.item(count, options).map_err(at_row)?)),
        }
        check_item_count(contents.parts.len()).map_err(at_row)?;
    }
    if !uncounted.is_empty() {
        contents.notes.remarks.push(format!("an empty quantity is read as 1: {}", listed(&uncounted)));
    } else if columns.quantity.is_none() && !contents.notes.unread.is_empty() {
        contents.notes.remarks.push("no column is headed `quantity`, so each row is one part".to_owned());
    }
    contents.note_unwanted("quantity", &unwanted)?;
    Ok(contents)
}

/// Totals, and notes or subheadings of one cell.
fn remove_other_rows(table: &mut Table, columns: &Columns, remarks: &mut Vec<String>) {
    let (lengths, mut removed) = (columns.lengths(), Vec::new());
    table.rows.retain(|row| {
        let first = row.cells.iter().find(|cell| !cell.is_empty()).map_or("", String::as_str);
        let has_size = row.at(&lengths).iter().any(|cell| cell.contains(char::is_numeric));
        let is_other = TOTALS.contains(&letters(first).as_str()) || (row.filled() <= 1 && !has_size);
        if is_other {
            removed.push(format!("line {} ({})", row.line, quoted(first)));
        }
        !is_other
    });
    if !removed.is_empty() {
        remarks.push(format!("rows that are no parts are left out: {}", listed(&removed)));
    }
}

/// Makes two columns of one that holds `600 x 400`.
fn split_sizes(table: &mut Table, columns: &mut Columns) -> Result<(), Error> {
    let Some(column) = columns.size.take() else { return Ok(()) };
    let is_unfit = |row: &&Row| !row.cells[column].is_empty() && row.cells[column].split(TIMES).count() != 2;
    if let Some(row) = table.rows.iter().find(is_unfit) {
        let problem = format!("the size is {}", quoted(&row.cells[column]));
        return Err(table.error(
            row,
            problem,
            "give two sides, as in 600 x 400, or head the column `side` or `diameter`",
        ));
    }
    columns.sides = Some([column, table.columns().end]);
    table.header.cells.push(table.heading(column).to_owned());
    for row in &mut table.rows {
        let size = std::mem::take(&mut row.cells[column]);
        let (width, height) = size.split_once(TIMES).unwrap_or_default();
        row.cells[column] = width.trim().to_owned();
        row.cells.push(height.trim().to_owned());
    }
    Ok(())
}

/// Leaves bare numbers. Lengths are never converted, so they must share their unit.
fn remove_units(table: &mut Table, columns: &Columns, given: Option<Unit>) -> Result<(), Error> {
    let (lengths, mut first) = (columns.lengths(), None);
    for row in [&table.header].into_iter().chain(&table.rows) {
        for (cell, unit) in row.at(&lengths).into_iter().filter_map(|cell| Some((cell, without_unit(cell).1?))) {
            let (other, line, other_unit) = *first.get_or_insert((cell, row.line, unit));
            if unit != other_unit {
                let problem = format!("{} and {} on line {line} have different units", quoted(cell), quoted(other));
                return Err(table.error(row, problem, "give every length in one unit"));
            }
            if let Some(given) = given.map(Unit::symbol).filter(|&given| given != unit) {
                let problem = format!("{} is not in {given}, and a table's lengths are never converted", quoted(cell));
                return Err(table.error(row, problem, format!("set `unit` (--unit) to {unit}")));
            }
        }
    }
    for row in &mut table.rows {
        for &column in &lengths {
            row.cells[column] = without_unit(&row.cells[column]).0.to_owned();
        }
        if let Some(column) = columns.value {
            row.cells[column] = row.cells[column].trim_matches(['$', '€', '£', '¥', ' ']).to_owned();
        }
    }
    Ok(())
}

/// One row, with what it takes to read it.
struct Cells<'a> {
    table: &'a Table,
    columns: &'a Columns,
    row: &'a Row,
    mark: DecimalMark,
}

impl Cells<'_> {
    fn text(&self, column: Option<usize>) -> Option<&str> {
        let is_empty = |cell: &str| ["", "-", "–", "—", "NA", "N/A", "n/a", "NaN", "nan"].contains(&cell);
        column.map(|column| self.row.cells[column].as_str()).filter(|cell| !is_empty(cell))
    }

    fn name(&self) -> &str {
        self.columns.name.map_or("", |column| &self.row.cells[column])
    }

    fn label(&self) -> String {
        if self.name().is_empty() { format!("line {}", self.row.line) } else { quoted(self.name()) }
    }

    fn unfit(&self, column: Option<usize>, remedy: &str) -> Invalid {
        let [heading, cell] = [&self.table.header, self.row].map(|row| column.map_or("", |column| &row.cells[column]));
        let cell = if cell.is_empty() { "empty".to_owned() } else { quoted(cell) };
        Invalid::new(format!("{} is {cell}", quoted(heading)), remedy)
    }

    /// A per cent is no length, count or value.
    fn number(&self, text: &str) -> Option<f64> {
        self.mark.read(text).filter(|_| !text.ends_with('%')).map(|number| number.value)
    }

    /// Spreadsheets fill the sizes that do not apply with 0, so that is no length.
    fn length(&self, column: Option<usize>) -> Result<Option<f64>, Invalid> {
        let Some(text) = self.text(column) else { return Ok(None) };
        let length = self.number(text).or_else(|| mixed_fraction(text)).filter(|&length| length >= 0.0);
        Ok(Some(length.ok_or_else(|| self.unfit(column, "give a positive number"))?).filter(|&length| length > 0.0))
    }

    fn shape(&self) -> Result<Shape, Invalid> {
        let Columns { sides, square, diameter, radius, .. } = *self.columns;
        let [x, y] = [0, 1].map(|axis| sides.map(|sides| sides[axis]));
        match [self.length(x)?, self.length(y)?, self.length(square)?, self.length(diameter)?, self.length(radius)?] {
            [Some(width), Some(height), None, None, None] => Ok(Shape::Rectangle(width, height)),
            [None, None, Some(side), None, None] => Ok(Shape::Rectangle(side, side)),
            [None, None, None, Some(diameter), None] => Ok(Shape::Circle(diameter / 2.0)),
            [None, None, None, diameter, Some(radius)] if diameter.is_none_or(|diameter| diameter == 2.0 * radius) => {
                Ok(Shape::Circle(radius))
            }
            [Some(_), None, None, None, None] => Err(self.unfit(y, "give both sides of a rectangle, above 0")),
            [None, Some(_), None, None, None] => Err(self.unfit(x, "give both sides of a rectangle, above 0")),
            [None, None, None, None, None] => {
                Err(Invalid::new("the part has no size", "give its two sides or its diameter, or remove the row"))
            }
            _ => Err(Invalid::new(
                "the row gives the sizes of more than one shape",
                "give either two sides or a diameter, or leave a column out with `ignore_column` (--ignore-column)",
            )),
        }
    }

    fn count(&self) -> Result<Count, Invalid> {
        let Some(text) = self.text(self.columns.quantity) else { return Ok(Count::Limited(1)) };
        let text = text.to_lowercase();
        match self.number(text.trim_end_matches("pcs").trim_matches(TIMES).trim()) {
            Some(count) if count >= 0.0 && count.fract() == 0.0 => Ok(Count::Limited(count as usize)),
            _ if ["unlimited", "inf", "∞"].contains(&text.as_str()) => Ok(Count::Unlimited),
            _ => Err(self.unfit(self.columns.quantity, "give a whole number from 0, or `unlimited`")),
        }
    }

    fn turning(&self, text: &str, options: &Options) -> Result<Turning, Invalid> {
        let remedy = "write yes, no, right-angle, free, or two or more angles such as `0 180`";
        match yes_or_no(text) {
            Some(true) => Ok(options.rotation.clone().unwrap_or(Rotation::RightAngle.into())),
            Some(false) => Ok(Rotation::None.into()),
            // `90` may mean that angle alone, or steps of it.
            None => turning(&text.to_lowercase())
                .ok()
                .filter(|turning| turning.list().is_none_or(|degrees| degrees.len() > 1))
                .ok_or_else(|| self.unfit(self.columns.rotation, remedy)),
        }
    }

    fn item(&self, count: Count, options: &Options) -> Result<Item, Invalid> {
        let Columns { value, rotation, mirror, .. } = *self.columns;
        let mut item = Item::new(self.shape()?, count)?.with_name(self.name())?;
        if value.is_some() {
            let number = self.text(value).and_then(|text| self.number(text));
            let remedy = "give every part a number, or leave the column out with `ignore_column` (--ignore-column)";
            item = item.with_value(number.ok_or_else(|| self.unfit(value, remedy))?)?;
        }
        if let Some(text) = self.text(rotation) {
            item = item.with_turning(self.turning(text, options)?);
        }
        if let Some(text) = self.text(mirror) {
            item = item.with_mirror(yes_or_no(text).ok_or_else(|| self.unfit(mirror, "write yes or no"))?);
        }
        Ok(item)
    }
}

fn yes_or_no(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "ja" | "wahr" | "oui" => Some(true),
        "no" | "n" | "false" | "0" | "nein" | "falsch" | "non" => Some(false),
        _ => None,
    }
}

/// Inches as joiners write them: `23 1/2`, `23-1/2` or `3/4`.
fn mixed_fraction(text: &str) -> Option<f64> {
    let (whole, fraction) = text.split_once([' ', '-']).unwrap_or(("0", text));
    let (above, below) = fraction.split_once('/')?;
    let [whole, above, below] = [whole.parse::<u32>().ok()?, above.parse().ok()?, below.parse().ok()?];
    (above < below && below.is_power_of_two()).then(|| f64::from(whole) + f64::from(above) / f64::from(below))
}
