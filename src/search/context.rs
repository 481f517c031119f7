//! Everything that one run may draw on.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::budget::Meter;
use super::clock::Stopwatch;
use super::incumbent::{Incumbent, Offer};
use super::trace::{Step, Stream};
use super::{Budget, Generator, Link, Measure, Observations, Stop};
use crate::model::{Instance, Layout, Placement};
use crate::verify::verify;

/// One run's random generator, evaluation count and best layout.
///
/// A solver is told when to stop, but never how much is left. So a clock cannot steer it, and a timed run replays
/// from its evaluation count.
pub struct Context<'a> {
    pub(crate) rng: Generator,
    instance: &'a Instance,
    start: Option<&'a [Placement]>,
    seed: u64,
    target: Option<f64>,
    meter: Meter,
    incumbent: Incumbent,
    /// The trace of the starts that have ended.
    trace: Stream,
    stopwatch: Stopwatch,
    pub(crate) observations: Observations,
}

impl<'a> Context<'a> {
    pub(crate) fn new(instance: &'a Instance, seed: u64, budget: Budget, target: Option<f64>) -> Context<'a> {
        let (incumbent, observations) = Default::default();
        Context {
            rng: Generator::seed_from_u64(seed),
            instance,
            start: None,
            seed,
            target,
            meter: Meter::new(budget),
            incumbent,
            trace: Stream::default(),
            stopwatch: Stopwatch::start(),
            observations,
        }
    }

    /// Lets another thread watch the run, and stop it.
    pub(crate) fn link_to(&mut self, link: &Arc<Link>) {
        self.meter.link = Some(Arc::clone(link));
    }

    /// Gives the run a layout to go on from. A feasible one is its first best.
    pub(crate) fn start_from(&mut self, start: &'a [Placement]) {
        self.start = Some(start);
        if let Ok(value) = verify(self.instance, start) {
            self.offer(value, || start.to_vec());
            self.incumbent.settle(self.instance);
        }
    }

    /// The layout to go on from, if the user gave one. It names only the instance's items, and its numbers are finite.
    /// But it may overlap, lack copies or have too many, and break any other rule.
    pub fn start(&self) -> Option<&'a [Placement]> {
        self.start
    }

    /// Says that no layout can beat the best one, so that runs beside this one may stop.
    pub(crate) fn mark_optimal(&self) {
        self.meter.link.iter().for_each(|link| link.mark_optimal());
    }

    /// Asks for one evaluation. When this is false the solver must return; it then stays false.
    #[inline]
    pub fn spend(&mut self) -> bool {
        self.meter.spend()
    }

    /// The next random number, uniform in `[0, 1)`.
    pub fn random(&mut self) -> f64 {
        self.rng.random()
    }

    /// The run's seed, for a solver with a generator of its own.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Offers a layout that the solver holds to be feasible and worth `value`.
    ///
    /// `layout` is called only when `value` beats every earlier offer. The convergence trace and the stop at a target
    /// use the verifier's value of it, never `value`.
    #[inline]
    pub fn offer(&mut self, value: f64, layout: impl FnOnce() -> Layout) {
        if self.incumbent.value().is_none_or(|best| self.instance.objective().prefers(value, best)) {
            self.improve(value, layout());
        }
    }

    fn improve(&mut self, claimed: f64, layout: Layout) {
        let (evaluations, cpu_seconds) = (self.meter.evaluations, self.stopwatch.seconds());
        if let Some(link) = &self.meter.link {
            link.post(evaluations, layout.clone());
        }
        self.incumbent.take(self.instance, Offer { evaluations, cpu_seconds, claimed, layout });
        let objective = self.instance.objective();
        if let Some(target) = self.target.filter(|&target| objective.reaches(claimed, target))
            && self.incumbent.settle(self.instance).is_some_and(|(value, _)| objective.reaches(*value, target))
        {
            self.meter.halt(Stop::Target);
        }
    }

    /// Notes that another program had a layout of this verified value after so much of its processor time.
    ///
    /// Evaluations that it states become the run's. A value that is no better than an earlier one adds no step.
    pub(crate) fn record(&mut self, cpu_seconds: f64, evaluations: Option<u64>, value: f64) {
        self.meter.evaluations = self.meter.evaluations.max(evaluations.unwrap_or(0));
        let step = Step { evaluations: self.meter.evaluations, cpu_seconds, value };
        self.trace.take(step, self.instance.objective(), self.target);
    }

    /// Whether a run beside this one has done the work of another program that has stated so many evaluations.
    pub(crate) fn is_called_off(&self, evaluations: u64) -> bool {
        self.meter
            .link
            .as_ref()
            .is_some_and(|link| !link.report(evaluations) || (evaluations == 0 && link.has_ceiling()))
    }

