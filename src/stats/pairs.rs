//! Each two solvers across the instances: who is better, by how much, and whether it matters.

use std::collections::{BTreeSet, HashMap};

use serde::Serialize;

use super::analysis::Analysis;
use super::bayesian::{Posterior, bayesian_signed_ranks};
use super::differences::{Differences, signed_ranks_of};
use super::distributions::nemenyi_above;
use super::effect::Effect;
use super::equivalence::equivalence_p;
use super::holm::holm_among;
use super::runs::all_pairs;
use super::scores::Summary;
use super::table::Table;
use super::wilcoxon::{SignedRanks, signed_ranks};

/// Pairs grow with the square of the solvers. Beyond so many, only the pairs that get an effect size are tested.
const MOST_SOLVERS_TO_PAIR: usize = 500;
/// Effect sizes are for the pairs among so many of the best solvers, and for those of the first and of the control.
pub(crate) const MOST_SOLVERS_IN_DETAIL: usize = 21;
/// The Bayesian test takes pairs, the best solvers' first, until pairs times instances come to this.
const MOST_BAYESIAN_DIFFERENCES: usize = 40_000;

#[derive(Debug, Serialize)]
pub(crate) struct Pair {
    pub a: String,
    pub b: String,
    /// On absolute differences of the ranked scores.
    #[serde(flatten)]
    pub test: SignedRanks,
    pub holm_p: f64,
    pub nemenyi_p: f64,
    /// By `holm_p`.
    pub better: Option<String>,
    pub verdict: Verdict,
    #[serde(flatten)]
    pub detail: Option<Detail>,
}

