//! Other programs' files, converted to our model. Whatever the model cannot hold is named.

mod angles;
mod board;
mod cgshop;
mod container;
mod drawing;
mod esicup;
mod jagua;
mod options;
mod or_library;
mod part;
mod parts;
#[cfg(test)]
mod tests;

use std::path::Path;

use angles::{Angles, Mirrors};
use board::Board;
use container::Sheet;
pub(crate) use options::{Options, Smallest, TableOptions, from_word, turning};
use part::Part;

use super::drawing::{Curves, Format};
use super::instance::parse_instance;
use super::table::Table;
use super::text::decode;
use super::{Error, FileKind, TomlSource, read_bytes};
use crate::model::{Instance, Invalid, MAX_ITEMS, MAX_LISTED_VERTICES, Objective, Unit};

/// So many lines are searched for JSON below a comment, which is no table.
const LINES_BEFORE_JSON: usize = 10;

/// An instance, and each way in which it departs from its file unasked.
#[derive(Debug)]
pub(crate) struct Imported {
    pub instance: Instance,
    pub warnings: Vec<String>,
    /// Each item as it was drawn, if the file is a drawing.
    pub curves: Vec<Curves>,
}

/// What a reader finds in a file.
#[derive(Default)]
struct Contents {
    boards: Vec<Board>,
    parts: Vec<Part>,
    /// What the file asks for in a closed container.
    objective: Option<Objective>,
    /// The least distance between items, and from the wall.
    separation: Option<f64>,
    unit: Option<Unit>,
    curves: Vec<Curves>,
    notes: Notes,
}

/// What a file, or a part of it, says that the instance will not.
#[derive(Default)]
struct Notes {
    /// What changes the problem if it is left out.
    losses: Vec<String>,
    /// Keys, elements and columns whose meaning is unknown here.
    unread: Vec<String>,
    /// What leaves the problem as it is, but may surprise.
    remarks: Vec<String>,
}

/// Reads a file in any format but our own. Its contents tell which.
pub(crate) fn import(path: &Path, options: &Options) -> Result<Imported, Error> {
    convert(Source::read(path)?, path, options)
}

/// Reads an instance file as it is, and imports any other, with its items' names.
pub(crate) fn read_or_import(path: &Path, options: &Options) -> Result<Imported, Error> {
    let is_named_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
    match Source::read(path)? {
        Source::Text(text) if is_named_toml || is_instance_file(&text) => {
            if *options != Options::default() {
                let problem = "the file is an instance already, and takes no options of `import`";
                return Err(Error::new(problem, "leave them out, and set its keys in the file").in_file(path));
            }
            let instance = parse_instance(&TomlSource { path: path.to_owned(), text })?;
            Ok(Imported { instance, warnings: Vec::new(), curves: Vec::new() })
        }
        source => convert(source, path, &Options { names: true, ..options.clone() }),
    }
}

/// The default name of a file's instance.
pub(crate) fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.strip_suffix(".cgshop2024_instance").unwrap_or(&stem).to_owned()
}

/// A file, read once, since it may be a pipe.
enum Source {
    Text(String),
    Workbook(Vec<u8>),
    Drawing(Format, Vec<u8>),
}

impl Source {
    fn read(path: &Path) -> Result<Source, Error> {
        let bytes = read_bytes(path).map_err(|error| FileKind::Instance.explain(path, error))?;
        match Format::of(&bytes) {
            _ if Table::is_workbook(&bytes) => Ok(Source::Workbook(bytes)),
            Some(format) => Ok(Source::Drawing(format, bytes)),
            None => decode(&bytes, path).map(Source::Text),
        }
    }

    fn contents(&self, path: &Path, options: &Options) -> Result<Contents, Error> {
        let is_or_library = matches!(self, Source::Text(text) if or_library::is_its_text(text));
        if options.fraction.is_some() && !is_or_library {
            return Err(Error::new("only OR-Library files have area fractions", "leave out `fraction`"));
        }
        if options.drawing != Default::default() && !matches!(self, Source::Drawing(..)) {
            let remedy = "leave out `container`, `layer`, `tolerance`, `join` and `drawn_in`";
            return Err(Error::new("the file is no drawing in SVG or DXF", remedy));
        }
        let text = match self {
            Source::Drawing(format, bytes) => {
                return options.table.refuse().and_then(|()| drawing::read(*format, bytes, path, options));
            }
            Source::Workbook(bytes) => return parts::read_workbook(bytes, path, options),
            Source::Text(text) => text,
        };
        let contents = match text.trim_start().chars().next() {
            None => return Err(Error::new("the file is empty", "check the path, or get the file again")),
            Some('<') => esicup::read(text)?,
            Some('{') if cgshop::is_its_json(text) => cgshop::read(text)?,
            Some('{') => jagua::read(text)?,
            _ if is_or_library => or_library::read(text, options)?,
            _ if is_instance_file(text) => {
                return Err(Error::new(
                    "the file is an instance already",
                    "give it to `solve` or an experiment as it is",
                ));
            }
            _ if text.lines().take(LINES_BEFORE_JSON).any(|line| line.starts_with("{\"") || line == "{") => {
                return Err(Error::new("there is text before the JSON", "remove all before the first `{`").at_line(1));
            }
            _ if text.trim().contains('\n') => return parts::read_text(text, path, options),
            _ => {
                return Err(Error::new(
                    "the file has one line, and is in no format that packbench imports",
                    "give a table of parts with a header and rows, a drawing, or an ESICUP, jagua-rs, CG:SHOP or \
                     OR-Library file",
                ));
            }
        };
        options.table.refuse().map(|()| contents)
    }
}

