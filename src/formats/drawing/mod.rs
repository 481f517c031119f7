//! Drawings: SVG and DXF files to items, and layouts back to such files.
//!
//! A reader makes a `Sketch` of exact curves. Its loose paths are joined, the outlines nested into parts and holes,
//! and only then are the curves flattened, to the side that keeps a feasible layout feasible.

mod affine;
mod contour;
mod dxf;
pub(crate) mod export;
mod flatten;
mod items;
mod join;
mod nest;
mod segment;
mod sheet;
mod sketch;
mod svg;
#[cfg(test)]
mod tests;
mod untangle;

use std::path::Path;

use affine::Affine;
pub(crate) use items::Curves;
use sketch::Sketch;

use super::Error;
use super::text::decode;
use crate::model::{Container, Item, Unit, unknown};

/// A format is told from this much of the start of a file.
const HEAD_BYTES: usize = 1 << 16;

/// How a drawing is read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Options {
    /// What the drawing's numbers are in, whatever it says.
    pub drawn_in: Option<Unit>,
    /// How far a polygon may be from its curve.
    pub tolerance: Option<f64>,
    /// The widest gap between loose ends that is closed.
    pub join: Option<f64>,
    /// The name of the outline to pack into, or `largest`.
    pub container: Option<String>,
    /// The layers, groups or blocks to read. All, if there are none.
    pub layers: Vec<String>,
}

pub(crate) struct Drawing {
    pub items: Vec<Item>,
    /// Each item as it was drawn.
    pub curves: Vec<Curves>,
    pub container: Option<Container>,
    pub unit: Option<Unit>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Svg,
    Dxf,
    /// AutoCAD's own format, which is known only to be refused by name.
    Dwg,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Option<Format> {
        // Without zeros and byte-order marks, the ASCII of every encoding looks alike.
        let ascii = bytes.iter().take(HEAD_BYTES).filter(|&&byte| byte != 0 && byte.is_ascii());
        let head: String = ascii.map(|&byte| char::from(byte)).collect();
        match bytes {
            _ if dxf::is_binary(bytes) || dxf::is_dxf(&head) => Some(Format::Dxf),
            _ if svg::is_svg(&head) => Some(Format::Svg),
            [b'A', b'C', b'1', b'0', _, _, 0, ..] => Some(Format::Dwg),
            _ => None,
        }
    }
}

/// Reads a drawing in the unit given, or else in its own. A container's corner is at the origin, unless it `is_scaled`
/// about the origin and needs that inside it.
pub(crate) fn read(
    format: Format,
    bytes: &[u8],
    path: &Path,
    options: &Options,
    unit: Option<Unit>,
    is_scaled: bool,
) -> Result<Drawing, Error> {
    for (key, length) in [("tolerance", options.tolerance), ("join", options.join)] {
        if let Some(length) = length.filter(|length| !(*length > 0.0 && length.is_finite())) {
            return Err(Error::new(format!("`{key}` is {length}"), "give a positive length, such as 0.1"));
        }
    }
    let text = match format {
        Format::Svg => decode(bytes, path)?,
        Format::Dxf => dxf::decode(bytes, path)?,
        Format::Dwg => return Err(Error::new("packbench does not read DWG", "save the drawing as DXF")),
    };
    let mut sketch = match format {
        Format::Svg => svg::read(&text, options)?,
        _ => dxf::read(&text, !dxf::is_binary(bytes), options)?,
    };
    if let Some((layer, _)) = options.layers.iter().zip(&sketch.found_layers).find(|(_, is_found)| !**is_found) {
        return Err(unknown("layer", layer, &sketch.names).into());
    }
    let unit = convert(&mut sketch, options.drawn_in, unit)?;
    let Sketch { paths, mut notes, names, .. } = sketch;
    let closed = join::join(paths, options.join, &mut notes)?;
    let mut outlines = nest::outlines(closed, &mut notes)?;
    let container = sheet::take(&mut outlines, options, &names, is_scaled, &mut notes)?;
    let parts = nest::parts(&outlines, &mut notes)?;
    if parts.is_empty() {
        let mut problem = "the drawing has no closed outline to pack".to_owned();
        notes.warnings().iter().for_each(|warning| problem += &format!("\n  {warning}"));
        return Err(Error::new(problem, "draw each part as a closed line; turn text and strokes into paths first"));
    }
    if container.is_none() {
        sheet::note_frame(&outlines, &parts, &mut notes);
    }
    let (items, curves) = items::items(&outlines, &parts, options.tolerance, &mut notes)?;
    Ok(Drawing { items, curves, container, unit, warnings: notes.warnings() })
}

/// Scales the paths to the instance's unit, and returns that.
fn convert(sketch: &mut Sketch, drawn_in: Option<Unit>, wanted: Option<Unit>) -> Result<Option<Unit>, Error> {
    let Some((step, own)) = drawn_in.map(|unit| (1.0, unit)).or(sketch.step) else { return Ok(wanted) };
    let unit = wanted.unwrap_or(own);
    let factor = step * own.measured_in(unit);
    if !(1e-12..=1e12).contains(&factor) {
        let problem = format!("a step of 1 in the drawing is {factor:e} {}", unit.symbol());
        return Err(Error::new(problem, "check its width and viewBox, or set `drawn_in` (--drawn-in)"));
    }
    let segments = sketch.paths.iter_mut().flat_map(|path| &mut path.segments);
    segments.for_each(|segment| segment.transform(&Affine::scale(factor, factor)));
    sketch.notes.to_drawing = sketch.notes.to_drawing * Affine::scale(1.0 / factor, 1.0 / factor);
    Ok(Some(unit))
}
