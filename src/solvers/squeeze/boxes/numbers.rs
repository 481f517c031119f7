//! Random indices and hashes.

use crate::search::Context;

/// A random index below `length`.
pub(super) fn pick(context: &mut Context, length: usize) -> usize {
    (context.random() * length as f64) as usize
}

/// Spreads a number over all 64 bits.
pub(super) fn scatter(number: u64) -> u64 {
    let mixed = number.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) ^ mixed >> 32
}
