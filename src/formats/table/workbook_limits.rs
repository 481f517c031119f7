//! What a workbook would take in memory, measured before calamine opens it.
//!
//! A few kilobytes can unpack to gigabytes, and one cell of an .ods file can ask to be repeated over a whole sheet.

use std::io::{Cursor, Read};

use quick_xml::events::{BytesStart, Event};

use crate::formats::Error;

pub(super) const MOST_CELLS: usize = 2_000_000;
/// Of the unpacked file, and again of the text in its cells.
pub(super) const MOST_BYTES: usize = 64 << 20;
const MOST_SHEETS: usize = 1000;
/// Excel itself stops at 65,490 formats, each with a font, a fill and a border.
const MOST_STYLES: usize = 300_000;

pub(super) enum Kind {
    Xlsx,
    Ods,
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the file cannot be read as a workbook: {cause}"), "save it again as .xlsx, .ods or CSV")
}

pub(super) fn too_large() -> Error {
    let problem = format!(
        "the workbook passes a limit: {MOST_CELLS} cells, {MOST_SHEETS} sheets, {MOST_STYLES} styles, or {} MiB unpacked",
        MOST_BYTES >> 20
    );
    Error::new(problem, "clear any stray cells far from the table, or save its sheet as CSV")
}

pub(super) fn check(bytes: &[u8]) -> Result<Kind, Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let kind = if archive.by_name("mimetype").is_ok() { Kind::Ods } else { Kind::Xlsx };
    let (mut room, mut size) = (MOST_BYTES, Size::default());
    for index in 0..archive.len() {
        // The sizes that an archive states may be false.
        let mut part = Vec::new();
        archive.by_index(index).map_err(damaged)?.take(room as u64 + 1).read_to_end(&mut part).map_err(damaged)?;
        room = room.checked_sub(part.len()).ok_or_else(too_large)?;
        match kind {
            Kind::Xlsx => size.add_lists(&part),
            Kind::Ods if part.split(|&byte| byte == b'<').any(|tag| tag.starts_with(b"table:table")) => {
                size.add_sheets(&part)?
            }
            Kind::Ods => {}
        }
        size.check()?;
    }
    Ok(kind)
}

/// In floating point, since repeats multiply past any integer.
#[derive(Default)]
struct Size {
    cells: f64,
    bytes: f64,
    sheets: usize,
    styles: usize,
    longest_name: usize,
}

impl Size {
    fn check(&self) -> Result<(), Error> {
        let fits = self.cells <= MOST_CELLS as f64
            && self.bytes <= MOST_BYTES as f64
            && self.sheets <= MOST_SHEETS
            && self.styles <= MOST_STYLES;
        if fits { Ok(()) } else { Err(too_large()) }
    }

    /// The lists that calamine reads whole from an .xlsx file. Its cells are read one at a time, and counted then.
    fn add_lists(&mut self, part: &[u8]) {
        for tag in part.split(|&byte| byte == b'<') {
            let name = tag.split(|byte| b" \t\r\n/>".contains(byte)).next().unwrap_or(tag);
            match name.rsplit(|&byte| byte == b':').next().unwrap_or(name) {
                b"xf" | b"font" | b"fill" | b"border" => self.styles += 1,
                b"si" => self.cells += 1.0,
                b"sheet" => self.sheets += 1,
                b"numFmt" | b"name" => self.longest_name = self.longest_name.max(tag.len()),
                _ => {}
            }
        }
        // Each style has a copy of its format and of its font's name.
        self.bytes = (self.styles * self.longest_name) as f64;
    }

    /// calamine fills in every sheet of an .ods file, from its corner to the last cell that holds something.
    fn add_sheets(&mut self, part: &[u8]) -> Result<(), Error> {
        let mut reader = quick_xml::Reader::from_reader(part);
        reader.config_mut().expand_empty_elements = true;
        let (mut rows, mut row_repeats, mut columns, mut height, mut width) = (0.0, 1.0, 0.0, 0.0, 0.0_f64);
        // Within a cell: how deep, and how often its content is copied.
        let (mut depth, mut copies) = (0_usize, 0.0);
        let (mut stored, mut passed) = (0.0, 0.0);
        loop {
            let start = reader.buffer_position();
            match reader.read_event().map_err(damaged)? {
                Event::Eof if stored > 0.0 || height > 0.0 => return Err(damaged("a sheet has no end")),
                Event::Eof => return Ok(()),
                Event::Start(tag) if depth > 0 => {
                    depth += 1;
                    self.bytes += copies * repeats(&tag, "text:c")?;
                }
                Event::End(_) if depth > 0 => depth -= 1,
                Event::Start(tag) if tag.name().0 == "table:table-row" => {
                    row_repeats = repeats(&tag, "table:number-rows-repeated")?;
                    (rows, columns, passed) = (rows + row_repeats, 0.0, 0.0);
                }
                Event::Start(tag) if ["table:table-cell", "table:covered-table-cell"].contains(&tag.name().0) => {
                    let column_repeats = repeats(&tag, "table:number-columns-repeated")?;
                    (depth, copies, columns) = (1, 0.0, columns + column_repeats);
                    // Empty cells are stored only if another follows them.
                    stored += passed;
                    passed = column_repeats;
                    for attribute in tag.attributes() {
                        let attribute = attribute.map_err(damaged)?;
                        if attribute.key.0.contains("value") || attribute.key.0 == "table:formula" {
                            (copies, height, width) = (row_repeats * column_repeats, rows, width.max(columns));
                            self.bytes += copies * attribute.value.len() as f64;
                        }
                    }
                }
                Event::End(tag) if tag.name().0 == "table:table" => {
                    (self.cells, self.sheets) = (self.cells + f64::max(stored, height * width), self.sheets + 1);
                    (rows, height, width, stored) = (0.0, 0.0, 0.0, 0.0);
                }
                _ if depth > 0 => self.bytes += copies * (reader.buffer_position() - start) as f64,
                _ => {}
            }
        }
    }
}

/// At least 1.
fn repeats(tag: &BytesStart, name: &str) -> Result<f64, Error> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(1.0) };
    attribute.value.parse::<u64>().map(|count| count.max(1) as f64).map_err(damaged)
}
