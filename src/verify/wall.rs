//! How far items reach past the container's wall.

use std::f64::consts::TAU;

use super::body::Body;
use super::figure::{Figure, Placed};
use super::{Fault, MOST_FAULTS};
use crate::geometry::{BoxTree, ConvexRegion, Point, Polygon, edges};
use crate::model::Wall;

const RIM_SAMPLES: usize = 180;

pub(super) fn crossings(wall: &Wall, items: &[Placed], tolerance: f64) -> Vec<Fault> {
    let figures: Vec<Figure> = match wall {
        Wall::Polygon(polygon) => edges(polygon.vertices()).map(Figure::of_segment).collect(),
        _ => Vec::new(),
    };
    let sides: Vec<Placed> = figures.iter().map(Figure::fixed).collect();
    let tree = BoxTree::new(sides.iter().map(|side| side.bounds));
    let crossing = |(placement, item): (usize, &Placed)| {
        let (mut depth, mut is_near_a_side) = (0.0_f64, false);
        tree.for_each(&item.bounds, |side| {
            is_near_a_side = true;
            depth = depth.max(item.penetration(&sides[side], tolerance).unwrap_or(0.0));
        });
        // Any other wall is convex, and holds an item just when it holds its hull.
        let bodies = if is_near_a_side { item.parts() } else { vec![item.hull()] };
        let depth = bodies.iter().map(|body| excess(wall, body)).fold(depth, f64::max);
        (depth > tolerance.min(item.figure.tolerance)).then_some(Fault::Outside { placement, depth })
    };
    items.iter().enumerate().filter_map(crossing).take(MOST_FAULTS).collect()
}

fn excess(wall: &Wall, body: &Body) -> f64 {
    match wall {
        Wall::Circle(radius) => body.reach(Point::ORIGIN) - radius,
        Wall::Rectangle(width, height) => {
            let (min, max) = (body.bounds.min, body.bounds.max);
            (-min.x).max(-min.y).max(max.x - width).max(max.y - height)
        }
        Wall::Polygon(polygon) => middle_outside(polygon, body),
        Wall::Region(region) if body.radius > 0.0 => circle_outside(region, body),
        Wall::Region(region) => body.points.iter().map(|&corner| region.distance_outside(corner)).fold(0.0, f64::max),
    }
}

/// A body that no side of the polygon cuts is wholly in or wholly out, and its middle tells which.
fn middle_outside(polygon: &Polygon, body: &Body) -> f64 {
    let middle = body.points.iter().fold(Point::ORIGIN, |sum, &point| sum + point) / body.points.len() as f64;
    if polygon.contains(middle) { 0.0 } else { polygon.distance_to_boundary(middle) + body.radius }
}

fn circle_outside(region: &ConvexRegion, circle: &Body) -> f64 {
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
