//! The parts of a claim that are judged on one instance.

use super::Trial;
use crate::experiment::judge::evidence::{Lead, Sample, Side, Statistic, compare};
use crate::stats::chance_of_at_most;

pub(super) fn pair([own, rival]: &[Side; 2], statistic: Statistic, alpha: f64) -> Trial {
    let finding = compare(own, rival, statistic, alpha);
    let record = [Lead::Ahead, Lead::Level, Lead::Behind].map(|lead| usize::from(lead == finding.lead));
    Trial::new(record, finding.lead, finding.p, Vec::from_iter(finding.p.is_none().then_some(finding.grounds)))
}

/// The p value is that of the binomial test, toward the side on which the count lies.
pub(super) fn success(sample: &Sample, percent: f64) -> Trial {
    let (runs, misses, rate) = (sample.costs.len(), sample.failures(), percent / 100.0);
    let (lead, p) = match 100.0 * (runs - misses) as f64 >= percent * runs as f64 {
        true => (Lead::Ahead, chance_of_at_most(misses as u64, runs as u64, 1.0 - rate)),
        false => (Lead::Behind, chance_of_at_most((runs - misses) as u64, runs as u64, rate)),
    };
    Trial::new([runs - misses, 0, misses], lead, Some(p), Vec::new())
}
