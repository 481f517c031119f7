//! The checks that need no geometry: item numbers, counts, angles and mirror images.

use super::Fault;
use crate::model::{Count, Instance, MAX_ITEMS, Placement};

/// Beyond this many times its own size from the origin, an item's corners keep only four digits.
const FARTHEST: f64 = 1e12;

/// Placements that no other check can work with.
pub(super) fn unusable_placements(instance: &Instance, layout: &[Placement]) -> Vec<Fault> {
    if layout.len() > MAX_ITEMS {
        return vec![Fault::TooMany { placements: layout.len() }];
    }
    let sizes: Vec<f64> = instance.items().iter().map(|item| item.shape().area().sqrt()).collect();
    let fault = |(placement, at): (usize, &Placement)| match sizes.get(at.item) {
        None => Some(Fault::NoSuchItem { placement, item: at.item }),
        Some(_) if !(at.position().is_finite() && at.angle.is_finite()) => Some(Fault::NotFinite { placement }),
        Some(size) if at.position().length() > FARTHEST * size => Some(Fault::TooFar { placement }),
        Some(_) => None,
    };
    layout.iter().enumerate().filter_map(fault).collect()
}

/// How often each item is placed.
pub(super) fn tally(instance: &Instance, layout: &[Placement]) -> Vec<usize> {
    let mut placed = vec![0; instance.items().len()];
    layout.iter().for_each(|placement| placed[placement.item] += 1);
    placed
}

pub(super) fn wrong_counts(instance: &Instance, layout: &[Placement]) -> impl Iterator<Item = Fault> {
    let needs_all = instance.objective().places_all();
    tally(instance, layout).into_iter().enumerate().filter_map(move |(item, placed)| {
        match instance.items()[item].count() {
            Count::Limited(count) if placed > count || (needs_all && placed < count) => {
                Some(Fault::Count { item, placed, count })
            }
            _ => None,
        }
    })
}

/// Overlap is judged at the angle as given, not at the allowed one next to it.
pub(super) fn wrong_angles(instance: &Instance, layout: &[Placement]) -> impl Iterator<Item = Fault> {
    let wrong = layout.iter().enumerate().filter(|(_, at)| !instance.poses(at.item).allows(at.angle));
    wrong.map(|(placement, at)| Fault::Angle { placement, angle: at.angle })
}

pub(super) fn wrong_mirrors(instance: &Instance, layout: &[Placement]) -> impl Iterator<Item = Fault> {
    let wrong = layout.iter().enumerate().filter(|(_, at)| at.mirror && !instance.poses(at.item).may_mirror());
    wrong.map(|(placement, _)| Fault::Mirror { placement })
}
