//! Every test on one table of scores. Serialised, it is `stats.json`.

use serde::{Serialize, Serializer};

use super::differences::{Differences, has_ratios};
use super::distributions::{nemenyi_quantile, normal_two_sided};
use super::equivalence::Rope;
use super::friedman::{Friedman, ImanDavenport, friedman};
use super::holm::holm;
use super::pairs::{EffectUnit, Pair, compare_pairs};
use super::ranks::ranks;
use super::runs::{InstanceTests, compare_runs};
use super::scores::{Cell, Missing, Scores, Summary};
use super::table::{Gaps, Rescore, Table};
use super::wilcoxon::instances_needed;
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
    #[serde(skip)]
    pub summary: Summary,
    #[serde(skip)]
    pub differences: Differences,
    /// Scores that differ by no more than this tie.
    pub tolerance: f64,
    /// Without one, nothing is tested for equivalence.
    pub rope: Option<Rope>,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Analysis {
    #[serde(flatten)]
    pub settings: Settings,
    /// Those that the verdicts on pairs rest on. Never `Auto`.
    pub differences: Differences,
    pub effect_unit: EffectUnit,
    /// None where the instances disagree. Effects then take less as better.
    pub is_maximized: Option<bool>,
    /// The solvers and instances that stay in, with the scores that are ranked, and no runs.
    #[serde(skip)]
    pub ranked: Scores,
    /// How many instances the ranks rest on.
    pub instances: usize,
    /// With fewer, no pair can pass Wilcoxon's test with Holm's correction.
    pub instances_needed: usize,
    #[serde(serialize_with = "as_map")]
    pub mean_ranks: Vec<(String, f64)>,
    pub friedman: Friedman,
    /// Over as many runs as every solver has, where that changes a score.
    pub friedman_equal_runs: Option<Friedman>,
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
pub(crate) struct AgainstControl {
    pub solver: String,
    /// Positive when the control ranks better.
    pub z: f64,
    pub p: f64,
    pub holm_p: f64,
}

impl Settings {
    pub fn checked_alpha(alpha: f64) -> Result<f64, Invalid> {
        if !(1e-6..=0.5).contains(&alpha) {
            return Err(Invalid::new(format!("alpha is {alpha}"), "give a level from 0.000001 to 0.5, such as 0.05"));
        }
        Ok(alpha)
    }

    pub fn checked_tolerance(tolerance: f64) -> Result<f64, Invalid> {
        if !(tolerance >= 0.0 && tolerance.is_finite()) {
            let remedy = "give 0 or more, in the units of the scores, such as 1e-9";
            return Err(Invalid::new(format!("the tolerance is {tolerance}"), remedy));
        }
        Ok(tolerance)
    }
}

fn as_map<S: Serializer>(entries: &[(String, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(label, rank)| (label, rank)))
}

pub(crate) fn analyse(scores: &Scores, settings: Settings) -> Analysis {
    let summary = settings.summary;
    analyse_with(scores, settings, &|instance, runs| scores.blocks[instance].first_runs(runs, summary))
}

/// For scores that are more than a summary of their runs.
pub(crate) fn analyse_with(scores: &Scores, settings: Settings, rescore: Rescore) -> Analysis {
    let (table, gaps) = Table::new(scores, &settings, rescore);
    let rank_rows = |costs: &[Vec<f64>]| costs.iter().map(|row| ranks(row)).collect::<Vec<_>>();
    let ranks = rank_rows(&table.costs);
    let mut analysis = Analysis { settings, instances: ranks.len(), gaps, ..Analysis::default() };
    analysis.choose_scales(&table);
    if !ranks.is_empty() {
        let mean_rank = |solver: usize| ranks.iter().map(|row| row[solver]).sum::<f64>() / ranks.len() as f64;
        let labels = table.ranked.solvers.iter().cloned().enumerate();
        analysis.mean_ranks = labels.map(|(index, label)| (label, mean_rank(index))).collect();
    }
    if analysis.mean_ranks.len() >= 2 {
        let alpha = analysis.settings.alpha;
        (analysis.friedman, analysis.iman_davenport) = friedman(&ranks);
        analysis.friedman_equal_runs = table.even_costs().map(|costs| friedman(&rank_rows(&costs)).0);
        analysis.nemenyi_cd = Some(nemenyi_quantile(alpha, analysis.mean_ranks.len()) * analysis.rank_error());
        analysis.instances_needed = instances_needed(analysis.pair_count(), alpha);
        analysis.compare_with_control();
        analysis.pairs = compare_pairs(&table, &analysis);
    }
    analysis.per_instance = compare_runs(scores, analysis.control.as_deref().unwrap_or_default(), &analysis.settings);
    Analysis { ranked: table.ranked, ..analysis }
}

impl Analysis {
    /// The solvers and their mean ranks, best first.
    pub fn ranking(&self) -> Vec<(&str, f64)> {
        let mut ranking: Vec<_> = self.mean_ranks.iter().map(|(label, rank)| (label.as_str(), *rank)).collect();
        ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
        ranking
    }

    /// Friedman's test as the conclusions take it: the more doubtful of those over all runs and over equal numbers.
    pub fn decisive_friedman(&self) -> &Friedman {
        let p = |test: &Friedman| test.decisive_p().unwrap_or(1.0);
        self.friedman_equal_runs.as_ref().filter(|even| p(even) > p(&self.friedman)).unwrap_or(&self.friedman)
    }

    pub fn solvers_differ(&self) -> bool {
        self.decisive_friedman().decisive_p().is_some_and(|p| p <= self.settings.alpha)
    }

    /// Nemenyi's p is too small on few instances, so it counts only once Friedman's test has found a difference.
    pub fn ranks_differ(&self, pair: &Pair) -> bool {
        pair.nemenyi_p <= self.settings.alpha && self.solvers_differ()
    }

    /// Tested or not.
    pub fn pair_count(&self) -> usize {
        self.mean_ranks.len() * self.mean_ranks.len().saturating_sub(1) / 2
    }

    /// The standard error of a difference between two mean ranks.
    pub(super) fn rank_error(&self) -> f64 {
        let solvers = self.mean_ranks.len() as f64;
        (solvers * (solvers + 1.0) / (6.0 * self.instances as f64)).sqrt()
    }

    fn choose_scales(&mut self, table: &Table) {
        let (blocks, asked) = (&table.ranked.blocks, self.settings.differences);
        self.differences = asked.resolve(&table.costs);
        let first = blocks.first().map(|block| block.is_maximized);
        self.is_maximized = first.filter(|&first| blocks.iter().all(|block| block.is_maximized == first));
        let has_no_negative =
            || blocks.iter().flat_map(|block| &block.cells).filter_map(Cell::value).all(|it| it >= 0.0);
        let suits_percent = asked == Differences::Auto && has_ratios(&table.costs) && has_no_negative();
        let is_percent = suits_percent || self.differences == Differences::Relative;
        self.effect_unit = if is_percent { EffectUnit::Percent } else { EffectUnit::Score };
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
