//! Exact tests against one ranked run of another sample, such as its best or its median.
//!
//! If two samples come from one distribution, every order of their pooled runs is as likely as any other. Ties only
//! make it harder to pass a run, so they never raise the chance.
//!
//! # References
//! L. S. Nelson, "Tables for a precedence life test", Technometrics 5, 1963.

use statrs::function::factorial::ln_binomial;

/// The chance that at least `passed` of `runs` beat the run of this `rank` among `other_runs`. The best has rank 1.
pub(crate) fn chance_of_passing(passed: usize, runs: usize, rank: usize, other_runs: usize) -> f64 {
    let ways = |among: usize, chosen: usize| ln_binomial(among as u64, chosen as u64);
    // So many pass it exactly when the first `lead` of the pooled runs hold fewer than `rank` of the other sample's.
    let lead = passed + rank - 1;
    let chance = |own: usize| ways(runs, own) + ways(other_runs, lead - own) - ways(runs + other_runs, lead);
    (passed..=runs.min(lead)).map(|own| libm::exp(chance(own))).sum::<f64>().min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chance_is_the_share_of_all_orders_of_the_pooled_runs() {
        for (runs, other_runs) in [(1, 1), (4, 4), (7, 3), (2, 8)] {
            let total = runs + other_runs;
            let orders: Vec<u32> = (0..1_u32 << total).filter(|order| order.count_ones() as usize == runs).collect();
            for (passed, rank) in (0..=runs).flat_map(|passed| (1..=other_runs).map(move |rank| (passed, rank))) {
                let place = |order: u32| (0..total).filter(|place| order >> place & 1 == 0).nth(rank - 1).unwrap();
                let count = orders.iter().filter(|&&order| place(order) + 1 - rank >= passed).count();
                let error = chance_of_passing(passed, runs, rank, other_runs) - count as f64 / orders.len() as f64;
                assert!(error.abs() < 1e-12, "{passed} of {runs} against rank {rank} of {other_runs}");
            }
        }
    }
}
