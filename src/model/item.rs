//! The things to pack.

use std::f64::consts::PI;

use super::Invalid;
use super::invalid::{coordinate, positive};
use crate::geometry::{Bounds, Point, Polygon, least_width};

/// An item's shape, in its own coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A circle of this radius about the origin.
    Circle(f64),
    /// A rectangle of this width and height, centred on the origin.
    Rectangle(f64, f64),
    /// A simple polygon.
    Polygon(Polygon),
}

impl Shape {
    /// The area.
    pub fn area(&self) -> f64 {
        match self {
            Shape::Circle(radius) => PI * radius * radius,
            Shape::Rectangle(width, height) => width * height,
            Shape::Polygon(polygon) => polygon.area(),
        }
    }

    /// The outline of any shape but a circle.
    pub fn polygon(&self) -> Option<Polygon> {
        match self {
            Shape::Circle(_) => None,
            Shape::Rectangle(width, height) => {
                let corner = Point::new(width / 2.0, height / 2.0);
                Some(Polygon::from_bounds(Bounds { min: -corner, max: corner }))
            }
            Shape::Polygon(polygon) => Some(polygon.clone()),
        }
    }

    fn least_width(&self) -> f64 {
        match self {
            Shape::Circle(radius) => 2.0 * radius,
            Shape::Rectangle(width, height) => width.min(*height),
            Shape::Polygon(polygon) => least_width(polygon.vertices().iter().copied()),
        }
    }

    pub(crate) fn centroid(&self) -> Point {
        match self {
            Shape::Polygon(polygon) => polygon.centroid(),
            _ => Point::ORIGIN,
        }
    }
}

/// How many copies of an item there are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Count {
    /// This many.
    Limited(usize),
    /// As many as fit.
    Unlimited,
}

/// A shape with a count and a mass.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    shape: Shape,
    count: Count,
    mass: f64,
    centre_of_mass: Point,
    least_width: f64,
}

impl Item {
    /// An item of even density 1.
    pub(crate) fn new(shape: Shape, count: Count) -> Result<Item, Invalid> {
        match shape {
            Shape::Circle(radius) => positive("radius", radius).map_err(|invalid| invalid.within("circle")),
            Shape::Rectangle(width, height) => {
                positive("width", width).and(positive("height", height)).map_err(|invalid| invalid.within("rectangle"))
            }
            Shape::Polygon(_) => Ok(0.0),
        }?;
        if count == Count::Limited(0) {
            return Err(Invalid::new("the count is 0", "give 1 or more, or remove the item").within("count"));
        }
        Ok(Item {
            mass: shape.area(),
            centre_of_mass: shape.centroid(),
            least_width: shape.least_width(),
            shape,
            count,
        })
    }

    pub(crate) fn with_mass(self, mass: f64) -> Result<Item, Invalid> {
        Ok(Item { mass: positive("mass", mass).map_err(|invalid| invalid.within("mass"))?, ..self })
    }

    pub(crate) fn with_centre_of_mass(self, centre: Point) -> Result<Item, Invalid> {
        Ok(Item { centre_of_mass: coordinate(centre).map_err(|invalid| invalid.within("center_of_mass"))?, ..self })
    }

    /// The shape.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The area of one copy.
    pub fn area(&self) -> f64 {
        self.shape.area()
    }

    /// How many copies there are.
    pub fn count(&self) -> Count {
        self.count
    }

    /// The width of the narrowest strip that holds the shape.
    pub(crate) fn least_width(&self) -> f64 {
        self.least_width
    }

    /// The mass of one copy.
    pub fn mass(&self) -> f64 {
        self.mass
    }

    /// The centre of mass, in the item's own coordinates.
    pub fn center_of_mass(&self) -> Point {
        self.centre_of_mass
    }
}
