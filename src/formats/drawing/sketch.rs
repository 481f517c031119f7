//! What a reader finds in a drawing: paths with their names, and what it passes over.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Options;
use super::affine::Affine;
use super::segment::{Course, Segment};
use crate::formats::Error;
use crate::geometry::Point;
use crate::model::Unit;

/// The most elements and segments, once every block and `use` is written out.
pub(super) const MAX_ELEMENTS: usize = 1_000_000;
/// How deep groups, blocks and `use` may nest. The readers recurse.
pub(super) const MAX_DEPTH: usize = 64;
const MAX_COORDINATE: f64 = 1e15;
const LONGEST_NAME: usize = 100;
const MOST_KINDS_OF_NOTE: usize = 30;
const MOST_SUGGESTIONS: usize = 1000;
/// The names that mark the sheet and its unusable regions, unless the user says otherwise.
pub(super) const CONTAINER: &str = "container";
pub(super) const FORBIDDEN: &str = "forbidden";

/// What a path takes from the layers, groups and blocks around it.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The name for an item.
    pub name: Option<Rc<str>>,
    pub is_in_chosen_layer: bool,
    pub is_container: bool,
    pub is_forbidden: bool,
}

/// Segments drawn one after another.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub segments: Vec<Segment>,
    pub is_closed: bool,
    /// A filled path looks closed even if it is not.
    pub is_filled: bool,
    pub scope: Scope,
    /// Loose ends are joined within a group before they are joined across groups.
    pub group: usize,
    /// The byte of the text at which its element begins.
    pub place: usize,
}

pub(super) struct Sketch<'a> {
    pub paths: Vec<Path>,
    /// How long a step of 1 in the paths' coordinates is, if the drawing says.
    pub step: Option<(f64, Unit)>,
    pub notes: Notes<'a>,
    /// For the remedy when an option names what is not there.
    pub names: BTreeSet<String>,
    /// Which of the chosen layers were met.
    pub found_layers: Vec<bool>,
    options: &'a Options,
    elements: usize,
}

impl<'a> Sketch<'a> {
    pub fn new(notes: Notes<'a>, options: &'a Options) -> Sketch<'a> {
        let found_layers = vec![false; options.layers.len()];
        Sketch { paths: Vec::new(), step: None, notes, names: BTreeSet::new(), found_layers, options, elements: 0 }
    }

    /// Counts work against the limit, before it is done.
    pub fn spend(&mut self, elements: usize, place: usize) -> Result<(), Error> {
        self.elements = self.elements.saturating_add(elements);
        if self.elements <= MAX_ELEMENTS {
            return Ok(());
        }
        let problem = format!("with its copies, the drawing passes the limit of {MAX_ELEMENTS} elements and segments");
        Err(self.notes.error(place, problem, "keep only the parts, with fewer copies or simpler outlines"))
    }

    /// Marks a scope as lying within something of this name.
    pub fn enter(&mut self, scope: &mut Scope, name: &str) {
        let name = one_line(name);
        let is = |other: &str| name.to_lowercase() == other.trim().to_lowercase();
        for (layer, found) in self.options.layers.iter().zip(&mut self.found_layers) {
            *found |= is(layer);
            scope.is_in_chosen_layer |= is(layer);
        }
        scope.is_container |= is(self.options.container.as_deref().unwrap_or(CONTAINER));
        scope.is_forbidden |= is(FORBIDDEN);
        if self.names.len() < MOST_SUGGESTIONS && !name.is_empty() {
            self.names.insert(name);
        }
    }

    pub fn add(&mut self, mut path: Path, map: &Affine) -> Result<(), Error> {
        self.spend(path.segments.len(), path.place)?;
        let Scope { is_in_chosen_layer, is_container, is_forbidden, .. } = path.scope;
        if !(self.options.layers.is_empty() || is_in_chosen_layer || is_container || is_forbidden) {
            self.notes.pass_over("lines outside the chosen layers", path.place);
            return Ok(());
        }
        path.segments.iter_mut().for_each(|segment| segment.transform(map));
        let is_near = |point: Point| point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE;
        let is_sound = |segment: &Segment| {
            let has_sound_centre = match &segment.course {
                Course::Arc(arc) => arc.semi_axes().1 <= MAX_COORDINATE * MAX_COORDINATE,
                _ => true,
            };
            has_sound_centre && is_near(segment.to) && segment.landmarks().into_iter().all(is_near)
        };
        if !path.segments.iter().all(is_sound) {
            let problem = format!("this shape reaches beyond the limit of {MAX_COORDINATE:e}");
            return Err(self.notes.error(path.place, problem, "check its numbers, and the scale of what holds it"));
        }
        if !path.segments.is_empty() {
            self.paths.push(path);
        }
        Ok(())
    }
}

/// Errors and warnings, in the drawing's own lines and coordinates.
pub(super) struct Notes<'a> {
    /// `None` for a binary file, which has no lines.
    text: Option<&'a str>,
    /// Takes a path's point back to the drawing's numbers.
    pub to_drawing: Affine,
    /// What was met, how often, and more about the first.
    counted: Vec<(String, usize, String)>,
}

impl<'a> Notes<'a> {
    pub fn new(text: Option<&'a str>) -> Notes<'a> {
        Notes { text, to_drawing: Affine::IDENTITY, counted: Vec::new() }
    }

    pub fn error(&self, place: usize, problem: impl ToString, remedy: impl ToString) -> Error {
        match self.text {
            Some(text) => Error::new(problem, remedy).at_offset(text, place),
            None => Error::new(problem, remedy),
        }
    }

    pub fn point(&self, point: Point) -> String {
        let point = self.to_drawing.point(point);
        format!("({}, {})", short(point.x), short(point.y))
    }

    pub fn pass_over(&mut self, what: &str, place: usize) {
        self.note(&format!("passed over: {what}"), place, "");
    }

    /// Notes of the same words become one warning, with their number and the place and detail of the first.
    pub fn note(&mut self, what: &str, place: usize, detail: &str) {
        let is_known = self.counted.iter().any(|(known, ..)| known == what);
        let is_one_too_many =
            !is_known && self.counted.len() >= MOST_KINDS_OF_NOTE && what.starts_with("passed over: `");
        let what = if is_one_too_many { "passed over: elements of further kinds" } else { what };
        if let Some((_, count, _)) = self.counted.iter_mut().find(|(known, ..)| known == what) {
            *count += 1;
            return;
        }
        let newlines = |text: &str| text.bytes().take(place).filter(|&byte| byte == b'\n').count();
        let line = self.text.map(|text| format!("at line {}", newlines(text) + 1));
        let first: Vec<&str> = line.as_deref().into_iter().chain([detail]).filter(|part| !part.is_empty()).collect();
        self.counted.push((what.to_owned(), 1, first.join(", ")));
    }

    pub fn warnings(self) -> Vec<String> {
        let sentence = |(what, count, first): (String, usize, String)| match count {
            _ if first.is_empty() => format!("{what} ({count})"),
            1 => format!("{what} (1, {first})"),
            _ => format!("{what} ({count}, the first {first})"),
        };
        self.counted.into_iter().map(sentence).collect()
    }
}

/// A number to six significant digits.
pub(super) fn short(number: f64) -> f64 {
    format!("{number:.5e}").parse().unwrap_or(number) + 0.0
}

/// A name from a file, fit for an item or a message.
pub(super) fn one_line(name: &str) -> String {
    let plain = name.trim().chars().take(LONGEST_NAME).map(|c| if c.is_control() { ' ' } else { c });
    plain.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}
