//! What the items go into.

use std::f64::consts::PI;

use super::Invalid;
use super::invalid::{not_negative, positive};
use crate::geometry::{Bounds, ConvexRegion, Inequality, Point, Polygon, RegionFault, diameter, edges};

/// The most characters in all of a region's inequalities: tracing its wall evaluates them very often.
const MAX_CONSTRAINT_TEXT: usize = 10_000;

/// A side that misses the origin by less than this share of its own length passes through it.
const THROUGH_ORIGIN: f64 = 1e-12;

/// A container's outer boundary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Wall {
    /// A circle of this radius about the origin.
    Circle(f64),
    /// A rectangle from the origin to this width and height.
    Rectangle(f64, f64),
    /// A simple polygon.
    Polygon(Polygon),
    /// A convex region given by inequalities.
    Region(ConvexRegion),
    /// A strip of this height: x from 0 without end, and y from 0 to the height.
    Strip(f64),
}

impl Wall {
    pub(crate) fn region(constraints: &[String]) -> Result<Wall, Invalid> {
        if constraints.iter().map(String::len).sum::<usize>() > MAX_CONSTRAINT_TEXT {
            let problem = format!("the inequalities are longer than the limit of {MAX_CONSTRAINT_TEXT} characters");
            return Err(Invalid::new(problem, "shorten them, or give the container as a polygon"));
        }
        let parse = |(index, text): (usize, &String)| {
            Inequality::parse(text).map_err(|fault| {
                let remedy = "write it like \"x^2/4 + 2*y <= 5\", with every `*` spelled out";
                Invalid::new(format!("in the inequality `{text}`: {fault}"), remedy).within(index)
            })
        };
        let inequalities = constraints.iter().enumerate().map(parse).collect::<Result<_, _>>()?;
        ConvexRegion::new(inequalities).map(Wall::Region).map_err(|fault| describe(fault, constraints))
    }

    /// The boundary of any wall but a circle or a strip. A region's is inscribed in it.
    pub(crate) fn polygon(&self) -> Option<Polygon> {
        match self {
            Wall::Circle(_) | Wall::Strip(_) => None,
            Wall::Rectangle(..) => Some(Polygon::from_bounds(self.bounds())),
            Wall::Polygon(polygon) => Some(polygon.clone()),
            Wall::Region(region) => Some(region.outline().clone()),
        }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        match self {
            Wall::Circle(radius) => Bounds::of([Point::ORIGIN]).grown(*radius),
            Wall::Rectangle(width, height) => Bounds { min: Point::ORIGIN, max: Point::new(*width, *height) },
            Wall::Polygon(polygon) => polygon.bounds(),
            Wall::Region(region) => region.outline().bounds(),
            Wall::Strip(height) => Bounds { min: Point::ORIGIN, max: Point::new(f64::INFINITY, *height) },
        }
    }

    pub(crate) fn area(&self) -> f64 {
        match self {
            Wall::Circle(radius) => PI * radius * radius,
            Wall::Rectangle(width, height) => width * height,
            Wall::Polygon(polygon) => polygon.area(),
            Wall::Region(region) => region.outline().area(),
            Wall::Strip(_) => f64::INFINITY,
        }
    }

    /// The outward normal of each side of its polygon, and how far that side lies beyond the origin.
    /// That is exactly 0 for a side through the origin, which scaling does not move.
    pub(crate) fn sides_from_origin(&self) -> Vec<(Point, f64)> {
        let side = |(from, to): (Point, Point)| {
            let outward = (to - from).right().unit();
            // Of the two ends, the nearer gives the lesser rounding.
            let offset = outward.dot(if from.length() <= to.length() { from } else { to });
            let is_through = !matches!(self, Wall::Rectangle(..)) && offset.abs() <= THROUGH_ORIGIN * from.distance(to);
            (outward, if is_through { 0.0 } else { offset })
        };
        self.polygon().map_or(Vec::new(), |polygon| edges(polygon.vertices()).map(side).collect())
    }
}

fn describe(fault: RegionFault, constraints: &[String]) -> Invalid {
    match fault {
        RegionFault::Empty(blamed) if blamed.is_empty() => {
            Invalid::new("the region is empty", "check the direction of each inequality")
        }
        RegionFault::Empty(blamed) => {
            let texts: Vec<_> = blamed.iter().map(|&index| format!("`{}`", constraints[index])).collect();
            let problem = format!("the region is empty: no area satisfies {}", texts.join(" and "));
            Invalid::new(problem, "check the signs and the direction there").within(blamed[0])
        }
        RegionFault::Unbounded => Invalid::new(
            "the region is unbounded, or passes a limit: 1e30 long, and 1e8 times as long as wide",
            "add an inequality that closes its open side",
        ),
        RegionFault::NotConvex(index) => Invalid::new(
            format!("the region is not convex: `{}` cuts into it", constraints[index]),
            "check that inequality's direction, or use a polygon or a forbidden region",
        )
        .within(index),
    }
}

/// A wall, and regions inside it that no item may enter.
#[derive(Clone, Debug, PartialEq)]
pub struct Container {
    wall: Wall,
    forbidden: Vec<Polygon>,
    margin: f64,
    area: f64,
    diameter: f64,
}

impl Container {
    pub(crate) fn new(wall: Wall, forbidden: Vec<Polygon>) -> Result<Container, Invalid> {
        let of_polygon = |polygon: &Polygon| diameter(polygon.vertices().iter().copied());
        let diameter = match &wall {
            &Wall::Circle(radius) => {
                positive("radius", radius).map_err(|invalid| invalid.within("circle"))?;
                2.0 * radius
            }
            &Wall::Rectangle(width, height) => {
                positive("width", width)
                    .and(positive("height", height))
                    .map_err(|invalid| invalid.within("rectangle"))?;
                Point::new(width, height).length()
            }
            Wall::Polygon(polygon) => of_polygon(polygon),
            Wall::Region(region) => of_polygon(region.outline()),
            &Wall::Strip(height) => {
                positive("strip's height", height).map_err(|invalid| invalid.within("strip"))?;
                f64::INFINITY
            }
        };
        Ok(Container { area: wall.area(), wall, forbidden, margin: 0.0, diameter })
    }

    pub(crate) fn with_margin(self, margin: f64) -> Result<Container, Invalid> {
        Ok(Container { margin: not_negative("margin", margin).map_err(|invalid| invalid.within("margin"))?, ..self })
    }

    /// The least distance of an item from the wall and from forbidden regions.
    pub fn margin(&self) -> f64 {
        self.margin
    }

    /// The outer boundary.
    pub fn wall(&self) -> &Wall {
        &self.wall
    }

    /// The regions that no item may enter.
    pub fn forbidden(&self) -> &[Polygon] {
        &self.forbidden
    }

    /// The area within the wall, forbidden regions included. A strip's is infinite.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The greatest distance between two points of the wall. A strip's is infinite.
    pub fn diameter(&self) -> f64 {
        self.diameter
    }
}
