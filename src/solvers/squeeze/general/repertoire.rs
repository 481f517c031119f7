//! Which move to try next: probability matching on each move's successes for its work.

use super::moves::Move;
use super::tuning::hopping::{EXPLORATION, PRIOR_WORK};
use crate::solvers::squeeze::problem::Problem;

/// A move's record in this run.
struct Record {
    change: Move,
    tries: f64,
    successes: f64,
    work: f64,
}

pub struct Repertoire {
    records: Vec<Record>,
}

impl Repertoire {
    pub fn new(problem: &Problem) -> Repertoire {
        let record = |change| Record { change, tries: 1.0, successes: 1.0, work: PRIOR_WORK };
        Repertoire { records: Move::all(problem).into_iter().map(record).collect() }
    }

    /// A move and its number. Each gets effort in proportion to its successes for its work.
    pub fn choose(&self, random: f64) -> (usize, Move) {
        let yields = self.records.iter().map(|record| record.successes / record.work).sum::<f64>();
        let weight = |record: &Record| {
            let share = record.successes / record.work / yields + EXPLORATION / self.records.len() as f64;
            share / (record.work / record.tries).sqrt()
        };
        let mut left = random * self.records.iter().map(weight).sum::<f64>();
        let is_chosen = |record: &Record| {
            left -= weight(record);
            left < 0.0
        };
        let number = self.records.iter().position(is_chosen).unwrap_or(0);
        (number, self.records[number].change)
    }

    pub fn report(&mut self, number: usize, is_success: bool, work: u64) {
        let record = &mut self.records[number];
        record.tries += 1.0;
        record.work += work as f64;
        record.successes += f64::from(is_success);
    }
}
