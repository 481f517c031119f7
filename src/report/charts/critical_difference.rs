//! Demšar's diagram: mean ranks on a line, with bars that join the solvers which no test tells apart.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use maud::{Markup, html};

use super::text::{GREY, MARGIN, Paragraph, widest};
use super::{Cast, Chart, Format, MOST_LETTERS, titled};
use crate::experiment::plan::charts::Kind;
use crate::report::{counted, shortened, significant};
use crate::stats::{Analysis, MOST_SOLVERS_IN_DETAIL};

/// In pixels: the least length of the axis, and the room for each solver on it, unless a width is asked for.
const LEAST_AXIS: f64 = 160.0;
const AXIS_PER_SOLVER: f64 = 24.0;
/// The room between the title and the axis, and the steps between bars and between labels.
const RULER: f64 = 70.0;
const BAR: f64 = 12.0;
const ROW: f64 = 24.0;
/// A solver's line runs this far past the end of the axis, to carry its mean rank.
const OVERHANG: f64 = 40.0;

pub(super) fn chart(analysis: &Analysis, title: &str, cast: &Cast) -> Option<Chart> {
    let (difference, ranking) = (analysis.nemenyi_cd?, shown(analysis));
    let (bars, solvers) = (bars(analysis), ranking.len());
    let format = Format { height: None, ..cast.format(Kind::CriticalDifference, None) };
    // The axis ends at the last rank, or soon after the last one shown.
    let last = if solvers < analysis.mean_ranks.len() { ranking[solvers - 1].1 as usize + 1 } else { solvers };
    let labels: Vec<String> = ranking.iter().map(|(label, _)| shortened(&cast.caption(label), MOST_LETTERS)).collect();
    let on_left = solvers.div_ceil(2);
    let [left, right] = [&labels[..on_left], &labels[on_left..]].map(|side| MARGIN + widest(side) + 6.0 + OVERHANG);
    let roomy = if format.width.is_some() { 0.0 } else { AXIS_PER_SOLVER * solvers as f64 };
    let width = format.pixels_across(left + right + LEAST_AXIS + roomy);
    let x = |rank: f64| (left + (width - left - right) * (rank - 1.0) / (last - 1) as f64).round();
    let (measure, instances) = (&analysis.settings.ranked_by, counted(analysis.instances, "instance"));
    let heading = Paragraph::title(&titled(title, &format!("Mean rank by {measure} on {instances}")), width);
    let legend = format!(
        "Rank 1 is best. A bar joins solvers that neither Nemenyi's test nor Wilcoxon's with Holm's correction tells \
         apart at {}.",
        analysis.settings.alpha
    );
    let notes: Vec<String> = [Some(legend), unjoined(analysis, &bars), cast.note()].into_iter().flatten().collect();
    let (notes, top) = (Paragraph::notes(&notes, width), MARGIN + heading.height() + RULER);
    let first_row = top + BAR * bars.len() as f64 + 30.0;
    let foot = first_row + ROW * on_left as f64 - 6.0;
    let drawing = html! {
        (heading.draw(MARGIN))
        (ruler(difference, last, top, &x))
        @for (place, ((label, rank), caption)) in ranking.iter().zip(&labels).enumerate() {
            // The outer solvers take the upper rows, so that no two lines cross.
            @let (row, end, outwards, [name_anchor, rank_anchor]) = match place < on_left {
                true => (place, left - OVERHANG, -1.0, ["end", "start"]),
                false => (solvers - 1 - place, width - right + OVERHANG, 1.0, ["start", "end"]),
            };
            @let (y, pen) = (first_row + ROW * row as f64, cast.pen(label));
            g class=[pen.class()] {
                title { (caption) "\nmean rank: " (format!("{rank:.3}")) }
                path d=(format!("M{} {top}V{y}H{end}", x(*rank))) fill="none" stroke=(pen.colour) stroke-width="2" {}
                text x=(end + 6.0 * outwards) y=(y + 4.0) text-anchor=(name_anchor) { (caption) }
                text x=(end - 4.0 * outwards) y=(y - 5.0) text-anchor=(rank_anchor) font-size="11" fill=(GREY) { (format!("{rank:.2}")) }
            }
        }
        @for (row, bar) in bars.iter().enumerate() {
            @let (y, members) = (top + BAR * (row as f64 + 1.3), &ranking[bar.clone()]);
            g.bar {
                path d=(format!("M{} {y:.0}H{}", x(members[0].1), x(members[members.len() - 1].1))) stroke="black" stroke-width="4" {}
                @for (_, rank) in members { circle cx=(x(*rank)) cy=(format!("{y:.0}")) r="3.5" {} }
            }
        }
        (notes.draw(foot))
    };
    Some(Chart::of_group("critical-difference", title, format.svg(width, foot + notes.height() + 6.0, &drawing)))
}

/// The axis of ranks, and above it the critical difference.
fn ruler(difference: f64, solvers: usize, top: f64, x: &dyn Fn(f64) -> f64) -> Markup {
    let fits = difference <= (solvers - 1) as f64;
    let (start, end) = (x(1.0), x(solvers as f64));
    html! {
        text x=(if fits { start } else { MARGIN }) y=(top - 50.0) {
            "critical difference " (significant(difference, 3)) @if !fits { ", longer than the axis" }
        }
        @if fits { path d=(format!("M{start} {}v8m0 -4H{}m0 -4v8", top - 44.0, x(1.0 + difference))) fill="none" stroke="black" {} }
        text x=(start - 12.0) y=(top - 11.0) text-anchor="end" font-size="11" fill=(GREY) { "best" }
        path d=(format!("M{start} {top}H{end}")) stroke="black" {}
        @for rank in (1..=solvers).step_by((24.0 * solvers as f64 / (end - start)).ceil() as usize) {
            path d=(format!("M{} {top}v-6", x(rank as f64))) stroke="black" {}
            text x=(x(rank as f64)) y=(top - 11.0) text-anchor="middle" { (rank) }
        }
    }
}

