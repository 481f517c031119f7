//! The scores as the tests across instances see them: complete, and for each pair over equal numbers of runs.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::analysis::Settings;
use super::scores::{Block, Cell, Scores, Summary};

/// Two scores this near zero that do not tie may differ by rounding alone.
const NEAR_ZERO: f64 = 1e-9;

/// The block of this index, scored on at most so many of each solver's first runs.
pub(crate) type Rescore<'a> = &'a dyn Fn(usize, usize) -> Block;

/// What became of the scores and runs that are not there, and what else a reader must know of the table.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Gaps {
    /// Those that tried no instance.
    pub solvers_left_out: Vec<String>,
    pub instances_left_out: Vec<String>,
    /// For each solver, the instances on which it ranks last for want of a score.
    pub ranked_last: BTreeMap<String, Vec<String>>,
    /// For each solver, how many runs failed on instances where it still has a score.
    pub failed_runs: BTreeMap<String, usize>,
    /// The instances on which the solvers have different numbers of runs, each with the fewest.
    pub unequal_runs: BTreeMap<String, usize>,
    /// The instances on which scores differ although they are all but zero.
    pub near_zero: Vec<String>,
}

pub(super) struct Table {
    /// The solvers and instances that stay in, with the scores that are ranked, and no runs.
    pub ranked: Scores,
    /// A row for each instance, of the ranked scores as costs.
    pub costs: Vec<Vec<f64>>,
    /// Only for the instances whose solvers have different numbers of runs.
    uneven: BTreeMap<usize, Uneven>,
}

struct Uneven {
    /// Of each solver. A score without runs has 0.
    runs: Vec<usize>,
    /// For each of these numbers but 0, the costs over at most so many runs.
    costs: BTreeMap<usize, Vec<f64>>,
}

impl Table {
    pub fn new(scores: &Scores, settings: &Settings, rescore: Rescore) -> (Table, Gaps) {
        let solvers = scores.active_solvers();
        let idle = (0..scores.solvers.len()).filter(|solver| solvers.binary_search(solver).is_err());
        let solvers_left_out = idle.map(|solver| scores.solvers[solver].clone()).collect();
        let mut gaps = Gaps { solvers_left_out, ..Gaps::default() };
        let labels = solvers.iter().map(|&solver| scores.solvers[solver].clone()).collect();
        let (mut ranked, mut uneven) = (Scores { solvers: labels, blocks: Vec::new() }, BTreeMap::new());
        let bare = |block: &Block| {
            let cells = solvers.iter().map(|&solver| Cell { score: block.cells[solver].score, runs: Vec::new() });
            Block { name: block.name.clone(), is_maximized: block.is_maximized, cells: cells.collect() }
                .within(settings.tolerance)
        };
        for (index, block) in scores.blocks.iter().enumerate() {
            let runs: Vec<usize> = solvers.iter().map(|&solver| block.cells[solver].runs.len()).collect();
            let counts: BTreeSet<usize> = runs.iter().copied().filter(|&count| count > 0).collect();
            let fewest = counts.first().copied().filter(|_| counts.len() > 1);
            // A best grows better with every run, so even the ranks take it over equal numbers.
            let cut = fewest.filter(|_| settings.summary == Summary::Best).map(|count| rescore(index, count));
            let block = cut.as_ref().unwrap_or(block);
            if !block.is_usable(&solvers, settings.missing) {
                gaps.instances_left_out.push(block.name.clone());
                continue;
            }
            solvers.iter().for_each(|&solver| gaps.note_failures(block, solver, &scores.solvers[solver]));
            if let Some(fewest) = fewest {
                gaps.unequal_runs.insert(block.name.clone(), fewest);
                let costs = counts.iter().map(|&count| (count, bare(&rescore(index, count)).costs())).collect();
                uneven.insert(ranked.blocks.len(), Uneven { runs, costs });
            }
            ranked.blocks.push(bare(block));
        }
        let doubtful = ranked.blocks.iter().filter(|block| settings.tolerance == 0.0 && differs_near_zero(block));
        gaps.near_zero = doubtful.map(|block| block.name.clone()).collect();
        (Table { costs: ranked.blocks.iter().map(Block::costs).collect(), ranked, uneven }, gaps)
    }

    /// The two solvers' ranked costs.
    pub fn pair(&self, a: usize, b: usize) -> Vec<(f64, f64)> {
        self.costs.iter().map(|row| (row[a], row[b])).collect()
    }

    /// The same, over as many runs of each as both have.
    pub fn even_pair(&self, a: usize, b: usize) -> Vec<(f64, f64)> {
        let mut costs = self.pair(a, b);
        for (&instance, uneven) in &self.uneven {
            if let Some(row) = uneven.costs.get(&uneven.runs[a].min(uneven.runs[b])) {
                costs[instance] = (row[a], row[b]);
            }
        }
        costs
    }

    /// All costs over as many runs as every solver has, unless those are the ranked ones.
    pub fn even_costs(&self) -> Option<Vec<Vec<f64>>> {
        let fewest = |instance: usize| self.uneven.get(&instance)?.costs.values().next();
        let rows = self.costs.iter().enumerate().map(|(instance, row)| fewest(instance).unwrap_or(row).clone());
        Some(rows.collect()).filter(|rows| *rows != self.costs)
    }
}

impl Gaps {
    fn note_failures(&mut self, block: &Block, solver: usize, label: &str) {
        let cell = &block.cells[solver];
        if cell.value().is_none() {
            self.ranked_last.entry(label.to_owned()).or_default().push(block.name.clone());
        } else if cell.failures() > 0 {
            *self.failed_runs.entry(label.to_owned()).or_default() += cell.failures();
        }
    }
}

fn differs_near_zero(block: &Block) -> bool {
    let mut small = block.cells.iter().filter_map(Cell::value).filter(|value| value.abs() <= NEAR_ZERO);
    small.next().is_some_and(|first| small.any(|other| !super::is_tie(first, other)))
}
