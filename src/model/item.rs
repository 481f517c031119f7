//! The things to pack.

use std::f64::consts::PI;

use super::holes::Holes;
use super::invalid::{coordinate, not_negative, positive};
use super::{Invalid, Turning};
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

/// A shape, perhaps with holes, and all that is said about its copies.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    name: Option<String>,
    shape: Shape,
    holes: Holes,
    area: f64,
    count: Count,
    value: Option<f64>,
    /// Its own rules, which replace the instance's.
    pub(super) turning: Option<Turning>,
    mirror: Option<bool>,
    mass: f64,
    centre_of_mass: Point,
    least_width: f64,
}

fn some(count: Count) -> Result<Count, Invalid> {
    if count == Count::Limited(0) {
        return Err(Invalid::new("the count is 0", "give 1 or more, or remove the item").within("count"));
    }
    Ok(count)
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
        let count = some(count)?;
        Ok(Item {
            name: None,
            holes: Holes::default(),
            area: shape.area(),
            value: None,
            turning: None,
            mirror: None,
            mass: shape.area(),
            centre_of_mass: shape.centroid(),
            least_width: shape.least_width(),
            shape,
            count,
        })
    }

    pub(crate) fn with_count(self, count: Count) -> Result<Item, Invalid> {
        Ok(Item { count: some(count)?, ..self })
    }

    /// A blank name is no name.
    pub(crate) fn with_name(self, name: &str) -> Result<Item, Invalid> {
        if name.contains(char::is_control) {
            let problem = "the item's name spans lines or has a control character";
            return Err(Invalid::new(problem, "give a name of one line").within("name"));
        }
        Ok(Item { name: (!name.trim().is_empty()).then(|| name.to_owned()), ..self })
    }

    /// The mass and its centre follow, unless they were given.
    pub(crate) fn with_holes(self, holes: Vec<Polygon>) -> Result<Item, Invalid> {
        if holes == self.holes.rings {
            return Ok(self);
        }
        let holes = Holes::new(&self.shape, holes).map_err(|invalid| invalid.within("holes"))?;
        let area = holes.rings.iter().fold(self.shape.area(), |area, hole| area - hole.area());
        positive("root of the area left around the holes", area.sqrt()).map_err(|invalid| invalid.within("holes"))?;
        let mass = if self.mass == self.area { area } else { self.mass };
        let is_centred = self.centre_of_mass == self.centroid();
        let item = Item { holes, area, mass, ..self };
        Ok(if is_centred { Item { centre_of_mass: item.centroid(), ..item } } else { item })
    }

    pub(crate) fn with_value(self, value: f64) -> Result<Item, Invalid> {
        Ok(Item { value: Some(not_negative("value", value).map_err(|invalid| invalid.within("value"))?), ..self })
    }

    pub(crate) fn with_turning(self, turning: impl Into<Turning>) -> Item {
        Item { turning: Some(turning.into()), ..self }
    }

    pub(crate) fn with_mirror(self, mirror: bool) -> Item {
        Item { mirror: Some(mirror), ..self }
    }

    pub(crate) fn with_mass(self, mass: f64) -> Result<Item, Invalid> {
        Ok(Item { mass: positive("mass", mass).map_err(|invalid| invalid.within("mass"))?, ..self })
    }

    pub(crate) fn with_centre_of_mass(self, centre: Point) -> Result<Item, Invalid> {
        Ok(Item { centre_of_mass: coordinate(centre).map_err(|invalid| invalid.within("center_of_mass"))?, ..self })
    }

    /// The name, if it has one. Several items may share it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The shape, before any holes are cut.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The holes, in the item's own coordinates. They touch neither each other nor the outline.
    pub fn holes(&self) -> &[Polygon] {
        &self.holes.rings
    }

    /// Convex polygons that tile the shape less its holes. For a circle they tile a square around it.
    pub(crate) fn parts_around_holes(&self) -> &[Polygon] {
        self.holes.parts_around(&self.shape)
    }

    /// The area of one copy, less its holes.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// What one copy is worth under `max-value`: 0 or more, and its area unless given.
    pub fn value(&self) -> f64 {
        self.value.unwrap_or(self.area)
    }

    pub(crate) fn given_value(&self) -> Option<f64> {
        self.value
    }

    pub(crate) fn own_turning(&self) -> Option<&Turning> {
        self.turning.as_ref()
    }

    pub(crate) fn own_mirror(&self) -> Option<bool> {
        self.mirror
    }

    /// The centroid of the shape less its holes.
    pub(crate) fn centroid(&self) -> Point {
        let whole = self.shape.centroid();
        self.holes()
            .iter()
            .fold(whole, |centroid, hole| centroid - (hole.centroid() - whole) * (hole.area() / self.area))
    }

    /// The corners of the outline and the holes.
    pub(crate) fn vertex_count(&self) -> usize {
        self.holes().iter().chain(&self.shape.polygon()).map(|ring| ring.vertices().len()).sum()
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
