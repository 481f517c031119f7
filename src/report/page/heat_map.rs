//! Instances by solvers: how far each ranked score lies behind the best on its instance.

use maud::{Markup, html};

use super::instances::Anchors;
use crate::experiment::judge::summary::{percent_above, quantile};
use crate::report::analysis::magnitude;
use crate::report::charts::Cast;
use crate::report::table::Table;
use crate::report::{counted, significant};
use crate::stats::{Analysis, Block, Score, is_tie};

/// A browser takes seconds to lay out many more cells than these.
const MOST_SOLVERS: usize = 50;
const MOST_CELLS: usize = 15_000;
/// With more columns than these, their headings stand upright.
const MOST_LEVEL_HEADINGS: usize = 10;
/// In percent. The shades change at four neighbours among these, below the gap that nine in ten do not pass.
const STEPS: [f64; 14] = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1e3, 3e3];
const STEPS_IN_USE: usize = 4;

#[derive(Clone, Copy)]
enum Gap {
    Best,
    Percent(f64),
    /// Where the best is 0 or of the other sign, a percentage would mean nothing.
    Absolute(f64),
    NoScore(&'static str),
}

impl Gap {
    fn of(block: &Block, solver: usize) -> Gap {
        let (score, best) = match (block.cells[solver].score, best(block)) {
            (Score::Value(score), Some(best)) => (score, best),
            (Score::Absent, _) => return Gap::NoScore("-"),
            _ => return Gap::NoScore("failed"),
        };
        if is_tie(score, best) {
            return Gap::Best;
        }
        let percent = percent_above(score, best).filter(|_| score * best >= 0.0);
        percent.map_or(Gap::Absolute((score - best).abs()), |percent| Gap::Percent(percent.abs()))
    }

    fn text(self) -> String {
        match self {
            Gap::Best => "best".to_owned(),
            Gap::Percent(percent) => format!("{}%", magnitude(percent)),
            Gap::Absolute(difference) => format!("Δ {}", magnitude(difference)),
            Gap::NoScore(word) => word.to_owned(),
        }
    }

    fn shade(self, steps: &[f64]) -> String {
        match self {
            Gap::Best => "best".to_owned(),
            Gap::Percent(percent) => format!("h{}", steps.partition_point(|&step| step < percent)),
            Gap::Absolute(_) => "apart".to_owned(),
            Gap::NoScore(_) => "none".to_owned(),
        }
    }
}

fn best(block: &Block) -> Option<f64> {
    block.cells.iter().filter_map(|cell| cell.value()).reduce(if block.is_maximized { f64::max } else { f64::min })
}

fn figure(score: Option<f64>) -> String {
    score.map_or("-".to_owned(), |score| significant(score, 6))
}

/// The solvers that rank best: each one's place among the scores, label and mean rank.
fn columns(analysis: &Analysis) -> Vec<(usize, &str, f64)> {
    let place = |label: &str| analysis.ranked.solvers.iter().position(|own| own == label);
    analysis.ranking().into_iter().take(MOST_SOLVERS).filter_map(|(it, rank)| Some((place(it)?, it, rank))).collect()
}

fn blocks(analysis: &Analysis) -> &[Block] {
    let (all, columns) = (&analysis.ranked.blocks, analysis.ranked.solvers.len().clamp(1, MOST_SOLVERS));
    &all[..all.len().min(MOST_CELLS / columns)]
}

pub(super) fn heat_map(analysis: &Analysis, cast: &Cast, anchors: &Anchors) -> Markup {
    let (columns, blocks) = (columns(analysis), blocks(analysis));
    if columns.len() < 2 {
        return html! {};
    }
    let of_block = |block: &Block| columns.iter().map(|&(solver, ..)| Gap::of(block, solver)).collect();
    let gaps: Vec<Vec<Gap>> = blocks.iter().map(of_block).collect();
    let steps = steps(&gaps);
    html! {
        (legend(analysis, &gaps, steps))
        div.scroll tabindex="0" role="region" aria-label="Heat map" {
            table.data.heat.upright[columns.len() > MOST_LEVEL_HEADINGS] {
                thead {
                    tr {
                        th.text data-names="instance" { "instance" }
                        th { "best of these" }
                        @for (_, label, rank) in &columns {
                            th class=[cast.class(label)] { span { (cast.caption(label)) } small { "rank " (format!("{rank:.2}")) } }
                        }
                    }
                }
                tbody {
                    @for (block, gaps) in blocks.iter().zip(&gaps) {
                        tr {
                            td.text { (anchors.link(&block.name)) }
                            td { (figure(best(block))) }
                            @for (&(solver, label, _), gap) in columns.iter().zip(gaps) {
                                td class={ (gap.shade(steps)) " " (cast.class(label).unwrap_or_default()) }
                                    title={ (label) ": " (figure(block.cells[solver].value())) } { (gap.text()) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn steps(gaps: &[Vec<Gap>]) -> &'static [f64] {
    let percent = |gap: &Gap| if let Gap::Percent(percent) = gap { Some(*percent) } else { None };
    let large = quantile(&gaps.iter().flatten().filter_map(percent).collect::<Vec<_>>(), 0.9).unwrap_or(STEPS[8]);
    let end = STEPS.partition_point(|&step| step < large).max(STEPS_IN_USE);
    &STEPS[end - STEPS_IN_USE..end]
}

fn legend(analysis: &Analysis, gaps: &[Vec<Gap>], steps: &[f64]) -> Markup {
    let (scores, last) = (&analysis.ranked, steps.len() - 1);
    html! {
        p.note {
            "How far each solver's " (analysis.settings.ranked_by) " lies behind the best on the instance. "
            "These are the scores that are ranked; a shade is no test. "
            @if !analysis.gaps.failed_runs.is_empty() { "Failed runs count against a score. " }
            @if gaps.iter().flatten().any(|gap| matches!(gap, Gap::Absolute(_))) {
                "Δ is a plain difference, where the best is 0 or has the other sign. "
            }
            @if gaps.len() < scores.blocks.len() { "These are the first " (gaps.len()) " of " (counted(scores.blocks.len(), "instance")) ". " }
            @if scores.solvers.len() > MOST_SOLVERS { "These are the best " (MOST_SOLVERS) " of " (scores.solvers.len()) " solvers. " }
        }
        p.key {
            span.best { "best" }
            @for (shade, step) in steps.iter().enumerate() { span class={ "h" (shade) } { "≤ " (step) "%" } }
            span class={ "h" (last + 1) } { "> " (steps[last]) "%" }
        }
    }
}

/// The same figures as a long table, for the view of one instance.
pub(super) fn scores_table(analysis: &Analysis) -> Option<Table> {
    let columns = &columns(analysis);
    let rows = blocks(analysis).iter().flat_map(|block| {
        columns.iter().map(move |&(solver, label, _)| {
            let figures = [figure(block.cells[solver].value()), Gap::of(block, solver).text()];
            [block.name.clone(), label.to_owned()].into_iter().chain(figures).collect()
        })
    });
    let title = format!("As ranked, by {}", analysis.settings.ranked_by);
    Table::plain(&title, &["<instance", "<solver", "score", "behind the best"], rows)
}
