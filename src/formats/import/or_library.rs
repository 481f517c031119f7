//! One of the three instances of an OR-Library file.

use super::{Board, Contents, Options, Part, Sheet};
use crate::formats::Error;
use crate::formats::or_library::{FRACTIONS, RectangleSet};
use crate::formats::table::is_numeral;
use crate::model::{Item, Objective, Rotation, unknown};

/// A table's title may begin with a number too, but not with two.
pub(super) fn is_its_text(text: &str) -> bool {
    let is_number = |word: &str| word.parse::<f64>().is_ok() || is_numeral(word);
    text.trim_start().starts_with(|letter: char| letter.is_ascii_digit())
        && text.split_whitespace().take(2).all(is_number)
}

pub(super) fn read(text: &str, options: &Options) -> Result<Contents, Error> {
    let set = RectangleSet::parse(text)?;
    let fraction = match &options.fraction {
        Some(given) => {
            FRACTIONS.iter().position(|known| known == given).ok_or_else(|| unknown("fraction", given, FRACTIONS))?
        }
        None if !options.replaces_container() && options.spare.is_none() => {
            let remedy = format!("set `fraction` (--fraction) to one of {}", FRACTIONS.join(", "));
            return Err(Error::new("the file has three circles", remedy));
        }
        None => 0,
    };
    let instance = set.instance("set", fraction, Rotation::None, Objective::MaxArea)?;
    let part = |(index, item): (usize, &Item)| Part::plain(format!("item {}", index + 1), item.clone());
    Ok(Contents {
        boards: instance.container().cloned().map(Sheet::Closed).map(Board::plain).into_iter().collect(),
        parts: instance.items().iter().enumerate().map(part).collect(),
        ..Contents::default()
    })
}
