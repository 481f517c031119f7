//! Other projects' instance files, converted to our model. Whatever the model cannot hold is named.

mod angles;
mod board;
mod container;
mod esicup;
mod jagua;
#[cfg(test)]
mod tests;

use std::path::Path;

use angles::Angles;
use board::Board;
use container::Sheet;
use serde::Deserialize;

use super::or_library::{FRACTIONS, RectangleSet};
use super::{Error, read_text};
use crate::model::{Instance, Invalid, Item, MAX_LISTED_VERTICES, Objective, Rotation, unknown};

/// What the user adds to a file, or changes in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub name: Option<String>,
    pub objective: Option<Objective>,
    pub rotation: Option<Rotation>,
    /// A container of this width and height, in place of the file's.
    pub rectangle: Option<[f64; 2]>,
    /// A container of this radius, in place of the file's.
    pub circle: Option<f64>,
    /// Where to cut a strip or a rectangular board.
    pub length: Option<f64>,
    /// Sizes the container to `1 + spare` times the items' area.
    pub spare: Option<f64>,
    /// Which of the file's boards or bins, from 1.
    pub board: Option<usize>,
    /// Which circle of an OR-Library file: one of [`FRACTIONS`].
    pub fraction: Option<String>,
    /// Convert even what the model cannot hold.
    pub lossy: bool,
}

/// An instance, and each way in which it departs from its file unasked.
#[derive(Debug)]
pub(crate) struct Imported {
    pub instance: Instance,
    pub warnings: Vec<String>,
}

/// What a reader finds in a file.
#[derive(Default)]
struct Contents {
    boards: Vec<Board>,
    /// Each with the file's own name for it.
    items: Vec<(String, Item, Angles)>,
    notes: Notes,
}

/// What a file, or a part of it, says that the instance will not.
#[derive(Default)]
struct Notes {
    /// What changes the problem if it is left out.
    losses: Vec<String>,
    /// Keys and elements whose meaning is unknown here.
    unread: Vec<String>,
    /// What leaves the problem as it is, but may surprise.
    remarks: Vec<String>,
}

/// Refuses a file with more vertices than an instance file may list.
fn check_listed_vertices(count: usize) -> Result<(), Invalid> {
    let problem = || format!("there are too many vertices in the file: the limit is {MAX_LISTED_VERTICES}");
    if count > MAX_LISTED_VERTICES { Err(Invalid::new(problem(), "simplify the outlines")) } else { Ok(()) }
}

/// Reads an ESICUP, jagua-rs or OR-Library file. Its first character tells which.
pub(crate) fn import(path: &Path, options: &Options) -> Result<Imported, Error> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    convert(&read_text(path)?, &stem, options).map_err(|error| error.in_file(path))
}

/// A rotation rule or an objective, from its name in an instance file.
pub(crate) fn from_word<T: for<'de> Deserialize<'de>>(word: &str) -> Result<T, String> {
    T::deserialize(serde::de::value::StrDeserializer::<serde::de::value::Error>::new(word))
        .map_err(|fault| fault.to_string())
}

fn convert(text: &str, stem: &str, options: &Options) -> Result<Imported, Error> {
    let contents = match text.trim_start().chars().next() {
        Some('<' | '{') if options.fraction.is_some() => {
            return Err(Error::new("only OR-Library files have area fractions", "leave out `fraction`"));
        }
        Some('<') => esicup::read(text)?,
        Some('{') => jagua::read(text)?,
        Some('0'..='9') => rectangle_set(text, options)?,
        None => return Err(Error::new("the file is empty", "check the path, or get the file again")),
        _ => {
            return Err(Error::new(
                "the file is in no format that packbench imports",
                "give ESICUP XML (it begins with `<`), jagua-rs JSON (`{`) or an OR-Library file (a number)",
            ));
        }
    };
    let Contents { boards, items, mut notes } = contents;
    let sheet = board::pick(boards, options, &mut notes);
    let Notes { losses, mut unread, remarks } = notes;
    if items.is_empty() {
        return Err(Error::new("the file has no items", "check that it is an instance, and whole"));
    }
    if !losses.is_empty() && !options.lossy {
        let problem = format!("packbench cannot represent all of this file: {}", listed(&losses));
        return Err(Error::new(problem, "set `lossy` (--lossy) to convert it without these"));
    }
    let mut warnings: Vec<String> = losses.iter().map(|loss| format!("left out: {loss}")).chain(remarks).collect();
    unread.sort();
    unread.dedup();
    if !unread.is_empty() {
        warnings.push(format!("unknown to packbench, and not read: {}", listed(&unread)));
    }
    let rules: Vec<(&str, &Angles)> = items.iter().map(|(name, _, angles)| (name.as_str(), angles)).collect();
    let rotation = angles::choose(&rules, options.rotation, &mut warnings)?;
    let items: Vec<Item> = items.into_iter().map(|(_, item, _)| item).collect();
    let objective = options.objective.unwrap_or(Objective::MaxArea);
    let container = container::choose(sheet, &items, objective, options)?;
    let instance = Instance::new(options.name.as_deref().unwrap_or(stem), objective, rotation, container, items)?;
    instance.check_total_vertices()?;
    Ok(Imported { instance, warnings })
}

fn rectangle_set(text: &str, options: &Options) -> Result<Contents, Error> {
    let set = RectangleSet::parse(text)?;
    let needs_own_circle = options.objective.is_none_or(Objective::has_container)
        && matches!(options, Options { rectangle: None, circle: None, spare: None, .. });
    let fraction = match &options.fraction {
        Some(given) => {
            FRACTIONS.iter().position(|known| known == given).ok_or_else(|| unknown("fraction", given, FRACTIONS))?
        }
        None if needs_own_circle => {
            let remedy = format!("set `fraction` (--fraction) to one of {}", FRACTIONS.join(", "));
            return Err(Error::new("the file has three circles", remedy));
        }
        None => 0,
    };
    let instance = set.instance("set", fraction, Rotation::None, Objective::MaxArea)?;
    let item = |(index, item): (usize, &Item)| (format!("item {}", index + 1), item.clone(), Angles::Unstated);
    Ok(Contents {
        boards: instance.container().cloned().map(Sheet::Closed).map(Board::plain).into_iter().collect(),
        items: instance.items().iter().enumerate().map(item).collect(),
        ..Contents::default()
    })
}

/// The first few of some phrases, for a message.
fn listed(phrases: &[String]) -> String {
    const SHOWN: usize = 8;
    match phrases.len().saturating_sub(SHOWN) {
        0 => phrases.join("; "),
        more => format!("{}; and {more} more", phrases[..SHOWN].join("; ")),
    }
}

/// A name from a file, made safe for one line of a message or a comment.
fn quoted(name: &str) -> String {
    format!("`{}`", name.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect::<String>())
}
