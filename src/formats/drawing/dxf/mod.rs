//! DXF, as text or binary: the model space, with its blocks written out. Nothing outside the file is ever opened.
//!
//! The groups are read here, since the dxf crate drops hatches and unknown entities unseen, and forgets their lines.

mod entities;
mod records;
mod spline;
mod text;

use std::collections::{HashMap, HashSet};

use entities::{Drawn, TILTED, draw, plane};
use records::{Record, sections};
pub(super) use text::{decode, is_binary, is_dxf};

use super::Options;
use super::affine::Affine;
use super::sketch::{MAX_DEPTH, Notes, Path, Scope, Sketch, one_line};
use crate::formats::Error;
use crate::geometry::Point;
use crate::model::{Invalid, Unit};

/// Reading this many bytes of groups counts as one element.
const BYTES_PER_ELEMENT: usize = 128;
const LAYER_FROZEN: i64 = 1;
const BLOCK_IN_OTHER_FILE: i64 = 4 | 8;
/// The values of `$INSUNITS` that are units of an instance too.
pub(super) const UNIT_CODES: [(u8, Unit); 5] =
    [(1, Unit::Inch), (2, Unit::Foot), (4, Unit::Millimetre), (5, Unit::Centimetre), (6, Unit::Metre)];

pub(super) fn read<'a>(text: &'a str, has_lines: bool, options: &'a Options) -> Result<Sketch<'a>, Error> {
    let notes = Notes::new(has_lines.then_some(text));
    let sections = sections(text, &notes)?;
    let section = |name: &str| sections.get(name).map_or(&[][..], Vec::as_slice);
    let mut reader = Reader {
        sketch: Sketch::new(notes, options),
        blocks: HashMap::new(),
        hidden_layers: HashSet::new(),
        groups: HashMap::new(),
        open: Vec::new(),
        copies: 0,
    };
    if let Some(header) = section("HEADER").first() {
        reader.sketch.step = step(header, &mut reader.sketch.notes);
    }
    for layer in section("TABLES").iter().filter(|record| record.kind == "LAYER") {
        let is_hidden = || Ok(layer.has_flag(LAYER_FROZEN)? || layer.number_or(62, 7.0)? < 0.0);
        if reader.check(layer, is_hidden())? {
            reader.hidden_layers.insert(layer.name(2).to_lowercase());
        }
    }
    for records in section("BLOCKS").split(|record| record.kind == "ENDBLK") {
        if let Some(start) = records.iter().position(|record| record.kind == "BLOCK") {
            reader.blocks.insert(records[start].name(2).to_lowercase(), &records[start..]);
        }
    }
    reader.entities(
        section("ENTITIES"),
        &State { map: Affine::IDENTITY, layer: "0", scope: Scope::default(), copy: 0 },
    )?;
    Ok(reader.sketch)
}

/// The length of a step of 1, from `$INSUNITS`.
fn step(header: &Record, notes: &mut Notes) -> Option<(f64, Unit)> {
    let value = header.groups.iter().skip_while(|group| **group != (9, "$INSUNITS")).nth(1)?.1;
    match value.parse::<u8>() {
        Ok(0) => None,
        Ok(8) => Some((1e-6, Unit::Inch)),
        Ok(9) => Some((1e-3, Unit::Inch)),
        Ok(10) => Some((3.0, Unit::Foot)),
        Ok(13) => Some((1e-3, Unit::Millimetre)),
        Ok(14) => Some((10.0, Unit::Centimetre)),
        code => {
            let known = UNIT_CODES.iter().find(|known| Ok(known.0) == code);
            if known.is_none() {
                notes.pass_over(&format!("the unit, whose code is `{}`", one_line(value)), header.place);
            }
            known.map(|&(_, unit)| (1.0, unit))
        }
    }
}

/// What the entities of a block take from the INSERT that draws it.
struct State<'a> {
    map: Affine,
    /// Stands in for layer 0.
    layer: &'a str,
    scope: Scope,
    /// Tells this copy of the block from all others.
    copy: usize,
}

struct Reader<'a, 'file> {
    sketch: Sketch<'a>,
    /// Each begins with its BLOCK record. Names are in lower case, here and below.
    blocks: HashMap<String, &'file [Record<'a>]>,
    hidden_layers: HashSet<String>,
    /// A number for each layer in each copy of a block.
    groups: HashMap<(usize, String), usize>,
    /// The blocks being written out, outermost first.
    open: Vec<String>,
    copies: usize,
}

impl Reader<'_, '_> {
    fn check<T>(&self, record: &Record, result: Result<T, Invalid>) -> Result<T, Error> {
        result.map_err(|invalid| self.sketch.notes.error(record.place, invalid.problem, invalid.remedy))
    }

