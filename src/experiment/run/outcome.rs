//! One run: solve, verify, and say what came of it.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::experiment::plan::digest;
use crate::experiment::plan::quantity::Cost;
use crate::formats::LayoutFile;
use crate::model::{Instance, Layout, Objective, Placement};
use crate::search::{Budget, Context, Link, Measure, Outside, Params, Step, Stop, thread_seconds};
use crate::solvers::{Failure, Solver};
use crate::verify::{Fault, is_false_claim, verify};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Status {
    Ok,
    Infeasible,
    #[default]
    Failed,
    Timeout,
    Unsupported,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Ok => "ok",
            Status::Infeasible => "infeasible",
            Status::Failed => "failed",
            Status::Timeout => "timeout",
            Status::Unsupported => "unsupported",
        }
    }
}

/// What came of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub status: Status,
    /// The verifier's value. Present exactly when the status is ok.
    pub value: Option<f64>,
    pub evaluations: u64,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub stop: Stop,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub message: String,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub measures: BTreeMap<String, Measure>,
    /// Evaluations and the best verified value by then.
    #[serde(default)]
    pub trace: Vec<(u64, f64)>,
    /// The processor time at each point of the trace. Runs that older builds stored have none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trace_seconds: Vec<f64>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub series: BTreeMap<String, Vec<Vec<f64>>>,
    #[serde(default)]
    pub placements: Layout,
    /// An infeasible layout of another program that might have beaten the one that counts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub refused: Layout,
    /// The end of another program's standard error.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub stderr: String,
}

impl Outcome {
    /// A hash of what two attempts at one run must share, bit for bit. JSON spells unequal numbers differently.
    pub(super) fn digest(&self) -> String {
        digest(&(self.status, self.value, self.evaluations, &self.placements))
    }

    /// Whether the trace says when each value was found.
    pub fn has_times(&self) -> bool {
        self.trace_seconds.len() == self.trace.len()
    }

    /// The trace with its times. Empty if it has none.
    pub fn steps(&self) -> impl Iterator<Item = Step> + Clone {
        let timed = self.trace.iter().zip(&self.trace_seconds);
        timed.map(|(&(evaluations, value), &cpu_seconds)| Step { evaluations, cpu_seconds, value })
    }

    /// The best verified value that the run had met within so many evaluations or so much processor time.
    pub fn value_within(&self, cost: Cost, limit: f64) -> Option<f64> {
        let steps = match cost {
            Cost::Evaluations => self.trace.partition_point(|&(count, _)| count as f64 <= limit),
            Cost::Seconds | Cost::CpuSeconds => self.trace_seconds.partition_point(|&seconds| seconds <= limit),
        };
        Some(self.trace.get(steps.checked_sub(1)?)?.1)
    }

    fn add_step(&mut self, step: Step) {
        // In whole nanoseconds, which keeps the journal short, and within the run whatever the clocks' errors.
        let seconds = ((step.cpu_seconds * 1e9).round() / 1e9).max(self.trace_seconds.last().copied().unwrap_or(0.0));
        self.trace.push((step.evaluations, step.value));
        self.trace_seconds.push(seconds.min(self.cpu_seconds));
    }

    /// A layout that the verifier refused, if there is one that can be drawn.
    pub fn infeasible_layout(&self) -> Option<&Layout> {
        Some(if self.status == Status::Infeasible { &self.placements } else { &self.refused })
            .filter(|it| !it.is_empty())
    }

    /// Adds what another program said beside its layout, once that is judged.
    fn annotate(&mut self, mut outside: Outside) {
        if let (Some(stated), Some(value)) = (outside.stated_value, self.value)
            && is_false_claim(stated, value)
        {
            outside.warnings.push(format!("the solver stated the value {stated}, but its layout is worth {value}"));
        }
        match self.status {
            Status::Ok => self.message = outside.warnings.join("; "),
            Status::Infeasible => self.message = outside.with_stderr(&self.message),
            _ => {}
        }
        (self.refused, self.stderr) = (outside.refused, outside.stderr);
    }

