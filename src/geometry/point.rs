//! Points, which double as vectors, and rotations.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A point or a vector in the plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// To the right.
    pub x: f64,
    /// Upwards.
    pub y: f64,
}

impl Point {
    pub(crate) const ORIGIN: Point = Point::new(0.0, 0.0);

    /// The point `(x, y)`.
    pub const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    /// The unit vector at `angle` radians from the x axis.
    pub(crate) fn direction(angle: f64) -> Point {
        let (sin, cos) = libm::sincos(angle);
        Point::new(cos, sin)
    }

    #[inline]
    pub(crate) fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive when `other` points to the left of `self`.
    #[inline]
    pub(crate) fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub(crate) fn length_squared(self) -> f64 {
        self.dot(self)
    }

    #[inline]
    pub(crate) fn length(self) -> f64 {
        self.length_squared().sqrt()
    }

    #[inline]
    pub(crate) fn distance(self, other: Point) -> f64 {
        (self - other).length()
    }

    /// Turned a quarter clockwise: along an edge of an anticlockwise polygon, this points outwards.
    #[inline]
    pub(crate) fn right(self) -> Point {
        Point::new(self.y, -self.x)
    }

    pub(crate) fn unit(self) -> Point {
        self / self.length()
    }

    pub(crate) fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Point {
        Point { x, y }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> [f64; 2] {
        [point.x, point.y]
    }
}

impl Add for Point {
    type Output = Point;
    #[inline]
    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    #[inline]
    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl AddAssign for Point {
    #[inline]
    fn add_assign(&mut self, other: Point) {
        *self = *self + other;
    }
}

impl SubAssign for Point {
    #[inline]
    fn sub_assign(&mut self, other: Point) {
        *self = *self - other;
    }
}

impl Neg for Point {
    type Output = Point;
    #[inline]
    fn neg(self) -> Point {
        Point::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    #[inline]
    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Point;
    #[inline]
    fn div(self, divisor: f64) -> Point {
        Point::new(self.x / divisor, self.y / divisor)
    }
}

/// An anticlockwise rotation about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Turn {
    pub cos: f64,
    pub sin: f64,
}

impl Turn {
    /// The turn that undoes this one.
    #[inline]
    pub fn inverse(self) -> Turn {
        Turn { cos: self.cos, sin: -self.sin }
    }

    #[inline]
    pub fn new(angle: f64) -> Turn {
        let (sin, cos) = libm::sincos(angle);
        Turn { cos, sin }
    }

    #[inline]
    pub fn apply(self, point: Point) -> Point {
        Point::new(self.cos * point.x - self.sin * point.y, self.sin * point.x + self.cos * point.y)
    }
}
