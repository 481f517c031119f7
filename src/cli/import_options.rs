//! The options that say how another program's file becomes an instance.

use std::path::Path;

use crate::formats::import::{Imported, Options, Smallest, TableOptions, from_word, read_or_import, turning};
use crate::formats::table::DecimalMark;
use crate::formats::{Error, drawing};
use crate::model::{Count, Objective, Turning, Unit};

#[derive(clap::Args)]
#[command(next_help_heading = "Importing a file that is no TOML instance")]
pub(super) struct ImportOptions {
    /// Pack into this rectangle, such as 2440x1220, in place of the file's container
    #[arg(long, value_name = "WxH", value_parser = sides)]
    rectangle: Option<[f64; 2]>,
    /// Pack into a circle of this radius
    #[arg(long, value_name = "R")]
    circle: Option<f64>,
    /// Pack into the shortest strip or roll of this height
    #[arg(long, value_name = "H")]
    strip: Option<f64>,
    /// Pack into the smallest square or circle; the value is its side or radius
    #[arg(long, value_name = "SHAPE")]
    smallest: Option<Smallest>,
    /// max-area, max-count, max-value, min-length, min-scale, min-radius or min-balanced-radius
    /// [default: min-length in a strip, max-value where the file has values, or else max-area]
    #[arg(long, value_parser = from_word::<Objective>)]
    objective: Option<Objective>,
    /// none, right-angle, free, or degrees such as 0,180 [default: the file's, or else none]
    #[arg(long, value_name = "RULE", value_parser = turning, allow_hyphen_values = true)]
    rotation: Option<Turning>,
    /// Allow mirror images
    #[arg(long)]
    mirror: bool,
    /// The least distance between two items, such as a saw's kerf
    #[arg(long, value_name = "D", visible_alias = "kerf", allow_negative_numbers = true)]
    gap: Option<f64>,
    /// The least distance from the container's wall
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    margin: Option<f64>,
    /// Multiply every quantity by N; or `unlimited`, for as many as fit
    #[arg(long, value_name = "N", value_parser = copies)]
    copies: Option<Count>,
    /// Cut the strip or the file's rectangular board to this length
    #[arg(long, value_name = "L")]
    length: Option<f64>,
    /// Give the container 1 + SHARE times the items' area: a strip or the file's rectangle is cut, any other is scaled
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    spare: Option<f64>,
    /// Which of the file's boards or bins, from 1
    #[arg(long, value_name = "N")]
    board: Option<usize>,
    /// Which circle of an OR-Library file: 1/3, 1/2 or 2/3
    #[arg(long)]
    fraction: Option<String>,
    /// The instance's name [default: the file's stem]
    #[arg(long)]
    name: Option<String>,
    /// Name the items by their ids in an ESICUP or jagua-rs file, whatever the objective
    #[arg(long)]
    names: bool,
    /// Leave out, and name, what packbench cannot hold of an ESICUP or jagua-rs file; also its holes, mirror images and
    /// separation
    #[arg(long)]
    lossy: bool,
    /// The sheet of a workbook [default: the only one that holds a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Read only a table's rows with COLUMN=VALUE, or with COLUMN!=VALUE. May be repeated
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<String>,
    /// The column or columns of a table to leave out
    #[arg(long, value_name = "NAMES", alias = "ignore-columns")]
    ignore_column: Vec<String>,
    /// The decimal mark, where a table leaves it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The instance's unit, and that of the lengths given here: mm, cm, m, in, ft, pt or px. A drawing in another is
    /// converted [default: the drawing's]
    #[arg(long, alias = "units", value_parser = from_word::<Unit>)]
    unit: Option<Unit>,
    /// The unit of a drawing's numbers, whatever the file says
    #[arg(long, value_name = "UNIT", value_parser = from_word::<Unit>)]
    drawn_in: Option<Unit>,
    /// Pack into the drawing's outline of this id, label, layer or block, or into the `largest` [default: container]
    #[arg(long, value_name = "NAME")]
    container: Option<String>,
    /// Read only this layer, group or block of a drawing. May be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// How far a polygon may be from the drawn curve [default: a thousandth of each part's size]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Join a drawing's loose ends that are at most this far apart [default: 1e-5 of the size of all that is loose]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    join: Option<f64>,
}

fn sides(text: &str) -> Result<[f64; 2], &'static str> {
    let pair = text.split_once(['x', 'X', '×', ',']);
    let sides = pair.and_then(|(width, height)| Some([width.trim().parse().ok()?, height.trim().parse().ok()?]));
    sides.ok_or("give a width and a height, such as 100x80")
}

fn copies(text: &str) -> Result<Count, &'static str> {
    match text.parse() {
        Ok(count @ 1..) => Ok(Count::Limited(count)),
        _ if text == "unlimited" => Ok(Count::Unlimited),
        _ => Err("give a whole number from 1, or unlimited"),
    }
}

impl ImportOptions {
    pub fn options(&self) -> Options {
        Options {
            name: self.name.clone(),
            objective: self.objective,
            rotation: self.rotation.clone(),
            mirror: self.mirror,
            gap: self.gap,
            margin: self.margin,
            copies: self.copies,
            rectangle: self.rectangle,
            circle: self.circle,
            strip: self.strip,
            smallest: self.smallest,
            length: self.length,
            spare: self.spare,
            board: self.board,
            fraction: self.fraction.clone(),
            names: self.names,
            lossy: self.lossy,
            unit: self.unit,
            drawing: drawing::Options {
                drawn_in: self.drawn_in,
                tolerance: self.tolerance,
                join: self.join,
                container: self.container.clone(),
                layers: self.layer.clone(),
            },
            table: TableOptions {
                sheet: self.sheet.clone(),
                conditions: self.conditions.clone(),
                ignored_columns: self.ignore_column.clone(),
                decimal_mark: self.decimal,
            },
        }
    }

    /// The instance of a file in any format. Prints the import's warnings.
    pub fn read(&self, file: &Path) -> Result<Imported, Error> {
        let imported = read_or_import(file, &self.options())?;
        imported.warnings.iter().for_each(|warning| eprintln!("warning: {}: {warning}", file.display()));
        Ok(imported)
    }
}
