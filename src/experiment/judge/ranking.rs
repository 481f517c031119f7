//! From runs and published values to the scores that the tests take.

use std::collections::HashMap;

use crate::experiment::plan::published::Printed;
use crate::experiment::plan::quantity::{Cost, Quantity};
use crate::experiment::plan::statistics::{Basis, Group};
use crate::experiment::plan::{Cell, Plan};
use crate::experiment::run::{CellResults, Outcome, Results, Status};
use crate::stats::{self, Analysis, Block, Score, Scores, Settings, analyse_with};

/// Solvers compared on some instances by one measure.
pub(crate) struct Ranking {
    pub title: String,
    pub basis: Basis,
    /// Whether all its scores are the paper's.
    pub is_published: bool,
    /// Of the solvers that were to be ranked.
    pub labels: Vec<String>,
    pub analysis: Analysis,
}

impl Ranking {
    pub fn of(results: &Results, group: &Group) -> Ranking {
        let (plan, statistics) = (&results.plan, &results.plan.statistics);
        let (basis, scores) = (group.by.unwrap_or(statistics.by), scores(results, group));
        let has_targets =
            plan.cells.iter().any(|cell| cell.target.is_some() && group.instances.matches(plan.names(cell).0));
        let ranked_by = match (group.published, basis.cost()) {
            (true, _) => format!("published {}", basis.noun()),
            (false, Some(_)) if has_targets => format!("expected {} to the target", basis.noun()),
            (false, Some(_)) => format!("mean {}", basis.noun()),
            (false, None) => basis.noun().to_owned(),
        };
        let settings = Settings {
            ranked_by,
            alpha: statistics.alpha,
            missing: statistics.missing,
            control: statistics.control.clone(),
            summary: basis.summary(),
            differences: statistics.differences,
            tolerance: statistics.tolerance,
            rope: Some(statistics.rope),
        };
        let instances = instances(results, group);
        let rescore =
            |index: usize, runs: usize| block(results, instances[index], &scores.solvers, basis, group.published, runs);
        Ranking {
            title: group.title.clone(),
            basis,
            is_published: group.published,
            analysis: analyse_with(&scores, settings, &rescore),
            labels: scores.solvers,
        }
    }
}

fn instances(results: &Results, group: &Group) -> Vec<usize> {
    let all = &results.plan.instances;
    (0..all.len()).filter(|&index| group.instances.matches(all[index].name())).collect()
}

pub(crate) fn scores(results: &Results, group: &Group) -> Scores {
    let (plan, basis) = (&results.plan, group.by.unwrap_or(results.plan.statistics.by));
    let others = plan.published_only.iter().filter(|_| group.published || !group.solvers.is_empty());
    let labels = plan.solvers.iter().map(|solver| &solver.label).chain(others);
    let solvers: Vec<String> = match group.published {
        true => plan.published.solvers.iter().filter(|label| group.solvers.matches(label)).cloned().collect(),
        false => labels.filter(|label| group.solvers.matches(label)).cloned().collect(),
    };
    let whole = |instance: usize| block(results, instance, &solvers, basis, group.published, usize::MAX);
    let blocks = instances(results, group).into_iter().map(whole).collect();
    Scores { solvers, blocks }
}

/// Scored on at most so many of each solver's first runs.
fn block(
    results: &Results,
    instance: usize,
    labels: &[String],
    basis: Basis,
    all_printed: bool,
    most_runs: usize,
) -> Block {
    let (plan, name) = (&results.plan, results.plan.instances[instance].name());
    let is_maximized = basis.cost().is_none() && plan.instances[instance].objective().is_maximized();
    let ours: HashMap<&String, usize> =
        plan.solvers.iter().map(|solver| &solver.label).zip(0..).filter(|_| !all_printed).collect();
    let cell = |label: &String| {
        let found = ours.get(label).and_then(|&solver| results.at(instance, solver));
        found.map_or(bare(None), |(cell, runs)| of_runs(results, cell, runs, basis, most_runs))
    };
    let mut block = Block { name: name.to_owned(), is_maximized, cells: labels.iter().map(cell).collect() };
    // An expected cost has charged them already.
    if basis.cost().is_none() || results.of_instance(instance).all(|(cell, _)| cell.target.is_none()) {
        block.charge_failures(basis.summary());
    }
    let our_scores: Vec<f64> = block.cells.iter().filter_map(stats::Cell::value).collect();
    let printed = |label: &String| {
        let printed = basis.columns().iter().find_map(|column| plan.published.get(name, label, column))?;
        let is_comparable = basis.cost().is_none() && plan.published.obstacle(name, label, printed).is_none();
        (all_printed || is_comparable).then(|| level_with(printed, &our_scores, is_maximized))?
    };
    for (cell, label) in block.cells.iter_mut().zip(labels).filter(|(_, label)| !ours.contains_key(label)) {
        *cell = bare(printed(label));
    }
    block
}

/// A printed value ties with the best score of ours that rounds to it.
fn level_with(printed: &Printed, ours: &[f64], is_maximized: bool) -> Option<f64> {
    let alike = ours.iter().copied().filter(|&score| printed.agrees_with(score));
    alike.reduce(if is_maximized { f64::max } else { f64::min }).or(printed.number())
}

fn bare(score: Option<f64>) -> stats::Cell {
    stats::Cell { score: score.map_or(Score::Absent, Score::Value), runs: Vec::new() }
}

fn of_runs(results: &Results, cell: &Cell, runs: &CellResults, basis: Basis, most: usize) -> stats::Cell {
    let first =
        (runs.runs.len() > most).then(|| CellResults { runs: runs.runs[..most].to_vec(), ..CellResults::default() });
    let runs = first.as_ref().unwrap_or(runs);
    let tried = runs.runs.iter().map(|run| &run.outcome).filter(|outcome| outcome.status != Status::Unsupported);
    let objective = results.plan.instances[cell.instance].objective();
    let Some(cost) = basis.cost() else {
        let values = tried.map(|outcome| outcome.value).collect();
        return stats::Cell::of_runs(values, basis.summary(), objective.is_maximized());
    };
    let costs = tried.map(|outcome| cost_of_success(results, cell, outcome, cost)).collect();
    let mut scored = stats::Cell::of_runs(costs, basis.summary(), false);
    // The runs that missed the target are charged to those that reached it.
    if let Some(expected) = Quantity::ExpectedCost(cost).of_cell(results, cell, runs).and_then(|datum| datum.number()) {
        scored.score = if expected.is_finite() { Score::Value(expected) } else { Score::Failed };
    }
    scored
}

/// What a run cost, if it ended feasible and reached its target, where it has one.
pub(crate) fn cost_of_success(results: &Results, cell: &Cell, outcome: &Outcome, cost: Cost) -> Option<f64> {
    cost_of_success_in(&results.plan, cell, outcome, cost)
}

pub(super) fn cost_of_success_in(plan: &Plan, cell: &Cell, outcome: &Outcome, cost: Cost) -> Option<f64> {
    let (objective, value) = (plan.instances[cell.instance].objective(), outcome.value?);
    cell.target
        .is_none_or(|target| objective.reaches(value, target))
        .then(|| cost.until(cell.target, objective, outcome))
}
