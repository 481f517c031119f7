//! Asynchronous successive halving: shares the effort between new walks and promising old ones, with no need to know
//! the budget. A new walk gets a short trial on the lowest rung. Of the trials on each rung, the best few go on to a
//! longer one.
//!
//! # References
//! Li et al., "A System for Massively Parallel Hyperparameter Tuning", MLSys 2020.

use super::tuning::halving::*;
use crate::solvers::squeeze::problem::Piece;

#[derive(Default)]
struct Rung {
    trials: usize,
    promotions: usize,
    /// The scores of the layouts that went on.
    promoted: Vec<f64>,
    /// With their scores, the lowest and best last.
    waiting: Vec<(f64, Vec<Piece>)>,
}

#[derive(Default)]
pub struct Halving {
    rungs: Vec<Rung>,
}

impl Halving {
    /// A layout that has earned a longer trial, with its new rung. Otherwise a new walk is due, on rung 0.
    pub fn promote(&mut self) -> Option<(usize, Vec<Piece>)> {
        let is_due = |rung: &Rung| rung.trials >= REDUCTION_FACTOR * (rung.promotions + 1);
        let level = self.rungs.iter().rposition(is_due)?;
        let rung = &mut self.rungs[level];
        rung.promotions += 1;
        let (score, pieces) = rung.waiting.pop()?;
        rung.promoted.push(score);
        if rung.promoted.len() > REMEMBERED_PROMOTIONS {
            rung.promoted.remove(0);
        }
        Some((level + 1, pieces))
    }

    /// Takes the result of a trial. A score within `noise` of an earlier one is the same minimum, and goes no further.
    pub fn report(&mut self, level: usize, score: f64, noise: f64, pieces: Vec<Piece>) {
        if self.rungs.len() <= level {
            self.rungs.resize_with(level + 1, Rung::default);
        }
        let rung = &mut self.rungs[level];
        rung.trials += 1;
        let mut seen = rung.promoted.iter().chain(rung.waiting.iter().map(|(other, _)| other));
        if seen.any(|other| (other - score).abs() <= noise) {
            return;
        }
        rung.waiting.insert(rung.waiting.partition_point(|(other, _)| *other > score), (score, pieces));
        if rung.waiting.len() > MOST_WAITING {
            rung.waiting.remove(0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    fn climb(trials: usize, score: impl Fn(usize) -> usize) -> Vec<(usize, usize)> {
        let mut halving = Halving::default();
        let trial = |number| {
            let (level, pieces) = halving.promote().unwrap_or((0, vec![Piece::upright(score(number), Point::ORIGIN)]));
            let score = pieces[0].form;
            halving.report(level, score as f64, 0.1, pieces);
            (level, score)
        };
        (0..trials).map(trial).collect()
    }

    #[test]
    fn each_rung_gets_a_third_of_the_trials_below_it_and_the_best_walk_reaches_the_top() {
        let trials = climb(40, |number| (number + 5) * 7 % 41);
        assert_eq!([0, 1, 2, 3].map(|rung| trials.iter().filter(|trial| trial.0 == rung).count()), [27, 9, 3, 1]);
        assert_eq!(trials[39], (3, trials.iter().map(|trial| trial.1).min().unwrap()));
    }

    #[test]
    fn the_same_minimum_is_promoted_once() {
        assert_eq!(climb(40, |_| 7).iter().filter(|trial| trial.0 > 0).count(), 1);
    }
}