/// What the sentences and charts rest on: Wilcoxon's test on the chosen differences, over equal numbers of runs.
#[derive(Debug, Serialize)]
pub(crate) struct Verdict {
    pub p: f64,
    pub holm_p: f64,
    pub better: Option<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Detail {
    /// How far `a`'s score lies above `b`'s, in the analysis's `effect_unit`.
    pub effect: Effect,
    /// The same with the two exchanged.
    #[serde(skip)]
    pub reverse_effect: Effect,
    pub equivalence: Option<Equivalence>,
    pub bayesian: Option<Posterior>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Equivalence {
    pub p: f64,
    pub holm_p: f64,
    pub is_shown: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EffectUnit {
    /// Of the second solver's score.
    Percent,
    #[default]
    Score,
}

impl Pair {
    /// The other solver, if `label` is one of the two.
    pub fn rival_of(&self, label: &str) -> Option<&str> {
        [(&self.a, &self.b), (&self.b, &self.a)].into_iter().find(|(own, _)| *own == label).map(|(_, other)| &**other)
    }

    /// How far this solver's score lies above the other's.
    pub fn effect_of(&self, label: &str) -> Option<Effect> {
        self.detail.as_ref().map(|detail| if self.a == label { detail.effect } else { detail.reverse_effect })
    }

    pub fn is_equivalent(&self) -> bool {
        self.detail.as_ref().and_then(|detail| detail.equivalence.as_ref()).is_some_and(|test| test.is_shown)
    }
}

/// Two solvers, by their places in the table.
type Places = (usize, usize);

/// Needs the analysis's mean ranks, control, differences and effect unit.
pub(super) fn compare_pairs(table: &Table, analysis: &Analysis) -> Vec<Pair> {
    let (solvers, alpha, detailed) = (analysis.mean_ranks.len(), analysis.settings.alpha, in_detail(analysis));
    let mut places: Vec<Places> =
        if solvers <= MOST_SOLVERS_TO_PAIR { all_pairs(solvers).collect() } else { detailed.clone() };
    places.sort_unstable();
    let tests: Vec<SignedRanks> = places.iter().map(|&(a, b)| signed_ranks(&table.pair(a, b))).collect();
    let rulings: Vec<_> = places.iter().zip(&tests).map(|(&pair, test)| ruling(table, pair, test, analysis)).collect();
    let adjusted = holm_among(&tests.iter().map(|test| test.p).collect::<Vec<_>>(), analysis.pair_count());
    let ruled = holm_among(&rulings.iter().map(|&(_, p)| p).collect::<Vec<_>>(), analysis.pair_count());
    let mut details: HashMap<Places, Detail> =
        detailed.iter().copied().zip(details(table, &detailed, analysis)).collect();
    // The integral is slow, and many pairs share a difference of ranks.
    let mut nemenyi = HashMap::new();
    let pair = |(index, test): (usize, SignedRanks)| {
        let ((a, rank_a), (b, rank_b)) = (&analysis.mean_ranks[places[index].0], &analysis.mean_ranks[places[index].1]);
        let better = |is_ahead: bool, p: f64| (p <= alpha).then(|| if is_ahead { a.clone() } else { b.clone() });
        let (z, (is_ahead, p)) = ((rank_a - rank_b).abs() / analysis.rank_error(), rulings[index]);
        Pair {
            a: a.clone(),
            b: b.clone(),
            holm_p: adjusted[index],
            nemenyi_p: *nemenyi.entry(z.to_bits()).or_insert_with(|| nemenyi_above(z, solvers)),
            better: better(test.is_ahead(), adjusted[index]),
            verdict: Verdict { p, holm_p: ruled[index], better: better(is_ahead, ruled[index]) },
            detail: details.remove(&places[index]),
            test,
        }
    };
    tests.into_iter().enumerate().map(pair).collect()
}

/// Whether the first solver is ahead, and the p of that.
///
/// The mean or median of few skewed runs is usually lower than that of many, so it is tested over equal numbers of
/// runs. It must hold over all runs too, since those are what the tables show.
fn ruling(table: &Table, (a, b): Places, plain: &SignedRanks, analysis: &Analysis) -> (bool, f64) {
    let test = |costs: &[(f64, f64)]| {
        let test = signed_ranks_of(costs, analysis.differences);
        (test.is_ahead(), test.p)
    };
    let (ranked, even) = (table.pair(a, b), table.even_pair(a, b));
    let over_all =
        if analysis.differences == Differences::Absolute { (plain.is_ahead(), plain.p) } else { test(&ranked) };
    if ranked == even {
        return over_all;
    }
    match test(&even) {
        over_even if analysis.settings.summary == Summary::Best => over_even,
        (is_ahead, p) if is_ahead == over_all.0 => (is_ahead, p.max(over_all.1)),
        (is_ahead, _) => (is_ahead, 1.0),
    }
}

/// The pairs that get an effect size, those of better solvers first.
fn in_detail(analysis: &Analysis) -> Vec<Places> {
    let ranks = &analysis.mean_ranks;
    let mut order: Vec<usize> = (0..ranks.len()).collect();
    order.sort_by(|&a, &b| ranks[a].1.total_cmp(&ranks[b].1));
    let control = order.iter().position(|&solver| Some(&ranks[solver].0) == analysis.control.as_ref()).unwrap_or(0);
    let of_one = [0, control].into_iter().flat_map(|one| (0..order.len()).map(move |other| (one, other)));
    let chosen = all_pairs(order.len().min(MOST_SOLVERS_IN_DETAIL)).chain(of_one).filter(|(a, b)| a != b);
    let by_worse: BTreeSet<Places> = chosen.map(|(a, b)| (a.max(b), a.min(b))).collect();
    by_worse.into_iter().map(|(a, b)| (order[a].min(order[b]), order[a].max(order[b]))).collect()
}

fn details(table: &Table, places: &[Places], analysis: &Analysis) -> Vec<Detail> {
    let alpha = analysis.settings.alpha;
    let differences = |&(a, b): &Places, kind: Differences| kind.of(&table.even_pair(a, b));
    let is_percent = analysis.effect_unit == EffectUnit::Percent;
    let sign = if analysis.is_maximized == Some(true) { -1.0 } else { 1.0 };
    let shown = |cost: f64| if is_percent { 100.0 * libm::expm1(sign * cost) } else { sign * cost };
    let kind = if is_percent { Differences::Relative } else { Differences::Absolute };
    let detail = |pair: &Places| {
        let effect = Effect::of(&differences(pair, kind), alpha);
        let reverse_effect = effect.map(|cost| shown(-cost));
        Detail { effect: effect.map(shown), reverse_effect, equivalence: None, bayesian: None }
    };
    let mut details: Vec<Detail> = places.iter().map(detail).collect();
    let Some((kind, bound)) = analysis.settings.rope.map(|rope| rope.bound()) else { return details };
    let tests: Vec<f64> = places.iter().map(|pair| equivalence_p(&differences(pair, kind), bound)).collect();
    for ((detail, &p), holm_p) in details.iter_mut().zip(&tests).zip(holm_among(&tests, analysis.pair_count())) {
        detail.equivalence = Some(Equivalence { p, holm_p, is_shown: holm_p <= alpha });
    }
    let affordable = places.iter().take(MOST_BAYESIAN_DIFFERENCES / analysis.instances);
    let lists: Vec<Vec<f64>> = affordable.map(|pair| differences(pair, kind)).collect();
    for (detail, posterior) in details.iter_mut().zip(bayesian_signed_ranks(&lists, bound)) {
        detail.bayesian = Some(posterior);
    }
    details
}
