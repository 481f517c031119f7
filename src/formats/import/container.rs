//! The container of an imported instance: the file's or the user's, cut or scaled as asked.

use super::{Options, Smallest};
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
        let is_plain = bounds.min == Point::ORIGIN && is_rectangle(&outline);
        let wall = if is_plain { Wall::Rectangle(bounds.max.x, bounds.max.y) } else { Wall::Polygon(outline) };
        Container::new(wall, forbidden).map(Sheet::Closed)
    }

    /// A rectangular board stands for the strip of its height.
    fn into_strip(self) -> Result<Container, Error> {
        let (height, forbidden) = match &self {
            Sheet::Strip(height) => (Some(*height), Vec::new()),
            Sheet::Closed(board) => match board.wall() {
                Wall::Rectangle(_, height) => (Some(*height), board.forbidden().to_vec()),
                Wall::Polygon(outline) if is_rectangle(outline) && board.forbidden().is_empty() => {
                    (Some(outline.bounds().max.y - outline.bounds().min.y), Vec::new())
                }
                _ => (None, Vec::new()),
            },
        };
        let height = height.ok_or_else(|| {
            Error::new(
                "min-length needs a strip, and the file's container is none",
                "set `strip` (--strip) to a height",
            )
        })?;
        Ok(Container::new(Wall::Strip(height), forbidden)?)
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

/// With its sides along the axes.
fn is_rectangle(outline: &Polygon) -> bool {
    let corners = outline.bounds().corners();
    outline.vertices().len() == 4 && outline.vertices().iter().all(|vertex| corners.contains(vertex))
}

/// The user's objective, or else the one that the container and the file suggest.
pub(super) fn objective(sheet: &Result<Sheet, Error>, own: Option<Objective>, options: &Options) -> Objective {
    let is_open = matches!(options, Options { rectangle: None, circle: None, length: None, spare: None, .. });
    options.objective.unwrap_or(match sheet {
        _ if options.smallest.is_some() => Objective::MinScale,
        Ok(Sheet::Strip(_)) if is_open => Objective::MinLength,
        _ => own.unwrap_or(Objective::MaxArea),
    })
}

fn check(objective: Objective, options: &Options) -> Result<(), Error> {
    let &Options { rectangle, circle, strip, smallest, length, spare, board, .. } = options;
    let given = [
        ("rectangle", rectangle.is_some()),
        ("circle", circle.is_some()),
        ("strip", strip.is_some()),
        ("smallest", smallest.is_some()),
        ("length", length.is_some()),
        ("spare", spare.is_some()),
        ("board", board.is_some()),
        ("fraction", options.fraction.is_some()),
    ];
    let given: Vec<&str> = given.iter().filter(|(_, is_given)| *is_given).map(|(name, _)| *name).collect();
    let unfit =
        given.iter().copied().chain(options.margin.map(|_| "margin")).find_map(|name| match (objective, name) {
            _ if !objective.has_container() => Some(("finds its own circle, so it takes no container", name)),
            (Objective::MinLength, "rectangle" | "circle" | "length" | "spare") => {
                Some(("finds the length of a strip, whose height is the file's or `strip` (--strip)", name))
            }
            (_, "smallest") if objective != Objective::MinScale => {
                Some(("is not what `smallest` asks for", "objective"))
            }
            _ => None,
        });
    if let Some((problem, name)) = unfit {
        return Err(Error::new(format!("{} {problem}", objective.name()), format!("leave out `{name}`")));
    }
    if !matches!(
        given[..],
        [] | [_] | ["rectangle" | "circle", "spare"] | ["strip", "length" | "spare"] | ["length" | "spare", "board"]
    ) {
        return Err(Error::new(format!("`{}` do not go together", given.join("` and `")), "leave one out"));
    }
    if let Some(spare) = spare.filter(|spare| !(*spare > -1.0 && spare.is_finite())) {
        return Err(Error::new(format!("the spare area is {spare}"), "give a share above -1, such as 0.1 for 10%"));
    }
    Ok(())
}

pub(super) fn choose(
    sheet: Result<Sheet, Error>,
    items: &[Item],
    objective: Objective,
    options: &Options,
) -> Result<Option<Container>, Error> {
    check(objective, options)?;
    if !objective.has_container() {
        return Ok(None);
    } else if objective == Objective::MinLength {
        return sheet?.into_strip().map(Some);
    }
    let &Options { rectangle, circle, smallest, length, spare, .. } = options;
    let area = spare.map(|spare| total_area(items).map(|area| (1.0 + spare) * area)).transpose()?;
    let plain = |wall: Wall| Container::new(wall, Vec::new());
    let rectangle = rectangle.or((smallest == Some(Smallest::Square)).then_some([1.0, 1.0]));
    let circle = circle.or((smallest == Some(Smallest::Circle)).then_some(1.0));
    let container = match rectangle.map(|[width, height]| Wall::Rectangle(width, height)).or(circle.map(Wall::Circle)) {
        Some(wall) => plain(wall)?,
        None => {
            let sheet = sheet?;
            match (sheet.height(), length.or(area.zip(sheet.height()).map(|(area, height)| area / height)), sheet) {
                (Some(height), Some(length), _) => return Ok(Some(plain(Wall::Rectangle(length, height))?)),
                (_, None, Sheet::Closed(container)) => container,
                (_, None, Sheet::Strip(_)) => {
                    return Err(Error::new(
                        format!("this is a strip with no end, and {} needs a closed container", objective.name()),
                        "choose min-length, or set `length` or `spare` (--length 60, or --spare 0.1 for 10% more \
                         area than the items)",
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

fn total_area(items: &[Item]) -> Result<f64, Error> {
    let area = |item: &Item| match item.count() {
        Count::Limited(count) => Ok(count as f64 * item.area()),
        Count::Unlimited => Err(Error::new("unlimited items have no total area", "leave out `spare`")),
    };
    items.iter().map(area).sum()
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
