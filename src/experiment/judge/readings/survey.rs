//! Each claim and published table, judged under every reading.

use std::collections::{BTreeMap, BTreeSet};

use super::influence::{Evidence, Influence, Yardstick, influences};
use super::results_under;
use crate::experiment::judge::claims::{Judgement, Standing};
use crate::experiment::judge::verdicts::{Comparison, Verdict, comparisons};
use crate::experiment::plan::claims::Claim;
use crate::experiment::plan::readings::{Choice, Reading, all_readings};
use crate::experiment::run::Results;

pub(crate) use super::influence::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum State {
    Holds,
    Fails,
    Inconclusive,
    NotComparable,
    NotRun,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Claim,
    Table,
}

/// Why a subject stands as it does under one reading.
pub(crate) enum Grounds<'a> {
    Claim(Judgement<'a>),
    /// How many of the table's values have each verdict.
    Table(BTreeMap<Verdict, usize>),
    NoRuns,
}

/// A claim or a published table.
pub(crate) struct Subject<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// One for each reading.
    pub findings: Vec<(State, Grounds<'a>)>,
    /// The choices with which its state changes.
    pub influences: Vec<Influence>,
    pub has_reconstruction: bool,
    /// What was chosen after seeing results.
    pub post_hoc: Option<&'a str>,
    evidence: Evidence<'a>,
}

pub(crate) struct Survey<'a> {
    pub choices: &'a [Choice],
    pub readings: Vec<Reading>,
    pub subjects: Vec<Subject<'a>>,
}

impl<'a> Survey<'a> {
    /// None for an experiment without choices.
    pub fn of(results: &'a Results) -> Option<Survey<'a>> {
        let plan = &results.plan;
        let choices = Some(&plan.choices[..]).filter(|choices| !choices.is_empty())?;
        let readings = all_readings(choices);
        let names: BTreeSet<&str> = plan.published.sources.iter().map(|source| source.name.as_str()).collect();
        let mut claims: Vec<Subject> = plan.claims.iter().map(|claim| Subject::of_claim(claim, results)).collect();
        let mut tables: Vec<Subject> = names.into_iter().map(Subject::of_table).collect();
        let mut cells_run = Vec::new();
        for reading in &readings {
            let own = results_under(results, reading);
            let with_runs = own.each().filter(|(_, runs)| !runs.runs.is_empty());
            cells_run.push(with_runs.map(|(cell, _)| (cell.instance, own.plan.names(cell).1.to_owned())).collect());
            claims.iter_mut().zip(&plan.claims).for_each(|(subject, claim)| subject.add_claim(claim.judge(&own)));
            let compared = comparisons(&own);
            tables.iter_mut().for_each(|subject| subject.add_table(&own, &compared, choices));
        }
        tables.retain(|table| !table.evidence.cells.is_empty());
        let mut subjects: Vec<Subject> = claims.into_iter().chain(tables).collect();
        for subject in &mut subjects {
            subject.set_aside_the_unrun(&cells_run);
            let states: Vec<State> = subject.findings.iter().map(|(state, _)| *state).collect();
            subject.influences = influences(results, &readings, &states, &subject.evidence);
        }
        Some(Survey { choices, readings, subjects })
    }
}

impl<'a> Subject<'a> {
    fn new(kind: Kind, text: &'a str, evidence: Evidence<'a>) -> Subject<'a> {
        Subject {
            kind,
            text,
            findings: Vec::new(),
            influences: Vec::new(),
            has_reconstruction: false,
            post_hoc: None,
            evidence,
        }
    }

