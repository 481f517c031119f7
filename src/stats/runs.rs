//! The comparison of runs within one instance.

use serde::Serialize;

use super::analysis::Settings;
use super::holm::holm;
use super::intervals::Mean;
use super::mann_whitney::{mann_whitney, mann_whitney_strict};
use super::scores::{Block, Scores};

/// Beyond this the pairs on every instance would swamp the output, so only the control's are tested.
const MOST_SOLVERS_FOR_ALL_PAIRS: usize = 10;

#[derive(Debug, Serialize)]
pub(crate) struct InstanceTests {
    pub instance: String,
    pub samples: Vec<Sample>,
    pub pairs: Vec<RunPair>,
    /// The solver whose runs beat every other's, by `winner_p`.
    pub winner: Option<String>,
    /// Corrected for the pairs here, and then for the instances.
    pub winner_p: f64,
    /// With fewer runs of each solver, no winner can show here. Given only where the runs are too few.
    pub runs_needed: Option<usize>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Sample {
    pub solver: String,
    pub runs: usize,
    pub failed: usize,
    /// Over the runs that did not fail.
    pub mean: Option<f64>,
    pub mean_interval: Option<[f64; 2]>,
}

#[derive(Debug, Serialize)]
pub(crate) struct RunPair {
    pub a: String,
    pub b: String,
    pub a12: f64,
    pub mann_whitney_p: f64,
    /// Corrected for the pairs on this instance.
    pub holm_p: f64,
    /// For the mean of `a` less the mean of `b`.
    pub difference_interval: Option<[f64; 2]>,
    pub better: Option<String>,
}

/// The tests on each instance where some solver has several runs.
pub(super) fn compare_runs(scores: &Scores, control: &str, settings: &Settings) -> Vec<InstanceTests> {
    let repeated = scores.blocks.iter().filter(|block| block.cells.iter().any(|cell| cell.runs.len() >= 2));
    let mut all: Vec<InstanceTests> =
        repeated.map(|block| on_instance(block, &scores.solvers, control, settings)).collect();
    let mut tested: Vec<&mut InstanceTests> = all.iter_mut().filter(|tests| !tests.pairs.is_empty()).collect();
    let adjusted = holm(&tested.iter().map(|tests| tests.winner_p).collect::<Vec<_>>());
    let instances = tested.len();
    for (tests, p) in tested.iter_mut().zip(adjusted) {
        (tests.winner, tests.winner_p) = (tests.winner.take().filter(|_| p <= settings.alpha), p);
        if tests.winner.is_none() {
            tests.runs_needed = tests.lacking_runs(settings.alpha / (instances * tests.pairs.len()) as f64);
        }
    }
    all
}

/// Its `winner` is the solver that is ahead of all others, however narrowly.
fn on_instance(block: &Block, labels: &[String], control: &str, settings: &Settings) -> InstanceTests {
    let alpha = settings.alpha;
    let solvers: Vec<usize> = (0..labels.len()).filter(|&solver| !block.cells[solver].runs.is_empty()).collect();
    let (samples, means): (Vec<Sample>, Vec<Option<Mean>>) =
        solvers.iter().map(|&solver| sample(&block.cells[solver].runs, &labels[solver], alpha)).unzip();
    let levelled = block.clone().within(settings.tolerance);
    let costs: Vec<Vec<f64>> = solvers.iter().map(|&solver| levelled.run_costs(solver)).collect();
    let places: Vec<(usize, usize)> = if solvers.len() <= MOST_SOLVERS_FOR_ALL_PAIRS {
        all_pairs(solvers.len()).collect()
    } else {
        let own = samples.iter().position(|sample| sample.solver == control).into_iter();
        own.flat_map(|a| (0..solvers.len()).filter(move |&b| b != a).map(move |b| (a.min(b), a.max(b)))).collect()
    };
    let tests: Vec<_> = places.iter().map(|&(a, b)| mann_whitney(&costs[a], &costs[b])).collect();
    let adjusted = holm(&tests.iter().map(|test| test.p).collect::<Vec<_>>());
    let pairs = places.iter().zip(tests).zip(adjusted).map(|((&(a, b), test), holm_p)| RunPair {
        a: samples[a].solver.clone(),
        b: samples[b].solver.clone(),
        a12: test.a12,
        mann_whitney_p: test.p,
        holm_p,
        difference_interval: means[a].zip(means[b]).and_then(|(a, b)| a.less(b).interval(alpha)),
        better: (holm_p <= alpha).then(|| samples[if test.a12 > 0.5 { a } else { b }].solver.clone()),
    });
    let pairs: Vec<RunPair> = pairs.collect();
    let lead = lead(&places, &pairs, &costs, alpha);
    let (winner, winner_p) = (lead.map(|(solver, _)| samples[solver].solver.clone()), lead.map_or(1.0, |(_, p)| p));
    InstanceTests { instance: block.name.clone(), samples, pairs, winner, winner_p, runs_needed: None }
}

/// The solver that is ahead of every other, and the p of its weakest pair.
fn lead(places: &[(usize, usize)], pairs: &[RunPair], costs: &[Vec<f64>], alpha: f64) -> Option<(usize, f64)> {
    let mut wins = vec![0; costs.len()];
    for (&(a, b), pair) in places.iter().zip(pairs).filter(|(_, pair)| pair.a12 != 0.5) {
        wins[if pair.a12 > 0.5 { a } else { b }] += 1;
    }
    let leader = wins.iter().position(|&count| count > 0 && count == costs.len() - 1)?;
    let own = places.iter().zip(pairs).filter(|((a, b), _)| *a == leader || *b == leader);
    let p = own.clone().map(|(_, pair)| pair.holm_p).fold(0.0, f64::max);
    if p > alpha {
        return Some((leader, p));
    }
    // Any of the solvers might have led, and a two-sided p allows for two.
    let strict = own.map(|(&(a, b), _)| mann_whitney_strict(&costs[a], &costs[b]).p).fold(0.0, f64::max);
    Some((leader, p.max(strict * costs.len() as f64 / 2.0).min(1.0)))
}

fn sample(runs: &[Option<f64>], label: &str, alpha: f64) -> (Sample, Option<Mean>) {
    let values: Vec<f64> = runs.iter().flatten().copied().filter(|value| value.is_finite()).collect();
    let mean = Mean::new(&values);
    let sample = Sample {
        solver: label.to_owned(),
        runs: runs.len(),
        failed: runs.len() - values.len(),
        mean: (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64),
        mean_interval: mean.and_then(|mean| mean.interval(alpha)),
    };
    (sample, mean)
}

pub(super) fn all_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)))
}

impl InstanceTests {
    /// How many runs of each solver could give a p this small, if those here cannot.
    fn lacking_runs(&self, level: f64) -> Option<usize> {
        let can_pass = |first: usize, second: usize| {
            let costs: Vec<f64> = (0..first + second).map(|run| run as f64).collect();
            mann_whitney(&costs[..first], &costs[first..]).p <= level
        };
        let counts = self.samples.iter().map(|sample| sample.runs);
        if can_pass(counts.clone().min()?, counts.max()?) { None } else { (2..).find(|&runs| can_pass(runs, runs)) }
    }
}