impl TableOptions {
    /// For a file that is no table.
    fn refuse(&self) -> Result<(), Error> {
        let remedy = "leave out `sheet`, `where`, `ignore_column` and `decimal`";
        if *self == TableOptions::default() { Ok(()) } else { Err(Error::new("the file is no table of parts", remedy)) }
    }
}

/// Every instance file has a line that sets `objective`. One that lacks it should still be told so.
fn is_instance_file(text: &str) -> bool {
    let is_ours = |line: &str| {
        let rest = line.trim_start_matches([' ', '\t', '"', '\'']).strip_prefix("objective");
        rest.is_some_and(|rest| rest.trim_start_matches([' ', '\t', '"', '\'']).starts_with('='))
            || line.starts_with("[[items]]")
    };
    !text.trim_start().starts_with(['<', '{']) && text.contains('=') && text.lines().any(is_ours)
}

fn convert(source: Source, path: &Path, options: &Options) -> Result<Imported, Error> {
    let contents = source.contents(path, options).map_err(|error| FileKind::Instance.explain(path, error));
    contents.and_then(|contents| contents.build(&stem(path), options)).map_err(|error| error.in_file(path))
}

impl Contents {
    /// Names the items that the file wants none of. `key` is its word for how many it wants.
    fn note_unwanted(&mut self, key: &str, labels: &[String]) -> Result<(), Error> {
        if !labels.is_empty() {
            if self.parts.is_empty() {
                return Err(Error::new(
                    format!("the {key} of every item is 0"),
                    format!("give one a {key} of 1 or more"),
                ));
            }
            let remark = format!("items with a {key} of 0 are left out, and later ones move up: {}", listed(labels));
            self.notes.remarks.push(remark);
        }
        Ok(())
    }

    fn build(self, stem: &str, options: &Options) -> Result<Imported, Error> {
        let Contents { boards, parts, objective, mut separation, unit, curves, mut notes } = self;
        if parts.is_empty() {
            return Err(Error::new("the file has no items", "check that it is an instance, and whole"));
        }
        check_item_count(parts.len())?;
        if let Some(separation) = separation.take_if(|_| options.lossy) {
            notes.losses.push(format!("the separation of {separation} between items"));
        }
        let sheet = board::pick(boards, options, &mut notes);
        let objective = container::objective(&sheet, objective, options);
        let rules: Vec<(&str, &Angles)> = parts.iter().map(|part| (part.label.as_str(), &part.angles)).collect();
        let changed_rule = angles::check(&rules, options.rotation.as_ref())?;
        // Names would change the instances of the first release, and so void their stored runs.
        let keeps_ids =
            options.names || matches!(objective, Objective::MinLength | Objective::MinScale | Objective::MaxValue);
        let items = parts.into_iter().map(|part| part.build(options, keeps_ids, &mut notes));
        let items = items.collect::<Result<Vec<_>, _>>()?;
        let mut warnings = notes.into_warnings(options)?;
        warnings.extend(changed_rule);

        let container = container::choose(sheet, &items, objective, options)?;
        let margin = options.margin.or(separation).unwrap_or(0.0);
        let container = container.map(|container| container.with_margin(margin)).transpose()?;
        let (name, turning) = (options.name.as_deref().unwrap_or(stem), options.rotation.clone().unwrap_or_default());
        let instance = Instance::new(name, objective, turning, container, items)?;
        let instance = instance.with_mirror(options.mirror).with_gap(options.gap.or(separation).unwrap_or(0.0))?;
        instance.check_total_vertices()?;
        Ok(Imported { instance: instance.with_unit(unit.or(options.unit)), warnings, curves })
    }
}

impl Notes {
    fn into_warnings(self, options: &Options) -> Result<Vec<String>, Error> {
        let Notes { losses, mut unread, remarks } = self;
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
        Ok(warnings)
    }
}

/// Refuses a file with more vertices than an instance file may list.
fn check_listed_vertices(count: usize) -> Result<(), Invalid> {
    let problem = || format!("there are too many vertices in the file: the limit is {MAX_LISTED_VERTICES}");
    if count > MAX_LISTED_VERTICES { Err(Invalid::new(problem(), "simplify the outlines")) } else { Ok(()) }
}

fn check_item_count(count: usize) -> Result<(), Invalid> {
    let problem = || format!("there are too many items in the file: the limit is {MAX_ITEMS}");
    if count > MAX_ITEMS { Err(Invalid::new(problem(), "split the instance")) } else { Ok(()) }
}

/// The error for a problem in a part of a file that has no lines to speak of.
fn within(label: &str, invalid: Invalid) -> Error {
    Error::new(format!("in {label}: {}", invalid.problem), invalid.remedy)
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
