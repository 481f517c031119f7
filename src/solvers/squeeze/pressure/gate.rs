//! Lets only the best of a stream of values pass.

use std::collections::VecDeque;

use super::tuning::breeding::{PASSING_SHARE, REMEMBERED_TRIALS};

#[derive(Default)]
pub struct Gate {
    latest: VecDeque<f64>,
}

impl Gate {
    /// Whether few of the latest values were lower.
    pub fn passes(&mut self, value: f64) -> bool {
        let lower = self.latest.iter().filter(|&&earlier| earlier <= value).count();
        self.latest.truncate(REMEMBERED_TRIALS - 1);
        self.latest.push_front(value);
        (lower as f64) < PASSING_SHARE * self.latest.len() as f64
    }
}
