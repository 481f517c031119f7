//! Rational points and directions. They are never reduced, since that would cost far more than all else.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::number::{Rational, nearest};
use crate::geometry::Point;

/// Two numerators over one positive denominator.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    x: BigInt,
    y: BigInt,
    denominator: BigInt,
}

impl Vector {
    pub fn new(x: &Rational, y: &Rational) -> Vector {
        let denominator = x.denom().lcm(y.denom());
        let numerator = |number: &Rational| number.numer() * (&denominator / number.denom());
        Vector { x: numerator(x), y: numerator(y), denominator }
    }

    pub fn origin() -> Vector {
        Vector::new(&Rational::zero(), &Rational::zero())
    }

    pub fn coordinates(&self) -> [Rational; 2] {
        [&self.x, &self.y].map(|numerator| Rational::new(numerator.clone(), self.denominator.clone()))
    }

    /// Each coordinate's nearest double.
    pub fn nearest(&self) -> Point {
        [&self.x, &self.y].map(|top| nearest(&Rational::new_raw(top.clone(), self.denominator.clone()))).into()
    }

    pub fn bits(&self) -> u64 {
        self.denominator.bits()
    }

    pub fn minus(&self, other: &Vector) -> Vector {
        let (ours, theirs) = (&self.denominator, &other.denominator);
        Vector {
            x: &self.x * theirs - &other.x * ours,
            y: &self.y * theirs - &other.y * ours,
            denominator: ours * theirs,
        }
    }

    pub fn plus(&self, other: &Vector) -> Vector {
        self.minus(&other.reversed())
    }

    /// The sum over the least common denominator, for a long sum of short terms.
    pub fn plus_short(&self, term: &Vector) -> Vector {
        let common = (&self.denominator % &term.denominator).gcd(&term.denominator);
        let (ours, theirs) = (&self.denominator / &common, &term.denominator / &common);
        let denominator = &self.denominator * &theirs;
        Vector { x: &self.x * &theirs + &term.x * &ours, y: &self.y * &theirs + &term.y * &ours, denominator }
    }

    pub fn reversed(&self) -> Vector {
        Vector { x: -&self.x, y: -&self.y, denominator: self.denominator.clone() }
    }

    pub fn mirrored(&self) -> Vector {
        Vector { x: -&self.x, ..self.clone() }
    }

    pub fn times(&self, factor: &Rational) -> Vector {
        let denominator = &self.denominator * factor.denom();
        Vector { x: &self.x * factor.numer(), y: &self.y * factor.numer(), denominator }
    }

    /// Turned by the angle whose cosine and sine `turn` holds.
    pub fn turned(&self, turn: &Vector) -> Vector {
        let denominator = &self.denominator * &turn.denominator;
        Vector { x: &self.x * &turn.x - &self.y * &turn.y, y: &self.x * &turn.y + &self.y * &turn.x, denominator }
    }

    /// The numerator of the cross product.
    fn cross(&self, other: &Vector) -> BigInt {
        &self.x * &other.y - &self.y * &other.x
    }

    /// The numerator of the dot product.
    fn dot(&self, other: &Vector) -> BigInt {
        &self.x * &other.x + &self.y * &other.y
    }

    /// 1 if `other` points to the left of this, -1 if to the right, and 0 if they are in line.
    pub fn cross_sign(&self, other: &Vector) -> i8 {
        sign(&self.cross(other))
    }

    pub fn dot_sign(&self, other: &Vector) -> i8 {
        sign(&self.dot(other))
    }

    pub fn is_zero(&self) -> bool {
        self.x.is_zero() && self.y.is_zero()
    }

    pub fn is_above(&self, other: &Vector) -> bool {
        &self.y * &other.denominator > &other.y * &self.denominator
    }

    pub fn compare_length(&self, length: &Rational) -> Ordering {
        if length.is_negative() {
            return Ordering::Greater;
        }
        (self.dot(self) * length.denom().pow(2)).cmp(&(length.numer() * &self.denominator).pow(2))
    }

    /// Whether this point lies less than `distance` from the segment.
    pub fn is_near_segment(&self, start: &Vector, end: &Vector, distance: &Rational) -> bool {
        let (along, from_start, from_end) = (end.minus(start), self.minus(start), self.minus(end));
        if from_start.dot_sign(&along) <= 0 {
            from_start.compare_length(distance).is_lt()
        } else if from_end.dot_sign(&along) >= 0 {
            from_end.compare_length(distance).is_lt()
        } else {
            (along.cross(&from_start) * distance.denom()).pow(2)
                < along.dot(&along) * (distance.numer() * &from_start.denominator).pow(2)
        }
    }
}

fn sign(number: &BigInt) -> i8 {
    i8::from(number.is_positive()) - i8::from(number.is_negative())
}
