//! Axis-parallel bounding boxes.

use super::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub const EMPTY: Bounds =
        Bounds { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Bounds {
        points.into_iter().fold(Bounds::EMPTY, |bounds, point| bounds.union(Bounds { min: point, max: point }))
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn grown(self, margin: f64) -> Bounds {
        let margin = Point::new(margin, margin);
        Bounds { min: self.min - margin, max: self.max + margin }
    }

    /// Whether the boxes share a point.
    #[inline]
    pub fn meets(&self, other: &Bounds) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    /// Whether the boxes lie at most `distance` apart.
    #[inline]
    pub fn is_within(&self, distance: f64, other: &Bounds) -> bool {
        let (before, after) = (self.min - other.max, other.min - self.max);
        let apart = Point::new(before.x.max(after.x).max(0.0), before.y.max(after.y).max(0.0));
        apart.length_squared() <= distance * distance
    }

    /// The box around its image, when the x and y axes go to `axes` and the origin to `offset`.
    #[inline]
    pub fn mapped(&self, [across, up]: [Point; 2], offset: Point) -> Bounds {
        let (centre, half) = (self.centre(), self.size() / 2.0);
        let centre = across * centre.x + up * centre.y + offset;
        let half = Point::new(across.x.abs(), across.y.abs()) * half.x + Point::new(up.x.abs(), up.y.abs()) * half.y;
        Bounds { min: centre - half, max: centre + half }
    }

    pub fn size(&self) -> Point {
        self.max - self.min
    }

    pub fn centre(&self) -> Point {
        (self.min + self.max) / 2.0
    }

    /// Anticlockwise from `min`.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }
}
