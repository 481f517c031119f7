//! The objective value of a feasible layout.

use super::figure::Placed;
use super::rules::tally;
use crate::geometry::{BoxTree, Point};
use crate::model::{Instance, Objective, Placement};

pub(super) fn of(instance: &Instance, layout: &[Placement], items: &[Placed], tolerance: f64) -> f64 {
    let reach = |centre: Point| items.iter().map(|item| item.hull().reach(centre)).fold(0.0, f64::max);
    match instance.objective() {
        Objective::MaxCount | Objective::MaxArea => {
            // Summed by item, so that the order of the placements cannot change the last digit.
            let placed = tally(instance, layout).into_iter().enumerate();
            placed.fold(0.0, |sum, (item, placed)| sum + placed as f64 * instance.worth(item))
        }
        Objective::MinRadius => reach(Point::ORIGIN),
        Objective::MinBalancedRadius => reach(centre_of_mass(instance, layout)),
        Objective::MinOverlap => square_hull_overlap(items, tolerance),
    }
}

pub(crate) fn centre_of_mass(instance: &Instance, layout: &[Placement]) -> Point {
    let (mut moment, mut mass) = (Point::ORIGIN, 0.0);
    for placement in layout {
        let item = &instance.items()[placement.item];
        moment += placement.transform()(item.center_of_mass()) * item.mass();
        mass += item.mass();
    }
    moment / mass
}

/// Correia et al.: each pair of circles that overlap adds the area that their bounding squares share.
fn square_hull_overlap(circles: &[Placed], tolerance: f64) -> f64 {
    let tree = BoxTree::new(circles.iter().map(|circle| circle.bounds));
    let mut total = 0.0;
    for (index, circle) in circles.iter().enumerate() {
        tree.for_each(&circle.bounds, |other| {
            if index < other && circle.penetration(&circles[other], tolerance).is_some() {
                let (a, b) = (circle.bounds, circles[other].bounds);
                total += (a.max.x.min(b.max.x) - a.min.x.max(b.min.x)) * (a.max.y.min(b.max.y) - a.min.y.max(b.min.y));
            }
        });
    }
    total
}
