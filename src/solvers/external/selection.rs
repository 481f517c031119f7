//! The best feasible one of a program's layouts.
//!
//! What a layout would be worth is quick to tell, and whether it is feasible is not. So those that would be a gain wait
//! for the end of a step, as in the trace, and are then verified from the best down, until one holds.

use super::printed::{self, Measures};
use crate::model::{Instance, Layout};
use crate::search::{Context, Moment, thread_seconds};
use crate::verify::{Appraiser, verify};

/// A step ends when the evaluations or either time have grown by this factor.
const GROWTH: f64 = 1.25;
/// Each gain is a step of its own until verifying has taken so long.
const SINGLE_SECONDS: f64 = 0.1;
/// These bound the memory of the layouts that wait.
const MOST_WAITING: usize = 1000;
const MOST_WAITING_PLACEMENTS: usize = 200_000;

/// A layout, with what the program said of it and when.
pub(super) struct Offer {
    pub layout: Layout,
    pub stated_value: Option<f64>,
    pub measures: Measures,
    /// Its place in the output.
    pub number: u64,
    pub evaluations: u64,
    pub moment: Moment,
}

pub(super) struct Selection<'a> {
    instance: &'a Instance,
    target: Option<f64>,
    appraiser: Appraiser<'a>,
    /// Each with what it is worth if it is feasible.
    waiting: Vec<(f64, Offer)>,
    waiting_placements: usize,
    /// The evaluations and times at which the present step began.
    step: [f64; 3],
    verifying_seconds: f64,
    pub best: Option<(f64, Offer)>,
    /// An infeasible layout that might have been a gain, and what it would be worth.
    refused: Option<(Option<f64>, Offer)>,
}

impl<'a> Selection<'a> {
    pub fn new(instance: &'a Instance, target: Option<f64>) -> Selection<'a> {
        Selection {
            instance,
            target,
            appraiser: Appraiser::new(instance),
            waiting: Vec::new(),
            waiting_placements: 0,
            step: Default::default(),
            verifying_seconds: 0.0,
            best: None,
            refused: None,
        }
    }

    pub fn take(&mut self, offer: Offer, context: &mut Context) {
        // A program may print its best again at the end, with its final measures.
        let known = self.waiting.last_mut().into_iter().chain(&mut self.best).find(|(_, it)| it.layout == offer.layout);
        if let Some((_, known)) = known {
            return printed::add(&mut known.measures, offer.measures);
        }
        let Some(worth) = self.appraiser.value_if_feasible(&offer.layout) else { return self.refuse(None, offer) };
        if !self.is_gain(worth) {
            return;
        }
        let place = [offer.evaluations as f64, offer.moment.seconds, offer.moment.cpu_seconds];
        let is_single = self.verifying_seconds < SINGLE_SECONDS;
        if is_single || place.iter().zip(self.step).any(|(&now, start)| now > GROWTH * start) {
            self.settle(context);
            self.step = place;
        }
        self.waiting_placements += offer.layout.len();
        self.waiting.push((worth, offer));
        let is_full = self.waiting.len() >= MOST_WAITING || self.waiting_placements >= MOST_WAITING_PLACEMENTS;
        if is_single || is_full || self.reaches_target(worth) {
            self.settle(context);
        }
    }

    /// Verifies the layouts that wait, as far as it takes to know the best.
    pub fn settle(&mut self, context: &mut Context) {
        let (mut waiting, started) = (std::mem::take(&mut self.waiting), thread_seconds());
        let sign = if self.instance.objective().is_maximized() { -1.0 } else { 1.0 };
        waiting.sort_by(|(a, _), (b, _)| (sign * a).total_cmp(&(sign * b)));
        for (worth, offer) in waiting {
            if !self.is_gain(worth) {
                break;
            }
            let Ok(value) = verify(self.instance, &offer.layout) else {
                self.refuse(Some(worth), offer);
                continue;
            };
            context.record(offer.moment.cpu_seconds, Some(offer.evaluations), value);
            context.offer(value, || offer.layout.clone());
            self.best = Some((value, offer));
        }
        self.waiting_placements = 0;
        self.verifying_seconds += thread_seconds() - started;
    }

    /// Keeps the latest while no layout is feasible, and then the one that would be worth most.
    fn refuse(&mut self, worth: Option<f64>, offer: Offer) {
        let stays = self.refused.as_ref().is_some_and(|(kept, earlier)| match self.best {
            None => earlier.number > offer.number,
            Some(_) => kept.is_some_and(|kept| {
                self.is_gain(kept) && worth.is_none_or(|worth| self.instance.objective().prefers(kept, worth))
            }),
        });
        if !stays {
            self.refused = Some((worth, offer));
        }
    }

    /// Takes an infeasible layout that would beat the best one, if there was any.
    pub fn take_refused(&mut self) -> Option<Offer> {
        let (worth, offer) = self.refused.take()?;
        worth.is_none_or(|worth| self.is_gain(worth)).then_some(offer)
    }

    /// When the target was reached.
    pub fn success(&self) -> Option<Moment> {
        self.best.as_ref().filter(|(value, _)| self.reaches_target(*value)).map(|(_, offer)| offer.moment)
    }

    fn is_gain(&self, worth: f64) -> bool {
        self.best.as_ref().is_none_or(|(best, _)| self.instance.objective().prefers(worth, *best))
    }

    fn reaches_target(&self, value: f64) -> bool {
        self.target.is_some_and(|target| self.instance.objective().reaches(value, target))
    }
}
