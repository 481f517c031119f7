//! Every test on one table of scores. Serialised, it is `stats.json`.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::distributions::{nemenyi_above, nemenyi_quantile, normal_two_sided};
use super::friedman::{Friedman, ImanDavenport, friedman};
use super::holm::holm;
use super::ranks::ranks;
use super::runs::{InstanceTests, all_pairs, compare_runs};
use super::scores::{Block, Missing, Scores};
use super::wilcoxon::{SignedRanks, instances_needed, signed_ranks};
use crate::model::Invalid;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Settings {
    /// What a score is, in words: "mean value".
    pub ranked_by: String,
    pub alpha: f64,
    pub missing: Missing,
    /// By default the solver that ranks first.
    #[serde(skip)]
    pub control: Option<String>,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Analysis {
    #[serde(flatten)]
    pub settings: Settings,
    /// How many instances the ranks rest on.
    pub instances: usize,
    /// With fewer, no pair can pass Wilcoxon's test with Holm's correction.
    pub instances_needed: usize,
    #[serde(serialize_with = "as_map")]
    pub mean_ranks: Vec<(String, f64)>,
    pub friedman: Friedman,
    pub iman_davenport: ImanDavenport,
    pub nemenyi_cd: Option<f64>,
    pub pairs: Vec<Pair>,
    pub control: Option<String>,
    pub against_control: Vec<AgainstControl>,
    #[serde(flatten)]
    pub gaps: Gaps,
    pub per_instance: Vec<InstanceTests>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Pair {
    pub a: String,
    pub b: String,
    #[serde(flatten)]
    pub test: SignedRanks,
    pub holm_p: f64,
    pub nemenyi_p: f64,
    /// By `holm_p`.
    pub better: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct AgainstControl {
    pub solver: String,
    /// Positive when the control ranks better.
    pub z: f64,
    pub p: f64,
    pub holm_p: f64,
}

/// What became of the scores and runs that are not there.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Gaps {
    /// Those that tried no instance.
    pub solvers_left_out: Vec<String>,
    pub instances_left_out: Vec<String>,
    /// For each solver, the instances on which it ranks last for want of a score.
    pub ranked_last: BTreeMap<String, Vec<String>>,
    /// For each solver, how many runs failed on instances where it still has a score.
    pub failed_runs: BTreeMap<String, usize>,
}

impl Settings {
    pub fn checked_alpha(alpha: f64) -> Result<f64, Invalid> {
        if !(1e-6..=0.5).contains(&alpha) {
            return Err(Invalid::new(format!("alpha is {alpha}"), "give a level from 0.000001 to 0.5, such as 0.05"));
        }
        Ok(alpha)
    }
}

fn as_map<S: Serializer>(entries: &[(String, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(label, rank)| (label, rank)))
}

pub(crate) fn analyse(scores: &Scores, settings: Settings) -> Analysis {
    let (labels, costs, gaps) = complete_costs(scores, settings.missing);
    let ranks: Vec<Vec<f64>> = costs.iter().map(|row| ranks(row)).collect();
    let mut analysis = Analysis { settings, instances: costs.len(), gaps, ..Analysis::default() };
    if !ranks.is_empty() {
        let mean_rank = |solver: usize| ranks.iter().map(|row| row[solver]).sum::<f64>() / ranks.len() as f64;
        analysis.mean_ranks = labels.into_iter().enumerate().map(|(index, label)| (label, mean_rank(index))).collect();
    }
    if analysis.mean_ranks.len() >= 2 {
        (analysis.friedman, analysis.iman_davenport) = friedman(&ranks);
        analysis.compare_pairs(&costs);
        analysis.compare_with_control();
    }
    let (control, alpha) = (analysis.control.as_deref().unwrap_or_default(), analysis.settings.alpha);
    let tests = scores.blocks.iter().filter_map(|block| compare_runs(block, &scores.solvers, control, alpha));
    analysis.per_instance = tests.collect();
    analysis
}

/// The labels and a full row of costs for each instance that stays in.
fn complete_costs(scores: &Scores, missing: Missing) -> (Vec<String>, Vec<Vec<f64>>, Gaps) {
    let solvers = scores.active_solvers();
    let idle: Vec<usize> = (0..scores.solvers.len()).filter(|solver| !solvers.contains(solver)).collect();
    let (blocks, dropped): (Vec<&Block>, Vec<&Block>) =
        scores.blocks.iter().partition(|block| block.is_usable(&solvers, missing));
    let labels = |solvers: &[usize]| solvers.iter().map(|&solver| scores.solvers[solver].clone()).collect();
    let instances_left_out = dropped.iter().map(|block| block.name.clone()).collect();
    let mut gaps = Gaps { solvers_left_out: labels(&idle), instances_left_out, ..Gaps::default() };
    for (block, &solver) in blocks.iter().flat_map(|block| solvers.iter().map(move |solver| (block, solver))) {
        let (cell, label) = (&block.cells[solver], &scores.solvers[solver]);
        if cell.value().is_none() {
            gaps.ranked_last.entry(label.clone()).or_default().push(block.name.clone());
        } else if cell.runs.contains(&None) {
            *gaps.failed_runs.entry(label.clone()).or_default() += cell.runs.iter().filter(|run| run.is_none()).count();
        }
    }
    let costs = blocks.iter().map(|block| solvers.iter().map(|&solver| block.cost(solver)).collect()).collect();
    (labels(&solvers), costs, gaps)
}

impl Analysis {
    /// The solvers and their mean ranks, best first.
    pub fn ranking(&self) -> Vec<(&str, f64)> {
        let mut ranking: Vec<_> = self.mean_ranks.iter().map(|(label, rank)| (label.as_str(), *rank)).collect();
        ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranking
    }

    /// Nemenyi's p is too small on few instances, so it counts only once Friedman's test has found a difference.
    pub fn ranks_differ(&self, pair: &Pair) -> bool {
        let (alpha, overall) = (self.settings.alpha, self.friedman.decisive_p());
        pair.nemenyi_p <= alpha && overall.is_some_and(|p| p <= alpha)
    }

    /// The standard error of a difference between two mean ranks.
    fn rank_error(&self) -> f64 {
        let solvers = self.mean_ranks.len() as f64;
        (solvers * (solvers + 1.0) / (6.0 * self.instances as f64)).sqrt()
    }

    fn compare_pairs(&mut self, costs: &[Vec<f64>]) {
        let (solvers, alpha, error) = (self.mean_ranks.len(), self.settings.alpha, self.rank_error());
        let test = |(a, b): (usize, usize)| signed_ranks(&costs.iter().map(|row| (row[a], row[b])).collect::<Vec<_>>());
        let tests: Vec<SignedRanks> = all_pairs(solvers).map(test).collect();
        let adjusted = holm(&tests.iter().map(|test| test.p).collect::<Vec<_>>());
        for (((a, b), test), holm_p) in all_pairs(solvers).zip(tests).zip(adjusted) {
            let ((a, rank_a), (b, rank_b)) = (self.mean_ranks[a].clone(), self.mean_ranks[b].clone());
            let ahead = if test.rank_sum_wins > test.rank_sum_losses { &a } else { &b };
            let better = (holm_p <= alpha).then(|| ahead.clone());
            let nemenyi_p = nemenyi_above((rank_a - rank_b) / error, solvers);
            self.pairs.push(Pair { a, b, test, holm_p, nemenyi_p, better });
        }
        self.nemenyi_cd = Some(nemenyi_quantile(alpha, solvers) * error);
        self.instances_needed = instances_needed(self.pairs.len(), alpha);
    }

    fn compare_with_control(&mut self) {
        let ranking = self.ranking();
        let chosen = ranking.iter().find(|(label, _)| Some(*label) == self.settings.control.as_deref());
        let (control, control_rank) = *chosen.unwrap_or(&ranking[0]);
        let others = ranking.iter().filter(|(label, _)| *label != control);
        let z: Vec<f64> = others.clone().map(|(_, rank)| (rank - control_rank) / self.rank_error()).collect();
        let adjusted = holm(&z.iter().copied().map(normal_two_sided).collect::<Vec<_>>());
        let tests = others.zip(z).zip(adjusted).map(|((&(solver, _), z), holm_p)| AgainstControl {
            solver: solver.to_owned(),
            z,
            p: normal_two_sided(z),
            holm_p,
        });
        (self.control, self.against_control) = (Some(control.to_owned()), tests.collect());
    }
}

impl Pair {
    /// The other solver, if `label` is one of the two.
    pub fn rival_of(&self, label: &str) -> Option<&str> {
        [(&self.a, &self.b), (&self.b, &self.a)].into_iter().find(|(own, _)| *own == label).map(|(_, other)| &**other)
    }
}
