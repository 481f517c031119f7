//! Everything that an experiment's runs show, worked out once for all outputs.

use serde::Serialize;

use super::budgets::SeveralBudgets;
use super::{advice, analysis, claims, counted, listed, parameters, problems, readings, reproduction, tuned};
use crate::experiment::judge::claims::Judgement;
use crate::experiment::judge::parameters::Explanation;
use crate::experiment::judge::ranking::Ranking;
use crate::experiment::judge::readings::first_reading;
use crate::experiment::judge::readings::survey::Survey;
use crate::experiment::judge::verdicts::{Comparison, Verdict, comparisons};
use crate::experiment::plan::statistics::Basis;
use crate::experiment::run::Results;
use crate::search::Stop;
use crate::stats::Analysis;

pub(super) struct Findings<'a> {
    pub results: &'a Results,
    pub main: Ranking,
    pub groups: Vec<Ranking>,
    pub budgets: SeveralBudgets<'a>,
    pub claims: Vec<Judgement<'a>>,
    pub comparisons: Vec<Comparison<'a>>,
    pub survey: Option<Survey<'a>>,
    pub explanation: Explanation<'a>,
}

#[derive(Serialize)]
struct Titled<'a> {
    title: &'a str,
    #[serde(flatten)]
    analysis: &'a Analysis,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    groups: Vec<Titled<'a>>,
}

impl<'a> Findings<'a> {
    pub fn of(results: &'a Results) -> Findings<'a> {
        let plan = &results.plan;
        let groups = plan.statistics.groups.iter().map(|group| Ranking::of(results, group));
        let first_reading = first_reading(results);
        let main = Ranking::of(results, &plan.statistics.main_group());
        Findings {
            results,
            budgets: SeveralBudgets::of(results, &main),
            main,
            groups: groups.filter(|group| !group.analysis.pairs.is_empty()).collect(),
            claims: plan.claims.iter().map(|claim| claim.judge(first_reading.as_ref().unwrap_or(results))).collect(),
            comparisons: comparisons(results),
            survey: Survey::of(results),
            explanation: Explanation::of(results),
        }
    }

    /// The text of `stats.json`.
    pub fn json(&self) -> String {
        let groups =
            self.groups.iter().map(|group| Titled { title: &group.title, analysis: &group.analysis, groups: vec![] });
        analysis::json(&Titled {
            title: &self.results.plan.title,
            analysis: &self.main.analysis,
            groups: groups.collect(),
        })
    }

    /// The closing sentences, in paragraphs: what went wrong, who won, what reproduced, and how the claims came out.
    pub fn conclusions(&self) -> Vec<Vec<String>> {
        let alpha = self.results.plan.statistics.alpha;
        let paragraphs = [
            self.alarms(),
            tuned::sentences(&self.results.plan.tunings),
            self.who_won(),
            parameters::sentences(&self.explanation, alpha),
            self.what_reproduced(),
            self.claim_sentences(),
        ];
        paragraphs.into_iter().filter(|sentences| !sentences.is_empty()).collect()
    }

    /// What went wrong.
    pub fn alarms(&self) -> Vec<String> {
        reproduction::faults(&self.comparisons).into_iter().chain(problems::sentences(self.results)).collect()
    }

    fn who_won(&self) -> Vec<String> {
        if self.main.labels.len() < 2 {
            return Vec::new();
        }
        let further = advice::sentence(self.results, &self.main).into_iter().chain(self.budgets.change_of_lead());
        analysis::conclusions(&self.main.analysis).into_iter().chain(further).chain(self.solver_caveats()).collect()
    }

    /// Those of the conclusions that qualify the ranking.
    pub fn ranking_caveats(&self) -> Vec<String> {
        let caveats = analysis::gaps(&self.main.analysis).into_iter().chain(self.solver_caveats());
        let caveats = caveats.filter(|_| self.main.labels.len() >= 2);
        tuned::sentences(&self.results.plan.tunings).into_iter().chain(caveats).collect()
    }

    pub fn what_reproduced(&self) -> Vec<String> {
        reproduction::sentences(self.results, &self.comparisons).into_iter().chain(self.verdict_remarks()).collect()
    }

    pub fn claim_sentences(&self) -> Vec<String> {
        let alpha = self.results.plan.statistics.alpha;
        match &self.survey {
            Some(survey) => readings::sentences(survey),
            None => self.claims.iter().map(|judgement| claims::sentence(judgement, alpha)).collect(),
        }
    }

    /// What qualifies the counts of verdicts.
    pub fn verdict_remarks(&self) -> Vec<String> {
        reproduction::remarks(&self.comparisons).into_iter().chain(self.cut_short()).collect()
    }

    fn solver_caveats(&self) -> Vec<String> {
        let (labels, solvers) = (&self.main.labels, self.results.plan.solvers.iter());
        let rebuilt: Vec<&String> =
            solvers.filter(|it| it.reconstruction && labels.contains(&it.label)).map(|it| &it.label).collect();
        let caveat = match rebuilt.as_slice() {
            [] => None,
            [label] => Some(format!("{label} is a reconstruction, and may differ from the original.")),
            all => Some(format!("{} are reconstructions, and may differ from the originals.", listed(all))),
        };
        let printed = (self.main.basis == Basis::Best
            && self.results.plan.published_only.iter().any(|it| labels.contains(it)))
        .then(|| "A printed best is ranked as printed, however many runs lie behind it.".to_owned());
        caveat.into_iter().chain(printed).collect()
    }

    /// A verdict on a paper's solver means less where our budget stopped it.
    fn cut_short(&self) -> Option<String> {
        let is_judged = |label: &str| {
            let has_verdict = |it: &Comparison| it.solver == label && it.ruling.verdict != Verdict::NotComparable;
            self.results.plan.published.solvers.iter().any(|own| own == label)
                && self.comparisons.iter().any(has_verdict)
        };
        let judged: Vec<bool> = self.results.plan.solvers.iter().map(|solver| is_judged(&solver.label)).collect();
        let runs = || self.results.each().filter(|(cell, _)| judged[cell.solver]).flat_map(|(_, runs)| &runs.runs);
        let cut = runs().filter(|run| matches!(run.outcome.stop, Stop::Evaluations | Stop::Seconds)).count();
        (cut > 0).then(|| {
            format!("A budget, and not the solver's own rule, ended {cut} of these {}.", counted(runs().count(), "run"))
        })
    }
}
