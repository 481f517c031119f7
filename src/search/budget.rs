//! When a run must stop.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::{Link, thread_seconds};
use crate::model::Invalid;

/// Set by Ctrl-C. Every run then stops at its next look at the clock.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The most evaluations between two looks at the clock, which can cost more than an evaluation.
const LONGEST_STRIDE: u64 = 128;
const SECONDS_BETWEEN_LOOKS: f64 = 1e-4;

/// Limits on one run. It stops at the first that it meets, or sooner by the solver's own rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Budget {
    /// The most evaluations.
    #[serde(default, deserialize_with = "whole_number")]
    #[cfg_attr(test, schemars(range(min = 1)))]
    pub evaluations: Option<u64>,
    /// The most seconds by the wall clock.
    #[cfg_attr(test, schemars(transform = crate::formats::schema::positive))]
    pub seconds: Option<f64>,
    /// The most seconds of processor time, which other work on the machine does not use up.
    #[cfg_attr(test, schemars(transform = crate::formats::schema::positive))]
    pub cpu_seconds: Option<f64>,
}

/// People write a million as 1e6, which TOML takes for a real.
fn whole_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
    match Option::<f64>::deserialize(deserializer)? {
        Some(number) if number < 0.0 || number.fract() != 0.0 => {
            Err(D::Error::custom(format!("expected a whole number, found {number}")))
        }
        number => Ok(number.map(|number| number as u64)),
    }
}

impl Budget {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        if self.evaluations == Some(0) {
            return Err(Invalid::new("the budget is 0 evaluations", "give 1 or more").within("evaluations"));
        }
        for (key, limit) in [("seconds", self.seconds), ("cpu_seconds", self.cpu_seconds)] {
            if let Some(seconds) = limit.filter(|&seconds| !(seconds > 0.0 && seconds <= 1e9)) {
                return Err(Invalid::new(format!("the budget is {seconds} seconds"), "give a positive, finite number")
                    .within(key));
            }
        }
        Ok(())
    }

    /// This budget, or the other when this one sets no limit.
    pub(crate) fn or(self, other: Budget) -> Budget {
        if self == Budget::default() { other } else { self }
    }

    /// Whether this budget has a limit that the other lacks, or has a lower one.
    pub(crate) fn may_stop_before(self, other: Budget) -> bool {
        let limits =
            |budget: Budget| [budget.evaluations.map(|count| count as f64), budget.seconds, budget.cpu_seconds];
        let is_lower =
            |(own, other): (Option<f64>, Option<f64>)| own.is_some_and(|own| other.is_none_or(|it| own < it));
        limits(self).into_iter().zip(limits(other)).any(is_lower)
    }

    /// The budgets of runs that go on side by side. There are fewer of them if the evaluations do not go round.
    pub(crate) fn shared_by(self, runs: usize) -> Vec<Budget> {
        let runs = (runs as u64).min(self.evaluations.unwrap_or(u64::MAX));
        let share = |run: u64| Budget {
            evaluations: self.evaluations.map(|all| all / runs + u64::from(run < all % runs)),
            seconds: self.seconds,
            cpu_seconds: self.cpu_seconds.map(|all| all / runs as f64),
        };
        (0..runs).map(share).collect()
    }

    /// The tighter of the two limits on time.
    pub(crate) fn time_limit(&self) -> Option<f64> {
        self.seconds.into_iter().chain(self.cpu_seconds).reduce(f64::min)
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let limits = [
            self.evaluations.map(|count| format!("{count} evaluations")),
            self.seconds.map(|seconds| format!("{seconds} s")),
            self.cpu_seconds.map(|seconds| format!("{seconds} s of CPU time")),
        ];
        let limits: Vec<String> = limits.into_iter().flatten().collect();
        if limits.is_empty() { write!(out, "the solver's own rule") } else { write!(out, "{}", limits.join(" or ")) }
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stop {
    /// By the solver's own rule.
    #[default]
    Solver,
    Evaluations,
    Seconds,
    Target,
    Interrupted,
}

/// Counts evaluations against a budget.
pub(super) struct Meter {
    pub budget: Budget,
    pub evaluations: u64,
    pub stop: Option<Stop>,
    pub link: Option<Arc<Link>>,
    started: Instant,
    next_look: u64,
    stride: u64,
    last_look: f64,
    cpu_start: f64,
    /// The earliest wall-clock time at which the processor time can have run out.
    next_cpu_look: f64,
}

impl Meter {
    pub fn new(budget: Budget) -> Meter {
        // The first evaluation is always granted, so that a timed run has a count to replay.
        let next_look = budget.evaluations.unwrap_or(1).min(1);
        Meter {
            budget,
            evaluations: 0,
            stop: None,
            link: None,
            started: Instant::now(),
            next_look,
            stride: 1,
            last_look: 0.0,
            cpu_start: thread_seconds(),
            next_cpu_look: 0.0,
        }
    }

    #[inline]
    pub fn spend(&mut self) -> bool {
        let granted = self.evaluations < self.next_look || self.look();
        self.evaluations += u64::from(granted);
        granted
    }

    pub fn halt(&mut self, reason: Stop) {
        self.stop.get_or_insert(reason);
        self.next_look = 0;
    }

    fn is_out_of_cpu_time(&mut self, seconds: f64) -> bool {
        let Some(limit) = self.budget.cpu_seconds.filter(|_| seconds >= self.next_cpu_look) else { return false };
        let left = limit - (thread_seconds() - self.cpu_start);
        self.next_cpu_look = seconds + left;
        left <= 0.0
    }

    #[cold]
    fn look(&mut self) -> bool {
        let (seconds, limit) = (self.started.elapsed().as_secs_f64(), self.budget.evaluations.unwrap_or(u64::MAX));
        if self.evaluations >= limit {
            self.halt(Stop::Evaluations);
        } else if self.budget.seconds.is_some_and(|limit| seconds >= limit) || self.is_out_of_cpu_time(seconds) {
            self.halt(Stop::Seconds);
        } else if INTERRUPTED.load(Ordering::Relaxed) {
            self.halt(Stop::Interrupted);
        } else if self.link.as_ref().is_some_and(|link| !link.report(self.evaluations)) {
            self.halt(Stop::Target);
        }
        if self.stop.is_some() {
            return false;
        }
        self.stride = if seconds - self.last_look < SECONDS_BETWEEN_LOOKS { 2 * self.stride } else { self.stride / 2 };
        self.stride = self.stride.clamp(1, LONGEST_STRIDE);
        self.last_look = seconds;
        self.next_look = limit.min(self.evaluations + self.stride);
        true
    }
}
