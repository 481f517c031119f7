//! A plan with the runs that the journal has for it.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::store::Index;
use super::{Outcome, Status, Store};
use crate::experiment::plan::{Cell, Plan};
use crate::formats::Error;
use crate::model::Objective;

#[derive(Clone)]
pub(crate) struct Run {
    pub number: u64,
    pub seed: u64,
    pub outcome: Outcome,
}

#[derive(Clone, Default)]
pub(crate) struct CellResults {
    /// By number, without layouts and series. Some may be missing.
    pub runs: Vec<Run>,
    /// The best run, whole. Of equals, and where none is ok, the first.
    pub showcase: Option<Run>,
    /// The first run that has an infeasible layout to show, whole.
    pub faulty: Option<Run>,
}

impl CellResults {
    pub fn ok(&self) -> impl Iterator<Item = &Outcome> + Clone {
        self.runs.iter().map(|run| &run.outcome).filter(|outcome| outcome.status == Status::Ok)
    }

    /// The verified values.
    pub fn values(&self) -> Vec<f64> {
        self.ok().filter_map(|outcome| outcome.value).collect()
    }

    pub fn best(&self) -> Option<f64> {
        self.showcase.as_ref()?.outcome.value
    }

    fn consider(&mut self, run: Run, objective: Objective) {
        let is_better = |other: &Run| match (run.outcome.value, other.outcome.value) {
            (Some(value), Some(best)) if value != best => objective.prefers(value, best),
            _ => (run.outcome.status, run.number) < (other.outcome.status, other.number),
        };
        if run.outcome.infeasible_layout().is_some()
            && self.faulty.as_ref().is_none_or(|first| run.number < first.number)
        {
            self.faulty = Some(run.clone());
        }
        if self.showcase.as_ref().is_none_or(is_better) {
            self.showcase = Some(run);
        }
    }
}

pub(crate) struct Results {
    pub plan: Plan,
    /// One for each cell of the plan.
    pub cells: Vec<CellResults>,
}

impl Results {
    pub fn load(plan: Plan, store: &Store) -> Result<Results, Error> {
        let mut cells: Vec<CellResults> = plan.cells.iter().map(|_| CellResults::default()).collect();
        let (index, mut places) = (Index::new(&plan), HashMap::new());
        store.read(|mut record| {
            let heavy = (std::mem::take(&mut record.outcome.placements), std::mem::take(&mut record.outcome.series));
            let refused = std::mem::take(&mut record.outcome.refused);
            for cell in index.cells_of(&record) {
                let (results, run) =
                    (&mut cells[cell], Run { number: record.run, seed: record.seed, outcome: record.outcome.clone() });
                let place = *places.entry((cell, run.number)).or_insert(results.runs.len());
                match results.runs.get_mut(place) {
                    None => results.runs.push(run.clone()),
                    // Only a failed run is ever made again.
                    Some(earlier) if earlier.outcome.status == Status::Failed => *earlier = run.clone(),
                    Some(_) => continue,
                }
                let outcome = Outcome {
                    placements: heavy.0.clone(),
                    series: heavy.1.clone(),
                    refused: refused.clone(),
                    ..run.outcome
                };
                results.consider(Run { outcome, ..run }, plan.instances[plan.cells[cell].instance].objective());
            }
            Ok(())
        })?;
        cells.iter_mut().for_each(|cell| cell.runs.sort_by_key(|run| run.number));
        Ok(Results { plan, cells })
    }

    /// Reads a folder without changing it, and refuses one that has no runs.
    pub fn stored_in(folder: &Path) -> Result<Results, Error> {
        let store = Store::peek(folder)?;
        let results = Results::load(store.plan()?, &store)?;
        if results.cells.iter().all(|cell| cell.runs.is_empty()) {
            let remedy = "run its experiment, or copy its journal.jsonl along with it";
            return Err(Error::new("the folder has no finished run", remedy).in_file(folder));
        }
        Ok(results)
    }

    pub fn each(&self) -> impl Iterator<Item = (&Cell, &CellResults)> {
        self.plan.cells.iter().zip(&self.cells)
    }

    /// The cell of this instance and solver, if they meet.
    pub fn at(&self, instance: usize, solver: usize) -> Option<(&Cell, &CellResults)> {
        self.plan.cell_at(instance, solver).map(|index| (&self.plan.cells[index], &self.cells[index]))
    }

    /// The cells of one instance, by solver.
    pub fn of_instance(&self, instance: usize) -> impl Iterator<Item = (&Cell, &CellResults)> {
        (0..self.plan.solvers.len()).filter_map(move |solver| self.at(instance, solver))
    }

    pub fn missing(&self) -> u64 {
        self.each().map(|(cell, results)| cell.runs - results.runs.len() as u64).sum()
    }

    /// How many runs have each status.
    pub fn tally(&self) -> BTreeMap<Status, usize> {
        let mut tally = BTreeMap::new();
        self.cells
            .iter()
            .flat_map(|cell| &cell.runs)
            .for_each(|run| *tally.entry(run.outcome.status).or_default() += 1);
        tally
    }

    /// Whether a solver crashed or hung. An infeasible end is a result like any other.
    pub fn has_failures(&self) -> bool {
        self.tally().keys().any(|status| matches!(status, Status::Failed | Status::Timeout))
    }
}
