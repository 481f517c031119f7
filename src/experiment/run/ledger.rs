//! Runs that are asked for a few at a time, as each answer decides the next question.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Mutex;
use std::sync::atomic::Ordering;

use super::runner::in_parallel;
use super::store::{Journal, Record};
use super::{Outcome, Status, Store};
use crate::experiment::plan::{Cell, Plan};
use crate::formats::Error;
use crate::search::INTERRUPTED;
use crate::solvers::Registry;

/// One run of a cell that need not be in the plan, though its instance and solver are.
pub(crate) struct Request {
    pub cell: Cell,
    /// For people who read the journal.
    pub label: String,
    pub run: u64,
    pub seed: u64,
}

type Key = (String, u64);

impl Request {
    fn key(&self) -> Key {
        (self.cell.fingerprint.clone(), self.seed)
    }
}

/// A journal that is read once, and then kept in mind.
pub(crate) struct Ledger<'a> {
    registry: &'a Registry,
    jobs: usize,
    journal: Journal,
    known: HashMap<Key, Outcome>,
    /// Of the runs asked for so far.
    pub reused: usize,
    pub made: usize,
}

impl<'a> Ledger<'a> {
    /// A stored run that failed is tried again, since its cause may have been outside the solver.
    pub fn open(store: &Store, registry: &'a Registry, jobs: usize) -> Result<Ledger<'a>, Error> {
        let mut known = HashMap::new();
        store.read(|record| {
            if record.outcome.status != Status::Failed {
                known.entry((record.fingerprint, record.seed)).or_insert(brief(record.outcome));
            }
            Ok(())
        })?;
        Ok(Ledger { registry, jobs, journal: store.journal()?, known, reused: 0, made: 0 })
    }

    /// The outcomes in the order asked for, without layouts or series; none after Ctrl-C. Calls `tick` once for each.
    pub fn outcomes(
        &mut self,
        plan: &Plan,
        requests: &[Request],
        tick: &(dyn Fn() + Sync),
    ) -> Result<Option<Vec<Outcome>>, Error> {
        let mut planned = HashSet::new();
        let is_new = |request: &&Request| !self.known.contains_key(&request.key()) && planned.insert(request.key());
        let waiting: Vec<&Request> = requests.iter().filter(is_new).collect();
        (waiting.len()..requests.len()).for_each(|_| tick());
        self.reused += requests.len() - waiting.len();
        self.made += waiting.len();
        let (jobs, registry) = (self.jobs.min(waiting.len()), self.registry);
        let shared = Mutex::new((waiting.into_iter(), &mut self.journal, &mut self.known));
        let lock = || shared.lock().expect("no thread panics while it holds the journal");
        let take = || lock().0.next();
        in_parallel(jobs, || {
            while let Some(Request { cell, label, run, seed }) = take() {
                let outcome = plan.run(registry, cell, *seed, cell.budget);
                // It may have been cut short, and must not pass for a whole run.
                if INTERRUPTED.load(Ordering::Relaxed) {
                    break;
                }
                let (instance, fingerprint) = (plan.names(cell).0.to_owned(), cell.fingerprint.clone());
                let record = Record { instance, solver: label.clone(), run: *run, seed: *seed, fingerprint, outcome };
                let (_, journal, known) = &mut *lock();
                journal.append(&record)?;
                known.insert((record.fingerprint, record.seed), brief(record.outcome));
                tick();
            }
            Ok(())
        })?;
        Ok(requests.iter().map(|request| self.known.get(&request.key()).cloned()).collect())
    }

    pub fn close(mut self) -> Result<(), Error> {
        self.journal.sync()
    }
}

fn brief(outcome: Outcome) -> Outcome {
    Outcome { placements: Vec::new(), series: BTreeMap::new(), ..outcome }
}
