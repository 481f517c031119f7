//! Points in lanes.

use std::ops::{Add, Mul, Neg, Sub};

use super::lanes::Lanes;
use crate::geometry::{Point, Turn};

/// Eight points, or eight turns as their cosines and sines.
#[derive(Clone, Copy, Default)]
pub struct Points<const AVX: bool = false> {
    pub x: Lanes<AVX>,
    pub y: Lanes<AVX>,
}

impl<const AVX: bool> Points<AVX> {
    #[inline(always)]
    pub fn all(point: Point) -> Self {
        Points { x: Lanes::all(point.x as f32), y: Lanes::all(point.y as f32) }
    }

    #[inline(always)]
    pub fn cast<const OTHER: bool>(self) -> Points<OTHER> {
        Points { x: self.x.cast(), y: self.y.cast() }
    }

    pub fn get(&self, lane: usize) -> Point {
        Point::new(f64::from(self.x.0[lane]), f64::from(self.y.0[lane]))
    }

    pub fn get_turn(&self, lane: usize) -> Turn {
        let Point { x: cos, y: sin } = self.get(lane).unit();
        Turn { cos, sin }
    }

    pub fn set(&mut self, lane: usize, point: Point) {
        (self.x.0[lane], self.y.0[lane]) = (point.x as f32, point.y as f32);
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<AVX> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Lanes<AVX> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub fn turned(self, turn: Self) -> Self {
        Points { x: self.x * turn.x - self.y * turn.y, y: self.x * turn.y + self.y * turn.x }
    }

    #[inline(always)]
    pub fn turned_back(self, turn: Self) -> Self {
        Points { x: turn.dot(self), y: turn.cross(self) }
    }

    /// `self` where `first` is less than `second`, and `otherwise` elsewhere.
    #[inline(always)]
    pub fn where_less(self, first: Lanes<AVX>, second: Lanes<AVX>, otherwise: Self) -> Self {
        Points { x: first.if_less(second, self.x, otherwise.x), y: first.if_less(second, self.y, otherwise.y) }
    }
}

impl<const AVX: bool> Add for Points<AVX> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Points { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<const AVX: bool> Sub for Points<AVX> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Points { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<const AVX: bool> Mul<Lanes<AVX>> for Points<AVX> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Lanes<AVX>) -> Self {
        Points { x: self.x * factor, y: self.y * factor }
    }
}

impl<const AVX: bool> Neg for Points<AVX> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Points { x: -self.x, y: -self.y }
    }
}
