//! One figure for each configuration, across instances of different sizes.

use std::collections::HashMap;

use crate::experiment::judge::summary::mean;
use crate::experiment::plan::tuned::{Scored, Trial, Trials};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    /// There is one instance, so the score itself.
    Score,
    /// Percent behind the best run on the instance.
    Behind,
    /// Some best is 0, so percent of the way from the best run on the instance to the worst.
    Span,
}

pub(crate) struct Standing {
    /// Over its runs, where a failure counts as the worst run on its instance. None if no run there has a score.
    pub mean: Option<f64>,
    pub runs: usize,
    pub failed: usize,
}

pub(super) fn standings(trials: &Trials) -> (Scale, Vec<Standing>) {
    let block = |run: &Scored| trials.blocks.get(run.block);
    let mut extremes: HashMap<&str, (f64, f64)> = HashMap::new();
    for (block, cost) in trials.runs().filter_map(|run| Some((block(run)?, trials.cost(run)))) {
        if cost.is_finite() {
            let (best, worst) = extremes.entry(&block.instance).or_insert((cost, cost));
            (*best, *worst) = (best.min(cost), worst.max(cost));
        }
    }
    let scale = match extremes.len() {
        1 => Scale::Score,
        _ if extremes.values().any(|(best, _)| *best == 0.0) => Scale::Span,
        _ => Scale::Behind,
    };
    let figure = |run: &Scored| {
        let block = block(run)?;
        let &(best, worst) = extremes.get(block.instance.as_str())?;
        let cost = trials.cost(run).min(worst);
        Some(match scale {
            Scale::Score if block.is_maximized => -cost,
            Scale::Score => cost,
            _ if cost == best => 0.0,
            Scale::Behind => 100.0 * (cost - best) / best.abs(),
            Scale::Span => 100.0 * (cost - best) / (worst - best),
        })
    };
    let standing = |trial: &Trial| Standing {
        mean: mean(trial.runs.iter().filter_map(figure)),
        runs: trial.runs.len(),
        failed: trial.runs.iter().filter(|run| run.score.is_none()).count(),
    };
    (scale, trials.configurations.iter().map(standing).collect())
}

/// For each block that all these configurations have run on, their costs.
pub(super) fn shared_costs(trials: &Trials, configurations: &[&Trial]) -> Vec<Vec<f64>> {
    let mut rows = vec![Vec::new(); trials.blocks.len()];
    for run in configurations.iter().flat_map(|trial| &trial.runs) {
        rows.get_mut(run.block).into_iter().for_each(|row| row.push(trials.cost(run)));
    }
    rows.retain(|row| !row.is_empty() && row.len() == configurations.len());
    rows
}
