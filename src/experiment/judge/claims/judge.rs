//! From the parts of a claim to its standing.

use std::collections::HashSet;

use super::{Judgement, Standing, Trial, across, within};
use crate::experiment::judge::evidence::{Lead, Sample, Side, Statistic};
use crate::experiment::judge::verdicts::{corrected, is_marked_as_rebuilt};
use crate::experiment::plan::claims::{Claim, Scope};
use crate::experiment::plan::statistics::Basis;
use crate::experiment::run::Results;
use crate::stats::{Missing, instances_needed};

/// A claim, with the labels and instances that it names in these results.
struct Case<'a> {
    claim: &'a Claim,
    results: &'a Results,
    basis: Basis,
    favoured: Vec<&'a str>,
    rivals: Vec<&'a str>,
    instances: Vec<usize>,
}

impl Claim {
    pub fn judge<'a>(&'a self, results: &Results) -> Judgement<'a> {
        let (plan, alpha) = (&results.plan, results.plan.statistics.alpha);
        let is_count = self.success_rate.is_some();
        let basis = if is_count { Basis::Evaluations } else { self.by.unwrap_or(plan.statistics.by) };
        let labels = plan.solvers.iter().map(|solver| &solver.label).chain(&plan.published_only).map(String::as_str);
        let case = Case {
            claim: self,
            results,
            basis,
            favoured: labels.clone().filter(|label| self.solver.matches(label)).collect(),
            rivals: labels.filter(|label| self.is_rival(label)).collect(),
            instances: (0..plan.instances.len())
                .filter(|&it| self.instances.matches(plan.instances[it].name()))
                .collect(),
        };
        let is_many = case.instances.len() >= instances_needed(1, alpha) && !is_count;
        let scope = self.on.unwrap_or(if is_many { Scope::Whole } else { Scope::Each });
        let (mut trials, mut remarks) = match self.not_comparable.clone().map_or_else(|| case.trials(scope), Err) {
            Ok(trials) => (trials, Vec::new()),
            Err(missing) => (Vec::new(), vec![missing]),
        };
        let standing = match &self.not_comparable {
            Some(_) => Standing::NotComparable,
            None => decide(&mut trials, is_count, alpha),
        };
        let mut seen = HashSet::new();
        remarks.extend(trials.iter().flat_map(|trial| &trial.remarks).filter(|remark| seen.insert(*remark)).cloned());
        let (instances, reconstructed) = (case.instances.len(), case.reconstructed());
        let has_reconstruction = !reconstructed.is_empty();
        Judgement { claim: self, standing, basis, scope, instances, trials, remarks, has_reconstruction, reconstructed }
    }
}

/// Supported only if every part is, which needs no correction. Any part on its own needs Holm's.
fn decide(trials: &mut [Trial], is_count: bool, alpha: f64) -> Standing {
    // That enough of these runs reach a target is a fact, and needs no test.
    let is_fact = |trial: &Trial| is_count && trial.lead == Lead::Ahead;
    let passes = |p: Option<f64>| p.is_some_and(|p| p <= alpha);
    if !trials.is_empty() && trials.iter().all(|it| is_fact(it) || (it.lead == Lead::Ahead && passes(it.p))) {
        trials.iter_mut().for_each(|trial| trial.standing = Standing::Supported);
        return Standing::Supported;
    }
    let adjusted = corrected(trials.iter().map(|trial| if is_fact(trial) { Some(1.0) } else { trial.p }));
    for (trial, holm_p) in trials.iter_mut().zip(adjusted) {
        trial.p = holm_p;
        trial.standing = match trial.lead {
            Lead::Ahead if is_count || passes(holm_p) => Standing::Supported,
            Lead::Behind if passes(holm_p) => Standing::Contradicted,
            _ => Standing::Inconclusive,
        };
    }
    let is_refuted = trials.iter().any(|trial| trial.standing == Standing::Contradicted);
    if is_refuted { Standing::Contradicted } else { Standing::Inconclusive }
}

