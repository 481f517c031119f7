//! Joins the results of shards or of separate runs.

use std::collections::{BTreeMap, HashMap};

use super::store::{Index, Record};
use super::{Status, Store};
use crate::experiment::plan::Plan;
use crate::formats::Error;
use crate::model::Invalid;
use crate::search::Stop;

/// One plan with the instances, solvers and runs of them all.
pub(crate) fn joint_plan(stores: &[Store]) -> Result<Plan, Error> {
    let mut plan = stores[0].plan()?;
    for store in &stores[1..] {
        absorb(&mut plan, store.plan()?).map_err(|difference| {
            let problem = format!(
                "these results are from a different experiment than {}: {difference}",
                stores[0].folder().display()
            );
            Error::from(Invalid::new(problem, "merge only what one experiment file, seed and build made"))
                .in_file(store.folder())
        })?;
    }
    // Parts that were made one solver at a time add up to more than a quick look.
    Ok(Plan { quick_look: false, ..plan })
}

/// Adds what the target folder reports on already. Fails with the difference, if that is another experiment.
pub(crate) fn with_own_runs(joint: &Plan, own: Plan) -> Result<Plan, String> {
    let mut all = own;
    absorb(&mut all, joint.clone())?;
    // The folders that are merged say how the runs are told.
    let Plan { instances, solvers, cells, inputs, tunings, .. } = all;
    let mut plan = Plan { instances, solvers, cells, inputs, tunings, ..joint.clone() };
    plan.published_only.retain(|label| plan.solvers.iter().all(|solver| &solver.label != label));
    Ok(plan)
}

fn absorb(plan: &mut Plan, other: Plan) -> Result<(), String> {
    if plan.title != other.title {
        return Err(format!("the title is `{}`, not `{}`", other.title, plan.title));
    } else if plan.seed != other.seed {
        return Err(format!("the seed is {}, not {}", other.seed, plan.seed));
    } else if plan.choices != other.choices {
        return Err("the [[choices]] differ".to_owned());
    }
    let instances = unite(&mut plan.instances, other.instances, |instance| instance.name().to_owned(), |a, b| a == b)
        .map_err(|name| format!("the instance `{name}` differs"))?;
    let solvers = unite(
        &mut plan.solvers,
        other.solvers,
        |solver| solver.label.clone(),
        |a, b| (&a.name, &a.code) == (&b.name, &b.code),
    )
    .map_err(|label| format!("`{label}` is another solver, or another build of it"))?;
    let mut cells: BTreeMap<_, _> = plan.cells.drain(..).map(|cell| ((cell.instance, cell.solver), cell)).collect();
    for mut cell in other.cells {
        (cell.instance, cell.solver) = (instances[cell.instance], solvers[cell.solver]);
        let joint = cells.entry((cell.instance, cell.solver)).or_insert(cell.clone());
        if joint.fingerprint != cell.fingerprint {
            let (instance, label) = plan.names(&cell);
            return Err(format!("`{label}` has other parameters, budget or target on `{instance}`"));
        }
        joint.runs = joint.runs.max(cell.runs);
    }
    plan.cells = cells.into_values().collect();
    plan.published_only.retain(|label| plan.solvers.iter().all(|solver| &solver.label != label));
    plan.inputs.extend(other.inputs);
    unite(&mut plan.tunings, other.tunings, |tuning| tuning.label.clone(), |a, b| a.values == b.values)
        .map_err(|label| format!("`{label}` was tuned to other values"))?;
    Ok(())
}

/// Adds the others that are new by name, and gives each one's index. Fails with a name that stands for two things.
fn unite<T>(
    all: &mut Vec<T>,
    others: Vec<T>,
    name: impl Fn(&T) -> String,
    is_same: impl Fn(&T, &T) -> bool,
) -> Result<Vec<usize>, String> {
    let places: HashMap<String, usize> = all.iter().map(&name).zip(0..).collect();
    let place = |other: T| match places.get(&name(&other)) {
        Some(&index) if is_same(&all[index], &other) => Ok(index),
        Some(_) => Err(name(&other)),
        None => {
            all.push(other);
            Ok(all.len() - 1)
        }
    };
    others.into_iter().map(place).collect()
}

/// What two records of one run must share.
struct Seen {
    store: usize,
    /// A clock stops each attempt at another count, and a command may answer as it likes.
    timed_at: Option<u64>,
    result: String,
}

/// Copies the plan's runs into `target`, after checking them all. Gives how many were there twice.
///
/// Of a timed run that was made twice the first counts, never the better, which would flatter the solver.
pub(crate) fn copy_runs(plan: &Plan, sources: &[Store], target: &Store) -> Result<usize, Error> {
    let is_other = |source: &&Store| source.folder().canonicalize().ok() != target.folder().canonicalize().ok();
    let stores: Vec<&Store> = [target].into_iter().chain(sources.iter().filter(is_other)).collect();
    let index = Index::new(plan);
    let key = |record: &Record| index.cells_of(record).first().map(|&cell| (cell, record.run));
    let (mut seen, mut repeated) = (HashMap::new(), 0);
    for (number, store) in stores.iter().enumerate() {
        store.read(|record| {
            let Some(key) = key(&record).filter(|_| record.outcome.status != Status::Failed) else { return Ok(()) };
            let outcome = &record.outcome;
            let is_command = plan.solvers[plan.cells[key.0].solver].command.is_some();
            let timed_at = (outcome.stop == Stop::Seconds).then_some(outcome.evaluations);
            let this = Seen { store: number, timed_at, result: outcome.digest() };
            let Some(first) = seen.get_mut(&key) else {
                seen.insert(key, this);
                return Ok(());
            };
            if !is_command && first.timed_at == this.timed_at && first.result != this.result {
                let (Record { run, solver, instance, .. }, other) = (&record, stores[first.store].folder().display());
                let problem = format!("run {run} of `{solver}` on `{instance}` conflicts with the same run in {other}");
                return Err(Error::new(problem, "`packbench replay` on each folder shows which is sound")
                    .in_file(store.folder()));
            }
            // What an earlier merge copied is no repeat.
            repeated += usize::from(first.store > 0);
            Ok(())
        })?;
    }
    target.save_plan(plan)?;
    let mut journal = target.journal()?;
    for (number, store) in stores.iter().enumerate().skip(1) {
        store.read(|record| match key(&record) {
            Some(key) if seen.get(&key).is_none_or(|first| first.store == number) => journal.append(&record),
            _ => Ok(()),
        })?;
    }
    journal.sync().map(|()| repeated)
}
