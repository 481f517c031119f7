//! L-BFGS on lanes of single precision. Its line search only backtracks, since rounding would fool a finer one.
//!
//! # References
//! Nocedal and Wright, "Numerical Optimization", Algorithms 3.1 and 7.4.

use super::lanes::Lanes;
use super::tuning::descent::{FIRST_SCALE, LONGEST_STEP, MEMORY};
use crate::solvers::squeeze::stopped::Stopped;

const SUFFICIENT_DECREASE: f32 = 1e-4;
const MOST_TRIALS: usize = 6;

/// What a descent minimises.
pub trait Landscape {
    /// The value. The gradient is overwritten.
    fn evaluate(&mut self, point: &[Lanes], gradient: &mut [Lanes]) -> Result<f32, Stopped>;
    /// Whether the descent should go on from the point that was evaluated last.
    fn goes_on(&mut self, iteration: usize, value: f32) -> bool;
}

#[derive(Default)]
pub struct Descent {
    /// Newest first.
    pairs: Vec<Pair>,
    gradient: Vec<Lanes>,
    direction: Vec<Lanes>,
    trial: Vec<Lanes>,
    trial_gradient: Vec<Lanes>,
}

#[derive(Clone, Default)]
struct Pair {
    step: Vec<Lanes>,
    change: Vec<Lanes>,
    inverse_curvature: f32,
    weight: f32,
}

impl Descent {
    /// Leaves the lowest point in `point`, and gives its value.
    #[inline(always)]
    pub fn minimize(&mut self, point: &mut Vec<Lanes>, landscape: &mut impl Landscape) -> Result<f32, Stopped> {
        self.pairs.resize_with(MEMORY, Pair::default);
        let remembered = self.pairs.iter_mut().flat_map(|pair| [&mut pair.step, &mut pair.change]);
        let others = [&mut self.gradient, &mut self.direction, &mut self.trial, &mut self.trial_gradient];
        remembered.chain(others).for_each(|vector| vector.resize(point.len(), Lanes::ZERO));
        self.trial.copy_from_slice(point);
        let (mut stored, mut scale, mut iteration, mut trials) = (0, FIRST_SCALE, 0, 0);
        let (mut value, mut slope, mut step) = (f32::INFINITY, 0.0, 0.0);
        // One loop serves the iterations and their trials, so that the landscape is inlined only once.
        loop {
            let found = landscape.evaluate(&self.trial, &mut self.trial_gradient)?;
            trials += 1;
            if found < value + SUFFICIENT_DECREASE * step * slope {
                if iteration > 0 {
                    (stored, scale) =
                        self.remember(point).map_or((0, FIRST_SCALE), |scale| (MEMORY.min(stored + 1), scale));
                }
                std::mem::swap(point, &mut self.trial);
                std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
                (value, trials) = (found, 0);
                if !landscape.goes_on(iteration, value) {
                    return Ok(value);
                }
                iteration += 1;
            } else if trials < MOST_TRIALS {
                let parabola_low = -slope * step * step / (2.0 * (found - value - slope * step));
                step = parabola_low.max(0.1 * step).min(0.5 * step);
            } else if stored > 0 {
                (stored, scale, trials) = (0, FIRST_SCALE, 0);
            } else {
                return Ok(value);
            }
            if trials == 0 {
                let longest = self.choose_direction(stored, scale);
                (slope, step) = (dot(&self.gradient, &self.direction), (LONGEST_STEP / longest).min(1.0));
            }
            for ((trial, &from), &direction) in self.trial.iter_mut().zip(point.iter()).zip(&self.direction) {
                *trial = from + direction * step;
            }
        }
    }

    /// The two-loop recursion. Gives the direction's longest entry.
    #[inline(always)]
    fn choose_direction(&mut self, stored: usize, scale: f32) -> f32 {
        let (direction, pairs) = (&mut self.direction[..], &mut self.pairs[..stored]);
        direction.iter_mut().zip(&self.gradient).for_each(|(entry, &slope)| *entry = -slope);
        for pair in pairs.iter_mut() {
            pair.weight = dot(&pair.step, direction) * pair.inverse_curvature;
            add_scaled(direction, -pair.weight, &pair.change);
        }
        for entry in direction.iter_mut() {
            *entry = *entry * scale;
            one_at_a_time();
        }
        for pair in pairs.iter().rev() {
            let correction = pair.weight - dot(&pair.change, direction) * pair.inverse_curvature;
            add_scaled(direction, correction, &pair.step);
        }
        let mut longest = Lanes::ZERO;
        for &entry in direction.iter() {
            longest = longest.max(entry * entry);
        }
        std::hint::black_box(longest).0.into_iter().fold(0.0, f32::max).sqrt()
    }

    /// Stores the step from `point` to the trial. Gives the scale that fits it, unless its curvature is not positive.
    #[inline(always)]
    fn remember(&mut self, point: &[Lanes]) -> Option<f32> {
        self.pairs.rotate_right(1);
        let (pair, mut curvature, mut steepness) = (&mut self.pairs[0], Lanes::ZERO, Lanes::ZERO);
        let (steps, changes) = (self.trial.iter().zip(point), self.trial_gradient.iter().zip(&self.gradient));
        for ((step, change), ((&to, &from), (&new, &old))) in
            pair.step.iter_mut().zip(&mut pair.change).zip(steps.zip(changes))
        {
            (*step, *change) = (to - from, new - old);
            curvature += *step * *change;
            steepness += *change * *change;
        }
        let curvature = curvature.sum();
        pair.inverse_curvature = 1.0 / curvature;
        (curvature > f32::MIN_POSITIVE).then_some(curvature / steepness.sum())
    }
}

/// Keeps the compiler from vectorising a loop across its lanes, which takes shuffles.
#[inline(always)]
fn one_at_a_time() {
    std::hint::black_box(());
}

#[inline(always)]
fn dot(first: &[Lanes], second: &[Lanes]) -> f32 {
    let mut sum = Lanes::ZERO;
    for (&a, &b) in first.iter().zip(second) {
        sum += a * b;
    }
    sum.sum()
}

#[inline(always)]
fn add_scaled(sum: &mut [Lanes], factor: f32, term: &[Lanes]) {
    for (sum, &term) in sum.iter_mut().zip(term) {
        *sum += term * factor;
        one_at_a_time();
    }
}
