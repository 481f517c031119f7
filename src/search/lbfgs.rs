//! Limited-memory BFGS with a weak Wolfe line search, which also copes with kinks. It allocates only when it grows.
//!
//! # References
//! Nocedal and Wright, "Numerical Optimization", Algorithms 7.4 and 7.5.

use std::hint::black_box;

use super::vector::Path;

const SUFFICIENT_DECREASE: f64 = 1e-4;
const CURVATURE: f64 = 0.9;
const MOST_TRIALS: usize = 30;

/// When a descent is over.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub iterations: usize,
    /// Stop once the gradient is no longer than this.
    pub gradient: f64,
    /// Stop once the value is no higher than this.
    pub value: f64,
    /// The greatest length of the first trial step, which has no curvature to go by.
    pub first_step: f64,
}

/// How a step that meets the weak Wolfe conditions is sought.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum LineSearch {
    /// Shortens a step by a parabola, and soon settles for a mere decrease.
    #[default]
    Interpolation,
    /// Doubles and halves until both conditions hold, so that the step crosses a kink and the memory learns of it.
    Bisection,
}

/// Working space that serves any number of descents.
#[derive(Default)]
pub(crate) struct Lbfgs {
    line_search: LineSearch,
    is_unscaled: bool,
    pairs: Vec<Pair>,
    /// How many of the pairs, newest first, belong to this descent.
    stored: usize,
    gradient: Vec<f64>,
    direction: Vec<f64>,
    trial: Vec<f64>,
    trial_gradient: Vec<f64>,
}

#[derive(Clone, Default)]
struct Pair {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
    weight: f64,
}

impl Lbfgs {
    /// Remembers this many steps.
    pub fn new(memory: usize) -> Lbfgs {
        Lbfgs { pairs: vec![Pair::default(); memory.max(1)], ..Lbfgs::default() }
    }

    pub fn with_line_search(self, line_search: LineSearch) -> Lbfgs {
        Lbfgs { line_search, ..self }
    }

    /// Whether to build on the identity, and not on its multiple that fits the newest step. A step across a kink makes
    /// that multiple tiny, and with it the steps in every direction.
    pub fn unscaled(self, is_unscaled: bool) -> Lbfgs {
        Lbfgs { is_unscaled, ..self }
    }

    /// Descends from `point`, and leaves the last accepted point there. Gives its value.
    ///
    /// `function` overwrites the gradient and gives the value, or `None` to abandon the descent, which then gives
    /// `None` too. `go_on` sees each iteration's number and value, and may end the descent early.
    pub fn minimize(
        &mut self,
        point: &mut [f64],
        limits: Limits,
        function: impl FnMut(&[f64], &mut [f64]) -> Option<f64>,
        go_on: impl FnMut(usize, f64) -> bool,
    ) -> Option<f64> {
        Path::widest().run(
            #[inline(always)]
            || self.descend(point, limits, function, go_on),
        )
    }

    #[inline(always)]
    fn descend(
        &mut self,
        point: &mut [f64],
        limits: Limits,
        mut function: impl FnMut(&[f64], &mut [f64]) -> Option<f64>,
        mut go_on: impl FnMut(usize, f64) -> bool,
    ) -> Option<f64> {
        for vector in [&mut self.gradient, &mut self.direction, &mut self.trial, &mut self.trial_gradient] {
            vector.resize(point.len(), 0.0);
        }
        self.stored = 0;
        let mut value = function(point, &mut self.gradient)?;
        for iteration in 0..limits.iterations {
            let steepness = dot(&self.gradient, &self.gradient).sqrt();
            if value <= limits.value || steepness <= limits.gradient || !go_on(iteration, value) {
                break;
            }
            self.choose_direction();
            let first_trial = if self.stored == 0 { (limits.first_step / steepness).min(1.0) } else { 1.0 };
            match self.search_line(point, value, first_trial, limits.value, &mut function)? {
                Some(lower) => {
                    self.remember(point);
                    point.copy_from_slice(&self.trial);
                    std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
                    value = lower;
                }
                // Stale curvature may be to blame, so the steepest descent gets one try.
                None if self.stored > 0 => self.stored = 0,
                None => break,
            }
        }
        Some(value)
    }