fn shown(analysis: &Analysis) -> Vec<(&str, f64)> {
    analysis.ranking().into_iter().take(MOST_SOLVERS_IN_DETAIL).collect()
}

/// The places in the ranking of each two solvers that some test tells apart, the better place first.
fn parted(analysis: &Analysis) -> BTreeSet<(usize, usize)> {
    let ranking = shown(analysis);
    let place = |label: &str| ranking.iter().position(|(own, _)| *own == label);
    let differing = analysis.pairs.iter().filter(|pair| pair.verdict.better.is_some() || analysis.ranks_differ(pair));
    differing.filter_map(|pair| place(&pair.a).zip(place(&pair.b))).map(|(a, b)| (a.min(b), a.max(b))).collect()
}

/// Names the pairs which no test parts, and which no bar can join without joining a pair that differs.
fn unjoined(analysis: &Analysis, bars: &[RangeInclusive<usize>]) -> Option<String> {
    let (ranking, parted) = (shown(analysis), parted(analysis));
    let name = |place: usize| shortened(ranking[place].0, MOST_LETTERS);
    let is_joined = |a: usize, b: usize| bars.iter().any(|bar| bar.contains(&a) && bar.contains(&b));
    let pairs = (0..ranking.len()).flat_map(|a| (a + 1..ranking.len()).map(move |b| (a, b)));
    let pairs = pairs.filter(|&(a, b)| !parted.contains(&(a, b)) && !is_joined(a, b));
    let pairs: Vec<String> = pairs.map(|(a, b)| format!("{} and {}", name(a), name(b))).collect();
    (!pairs.is_empty()).then(|| format!("No bar can join these, but no test tells them apart: {}.", pairs.join("; ")))
}

/// The longest stretches of the ranking in which no pair differs.
///
/// Wilcoxon's test can part two neighbours and not their outer neighbours, so every pair in a stretch is checked.
/// A stretch never ends between equal ranks, which the eye could not tell apart.
fn bars(analysis: &Analysis) -> Vec<RangeInclusive<usize>> {
    let ranking = shown(analysis);
    // For each place, the nearest later one that differs from it.
    let mut barrier = vec![ranking.len(); ranking.len()];
    for (a, b) in parted(analysis) {
        barrier[a] = barrier[a].min(b);
    }
    let is_gap = |place: usize| place == 0 || place == ranking.len() || ranking[place - 1].1 < ranking[place].1;
    let mut bars: Vec<RangeInclusive<usize>> = Vec::new();
    for first in (0..ranking.len()).filter(|&first| is_gap(first)) {
        let limit = barrier[first..].iter().copied().min().unwrap_or(first);
        let last = (first + 1..limit).rfind(|&last| is_gap(last + 1));
        bars.extend(last.filter(|last| bars.last().is_none_or(|bar| bar.end() < last)).map(|last| first..=last));
    }
    bars
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::search::Generator;
    use crate::stats::{Block, Cell, Scores, Settings, Summary, analyse};

    fn analysed(solvers: usize, instances: usize, mut score: impl FnMut(usize, usize) -> f64) -> Analysis {
        let block = |instance: usize| {
            let cells =
                (0..solvers).map(|solver| Cell::of_runs(vec![Some(score(solver, instance))], Summary::Mean, false));
            Block { name: instance.to_string(), is_maximized: false, cells: cells.collect() }
        };
        let scores = Scores {
            blocks: (0..instances).map(block).collect(),
            solvers: (0..solvers).map(|solver| solver.to_string()).collect(),
        };
        analyse(&scores, Settings { alpha: 0.05, ..Settings::default() })
    }

    #[test]
    fn separate_groups_get_separate_bars() {
        let analysis = analysed(4, 40, |solver, instance| (10 * (solver / 2) + (solver + instance) % 2) as f64);
        assert_eq!(bars(&analysis), [0..=1, 2..=3]);
    }

    #[test]
    fn four_wins_of_four_do_not_part_two_solvers() {
        assert_eq!(bars(&analysed(2, 4, |solver, _| solver as f64)), [0..=1]);
    }

    #[test]
    fn no_bar_reaches_over_a_pair_that_differs() {
        let (mut generator, mut joined) = (Generator::seed_from_u64(3), 0);
        for _ in 0..30 {
            let analysis =
                analysed(12, 36, |solver, _| (solver / 2 + generator.random_range(0..=2 + solver % 3 * 4)) as f64);
            let ranking = analysis.ranking();
            for bar in bars(&analysis) {
                let span = ranking[*bar.start()].1..=ranking[*bar.end()].1;
                let is_under = |label: &str| ranking.iter().any(|(own, rank)| *own == label && span.contains(rank));
                for pair in analysis.pairs.iter().filter(|pair| is_under(&pair.a) && is_under(&pair.b)) {
                    assert!(pair.verdict.holm_p > 0.05 && pair.nemenyi_p > 0.05, "{pair:?}");
                    joined += 1;
                }
            }
        }
        assert!(joined > 100);
    }
}
