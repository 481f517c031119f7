//! Rows from a sheet of an .xlsx or .ods workbook.

use std::collections::BTreeSet;
use std::io::Cursor;

use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xlsx};

use super::workbook_limits::{self, Kind, MOST_BYTES, MOST_CELLS, damaged, too_large};
use super::{Origin, Row, Sheet, header, is_numeral, tidy};
use crate::formats::Error;
use crate::model::unknown;

const ZIP: &[u8] = b"PK\x03\x04";
/// Of .xls files, and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Ods(Box<Ods<Cursor<&'a [u8]>>>),
}

/// The cells of a sheet that hold something, so that the room between them costs nothing.
#[derive(Default)]
struct Filled {
    /// Row, column and text.
    cells: Vec<(u32, u32, String)>,
    bytes: usize,
    has_fractions: bool,
}

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The rows of the named sheet, or else of the only visible one that holds a table.
pub(super) fn rows(bytes: &[u8], sheet: Sheet) -> Result<(Vec<Row>, Origin), Error> {
    let mut workbook = Workbook::open(bytes)?;
    let sheets = match &workbook {
        Workbook::Xlsx(workbook) => workbook.sheets_metadata().to_vec(),
        Workbook::Ods(workbook) => workbook.sheets_metadata().to_vec(),
    };
    let sheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    if let Some(name) = sheet.name {
        let names = sheets.map(|sheet| &sheet.name);
        let found = names.clone().find(|known| known.trim().to_lowercase() == name.trim().to_lowercase());
        return workbook.filled(found.ok_or_else(|| unknown("sheet", name, names))?)?.into_rows();
    }
    let visible: Vec<&str> = sheets.filter(|it| it.visible == SheetVisible::Visible).map(|it| &*it.name).collect();
    let mut found = None;
    for name in &visible {
        let (rows, origin) = workbook.filled(name)?.into_rows()?;
        let has_numbers =
            |start: usize| rows[start + 1..].iter().flat_map(|row| &row.cells).any(|cell| is_numeral(cell));
        if (visible.len() == 1 || header::place(&rows).is_some_and(has_numbers))
            && found.replace((rows, origin)).is_some()
        {
            let remedy = format!("choose one with {}: {}", sheet.option, visible.join(", "));
            return Err(Error::new("several sheets hold a table", remedy));
        }
    }
    found.ok_or_else(|| {
        Error::new("no visible sheet holds a table of numbers", format!("name one with {}", sheet.option))
    })
}

impl Workbook<'_> {
    fn open(bytes: &[u8]) -> Result<Workbook<'_>, Error> {
        if bytes.starts_with(COMPOUND_FILE) {
            let problem = "the file is an .xls workbook, or has a password";
            return Err(Error::new(problem, "save it as .xlsx, .ods or CSV, with no password"));
        }
        Ok(match workbook_limits::check(bytes)? {
            Kind::Xlsx => Workbook::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)),
            Kind::Ods => Workbook::Ods(Box::new(Ods::new(Cursor::new(bytes)).map_err(damaged)?)),
        })
    }

    fn filled(&mut self, name: &str) -> Result<Filled, Error> {
        let mut filled = Filled::default();
        // A program that writes a formula may store no result, which must not pass for an empty cell.
        let uncomputed = Data::String("=formula with no stored result".to_owned());
        match self {
            Workbook::Xlsx(workbook) => {
                let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
                    let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                    let format = format.map_or("", |format| &format.format_code);
                    filled.add(cell.get_position(), &cell.get_value().clone().into(), format)?;
                }
                drop(cells);
                let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                    if cell.formula.is_some() && cell.value == DataRef::Empty {
                        filled.add(cell.pos, &uncomputed, "")?;
                    }
                }
            }
            Workbook::Ods(workbook) => {
                let values = workbook.worksheet_range(name).map_err(damaged)?;
                let formulas = workbook.worksheet_formula(name).map_err(damaged)?;
                let place = |start: Option<(u32, u32)>, row: usize, column: usize| {
                    start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
                };
                for (row, column, value) in values.used_cells() {
                    filled.add(place(values.start(), row, column), value, "")?;
                }
                for (row, column, _) in formulas.used_cells() {
                    let place = place(formulas.start(), row, column);
                    if values.get_value(place).is_none_or(|value| *value == Data::Empty) {
                        filled.add(place, &uncomputed, "")?;
                    }
                }
            }
        }
        Ok(filled)
    }
}

impl Filled {
    fn add(&mut self, (row, column): (u32, u32), value: &Data, format: &str) -> Result<(), Error> {
        let text = match value {
            Data::Float(number) => written(*number, format),
            Data::DateTime(moment) => {
                let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}").replace("T00:00:00", "")
            }
            other => other.to_string(),
        };
        self.has_fractions |= matches!(value, Data::Float(_)) && text.contains('.');
        self.bytes += text.len();
        if self.bytes > MOST_BYTES || self.cells.len() >= MOST_CELLS {
            return Err(too_large());
        }
        self.cells.extend(Some((row, column, tidy(&text))).filter(|(.., text)| !text.is_empty()));
        Ok(())
    }

    /// Without the empty rows and columns.
    fn into_rows(mut self) -> Result<(Vec<Row>, Origin), Error> {
        self.cells.sort_by_key(|&(row, ..)| row);
        let columns = Vec::from_iter(self.cells.iter().map(|&(_, column, _)| column).collect::<BTreeSet<u32>>());
        let mut rows = Vec::new();
        for filled in self.cells.chunk_by_mut(|a, b| a.0 == b.0) {
            if (rows.len() + 1) * columns.len() > MOST_CELLS {
                return Err(too_large());
            }
            let mut row = Row { line: filled[0].0 as usize + 1, cells: vec![String::new(); columns.len()] };
            for (_, column, text) in filled {
                row.cells[columns.partition_point(|other| other < column)] = std::mem::take(text);
            }
            rows.push(row);
        }
        rows.retain(|row| !row.is_decoration());
        Ok((rows, Origin::Workbook { has_fractions: self.has_fractions }))
    }
}

/// Every stored digit of a number, with the closing zeros and the per cent sign that its format shows.
fn written(number: f64, format: &str) -> String {
    const LONGEST_FORMAT: usize = 60;
    let format = &format[..format.floor_char_boundary(LONGEST_FORMAT)];
    let format = format.split([';', '"', '\\', '_']).next().unwrap_or(format);
    let (number, sign) = match format!("{number}e2").parse::<f64>() {
        Ok(percent) if format.contains('%') => (percent, "%"),
        _ => (number, ""),
    };
    let zeros = format.split_once('.').map_or(0, |(_, rest)| rest.bytes().take_while(|&byte| byte == b'0').count());
    let shortest = number.to_string();
    let decimals = shortest.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    if zeros <= decimals || format.contains(['E', 'e']) {
        return shortest + sign;
    }
    format!("{shortest}{}{}{sign}", if decimals == 0 { "." } else { "" }, "0".repeat(zeros - decimals))
}
