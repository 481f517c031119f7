//! The objective value of a feasible layout.

use super::body::Body;
use super::placed::Placed;
use super::rules::tally;
use crate::geometry::{BoxTree, Point};
use crate::model::{Container, Instance, Objective, Placement, Wall};

pub(super) fn of(instance: &Instance, layout: &[Placement], items: &[Placed], tolerance: f64) -> f64 {
    let reach = |centre: Point| items.iter().map(|item| item.hull().reach(centre)).fold(0.0, f64::max);
    match instance.objective() {
        Objective::MaxCount | Objective::MaxArea | Objective::MaxValue => {
            // Summed by item, so that the order of the placements cannot change the last digit.
            let placed = tally(instance, layout).into_iter().enumerate();
            placed.fold(0.0, |sum, (item, placed)| sum + placed as f64 * instance.worth(item))
        }
        Objective::MinRadius => reach(Point::ORIGIN),
        Objective::MinBalancedRadius => reach(centre_of_mass(instance, layout)),
        Objective::MinOverlap => square_hull_overlap(items, tolerance),
        Objective::MinLength => {
            items.iter().map(|item| item.bounds.max.x).fold(0.0, f64::max)
                + instance.container().map_or(0.0, Container::margin)
        }
        Objective::MinScale => least_scale(instance.container().expect("min-scale has a container"), items),
    }
}

/// The wall is convex and holds the origin, so each of its sides asks for a scale of its own.
fn least_scale(container: &Container, items: &[Placed]) -> f64 {
    let moving: Vec<_> = container.wall().sides_from_origin().into_iter().filter(|&(_, offset)| offset > 0.0).collect();
    let of_item = |hull: Body| match container.wall() {
        Wall::Circle(radius) => (hull.reach(Point::ORIGIN) + container.margin()) / radius,
        _ => moving
            .iter()
            .map(|&(outward, offset)| (hull.reach_along(outward) + container.margin()) / offset)
            .fold(0.0, f64::max),
    };
    items.iter().map(Placed::hull).map(of_item).fold(0.0, f64::max)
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
            if index < other && circle.conflict(&circles[other], 0.0, tolerance).is_some() {
                let (a, b) = (circle.bounds, circles[other].bounds);
                total += (a.max.x.min(b.max.x) - a.min.x.max(b.min.x)) * (a.max.y.min(b.max.y) - a.min.y.max(b.min.y));
            }
        });
    }
    total
}
