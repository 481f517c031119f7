//! A drawing's parts and sheet, as the contents of a file.

use std::path::Path;

use super::{Board, Contents, Notes, Options, Part, Sheet};
use crate::formats::Error;
use crate::formats::drawing::{self, Drawing, Format};
use crate::model::{Item, Objective};

pub(super) fn read(format: Format, bytes: &[u8], path: &Path, options: &Options) -> Result<Contents, Error> {
    let is_scaled = options.objective == Some(Objective::MinScale);
    let Drawing { items, curves, container, unit, mut warnings } =
        drawing::read(format, bytes, path, &options.drawing, options.unit, is_scaled)?;
    if container.is_none() && !options.replaces_container() {
        let mut problem = "the drawing has no outline named `container`".to_owned();
        warnings.iter().for_each(|warning| problem += &format!("\n  {warning}"));
        let remedy = "say what to pack into, as in --rectangle 600x400, --strip 400, --smallest square, or \
                      --container with `largest` or an outline's name";
        return Err(Error::new(problem, remedy));
    }
    let forbidden = container.as_ref().map_or(0, |container| container.forbidden().len());
    if forbidden > 0 && options.replaces_container() {
        warnings.push(format!("passed over: forbidden regions of a container that the options replace ({forbidden})"));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forbidden_regions_that_go_with_their_container_are_named() {
        let svg = b"<svg><path id='container' d='M0 0H9V9H0z M1 1h1v1z'/><circle cx='20' r='1'/></svg>";
        let remarks = |options: Options| read(Format::Svg, svg, Path::new("a"), &options).unwrap().notes.remarks;
        assert!(remarks(Options::default()).is_empty());
        assert!(remarks(Options { strip: Some(5.0), ..Options::default() })[0].contains("forbidden regions"));
    }
}
