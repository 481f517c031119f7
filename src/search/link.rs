//! What a run shares with another thread while it goes on.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::model::Layout;

/// Through it a run can be watched and stopped, but never steered.
pub(crate) struct Link {
    evaluations: AtomicU64,
    /// The run stops soon after it has passed so many evaluations.
    ceiling: AtomicU64,
    /// The latest better layout, which is not verified yet, and the evaluations by then.
    offer: Mutex<Option<(u64, Layout)>>,
    is_optimal: AtomicBool,
}

impl Link {
    pub fn new() -> Link {
        let (evaluations, offer, is_optimal) = Default::default();
        Link { evaluations, ceiling: AtomicU64::new(u64::MAX), offer, is_optimal }
    }

    /// Takes the run's count, and says whether it may go on.
    pub(super) fn report(&self, evaluations: u64) -> bool {
        self.evaluations.store(evaluations, Ordering::Relaxed);
        evaluations <= self.ceiling.load(Ordering::Relaxed)
    }

    pub(super) fn has_ceiling(&self) -> bool {
        self.ceiling.load(Ordering::Relaxed) < u64::MAX
    }

    pub(super) fn post(&self, evaluations: u64, layout: Layout) {
        *self.offer.lock().unwrap_or_else(PoisonError::into_inner) = Some((evaluations, layout));
    }

    pub(super) fn mark_optimal(&self) {
        self.is_optimal.store(true, Ordering::Relaxed);
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations.load(Ordering::Relaxed)
    }

    pub fn stop_after(&self, evaluations: u64) {
        self.ceiling.fetch_min(evaluations, Ordering::Relaxed);
    }

    /// The latest offer, if there has been one since the last call.
    pub fn take_offer(&self) -> Option<(u64, Layout)> {
        self.offer.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Whether the solver has ended because no layout can be better.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal.load(Ordering::Relaxed)
    }
}
