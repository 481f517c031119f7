//! Ranks, and the one rule for what counts as a tie.

/// The verifier's tolerance can move a value by nearly this much, so a finer difference says nothing about a solver.
const RELATIVE_NOISE: f64 = 1e-8;

/// How far apart two numbers may lie and still be equal. Counts carry no rounding error.
pub(super) fn noise(a: f64, b: f64) -> f64 {
    let size = a.abs().max(b.abs());
    let are_counts = a.fract() == 0.0 && b.fract() == 0.0 && size < 1e15;
    if are_counts || !size.is_finite() { 0.0 } else { RELATIVE_NOISE * size }
}

/// Whether two numbers are equal but for rounding noise. Two failures are equal.
pub(crate) fn is_tie(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= noise(a, b)
}

/// Ranks from 1 for the least cost. Ties share the mean of their ranks.
pub(crate) fn ranks(costs: &[f64]) -> Vec<f64> {
    ranks_by(costs, |first, other| is_tie(costs[first], costs[other]))
}

/// Each member of a tie is held against its first, so that a chain of small steps never becomes one tie.
pub(super) fn ranks_by(values: &[f64], are_tied: impl Fn(usize, usize) -> bool) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut ranks = vec![0.0; values.len()];
    let mut start = 0;
    while start < order.len() {
        let length = 1 + order[start + 1..].iter().take_while(|&&other| are_tied(order[start], other)).count();
        for &index in &order[start..start + length] {
            ranks[index] = start as f64 + (length + 1) as f64 / 2.0;
        }
        start += length;
    }
    ranks
}

/// Twice a rank or a sum of ranks, which is whole.
pub(super) fn doubled(rank: f64) -> usize {
    (2.0 * rank) as usize
}

/// The sum of the squared distances of ranks from their mean. Ties make it smaller.
pub(super) fn spread(ranks: &[f64]) -> f64 {
    let middle = (ranks.len() + 1) as f64 / 2.0;
    ranks.iter().map(|rank| (rank - middle) * (rank - middle)).sum()
}
