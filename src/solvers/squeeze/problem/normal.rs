//! What a shape is, whichever way the instance spells it.

use std::f64::consts::PI;

use super::form::Form;
use super::rectangle::upright_rectangle;
use super::simplify::{Allowance, simplified};
use crate::geometry::{Point, Polygon};
use crate::model::Shape;

/// A shape in the instance's units and its own coordinates.
pub enum Normal {
    Disc { radius: f64 },
    Rectangle { centre: Point, size: Point },
    Polygon(Polygon),
}

impl Normal {
    pub fn of(shape: &Shape) -> Normal {
        match *shape {
            Shape::Circle(radius) => Normal::Disc { radius },
            Shape::Rectangle(width, height) => {
                Normal::Rectangle { centre: Point::ORIGIN, size: Point::new(width, height) }
            }
            Shape::Polygon(ref polygon) => Normal::of_polygon(polygon),
        }
    }

    pub fn of_polygon(polygon: &Polygon) -> Normal {
        match upright_rectangle(polygon.vertices()) {
            Some((centre, size)) => Normal::Rectangle { centre, size },
            None => Normal::Polygon(polygon.clone()),
        }
    }

    pub fn area(&self) -> f64 {
        match self {
            Normal::Disc { radius } => PI * radius * radius,
            Normal::Rectangle { size, .. } => size.x * size.y,
            Normal::Polygon(polygon) => polygon.area(),
        }
    }

    pub fn centroid(&self) -> Point {
        match self {
            Normal::Disc { .. } => Point::ORIGIN,
            Normal::Rectangle { centre, .. } => *centre,
            Normal::Polygon(polygon) => polygon.centroid(),
        }
    }

    pub fn corners(&self) -> usize {
        if let Normal::Polygon(polygon) = self { polygon.vertices().len() } else { 0 }
    }

    /// About its centroid, with lengths in `unit`s. An outline of more than `most_corners` is simplified outwards.
    pub fn form(&self, unit: f64, is_upright: bool, most_corners: usize) -> Form {
        let form = match self {
            Normal::Disc { radius } => return Form::disc(radius / unit),
            Normal::Rectangle { size, .. } => Form::rectangle(*size / unit, is_upright),
            Normal::Polygon(polygon) if polygon.vertices().len() > most_corners => {
                let coarse = Polygon::new(simplified(polygon.vertices(), Allowance { area_share: 0.0, most_corners }));
                Form::polygon(coarse.as_ref().unwrap_or(polygon), self.centroid(), unit)
            }
            Normal::Polygon(polygon) => Form::polygon(polygon, self.centroid(), unit),
        };
        Form { area: self.area() / (unit * unit), ..form }
    }
}
