//! Our runs of one solver on one instance.

use super::Statistic;
use crate::experiment::judge::ranking::cost_of_success;
use crate::experiment::judge::summary::{mean, quantile};
use crate::experiment::plan::Cell;
use crate::experiment::plan::quantity::Cost;
use crate::experiment::run::{CellResults, Outcome, Results, Status};
use crate::search::Stop;
use crate::stats::Spread;

#[derive(Clone, Default)]
pub(crate) struct Sample {
    /// In the order of the runs. Less is better, and a run without a value costs infinity.
    pub costs: Vec<f64>,
    /// Where the costs are those of reaching a target: what each run spent, whether or not it got there.
    spent: Option<Vec<f64>>,
    /// Whether a budget from the command line ended some run early.
    pub is_cut_short: bool,
}

fn tried(runs: &CellResults) -> impl Iterator<Item = &Outcome> + Clone {
    runs.runs.iter().map(|run| &run.outcome).filter(|outcome| outcome.status != Status::Unsupported)
}

impl Sample {
    pub fn of(results: &Results, cell: &Cell, runs: &CellResults, cost: impl Fn(&Outcome) -> Option<f64>) -> Sample {
        // A command may keep to its budget by itself, and then does not say why it stopped.
        let is_command = results.plan.solvers[cell.solver].command.is_some();
        let is_stopped = |outcome: &Outcome| is_command || matches!(outcome.stop, Stop::Evaluations | Stop::Seconds);
        let finite = |outcome| cost(outcome).filter(|cost| cost.is_finite()).unwrap_or(f64::INFINITY);
        let is_cut_short = cell.is_budget_lowered && tried(runs).any(is_stopped);
        Sample { costs: tried(runs).map(finite).collect(), spent: None, is_cut_short }
    }

    pub fn of_values(results: &Results, cell: &Cell, runs: &CellResults) -> Sample {
        let sign = if results.plan.instances[cell.instance].objective().is_maximized() { -1.0 } else { 1.0 };
        Sample::of(results, cell, runs, |outcome| Some(sign * outcome.value?))
    }

    pub fn of_effort(results: &Results, cell: &Cell, runs: &CellResults, cost: Cost) -> Sample {
        // A crash is charged as the longest run, so that failing fast never looks like solving fast.
        let longest = tried(runs).map(|outcome| cost.of(outcome)).fold(0.0, f64::max);
        let charge = |outcome: &Outcome| if outcome.status == Status::Failed { longest } else { cost.of(outcome) };
        let spent = cell.target.map(|_| tried(runs).map(charge).collect());
        Sample { spent, ..Sample::of(results, cell, runs, |outcome| cost_of_success(results, cell, outcome, cost)) }
    }

    /// One run that says only whether a solver has a result.
    pub fn of_presence(has_result: bool) -> Sample {
        Sample { costs: vec![if has_result { 0.0 } else { f64::INFINITY }], ..Sample::default() }
    }

    /// The first runs, which their results had no part in choosing.
    pub fn first(&self, count: usize) -> Sample {
        let head = |numbers: &Vec<f64>| numbers.iter().copied().take(count).collect();
        Sample { costs: head(&self.costs), spent: self.spent.as_ref().map(head), ..*self }
    }

    pub fn feasible(&self) -> impl Iterator<Item = f64> + Clone {
        self.costs.iter().copied().filter(|cost| cost.is_finite())
    }

    pub fn failures(&self) -> usize {
        self.costs.len() - self.feasible().count()
    }

    pub fn mostly_fails(&self) -> bool {
        2 * self.failures() > self.costs.len()
    }

    /// The mean is that of the feasible runs. In the others, failures rank last.
    pub fn figure(&self, statistic: Statistic) -> f64 {
        let found = match statistic {
            Statistic::Best => self.costs.iter().copied().reduce(f64::min),
            Statistic::Worst => self.costs.iter().copied().reduce(f64::max),
            Statistic::Median => quantile(&self.costs, 0.5),
            Statistic::Mean => mean(self.feasible()),
        };
        found.unwrap_or(f64::INFINITY)
    }

    /// By how much the median is worse than that of the feasible runs alone.
    pub fn median_lost_by_failing(&self) -> f64 {
        quantile(&self.feasible().collect::<Vec<_>>(), 0.5)
            .map_or(0.0, |median| self.figure(Statistic::Median) - median)
    }

    /// Its figure beside a rival's. In a mean, a failure counts as worse than any run of either.
    pub fn score_against(&self, rival: &Sample, statistic: Statistic) -> f64 {
        match (&self.spent, statistic) {
            (Some(_), _) if self.failures() == self.costs.len() => f64::INFINITY,
            (Some(spent), _) => spent.iter().sum::<f64>() / self.feasible().count() as f64,
            (None, Statistic::Mean) if self.mostly_fails() => f64::INFINITY,
            (None, Statistic::Mean) => {
                let pooled = || self.feasible().chain(rival.feasible());
                let (best, worst) =
                    (pooled().fold(f64::INFINITY, f64::min), pooled().fold(f64::NEG_INFINITY, f64::max));
                let step = [worst - best, worst.abs()].into_iter().find(|&step| step > 0.0).unwrap_or(1.0);
                mean(self.costs.iter().map(|cost| cost.min(worst + step))).unwrap_or(f64::INFINITY)
            }
            (None, _) => self.figure(statistic),
        }
    }

    /// Of the feasible runs, if there are two.
    pub fn spread(&self) -> Option<Spread> {
        let (centre, count) = (mean(self.feasible())?, self.feasible().count() as f64);
        let squares: f64 = self.feasible().map(|cost| (cost - centre) * (cost - centre)).sum();
        (count > 1.0).then(|| Spread { variance: squares / (count - 1.0), count })
    }
}
