//! The best layout that a run has offered, and the trace of its verified values.

use super::trace::{GROWTH, Step};
use crate::model::{Instance, Layout};
use crate::verify::verify;

#[derive(Default)]
pub(super) struct Incumbent {
    verified: Option<(f64, Layout)>,
    /// Verifying every small gain would cost more than the search, so the latest waits here.
    waiting: Option<Offer>,
    /// When the present step of the trace began.
    window_start: u64,
    /// Only the evaluations decide which steps it has, so that no clock steers what is verified.
    pub trace: Vec<Step>,
    #[cfg(test)]
    pub refused: usize,
}

pub(super) struct Offer {
    pub evaluations: u64,
    pub cpu_seconds: f64,
    pub claimed: f64,
    pub layout: Layout,
}

impl Incumbent {
    /// The value to beat, verified or not.
    #[inline]
    pub fn value(&self) -> Option<f64> {
        self.waiting.as_ref().map(|offer| offer.claimed).or(self.verified.as_ref().map(|(value, _)| *value))
    }

    pub fn take(&mut self, instance: &Instance, offer: Offer) {
        if offer.evaluations > self.window_start + self.window_start / GROWTH {
            self.settle(instance);
            self.window_start = offer.evaluations;
        }
        self.waiting = Some(offer);
    }

    /// Verifies the waiting offer, and gives the best verified value and layout.
    pub fn settle(&mut self, instance: &Instance) -> Option<&(f64, Layout)> {
        #[cfg(test)]
        if self.waiting.as_ref().is_some_and(|offer| verify(instance, &offer.layout).is_err()) {
            self.refused += 1;
        }
        if let Some(offer) = self.waiting.take()
            && let Ok(value) = verify(instance, &offer.layout)
            && self.verified.as_ref().is_none_or(|(best, _)| instance.objective().prefers(value, *best))
        {
            self.trace.pop_if(|step| step.evaluations >= self.window_start);
            self.trace.push(Step { evaluations: offer.evaluations, cpu_seconds: offer.cpu_seconds, value });
            self.verified = Some((value, offer.layout));
        }
        self.verified.as_ref()
    }
}
