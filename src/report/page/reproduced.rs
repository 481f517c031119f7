//! What reproduced, for the first screen: a table that counts the verdicts, and how each claim came out.

use std::collections::BTreeSet;

use maud::{Markup, html};

use crate::experiment::judge::claims::{Judgement, Standing};
use crate::experiment::judge::verdicts::Verdict;
use crate::report::charts::Cast;
use crate::report::findings::Findings;
use crate::report::reproduction::{self, Tally};
use crate::report::{claims, readings};

pub(super) fn reproduced(findings: &Findings, cast: &Cast) -> Markup {
    let tallies = reproduction::tallies(findings.results, &findings.comparisons);
    let (remarks, alpha) = (findings.verdict_remarks(), findings.results.plan.statistics.alpha);
    let cards = html! {
        @if !findings.comparisons.is_empty() {
            div.card {
                h3 { "What reproduced" }
                @if !tallies.is_empty() { (counts(&tallies, cast)) }
                p.note { (remarks.join(" ")) }
            }
        }
        @if let Some(survey) = &findings.survey {
            div.card { h3 { "What holds under which reading" } (super::list(&readings::sentences(survey))) }
        } @else if !findings.claims.is_empty() {
            div.card { h3 { "The claims" } ul.claims { @for it in &findings.claims { (claim(it, alpha)) } } }
        }
    };
    html! { @if !cards.0.is_empty() { div.cards { (cards) } } }
}

fn counts(tallies: &[Tally], cast: &Cast) -> Markup {
    let columns: BTreeSet<&str> = tallies.iter().flat_map(|tally| tally.columns.keys().copied()).collect();
    let tone = |verdict: Verdict| match verdict {
        Verdict::Matches => "good",
        Verdict::Better => "better",
        Verdict::Worse => "bad",
        Verdict::Inconclusive | Verdict::NotComparable => "open",
    };
    html! {
        div.scroll tabindex="0" role="region" aria-label="Counts of verdicts" {
            table #verdicts {
                thead { tr { th { "Ours, beside the published" } @for column in &columns { th { (column.replace('_', " ")) } } } }
                tbody {
                    @for tally in tallies {
                        tr class=[tally.solver.and_then(|label| cast.class(label))] {
                            th scope="row" { (tally.name.trim_end_matches(',')) }
                            @for column in &columns {
                                td {
                                    @for share in tally.columns.get(column).into_iter().flatten() {
                                        span.badge.(tone(share.verdict)) { (share.count) "\u{a0}" (share.words()) } " "
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn claim(judgement: &Judgement, alpha: f64) -> Markup {
    let tone = match judgement.standing {
        Standing::Supported => "good",
        Standing::Contradicted => "bad",
        Standing::Inconclusive | Standing::NotComparable => "open",
    };
    html! {
        li {
            span.badge.(tone) { (claims::finding(judgement)) } " " (judgement.claim.text) " "
            span.note { "(" (claims::evidence(judgement, alpha)) ")" }
        }
    }
}
