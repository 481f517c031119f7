//! Tunes one solver of a plan: its races on the training instances, then its ablation on the test instances.

use std::collections::{HashMap, HashSet};

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::model::Model;
use super::sampling::{Configuration, places};
use super::search::{Bench, Search, Standing};
use crate::experiment::judge::change::content;
use crate::experiment::judge::parameters::{is_maximized, score};
use crate::experiment::plan::tuned::{Block, Scored, Trial, Trials, Tuning, cost};
use crate::experiment::plan::{Cell, Dimension, Plan, Tunable, Values, run_seed};
use crate::experiment::run::{Ledger, Request};
use crate::formats::Error;
use crate::model::Invalid;
use crate::search::Generator;
use crate::solvers::Registry;

/// What a tuning tells while it works.
pub(crate) enum Event<'a> {
    RunEnded,
    RaceEnded { race: usize, races: usize, runs: usize, failed: usize, leader: &'a Values },
    AblationBegan { runs: usize },
}

/// Why a tuning has no result.
pub(crate) enum Halt {
    Interrupted,
    /// With the reason of the first run.
    EveryRunFailed(String),
    Error(Error),
}

pub(crate) struct Tuner<'a> {
    plan: &'a Plan,
    pub tunable: &'a Tunable,
    /// In the order in which the races take them.
    pub training: Vec<&'a Cell>,
    pub test: Vec<&'a Cell>,
    /// Of the races and their runs. It is not the experiment's, so that the comparison has fresh seeds.
    seed: u64,
}