    /// The measure of this name, if the solver recorded it as a number.
    pub fn number(&self, name: &str) -> Option<f64> {
        match self.measures.get(name)? {
            Measure::Number(number) => Some(*number),
            Measure::Text(_) => None,
        }
    }

    pub fn layout_json(&self, instance: &str, solver: &str, seed: u64) -> String {
        let &Outcome { value, evaluations, seconds, .. } = self;
        LayoutFile { instance, solver, seed, value, evaluations, seconds, placements: &self.placements }.to_json()
    }
}

/// Everything that a run's result may depend on, but its seed.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub solver: &'a dyn Solver,
    pub instance: &'a Instance,
    pub params: &'a Params,
    pub budget: Budget,
    pub target: Option<f64>,
}

impl Job<'_> {
    /// Makes the run on this thread. A solver that panics fails its run, and nothing else.
    pub fn run(&self, seed: u64) -> Outcome {
        self.run_from(seed, None, None)
    }

    /// The same, perhaps from a given layout, and perhaps watched by another thread.
    pub(super) fn run_from(&self, seed: u64, start: Option<&[Placement]>, link: Option<&Arc<Link>>) -> Outcome {
        catch_unwind(AssertUnwindSafe(|| self.run_unguarded(seed, start, link))).unwrap_or_else(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
            Outcome { message: format!("the solver panicked: {}", text.unwrap_or("no message")), ..Outcome::default() }
        })
    }

    fn run_unguarded(&self, seed: u64, start: Option<&[Placement]>, link: Option<&Arc<Link>>) -> Outcome {
        if let Err(message) = self.solver.admit(self.instance, self.params) {
            return Outcome { status: Status::Unsupported, message, ..Outcome::default() };
        }
        let (started, cpu_start) = (Instant::now(), thread_seconds());
        let mut context = Context::new(self.instance, seed, self.budget, self.target);
        link.into_iter().for_each(|link| context.link_to(link));
        start.into_iter().for_each(|start| context.start_from(start));
        let result = self.solver.solve(self.instance, self.params, &mut context);
        let (seconds, cpu_seconds, evaluations) =
            (started.elapsed().as_secs_f64(), thread_seconds() - cpu_start, context.evaluations());
        let (stop, steps, observations) = context.finish();
        let (series, measures) = (observations.series(), observations.measures);
        let mut outcome = Outcome { evaluations, seconds, cpu_seconds, stop, measures, series, ..Outcome::default() };
        if let Some(outside) = &observations.outside {
            (outcome.stop, outcome.evaluations) = (outside.stop, outside.evaluations);
            (outcome.seconds, outcome.cpu_seconds) = (outside.moment.seconds, outside.moment.cpu_seconds);
        }
        steps.into_iter().for_each(|step| outcome.add_step(step));
        match result {
            Ok(layout) => self.judge(layout, &mut outcome),
            Err(Failure::Failed(message)) => outcome.message = message,
            Err(Failure::Unsupported(message)) => (outcome.status, outcome.message) = (Status::Unsupported, message),
            Err(Failure::Timeout(message)) => (outcome.status, outcome.message) = (Status::Timeout, message),
        }
        if let Some(outside) = observations.outside {
            outcome.annotate(outside);
        }
        outcome
    }

    fn judge(&self, layout: Layout, outcome: &mut Outcome) {
        let verdict = verify(self.instance, &layout);
        // JSON cannot hold a number that is not finite.
        if !verdict.as_ref().is_err_and(|faults| faults.iter().any(Fault::is_fatal)) {
            outcome.placements = layout;
        }
        match verdict {
            Ok(value) => {
                (outcome.status, outcome.value) = (Status::Ok, Some(value));
                if outcome.trace.last().is_none_or(|&(_, best)| self.instance.objective().prefers(value, best)) {
                    let Outcome { evaluations, cpu_seconds, .. } = *outcome;
                    if outcome.trace.pop_if(|(at, _)| *at == evaluations).is_some() {
                        outcome.trace_seconds.pop();
                    }
                    outcome.add_step(Step { evaluations, cpu_seconds, value });
                }
            }
            Err(faults) => {
                let more = if faults.len() > 1 { format!(" (and {} more)", faults.len() - 1) } else { String::new() };
                (outcome.status, outcome.message) = (Status::Infeasible, format!("{}{more}", faults[0]));
            }
        }
    }
}

