//! Makes stored runs again, and compares them bit for bit.

use std::sync::Mutex;
use std::sync::atomic::Ordering;

use super::runner::in_parallel;
use super::store::Index;
use super::{Outcome, Status, Store};
use crate::experiment::plan::code::code_of;
use crate::experiment::plan::{Cell, Plan};
use crate::formats::Error;
use crate::search::{Budget, INTERRUPTED, Stop};
use crate::solvers::Registry;

/// A stored run, by what a replay must match.
pub(crate) struct Stored {
    pub cell: usize,
    pub run: u64,
    budget: Budget,
    /// False for a command stored by release 0.1.0, which dropped the count.
    has_evaluations: bool,
    summary: String,
    digest: String,
}

fn summary_of(outcome: &Outcome) -> String {
    let value = outcome.value.map_or(outcome.status.name().to_owned(), |value| value.to_string());
    format!("{value} after {} evaluations", outcome.evaluations)
}

/// The stored runs that `wanted` picks. A run that failed has nothing to compare.
pub(crate) fn select(plan: &Plan, store: &Store, wanted: impl Fn(&Cell, u64) -> bool) -> Result<Vec<Stored>, Error> {
    let (index, mut stored) = (Index::new(plan), Vec::new());
    store.read(|record| {
        let outcome = &record.outcome;
        let cell = index.cells_of(&record).into_iter().find(|&cell| wanted(&plan.cells[cell], record.run));
        if let Some(cell) = cell.filter(|_| !matches!(outcome.status, Status::Failed | Status::Timeout)) {
            let mut budget = plan.cells[cell].budget;
            if plan.solvers[plan.cells[cell].solver].command.is_none() {
                // A run that stopped by itself must do so again; one more evaluation than it took is enough to tell.
                let spare = u64::from(outcome.stop == Stop::Solver);
                budget = Budget { evaluations: Some(outcome.evaluations + spare), ..Budget::default() };
            }
            stored.push(Stored {
                cell,
                run: record.run,
                budget,
                has_evaluations: outcome.evaluations > 0 || plan.solvers[plan.cells[cell].solver].command.is_none(),
                summary: summary_of(outcome),
                digest: outcome.digest(),
            });
        }
        Ok(())
    })?;
    Ok(stored)
}

/// Whether any built-in solver of the plan ran with other code than this program's.
pub(crate) fn is_other_build(plan: &Plan, registry: &Registry) -> bool {
    plan.solvers.iter().any(|solver| solver.command.is_none() && solver.code != code_of(registry, &solver.name))
}

/// Gives how many runs were replayed, and a line for each that differs.
pub(crate) fn replay(
    plan: &Plan,
    stored: &[Stored],
    registry: &Registry,
    jobs: usize,
    progress: impl Fn() + Sync,
) -> Result<(usize, Vec<String>), Error> {
    let state = Mutex::new((stored.iter(), 0, Vec::new()));
    let lock = || state.lock().expect("no thread panics while it holds the list");
    let take = || lock().0.next();
    in_parallel(jobs.min(stored.len()), || {
        while let Some(stored) = take() {
            let cell = &plan.cells[stored.cell];
            let mut outcome = plan.run(registry, cell, plan.seed_of(cell, stored.run), stored.budget);
            if !stored.has_evaluations {
                outcome.evaluations = 0;
            }
            if INTERRUPTED.load(Ordering::Relaxed) {
                break;
            }
            let (_, replayed, differences) = &mut *lock();
            *replayed += 1;
            if outcome.digest() != stored.digest {
                let ((instance, label), now) = (plan.names(cell), summary_of(&outcome));
                let change = if now == stored.summary { "another layout".to_owned() } else { now };
                differences
                    .push(format!("{instance}, {label}, run {}: stored {}, now {change}", stored.run, stored.summary));
            }
            progress();
        }
        Ok(())
    })?;
    let (_, replayed, mut differences) = state.into_inner().expect("no thread panicked");
    differences.sort();
    Ok((replayed, differences))
}
