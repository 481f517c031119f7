//! The checks that need no geometry: item numbers, counts and angles.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Fault;
use crate::model::{Count, Instance, MAX_ITEMS, Placement, Rotation};

/// An angle this far from an allowed one counts as allowed. Overlap is judged at the angle as given.
const ANGLE_TOLERANCE: f64 = 1e-9;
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
    let needs_all = !instance.objective().is_maximized();
    tally(instance, layout).into_iter().enumerate().filter_map(move |(item, placed)| {
        match instance.items()[item].count() {
            Count::Limited(count) if placed > count || (needs_all && placed < count) => {
                Some(Fault::Count { item, placed, count })
            }
            _ => None,
        }
    })
}

pub(super) fn wrong_angles(instance: &Instance, layout: &[Placement]) -> impl Iterator<Item = Fault> {
    let step = match instance.rotation() {
        Rotation::None => Some(TAU),
        Rotation::RightAngle => Some(FRAC_PI_2),
        Rotation::Free => None,
    };
    // Through the sine and cosine, as the geometry sees it: a huge multiple of the rounded step is no multiple of π.
    let reduced = |angle: f64| libm::atan2(libm::sin(angle), libm::cos(angle));
    let is_wrong =
        move |angle: f64| step.is_some_and(|step| libm::remainder(reduced(angle), step).abs() > ANGLE_TOLERANCE);
    let wrong = layout.iter().enumerate().filter(move |(_, at)| is_wrong(at.angle));
    wrong.map(|(placement, at)| Fault::Angle { placement, angle: at.angle })
}
