//! From runs and published values to the scores that the tests take.

use super::published::Printed;
use super::quantity::{Cost, Quantity};
use super::statistics::{Basis, Group};
use super::{Cell, CellResults, Outcome, Results, Status};
use crate::stats::{self, Analysis, Block, Score, Scores, Settings, analyse};

/// Solvers compared on some instances by one measure.
pub(crate) struct Ranking {
    pub title: String,
    pub basis: Basis,
    /// Whether all its scores are the paper's.
    pub is_published: bool,
    pub scores: Scores,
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
        let control = statistics.control.clone();
        let settings = Settings { ranked_by, alpha: statistics.alpha, missing: statistics.missing, control };
        Ranking {
            title: group.title.clone(),
            basis,
            is_published: group.published,
            analysis: analyse(&scores, settings),
            scores,
        }
    }
}

pub(crate) fn scores(results: &Results, group: &Group) -> Scores {
    let (plan, basis) = (&results.plan, group.by.unwrap_or(results.plan.statistics.by));
    let others = plan.published_only.iter().filter(|_| group.published || !group.solvers.is_empty());
    let labels = plan.solvers.iter().map(|solver| &solver.label).chain(others);
    let solvers: Vec<String> = match group.published {
        true => plan.published.solvers.iter().filter(|label| group.solvers.matches(label)).cloned().collect(),
        false => labels.filter(|label| group.solvers.matches(label)).cloned().collect(),
    };
    let instances = (0..plan.instances.len()).filter(|&index| group.instances.matches(plan.instances[index].name()));
    let blocks = instances.map(|instance| block(results, instance, &solvers, basis, group.published)).collect();
    Scores { solvers, blocks }
}

fn block(results: &Results, instance: usize, labels: &[String], basis: Basis, all_printed: bool) -> Block {
    let (plan, name) = (&results.plan, results.plan.instances[instance].name());
    let is_maximized = basis.cost().is_none() && plan.instances[instance].objective().is_maximized();
    let ours = |label: &String| {
        let solver = plan.solvers.iter().position(|solver| solver.label == *label && !all_printed)?;
        Some(results.at(instance, solver).map_or(bare(None), |(cell, runs)| of_runs(results, cell, runs, basis)))
    };
    let cells: Vec<Option<stats::Cell>> = labels.iter().map(ours).collect();
    let our_scores: Vec<f64> = cells.iter().flatten().filter_map(stats::Cell::value).collect();
    let printed = |label: &String| {
        let printed = basis.columns().iter().find_map(|column| plan.published.get(name, label, column))?;
        let is_comparable = basis.cost().is_none() && plan.published.obstacle(name, label, printed).is_none();
        (all_printed || is_comparable).then(|| level_with(printed, &our_scores, is_maximized))?
    };
    let cells = cells.into_iter().zip(labels).map(|(cell, label)| cell.unwrap_or_else(|| bare(printed(label))));
    Block { name: name.to_owned(), is_maximized, cells: cells.collect() }
}

/// A printed value ties with the best score of ours that rounds to it.
fn level_with(printed: &Printed, ours: &[f64], is_maximized: bool) -> Option<f64> {
    let alike = ours.iter().copied().filter(|&score| printed.agrees_with(score));
    alike.reduce(if is_maximized { f64::max } else { f64::min }).or(printed.number())
}

fn bare(score: Option<f64>) -> stats::Cell {
    stats::Cell { score: score.map_or(Score::Absent, Score::Value), runs: Vec::new() }
}

fn of_runs(results: &Results, cell: &Cell, runs: &CellResults, basis: Basis) -> stats::Cell {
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
    let (objective, value) = (results.plan.instances[cell.instance].objective(), outcome.value?);
    cell.target.is_none_or(|target| objective.reaches(value, target)).then(|| cost.of(outcome))
}