impl Case<'_> {
    /// The parts, or the first thing that is missing.
    fn trials(&self, scope: Scope) -> Result<Vec<Trial>, String> {
        self.check_presence()?;
        let (alpha, mut trials) = (self.results.plan.statistics.alpha, Vec::new());
        for &own in &self.favoured {
            if let Some(percent) = self.claim.success_rate {
                for &instance in &self.instances {
                    let sample = self.sample(instance, own)?;
                    let is_cut = [sample.is_cut_short, false];
                    trials.push(within::success(&sample, percent).unless_cut_short(is_cut, Basis::Mean));
                }
            }
            for &rival in &self.rivals {
                let meetings = self.instances.iter().map(|&it| Ok([self.side(it, own)?, self.side(it, rival)?]));
                match scope {
                    Scope::Whole => trials.push(self.whole(own, rival, meetings.collect())?),
                    Scope::Each => {
                        for sides in meetings.collect::<Result<Vec<_>, String>>()? {
                            let is_cut = sides.each_ref().map(Side::is_cut_short);
                            trials.push(
                                within::pair(&sides, self.statistic(), alpha).unless_cut_short(is_cut, self.basis),
                            );
                        }
                    }
                }
            }
        }
        Ok(trials)
    }

    /// An instance that either side did not try is left out. So is one where it failed, if `missing` says so.
    fn whole(&self, own: &str, rival: &str, meetings: Vec<Result<[Side; 2], String>>) -> Result<Trial, String> {
        let statistics = &self.results.plan.statistics;
        let (total, first_gap) = (meetings.len(), meetings.iter().find_map(|it| it.as_ref().err().cloned()));
        let has_failed =
            |side: &Side| side.sample().is_some_and(|it| it.score_against(it, self.statistic()).is_infinite());
        let is_kept = |sides: &[Side; 2]| statistics.missing != Missing::Drop || !sides.iter().any(has_failed);
        let mut kept: Vec<[Side; 2]> = meetings.iter().flatten().filter(|sides| is_kept(sides)).cloned().collect();
        if let Some(gap) = first_gap.clone().filter(|_| kept.is_empty()) {
            return Err(gap);
        }
        if statistics.missing == Missing::Last {
            let gaps = self.instances.iter().zip(&meetings).filter(|(_, meeting)| meeting.is_err());
            let score = |instance, label| Side::Ours(Sample::of_presence(self.side(instance, label).is_ok()));
            kept.extend(gaps.map(|(&instance, _)| [score(instance, own), score(instance, rival)]));
        }
        let mut trial = across::pair(&kept, self.statistic(), statistics.differences, statistics.alpha);
        if kept.len() < total {
            let why = first_gap.unwrap_or_else(|| "a solver failed there".to_owned());
            trial.remarks.push(format!("{} of the {total} instances left out: {why}", total - kept.len()));
        }
        Ok(trial.unless_cut_short([0, 1].map(|side| kept.iter().any(|sides| sides[side].is_cut_short())), self.basis))
    }

    /// The command line may have left out what the claim names.
    fn check_presence(&self) -> Result<(), String> {
        let plan = &self.results.plan;
        let labels: Vec<&str> = self.favoured.iter().chain(&self.rivals).copied().collect();
        let labels = || labels.iter().copied().chain(plan.solvers.iter().map(|solver| solver.label.as_str()));
        let names = self.instances.iter().map(|&instance| plan.instances[instance].name());
        let absent = self.claim.solver.unmatched(labels()).or(self.claim.beats.unmatched(labels()));
        match absent.or(self.claim.instances.unmatched(names)) {
            Some(pattern) => Err(format!("there are no runs of `{pattern}`")),
            None if self.rivals.is_empty() && self.claim.success_rate.is_none() => Err("no rival has runs".to_owned()),
            None => Ok(()),
        }
    }

    fn statistic(&self) -> Statistic {
        match self.basis {
            Basis::Best => Statistic::Best,
            Basis::Median => Statistic::Median,
            _ => Statistic::Mean,
        }
    }

    fn side(&self, instance: usize, label: &str) -> Result<Side, String> {
        let plan = &self.results.plan;
        if plan.solvers.iter().any(|solver| solver.label == label) {
            return self.sample(instance, label).map(Side::Ours);
        } else if self.basis.cost().is_some() || self.claim.measure.is_some() {
            return Err(format!("{label} is only published, and only printed values can be set beside ours"));
        }
        let (name, column) = (plan.instances[instance].name(), self.basis.columns()[0]);
        let side = Side::printed(plan, instance, label);
        match plan.published.get(name, label, column).and_then(|printed| plan.published.obstacle(name, label, printed))
        {
            Some(reason) => Err(format!("the figures of {label} on {name} are not comparable: {reason}")),
            None if side.figure(self.statistic()).is_none() => {
                Err(format!("{label} has no printed `{column}` on {name}"))
            }
            None => Ok(side),
        }
    }

    fn sample(&self, instance: usize, label: &str) -> Result<Sample, String> {
        let (results, name) = (self.results, self.results.plan.instances[instance].name());
        let no_runs = || format!("{label} has no runs on {name}");
        let solver = results.plan.solvers.iter().position(|solver| solver.label == label);
        let (cell, runs) = solver.and_then(|solver| results.at(instance, solver)).ok_or_else(no_runs)?;
        let sample = match (&self.claim.measure, self.basis.cost()) {
            (Some(measure), _) => Sample::of(results, cell, runs, |outcome| outcome.number(measure)),
            (None, Some(cost)) => Sample::of_effort(results, cell, runs, cost),
            (None, None) => Sample::of_values(results, cell, runs),
        };
        match &self.claim.measure {
            _ if sample.costs.is_empty() => Err(no_runs()),
            _ if self.claim.success_rate.is_some() && cell.target.is_none() => Err(format!("{name} has no target")),
            Some(measure) if sample.feasible().next().is_none() => {
                Err(format!("{label} records no `{measure}` on {name}"))
            }
            _ => Ok(sample),
        }
    }

    fn reconstructed(&self) -> Vec<String> {
        let (plan, labels) = (&self.results.plan, || self.favoured.iter().chain(&self.rivals));
        let ours = plan.solvers.iter().filter(|solver| labels().any(|label| *label == solver.label));
        // Printed figures come from the original instance.
        let is_rebuilt =
            |&&instance: &&usize| ours.clone().any(|solver| is_marked_as_rebuilt(plan, instance, &solver.label));
        let instances =
            self.instances.iter().filter(is_rebuilt).map(|&instance| plan.instances[instance].name().to_owned());
        let solvers = ours.clone().filter(|solver| solver.reconstruction).map(|solver| solver.label.clone());
        self.claim.reconstruction.iter().cloned().chain(solvers).chain(instances).collect()
    }
}
