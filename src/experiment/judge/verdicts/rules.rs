//! The rule for each kind of published value.

use super::{Ruling, Verdict};
use crate::experiment::judge::evidence::{
    CUT_SHORT, Finding, Lead, MeanTest, NO_COUNT, Sample, Side, Statistic, compare,
};
use crate::experiment::plan::Cell;
use crate::experiment::plan::published::{BEST_DENSITY, Printed, REFERENCES};
use crate::experiment::plan::quantity::Quantity;
use crate::experiment::run::{CellResults, Results, Status};
use crate::model::Instance;
use crate::stats::fisher_exact;

const AT_PRECISION: &str = "at the printed precision";
const NONE_FEASIBLE: &str = "no run of ours is feasible";

/// One label on one instance.
pub(super) struct Subject<'a> {
    pub results: &'a Results,
    pub index: usize,
    pub instance: &'a Instance,
    pub label: &'a str,
    pub cell: Option<(&'a Cell, &'a CellResults)>,
}

fn ruling(verdict: Verdict, reason: impl ToString) -> Ruling {
    Ruling { verdict, reason: reason.to_string(), untested: None, p: None, equivalence_p: None, margin: None }
}

fn untested(lead: Lead, why: &str) -> Ruling {
    Ruling { untested: Some(lead), ..ruling(Verdict::Inconclusive, format!("{}, untested: {why}", lead.name())) }
}