impl<'a> Tuner<'a> {
    pub fn new(plan: &'a Plan, tunable: &'a Tunable, registry: &Registry) -> Result<Tuner<'a>, Invalid> {
        let (spec, label) = (&plan.tunables.spec, &tunable.label);
        let mut cells: Vec<&Cell> = plan.cells_of(label).collect();
        cells.sort_by_key(|cell| plan.names(cell).0);
        let (test, mut training): (Vec<&Cell>, Vec<&Cell>) =
            cells.iter().partition(|cell| spec.is_test(plan.names(cell).0));
        if training.is_empty() || (spec.has_test() && test.is_empty()) {
            let problem =
                format!("`{label}` runs on no {} instance", if test.is_empty() { "test" } else { "training" });
            return Err(Invalid::new(problem, "let it run on instances that `tuning.test` matches, and on others"));
        }
        // Where it takes none, the defaults may be the cause, and other values may do.
        let is_taken = |cell: &&Cell| plan.refusal(registry, cell).is_none();
        if training.iter().any(is_taken) {
            training.retain(is_taken);
        }
        let seed = run_seed(plan.seed, "tuning", 0);
        training.shuffle(&mut Generator::seed_from_u64(!seed));
        Ok(Tuner { plan, tunable, training, test: if spec.has_test() { test } else { cells }, seed })
    }

    pub fn tune(&self, ledger: &mut Ledger, tell: &(dyn Fn(Event) + Sync)) -> Result<Tuning, Halt> {
        let (dimensions, spec) = (&self.tunable.dimensions, &self.plan.tunables.spec);
        let mut bench = Races { tuner: self, ledger, tell, runs: HashMap::new(), first_failure: None };
        let mut search = Search::new(dimensions, &mut bench, Generator::seed_from_u64(self.seed));
        let winner = search.run(self.start(), spec.runs as usize)?;
        let (model, entrants) = (search.model(), search.entrants);
        if bench.runs.values().all(|run| run.score.is_none()) {
            return Err(Halt::EveryRunFailed(bench.first_failure.unwrap_or_default()));
        }
        let trials = entrants.iter().enumerate().map(|(number, entrant)| Trial {
            values: self.values(&entrant.configuration),
            stage: entrant.race,
            runs: entrant.costs.keys().filter_map(|&block| bench.runs.remove(&(number, block))).collect(),
        });
        let blocks = (0..entrants[winner].costs.len()).map(|block| self.block(self.training_slot(block))).collect();
        let (races, best) = (Trials { blocks, configurations: trials.collect() }, &entrants[winner].configuration);
        let changes = self.changes(best, &model);
        let (is_unchanged, copies) = (changes.is_empty(), self.copies());
        let ablation =
            (spec.ablation && !is_unchanged).then(|| self.ablate(best, &changes, ledger, tell)).transpose()?;
        let (label, values) = (self.tunable.label.clone(), self.values(best));
        let (block, has_test) = (self.tunable.block(&values), spec.has_test());
        Ok(Tuning {
            label,
            dimensions: dimensions.clone(),
            values,
            block,
            has_test,
            copies,
            is_unchanged,
            races,
            ablation,
        })
    }

    /// The test instances that are among the training instances too, under another name.
    pub fn copies(&self) -> Vec<String> {
        let instance = |cell: &&Cell| &self.plan.instances[cell.instance];
        let seen: HashSet<String> = self.training.iter().map(instance).map(content).collect();
        let test = self.test.iter().map(instance).filter(|it| self.plan.tunables.spec.is_test(it.name()));
        test.filter(|it| seen.contains(&content(it))).map(|it| it.name().to_owned()).collect()
    }

    /// The defaults, as far as they are fixed and within the ranges.
    fn start(&self) -> Configuration {
        let value = |Dimension { name, range }: &Dimension| {
            self.training[0]
                .params
                .values()
                .get(name)
                .and_then(|default| range.nearest(default))
                .unwrap_or(range.middle())
        };
        self.tunable.dimensions.iter().map(value).collect()
    }

    fn values(&self, configuration: &Configuration) -> Values {
        self.tunable.dimensions.iter().map(|dimension| dimension.name.clone()).zip(configuration.clone()).collect()
    }

    /// The dimensions in which the winner differs from the defaults. Each is the one that the model likes best next.
    fn changes(&self, best: &Configuration, model: &Model) -> Vec<usize> {
        let (dimensions, defaults) = (&self.tunable.dimensions, &self.test[0].params);
        let differs = |&index: &usize| {
            let change = Values::from([(dimensions[index].name.clone(), best[index].clone())]);
            self.tunable.params(defaults, &change).as_ref() != Ok(defaults)
        };
        let mut changes: Vec<usize> = (0..dimensions.len()).filter(differs).collect();
        let mut reached = self.start();
        for done in 0..changes.len() {
            let guess = |index: usize| {
                let mut next = reached.clone();
                next[index] = best[index].clone();
                model.predict(&places(dimensions, &next))
            };
            changes[done..].sort_by(|&a, &b| guess(a).total_cmp(&guess(b)));
            reached[changes[done]] = best[changes[done]].clone();
        }
        changes
    }

    /// Its first and last steps are the runs of the final comparison.
    fn ablate(
        &self,
        best: &Configuration,
        changes: &[usize],
        ledger: &mut Ledger,
        tell: &(dyn Fn(Event) + Sync),
    ) -> Result<Trials, Halt> {
        let slot =
            |cell: &'a Cell| (1..=cell.runs).map(move |run| Slot { cell, run, seed: self.plan.seed_of(cell, run) });
        let slots: Vec<Slot> = self.test.iter().copied().flat_map(slot).collect();
        let trial = |stage: usize| {
            let value = |&index: &usize| (self.tunable.dimensions[index].name.clone(), best[index].clone());
            Trial { values: changes[..stage].iter().map(value).collect(), stage, runs: Vec::new() }
        };
        let mut configurations: Vec<Trial> = (0..=changes.len()).map(trial).collect();
        let mut runs = Vec::new();
        for (block, &slot) in slots.iter().enumerate() {
            runs.extend(configurations.iter().map(|it| (format!("step {}", it.stage), it.values.clone(), block, slot)));
        }
        tell(Event::AblationBegan { runs: runs.len() });
        for (index, (run, _)) in self.make(&runs, ledger, tell)?.into_iter().enumerate() {
            configurations[index % (changes.len() + 1)].runs.push(run);
        }
        Ok(Trials { blocks: slots.into_iter().map(|slot| self.block(slot)).collect(), configurations })
    }

    /// The races take each instance once before any gets a second seed.
    fn training_slot(&self, block: usize) -> Slot<'a> {
        let (cell, run) = (self.training[block % self.training.len()], (block / self.training.len() + 1) as u64);
        Slot { cell, run, seed: run_seed(self.seed, self.plan.names(cell).0, run) }
    }

    fn block(&self, Slot { cell, seed, .. }: Slot) -> Block {
        Block { instance: self.plan.names(cell).0.to_owned(), seed, is_maximized: is_maximized(self.plan, cell) }
    }

    /// Makes each run, given as a name for the journal, values, a block's number and its slot. Gives its message too.
    fn make(
        &self,
        runs: &[(String, Values, usize, Slot)],
        ledger: &mut Ledger,
        tell: &(dyn Fn(Event) + Sync),
    ) -> Result<Vec<(Scored, String)>, Halt> {
        let request = |(name, values, _, Slot { cell, run, seed }): &(String, Values, usize, Slot)| {
            let cell = self.plan.cell_with(cell, self.tunable.params(&cell.params, values)?);
            Ok(Request { cell, label: format!("{} {name}", self.tunable.label), run: *run, seed: *seed })
        };
        let requests = runs.iter().map(request).collect::<Result<Vec<_>, Error>>().map_err(Halt::Error)?;
        let outcomes = ledger.outcomes(self.plan, &requests, &|| tell(Event::RunEnded)).map_err(Halt::Error)?;
        let scored = runs.iter().zip(outcomes.ok_or(Halt::Interrupted)?).map(|(&(.., block, slot), outcome)| {
            let (status, score) = (outcome.status.name().to_owned(), score(self.plan, slot.cell, &outcome));
            (Scored { block, status, score }, outcome.message)
        });
        Ok(scored.collect())
    }
}