    fn entities(&mut self, records: &[Record], state: &State) -> Result<(), Error> {
        for run in records.chunk_by(|_, next| next.kind == "VERTEX") {
            let (record, vertices) = (&run[0], &run[1..]);
            let bytes: usize = run.iter().flat_map(|record| &record.groups).map(|group| 4 + group.1.len()).sum();
            self.sketch.spend(1 + (bytes + vertices.len()) / BYTES_PER_ELEMENT, record.place)?;
            if ["SECTION", "BLOCK", "SEQEND", "VIEWPORT"].contains(&record.kind.as_str()) {
                continue;
            }
            let own_layer = record.name(8);
            let layer = if own_layer.is_empty() || own_layer == "0" { state.layer } else { &own_layer };
            let mut scope = state.scope.clone();
            self.sketch.enter(&mut scope, layer);
            if self.open.is_empty() && record.text(67) == Some("1") {
                self.sketch.notes.pass_over("entities in paper space", record.place);
            } else if record.text(60) == Some("1") || self.hidden_layers.contains(&layer.to_lowercase()) {
                self.sketch.notes.pass_over("hidden entities, and layers that are off or frozen", record.place);
            } else if record.kind == "INSERT" {
                self.insert(record, layer, state)?;
            } else {
                scope.name = scope.name.or_else(|| (layer != "0").then(|| one_line(layer).into()));
                let count = self.groups.len();
                let group = *self.groups.entry((state.copy, one_line(layer).to_lowercase())).or_insert(count);
                self.entity(record, vertices, scope, group, &state.map)?;
            }
        }
        Ok(())
    }

    fn entity(
        &mut self,
        record: &Record,
        vertices: &[Record],
        scope: Scope,
        group: usize,
        map: &Affine,
    ) -> Result<(), Error> {
        let place = record.place;
        match self.check(record, draw(record, vertices))? {
            Drawn::Lines { segments, is_closed, remark } => {
                remark.into_iter().for_each(|remark| self.sketch.notes.note(remark, place, ""));
                self.sketch.add(Path { segments, is_closed, is_filled: false, scope, group, place }, map)?;
            }
            Drawn::PassedOver(what) => self.sketch.notes.pass_over(what, place),
            Drawn::Unknown => self.sketch.notes.pass_over(&format!("`{}` entities", one_line(&record.kind)), place),
        }
        Ok(())
    }

    fn insert(&mut self, record: &Record, layer: &str, state: &State) -> Result<(), Error> {
        let name = record.name(2);
        let (key, shown) = (name.to_lowercase(), one_line(&name));
        let refuse = |problem: String, remedy: &str| Err(self.sketch.notes.error(record.place, problem, remedy));
        let Some(&block) = self.blocks.get(&key) else {
            return refuse(
                format!("the block `{shown}` is inserted but not defined"),
                "save the drawing with its blocks",
            );
        };
        if self.open.contains(&key) {
            return refuse(format!("the block `{shown}` holds itself"), "remove that INSERT");
        } else if self.open.len() >= MAX_DEPTH {
            return refuse(format!("blocks are nested deeper than the limit of {MAX_DEPTH}"), "explode them");
        }
        if self.check(&block[0], block[0].has_flag(BLOCK_IN_OTHER_FILE))? {
            self.sketch.notes.pass_over("links to other files, which are never opened", record.place);
            return Ok(());
        }
        let Some(array) = self.check(record, Array::of(record, &block[0]))? else {
            self.sketch.notes.pass_over(TILTED, record.place);
            return Ok(());
        };
        self.sketch.spend(array.columns.saturating_mul(array.rows), record.place)?;
        let mut scope = state.scope.clone();
        // A name that begins with a star is made up by the program.
        if !shown.starts_with('*') && !shown.is_empty() {
            self.sketch.enter(&mut scope, &shown);
            scope.name = Some(shown.into());
        }
        self.open.push(key);
        for (row, column) in (0..array.rows).flat_map(|row| (0..array.columns).map(move |column| (row, column))) {
            let cell = Affine::shift(Point::new(column as f64 * array.spacing.x, row as f64 * array.spacing.y));
            self.copies += 1;
            let map = state.map * array.placed * cell * array.scaled;
            self.entities(block, &State { map, layer, scope: scope.clone(), copy: self.copies })?;
        }
        self.open.pop();
        Ok(())
    }
}

/// Where an INSERT puts its block. The rows and columns turn with it, but are not scaled.
struct Array {
    placed: Affine,
    scaled: Affine,
    columns: usize,
    rows: usize,
    spacing: Point,
}

impl Array {
    fn of(insert: &Record, block: &Record) -> Result<Option<Array>, Invalid> {
        let Some(plane) = plane(insert)? else { return Ok(None) };
        let count = |code: i32| insert.number_or(code, 1.0).map(|count| (count as usize).max(1));
        Ok(Some(Array {
            placed: plane * Affine::shift(insert.point_or_origin(10)?) * Affine::turn(insert.number_or(50, 0.0)?),
            scaled: Affine::scale(insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?)
                * Affine::shift(-block.point_or_origin(10)?),
            columns: count(70)?,
            rows: count(71)?,
            spacing: Point::new(insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?),
        }))
    }
}
