//! Feasibility and value. Written for plainness, and shares no overlap code with any solver.

mod body;
mod fault;
mod rules;
#[cfg(test)]
mod tests;
mod value;
mod wall;

use std::collections::BTreeMap;

use body::Body;
pub use fault::Fault;
pub(crate) use value::centre_of_mass;

use crate::geometry::{BoxTree, Polygon};
use crate::model::{Container, Instance, Objective, Placement};

/// How deep an item may penetrate, as a share of the container's diameter (the layout's, where there is none).
pub(crate) const TOLERANCE: f64 = crate::model::DIAMETER_TOLERANCE;
/// A heap of 10,000 items has 50 million overlaps; nobody reads past the first few.
pub(crate) const MOST_FAULTS: usize = 1000;

/// The value of a feasible layout, or its faults (the first thousand).
pub fn verify(instance: &Instance, layout: &[Placement]) -> Result<f64, Vec<Fault>> {
    let mut faults = rules::unusable_placements(instance, layout);
    if faults.is_empty() {
        faults.extend(rules::wrong_counts(instance, layout));
        faults.extend(rules::wrong_angles(instance, layout));
        let bodies = body::place(instance, layout);
        let tolerance = TOLERANCE * instance.container().map_or_else(|| body::diameter(&bodies), Container::diameter);
        if let Some(container) = instance.container() {
            faults.extend(wall::crossings(container.wall(), &bodies, tolerance));
            faults.extend(trespasses(container.forbidden(), &bodies, tolerance));
        }
        if instance.objective() != Objective::MinOverlap {
            faults.extend(overlaps(&bodies, tolerance));
        }
        if faults.is_empty() {
            return Ok(value::of(instance, layout, &bodies, tolerance));
        }
    }
    faults.truncate(MOST_FAULTS);
    Err(faults)
}

fn overlaps(bodies: &[Body], tolerance: f64) -> impl Iterator<Item = Fault> {
    let pairs = penetrations(bodies, bodies, tolerance, |a, b| a < b);
    pairs.into_iter().map(|((first, second), depth)| Fault::Overlap { first, second, depth })
}

fn trespasses(forbidden: &[Polygon], bodies: &[Body], tolerance: f64) -> impl Iterator<Item = Fault> {
    let parts = |(region, polygon): (usize, &Polygon)| {
        polygon.convex_parts().into_iter().map(move |ring| Body::new(region, ring, 0.0))
    };
    let regions: Vec<Body> = forbidden.iter().enumerate().flat_map(parts).collect();
    let pairs = penetrations(bodies, &regions, tolerance, |_, _| true);
    pairs.into_iter().map(|((placement, region), depth)| Fault::Forbidden { placement, region, depth })
}

/// The deepest penetration beyond the tolerance, for each pair of owners that `counts`.
fn penetrations(
    bodies: &[Body],
    others: &[Body],
    tolerance: f64,
    counts: impl Fn(usize, usize) -> bool,
) -> BTreeMap<(usize, usize), f64> {
    let tree = BoxTree::new(others.iter().map(|other| other.bounds));
    let mut deepest = BTreeMap::new();
    for body in bodies {
        tree.for_each(&body.bounds, |index| {
            let other = &others[index];
            if counts(body.owner, other.owner) {
                let depth = body.depth(other);
                if depth > tolerance {
                    let entry = deepest.entry((body.owner, other.owner)).or_insert(depth);
                    *entry = depth.max(*entry);
                }
            }
        });
        if deepest.len() >= MOST_FAULTS {
            break;
        }
    }
    deepest
}

/// Whether a stated value differs from the verifier's by more than rounding.
pub(crate) fn is_false_claim(claimed: f64, value: f64) -> bool {
    (claimed - value).abs() > 1e-6 * value.abs()
}
