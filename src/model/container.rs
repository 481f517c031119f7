//! What the items go into.

use std::f64::consts::PI;

use super::Invalid;
use super::invalid::positive;
use crate::geometry::{Bounds, ConvexRegion, Inequality, Point, Polygon, RegionFault, diameter};

/// The most characters in all of a region's inequalities: tracing its wall evaluates them very often.
const MAX_CONSTRAINT_TEXT: usize = 10_000;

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

    /// The boundary of any wall but a circle. A region's is inscribed in it.
    pub(crate) fn polygon(&self) -> Option<Polygon> {
        match self {
            Wall::Circle(_) => None,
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
        }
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
    area: f64,
    diameter: f64,
}

impl Container {
    pub(crate) fn new(wall: Wall, forbidden: Vec<Polygon>) -> Result<Container, Invalid> {
        let of_polygon = |polygon: &Polygon| (polygon.area(), diameter(polygon.vertices().iter().copied()));
        let (area, diameter) = match &wall {
            &Wall::Circle(radius) => {
                positive("radius", radius).map_err(|invalid| invalid.within("circle"))?;
                (PI * radius * radius, 2.0 * radius)
            }
            &Wall::Rectangle(width, height) => {
                positive("width", width)
                    .and(positive("height", height))
                    .map_err(|invalid| invalid.within("rectangle"))?;
                (width * height, Point::new(width, height).length())
            }
            Wall::Polygon(polygon) => of_polygon(polygon),
            Wall::Region(region) => of_polygon(region.outline()),
        };
        Ok(Container { wall, forbidden, area, diameter })
    }

    /// The outer boundary.
    pub fn wall(&self) -> &Wall {
        &self.wall
    }

    /// The regions that no item may enter.
    pub fn forbidden(&self) -> &[Polygon] {
        &self.forbidden
    }

    /// The area within the wall, forbidden regions included.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The greatest distance between two points of the wall.
    pub fn diameter(&self) -> f64 {
        self.diameter
    }
}
