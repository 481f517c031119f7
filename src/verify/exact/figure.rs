//! The instance's shapes in rational numbers.

use num_traits::{One, Zero};

use super::ExactPlacement;
use super::number::{Rational, decimal, whole};
use super::vector::Vector;
use crate::geometry::Polygon;
use crate::model::{Instance, Item, Objective, Shape, Wall};

/// An item, a forbidden region, or all that lies around a polygonal wall.
#[derive(Clone)]
pub(crate) struct Figure {
    /// Zero for a polygon.
    pub radius: Rational,
    /// The outline, which for a circle is its centre alone, and then the holes. Each has the figure on its left.
    pub rings: Vec<Vec<Vector>>,
}

fn corners(polygon: &Polygon) -> Vec<Vector> {
    polygon.vertices().iter().map(|corner| Vector::new(&decimal(corner.x), &decimal(corner.y))).collect()
}

fn rectangle([left, bottom]: [Rational; 2], [right, top]: [Rational; 2]) -> Vec<Vector> {
    [(&left, &bottom), (&right, &bottom), (&right, &top), (&left, &top)].map(|(x, y)| Vector::new(x, y)).into()
}

fn clockwise(ring: Vec<Vector>) -> Vec<Vector> {
    ring.into_iter().rev().collect()
}

impl Figure {
    fn of_ring(ring: Vec<Vector>) -> Figure {
        Figure { radius: Rational::zero(), rings: vec![ring] }
    }

    pub fn of_item(item: &Item) -> Figure {
        let mut figure = match item.shape() {
            &Shape::Circle(radius) => Figure { radius: decimal(radius), rings: vec![vec![Vector::origin()]] },
            &Shape::Rectangle(width, height) => {
                let [x, y] = [width, height].map(|side| decimal(side) / whole(2));
                Figure::of_ring(rectangle([-&x, -&y], [x, y]))
            }
            Shape::Polygon(polygon) => Figure::of_ring(corners(polygon)),
        };
        figure.rings.extend(item.holes().iter().map(|hole| clockwise(corners(hole))));
        figure
    }

    /// A mirror image's rings are reversed, which keeps the figure on their left.
    pub fn placed(&self, placement: &ExactPlacement) -> Figure {
        let (motion, is_mirrored) = (placement.motion(), placement.rounded.mirror);
        let ring = |ring: &Vec<Vector>| {
            let moved = ring.iter().map(&motion).collect();
            if is_mirrored { clockwise(moved) } else { moved }
        };
        Figure { radius: self.radius.clone(), rings: self.rings.iter().map(ring).collect() }
    }
}

pub(crate) enum Enclosure {
    /// A circle of this radius about the origin, or about the centre of mass.
    Round(Rational),
    Polygonal(Figure),
}

/// What must hold the items.
pub(crate) struct Room {
    pub wall: Enclosure,
    pub forbidden: Vec<Figure>,
    pub margin: Rational,
}

impl Room {
    /// The forbidden regions, and then the wall unless it is round.
    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.forbidden.iter().chain(if let Enclosure::Polygonal(wall) = &self.wall { Some(wall) } else { None })
    }

    /// Where the objective finds a size, the room of the size `bound`. The wall must not be given by inequalities.
    pub fn new(instance: &Instance, bound: &Rational) -> Room {
        let Some(container) = instance.container() else {
            return Room { wall: Enclosure::Round(bound.clone()), forbidden: Vec::new(), margin: Rational::zero() };
        };
        let scale = if instance.objective() == Objective::MinScale { bound.clone() } else { Rational::one() };
        let around = |ring: Vec<Vector>| {
            Enclosure::Polygonal(Figure::of_ring(ring.iter().rev().map(|corner| corner.times(&scale)).collect()))
        };
        let wall = match container.wall() {
            &Wall::Circle(radius) => Enclosure::Round(decimal(radius) * &scale),
            &Wall::Rectangle(width, height) => around(rectangle([0, 0].map(whole), [width, height].map(decimal))),
            &Wall::Strip(height) => around(rectangle([0, 0].map(whole), [bound.clone(), decimal(height)])),
            Wall::Polygon(polygon) => around(corners(polygon)),
            Wall::Region(_) => unreachable!("an instance with inequalities is refused before"),
        };
        let forbidden = container.forbidden().iter().map(|region| Figure::of_ring(corners(region))).collect();
        Room { wall, forbidden, margin: decimal(container.margin()) }
    }
}
