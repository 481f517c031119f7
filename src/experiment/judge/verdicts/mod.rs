//! Whether each published value is reproduced.

mod rules;

use std::collections::BTreeMap;

use rules::Subject;

use super::evidence::Lead;
use crate::experiment::plan::Plan;
use crate::experiment::plan::published::{Printed, REFERENCES};
use crate::experiment::run::Results;
use crate::stats::holm;

/// Columns that describe another value and are none themselves.
const SUPPORTING: [&str; 4] = ["runs", "std", "variance", "std_density"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Matches,
    Better,
    Worse,
    Inconclusive,
    NotComparable,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Matches => "matches",
            Verdict::Better => "better",
            Verdict::Worse => "worse",
            Verdict::Inconclusive => "inconclusive",
            Verdict::NotComparable => "not comparable",
        }
    }
}

/// A verdict and its grounds.
pub(crate) struct Ruling {
    pub verdict: Verdict,
    pub reason: String,
    /// Who leads, where that could not be tested.
    pub untested: Option<Lead>,
    pub p: Option<f64>,
    pub equivalence_p: Option<f64>,
    /// In the value's own units.
    pub margin: Option<f64>,
}

/// One published value beside ours.
pub(crate) struct Comparison<'a> {
    pub instance: &'a str,
    pub solver: &'a str,
    pub column: &'a str,
    pub printed: &'a Printed,
    pub ours: Option<f64>,
    pub ruling: Ruling,
    /// Corrected for the instances on which this solver's value of this column is tested.
    pub holm_p: Option<f64>,
    /// Whether the solver or the instance is a reconstruction.
    pub is_reconstruction: bool,
    /// Why one of the two values cannot be right.
    pub fault: Option<String>,
}

pub(crate) fn comparisons(results: &Results) -> Vec<Comparison<'_>> {
    let (plan, mut all) = (&results.plan, Vec::new());
    for (index, instance) in plan.instances.iter().enumerate() {
        let labels = plan.solvers.iter().map(|solver| &solver.label).chain(&plan.published_only);
        for (solver, label) in labels.enumerate() {
            let subject = Subject { results, index, instance, label, cell: results.at(index, solver) };
            let row = |label: &str| plan.published.row(instance.name(), label).into_iter().flatten();
            let own = row(label).filter(|(column, _)| !SUPPORTING.contains(&column.as_str()));
            let references =
                row("").filter(|(column, _)| REFERENCES.contains(&column.as_str()) && subject.cell.is_some());
            let is_reconstruction = plan.solvers.get(solver).is_some_and(|solver| solver.reconstruction)
                || is_marked_as_rebuilt(plan, index, label);
            all.extend(own.chain(references).filter(|(_, printed)| printed.number().is_some()).map(
                |(column, printed)| {
                    let (ours, ruling) = subject.judge(column, printed);
                    let fault = subject.fault(column, printed, ours);
                    Comparison {
                        instance: instance.name(),
                        solver: label,
                        column,
                        printed,
                        ours,
                        ruling,
                        holm_p: None,
                        is_reconstruction,
                        fault,
                    }
                },
            ));
        }
    }
    let mut families: BTreeMap<(&str, &str), Vec<&mut Comparison>> = BTreeMap::new();
    all.iter_mut().for_each(|it| families.entry((it.solver, it.column)).or_default().push(it));
    for family in families.into_values() {
        let adjusted = corrected(family.iter().map(|it| it.ruling.p));
        family.into_iter().zip(adjusted).for_each(|(it, holm_p)| it.holm_p = holm_p);
    }
    all
}

/// Holm's correction over the tests that were made.
pub(crate) fn corrected(p: impl Iterator<Item = Option<f64>> + Clone) -> Vec<Option<f64>> {
    let mut adjusted = holm(&p.clone().flatten().collect::<Vec<_>>()).into_iter();
    p.map(|p| p.and_then(|_| adjusted.next())).collect()
}

/// Whether a published file marks the instance, or this label's row of it, as a reconstruction.
pub(super) fn is_marked_as_rebuilt(plan: &Plan, instance: usize, label: &str) -> bool {
    let name = plan.instances[instance].name();
    ["", label].iter().any(|label| plan.published.get(name, label, "reconstruction").is_some())
}