/// A run of a cell, whatever its parameters.
#[derive(Clone, Copy)]
struct Slot<'a> {
    cell: &'a Cell,
    run: u64,
    seed: u64,
}

struct Races<'a, 'b> {
    tuner: &'a Tuner<'a>,
    ledger: &'a mut Ledger<'b>,
    tell: &'a (dyn Fn(Event) + Sync),
    /// By configuration and block.
    runs: HashMap<(usize, usize), Scored>,
    first_failure: Option<String>,
}

impl Bench for Races<'_, '_> {
    type Stop = Halt;

    fn costs(&mut self, runs: &[(usize, &Configuration, usize)]) -> Result<Vec<f64>, Halt> {
        let tuner = self.tuner;
        let described = |&(number, configuration, block): &(usize, _, usize)| {
            (format!("#{}", number + 1), tuner.values(configuration), block, tuner.training_slot(block))
        };
        let made = tuner.make(&Vec::from_iter(runs.iter().map(described)), self.ledger, self.tell)?;
        let mut costs = Vec::new();
        for (&(number, _, block), (run, message)) in runs.iter().zip(made) {
            let cell = tuner.training_slot(block).cell;
            if run.score.is_none() {
                let why = if run.status == "ok" { "it missed its target" } else { &message };
                self.first_failure.get_or_insert(format!("on {}: {why}", tuner.plan.names(cell).0));
            }
            costs.push(cost(run.score, is_maximized(tuner.plan, cell)));
            self.runs.insert((number, block), run);
        }
        Ok(costs)
    }

    fn announce(&mut self, Standing { race, races, spent, leader }: Standing) {
        let failed = self.runs.values().filter(|run| run.score.is_none()).count();
        (self.tell)(Event::RaceEnded { race, races, runs: spent, failed, leader: &self.tuner.values(leader) });
    }
}
