//! The best layout of a hunt, with what it takes to find it again.

use serde::Serialize;
use serde_json::json;

use crate::experiment::run::Outcome;
use crate::formats::LayoutFile;

/// One of a hunt's runs.
#[derive(Clone, Serialize)]
pub(crate) struct JobRecord {
    pub seed: u64,
    pub evaluations: u64,
    /// The verifier's.
    pub value: Option<f64>,
}

pub(crate) struct Catch {
    /// That of the best job, with the evaluations and the processor time of all.
    pub outcome: Outcome,
    pub jobs: Vec<JobRecord>,
    /// An index of `jobs`.
    pub best_job: usize,
    /// What went wrong in the other jobs.
    pub failures: Vec<String>,
    pub is_finished: bool,
}

impl Catch {
    /// `start` names the layout that the hunt went on from.
    pub fn to_json(&self, instance: &str, solver: &str, start: Option<&str>) -> String {
        let Outcome { value, evaluations, seconds, ref placements, .. } = self.outcome;
        let are_several = self.jobs.len() > 1;
        let more = [
            start.map(|start| ("start", json!(start))),
            are_several.then(|| ("jobs", json!(self.jobs))),
            are_several.then(|| ("best_job", json!(self.best_job))),
            (!self.is_finished).then(|| ("unfinished", json!(true))),
        ];
        let file = LayoutFile { instance, solver, seed: self.jobs[0].seed, value, evaluations, seconds, placements };
        file.to_json_with(more.into_iter().flatten())
    }
}
