//! What a tuning tried and found. The manifest stores it, so that the report can be made again.

use serde::{Deserialize, Serialize};

use super::{Dimension, Values};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tuning {
    /// Of the solver with its defaults.
    pub label: String,
    pub dimensions: Vec<Dimension>,
    pub values: Values,
    /// The `[[solvers]]` table to paste.
    pub block: String,
    /// Whether the final comparison is on instances that the races never saw.
    pub has_test: bool,
    /// The test instances that are among the training instances too, under another name.
    #[serde(default)]
    pub copies: Vec<String>,
    /// Whether the tuned values are the defaults.
    #[serde(default)]
    pub is_unchanged: bool,
    /// The first configuration is the start, which alone in the first race is not drawn at random.
    pub races: Trials,
    /// The defaults, and then one more of the tuned values in each configuration.
    pub ablation: Option<Trials>,
}

/// Configurations of one solver, with their runs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Trials {
    pub blocks: Vec<Block>,
    pub configurations: Vec<Trial>,
}

/// An instance and a seed, on which configurations meet.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Block {
    pub instance: String,
    pub seed: u64,
    /// Whether a higher score is better.
    pub is_maximized: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Trial {
    pub values: Values,
    /// The race that it first entered, from 1; or the step of an ablation, from 0.
    pub stage: usize,
    pub runs: Vec<Scored>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scored {
    pub block: usize,
    pub status: String,
    /// The value, or the time where the experiment ranks by time. None counts as worst.
    pub score: Option<f64>,
}

impl Trials {
    pub fn runs(&self) -> impl Iterator<Item = &Scored> {
        self.configurations.iter().flat_map(|trial| &trial.runs)
    }

    /// Less is better, and a failure costs infinity.
    pub fn cost(&self, run: &Scored) -> f64 {
        let is_maximized = self.blocks.get(run.block).is_some_and(|block| block.is_maximized);
        cost(run.score, is_maximized)
    }
}

pub(crate) fn cost(score: Option<f64>, is_maximized: bool) -> f64 {
    score.map_or(f64::INFINITY, |score| if is_maximized { -score } else { score })
}
