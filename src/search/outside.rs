//! What is known of a run that another program made.

use super::{Budget, Stop};
use crate::model::Layout;

/// How much time a program has used.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moment {
    pub seconds: f64,
    /// Of all its threads and children.
    pub cpu_seconds: f64,
}

impl Moment {
    pub fn is_past(self, budget: Budget) -> bool {
        budget.seconds.is_some_and(|limit| self.seconds > limit)
            || budget.cpu_seconds.is_some_and(|limit| self.cpu_seconds > limit)
    }
}

/// It stands in for the context's own counts, which would be those of reading and verifying the program's output.
#[derive(Default)]
pub(crate) struct Outside {
    pub stop: Stop,
    pub moment: Moment,
    /// As the program states them.
    pub evaluations: u64,
    /// The value that the program stated for its layout.
    pub stated_value: Option<f64>,
    /// What a reader of its value should know.
    pub warnings: Vec<String>,
    /// An infeasible layout that would have beaten the one that counts.
    pub refused: Layout,
    /// Its last part.
    pub stderr: String,
}

impl Outside {
    /// A message on what went wrong, with the program's last words.
    pub fn with_stderr(&self, message: &str) -> String {
        if self.stderr.is_empty() { message.to_owned() } else { format!("{message}; its stderr ends: {}", self.stderr) }
    }
}
