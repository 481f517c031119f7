//! Shapes as convex parts. The copies of an item share one, and each places only the parts that are asked for.

use std::cell::OnceCell;

use super::body::Body;
use crate::geometry::{Bounds, BoxTree, Point, Polygon, Turn, convex_hull};
use crate::model::{Item, Placement, Shape};

/// An item, a forbidden region or a side of the wall, in its own coordinates.
pub(super) struct Figure {
    hull: Vec<Point>,
    radius: f64,
    /// The outline, where it is not its own hull.
    dented: Option<Polygon>,
    parts: OnceCell<(Vec<Vec<Point>>, BoxTree)>,
    /// The deepest penetration that it may be involved in. Only items set a limit.
    pub tolerance: f64,
}

impl Figure {
    fn convex(hull: Vec<Point>, radius: f64) -> Figure {
        Figure { hull, radius, dented: None, parts: OnceCell::new(), tolerance: f64::INFINITY }
    }

    pub fn of_segment((start, end): (Point, Point)) -> Figure {
        Figure::convex(vec![start, end], 0.0)
    }

    pub fn of_polygon(polygon: &Polygon) -> Figure {
        if polygon.is_convex() {
            return Figure::convex(polygon.vertices().to_vec(), 0.0);
        }
        Figure { dented: Some(polygon.clone()), ..Figure::convex(convex_hull(polygon.vertices().iter().copied()), 0.0) }
    }

    pub fn of_item(item: &Item) -> Figure {
        let figure = match item.shape() {
            Shape::Circle(radius) => Figure::convex(vec![Point::ORIGIN], *radius),
            shape => Figure::of_polygon(&shape.polygon().expect("only a circle has no polygon")),
        };
        Figure { tolerance: item.tolerance(), ..figure }
    }

    pub fn placed(&self, placement: &Placement) -> Placed<'_> {
        self.at(Turn::new(placement.angle), placement.position())
    }

    /// Where its own coordinates put it.
    pub fn fixed(&self) -> Placed<'_> {
        self.at(Turn::new(0.0), Point::ORIGIN)
    }

    fn at(&self, turn: Turn, position: Point) -> Placed<'_> {
        let bounds = Bounds::of(self.hull.iter().map(|&point| turn.apply(point) + position)).grown(self.radius);
        Placed { figure: self, turn, position, bounds }
    }
}

/// A figure, turned and moved.
pub(super) struct Placed<'a> {
    pub figure: &'a Figure,
    turn: Turn,
    position: Point,
    pub bounds: Bounds,
}

impl Placed<'_> {
    pub fn hull(&self) -> Body {
        self.body(&self.figure.hull, Point::ORIGIN)
    }

    pub fn parts(&self) -> Vec<Body> {
        match &self.figure.dented {
            Some(polygon) => polygon.convex_parts().iter().map(|ring| self.body(ring, Point::ORIGIN)).collect(),
            None => vec![self.hull()],
        }
    }

    /// How deeply a part of one penetrates a part of the other, if by more than both the tolerance and their own.
    pub fn penetration(&self, other: &Placed, tolerance: f64) -> Option<f64> {
        let tolerance = tolerance.min(self.figure.tolerance).min(other.figure.tolerance);
        // Seen from one of the two, a pair keeps its digits however far out it lies.
        let origin = self.position;
        let (hull, other_hull) = (self.body(&self.figure.hull, origin), other.body(&other.figure.hull, origin));
        let mut deepest = hull.depth(&other_hull);
        if deepest > tolerance && (self.figure.dented.is_some() || other.figure.dented.is_some()) {
            let (parts, others) = (self.parts_near(&other_hull.bounds, origin), other.parts_near(&hull.bounds, origin));
            let tree = BoxTree::new(others.iter().map(|other| other.bounds));
            deepest = 0.0;
            for part in &parts {
                tree.for_each(&part.bounds, |index| deepest = deepest.max(part.depth(&others[index])));
            }
        }
        (deepest > tolerance).then_some(deepest)
    }

    /// The parts that may meet a box. Both are seen from `origin`.
    fn parts_near(&self, window: &Bounds, origin: Point) -> Vec<Body> {
        let Some(polygon) = &self.figure.dented else { return vec![self.body(&self.figure.hull, origin)] };
        let (rings, tree) = self.figure.parts.get_or_init(|| {
            let rings = polygon.convex_parts();
            let tree = BoxTree::new(rings.iter().map(|ring| Bounds::of(ring.iter().copied())));
            (rings, tree)
        });
        let back = Turn { sin: -self.turn.sin, ..self.turn };
        let own_window = Bounds::of(window.corners().map(|corner| back.apply(corner - (self.position - origin))));
        let mut near = Vec::new();
        tree.for_each(&own_window, |index| near.push(self.body(&rings[index], origin)));
        near
    }

    fn body(&self, ring: &[Point], origin: Point) -> Body {
        let offset = self.position - origin;
        Body::new(ring.iter().map(|&point| self.turn.apply(point) + offset).collect(), self.figure.radius)
    }
}
