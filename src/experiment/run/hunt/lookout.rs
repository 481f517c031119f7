//! Verifies what a hunt's jobs offer while they run. It only reads, so it cannot change their results.

use std::sync::Arc;
use std::time::Instant;

use super::catch::{Catch, JobRecord};
use crate::experiment::run::{Outcome, Status};
use crate::model::Instance;
use crate::search::Link;
use crate::verify::verify;

/// How a hunt stands.
pub(crate) struct Progress<'a> {
    pub seconds: f64,
    pub evaluations: u64,
    /// The best verified value so far.
    pub value: Option<f64>,
    /// Its layout, if that is new.
    pub gain: Option<&'a Catch>,
}

pub(super) struct Lookout<'a> {
    instance: &'a Instance,
    links: &'a [Arc<Link>],
    started: Instant,
    /// Each job as it stood at its best verified offer.
    jobs: Vec<JobRecord>,
    value: Option<f64>,
}

impl<'a> Lookout<'a> {
    pub fn new(instance: &'a Instance, links: &'a [Arc<Link>], seeds: &[u64], started: Instant) -> Lookout<'a> {
        let jobs = seeds.iter().map(|&seed| JobRecord { seed, evaluations: 0, value: None }).collect();
        Lookout { instance, links, started, jobs, value: None }
    }

    /// Verifies each job's latest offer, and gives the best if it is a gain.
    pub fn look(&mut self) -> Option<Catch> {
        let (objective, mut gain) = (self.instance.objective(), None);
        let beats = |value: f64, best: Option<f64>| best.is_none_or(|best| objective.prefers(value, best));
        for (index, (link, job)) in self.links.iter().zip(&mut self.jobs).enumerate() {
            if let Some((evaluations, layout)) = link.take_offer()
                && let Ok(value) = verify(self.instance, &layout)
                && beats(value, job.value)
            {
                (job.evaluations, job.value) = (evaluations, Some(value));
                if beats(value, self.value) {
                    (self.value, gain) = (Some(value), Some((index, layout)));
                }
            }
        }
        let (best_job, placements) = gain?;
        let (evaluations, seconds) = (self.jobs.iter().map(|job| job.evaluations).sum(), self.seconds());
        let outcome =
            Outcome { status: Status::Ok, value: self.value, evaluations, seconds, placements, ..Outcome::default() };
        Some(Catch { outcome, jobs: self.jobs.clone(), best_job, failures: Vec::new(), is_finished: false })
    }

    pub fn progress<'b>(&self, gain: Option<&'b Catch>) -> Progress<'b> {
        let evaluations = self.links.iter().zip(&self.jobs).map(|(link, job)| link.evaluations().max(job.evaluations));
        Progress { seconds: self.seconds(), evaluations: evaluations.sum(), value: self.value, gain }
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }
}
