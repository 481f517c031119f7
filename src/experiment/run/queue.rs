//! The order in which runs start.
//!
//! The solvers of an instance take turns, so that a machine that grows busy or hot slows them all alike. Each instance
//! gets one round to learn its time. Then the longest go first, so that no core idles at the end.

use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

/// Stands for the time of an instance whose first runs are still going.
const UNKNOWN: Duration = Duration::MAX;

/// A cell and a run's number.
type Turn = (usize, u64);

struct Cell {
    instance: usize,
    waiting: usize,
    /// A running mean, once a run has ended.
    seconds: Option<f64>,
}

struct Instance {
    turns: VecDeque<Turn>,
    /// How many turns make a round.
    solvers: usize,
    longest_run: Duration,
}

pub(super) struct Queue {
    cells: Vec<Cell>,
    instances: Vec<Instance>,
    round: VecDeque<Turn>,
    untried: Vec<usize>,
    by_time: BTreeSet<(Duration, usize)>,
    /// The waiting runs of cells whose time is known, and their seconds.
    timed_runs: usize,
    timed_seconds: f64,
    waiting: usize,
    finished: u32,
    finished_seconds: f64,
}

impl Queue {
    /// Takes each cell's instance and run numbers. `sizes` guesses which instances take long.
    pub fn new(pending: Vec<(usize, Vec<u64>)>, sizes: &[usize]) -> Queue {
        let mut solvers: Vec<Vec<(usize, &[u64])>> = vec![Vec::new(); sizes.len()];
        for (cell, (instance, runs)) in pending.iter().enumerate().filter(|(_, (_, runs))| !runs.is_empty()) {
            solvers[*instance].push((cell, runs));
        }
        let mut untried: Vec<usize> = (0..sizes.len()).rev().filter(|&index| !solvers[index].is_empty()).collect();
        untried.sort_by_key(|&instance| sizes[instance]);
        let instance = |(index, solvers): (usize, &Vec<_>)| Instance {
            turns: in_turns(solvers, index),
            solvers: solvers.len(),
            longest_run: UNKNOWN,
        };
        let cell =
            |(instance, runs): &(usize, Vec<u64>)| Cell { instance: *instance, waiting: runs.len(), seconds: None };
        Queue {
            cells: pending.iter().map(cell).collect(),
            instances: solvers.iter().enumerate().map(instance).collect(),
            round: VecDeque::new(),
            untried,
            by_time: BTreeSet::new(),
            timed_runs: 0,
            timed_seconds: 0.0,
            waiting: pending.iter().map(|(_, runs)| runs.len()).sum(),
            finished: 0,
            finished_seconds: 0.0,
        }
    }

    pub fn take(&mut self) -> Option<Turn> {
        if self.round.is_empty() {
            let index = self.untried.pop().or_else(|| Some(self.by_time.pop_last()?.1))?;
            let Instance { turns, solvers, longest_run } = &mut self.instances[index];
            self.round.extend(turns.drain(..turns.len().min(*solvers)));
            if !turns.is_empty() {
                self.by_time.insert((*longest_run, index));
            }
        }
        let (cell, run) = self.round.pop_front()?;
        self.waiting -= 1;
        self.cells[cell].waiting -= 1;
        if let Some(seconds) = self.cells[cell].seconds {
            self.timed_runs -= 1;
            self.timed_seconds -= seconds;
        }
        Some((cell, run))
    }

    pub fn finish(&mut self, cell: usize, time: Duration) {
        let Cell { instance, waiting, seconds } = &mut self.cells[cell];
        let mean = seconds.map_or(time.as_secs_f64(), |mean| (3.0 * mean + time.as_secs_f64()) / 4.0);
        self.timed_runs += if seconds.is_none() { *waiting } else { 0 };
        self.timed_seconds += *waiting as f64 * (mean - seconds.replace(mean).unwrap_or(0.0));
        self.finished += 1;
        self.finished_seconds += time.as_secs_f64();

        let longest = &mut self.instances[*instance].longest_run;
        let is_listed = self.by_time.remove(&(*longest, *instance));
        *longest = if *longest == UNKNOWN { time } else { time.max(*longest) };
        if is_listed {
            self.by_time.insert((*longest, *instance));
        }
    }

    /// The time that the waiting runs would take on one core.
    pub fn seconds_left(&self) -> f64 {
        self.timed_seconds.max(0.0)
            + (self.waiting - self.timed_runs) as f64 * self.finished_seconds / f64::from(self.finished.max(1))
    }
}

/// Spreads each cell's runs evenly, however few they are. Each round, and each instance, another solver opens.
fn in_turns(solvers: &[(usize, &[u64])], instance: usize) -> VecDeque<Turn> {
    let rounds = solvers.iter().map(|(_, runs)| runs.len()).max().unwrap_or(0);
    let mut turns = Vec::new();
    for (solver, &(cell, runs)) in solvers.iter().enumerate() {
        for (index, &run) in runs.iter().enumerate() {
            let round = index * rounds / runs.len();
            let opener = (instance + round) % solvers.len();
            turns.push((round, (solver + solvers.len() - opener) % solvers.len(), (cell, run)));
        }
    }
    turns.sort_unstable();
    turns.into_iter().map(|(.., turn)| turn).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cells in the order of their runs, and the seconds left after each.
    fn order(cells: &[(usize, u64)], seconds: &[u64]) -> (Vec<usize>, Vec<f64>) {
        let pending = cells.iter().map(|&(instance, runs)| (instance, (1..=runs).collect())).collect();
        let mut queue = Queue::new(pending, &[0; 4]);
        let step = || {
            let (cell, _) = queue.take()?;
            queue.finish(cell, Duration::from_secs(seconds[cell]));
            Some((cell, queue.seconds_left()))
        };
        std::iter::from_fn(step).unzip()
    }

    #[test]
    fn each_instance_is_tried_once_and_then_the_longest_go_first() {
        let (cells, left) = order(&[(0, 2), (1, 3), (2, 0), (3, 2)], &[1, 5, 0, 3]);
        assert_eq!(cells, [0, 1, 3, 1, 1, 3, 0]);
        assert_eq!(left[2..], [14.0, 9.0, 4.0, 1.0, 0.0]);
    }

    #[test]
    fn solvers_take_turns_however_long_they_take_and_each_opens_a_round() {
        assert_eq!(order(&[(0, 3), (0, 3), (0, 3)], &[1, 100, 10]).0, [0, 1, 2, 1, 2, 0, 2, 0, 1]);
        assert_eq!(order(&[(0, 2), (0, 2), (1, 2), (1, 2)], &[1, 2, 9, 1]).0, [0, 1, 3, 2, 2, 3, 1, 0]);
    }

    #[test]
    fn a_solver_with_fewer_runs_is_spread_among_the_others() {
        assert_eq!(order(&[(0, 6), (0, 2)], &[1, 1]).0, [0, 1, 0, 0, 1, 0, 0, 0]);
    }
}
