//! From the runs to `better`, `worse`, `same` or `inconclusive`.

use serde::Serialize;

use super::size::{FEWEST_RUNS_FOR_SAME, Size};
use super::{Meeting, Settings, Yardstick};
use crate::stats::change::{Sides, least_p, permutation_test, with_room};
use crate::stats::{Effect, holm, mann_whitney_strict};

/// Sums of shares of failed runs that lie closer than this are equal.
const ROUNDING: f64 = 1e-9;
/// Pairing leaves fewer arrangements, so it is used only where these can give a p this many times below the level.
const ROOM_FOR_PAIRING: f64 = 4.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Better,
    Worse,
    Same,
    #[default]
    Inconclusive,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Better => "better",
            Verdict::Worse => "worse",
            Verdict::Same => "same",
            Verdict::Inconclusive => "inconclusive",
        }
    }
}

/// Why the verdict is what it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Ground {
    Identical,
    Failures,
    Difference,
    Equivalence,
    /// Neither a difference nor equivalence is shown.
    Noise,
    /// No costs at all could pass the test.
    TooFewRuns,
    /// The average lies within the margin, but some instance does not.
    Uneven,
    /// It would be `same` or a gain in cost, but for the failures.
    UnequalFailures,
    /// It would be `same`, but planned runs are missing.
    Unfinished,
    #[default]
    NothingToMeasure,
}

/// How a solver's new runs stand by one yardstick.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Ruling {
    pub verdict: Verdict,
    pub ground: Ground,
    /// How far the new figure lies above the old, in the margin's unit. None where a side has none on some instance.
    pub effect: Option<Effect>,
    /// False also where the instances disagree. The effect then takes less as better.
    pub is_maximized: bool,
    /// Corrected for the solvers, as is the next.
    pub p: Option<f64>,
    pub equivalence_p: Option<f64>,
    /// Of the old side and the new.
    pub failed_runs: [usize; 2],
    /// On each instance and side, to show a difference as large as the margin.
    pub runs_needed: Option<u64>,
}

/// A ruling before the correction for the other solvers.
#[derive(Default)]
struct Tests {
    ruling: Ruling,
    is_worse: bool,
    /// The p that the greatest difference in costs would have.
    least_p: f64,
    /// What a small p would show: a difference in the failures or in the costs.
    ground: Ground,
    /// What rules out a difference, whatever its p. Likewise for `same`.
    bars_difference: Option<Ground>,
    bars_same: Option<Ground>,
}

/// One ruling for each solver's meetings. Holm's correction keeps the chance of any false difference within alpha.
pub(crate) fn rule(solvers: &[&[Meeting]], yardstick: Yardstick, settings: Settings) -> Vec<Ruling> {
    let is_changed = |meetings: &&&[Meeting]| !are_identical(meetings, yardstick);
    let level = settings.alpha / solvers.iter().filter(is_changed).count().max(1) as f64;
    let mut all: Vec<Tests> = solvers.iter().map(|meetings| test(meetings, yardstick, settings, level)).collect();
    let can_pass: Vec<bool> = (0..all.len()).map(|solver| least_corrected_p(&all, solver) <= settings.alpha).collect();
    correct(all.iter_mut().filter_map(|tests| tests.ruling.p.as_mut()).collect());
    correct(all.iter_mut().filter_map(|tests| tests.ruling.equivalence_p.as_mut()).collect());
    all.into_iter().zip(can_pass).map(|(tests, can_pass)| tests.conclude(settings.alpha, can_pass)).collect()
}

/// A few values can tie by chance, as counts often do. So they need the same setup or the same layouts behind them.
fn are_identical(meetings: &[Meeting], yardstick: Yardstick) -> bool {
    let runs: usize = meetings.iter().map(|it| it.sides[0].len().min(it.sides[1].len())).sum();
    let is_no_chance = |it: &Meeting| runs >= FEWEST_RUNS_FOR_SAME || it.has_one_setup || it.has_one_best_layout;
    meetings.iter().all(|it| it.is_identical(yardstick) && is_no_chance(it))
}

