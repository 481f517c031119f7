//! The outline of a drawing that is the container.

use std::collections::BTreeSet;

use super::Options;
use super::flatten::Side;
use super::items::{Rounder, check_listed, rectangle};
use super::nest::{Comparer, Outline, Part, Relation};
use super::sketch::{CONTAINER, Notes};
use crate::formats::Error;
use crate::geometry::Point;
use crate::model::{Container, Invalid, Wall, unknown};

/// Chooses the container by its size, not by a name.
const LARGEST: &str = "largest";

/// Takes the container and its forbidden regions out of the outlines. All that remain are parts, wherever they lie.
pub(super) fn take(
    outlines: &mut Vec<Outline>,
    options: &Options,
    names: &BTreeSet<String>,
    is_scaled: bool,
    notes: &mut Notes,
) -> Result<Option<Container>, Error> {
    let name = options.container.as_deref();
    if name == Some(LARGEST)
        && let Some(largest) = largest(outlines)
    {
        // The other loops of its own path are holes in it.
        let place = outlines[largest].place;
        let own = outlines.iter_mut().filter(|outline| outline.place == place);
        own.for_each(|outline| outline.scope.is_container = true);
    }
    let mut regions: Vec<Outline> = outlines.extract_if(.., |outline| outline.scope.is_container).collect();
    let forbidden: Vec<Outline> = outlines.extract_if(.., |outline| outline.scope.is_forbidden).collect();
    let Some(sheet) = largest(&regions).map(|index| regions.remove(index)) else {
        forbidden.iter().for_each(|region| notes.pass_over("forbidden regions with no container", region.place));
        return match name.filter(|name| *name != LARGEST) {
            Some(name) if names.iter().any(|known| known.to_lowercase() == name.to_lowercase()) => Err(Error::new(
                format!("`{name}` has no closed outline to be the container"),
                "close its outline, and make sure that it is not hidden",
            )),
            Some(name) => {
                Err(unknown("outline or layer", name, names.iter().map(String::as_str).chain([LARGEST])).into())
            }
            None => Ok(None),
        };
    };
    let mut comparer = Comparer::default();
    for region in &regions {
        if comparer.relation(&region.contour, &sheet.contour)? == Relation::Outside {
            let problem =
                format!("`{}` has outlines side by side, and there is one container", name.unwrap_or(CONTAINER));
            let remedy = "give the sheet a name or a layer of its own, and set `container` (--container) to that";
            return Err(notes.error(region.place, problem, remedy));
        }
    }
    regions.extend(forbidden);

    let round = Rounder::new(&sheet.contour);
    let fail = |invalid: Invalid| notes.error(sheet.place, invalid.problem, invalid.remedy);
    let (origin, wall) = match sheet.contour.circle(Side::Inside, options.tolerance) {
        Some((centre, radius)) => (centre, Wall::Circle(round.number(radius))),
        None => {
            let from = sheet.contour.bounds.min;
            let outline = sheet.polygon(from, Side::Inside, options.tolerance, notes)?;
            let corner = outline.bounds().min;
            match rectangle(&outline) {
                Some(Point { x, y }) => (from + corner, Wall::Rectangle(round.number(x), round.number(y))),
                None => {
                    let origin = if is_scaled { outline.centroid() } else { corner };
                    (from + origin, Wall::Polygon(round.polygon(&outline, origin).map_err(fail)?))
                }
            }
        }
    };
    let (mut polygons, mut vertices) = (Vec::new(), 0);
    for region in &regions {
        let outline = region.polygon(origin, Side::Outside, options.tolerance, notes)?;
        vertices += outline.vertices().len();
        check_listed(vertices)?;
        polygons.push(Rounder::new(&region.contour).polygon(&outline, Point::ORIGIN).map_err(fail)?);
    }
    Container::new(wall, polygons).map(Some).map_err(fail)
}

fn largest(outlines: &[Outline]) -> Option<usize> {
    (0..outlines.len()).rev().max_by(|&a, &b| outlines[a].contour.area.total_cmp(&outlines[b].contour.area))
}

/// A sheet that nobody named turns the parts on it into holes.
pub(super) fn note_frame(outlines: &[Outline], parts: &[Part], notes: &mut Notes) {
    let Some(frame) = parts.iter().find(|part| Some(part.outline) == largest(outlines)) else { return };
    let Outline { contour, place, .. } = &outlines[frame.outline];
    let is_within = |outline: &Outline| outline.contour.bounds.union(contour.bounds) == contour.bounds;
    let is_one_path = frame.holes.iter().all(|&hole| outlines[hole].place == *place);
    if !is_one_path && outlines.len() > 2 && outlines.iter().all(is_within) {
        let remark = "one outline holds all others, and is read as a part with holes; if it is the sheet, set \
                      `container` (--container) to `largest`";
        notes.note(remark, *place, "");
    }
}
