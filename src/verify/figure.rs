//! Shapes as convex parts and as sides. The copies of an item share one figure.

use std::cell::OnceCell;

use super::body::{Body, is_inside};
use crate::geometry::{BoxTree, Point, Polygon, convex_hull, edges};
use crate::model::{Item, Shape};

/// An item, a forbidden region or a side of the wall, in its own coordinates.
pub(super) struct Figure<'a> {
    pub hull: Body,
    /// The outline, where it is not its own hull.
    dented: Option<Polygon>,
    /// The item, if it has holes, and its figure without them.
    holed: Option<(&'a Item, Box<Figure<'a>>)>,
    parts: OnceCell<Pieces>,
    sides: OnceCell<Pieces>,
    /// The deepest penetration that it may be involved in. Only items set a limit.
    pub tolerance: f64,
}

/// Bodies, and a tree to find them by.
pub(super) struct Pieces {
    pub bodies: Vec<Body>,
    pub tree: BoxTree,
}

impl FromIterator<Body> for Pieces {
    fn from_iter<I: IntoIterator<Item = Body>>(bodies: I) -> Pieces {
        let bodies: Vec<Body> = bodies.into_iter().collect();
        Pieces { tree: BoxTree::new(bodies.iter().map(|body| body.bounds)), bodies }
    }
}

impl<'a> Figure<'a> {
    fn convex(points: Vec<Point>, radius: f64) -> Figure<'a> {
        let (hull, parts, sides) = (Body::new(points, radius), OnceCell::new(), OnceCell::new());
        Figure { hull, dented: None, holed: None, parts, sides, tolerance: f64::INFINITY }
    }

    pub fn of_segment((start, end): (Point, Point)) -> Figure<'a> {
        Figure::convex(vec![start, end], 0.0)
    }

    pub fn of_polygon(polygon: &Polygon) -> Figure<'a> {
        if polygon.is_convex() {
            return Figure::convex(polygon.vertices().to_vec(), 0.0);
        }
        Figure { dented: Some(polygon.clone()), ..Figure::convex(convex_hull(polygon.vertices().iter().copied()), 0.0) }
    }

    pub fn of_item(item: &'a Item) -> Figure<'a> {
        let solid = || {
            let figure = match item.shape() {
                Shape::Circle(radius) => Figure::convex(vec![Point::ORIGIN], *radius),
                shape => Figure::of_polygon(&shape.polygon().expect("only a circle has no polygon")),
            };
            Figure { tolerance: item.tolerance(), ..figure }
        };
        Figure { holed: (!item.holes().is_empty()).then(|| (item, Box::new(solid()))), ..solid() }
    }

    /// The same with its holes filled.
    pub fn solid(&self) -> &Figure<'a> {
        self.holed.as_ref().map_or(self, |(_, solid)| solid)
    }

    pub fn is_convex(&self) -> bool {
        self.dented.is_none() && self.holed.is_none()
    }

    /// Whether its parts reach beyond it, and count only within its hull.
    pub fn is_circle_with_holes(&self) -> bool {
        self.hull.radius > 0.0 && self.holed.is_some()
    }

    /// Convex bodies that tile it.
    pub fn parts(&self) -> &Pieces {
        self.parts.get_or_init(|| match (&self.holed, &self.dented) {
            (Some((item, _)), _) => {
                item.parts_around_holes().iter().map(|part| Body::new(part.vertices().to_vec(), 0.0)).collect()
            }
            (None, Some(polygon)) => polygon.convex_parts().into_iter().map(|ring| Body::new(ring, 0.0)).collect(),
            (None, None) => [self.hull.clone()].into_iter().collect(),
        })
    }

    /// The edges of its outline and of its holes. A circle's outline is the circle itself.
    pub fn sides(&self) -> &Pieces {
        self.sides.get_or_init(|| {
            let circle = (self.hull.radius > 0.0).then(|| self.hull.clone());
            self.rings().flat_map(edges).map(|(start, end)| Body::new(vec![start, end], 0.0)).chain(circle).collect()
        })
    }

    /// Whether a point lies in it, and in none of its holes. Not for circles.
    pub fn contains(&self, point: Point) -> bool {
        self.rings().filter(|ring| is_inside(point, ring)).count() % 2 == 1
    }

    /// Its holes, and its outline unless that is a circle.
    fn rings(&self) -> impl Iterator<Item = &[Point]> {
        let outline = self.dented.as_ref().map_or(&self.hull.points[..], Polygon::vertices);
        let holes = self.holed.iter().flat_map(|(item, _)| item.holes()).map(Polygon::vertices);
        holes.chain((self.hull.radius == 0.0).then_some(outline))
    }
}