/// With the other solvers' runs as they are.
fn least_corrected_p(all: &[Tests], solver: usize) -> f64 {
    let others = all.iter().enumerate().filter(|(other, _)| *other != solver).filter_map(|(_, it)| it.ruling.p);
    holm(&Vec::from_iter([all[solver].least_p].into_iter().chain(others)))[0]
}

fn correct(p: Vec<&mut f64>) {
    let adjusted = holm(&p.iter().map(|p| **p).collect::<Vec<_>>());
    p.into_iter().zip(adjusted).for_each(|(p, adjusted)| *p = adjusted);
}

impl Tests {
    fn conclude(self, alpha: f64, can_pass: bool) -> Ruling {
        let passes = |p: Option<f64>| p.is_some_and(|p| p <= alpha);
        let (differs, is_within) = (passes(self.ruling.p), passes(self.ruling.equivalence_p));
        if self.ruling.p.is_none() {
            return self.ruling;
        }
        let (verdict, ground) = match (self.bars_difference, self.bars_same) {
            (None, _) if differs => (if self.is_worse { Verdict::Worse } else { Verdict::Better }, self.ground),
            (_, None) if is_within => (Verdict::Same, Ground::Equivalence),
            (_, Some(obstacle)) if is_within => (Verdict::Inconclusive, obstacle),
            (Some(obstacle), _) if differs || obstacle == Ground::TooFewRuns => (Verdict::Inconclusive, obstacle),
            _ => (Verdict::Inconclusive, if can_pass { Ground::Noise } else { Ground::TooFewRuns }),
        };
        let runs_needed = self.ruling.runs_needed.filter(|_| matches!(ground, Ground::Noise | Ground::TooFewRuns));
        Ruling { verdict, ground, runs_needed, ..self.ruling }
    }
}

fn test(meetings: &[Meeting], yardstick: Yardstick, settings: Settings, level: f64) -> Tests {
    let (costs, failures) = samples(meetings, yardstick, settings, level);
    let total = |side: fn(&Sides) -> &Vec<f64>| failures.iter().flat_map(side).sum::<f64>() as usize;
    let failed_runs = [total(|sides| &sides.old), total(|sides| &sides.new)];
    let is_maximized = yardstick == Yardstick::Value && meetings.iter().all(|it| it.objective.is_maximized());
    let mut ruling = Ruling { failed_runs, is_maximized, ..Ruling::default() };
    let lacks_counts = |it: &Meeting| it.is_measurable(Yardstick::Value) && !it.is_measurable(yardstick);
    if meetings.iter().all(|it| it.sides_with_layout() == 0) || meetings.iter().any(lacks_counts) {
        return Tests { ruling, ..Tests::default() };
    }
    let by_failures = failure_test(&failures, level);
    if are_identical(meetings, yardstick) && by_failures.is_none_or(|(_, p)| p > level) {
        (ruling.verdict, ruling.ground) = (Verdict::Same, Ground::Identical);
        ruling.effect = Some(Effect { estimate: 0.0, interval: None });
        return Tests { ruling, ..Tests::default() };
    }
    let is_relative = yardstick.is_relative(settings);
    let pooled: Vec<Sides> =
        costs.iter().map(|it| if is_relative { it.relative_to_all() } else { it.clone() }).collect();
    let tests = if by_failures.is_some() { 2.0 } else { 1.0 };
    let by_costs = permutation_test(&with_room(&pooled, level / tests), level);
    let (ground, (is_worse, p)) = match by_failures {
        None => (Ground::Difference, by_costs),
        // Two tests share the level. Where both pass, the failures decide.
        Some((side, p)) if 2.0 * p <= level || p < by_costs.1 => (Ground::Failures, (side, (2.0 * p).min(1.0))),
        Some(_) => (Ground::Difference, (by_costs.0, (2.0 * by_costs.1).min(1.0))),
    };
    let size = Size::of(meetings, &costs, yardstick, settings, level / tests);
    let effect = size.shift.map(|shift| yardstick.shown(shift, is_maximized, settings));
    let ruling =
        Ruling { p: Some(p), effect, equivalence_p: size.equivalence_p, runs_needed: size.runs_needed, ..ruling };

    let more_failures: f64 = failures.iter().map(Sides::difference).sum();
    let (fails_unequally, is_by_cost) = (more_failures.abs() > ROUNDING, yardstick != Yardstick::Value);
    let bars_difference = match ground {
        Ground::Failures if p <= level => None,
        _ if least_p(&costs) > settings.alpha => Some(Ground::TooFewRuns),
        // A run that gives up is quick.
        Ground::Difference if is_by_cost && fails_unequally && (more_failures > 0.0) != is_worse => {
            Some(Ground::UnequalFailures)
        }
        Ground::Difference if is_by_cost && !size.is_beyond_margin => Some(Ground::Noise),
        _ => None,
    };
    let bars_same =
        if fails_unequally { Some(Ground::UnequalFailures) } else { size.is_uneven.then_some(Ground::Uneven) };
    Tests { ruling, is_worse, least_p: (tests * least_p(&costs)).min(1.0), ground, bars_difference, bars_same }
}