impl Cost {
    pub fn of(self, outcome: &Outcome) -> f64 {
        match self {
            Cost::Seconds => outcome.seconds,
            Cost::CpuSeconds => outcome.cpu_seconds,
            Cost::Evaluations => outcome.evaluations as f64,
        }
    }

    /// What a run had cost when it reached the target; the whole cost if it never did. Another program may run on.
    pub fn until(self, target: Option<f64>, objective: Objective, outcome: &Outcome) -> f64 {
        let reaches = |value: f64| target.is_some_and(|target| objective.reaches(value, target));
        let ran_on = outcome.stop != Stop::Target && outcome.value.is_some_and(reaches);
        match (self, outcome.steps().find(|step| ran_on && reaches(step.value))) {
            (Cost::CpuSeconds, Some(step)) => step.cpu_seconds,
            (Cost::Evaluations, Some(step)) if step.evaluations > 0 => step.evaluations as f64,
            _ => self.of(outcome),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::test_instance;
    use crate::geometry::Point;

    /// Panics, or puts two circles so far apart.
    struct Spacing(Option<f64>);

    impl Solver for Spacing {
        fn name(&self) -> &str {
            "spacing"
        }

        fn about(&self) -> &str {
            ""
        }

        fn solve(&self, _: &Instance, _: &Params, context: &mut Context) -> Result<Layout, Failure> {
            let layout =
                [0.0, self.0.expect("no spacing")].map(|x| Placement::new(0, Point::new(x, 0.0), 0.0)).to_vec();
            context.offer(0.5, || layout.clone());
            Ok(layout)
        }
    }

    #[test]
    fn a_program_that_runs_on_is_charged_only_until_it_reached_the_target() {
        let outcome = Outcome {
            value: Some(9.0),
            cpu_seconds: 10.0,
            trace: vec![(0, 5.0), (0, 8.0), (0, 9.0)],
            trace_seconds: vec![1.0, 2.0, 4.0],
            ..Outcome::default()
        };
        let until = |target: f64| Cost::CpuSeconds.until(Some(target), Objective::MaxArea, &outcome);
        assert_eq!([7.0, 9.0, 9.5].map(until), [2.0, 4.0, 10.0]);
        let within = |seconds: f64| outcome.value_within(Cost::CpuSeconds, seconds);
        assert_eq!([0.5, 2.0, 3.0].map(within), [None, Some(8.0), Some(8.0)]);
    }

    #[test]
    fn only_the_verifier_gives_a_value_and_every_outcome_can_be_stored() {
        let instance = test_instance("objective = 'min-radius'\n[[items]]\ncircle = 1\ncount = 2");
        let cases = [
            (Some(2.0), Status::Ok, Some(3.0)),
            (Some(1.9), Status::Infeasible, None),
            (Some(f64::NAN), Status::Infeasible, None),
            (None, Status::Failed, None),
        ];
        for (spacing, status, value) in cases {
            let outcome = Job {
                solver: &Spacing(spacing),
                instance: &instance,
                params: &Params::default(),
                budget: Budget::default(),
                target: None,
            }
            .run(1);
            assert_eq!(
                (outcome.status, outcome.value, outcome.trace.last().map(|point| point.1)),
                (status, value, value)
            );
            assert!(outcome.has_times() && outcome.steps().all(|step| step.cpu_seconds <= outcome.cpu_seconds));
            assert_eq!(serde_json::from_str::<Outcome>(&serde_json::to_string(&outcome).unwrap()).unwrap(), outcome);
        }
    }
}
