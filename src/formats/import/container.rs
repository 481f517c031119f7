//! The container of an imported instance: the file's or the user's, cut or scaled as asked.

use super::Options;
use crate::formats::Error;
use crate::geometry::{Point, Polygon};
use crate::model::{Container, Count, Invalid, Item, Objective, Wall, polygon};

/// What a file packs into.
pub(super) enum Sheet {
    /// A strip of this height, with no end.
    Strip(f64),
    Closed(Container),
}

impl Sheet {
    /// A board or bin, as a plain rectangle where it is one.
    pub fn board(outline: Polygon, forbidden: Vec<Polygon>) -> Result<Sheet, Invalid> {
        let bounds = outline.bounds();
        let corners = bounds.corners();
        let is_rectangle = bounds.min == Point::ORIGIN
            && outline.vertices().len() == 4
            && outline.vertices().iter().all(|vertex| corners.contains(vertex));
        let wall = if is_rectangle { Wall::Rectangle(bounds.max.x, bounds.max.y) } else { Wall::Polygon(outline) };
        Container::new(wall, forbidden).map(Sheet::Closed)
    }

    /// The height of a strip or of a plain rectangle, which may be cut to any length.
    fn height(&self) -> Option<f64> {
        match self {
            Sheet::Strip(height) => Some(*height),
            Sheet::Closed(container) => match container.wall() {
                Wall::Rectangle(_, height) if container.forbidden().is_empty() => Some(*height),
                _ => None,
            },
        }
    }
}

pub(super) fn choose(
    sheet: Result<Sheet, Error>,
    items: &[Item],
    objective: Objective,
    options: &Options,
) -> Result<Option<Container>, Error> {
    let &Options { rectangle, circle, length, spare, board, .. } = options;
    let given = [
        ("rectangle", rectangle.is_some()),
        ("circle", circle.is_some()),
        ("length", length.is_some()),
        ("spare", spare.is_some()),
        ("board", board.is_some()),
        ("fraction", options.fraction.is_some()),
    ];
    let given: Vec<&str> = given.iter().filter(|(_, is_given)| *is_given).map(|(name, _)| *name).collect();
    if !objective.has_container() {
        let problem = format!("{} finds its own circle, so it takes no container", objective.name());
        return given.first().map_or(Ok(None), |name| Err(Error::new(problem, format!("leave out `{name}`"))));
    }
    if !matches!(given[..], [] | [_] | ["rectangle" | "circle", "spare"] | ["length" | "spare", "board"]) {
        return Err(Error::new(format!("`{}` do not go together", given.join("` and `")), "leave one out"));
    }
    if let Some(spare) = spare.filter(|spare| !(*spare > -1.0 && spare.is_finite())) {
        return Err(Error::new(format!("the spare area is {spare}"), "give a share above -1, such as 0.1 for 10%"));
    }
    let area = spare.map(|spare| (1.0 + spare) * items.iter().map(total_area).sum::<f64>());
    let plain = |wall: Wall| Container::new(wall, Vec::new());
    let container = match rectangle.map(|[width, height]| Wall::Rectangle(width, height)).or(circle.map(Wall::Circle)) {
        Some(wall) => plain(wall)?,
        None => {
            let sheet = sheet?;
            match (sheet.height(), length.or(area.zip(sheet.height()).map(|(area, height)| area / height)), sheet) {
                (Some(height), Some(length), _) => return Ok(Some(plain(Wall::Rectangle(length, height))?)),
                (_, None, Sheet::Closed(container)) => container,
                (_, None, Sheet::Strip(_)) => {
                    return Err(Error::new(
                        "the file gives a strip with no end, and packbench packs closed containers",
                        "set `length` or `spare` (--length 60, or --spare 0.1 for 10% more area than the items)",
                    ));
                }
                (None, Some(_), _) => {
                    return Err(Error::new("only a strip or a plain rectangle has a length", "leave out `length`"));
                }
            }
        }
    };
    match area {
        Some(area) => Ok(Some(scaled(&container, (area / container.area()).sqrt())?)),
        None => Ok(Some(container)),
    }
}

fn total_area(item: &Item) -> f64 {
    let Count::Limited(count) = item.count() else { unreachable!("no reader makes an unlimited item") };
    count as f64 * item.shape().area()
}

/// Scaled about the origin, forbidden regions and all.
fn scaled(container: &Container, factor: f64) -> Result<Container, Invalid> {
    let scale = |ring: &Polygon| polygon(&ring.vertices().iter().map(|&p| (p * factor).into()).collect::<Vec<_>>());
    let wall = match container.wall() {
        Wall::Circle(radius) => Wall::Circle(radius * factor),
        Wall::Rectangle(width, height) => Wall::Rectangle(width * factor, height * factor),
        Wall::Polygon(outline) => Wall::Polygon(scale(outline)?),
        Wall::Strip(height) => Wall::Strip(height * factor),
        Wall::Region(region) => Wall::Polygon(scale(region.outline())?),
    };
    Container::new(wall, container.forbidden().iter().map(scale).collect::<Result<_, _>>()?)
}
