//! An experiment with everything resolved. The manifest stores it, so it needs no other file.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::charts::ChartSpec;
use super::claims::Claim;
use super::grid::GridPoint;
use super::published::Published;
use super::readings::Choice;
use super::statistics::Statistics;
use super::tables::TableSpec;
use super::tuned::Tuning;
use super::tuning::{Tunable, Tunables};
use crate::formats::{embedded_instances, instance_to_json};
use crate::model::Instance;
use crate::search::{Budget, Params};
use crate::solvers::external::Command;

/// The most runs in one experiment.
pub(crate) const MAX_RUNS: u64 = 1_000_000;

/// Stored results outlive releases: a field added here or in any part of it needs `#[serde(default)]`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub title: String,
    pub description: String,
    /// The experiment file, from the folder in which the command was given.
    pub file: String,
    pub seed: u64,
    /// Whether the command line left runs out, or changed the seed or a budget.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub quick_look: bool,
    #[serde(with = "embedded_instances")]
    pub instances: Vec<Instance>,
    pub solvers: Vec<Variant>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    /// Ordered by instance, then solver.
    pub cells: Vec<Cell>,
    pub published: Published,
    /// Labels with published values that the experiment does not run.
    pub published_only: Vec<String>,
    pub statistics: Statistics,
    pub claims: Vec<Claim>,
    pub tables: Vec<TableSpec>,
    pub charts: Vec<ChartSpec>,
    /// The SHA-256 of each file that was read.
    pub inputs: BTreeMap<String, String>,
    #[serde(skip)]
    pub tunables: Tunables,
    /// The tunings whose results this plan compares with the defaults.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tunings: Vec<Tuning>,
}

/// A solver under one label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Variant {
    pub label: String,
    pub name: String,
    pub reconstruction: bool,
    /// A hash of the solver's code.
    pub code: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub command: Option<Command>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grid: Option<GridPoint>,
}

/// The runs of one solver on one instance.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub instance: usize,
    pub solver: usize,
    pub params: Params,
    pub budget: Budget,
    /// Whether the command line's budget may stop a run that the file's would not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_budget_lowered: bool,
    pub target: Option<f64>,
    /// Whether the solver starts again until the budget is spent.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub restart: bool,
    pub runs: u64,
    /// A hash of all that the runs depend on, but their seeds.
    pub fingerprint: String,
}

pub(crate) fn digest(parts: &impl Serialize) -> String {
    blake3::hash(&serde_json::to_vec(parts).expect("the parts are plain data")).to_hex()[..32].to_owned()
}

/// Runs count from 1. A seed has 48 bits, so that spreadsheets and JSON readers keep every digit.
pub(crate) fn run_seed(seed: u64, instance: &str, run: u64) -> u64 {
    let mut hasher = blake3::Hasher::new();
    hasher.update(&seed.to_le_bytes()).update(&run.to_le_bytes()).update(instance.as_bytes());
    hasher.finalize().as_bytes()[..6].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte))
}

impl Cell {
    /// The cell with its fingerprint. `content` is the digest of its instance.
    pub(super) fn fingerprinted(self, content: &str, variant: &Variant) -> Cell {
        let limits = (self.budget.evaluations, self.budget.seconds, self.budget.cpu_seconds, self.target);
        let fingerprint = digest(&(content, &variant.name, &variant.code, &self.params, limits));
        Cell { fingerprint: if self.restart { digest(&(fingerprint, "restart")) } else { fingerprint }, ..self }
    }
}

impl Plan {
    pub fn seed_of(&self, cell: &Cell, run: u64) -> u64 {
        run_seed(self.seed, self.instances[cell.instance].name(), run)
    }

    /// The same cell with other parameters.
    pub fn cell_with(&self, cell: &Cell, params: Params) -> Cell {
        let content = digest(&instance_to_json(&self.instances[cell.instance]));
        Cell { params, ..cell.clone() }.fingerprinted(&content, &self.solvers[cell.solver])
    }

    pub fn cells_of(&self, label: &str) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(move |cell| self.names(cell).1 == label)
    }

    /// The solvers with `tune` keys, less those that the command line leaves out.
    pub fn tunables(&self) -> impl Iterator<Item = &Tunable> {
        self.tunables.solvers.iter().filter(|tunable| self.solvers.iter().any(|solver| solver.label == tunable.label))
    }

    pub fn total_runs(&self) -> u64 {
        self.cells.iter().map(|cell| cell.runs).sum()
    }

    /// The cell's instance name and solver label.
    pub fn names(&self, cell: &Cell) -> (&str, &str) {
        (self.instances[cell.instance].name(), &self.solvers[cell.solver].label)
    }

    /// The index of the cell of this instance and solver, if they meet.
    pub fn cell_at(&self, instance: usize, solver: usize) -> Option<usize> {
        self.cells.binary_search_by_key(&(instance, solver), |cell| (cell.instance, cell.solver)).ok()
    }

    pub fn has_commands(&self) -> bool {
        self.solvers.iter().any(|solver| solver.command.is_some())
    }

    /// Each cell's index with each of its run numbers. Shards deal them out in the order of the names, not of the file.
    pub fn runs(&self, shard: Shard) -> impl Iterator<Item = (usize, u64)> {
        let mut order: Vec<usize> = (0..self.cells.len()).collect();
        order.sort_by_key(|&index| self.names(&self.cells[index]));
        let all = order.into_iter().flat_map(|index| (1..=self.cells[index].runs).map(move |run| (index, run)));
        all.skip(shard.index - 1).step_by(shard.count)
    }
}

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = String;
    fn from_str(text: &str) -> Result<Shard, String> {
        let shard = text
            .split_once('/')
            .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }));
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or_else(|| "write I/N with I from 1 to N, such as 2/8".to_owned())
    }
}
