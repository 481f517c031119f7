//! Maps that move, turn, scale, shear and mirror.

use std::ops::Mul;

use crate::geometry::Point;

/// Told by where the two unit vectors and the origin go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Affine {
    pub x_axis: Point,
    pub y_axis: Point,
    pub origin: Point,
}

impl Affine {
    pub const IDENTITY: Affine = Affine::scale(1.0, 1.0);

    pub const fn scale(x: f64, y: f64) -> Affine {
        Affine { x_axis: Point::new(x, 0.0), y_axis: Point::new(0.0, y), origin: Point::ORIGIN }
    }

    pub fn shift(by: Point) -> Affine {
        Affine { origin: by, ..Affine::IDENTITY }
    }

    /// From the x axis towards the y axis. Quarter turns are exact.
    pub fn turn(degrees: f64) -> Affine {
        let mut x_axis = Point::direction((degrees % 360.0).to_radians());
        if degrees % 90.0 == 0.0 {
            x_axis = Point::new(x_axis.x.round(), x_axis.y.round());
        }
        Affine { x_axis, y_axis: -x_axis.right(), origin: Point::ORIGIN }
    }

    pub fn vector(&self, vector: Point) -> Point {
        self.x_axis * vector.x + self.y_axis * vector.y
    }

    pub fn point(&self, point: Point) -> Point {
        self.vector(point) + self.origin
    }
}

/// The right map acts first.
impl Mul for Affine {
    type Output = Affine;
    fn mul(self, first: Affine) -> Affine {
        Affine {
            x_axis: self.vector(first.x_axis),
            y_axis: self.vector(first.y_axis),
            origin: self.point(first.origin),
        }
    }
}
