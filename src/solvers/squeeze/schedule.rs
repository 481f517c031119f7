//! Which strategy searches a problem.

use super::boxes;
use super::general::{Fill, Shrink, least_overlap};
use super::nesting;
use super::physics::Engine;
use super::problem::{Goal, Problem};
use super::stopped::Stopped;
use crate::search::Context;

/// Offers ever better layouts. It returns `Ok` only if it cannot begin.
pub fn search(problem: &Problem, context: &mut Context) -> Result<(), Stopped> {
    match boxes::Sheet::new(problem) {
        Some(sheet) => boxes::search(&sheet, context),
        None => search_without_boxes(problem, context),
    }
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
    fill.lay_patterns(engine)?;
    while !fill.is_optimal() {
        fill.attempt(engine)?;
    }
    Err(Stopped::Optimal)
}

fn shrink(engine: &mut Engine) -> Result<(), Stopped> {
    let Some(mut shrink) = Shrink::new(engine) else { return Ok(()) };
    let mut nesting = nesting::compress(engine.problem, &shrink);
    while !shrink.is_optimal() {
        match &mut nesting { Some(nesting) => nesting.attempt(engine, &mut shrink)?, None => shrink.attempt(engine)? }
    }
    Err(Stopped::Optimal)
}
