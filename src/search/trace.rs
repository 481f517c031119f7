//! A run's progress: each better verified value, with the work that it had taken by then.

use crate::model::Objective;

/// A trace has about one step each time the work grows by this share of itself: some 100 for 10^10 evaluations.
pub(super) const GROWTH: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    /// 0 where another program did not state them.
    pub evaluations: u64,
    pub cpu_seconds: f64,
    /// The verifier's.
    pub value: f64,
}

/// The steps of another program, thinned as they come.
#[derive(Default)]
pub(super) struct Stream {
    pub steps: Vec<Step>,
    /// The first of the steps that the last one stands for. None if the last must stay.
    window: Option<Step>,
}

impl Stream {
    pub fn take(&mut self, mut step: Step, objective: Objective, target: Option<f64>) {
        let last = self.steps.last().copied();
        if last.is_some_and(|last| !objective.prefers(step.value, last.value)) {
            return;
        }
        step.evaluations = step.evaluations.max(last.map_or(0, |last| last.evaluations));
        step.cpu_seconds = step.cpu_seconds.max(last.map_or(0.0, |last| last.cpu_seconds));
        let is_within = |first: &Step| {
            step.cpu_seconds <= first.cpu_seconds + first.cpu_seconds / GROWTH as f64
                && step.evaluations <= first.evaluations.saturating_add(first.evaluations / GROWTH)
        };
        if self.window.as_ref().is_some_and(is_within) {
            self.steps.pop();
        } else {
            self.window = Some(step);
        }
        self.steps.push(step);
        // The time to the target is read from the first step that reaches it.
        let reaches = |step: Step| target.is_some_and(|target| objective.reaches(step.value, target));
        if reaches(step) && !last.is_some_and(reaches) {
            self.window = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_thinned_but_keeps_its_end_and_its_first_step_at_the_target() {
        let mut stream = Stream::default();
        for tick in 1..=10_000 {
            for value in [f64::from(tick), 0.5] {
                let step = Step { evaluations: 0, cpu_seconds: f64::from(tick), value };
                stream.take(step, Objective::MaxArea, Some(7777.0));
            }
        }
        let values: Vec<f64> = stream.steps.iter().map(|step| step.value).collect();
        assert!(stream.steps.iter().all(|step| step.cpu_seconds == step.value));
        assert!((30..50).contains(&values.len()) && values.contains(&7777.0), "{values:?}");
        assert_eq!((values[0], values[values.len() - 1]), (1.0, 10_000.0));
    }
}
