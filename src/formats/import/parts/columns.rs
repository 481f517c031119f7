//! What people call the columns of a table of parts.

use crate::formats::Error;
use crate::formats::table::headings::letters;
use crate::formats::table::{Table, is_numeral};

/// Each list is in lower case, without spaces or punctuation. Of several columns of names, the earliest here is read.
const NAME: &str = "name partname itemname label part item piece description designation bezeichnung teil nom nombre \
                    id partid itemid partno partnumber itemno itemnumber ref reference code sku pos position";
const WIDTH: &str = "width w wide wid breadth breite largeur ancho";
const HEIGHT: &str = "height h high ht hgt depth höhe hoehe hauteur alto";
const LENGTH: &str = "length l len long länge laenge longueur largo";
const SIZE: &str = "size dimensions dimension dims";
const SIDE: &str = "side sidelength";
const DIAMETER: &str = "diameter d dia diam ø durchmesser diamètre diámetro";
const RADIUS: &str = "radius r rayon";
const QUANTITY: &str = "quantity q qty qnty quant count copies demand amount pieces pcs number num n numberofpieces \
                        numberofparts numberofcopies anzahl menge stück stk quantité qté cantidad";
const VALUE: &str = "value profit worth price unitprice unitvalue wert preis valeur prix valor precio";
const ROTATION: &str = "rotation rotations rotate canrotate mayrotate allowrotation rotatable angles orientations";
const MIRROR: &str = "mirror canmirror maymirror allowmirror flip canflip";
/// Headings of quantities that may also number the rows.
const OPEN_QUANTITY: [&str; 3] = ["number", "num", "n"];

/// The units of length that a heading or a cell may end in, each with its spellings.
const UNITS: [&[&str]; 5] = [&["mm"], &["cm"], &["m"], &["in", "inch", "inches", "\"", "″"], &["ft", "feet"]];

pub(super) struct Columns {
    pub name: Option<usize>,
    /// The sides of a rectangle, along x and along y.
    pub sides: Option<[usize; 2]>,
    /// Both sides in one cell, as in `600 x 400`.
    pub size: Option<usize>,
    pub square: Option<usize>,
    pub diameter: Option<usize>,
    pub radius: Option<usize>,
    pub quantity: Option<usize>,
    pub value: Option<usize>,
    pub rotation: Option<usize>,
    pub mirror: Option<usize>,
}

impl Columns {
    pub fn of(table: &Table) -> Result<Columns, Error> {
        let words: Vec<String> = table.header.cells.iter().map(|heading| word(heading)).collect();
        let all = |names: &str| -> Vec<usize> {
            let with = |name| words.iter().enumerate().filter(move |(_, word)| *word == name).map(|(column, _)| column);
            names.split(' ').flat_map(with).collect()
        };
        let refuse = |columns: &[usize], problem: &str| {
            let headings = table.header.at(columns).join("`, `");
            let remedy = "leave one out with `ignore_column` (--ignore-column)";
            table.error(&table.header, format!("the columns `{headings}` {problem}"), remedy)
        };
        let only = |columns: Vec<usize>| match columns[..] {
            [] | [_] => Ok(columns.first().copied()),
            _ => Err(refuse(&columns, "say the same thing")),
        };
        let mut quantities = all(QUANTITY);
        let is_open = |column: usize| OPEN_QUANTITY.contains(&words[column].as_str());
        if quantities.iter().any(|&column| !is_open(column)) {
            quantities.retain(|&column| !is_open(column));
        }
        quantities.retain(|&column| !(is_open(column) && numbers_rows(table, column)));
        // A header that is a cell short is taken to lack its first, which would put each size in the wrong column.
        let is_first_unnamed = table.header.cells.first().is_some_and(String::is_empty);
        if is_first_unnamed && table.cells(0).all(is_numeral) {
            let remedy = "give every column a heading, and put quotes around a number with a decimal comma";
            return Err(table.error(&table.header, "a column of numbers has no heading", remedy));
        }

        let sides: Vec<usize> =
            [only(all(LENGTH))?, only(all(WIDTH))?, only(all(HEIGHT))?].into_iter().flatten().collect();
        let columns = Columns {
            name: all(NAME).first().copied().or(is_first_unnamed.then_some(0)),
            sides: match sides[..] {
                [] => None,
                [x, y] => Some([x, y]),
                [one] => {
                    let problem =
                        format!("`{}` gives one side of a rectangle, and no column the other", table.heading(one));
                    return Err(table.error(
                        &table.header,
                        problem,
                        "head them `width` and `height`; for squares, `side`",
                    ));
                }
                _ => return Err(refuse(&sides, "give three sides, and a flat part has two")),
            },
            size: only(all(SIZE))?.filter(|_| sides.is_empty()),
            square: only(all(SIDE))?
                .filter(|&column| table.cells(column).any(|cell| cell.starts_with(char::is_numeric))),
            diameter: only(all(DIAMETER))?,
            radius: only(all(RADIUS))?,
            quantity: only(quantities)?,
            value: only(all(VALUE))?,
            rotation: only(all(ROTATION))?,
            mirror: only(all(MIRROR))?,
        };
        if columns.lengths().is_empty() {
            let found: String = table.header.cells.join("`, `").chars().take(200).collect();
            let remedy = "head the table with a row such as `name,width,height,quantity`; a circle has a `diameter`";
            return Err(table.error(
                &table.header,
                format!("no column gives the size of a part, among `{found}`"),
                remedy,
            ));
        }
        Ok(columns)
    }

    pub fn lengths(&self) -> Vec<usize> {
        let others = [self.size, self.square, self.diameter, self.radius];
        self.sides.into_iter().flatten().chain(others.into_iter().flatten()).collect()
    }

    pub fn is_read(&self, column: usize) -> bool {
        [self.name, self.quantity, self.value, self.rotation, self.mirror].contains(&Some(column))
            || self.lengths().contains(&column)
    }
}

/// Whether the column counts up from 0 or 1.
pub(super) fn numbers_rows(table: &Table, column: usize) -> bool {
    [0, 1].into_iter().any(|first| table.cells(column).zip(first..).all(|(cell, row)| cell.parse() == Ok(row)))
}

/// `Width (mm)`, `width_mm` and `Part width` are all `width`.
fn word(heading: &str) -> String {
    let heading = heading.split(['(', '[']).next().unwrap_or_default().replace('⌀', "ø");
    let word = letters(without_unit(&heading).0);
    let is_length = |rest: &&str| ["width", "height", "length", "diameter", "radius", "quantity", "qty"].contains(rest);
    let rest = ["part", "item", "piece", "cut"].iter().find_map(|start| word.strip_prefix(start).filter(is_length));
    rest.unwrap_or(&word).to_owned()
}

/// A heading or a cell less the unit at its end, and that unit's usual name.
pub(super) fn without_unit(text: &str) -> (&str, Option<&'static str>) {
    const BETWEEN: [char; 6] = [' ', '_', '(', '[', '/', ','];
    let bare = text.trim_end_matches([')', ']', '.', ' ']);
    let strip = |spelling: &str| {
        let (rest, end) = bare.split_at_checked(bare.len().checked_sub(spelling.len())?)?;
        let is_apart = rest.ends_with(BETWEEN) || rest.ends_with(|letter: char| letter.is_ascii_digit());
        (end.eq_ignore_ascii_case(spelling) && is_apart).then(|| rest.trim_end_matches(BETWEEN))
    };
    let found = UNITS.iter().find_map(|unit| Some((unit.iter().find_map(|spelling| strip(spelling))?, Some(unit[0]))));
    found.unwrap_or((text, None))
}
