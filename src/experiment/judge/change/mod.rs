//! Two results folders held against each other: did the change help?

#[cfg(test)]
mod calibration;
mod evidence;
mod pairing;
mod ruling;
mod setup;
mod size;
#[cfg(test)]
mod tests;

pub(crate) use evidence::{Attempt, Meeting, Yardstick};
pub(crate) use pairing::{Pairing, content};
pub(super) use ruling::rule;
pub(crate) use ruling::{Ground, Ruling, Verdict};
pub(crate) use setup::Difference;

use crate::experiment::run::{Results, Status};
use crate::stats::Rope;

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// What decides a solver's verdict.
    pub by: Yardstick,
    pub alpha: f64,
    /// For values.
    pub rope: Rope,
    pub tolerance: f64,
}

pub(crate) struct Change<'a> {
    pub old: &'a Results,
    pub new: &'a Results,
    pub settings: Settings,
    pub pairing: Pairing,
    pub solvers: Vec<SolverChange<'a>>,
}

pub(crate) struct SolverChange<'a> {
    pub old_label: &'a str,
    pub label: &'a str,
    pub meetings: Vec<Meeting>,
    /// The instances, of those that pair, that only one side ran.
    pub one_sided: Vec<&'a str>,
    pub differences: Vec<Difference>,
    /// In the order of [`Yardstick::ALL`].
    rulings: [Ruling; 3],
}

impl SolverChange<'_> {
    pub fn by(&self, yardstick: Yardstick) -> &Ruling {
        &self.rulings[yardstick as usize]
    }

    /// How many the old side and the new have, on all instances together.
    pub fn runs(&self) -> [usize; 2] {
        [0, 1].map(|side| self.meetings.iter().map(|meeting| meeting.sides[side].len()).sum())
    }

    /// Whether some instances maximise and others minimise.
    pub fn has_both_directions(&self) -> bool {
        self.meetings.windows(2).any(|two| two[0].objective.is_maximized() != two[1].objective.is_maximized())
    }
}

impl<'a> Change<'a> {
    pub fn of(old: &'a Results, new: &'a Results, pairing: Pairing, settings: Settings) -> Change<'a> {
        let mut solvers: Vec<SolverChange> =
            pairing.solvers.iter().map(|&solvers| unjudged(old, new, &pairing.instances, solvers)).collect();
        for yardstick in Yardstick::ALL {
            let studies: Vec<&[Meeting]> = solvers.iter().map(|solver| solver.meetings.as_slice()).collect();
            let rulings = rule(&studies, yardstick, settings);
            for (solver, mut ruling) in solvers.iter_mut().zip(rulings) {
                if ruling.verdict == Verdict::Same && is_unfinished(old, new, solver) {
                    (ruling.verdict, ruling.ground) = (Verdict::Inconclusive, Ground::Unfinished);
                }
                solver.rulings[yardstick as usize] = ruling;
            }
        }
        Change { old, new, settings, pairing, solvers }
    }

    pub fn any_is_worse(&self) -> bool {
        self.solvers.iter().any(|solver| solver.by(self.settings.by).verdict == Verdict::Worse)
    }
}

fn unjudged<'a>(
    old: &'a Results,
    new: &'a Results,
    instances: &[[usize; 2]],
    [old_solver, solver]: [usize; 2],
) -> SolverChange<'a> {
    let (mut meetings, mut one_sided, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    for &[old_instance, instance] in instances {
        let sides = [old.at(old_instance, old_solver), new.at(instance, solver)];
        let subject = &new.plan.instances[instance];
        match sides.map(|side| side.filter(|(_, runs)| !runs.runs.is_empty())) {
            [Some(before), Some(after)] => {
                cells.push([before.0, after.0]);
                if before.1.runs.iter().chain(&after.1.runs).any(|run| run.outcome.status != Status::Unsupported) {
                    meetings.push(Meeting::of(subject, before, after));
                }
            }
            [None, None] => {}
            _ => one_sided.push(subject.name()),
        }
    }
    let variants = [&old.plan.solvers[old_solver], &new.plan.solvers[solver]];
    let [old_label, label] = variants.map(|variant| variant.label.as_str());
    let differences = setup::differences(variants, &cells);
    SolverChange { old_label, label, meetings, one_sided, differences, rulings: Default::default() }
}

/// The runs that end first are no fair sample of a study that was cut short.
fn is_unfinished(old: &Results, new: &Results, solver: &SolverChange) -> bool {
    let lacks_runs = |results: &Results, label: &str| {
        results.each().any(|(cell, runs)| results.plan.names(cell).1 == label && (runs.runs.len() as u64) < cell.runs)
    };
    lacks_runs(old, solver.old_label) || lacks_runs(new, solver.label)
}
