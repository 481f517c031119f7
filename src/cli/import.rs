//! `packbench import`.

use std::path::PathBuf;

use super::terminal::{Exit, print};
use crate::formats::import::{Imported, Options, from_word, import};
use crate::formats::{Error, instance_to_toml, write_atomically};
use crate::model::{Objective, Rotation};

/// Convert an ESICUP XML, jagua-rs JSON or OR-Library file to an instance in TOML
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The file; its contents tell the format
    file: PathBuf,
    /// Write the instance to this new file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The instance's name [default: the file's stem]
    #[arg(long)]
    name: Option<String>,
    /// max-area, max-count, min-radius or min-balanced-radius [default: max-area]
    #[arg(long, value_parser = from_word::<Objective>)]
    objective: Option<Objective>,
    /// none, right-angle or free [default: the file's]
    #[arg(long, value_name = "RULE", value_parser = from_word::<Rotation>)]
    rotation: Option<Rotation>,
    /// Pack into this rectangle, such as 100x80, in place of the file's container
    #[arg(long, value_name = "WxH", value_parser = sides)]
    rectangle: Option<[f64; 2]>,
    /// Pack into a circle of this radius, in place of the file's container
    #[arg(long, value_name = "R")]
    circle: Option<f64>,
    /// Cut the file's strip or rectangular board to this length
    #[arg(long, value_name = "L")]
    length: Option<f64>,
    /// Give the container 1 + SHARE times the items' area: the file's strip or rectangle is cut, any other is scaled
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    spare: Option<f64>,
    /// Which of the file's boards or bins, from 1
    #[arg(long, value_name = "N")]
    board: Option<usize>,
    /// Which circle of an OR-Library file: 1/3, 1/2 or 2/3
    #[arg(long)]
    fraction: Option<String>,
    /// Convert even a file with holes in items, mirror images or the like, and name what is left out
    #[arg(long)]
    lossy: bool,
}

fn sides(text: &str) -> Result<[f64; 2], &'static str> {
    let pair = text.split_once(['x', 'X', ',']);
    let sides = pair.and_then(|(width, height)| Some([width.trim().parse().ok()?, height.trim().parse().ok()?]));
    sides.ok_or("give a width and a height, such as 100x80")
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let Arguments { file, out, name, objective, rotation, rectangle, circle, length, spare, board, fraction, lossy } =
        arguments;
    if let Some(out) = out.as_ref().filter(|out| out.symlink_metadata().is_ok()) {
        return Err(Error::new("the file exists already", "remove it, or give --out another name").in_file(out));
    }
    let options = Options { name, objective, rotation, rectangle, circle, length, spare, board, fraction, lossy };
    let Imported { instance, warnings } = import(&file, &options)?;
    // The warnings also head the file, where its later readers see them.
    let mut text = String::new();
    for warning in warnings {
        eprintln!("warning: {}: {warning}", file.display());
        text += &format!("# On import, {warning}\n");
    }
    text += &instance_to_toml(&instance);
    out.map_or_else(|| print(&text), |out| write_atomically(&out, &text)).map(|()| Exit::Done)
}