    /// The two-loop recursion.
    #[inline(always)]
    fn choose_direction(&mut self) {
        let (direction, pairs) = (&mut self.direction, &mut self.pairs[..self.stored]);
        direction.iter_mut().zip(&self.gradient).for_each(|(entry, slope)| *entry = -slope);
        for pair in pairs.iter_mut() {
            pair.weight = dot(&pair.step, direction) / pair.curvature;
            add_scaled(direction, -pair.weight, &pair.change);
        }
        if let Some(newest) = pairs.first().filter(|_| !self.is_unscaled) {
            let scale = newest.curvature / dot(&newest.change, &newest.change);
            direction.iter_mut().for_each(|entry| *entry *= scale);
        }
        for pair in pairs.iter().rev() {
            let correction = pair.weight - dot(&pair.change, direction) / pair.curvature;
            add_scaled(direction, correction, &pair.step);
        }
    }

    /// Leaves a lower point in `trial` and gives its value, if it finds one. The outer `None` means abandoned.
    #[inline(always)]
    fn search_line(
        &mut self,
        point: &[f64],
        value: f64,
        mut step: f64,
        good_enough: f64,
        function: &mut impl FnMut(&[f64], &mut [f64]) -> Option<f64>,
    ) -> Option<Option<f64>> {
        let slope = dot(&self.gradient, &self.direction);
        let (mut too_short, mut too_long) = (0.0, f64::INFINITY);
        let is_bisecting = self.line_search == LineSearch::Bisection;
        for trial in (0..MOST_TRIALS).take_while(|_| slope < 0.0) {
            self.trial.copy_from_slice(point);
            add_scaled(&mut self.trial, step, &self.direction);
            let found = function(&self.trial, &mut self.trial_gradient)?;
            if found < value && found <= value + SUFFICIENT_DECREASE * step * slope {
                let is_flat_enough = dot(&self.trial_gradient, &self.direction) >= CURVATURE * slope;
                // Next to a jump no step is flat enough, so a bracketed search soon settles for a decrease.
                if is_flat_enough
                    || found <= good_enough
                    || (!is_bisecting && too_long.is_finite() && trial >= 6)
                    || trial + 1 == MOST_TRIALS
                {
                    return Some(Some(found));
                }
                too_short = step;
            } else {
                too_long = step;
            }
            step = if too_long.is_infinite() {
                step * if is_bisecting { 2.0 } else { 3.0 }
            } else if is_bisecting || too_short > 0.0 {
                (too_short + too_long) / 2.0
            } else {
                let parabola_low = -slope * step * step / (2.0 * (found - value - slope * step));
                parabola_low.max(0.1 * step).min(0.5 * step)
            };
            if -slope * step <= f64::EPSILON * value.abs() {
                break;
            }
        }
        Some(None)
    }

    #[inline(always)]
    fn remember(&mut self, point: &[f64]) {
        self.pairs.rotate_right(1);
        let pair = &mut self.pairs[0];
        subtract(&mut pair.step, &self.trial, point);
        subtract(&mut pair.change, &self.trial_gradient, &self.gradient);
        pair.curvature = dot(&pair.step, &pair.change);
        self.stored = if pair.curvature > 0.0 { (self.stored + 1).min(self.pairs.len()) } else { 0 };
    }
}

/// Sums in eight fixed lanes, so that it vectorises and still rounds alike on every processor.
#[inline(always)]
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((first, first_rest), (second, second_rest)) = (first.as_chunks::<8>(), second.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in first.iter().zip(second) {
        lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
        keep_chunks_apart();
    }
    // Else the sum below makes the compiler keep the lanes in pairs.
    let lanes = black_box(lanes);
    let rest = first_rest.iter().zip(second_rest).fold(0.0, |sum, (a, b)| sum + a * b);
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7])) + rest
}

#[inline(always)]
fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    let ((sum, sum_rest), (term, term_rest)) = (sum.as_chunks_mut::<8>(), term.as_chunks::<8>());
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum = std::array::from_fn(|lane| sum[lane] + factor * term[lane]);
        keep_chunks_apart();
    }
    sum_rest.iter_mut().zip(term_rest).for_each(|(sum, term)| *sum += factor * term);
}