/// The costs and the failures, paired by seed where that is possible and leaves the test room.
fn samples(meetings: &[Meeting], yardstick: Yardstick, settings: Settings, level: f64) -> (Vec<Sides>, Vec<Sides>) {
    let pairs: usize = meetings.iter().filter(|it| it.shares_seeds()).map(|it| it.sides[0].len()).sum();
    let may_pair = libm::exp2(1.0 - pairs as f64) * ROOM_FOR_PAIRING <= level;
    let both = |meeting: &Meeting| {
        let paired = |sides: Sides| Sides { is_paired: may_pair && meeting.shares_seeds(), ..sides };
        (paired(meeting.costs(yardstick, settings.tolerance)), paired(meeting.failures(yardstick)))
    };
    meetings.iter().map(both).unzip()
}

/// Whether the new runs fail more often, and the p of that. None if on each instance all runs fail or none does.
fn failure_test(failures: &[Sides], level: f64) -> Option<(bool, f64)> {
    let is_mixed = |sides: &Sides| sides.old.iter().chain(&sides.new).any(|&run| run != sides.old[0]);
    let test = || permutation_test(&with_room(failures, level / 2.0), level / 2.0);
    let (is_worse, p) = failures.iter().any(is_mixed).then(test)?;
    let whole = if is_worse { 1.0 } else { -1.0 };
    if failures.iter().any(|sides| sides.difference() != whole) {
        return Some((is_worse, p));
    }
    // All of one side failed and none of the other. No rate of failure makes that likelier than this does (Barnard's
    // test), which can tell on fewer runs.
    let chance = |sides: &Sides| {
        let (old, new) = (sides.old.len() as f64, sides.new.len() as f64);
        libm::pow(old / (old + new), old) * libm::pow(new / (old + new), new)
    };
    Some((is_worse, p.min(2.0 * failures.iter().map(chance).product::<f64>())))
}

impl Meeting {
    /// For each of a solver's instances alone, `better` or `worse` by value where the Mann-Whitney test shows it,
    /// corrected for all of them.
    pub fn verdicts(meetings: &[Meeting], settings: Settings) -> Vec<Option<Verdict>> {
        let costs = meetings.iter().map(|meeting| meeting.costs(Yardstick::Value, settings.tolerance));
        let tests: Vec<_> = costs.map(|sides| mann_whitney_strict(&sides.new, &sides.old)).collect();
        let adjusted = holm(&tests.iter().map(|test| test.p).collect::<Vec<_>>());
        let side = |a12: f64| if a12 > 0.5 { Verdict::Better } else { Verdict::Worse };
        tests.iter().zip(adjusted).map(|(test, p)| (p <= settings.alpha).then(|| side(test.a12))).collect()
    }
}