    fn of_claim(claim: &'a Claim, results: &Results) -> Subject<'a> {
        let plan = &results.plan;
        let cost = claim.by.unwrap_or(plan.statistics.by).cost().filter(|_| claim.success_rate.is_none());
        let yardstick = claim.measure.as_deref().map(Yardstick::Measure).or(cost.map(Yardstick::Cost));
        let is_named =
            |label: &&String| claim.solver.matches(label) || (!claim.beats.is_empty() && claim.beats.matches(label));
        let labels: Vec<&String> = plan.choices.iter().flat_map(|choice| &choice.solvers).filter(is_named).collect();
        let instances =
            (0..plan.instances.len()).filter(|&index| claim.instances.matches(plan.instances[index].name()));
        let cells = instances.flat_map(|index| labels.iter().map(move |&label| (index, label.clone()))).collect();
        Subject::new(Kind::Claim, &claim.text, Evidence { cells, yardstick: yardstick.unwrap_or(Yardstick::Value) })
    }

    fn of_table(name: &'a str) -> Subject<'a> {
        Subject::new(Kind::Table, name, Evidence { cells: BTreeSet::new(), yardstick: Yardstick::Value })
    }

    fn add_claim(&mut self, judgement: Judgement<'a>) {
        let state = match judgement.standing {
            Standing::Supported => State::Holds,
            Standing::Contradicted => State::Fails,
            Standing::Inconclusive => State::Inconclusive,
            Standing::NotComparable => State::NotComparable,
        };
        self.has_reconstruction |= judgement.has_reconstruction;
        self.post_hoc = judgement.claim.post_hoc.as_deref();
        self.findings.push((state, Grounds::Claim(judgement)));
    }

    fn add_table(&mut self, results: &Results, compared: &[Comparison], choices: &[Choice]) {
        let plan = &results.plan;
        let is_here = |it: &&Comparison| {
            it.ruling.verdict != Verdict::NotComparable
                && plan.published.sources.get(it.printed.source).is_some_and(|source| source.name == self.text)
        };
        let is_of_solver = |it: &&Comparison| plan.published.get(it.instance, it.solver, it.column).is_some();
        let (mut values, references): (Vec<_>, Vec<_>) = compared.iter().filter(is_here).partition(is_of_solver);
        // A paper that falls short of the best known is reproduced by falling short of it too.
        if values.is_empty() {
            values.extend(references.into_iter().filter(|it| choices.iter().any(|choice| choice.concerns(it.solver))));
        }
        let mut tally = BTreeMap::new();
        for value in &values {
            *tally.entry(value.ruling.verdict).or_default() += 1;
            self.has_reconstruction |= value.is_reconstruction;
            let instance = plan.instances.iter().position(|instance| instance.name() == value.instance);
            self.evidence.cells.extend(instance.map(|index| (index, value.solver.to_owned())));
        }
        self.findings.push((state_of_table(&values, plan.statistics.alpha), Grounds::Table(tally)));
    }

    /// A reading that lacks runs which another has would be judged on less, and might seem the better for it.
    fn set_aside_the_unrun(&mut self, cells_run: &[BTreeSet<(usize, String)>]) {
        let run_somewhere = |cell: &&(usize, String)| cells_run.iter().any(|run| run.contains(cell));
        let needed: Vec<_> = self.evidence.cells.iter().filter(run_somewhere).collect();
        for (finding, run) in self.findings.iter_mut().zip(cells_run) {
            if !needed.iter().all(|cell| run.contains(cell)) {
                *finding = (State::NotRun, Grounds::NoRuns);
            }
        }
    }
}

/// Among many values one is worse by chance, so a tested one fails the table only after Bonferroni's correction.
fn state_of_table(values: &[&Comparison], alpha: f64) -> State {
    let refutes = |it: &&Comparison| {
        it.ruling.verdict == Verdict::Worse && it.ruling.p.is_none_or(|p| p * values.len() as f64 <= alpha)
    };
    let agrees =
        |it: &&Comparison| matches!(it.ruling.verdict, Verdict::Matches | Verdict::Better) && it.fault.is_none();
    if values.iter().any(refutes) {
        State::Fails
    } else if !values.is_empty() && values.iter().all(agrees) {
        State::Holds
    } else {
        State::Inconclusive
    }
}
