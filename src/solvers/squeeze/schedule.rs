//! Which strategy searches a problem, and how two share the work where either may be the better.

use super::general::{Fill, Shrink, least_overlap};
use super::physics::Engine;
use super::problem::{Goal, Outline, Piece, Problem};
use super::stopped::Stopped;
use super::{boxes, nesting, pressure};
use crate::search::Context;

/// The strategy that made the last gain gets this multiple of the other's work. Raising it loses less where one is
/// clearly the better, and is slower to notice a change.
const LEAD: f64 = 6.0;
/// A smaller gain, as a share of the value, is only polish and does not take the lead.
const LEAST_GAIN: f64 = 1e-4;
/// The general strategy has this much work to itself first, in which it solves most small puzzles: some tenths of a second.
const HEAD_START: f64 = 1e6;
/// With more convex parts than this, it is too slow to take part where nesting can.
const MOST_PARTS: usize = 400;

/// Offers ever better layouts. It returns `Ok` only if it cannot begin.
pub fn search(problem: &Problem, context: &mut Context) -> Result<(), Stopped> {
    match boxes::Sheet::new(problem) {
        Some(sheet) => boxes::search(&sheet, &separated_start(problem, context)?, context),
        None => search_without_boxes(problem, context),
    }
}

/// The run's start with no overlap, or no pieces if it has none.
fn separated_start(problem: &Problem, context: &mut Context) -> Result<Vec<Piece>, Stopped> {
    if context.start().is_none() {
        return Ok(Vec::new());
    }
    let engine = &mut Engine::new(problem, context);
    let mut fill = Fill::new(engine);
    fill.resume(engine)?;
    Ok(fill.best)
}

pub fn search_without_boxes(problem: &Problem, context: &mut Context) -> Result<(), Stopped> {
    let engine = &mut Engine::new(problem, context);
    match problem.goal {
        Goal::Fill => fill(engine),
        Goal::Shrink => shrink(engine),
        Goal::LeastOverlap => least_overlap(engine),
    }
}

fn fill(engine: &mut Engine) -> Result<(), Stopped> {
    let mut fill = Fill::new(engine);
    fill.resume(engine)?;
    fill.lay_patterns(engine)?;
    let mut nesting = if fill.is_optimal() { None } else { nesting::choose(engine.problem, &fill) };
    if let Some(nesting) = &mut nesting {
        nesting.lay_first_lattices(engine, &mut fill)?;
    }
    let mut race = Race::new(engine.problem);
    while !fill.is_optimal() {
        let (started, before) = (engine.work, fill.worth);
        match nesting.as_mut().filter(|_| race.is_nesting_due()) {
            Some(nesting) => nesting.attempt(engine, &mut fill)?,
            None => fill.attempt(engine)?,
        }
        race.report(engine.work - started, fill.worth > before * (1.0 + LEAST_GAIN));
    }
    Err(Stopped::Optimal)
}

fn shrink(engine: &mut Engine) -> Result<(), Stopped> {
    let Some(mut shrink) = Shrink::new(engine) else { return Ok(()) };
    shrink.resume(engine)?;
    if let Some(setting) = pressure::Setting::new(engine.problem) {
        return pressure::search(engine, &setting, &mut shrink);
    }
    let (mut nesting, mut race) = (nesting::compress(engine.problem, &shrink), Race::new(engine.problem));
    // At listed angles nesting presses a start too, and far sooner where the parts are many.
    if shrink.is_resumed() && (nesting.is_none() || engine.problem.turns_freely || engine.problem.parts() <= MOST_PARTS)
    {
        shrink.press(engine)?;
    }
    while !shrink.is_optimal() {
        let (started, before) = (engine.work, shrink.size);
        match nesting.as_mut().filter(|_| race.is_nesting_due()) {
            Some(nesting) => nesting.attempt(engine, &mut shrink)?,
            None => shrink.attempt(engine)?,
        }
        race.report(engine.work - started, shrink.size < before * (1.0 - LEAST_GAIN));
    }
    Err(Stopped::Optimal)
}

/// Turns between nesting and the general strategy.
struct Race {
    /// The work that the general strategy is owed.
    owed: f64,
    does_nesting_lead: bool,
    /// At listed angles it finds only exact fits sooner, and its other gains just show that it came first.
    may_general_lead: bool,
}

impl Race {
    fn new(problem: &Problem) -> Race {
        let is_strip = problem.sizing.as_ref().is_some_and(|sizing| matches!(sizing.outline, Outline::Strip(_)));
        let is_for_nesting = problem.parts() > MOST_PARTS || (is_strip && !problem.turns_freely);
        let owed = if is_for_nesting { f64::NEG_INFINITY } else { HEAD_START };
        Race { owed, does_nesting_lead: !problem.turns_freely, may_general_lead: problem.turns_freely }
    }

    fn is_nesting_due(&self) -> bool {
        self.owed <= 0.0
    }

    /// Takes the outcome of the turn that was due.
    fn report(&mut self, work: u64, has_gained: bool) {
        let was_nesting = self.is_nesting_due();
        self.does_nesting_lead = if has_gained && self.may_general_lead { was_nesting } else { self.does_nesting_lead };
        let share = if self.does_nesting_lead { 1.0 / LEAD } else { LEAD };
        let share = if self.may_general_lead { share } else { share / LEAD };
        self.owed += (work + 1) as f64 * if was_nesting { share } else { -1.0 };
    }
}
