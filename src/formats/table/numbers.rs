//! Numbers as people write them, and which of point and comma a table means as its decimal mark.

use super::{Origin, Row, Table};
use crate::formats::Error;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, serde::Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

/// A number, and how finely it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    pub value: f64,
    /// Negative for `1.2e3`.
    pub decimals: i32,
}

/// Whether the text is a number with either decimal mark.
pub(crate) fn is_numeral(text: &str) -> bool {
    DecimalMark::Point.read(text).or(DecimalMark::Comma.read(text)).is_some()
}

impl DecimalMark {
    /// A finite number, perhaps with groups of thousands, an exponent or a per cent sign.
    pub fn read(self, text: &str) -> Option<Number> {
        let (mark, group) = if self == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        let text = text.replace(['−', '–'], "-");
        let (text, shift) = text.strip_suffix('%').map_or((text.as_str(), 0), |rest| (rest.trim_end(), -2));
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = i32::from(exponent.parse::<i16>().ok()?) + shift;
        let (sign, digits) = digits.split_at(usize::from(digits.starts_with(['+', '-'])));
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let groups: Vec<&str> = whole.split([group, ' ', '\'', '’']).collect();
        let leads_well = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
        let is_grouped_well = groups.len() == 1 || (leads_well && groups[1..].iter().all(|group| group.len() == 3));
        let whole = groups.concat();
        if !is_grouped_well || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let value = format!("{sign}{whole}.{fraction}e{exponent}").parse::<f64>().ok()?;
        value.is_finite().then_some(Number { value, decimals: fraction.len() as i32 - exponent })
    }
}

impl Table {
    /// The decimal mark of these columns. `1,234` alone could be either, so some other cell has to settle it.
    pub fn decimal_mark(
        &self,
        columns: &[usize],
        asked: Option<DecimalMark>,
        remedy: &str,
    ) -> Result<DecimalMark, Error> {
        if self.origin == (Origin::Workbook { has_fractions: true }) {
            return self.check_no_commas(columns).map(|()| DecimalMark::Point);
        } else if let Some(mark) = asked {
            return Ok(mark);
        }
        let [mut point, mut comma, mut open_comma, mut open_point, mut whole]: [Option<(&Row, &str)>; 5] = [None; 5];
        for (row, &column) in self.rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
            let cell = row.cells[column].as_str();
            let witness = match (DecimalMark::Point.read(cell), DecimalMark::Comma.read(cell)) {
                (None, None) => continue,
                (Some(_), None) => &mut point,
                (None, Some(_)) => &mut comma,
                _ if cell.contains(',') => &mut open_comma,
                _ if cell.contains('.') => &mut open_point,
                _ => &mut whole,
            };
            witness.get_or_insert((row, cell));
        }
        let ambiguous = |(row, cell): (&Row, &str)| {
            Err(self.error(row, format!("`{cell}` is ambiguous: its mark may set off decimals or thousands"), remedy))
        };
        // Spreadsheets write semicolons where the comma is the decimal mark.
        let has_semicolons = self.origin == Origin::Text { delimiter: b';' };
        match (point, comma, open_comma, open_point) {
            (Some((first, with_point)), Some((row, with_comma)), ..) => {
                let problem = format!(
                    "`{with_comma}` has a decimal comma, but `{with_point}` on line {} has a point",
                    first.line
                );
                Err(self.error(row, problem, "write every number with the same decimal mark"))
            }
            (Some(_), ..) => Ok(DecimalMark::Point),
            (_, Some(_), ..) => Ok(DecimalMark::Comma),
            (.., Some(_), None) if has_semicolons => Ok(DecimalMark::Comma),
            (.., Some(cell), _) => ambiguous(cell),
            (.., Some(cell)) if has_semicolons && whole.is_some() => ambiguous(cell),
            _ => Ok(DecimalMark::Point),
        }
    }

    /// Among a workbook's own numbers, a comma in a text has nothing to settle its meaning.
    fn check_no_commas(&self, columns: &[usize]) -> Result<(), Error> {
        for row in &self.rows {
            if let Some(cell) = row.at(columns).into_iter().find(|cell| cell.contains(',') && is_numeral(cell)) {
                return Err(self.error(
                    row,
                    format!("`{cell}` is stored as text, among numbers"),
                    "type it again as a number",
                ));
            }
        }
        Ok(())
    }
}
