//! How the claims came out: `claims.csv`, and a sentence for each.

use super::analysis::p_value;
use super::csv_files::{self, text};
use super::{counted, listed};
use crate::experiment::judge::claims::{Judgement, Standing, Trial};
use crate::experiment::judge::evidence::Lead;
use crate::experiment::plan::claims::Scope;

fn name(standing: Standing) -> &'static str {
    match standing {
        Standing::Supported => "supported",
        Standing::Contradicted => "contradicted",
        Standing::Inconclusive => "inconclusive",
        Standing::NotComparable => "not comparable",
    }
}

pub(super) fn csv(judgements: &[Judgement], alpha: f64) -> Vec<u8> {
    let rows = judgements.iter().map(|it| {
        let (verdict, post_hoc) = (name(it.standing).to_owned(), it.claim.post_hoc.as_deref().unwrap_or_default());
        let evidence = text(&evidence(it, alpha));
        vec![text(&it.claim.text), verdict, evidence, it.has_reconstruction.to_string(), finding(it), text(post_hoc)]
    });
    let header = ["claim", "verdict", "evidence", "reconstruction", "finding", "post_hoc"];
    csv_files::write(header.map(str::to_owned).to_vec(), rows)
}

pub(super) fn sentence(judgement: &Judgement, alpha: f64) -> String {
    let claim = judgement.claim.text.trim().trim_end_matches('.');
    format!("Claim {}: \"{claim}\" ({}).", finding(judgement), evidence(judgement, alpha))
}

/// The standing as it may be quoted.
pub(super) fn finding(judgement: &Judgement) -> String {
    let is_qualified = judgement.has_reconstruction && judgement.standing != Standing::NotComparable;
    format!("{}{}", name(judgement.standing), if is_qualified { " for our reconstruction" } else { "" })
}

pub(super) fn evidence(judgement: &Judgement, alpha: f64) -> String {
    let tests = (!judgement.trials.is_empty()).then(|| match judgement.scope {
        _ if judgement.claim.success_rate.is_some() => of_successes(judgement, alpha),
        Scope::Each => of_each(judgement),
        Scope::Whole => of_whole(judgement, alpha),
    });
    let rebuilt = judgement.has_reconstruction.then(|| format!("reconstructed: {}", listed(&judgement.reconstructed)));
    let post_hoc = judgement.claim.post_hoc.as_ref().map(|what| format!("chosen after seeing results: {what}"));
    tests.into_iter().chain(judgement.remarks.clone()).chain(rebuilt).chain(post_hoc).collect::<Vec<_>>().join("; ")
}

fn count(judgement: &Judgement, is_counted: impl Fn(&Trial) -> bool) -> usize {
    judgement.trials.iter().filter(|trial| is_counted(trial)).count()
}

fn record(judgement: &Judgement) -> [usize; 3] {
    [0, 1, 2].map(|place| judgement.trials.iter().map(|trial| trial.record[place]).sum())
}

fn subject(judgement: &Judgement) -> String {
    let of_measure = |name: &String| format!("{} {name}", judgement.basis.summary().name());
    let basis = judgement.claim.measure.as_ref().map_or(judgement.basis.noun().to_owned(), of_measure);
    format!("by {basis} on {}", counted(judgement.instances, "instance"))
}

fn of_successes(judgement: &Judgement, alpha: f64) -> String {
    let ([hits, _, misses], met) = (record(judgement), count(judgement, |trial| trial.lead == Lead::Ahead));
    let (runs, cases) = (counted(hits + misses, "run"), counted(judgement.trials.len(), "case"));
    let beyond = match judgement.standing {
        Standing::Supported if judgement.trials.iter().all(|trial| trial.p.is_some_and(|p| p <= alpha)) => {
            "the binomial test shows it for further runs too"
        }
        Standing::Supported => "a count of these runs, which are too few to show it for further runs",
        Standing::Contradicted => "the binomial test refutes it",
        _ => "too few runs to tell the shortfall from chance",
    };
    format!("{hits} of {runs} reach the target, often enough in {met} of {cases}; {beyond}")
}

/// Such as "ahead, untested, in 2", for each way in which the parts without a test came out.
fn untested(judgement: &Judgement) -> impl Iterator<Item = String> {
    [Lead::Ahead, Lead::Level, Lead::Behind].into_iter().filter_map(|lead| {
        let parts = count(judgement, |trial| trial.p.is_none() && trial.lead == lead);
        (parts > 0).then(|| format!("{}, untested, in {parts} of {}", lead.name(), judgement.trials.len()))
    })
}

fn of_each(judgement: &Judgement) -> String {
    let with = |standing| count(judgement, |trial| trial.standing == standing);
    let (proven, refuted) = (with(Standing::Supported), with(Standing::Contradicted));
    let tested = count(judgement, |trial| trial.p.is_some());
    let comparisons = counted(judgement.trials.len(), "comparison");
    let shown = match proven + refuted {
        0 => format!("no difference beyond chance in {}", counted(tested, "comparison")),
        _ => format!("significantly ahead in {proven} of {comparisons} and behind in {refuted}"),
    };
    let parts: Vec<String> = (tested > 0).then_some(shown).into_iter().chain(untested(judgement)).collect();
    format!("{}, {}", subject(judgement), parts.join("; "))
}

fn of_whole(judgement: &Judgement, alpha: f64) -> String {
    let ([wins, ties, losses], pairs) = (record(judgement), judgement.trials.len());
    let proven = count(judgement, |trial| trial.standing == Standing::Supported);
    let shown = if pairs > 1 { format!(", {proven} of {pairs} pairs shown") } else { String::new() };
    // The weakest part decides, except that one sure refutation is enough.
    let decisive = judgement.trials.iter().filter(|trial| trial.standing == judgement.standing).filter_map(|it| it.p);
    let p = decisive.reduce(if judgement.standing == Standing::Contradicted { f64::min } else { f64::max });
    let tally = format!("{}, {wins} won, {ties} tied and {losses} lost{shown}", subject(judgement));
    let test = p.map(|p| format!("Wilcoxon p = {}", p_value(p, alpha)));
    [tally].into_iter().chain(test).chain(untested(judgement)).collect::<Vec<_>>().join("; ")
}
