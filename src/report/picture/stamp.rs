//! Items that are drawn once and then referred to, so that many copies of a long outline make a small file.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::view::{Outline, View};
use crate::geometry::Point;
use crate::model::{Instance, Item, Placement};

/// An item gets a stamp if it has this many corners, and its copies have this many together.
const SHARED_CORNERS: usize = 16;
const SHARED_TOTAL_CORNERS: usize = 10_000;

/// An item's one drawing, in pixels about its anchor.
pub(super) struct Stamp {
    /// Made from the drawing, so that the pictures on one page never give one name to two drawings.
    name: String,
    drawing: Markup,
    anchor: Point,
}

/// The stamps, by item.
pub(super) fn stamps(instance: &Instance, layout: &[Placement], scale: f64) -> BTreeMap<usize, Stamp> {
    let mut copies = vec![0; instance.items().len()];
    layout.iter().for_each(|placement| copies[placement.item] += 1);
    let is_shared = |&(index, item): &(usize, &Item)| {
        item.vertex_count() >= SHARED_CORNERS && item.vertex_count() * copies[index] > SHARED_TOTAL_CORNERS
    };
    instance
        .items()
        .iter()
        .enumerate()
        .filter(is_shared)
        .map(|(index, item)| (index, Stamp::new(item, scale)))
        .collect()
}

impl Stamp {
    fn new(item: &Item, scale: f64) -> Stamp {
        let anchor = item.shape().centroid();
        let drawing = View { anchor: (anchor, Point::ORIGIN), scale }.draw(&Outline::of_item(item, |own| own), None);
        Stamp { name: format!("item-{:.16}", blake3::hash(drawing.0.as_bytes()).to_hex().as_str()), drawing, anchor }
    }

    pub fn definition(&self) -> Markup {
        html! { defs { g id=(self.name) { (self.drawing) } } }
    }

    pub fn copy(&self, view: &View, placement: &Placement, fill: &str) -> Markup {
        let at = view.pixel(placement.transform()(self.anchor));
        let degrees = -libm::atan2(libm::sin(placement.angle), libm::cos(placement.angle)).to_degrees();
        let mirror = if placement.mirror { "scale(-1 1)" } else { "" };
        let transform = format!("translate({} {})rotate({degrees:.3}){mirror}", at.x, at.y);
        html! { use href={ "#" (self.name) } transform=(transform) fill=(fill) {} }
    }
}
