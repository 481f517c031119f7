//! Holm's correction for several tests at once.

/// The adjusted p values, in the order given.
pub(crate) fn holm(p: &[f64]) -> Vec<f64> {
    holm_among(p, p.len())
}

/// The same for some of so many tests. Those not given count as if their p were 1, which errs on the safe side.
pub(super) fn holm_among(p: &[f64], tests: usize) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut adjusted, mut highest) = (vec![1.0; p.len()], 0.0_f64);
    for (passed, &index) in order.iter().enumerate() {
        highest = highest.max((tests - passed) as f64 * p[index]);
        adjusted[index] = highest.min(1.0);
    }
    adjusted
}
