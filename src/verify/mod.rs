//! Feasibility and value. Written for plainness, and shares no overlap code with any solver.

mod appraiser;
mod arrangement;
mod body;
pub(crate) mod exact;
mod fault;
mod figure;
mod placed;
#[cfg(test)]
mod properties;
mod rules;
#[cfg(test)]
mod tests;
mod value;
mod wall;

use std::collections::BTreeMap;

pub(crate) use appraiser::Appraiser;
pub use arrangement::Arrangement;
pub use fault::Fault;
pub(crate) use fault::Finding;
use figure::Figure;
use placed::{Conflict, Placed};
pub(crate) use value::centre_of_mass;

use crate::geometry::BoxTree;
use crate::model::{Container, Instance, Objective, Placement};

/// How deep an item may penetrate, as a share of the container's diameter (the layout's, where that has no fixed size).
/// Each item narrows this by its own tolerance.
pub(crate) const TOLERANCE: f64 = crate::model::DIAMETER_TOLERANCE;
/// A heap of 10,000 items has 50 million overlaps; nobody reads past the first few.
pub(crate) const MOST_FAULTS: usize = 1000;

/// The value of a feasible layout, or its faults (the first thousand).
pub fn verify(instance: &Instance, layout: &[Placement]) -> Result<f64, Vec<Fault>> {
    let mut faults = rules::unusable_placements(instance, layout);
    if faults.is_empty() {
        faults.extend(rules::wrong_counts(instance, layout));
        faults.extend(rules::wrong_angles(instance, layout));
        faults.extend(rules::wrong_mirrors(instance, layout));
        let figures: Vec<Figure> = instance.items().iter().map(Figure::of_item).collect();
        let items = place(&figures, layout);
        let of_layout = || body::diameter(items.iter().map(Placed::hull));
        let tolerance = TOLERANCE * instance.fixed_container().map_or_else(of_layout, Container::diameter);
        if let Some(container) = instance.container() {
            faults.extend(wall::crossings(container, instance.objective(), &items, tolerance));
            faults.extend(trespasses(container, &items, tolerance));
        }
        if instance.objective() != Objective::MinOverlap {
            faults.extend(overlaps(&items, instance.gap(), tolerance));
        }
        if faults.is_empty() {
            return Ok(value::of(instance, layout, &items, tolerance));
        }
    }
    faults.truncate(MOST_FAULTS);
    Err(faults)
}

/// What the value would be if the layout had no faults. Only for drawing one that has; it must name known items.
pub(crate) fn value_despite_faults(instance: &Instance, layout: &[Placement]) -> f64 {
    let figures: Vec<Figure> = instance.items().iter().map(Figure::of_item).collect();
    value::of(instance, layout, &place(&figures, layout), 0.0)
}

fn place<'a>(figures: &'a [Figure], layout: &[Placement]) -> Vec<Placed<'a>> {
    layout.iter().map(|placement| Placed::new(&figures[placement.item], placement)).collect()
}

fn overlaps(items: &[Placed], gap: f64, tolerance: f64) -> impl Iterator<Item = Fault> + use<> {
    conflicts(items, items, gap, tolerance, |a, b| a < b).into_iter().map(
        |((first, second), conflict)| match conflict {
            Conflict::Depth(depth) => Fault::Overlap { first, second, depth },
            Conflict::Distance(distance) => Fault::Gap { first, second, distance },
        },
    )
}

fn trespasses(container: &Container, items: &[Placed], tolerance: f64) -> impl Iterator<Item = Fault> + use<> {
    let figures: Vec<Figure> = container.forbidden().iter().map(Figure::of_polygon).collect();
    let regions: Vec<Placed> = figures.iter().map(Placed::fixed).collect();
    let pairs = conflicts(items, &regions, container.margin(), tolerance, |_, _| true);
    pairs.into_iter().map(|((placement, region), conflict)| match conflict {
        Conflict::Depth(depth) => Fault::Forbidden { placement, region, depth },
        Conflict::Distance(distance) => Fault::NearForbidden { placement, region, distance },
    })
}

/// Where the clearance is not kept, by the indices of each pair that `counts`.
fn conflicts(
    items: &[Placed],
    others: &[Placed],
    clearance: f64,
    tolerance: f64,
    counts: impl Fn(usize, usize) -> bool,
) -> BTreeMap<(usize, usize), Conflict> {
    let tree = BoxTree::new(others.iter().map(|other| other.bounds));
    let mut found = BTreeMap::new();
    for (index, item) in items.iter().enumerate() {
        let is_full = tree.any(&item.bounds.grown(clearance), |other| {
            if counts(index, other) {
                found.extend(
                    item.conflict(&others[other], clearance, tolerance).map(|conflict| ((index, other), conflict)),
                );
            }
            found.len() >= MOST_FAULTS
        });
        if is_full {
            break;
        }
    }
    found
}

/// Whether a stated value differs from the verifier's by more than rounding.
pub(crate) fn is_false_claim(claimed: f64, value: f64) -> bool {
    (claimed - value).abs() > 1e-6 * value.abs()
}
