//! Rational numbers, and what a double stands for among them.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub(crate) type Rational = num_rational::BigRational;

/// The most digits of a numerator or a denominator in a certificate. It bounds the time of a check.
pub(crate) const MAX_DIGITS: usize = 200;

const PI_DIGITS: &str = "31415926535897932384626433832795028841971";

pub(crate) fn whole(number: impl Into<BigInt>) -> Rational {
    Rational::from_integer(number.into())
}

/// The shortest decimal that reads back as this finite double. Of two that are as near, it is the one that ends in an
/// even digit, as in Python and in JSON; `{:e}` rounds such a tie that way only when it is given the places.
pub(crate) fn decimal(number: f64) -> Rational {
    let shortest = format!("{number:e}");
    let places = shortest.split(['.', 'e']).nth(1).filter(|_| shortest.contains('.')).map_or(0, str::len);
    let even = format!("{number:.places$e}");
    from_scientific(if even.parse() == Ok(number) { &even } else { &shortest })
}

/// Reads what `{:e}` writes.
pub(crate) fn from_scientific(text: &str) -> Rational {
    let (mantissa, exponent) = text.split_once('e').expect("a finite number has an exponent");
    let places = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    let digits: BigInt = mantissa.replace('.', "").parse().expect("a mantissa is digits");
    whole(digits) * whole(10).pow(exponent.parse::<i32>().expect("an exponent is whole") - places)
}

/// The nearest double.
pub(crate) fn nearest(number: &Rational) -> f64 {
    number.to_f64().expect("no denominator is zero")
}

/// Two numbers, 1e-40 apart, with π between them.
pub(super) fn around_pi() -> [Rational; 2] {
    let digits: BigInt = PI_DIGITS.parse().expect("these are digits");
    [0, 1].map(|step| whole(&digits + step) / whole(10).pow(PI_DIGITS.len() as i32 - 1))
}
