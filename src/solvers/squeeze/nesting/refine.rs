//! Slides one piece to a nearby place of least cost, by successive linear programming in a trust region.
//!
//! Near a place, each neighbour and each side is a line. The cost is linear between the lines, so it is least where two
//! cross, and there the piece touches both exactly.

use super::arrangement::{Arrangement, Place, penalty};
use super::no_fit::Penetration;
use super::tuning::refine::*;
use crate::geometry::Point;

/// What crossing a side costs: more than any overlap.
const WALL_WEIGHT: f64 = 1e30;
/// Lines at an angle with a smaller sine are taken to be parallel.
const PARALLEL: f64 = 1e-7;

/// After a step, the depth is less by the step's length along `escape`.
#[derive(Clone, Copy)]
struct Line {
    depth: f64,
    escape: Point,
    weight: f64,
}

#[derive(Default)]
pub struct Refiner {
    lines: Vec<Line>,
    trial: Vec<Line>,
}

impl Refiner {
    /// The place that it reaches, and its cost. It gives up when the lines promise nothing below `enough`.
    pub fn refine(
        &mut self,
        arrangement: &mut Arrangement,
        copy: usize,
        mut place: Place,
        enough: f64,
    ) -> (Place, f64) {
        let (mut radius, touching) = (TRUST_RADIUS * arrangement.copies[copy].size, arrangement.atlas.touching);
        let mut cost = linearise(arrangement, copy, place, radius, &mut self.lines);
        for _ in 0..MOST_STEPS {
            if cost == 0.0 {
                break;
            }
            let (step, promised) = best_step(&self.lines, radius, touching);
            arrangement.lookups += self.lines.len() * self.lines.len() / 4;
            if promised >= cost * (1.0 - LEAST_GAIN) || promised > HOPELESS * enough {
                break;
            }
            let trial = Place { centre: arrangement.room.clamp(place.stance, place.centre + step), ..place };
            let reached = linearise(arrangement, copy, trial, radius, &mut self.trial);
            if reached < cost {
                (place, cost) = (trial, reached);
                std::mem::swap(&mut self.lines, &mut self.trial);
            } else {
                radius = RETREAT * step.length();
            }
        }
        (place, cost)
    }
}

/// Lists the lines within `radius` of a place, and gives its cost.
#[inline(always)]
fn linearise(arrangement: &mut Arrangement, copy: usize, place: Place, radius: f64, lines: &mut Vec<Line>) -> f64 {
    let (touching, mut cost) = (arrangement.atlas.touching, 0.0);
    lines.clear();
    arrangement.neighbours(copy, place, REACH * radius, |_, weight, Penetration { depth, escape }| {
        cost += weight * penalty(depth, touching);
        if depth > -radius {
            lines.push(Line { depth, escape, weight });
        }
    });
    let room = &arrangement.room;
    for (index, side) in room.sides.iter().enumerate() {
        let depth = side.outward.dot(place.centre) - room.limit(place.stance, index, room.size);
        if depth > -radius {
            lines.push(Line { depth, escape: -side.outward, weight: WALL_WEIGHT });
        }
    }
    cost
}

/// The step within `radius` that the lines make cheapest, and its cost by them.
#[inline(always)]
fn best_step(lines: &[Line], radius: f64, touching: f64) -> (Point, f64) {
    let mut best = (Point::ORIGIN, f64::INFINITY);
    let mut consider = |step: Point| {
        let cost: f64 =
            lines.iter().map(|line| line.weight * penalty(line.depth - line.escape.dot(step), touching)).sum();
        if cost < best.1 {
            best = (step, cost);
        }
    };
    for line in lines.iter().filter(|line| line.depth > touching) {
        consider(line.escape * line.depth.min(radius));
    }
    for (index, first) in lines.iter().enumerate() {
        for second in &lines[..index] {
            let sine = first.escape.cross(second.escape);
            let scaled = second.escape.right() * first.depth - first.escape.right() * second.depth;
            if scaled.length_squared() <= radius * radius * sine * sine && sine.abs() > PARALLEL {
                consider(scaled / sine);
            }
        }
    }
    best
}
