//! Whether a change helped, in plain sentences.

use super::ChangeReport;
use crate::experiment::judge::change::{Attempt, Ground, Ruling, SolverChange, Verdict, Yardstick};
use crate::report::advice::duration;
use crate::report::analysis::{magnitude, p_value};
use crate::report::{counted, listed};
use crate::stats::Rope;

impl ChangeReport<'_> {
    pub(super) fn conclusions(&self) -> Vec<Vec<String>> {
        let solvers = self.change.solvers.iter().zip(&self.verdicts);
        let verdicts = solvers.map(|(solver, verdicts)| {
            let parts = [Some(self.verdict(solver)), self.advice(solver), single_instances(solver, verdicts)];
            parts.into_iter().chain([failures(solver, self.change.settings.by)]).flatten().collect::<Vec<_>>().join(" ")
        });
        let paragraphs = [verdicts.collect(), self.scope().into_iter().chain(self.gaps()).collect::<Vec<_>>()];
        paragraphs.into_iter().filter(|sentences| !sentences.is_empty()).collect()
    }

    fn verdict(&self, solver: &SolverChange) -> String {
        let settings = self.change.settings;
        let (ruling, noun, margin) = (solver.by(settings.by), settings.by.noun(), settings.by.margin(settings));
        let p = |p: Option<f64>| p_value(p.unwrap_or(1.0), settings.alpha);
        let instances = counted(solver.meetings.len(), "instance");
        let fails = if settings.by == Yardstick::Value { "give no layout" } else { "fail or miss their target" };
        let reason = match ruling.ground {
            Ground::Identical => format!("its results on {instances} are identical"),
            Ground::Failures => {
                let [[old, new], [old_runs, new_runs]] = [ruling.failed_runs, solver.runs()];
                format!("{new} of {new_runs} new runs {fails}, against {old} of {old_runs} old (p = {})", p(ruling.p))
            }
            Ground::Difference => {
                let is_small = ruling.equivalence_p.is_some_and(|p| p <= settings.alpha);
                let small = if is_small { format!(", though by less than {margin}") } else { String::new() };
                format!("on {instances}, {} (p = {}){small}", self.movement(solver, ruling), p(ruling.p))
            }
            Ground::Equivalence => format!(
                "on {instances}, its {noun} has on average changed by less than {margin} (two one-sided tests, p = {})",
                p(ruling.equivalence_p)
            ),
            Ground::Noise if settings.by != Yardstick::Value => {
                format!("on {instances}, the change in {noun} is shown neither to pass {margin} nor to lie within it")
            }
            Ground::Noise => format!(
                "on {instances}, the runs show neither a difference (p = {}) nor that any lies within {margin}",
                p(ruling.p)
            ),
            Ground::TooFewRuns => "there are too few runs for the test to show a difference, however large".to_owned(),
            Ground::Uneven => {
                format!("its {noun} has changed by more than {margin} on some instance, if not on average")
            }
            Ground::UnequalFailures => {
                let [[old, new], [old_runs, new_runs]] = [ruling.failed_runs, solver.runs()];
                format!("{new} of {new_runs} new runs {fails}, against {old} of {old_runs} old, which may be chance")
            }
            Ground::Unfinished => "its runs so far are alike, but some that were planned are missing".to_owned(),
            Ground::NothingToMeasure if solver.meetings.is_empty() => {
                "no instance has its runs on both sides".to_owned()
            }
            Ground::NothingToMeasure => format!("its runs have no {noun} to compare"),
        };
        let name = match solver.label == solver.old_label {
            true => solver.label.to_owned(),
            false => format!("{} (against {})", solver.label, solver.old_label),
        };
        let verdict = if ruling.verdict == Verdict::Same { "the same" } else { ruling.verdict.name() };
        format!("{name} is {verdict}: {reason}.")
    }

    /// Such as "its value is on average 2.1% lower".
    fn movement(&self, solver: &SolverChange, ruling: &Ruling) -> String {
        let (settings, is_better) = (self.change.settings, ruling.verdict == Verdict::Better);
        let has_risen = is_better == ruling.is_maximized;
        let side = match settings.by == Yardstick::Value && solver.has_both_directions() {
            true => ruling.verdict.name(),
            false if has_risen => "higher",
            false => "lower",
        };
        let unit = if matches!(settings.by.margin(settings), Rope::Percent(_)) { "%" } else { "" };
        let size =
            ruling.effect.map(|effect| effect.estimate).filter(|size| size.is_finite() && (*size > 0.0) == has_risen);
        let size = size.map_or(String::new(), |size| format!("{}{unit} ", magnitude(size)));
        format!("its {} is on average {size}{side}", settings.by.noun())
    }

    fn advice(&self, solver: &SolverChange) -> Option<String> {
        let settings = self.change.settings;
        let ruling = solver.by(settings.by);
        let runs = ruling.runs_needed.filter(|_| settings.by == Yardstick::Value)?;
        let fewest = solver.meetings.iter().flat_map(|meeting| &meeting.sides).map(Vec::len).min()?;
        if runs <= fewest as u64 {
            return None;
        }
        let mean_seconds =
            |runs: &Vec<Attempt>| runs.iter().map(|run| run.cpu_seconds).sum::<f64>() / runs.len() as f64;
        let round: f64 = solver.meetings.iter().flat_map(|meeting| &meeting.sides).map(mean_seconds).sum();
        Some(format!(
            "To show a difference of {} four times in five would take about {} on each instance and side: {} of \
             processor time.",
            settings.rope,
            counted(runs, "run"),
            duration(round * runs as f64)
        ))
    }

    /// What the verdicts speak of.
    fn scope(&self) -> Vec<String> {
        let (change, mut sentences) = (self.change, Vec::new());
        let tested = change.solvers.iter().filter(|solver| solver.by(change.settings.by).p.is_some()).count();
        if self.differences.is_empty() && change.solvers.iter().all(|solver| solver.differences.is_empty()) {
            sentences.push("The two folders record the same code, parameters, budgets and seed.".to_owned());
        }
        if tested > 0 {
            let correction = format!(" The p values have Holm's correction for {tested} solvers.");
            let correction = if tested > 1 { correction.as_str() } else { "" };
            sentences.push(format!("The verdicts speak of these instances, and of no others.{correction}"));
        }
        let renamed: Vec<String> = self.renamed().map(|[old, new]| format!("{old} as {new}")).collect();
        if !renamed.is_empty() {
            sentences.push(format!("Paired by content under another name: {}.", listed(&renamed)));
        }
        if change.solvers.iter().any(|it| matches!(it.by(Yardstick::Time).verdict, Verdict::Better | Verdict::Worse)) {
            sentences.push("Times can be compared only if both studies ran on one machine, equally loaded.".to_owned());
        }
        sentences
    }

    /// What was left out or cannot be trusted.
    pub(super) fn gaps(&self) -> Vec<String> {
        let (change, pairing) = (self.change, &self.change.pairing);
        let of_solvers = |describe: &dyn Fn(&SolverChange) -> Option<String>| -> Vec<String> {
            change.solvers.iter().filter_map(describe).collect()
        };
        let one_sided = of_solvers(&|solver| {
            (!solver.one_sided.is_empty()).then(|| format!("{} on {}", solver.label, listed(&solver.one_sided)))
        });
        let untestable = of_solvers(&|solver| {
            let ground = solver.by(change.settings.by).ground;
            matches!(ground, Ground::TooFewRuns | Ground::NothingToMeasure).then(|| solver.label.to_owned())
        });
        let missing = [change.old, change.new].into_iter().zip(&self.sources).filter(|(it, _)| it.missing() > 0);
        let missing: Vec<_> = missing.map(|(it, source)| format!("{} in {}", it.missing(), source.folder)).collect();
        let lists = [
            ("Left out, as solvers of the old folder only", &pairing.lone_solvers.only_in_old),
            ("Left out, as solvers of the new folder only", &pairing.lone_solvers.only_in_new),
            ("Left out, as the same name stands for other content in each folder", &pairing.altered),
            ("Left out, as instances of the old folder only", &pairing.lone_instances.only_in_old),
            ("Left out, as instances of the new folder only", &pairing.lone_instances.only_in_new),
            ("Left out, with runs on one side only", &one_sided),
            ("Planned runs are missing", &missing),
            ("With these runs, --fail-if-worse cannot be relied on for", &untestable),
        ];
        let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
        let is_by_cost = change.new.plan.statistics.by.cost().is_some() && change.settings.by == Yardstick::Value;
        let hint = "The experiment ranks by cost, but these verdicts are by value: add --by time or --by evaluations.";
        let hint = is_by_cost.then(|| hint.to_owned());
        lists.map(|(what, names)| format!("{what}: {}.", listed(names))).chain(hint).collect()
    }

    /// The old and the new name of each instance that has two.
    pub(super) fn renamed(&self) -> impl Iterator<Item = [&str; 2]> {
        let [before, after] = [self.change.old, self.change.new].map(|results| &results.plan.instances);
        let names = self.change.pairing.instances.iter().map(|&[old, new]| [before[old].name(), after[new].name()]);
        names.filter(|[old, new]| old != new)
    }
}

fn single_instances(solver: &SolverChange, verdicts: &[Option<Verdict>]) -> Option<String> {
    let clause = |verdict: Verdict| {
        let shown = solver.meetings.iter().zip(verdicts).filter(|(_, own)| **own == Some(verdict));
        let names: Vec<&String> = shown.map(|(meeting, _)| &meeting.instance).collect();
        (!names.is_empty()).then(|| format!("{} on {}", verdict.name(), listed(&names)))
    };
    let clauses: Vec<String> = [Verdict::Better, Verdict::Worse].into_iter().filter_map(clause).collect();
    (verdicts.len() > 1 && !clauses.is_empty())
        .then(|| format!("Instance by instance, its values are shown to be {}.", clauses.join(", and ")))
}

fn failures(solver: &SolverChange, by: Yardstick) -> Option<String> {
    let [old, new] = solver.by(Yardstick::Value).failed_runs;
    (old + new > 0 && !matches!(solver.by(by).ground, Ground::Failures | Ground::UnequalFailures))
        .then(|| format!("{old} old and {new} new runs gave no layout, and count as worse than any other."))
}
