//! An item as a file gives it, and the item that the options make of it.

use super::angles::{Angles, Mirrors, degrees_of};
use super::{Notes, Options};
use crate::geometry::{Point, Polygon};
use crate::model::{Count, Invalid, Item, Shape, Turning, polygon};

pub(super) struct Part {
    /// How messages speak of it.
    pub label: String,
    pub item: Item,
    pub angles: Angles,
    /// The first release left out these three, so an option decides whether each joins the item.
    pub id: Option<String>,
    pub holes: Vec<Polygon>,
    pub mirrors: Option<Mirrors>,
}

impl Part {
    /// An item that is complete as it is.
    pub fn plain(label: String, item: Item) -> Part {
        Part { label, item, angles: Angles::Unstated, id: None, holes: Vec::new(), mirrors: None }
    }

    pub fn build(self, options: &Options, keeps_id: bool, notes: &mut Notes) -> Result<Item, Invalid> {
        let Part { label, mut item, angles, id, mut holes, mirrors } = self;
        let mut turning = angles.turning().filter(|_| options.rotation.is_none() && angles != Angles::Unstated);
        if let Some(mirrors) = mirrors.filter(|_| !options.mirror) {
            let turn = turning.as_ref().map_or(Some(0.0), |turning| mirrors.aligning_turn(turning));
            match turn {
                _ if options.lossy => notes.losses.push(format!("the mirror image of {label}")),
                None => notes.losses.push(format!("the mirror image of {label}, whose angles are not the item's")),
                Some(0.0) => item = item.with_mirror(true),
                Some(turn) => {
                    let outline = item.shape().polygon().expect("a file's mirrored items are polygons");
                    item = Item::new(Shape::Polygon(turned(&outline, turn)?), item.count())?.with_mirror(true);
                    holes = holes.iter().map(|hole| turned(hole, turn)).collect::<Result<_, _>>()?;
                    let degrees = turning.as_ref().and_then(degrees_of).unwrap_or_default();
                    turning = Some(Turning::listed(&degrees.iter().map(|angle| angle - turn).collect::<Vec<_>>())?);
                    notes.remarks.push(format!(
                        "{label} is turned by {turn} degrees and its angles back, so that negating x mirrors it as the file does"
                    ));
                }
            }
        }
        if !holes.is_empty() {
            match (!options.lossy).then(|| item.clone().with_holes(holes)) {
                None => notes.losses.push(format!("the holes of {label}")),
                Some(Err(invalid)) => notes.losses.push(format!("the holes of {label}, where {}", invalid.problem)),
                Some(Ok(with_holes)) => item = with_holes,
            }
        }
        if let Some(turning) = turning {
            item = item.with_turning(turning);
        }
        if let Some(id) = id.filter(|_| keeps_id) {
            item = item.with_name(&id.replace(char::is_control, " "))?;
        }
        match (options.copies, item.count()) {
            (Some(Count::Limited(copies)), Count::Limited(count)) => {
                item.with_count(Count::Limited(count.saturating_mul(copies)))
            }
            (Some(Count::Unlimited), _) => item.with_count(Count::Unlimited),
            _ => Ok(item),
        }
    }
}

/// About the origin. Quarter turns are exact.
fn turned(ring: &Polygon, degrees: f64) -> Result<Polygon, Invalid> {
    let Point { x: cos, y: sin } = Point::direction(degrees.to_radians());
    let (cos, sin) = if degrees % 90.0 == 0.0 { (cos.round(), sin.round()) } else { (cos, sin) };
    let turn = |point: &Point| [cos * point.x - sin * point.y + 0.0, sin * point.x + cos * point.y + 0.0];
    polygon(&ring.vertices().iter().map(turn).collect::<Vec<_>>())
}
