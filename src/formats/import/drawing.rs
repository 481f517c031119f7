//! A drawing's parts and sheet, as the contents of a file.

use std::path::Path;

use super::{Board, Contents, Notes, Options, Part, Sheet};
use crate::formats::Error;
use crate::formats::drawing::{self, Drawing, Format};
use crate::model::{Item, Objective};

pub(super) fn read(format: Format, bytes: &[u8], path: &Path, options: &Options) -> Result<Contents, Error> {
    let is_scaled = options.objective == Some(Objective::MinScale);
    let Drawing { items, curves, container, unit, warnings } =
        drawing::read(format, bytes, path, &options.drawing, options.unit, is_scaled)?;
    if container.is_none() && !options.replaces_container() {
        let mut problem = "the drawing has no outline named `container`".to_owned();
        warnings.iter().for_each(|warning| problem += &format!("\n  {warning}"));
        let remedy = "say what to pack into, as in --rectangle 600x400, --strip 400, --smallest square, or \
                      --container with `largest` or an outline's name";
        return Err(Error::new(problem, remedy));
    }
    let part = |(index, item): (usize, Item)| Part::plain(format!("item {index}"), item);
    Ok(Contents {
        boards: container.map(Sheet::Closed).map(Board::plain).into_iter().collect(),
        parts: items.into_iter().enumerate().map(part).collect(),
        notes: Notes { remarks: warnings, ..Notes::default() },
        curves,
        unit,
        ..Contents::default()
    })
}
