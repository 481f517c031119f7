//! What a shape is, whichever way the instance spells it.

use std::f64::consts::{PI, TAU};

use super::form::{Form, QUARTERS};
use super::rectangle::upright_rectangle;
use super::simplify::{Allowance, simplified};
use crate::geometry::{Bounds, Point, Polygon, Turn};
use crate::model::{Shape, joined};

/// A circle with holes becomes a polygon of this many corners around it, which adds 0.08% to its area.
const CORNERS_OF_A_WASHER: usize = 64;

/// A shape in the instance's units and its own coordinates.
pub enum Normal {
    Disc { radius: f64 },
    Rectangle { centre: Point, size: Point },
    Polygon { outline: Polygon, holes: Vec<Polygon> },
}

impl Normal {
    /// The shape with these holes, perhaps mirrored, and then turned.
    pub fn of(shape: &Shape, holes: &[Polygon], is_mirrored: bool, turn: Turn) -> Normal {
        let posed = |polygon: &Polygon| {
            if !is_mirrored && turn == QUARTERS[0] {
                return polygon.clone();
            }
            polygon.mapped(|point| turn.apply(mirrored_if(is_mirrored, point)))
        };
        let outline = match *shape {
            Shape::Circle(radius) if holes.is_empty() => return Normal::Disc { radius },
            Shape::Circle(radius) => {
                let outline =
                    Polygon::new(around_circle(radius, CORNERS_OF_A_WASHER)).expect("a regular polygon is simple");
                return Normal::Polygon { outline, holes: holes.iter().map(posed).collect() };
            }
            Shape::Rectangle(width, height) => {
                let size = Point::new(width, height);
                if holes.is_empty() && turn == QUARTERS[0] {
                    return Normal::Rectangle { centre: Point::ORIGIN, size };
                }
                Polygon::from_bounds(Bounds { min: -size / 2.0, max: size / 2.0 })
            }
            Shape::Polygon(ref polygon) => joined(polygon),
        };
        match holes {
            [] => Normal::of_polygon(&posed(&outline)),
            _ => Normal::Polygon { outline: posed(&outline), holes: holes.iter().map(posed).collect() },
        }
    }

    pub fn of_polygon(polygon: &Polygon) -> Normal {
        match upright_rectangle(polygon.vertices()) {
            Some((centre, size)) => Normal::Rectangle { centre, size },
            None => Normal::Polygon { outline: polygon.clone(), holes: Vec::new() },
        }
    }

    pub fn area(&self) -> f64 {
        match self {
            Normal::Disc { radius } => PI * radius * radius,
            Normal::Rectangle { size, .. } => size.x * size.y,
            Normal::Polygon { outline, holes } => outline.area() - holes.iter().map(Polygon::area).sum::<f64>(),
        }
    }

    /// Of the outline, as if it had no holes.
    pub fn centroid(&self) -> Point {
        match self {
            Normal::Disc { .. } => Point::ORIGIN,
            Normal::Rectangle { centre, .. } => *centre,
            Normal::Polygon { outline, .. } => outline.centroid(),
        }
    }

    pub fn corners(&self) -> usize {
        match self {
            Normal::Disc { .. } | Normal::Rectangle { .. } => 0,
            Normal::Polygon { outline, holes } => holes.iter().chain([outline]).map(|ring| ring.vertices().len()).sum(),
        }
    }

    /// About its centroid, with lengths in `unit`s. An outline of more than `most_corners` is simplified outwards.
    pub fn form(&self, unit: f64, is_upright: bool, most_corners: usize) -> Form {
        let form = match self {
            Normal::Disc { radius } => return Form::disc(radius / unit),
            Normal::Rectangle { size, .. } => Form::rectangle(*size / unit, is_upright),
            Normal::Polygon { outline, holes } if self.corners() > most_corners => {
                let (outline, holes) = coarser(outline, holes, most_corners);
                Form::polygon(&outline, &holes, self.centroid(), unit)
            }
            Normal::Polygon { outline, holes } => Form::polygon(outline, holes, self.centroid(), unit),
        };
        Form { area: self.area() / (unit * unit), ..form }
    }
}

/// The outline grown, and the largest holes shrunk, with the corners shared evenly between them.
fn coarser(outline: &Polygon, holes: &[Polygon], most_corners: usize) -> (Polygon, Vec<Polygon>) {
    const LEAST_CORNERS_OF_A_RING: usize = 12;
    let mut holes = holes.to_vec();
    holes.sort_by(|a, b| b.area().total_cmp(&a.area()));
    holes.truncate((most_corners / LEAST_CORNERS_OF_A_RING).saturating_sub(1));
    let allowance = Allowance { area_share: 0.0, most_corners: most_corners / (holes.len() + 1) };
    let coarse = |ring: Vec<Point>, own: &Polygon| Polygon::new(simplified(&ring, allowance)).unwrap_or(own.clone());
    let holes = holes.iter().map(|hole| coarse(hole.vertices().iter().rev().copied().collect(), hole));
    (coarse(outline.vertices().to_vec(), outline), holes.collect())
}

pub fn mirrored_if(is_mirrored: bool, point: Point) -> Point {
    if is_mirrored { Point::new(-point.x, point.y) } else { point }
}

/// A regular polygon whose edges touch the circle. With a multiple of four corners, it has the circle's bounding box.
pub fn around_circle(radius: f64, corners: usize) -> Vec<Point> {
    let step = TAU / corners as f64;
    let reach = radius / libm::cos(step / 2.0);
    (0..corners).map(|corner| Point::direction(step * (corner as f64 + 0.5)) * reach).collect()
}