#[inline(always)]
fn subtract(difference: &mut Vec<f64>, new: &[f64], old: &[f64]) {
    difference.resize(new.len(), 0.0);
    difference.iter_mut().zip(new.iter().zip(old)).for_each(|(difference, (new, old))| *difference = new - old);
}

/// Stops the compiler from vectorising across chunks, with gathers that take four times as long.
#[inline(always)]
fn keep_chunks_apart() {
    black_box(());
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: Limits = Limits { iterations: 1000, gradient: 1e-9, value: f64::NEG_INFINITY, first_step: 1.0 };

    fn rosenbrock(x: &[f64], gradient: &mut [f64]) -> f64 {
        let term = |(x, gradient): (&[f64], &mut [f64])| {
            let (bend, miss) = (x[1] - x[0] * x[0], 1.0 - x[0]);
            gradient.copy_from_slice(&[-400.0 * bend * x[0] - 2.0 * miss, 200.0 * bend]);
            100.0 * bend * bend + miss * miss
        };
        x.chunks(2).zip(gradient.chunks_mut(2)).map(term).sum()
    }

    #[test]
    fn rosenbrocks_valley_takes_few_evaluations_in_any_dimension() {
        let mut lbfgs = Lbfgs::new(6);
        for size in [100, 2, 10] {
            let (mut point, mut evaluations) = ([-1.2, 1.0].repeat(size / 2), 0);
            let counted = |x: &[f64], gradient: &mut [f64]| {
                evaluations += 1;
                Some(rosenbrock(x, gradient))
            };
            lbfgs.minimize(&mut point, LIMITS, counted, |_, _| true);
            assert!(point.iter().all(|x| (x - 1.0).abs() < 1e-7) && evaluations < 90, "{evaluations}: {point:?}");
        }
    }

    #[test]
    fn an_ill_conditioned_bowl_and_a_kink_are_descended() {
        let bowl = |x: &[f64], gradient: &mut [f64]| {
            (0..x.len()).for_each(|index| gradient[index] = f64::from(1 << index) * x[index]);
            Some(dot(x, gradient) / 2.0)
        };
        assert!(Lbfgs::new(8).minimize(&mut [1.0; 12], LIMITS, bowl, |_, _| true).unwrap() < 1e-15);
        let kink = |x: &[f64], gradient: &mut [f64]| {
            gradient.copy_from_slice(&[x[0].signum(), 2.0 * x[1]]);
            Some(x[0].abs() + x[1] * x[1])
        };
        assert!(Lbfgs::new(8).minimize(&mut [3.3, -2.0], LIMITS, kink, |_, _| true).unwrap() < 1e-4);
    }

    #[test]
    fn bisection_follows_a_curved_kink_to_its_minimum() {
        let creased_valley = |x: &[f64], gradient: &mut [f64]| {
            let (bend, miss) = (x[1] - x[0] * x[0], 1.0 - x[0]);
            gradient.copy_from_slice(&[-16.0 * bend.signum() * x[0] - 2.0 * miss, 8.0 * bend.signum()]);
            Some(8.0 * bend.abs() + miss * miss)
        };
        let (mut lbfgs, mut point) = (Lbfgs::new(20).with_line_search(LineSearch::Bisection), [-1.2, 1.0]);
        lbfgs.minimize(&mut point, LIMITS, creased_valley, |_, _| true);
        assert!(point.iter().all(|x| (x - 1.0).abs() < 1e-3), "{point:?}");
    }

    #[test]
    fn an_abandoned_descent_leaves_a_lower_point() {
        let (mut point, mut left) = ([-1.2, 1.0], 0..10);
        assert_eq!(
            Lbfgs::new(6).minimize(
                &mut point,
                LIMITS,
                |x, gradient| left.next().map(|_| rosenbrock(x, gradient)),
                |_, _| true
            ),
            None
        );
        assert!(rosenbrock(&point, &mut [0.0; 2]) < 24.0);
    }
}
