//! A program's output as it comes: which of its values count, and when it has printed enough.

use serde::de::IgnoredAny;

use super::printed::{self, Measures, Printed};
use super::selection::{Offer, Selection};
use super::splitter::Splitter;
use crate::model::Instance;
use crate::search::{Budget, Context, Moment, Stop};

/// The most bytes of one value, and of text that is none.
const MOST_BYTES: usize = 64 << 20;
/// What comes this soon after a late first layout was printed with it, as from a buffer that is emptied at the exit.
const SECONDS_TOGETHER: f64 = 0.1;

/// What the output so far means for the program.
#[derive(Clone, Copy, Default)]
pub(super) struct Orders {
    /// Without a layout it may outlast the budget, since a program that prints once does so at its end.
    pub end_at_budget: bool,
    pub end_now: bool,
    /// Whether it is first given a moment to exit by itself.
    pub gently: bool,
}

pub(super) struct Stream<'a> {
    budget: Budget,
    splitter: Splitter,
    pub selection: Selection<'a>,
    /// How many values have counted.
    values: u64,
    /// When the first layout came.
    first: Option<Moment>,
    /// When the latest piece came.
    latest: Moment,
    pub evaluations: u64,
    /// Those that came without a layout.
    pub measures: Measures,
    /// Why and when the output ceased to count.
    pub closed: Option<(Stop, Moment)>,
    /// What is wrong with the output.
    pub flaw: Option<String>,
    bytes_after_flaw: usize,
}

impl<'a> Stream<'a> {
    pub fn new(instance: &'a Instance, budget: Budget, target: Option<f64>) -> Stream<'a> {
        Stream {
            budget,
            splitter: Splitter::default(),
            selection: Selection::new(instance, target),
            values: 0,
            first: None,
            latest: Moment::default(),
            evaluations: 0,
            measures: Measures::new(),
            closed: None,
            flaw: None,
            bytes_after_flaw: 0,
        }
    }

    pub fn read(&mut self, mut bytes: &[u8], moment: Moment, context: &mut Context) {
        self.latest = moment;
        let is_late = |first: Moment| !first.is_past(self.budget) || moment.seconds > first.seconds + SECONDS_TOGETHER;
        if moment.is_past(self.budget) && self.first.is_some_and(is_late) && !bytes.trim_ascii().is_empty() {
            self.closed.get_or_insert((Stop::Seconds, moment));
        }
        while self.closed.is_none()
            && self.flaw.is_none()
            && let Some(text) = self.splitter.next(&mut bytes)
        {
            self.take(&text, moment, context);
        }
        self.bytes_after_flaw += if self.flaw.is_some() { bytes.len() } else { 0 };
        if self.closed.is_none() && self.splitter.length().max(self.bytes_after_flaw) > MOST_BYTES {
            let flood = format!("it wrote more than {} MiB to standard output that is no layout", MOST_BYTES >> 20);
            self.flaw = Some(self.flaw.take().map_or(flood.clone(), |flaw| format!("{flood}: {flaw}")));
            self.closed = Some((Stop::Solver, moment));
        }
    }

    fn take(&mut self, text: &str, moment: Moment, context: &mut Context) {
        let printed = match Printed::parse(text, self.first.is_none()) {
            Ok(printed) => printed,
            Err(error) => {
                let (problem, start) = (error.to_string(), format!("{:.80}", text.trim_end()));
                let what = if self.values == 0 {
                    "its output".to_owned()
                } else {
                    format!("value {} of its output", self.values + 1)
                };
                let problem = problem.lines().next().unwrap_or("");
                self.flaw = Some(format!("{what} is no layout ({problem}); it begins {start:?}"));
                return;
            }
        };
        let evaluations = printed.evaluations.unwrap_or(0).max(self.evaluations);
        if let Some(most) = self.budget.evaluations.filter(|&most| evaluations > most && self.first.is_some()) {
            self.evaluations = self.evaluations.max(most);
            self.closed = Some((Stop::Evaluations, moment));
            return;
        }
        (self.evaluations, self.values) = (evaluations, self.values + 1);
        let Some(stated) = printed.layout else { return printed::add(&mut self.measures, printed.measures) };
        self.first.get_or_insert(moment);
        let (layout, stated_value, measures) = (stated.placements, stated.value, printed.measures);
        self.selection
            .take(Offer { layout, stated_value, measures, number: self.values, evaluations, moment }, context);
        self.closed = self.selection.success().map(|moment| (Stop::Target, moment));
    }

    /// Takes the end of the output. Gives whether that was in the middle of a value, which then does not count.
    pub fn finish(&mut self, moment: Moment, context: &mut Context) -> bool {
        let rest = self.splitter.rest();
        let is_unread = !rest.is_empty() && self.closed.is_none() && self.flaw.is_none();
        let is_cut = is_unread && self.first.is_some() && rest.starts_with('{') && is_unfinished(&rest);
        if is_unread && !is_cut {
            self.take(&rest, moment, context);
        }
        self.selection.settle(context);
        is_cut
    }

    /// Closes it if another job of the same search has reached the target.
    pub fn heed_others(&mut self, context: &Context) {
        if context.is_called_off(self.evaluations) && self.first.is_some() {
            self.closed.get_or_insert((Stop::Target, self.latest));
        }
    }

    /// Whether it has shown that it prints as it goes.
    pub fn has_several_values(&self) -> bool {
        self.values > 1
    }

    pub fn is_out_of_evaluations(&self) -> bool {
        self.first.is_some() && self.budget.evaluations.is_some_and(|most| self.evaluations >= most)
    }

    pub fn orders(&self) -> Orders {
        // It may print more with the same count of evaluations, or together with a late first layout.
        let may_add = self.is_out_of_evaluations() || self.first.is_some_and(|first| first.is_past(self.budget));
        Orders {
            end_at_budget: self.first.is_some() || self.flaw.is_some(),
            end_now: self.closed.is_some() || self.is_out_of_evaluations(),
            gently: !self.has_several_values() || (may_add && self.closed.is_none()),
        }
    }
}

/// Whether the text is the start of a JSON value. A number that is cut after its sign, point or `e` needs a digit to show it.
fn is_unfinished(text: &str) -> bool {
    let ends_early = |text: &str| serde_json::from_str::<IgnoredAny>(text).is_err_and(|error| error.is_eof());
    ends_early(text) || ends_early(&format!("{text}0"))
}