impl Subject<'_> {
    /// Our value of a published column, and how it stands to the printed one.
    pub fn judge(&self, column: &str, printed: &Printed) -> (Option<f64>, Ruling) {
        use Quantity::*;
        let quantity = match column {
            BEST_DENSITY => Some(Density),
            _ if REFERENCES.contains(&column) => Some(Best),
            _ => Quantity::try_from(column.to_owned()).ok(),
        };
        let ours = quantity.as_ref().and_then(|quantity| self.ours(quantity));
        let obstacle = self.results.plan.published.obstacle(self.instance.name(), self.label, printed);
        let not_comparable = |reason: &str| ruling(Verdict::NotComparable, reason);
        let ruling = match (obstacle, quantity, ours) {
            (Some(reason), ..) => not_comparable(reason),
            _ if self.cell.is_none() => not_comparable("the experiment does not run this solver here"),
            _ if column.contains("seconds") || column.contains("time") => not_comparable("timed on other hardware"),
            (_, Some(Best | Mean | Median | Worst | Density | Occurrence | SuccessRate), _) if self.runs() == 0 => {
                ruling(Verdict::Inconclusive, "there are no runs")
            }
            (_, Some(Best | Mean | Median | Worst), None)
                if printed.number() == Some(0.0) && !self.instance.objective().places_all() =>
            {
                ruling(Verdict::Matches, "no feasible run here or there")
            }
            _ if REFERENCES.contains(&column) => self.reference(column, ours, printed),
            (_, Some(Best), _) => self.statistic(Statistic::Best),
            (_, Some(Mean), _) => self.statistic(Statistic::Mean),
            (_, Some(Median), _) => self.statistic(Statistic::Median),
            (_, Some(Worst), _) => self.statistic(Statistic::Worst),
            (_, Some(Occurrence), _) if ours.is_none() || !self.has_the_printed_best() => {
                not_comparable("the two bests differ")
            }
            (_, Some(Occurrence | SuccessRate), Some(ours)) => self.rate(ours, printed),
            _ => not_comparable("packbench has no test for this column"),
        };
        let is_behind = ruling.verdict == Verdict::Worse || ruling.untested == Some(Lead::Behind);
        (ours, if is_behind && self.sample().is_cut_short { untested(Lead::Behind, CUT_SHORT) } else { ruling })
    }

    /// Papers also truncate, so a value must pass an optimum by a whole unit of its last digit.
    pub fn fault(&self, column: &str, printed: &Printed, ours: Option<f64>) -> Option<String> {
        let (published, name, objective) =
            (&self.results.plan.published, self.instance.name(), self.instance.objective());
        let optimum =
            published.get(name, "", "optimum").filter(|optimum| published.obstacle(name, "", optimum).is_none())?;
        let (whose, value, slack) = match column {
            "optimum" => ("our", ours?, optimum.unit()),
            "best" | "mean" => ("the published", printed.number()?, optimum.unit().max(printed.unit())),
            _ => return None,
        };
        let (bound, slack) = (optimum.number()?, if objective.is_whole() { 0.0 } else { slack });
        let is_beyond = objective.prefers(value, bound) && (value - bound).abs() > slack + 1e-8 * bound.abs();
        is_beyond.then(|| format!("{whose} value {value} beats the proven optimum {}", optimum.text))
    }

    fn ours(&self, quantity: &Quantity) -> Option<f64> {
        self.cell.and_then(|(cell, runs)| quantity.of_cell(self.results, cell, runs))?.number()
    }

    fn sample(&self) -> Sample {
        self.cell.map(|(cell, runs)| Sample::of_values(self.results, cell, runs)).unwrap_or_default()
    }

    fn alpha(&self) -> f64 {
        self.results.plan.statistics.alpha
    }

    fn printed(&self, column: &str) -> Option<&Printed> {
        self.results.plan.published.get(self.instance.name(), self.label, column)
    }

    fn theirs(&self, column: &str) -> Option<f64> {
        self.printed(column)?.number()
    }

    fn runs(&self) -> usize {
        self.cell
            .map_or(0, |(_, runs)| runs.runs.iter().filter(|run| run.outcome.status != Status::Unsupported).count())
    }

    fn has_the_printed_best(&self) -> bool {
        self.printed("best").zip(self.ours(&Quantity::Best)).is_none_or(|(printed, ours)| printed.agrees_with(ours))
    }

    /// A best known value or an optimum is no sample, so how ours stands to it is a plain fact.
    fn reference(&self, column: &str, ours: Option<f64>, printed: &Printed) -> Ruling {
        let Some((ours, theirs)) = ours.zip(printed.number()) else { return ruling(Verdict::Worse, NONE_FEASIBLE) };
        let is_ahead =
            if column == BEST_DENSITY { ours > theirs } else { self.instance.objective().prefers(ours, theirs) };
        let side = if is_ahead { Verdict::Better } else { Verdict::Worse };
        let cut = if printed.is_truncated { ", cut short" } else { "" };
        let within = printed.tolerance.map_or(String::new(), |share| format!(", with a tolerance of {share:e}"));
        ruling(if printed.agrees_with(ours) { Verdict::Matches } else { side }, format!("{AT_PRECISION}{cut}{within}"))
    }

    /// A figure that sums up the paper's runs.
    fn statistic(&self, statistic: Statistic) -> Ruling {
        let ours = Side::Ours(self.sample());
        let theirs = Side::printed(&self.results.plan, self.index, self.label);
        let finding = compare(&ours, &theirs, statistic, self.alpha());
        let found = match (statistic == Statistic::Mean).then(|| MeanTest::new(&ours, &theirs)).flatten() {
            Some(test) => self.mean(finding, &test),
            None if finding.lead == Lead::Level && statistic == Statistic::Mean && ours.failures() > 0 => {
                Ruling { p: finding.p, ..ruling(Verdict::Inconclusive, "only the mean of our feasible runs agrees") }
            }
            // It keeps its p, since Holm's correction must count every instance that might have differed.
            None if finding.lead == Lead::Level => Ruling { p: finding.p, ..ruling(Verdict::Matches, AT_PRECISION) },
            None => self.difference(finding),
        };
        let runs = self.runs();
        let unequal = theirs.runs().filter(|&theirs| statistic == Statistic::Best && theirs < runs);
        let remarks = [
            Some(found.reason),
            unequal
                .filter(|_| found.verdict == Verdict::Matches)
                .map(|theirs| format!("of {runs} runs against {theirs}")),
            (ours.failures() > 0).then(|| format!("{} of our {runs} runs gave no value", ours.failures())),
        ];
        Ruling { reason: remarks.into_iter().flatten().collect::<Vec<_>>().join("; "), ..found }
    }

    fn difference(&self, Finding { lead, p, grounds }: Finding) -> Ruling {
        let found = match (p.map(|p| p <= self.alpha()), lead) {
            (None, Lead::Ahead | Lead::Behind) => untested(lead, &grounds),
            (None, Lead::Level) => ruling(Verdict::Inconclusive, grounds),
            (Some(true), Lead::Ahead) => ruling(Verdict::Better, format!("differs by {grounds}")),
            (Some(true), Lead::Behind) => ruling(Verdict::Worse, format!("differs by {grounds}")),
            (Some(_), _) => ruling(Verdict::Inconclusive, format!("{}, within chance by {grounds}", lead.name())),
        };
        Ruling { p, ..found }
    }

    fn mean(&self, finding: Finding, test: &MeanTest) -> Ruling {
        let percent = self.results.plan.statistics.margin;
        let margin = self.theirs("mean").unwrap_or(0.0).abs() * percent / 100.0;
        let (mut found, equivalence_p) = (self.difference(finding), test.equivalence_p(margin));
        if equivalence_p <= self.alpha() {
            let though = if found.verdict == Verdict::Inconclusive { "" } else { ", though not equal" };
            let reason = format!("equivalent within {percent}%{though}{}", test.caveat());
            found = Ruling { p: found.p, ..ruling(Verdict::Matches, reason) };
        } else if found.verdict == Verdict::Inconclusive {
            found.reason = format!("shown neither to differ nor to lie within {percent}%{}", test.caveat());
        }
        Ruling { equivalence_p: Some(equivalence_p), margin: Some(margin), ..found }
    }

    fn rate(&self, percent: f64, printed: &Printed) -> Ruling {
        let Some(theirs) = printed.number().filter(|percent| (0.0..=100.0).contains(percent)) else {
            return ruling(Verdict::Inconclusive, "the printed value is no percentage");
        };
        let counts = |percent: f64, runs: f64| ((percent / 100.0 * runs.round()).round() as u64, runs.round() as u64);
        let their_runs = self.theirs("runs").filter(|runs| (1.0..1e9).contains(runs));
        let test = |ours: f64| Some(fisher_exact(counts(ours, self.runs() as f64), counts(theirs, their_runs?)));
        if printed.agrees_with(percent) {
            return Ruling { p: test(percent), ..ruling(Verdict::Matches, AT_PRECISION) };
        }
        let (lead, extreme) = if percent > theirs { (Lead::Ahead, 100.0) } else { (Lead::Behind, 0.0) };
        self.difference(match test(percent).zip(test(extreme)) {
            Some((p, least_p)) => {
                Finding::tested(lead, p, "Fisher's exact test").unless_hopeless(least_p, self.alpha())
            }
            None => Finding::untested(lead, NO_COUNT),
        })
    }
}