    /// The best offered layout that the verifier accepts.
    pub fn best(&mut self) -> Option<Layout> {
        self.best_with_value().map(|(_, layout)| layout)
    }

    /// The same with the verifier's value of it.
    pub(crate) fn best_with_value(&mut self) -> Option<(f64, Layout)> {
        self.incumbent.settle(self.instance).cloned()
    }

    /// How many of the offers that were verified were not feasible.
    #[cfg(test)]
    pub(crate) fn refused_offers(&self) -> usize {
        self.incumbent.refused
    }

    /// How many evaluations have been granted.
    pub(crate) fn evaluations(&self) -> u64 {
        self.meter.evaluations
    }

    /// Whether `spend` has refused, or the target is reached.
    pub(crate) fn is_stopped(&self) -> bool {
        self.meter.stop.is_some()
    }

    /// Records a number or a word about this run, for tables and charts. A later one of the same name replaces it.
    pub(crate) fn measure(&mut self, name: &str, value: impl Into<Measure>) {
        self.observations.measures.insert(name.to_owned(), value.into());
    }

    /// Adds a row to a named series, for charts. The series thins itself to a few hundred rows.
    pub(crate) fn log(&mut self, series: &str, row: &[f64]) {
        self.observations.log(series, row);
    }

    /// Lets a solver start again, with another seed and no sight of what it found before.
    pub(crate) fn start_again(&mut self) {
        self.end_start();
        self.seed = self.rng.random();
    }

    fn end_start(&mut self) {
        self.incumbent.settle(self.instance);
        let steps = &mut self.trace.steps;
        for step in std::mem::take(&mut self.incumbent).trace {
            if steps.last().is_none_or(|best| self.instance.objective().prefers(step.value, best.value)) {
                steps.pop_if(|last| last.evaluations == step.evaluations);
                steps.push(step);
            }
        }
    }

    /// Why the run stopped, its trace and its observations.
    pub(crate) fn finish(mut self) -> (Stop, Vec<Step>, Observations) {
        self.end_start();
        (self.meter.stop.unwrap_or_default(), self.trace.steps, self.observations)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::test_instance;
    use crate::geometry::Point;
    use crate::model::Placement;

    fn one_circle() -> Instance {
        test_instance("objective = 'min-radius'\n[[items]]\ncircle = 1")
    }

    fn at(x: f64) -> Layout {
        vec![Placement::new(0, Point::new(x, 0.0), 0.0)]
    }

    #[test]
    fn exactly_the_budget_is_granted_and_the_trace_stays_small() {
        let instance = one_circle();
        let mut context = Context::new(&instance, 1, Budget { evaluations: Some(100_000), ..Budget::default() }, None);
        while context.spend() {
            let x = (100_000 - context.evaluations()) as f64;
            context.offer(x + 1.0, || at(x));
            context.log("x", &[x]);
        }
        assert!(!context.spend());
        let (stop, trace, observations) = context.finish();
        let (first, last) = (trace[0], trace[trace.len() - 1]);
        assert_eq!((stop, last.evaluations, last.value), (Stop::Evaluations, 100_000, 1.0));
        assert!(0.0 < first.cpu_seconds && first.cpu_seconds < last.cpu_seconds);
        assert!((30..60).contains(&trace.len()), "{}", trace.len());
        assert!((256..=512).contains(&observations.series()["x"].len()));
    }

    #[test]
    #[cfg(unix)]
    fn a_step_has_the_processor_time_of_its_offer_and_not_that_of_a_wait_or_of_later_work() {
        use crate::search::thread_seconds;
        let (instance, start) = (one_circle(), thread_seconds());
        let mut context = Context::new(&instance, 1, Budget::default(), None);
        let work_until = |seconds: f64| while thread_seconds() - start < seconds {};
        work_until(0.004);
        std::thread::sleep(std::time::Duration::from_millis(30));
        context.offer(2.0, || at(1.0));
        let offered = thread_seconds() - start;
        work_until(offered + 0.004);
        let seconds = context.finish().1[0].cpu_seconds;
        assert!(0.002 < seconds && seconds <= offered, "{seconds} against {offered}");
    }

    #[test]
    fn only_the_verifier_can_say_that_the_target_is_reached() {
        let instance = one_circle();
        let mut context = Context::new(&instance, 1, Budget::default(), Some(2.0));
        context.offer(1.0, Vec::new);
        context.offer(1.0, || at(5.0));
        assert!(context.spend());
        context.offer(2.0, || at(1.0));
        assert!(!context.spend());
        assert_eq!(context.best(), Some(at(1.0)));
    }
}
