//! What the tests take: each solver's score on each instance, with the runs behind it.

use serde::{Deserialize, Serialize};

use super::ranks::is_tie;

#[derive(Debug, Default)]
pub(crate) struct Scores {
    /// Distinct labels.
    pub solvers: Vec<String>,
    pub blocks: Vec<Block>,
}

/// One instance.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub name: String,
    pub is_maximized: bool,
    /// One for each solver.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub score: Score,
    /// `None` is a run that failed.
    pub runs: Vec<Option<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Score {
    Value(f64),
    /// The solver tried, and has no result.
    Failed,
    /// The solver did not try.
    Absent,
}

/// How several runs become one score.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum Summary {
    Best,
    #[default]
    Mean,
    Median,
}

/// What becomes of an instance on which some solver has no score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Missing {
    /// Rank a solver last where it failed, and leave out an instance that it did not try
    #[default]
    Auto,
    /// Rank the solver last
    Last,
    /// Leave out the instance
    Drop,
}

impl Summary {
    pub fn name(self) -> &'static str {
        match self {
            Summary::Best => "best",
            Summary::Mean => "mean",
            Summary::Median => "median",
        }
    }
}

impl Cell {
    /// A mean is over the runs that did not fail, until [`Block::charge_failures`]. That of a few lucky runs is a failure.
    pub fn of_runs(runs: Vec<Option<f64>>, summary: Summary, is_maximized: bool) -> Cell {
        if runs.is_empty() {
            return Cell { score: Score::Absent, runs };
        }
        let mut costs: Vec<f64> = runs.iter().map(|&run| cost(run, is_maximized)).collect();
        costs.sort_by(f64::total_cmp);
        let good = &costs[..costs.partition_point(|&cost| cost < f64::INFINITY)];
        let score = match summary {
            Summary::Best => costs[0],
            Summary::Mean if 2 * good.len() < costs.len() => f64::INFINITY,
            Summary::Mean => good.iter().sum::<f64>() / good.len() as f64,
            Summary::Median => costs[(costs.len() - 1) / 2].midpoint(costs[costs.len() / 2]),
        };
        let score = if score < f64::INFINITY { Score::Value(cost(Some(score), is_maximized)) } else { Score::Failed };
        Cell { score, runs }
    }

    pub(super) fn failures(&self) -> usize {
        self.runs.iter().filter(|&&run| cost(run, false) == f64::INFINITY).count()
    }

    pub fn value(&self) -> Option<f64> {
        if let Score::Value(value) = self.score { Some(value) } else { None }
    }
}

impl Scores {
    /// Those that tried some instance.
    pub(super) fn active_solvers(&self) -> Vec<usize> {
        let has_tried = |&solver: &usize| self.blocks.iter().any(|block| block.cells[solver].score != Score::Absent);
        (0..self.solvers.len()).filter(has_tried).collect()
    }
}

impl Block {
    /// From each solver's runs.
    pub fn of_runs(name: String, runs: Vec<Vec<Option<f64>>>, summary: Summary, is_maximized: bool) -> Block {
        let cells = runs.into_iter().map(|runs| Cell::of_runs(runs, summary, is_maximized)).collect();
        let mut block = Block { name, is_maximized, cells };
        block.charge_failures(summary);
        block
    }

    /// The block scored on at most so many of each solver's runs. A score without runs stays.
    pub fn first_runs(&self, count: usize, summary: Summary) -> Block {
        let cut = |cell: &Cell| match cell.runs.len().min(count) {
            0 => cell.clone(),
            count => Cell::of_runs(cell.runs[..count].to_vec(), summary, self.is_maximized),
        };
        let mut block = Block { name: self.name.clone(), cells: self.cells.iter().map(cut).collect(), ..*self };
        block.charge_failures(summary);
        block
    }

    /// Averages failed runs into the means, as worse than the worst run of any solver by the range of all runs.
    ///
    /// The runs that fail are often those that went badly, so a charge of just the worst run would still reward them.
    pub fn charge_failures(&mut self, summary: Summary) {
        if summary != Summary::Mean || self.cells.iter().all(|cell| cell.failures() == 0) {
            return;
        }
        let is_maximized = self.is_maximized;
        let all = self.cells.iter().flat_map(|cell| &cell.runs).map(|&run| cost(run, is_maximized));
        let all = all.filter(|cost| cost.is_finite());
        let (best, worst) = (all.clone().fold(f64::MAX, f64::min), all.fold(f64::MIN, f64::max));
        let charge = failure_charge(best, worst);
        for cell in self.cells.iter_mut().filter(|cell| cell.value().is_some() && cell.failures() > 0) {
            let total: f64 = cell.runs.iter().map(|&run| cost(run, is_maximized).min(charge)).sum();
            cell.score = Score::Value(cost(Some(total / cell.runs.len() as f64), is_maximized));
        }
    }

    /// The block in which scores within `tolerance` of a better one are level with it, and runs likewise.
    pub fn within(mut self, tolerance: f64) -> Block {
        if tolerance > 0.0 {
            let scores = self.cells.iter_mut().filter_map(|cell| match &mut cell.score {
                Score::Value(value) => Some(value),
                Score::Failed | Score::Absent => None,
            });
            level(scores.collect(), tolerance, self.is_maximized);
            let runs = self.cells.iter_mut().flat_map(|cell| &mut cell.runs).flatten();
            level(runs.collect(), tolerance, self.is_maximized);
        }
        self
    }

    pub fn costs(&self) -> Vec<f64> {
        (0..self.cells.len()).map(|solver| self.cost(solver)).collect()
    }

    /// Whether the instance stays in a comparison of these solvers.
    pub fn is_usable(&self, solvers: &[usize], missing: Missing) -> bool {
        let scores = || solvers.iter().map(|&solver| self.cells[solver].score);
        scores().any(|score| score != Score::Absent) && !scores().any(|score| missing.drops(score))
    }

    pub fn cost(&self, solver: usize) -> f64 {
        cost(self.cells[solver].value(), self.is_maximized)
    }

    pub fn run_costs(&self, solver: usize) -> Vec<f64> {
        self.cells[solver].runs.iter().map(|&run| cost(run, self.is_maximized)).collect()
    }
}

impl Missing {
    /// Whether this score takes its whole instance out of the tests.
    fn drops(self, score: Score) -> bool {
        matches!((self, score), (Missing::Drop, Score::Failed | Score::Absent) | (Missing::Auto, Score::Absent))
    }
}

/// What a failed run costs in a mean, where the other runs cost from `best` to `worst`.
pub(super) fn failure_charge(best: f64, worst: f64) -> f64 {
    let steps = [if is_tie(best, worst) { 0.0 } else { worst - best }, worst.abs()];
    worst + steps.into_iter().find(|&step| step > 0.0).unwrap_or(1.0)
}

/// Each value is held against the best of its group, so that a chain of small steps never becomes one tie.
fn level(mut values: Vec<&mut f64>, tolerance: f64, is_maximized: bool) {
    values.sort_by(|a, b| cost(Some(**a), is_maximized).total_cmp(&cost(Some(**b), is_maximized)));
    let mut best = f64::INFINITY;
    for value in values {
        let distance = (*value - best).abs();
        if distance <= tolerance || is_tie(distance, tolerance) { *value = best } else { best = *value }
    }
}

/// The one place where the direction of an objective enters the statistics.
fn cost(value: Option<f64>, is_maximized: bool) -> f64 {
    value.filter(|value| !value.is_nan()).map_or(f64::INFINITY, |value| if is_maximized { -value } else { value })
}
