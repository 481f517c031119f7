//! The weights of guided local search: one for each pair of pieces, which grows while they overlap and decays otherwise.
//!
//! # References
//! Umetani et al., "Solving the irregular strip packing problem via guided local search for overlap minimization",
//! International Transactions in Operational Research 16, 2009. Gardeyn et al., "An open-source heuristic to reboot 2D
//! nesting research", 2025, let them grow and decay by factors.

use super::tuning::weights::*;

/// Keeps a weight finite, and a wall stronger than any.
const HIGHEST: f32 = 1e12;

#[derive(Clone, Copy)]
pub struct Overlap {
    pub first: usize,
    pub second: usize,
    pub depth: f64,
}

pub struct Weights {
    count: usize,
    values: Vec<f32>,
    /// The pairs whose weight is above 1.
    raised: Vec<(u32, u32)>,
}

impl Weights {
    pub fn new(count: usize) -> Weights {
        Weights { count, values: vec![1.0; count * count], raised: Vec::new() }
    }

    /// Between one piece and each other.
    #[inline(always)]
    pub fn row(&self, piece: usize) -> &[f32] {
        &self.values[piece * self.count..][..self.count]
    }

    /// Deeper overlaps gain more.
    pub fn update(&mut self, overlaps: &[Overlap]) {
        self.scale(DECAY);
        let deepest = overlaps.iter().map(|overlap| overlap.depth).fold(0.0, f64::max);
        for &Overlap { first, second, depth } in overlaps {
            let old = self.values[first * self.count + second];
            if old == 1.0 {
                self.raised.push((first as u32, second as u32));
            }
            let new = (old * (LEAST_GROWTH + FURTHER_GROWTH * (depth / deepest) as f32) / DECAY).min(HIGHEST);
            (self.values[first * self.count + second], self.values[second * self.count + first]) = (new, new);
        }
    }

    pub fn reset(&mut self) {
        self.scale(0.0);
    }

    fn scale(&mut self, factor: f32) {
        let Weights { count, values, raised } = self;
        raised.retain(|&(first, second)| {
            let (first, second) = (first as usize, second as usize);
            let new = (values[first * *count + second] * factor).max(1.0);
            (values[first * *count + second], values[second * *count + first]) = (new, new);
            new > 1.0
        });
    }
}
