//! Makes the runs that the journal lacks, on several threads.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::queue::Queue;
use super::store::Record;
use super::{Job, Outcome, Status, Store};
use crate::experiment::plan::{Cell, Plan, Shard};
use crate::formats::Error;
use crate::search::{Budget, INTERRUPTED};
use crate::solvers::external::External;
use crate::solvers::{Registry, Restarted, Solver};

/// As large as a main thread's stack, so that a solver that fits there fits on any of our threads.
pub(super) const STACK: usize = 8 << 20;

/// What is left to do.
pub(crate) struct Work {
    pending: Vec<Vec<u64>>,
    pub reused: usize,
    pub to_run: usize,
}

impl Work {
    /// A run that failed is tried again, since its cause may have been outside the solver.
    pub fn find(plan: &Plan, stores: &[&Store], shard: Shard) -> Result<Work, Error> {
        // Two labels for the same solver and parameters share their runs.
        let twins: HashMap<&str, usize> =
            plan.cells.iter().enumerate().map(|(index, cell)| (cell.fingerprint.as_str(), index)).collect();
        let (mut stored, mut planned) = (HashSet::new(), HashSet::new());
        for store in stores {
            store.read(|record| {
                let cell = twins.get(record.fingerprint.as_str()).filter(|_| record.outcome.status != Status::Failed);
                stored.extend(cell.map(|&cell| (cell, record.seed)));
                Ok(())
            })?;
        }
        let mut work = Work { pending: vec![Vec::new(); plan.cells.len()], reused: 0, to_run: 0 };
        for (index, run) in plan.runs(shard) {
            let cell = &plan.cells[index];
            let key = (twins[cell.fingerprint.as_str()], plan.seed_of(cell, run));
            if stored.contains(&key) {
                work.reused += 1;
            } else if planned.insert(key) {
                work.pending[index].push(run);
                work.to_run += 1;
            }
        }
        Ok(work)
    }

    /// Which of `count` shards have some of this work, from 1.
    pub fn unfinished_shards(&self, plan: &Plan, count: usize) -> Vec<usize> {
        let waiting = plan
            .runs(Shard::WHOLE)
            .enumerate()
            .filter(|(_, (cell, run))| self.pending[*cell].binary_search(run).is_ok());
        waiting.map(|(place, _)| place % count + 1).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Appends each run to the journal as it ends, and tells `progress` the time left. Ctrl-C ends it early.
    pub fn run(
        self,
        plan: &Plan,
        store: &Store,
        registry: &Registry,
        jobs: usize,
        progress: impl Fn(Duration) + Sync,
    ) -> Result<(), Error> {
        let jobs = jobs.min(self.to_run);
        let sizes: Vec<usize> = plan.instances.iter().map(|instance| instance.pieces().len()).collect();
        let pending = plan.cells.iter().map(|cell| cell.instance).zip(self.pending).collect();
        let shared = Mutex::new((Queue::new(pending, &sizes), store.journal()?));
        let lock = || shared.lock().expect("no thread panics while it holds the queue");
        let take = || lock().0.take();
        in_parallel(jobs, || {
            while let Some((index, run)) = take() {
                let (cell, started) = (&plan.cells[index], Instant::now());
                let seed = plan.seed_of(cell, run);
                let outcome = plan.run(registry, cell, seed, cell.budget);
                // It may have been cut short, and must not pass for a whole run.
                if INTERRUPTED.load(Ordering::Relaxed) {
                    break;
                }
                let (instance, solver) = plan.names(cell);
                let record = Record {
                    instance: instance.to_owned(),
                    solver: solver.to_owned(),
                    run,
                    seed,
                    fingerprint: cell.fingerprint.clone(),
                    outcome,
                };
                let (queue, journal) = &mut *lock();
                journal.append(&record)?;
                queue.finish(index, started.elapsed());
                progress(Duration::from_secs_f64(queue.seconds_left() / jobs as f64));
            }
            Ok(())
        })?;
        lock().1.sync()
    }
}

/// Runs `work` on each of `jobs` threads, and gives the first error.
pub(super) fn in_parallel(jobs: usize, work: impl Fn() -> Result<(), Error> + Sync) -> Result<(), Error> {
    std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, &work);
        let threads: Result<Vec<_>, _> = (0..jobs).map(spawn).collect();
        let threads =
            threads.map_err(|cause| Error::new(format!("cannot start {jobs} threads: {cause}"), "lower --jobs"))?;
        threads
            .into_iter()
            .try_for_each(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

impl Plan {
    /// Why the cell's solver cannot take its instance, if it cannot.
    pub fn refusal(&self, registry: &Registry, cell: &Cell) -> Option<String> {
        let variant = &self.solvers[cell.solver];
        let admit = |solver: &dyn Solver| solver.admit(&self.instances[cell.instance], &cell.params).err();
        match &variant.command {
            Some(command) => admit(&External { command, budget: cell.budget, target: cell.target }),
            None => registry.find(&variant.name).ok().and_then(|solver| admit(&*solver)),
        }
    }

    /// Makes one run of a cell, under its own budget or that of a replay.
    pub(super) fn run(&self, registry: &Registry, cell: &Cell, seed: u64, budget: Budget) -> Outcome {
        let (variant, target) = (&self.solvers[cell.solver], cell.target);
        let run = |solver: &dyn Solver| {
            let params = &cell.params.completed(&solver.parameters());
            Job { solver, instance: &self.instances[cell.instance], params, budget, target }.run(seed)
        };
        match (&variant.command, registry.find(&variant.name)) {
            (Some(command), _) => run(&External { command, budget, target }),
            (None, Ok(solver)) if cell.restart => run(&Restarted(&*solver)),
            (None, Ok(solver)) => run(&*solver),
            (None, Err(invalid)) => Outcome { message: invalid.to_string(), ..Outcome::default() },
        }
    }
}
