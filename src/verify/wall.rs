//! Whether items keep within the container's wall, and the margin from it.

use std::f64::consts::TAU;

use super::body::Body;
use super::figure::Figure;
use super::placed::{Conflict, Placed};
use super::{Fault, MOST_FAULTS};
use crate::geometry::{BoxTree, ConvexRegion, Point, Polygon, edges};
use crate::model::{Container, Objective, Wall};

const RIM_SAMPLES: usize = 180;

pub(super) fn crossings(container: &Container, objective: Objective, items: &[Placed], tolerance: f64) -> Vec<Fault> {
    let margin = container.margin();
    // For a convex wall, which holds an item just when it holds its hull. The excess is negative inside.
    let convex = |excess: &dyn Fn(&Body) -> f64| {
        faults(items, |item| judge(excess(&item.hull()), margin, tolerance.min(item.figure.tolerance)))
    };
    match container.wall() {
        wall if objective == Objective::MinScale => {
            // Scaling moves every side out of the way, but for those through the origin.
            let fixed: Vec<_> = wall.sides_from_origin().into_iter().filter(|&(_, offset)| offset == 0.0).collect();
            convex(&|hull| {
                fixed.iter().map(|&(outward, _)| hull.reach_along(outward)).fold(f64::NEG_INFINITY, f64::max)
            })
        }
        Wall::Circle(radius) => convex(&|hull| hull.reach(Point::ORIGIN) - radius),
        wall @ (Wall::Rectangle(..) | Wall::Strip(_)) => convex(&|hull| {
            let (below, above) = (-hull.bounds.min, hull.bounds.max - wall.bounds().max);
            below.x.max(below.y).max(above.x).max(above.y)
        }),
        Wall::Region(region) => convex(&|hull| {
            let grown_by = |radius: f64| {
                let outside = |&corner: &Point| circle_outside(region, &Body::new(vec![corner], radius));
                hull.points.iter().map(outside).fold(0.0, f64::max)
            };
            let outside = grown_by(hull.radius);
            if outside > 0.0 || margin == 0.0 { outside } else { grown_by(hull.radius + margin).min(margin) - margin }
        }),
        Wall::Polygon(polygon) => polygon_crossings(polygon, margin, items, tolerance),
    }
}

fn judge(excess: f64, margin: f64, tolerance: f64) -> Option<Conflict> {
    if excess > tolerance {
        return Some(Conflict::Depth(excess));
    }
    (excess + margin > tolerance).then(|| Conflict::Distance(excess.min(0.0).abs()))
}

fn faults(items: &[Placed], conflict: impl Fn(&Placed) -> Option<Conflict>) -> Vec<Fault> {
    // A wall has no holes, so those of an item make no difference.
    let fault = |(placement, item): (usize, &Placed)| match conflict(&item.solid())? {
        Conflict::Depth(depth) => Some(Fault::Outside { placement, depth }),
        Conflict::Distance(distance) => Some(Fault::NearWall { placement, distance }),
    };
    items.iter().enumerate().filter_map(fault).take(MOST_FAULTS).collect()
}

fn polygon_crossings(polygon: &Polygon, margin: f64, items: &[Placed], tolerance: f64) -> Vec<Fault> {
    let figures: Vec<Figure> = edges(polygon.vertices()).map(Figure::of_segment).collect();
    let sides: Vec<Placed> = figures.iter().map(Placed::fixed).collect();
    let tree = BoxTree::new(sides.iter().map(|side| side.bounds));
    faults(items, |item| {
        let (mut excess, mut is_near_a_side) = (f64::NEG_INFINITY, false);
        tree.for_each(&item.bounds.grown(margin), |side| {
            is_near_a_side = true;
            match item.conflict(&sides[side], margin, tolerance) {
                Some(Conflict::Depth(depth)) => excess = excess.max(depth),
                Some(Conflict::Distance(distance)) => excess = excess.max(-distance),
                None => {}
            }
        });
        let bodies = if is_near_a_side { item.parts() } else { vec![item.hull()] };
        let excess = bodies.iter().filter_map(|body| middle_outside(polygon, body)).fold(excess, f64::max);
        judge(excess, margin, tolerance.min(item.figure.tolerance))
    })
}

/// A body that no side of the polygon cuts is wholly in or wholly out, and its middle tells which.
fn middle_outside(polygon: &Polygon, body: &Body) -> Option<f64> {
    let middle = body.points.iter().fold(Point::ORIGIN, |sum, &point| sum + point) / body.points.len() as f64;
    (!polygon.contains(middle)).then(|| polygon.distance_to_boundary(middle) + body.radius)
}

fn circle_outside(region: &ConvexRegion, circle: &Body) -> f64 {
    if circle.radius == 0.0 {
        return region.distance_outside(circle.points[0]);
    }
    let rim = |angle: f64| circle.points[0] + Point::direction(angle) * circle.radius;
    if circle.bounds.corners().iter().all(|&corner| region.contains(corner)) {
        return 0.0;
    }
    let worst_angles = region.inequalities().iter().flat_map(|inequality| {
        peaks(|angle| Some(inequality.at(rim(angle)).value).filter(|value| !value.is_nan()).unwrap_or(f64::INFINITY))
    });
    worst_angles.map(|angle| region.distance_outside(rim(angle))).fold(0.0, f64::max)
}

/// The angles at which a function on the circle has its local maxima, and angle 0 in case it is constant.
fn peaks(height: impl Fn(f64) -> f64) -> Vec<f64> {
    let step = TAU / RIM_SAMPLES as f64;
    let samples: Vec<f64> = (0..RIM_SAMPLES).map(|index| height(step * index as f64)).collect();
    let is_peak = |&index: &usize| {
        samples[index] > samples[(index + RIM_SAMPLES - 1) % RIM_SAMPLES]
            && samples[index] >= samples[(index + 1) % RIM_SAMPLES]
    };
    let climb = |index: usize| {
        let (mut angle, mut stride) = (step * index as f64, step);
        for _ in 0..24 {
            stride /= 2.0;
            angle = [angle - stride, angle + stride, angle]
                .into_iter()
                .max_by(|a, b| height(*a).total_cmp(&height(*b)))
                .unwrap_or(angle);
        }
        angle
    };
    (0..RIM_SAMPLES).filter(is_peak).map(climb).chain([0.0]).collect()
}
