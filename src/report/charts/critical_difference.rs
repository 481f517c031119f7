//! Demšar's diagram: mean ranks on a line, with bars that join the solvers which no test tells apart.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use maud::{Markup, html};

use super::{Cast, Chart, MOST_LETTERS, text_width, titled};
use crate::report::{counted, shortened, significant};
use crate::stats::{Analysis, MOST_SOLVERS_IN_DETAIL};

/// In pixels: the least length of the axis, its height on the page, and the steps between bars, labels and notes.
const AXIS: f64 = 480.0;
const TOP: f64 = 112.0;
const BAR: f64 = 12.0;
const ROW: f64 = 24.0;
const NOTE: f64 = 18.0;
/// A line of the notes ends once it has so many letters.
const LINE_LETTERS: usize = 80;

pub(super) fn chart(analysis: &Analysis, title: &str, cast: &Cast) -> Option<Chart> {
    let (difference, ranking) = (analysis.nemenyi_cd?, shown(analysis));
    let (bars, solvers) = (bars(analysis), ranking.len());
    let notes: Vec<String> = unjoined(analysis, &bars).into_iter().chain(cast.note()).collect();
    // The axis ends at the last rank, or soon after the last one shown.
    let last = if solvers < analysis.mean_ranks.len() { ranking[solvers - 1].1 as usize + 1 } else { solvers };
    let labels: Vec<String> = ranking
        .iter()
        .map(|(label, rank)| format!("{} {rank:.2}", shortened(&cast.caption(label), MOST_LETTERS)))
        .collect();
    let measure =
        format!("Mean rank by {} on {}", analysis.settings.ranked_by, counted(analysis.instances, "instance"));
    let heading = shortened(&titled(title, &measure), MOST_LETTERS);
    let side = labels.iter().map(|label| text_width(label, 14.0)).fold(0.0, f64::max) + 36.0;
    let text = notes.iter().map(|note| text_width(note, 13.0)).fold(text_width(&heading, 16.0), f64::max);
    let (width, on_left) = ((2.0 * side + AXIS).max(text + 40.0).max(820.0).ceil(), solvers.div_ceil(2));
    let x = |rank: f64| (side + (width - 2.0 * side) * (rank - 1.0) / (last - 1) as f64).round();
    let first_row = TOP + BAR * bars.len() as f64 + 30.0;
    let foot = first_row + ROW * on_left as f64 + 18.0;
    let height = foot + NOTE * (notes.len() + 1) as f64;
    let alpha = analysis.settings.alpha;
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox=(format!("0 0 {width} {height}")) font-family="sans-serif" font-size="14" {
            rect width=(width) height=(height) fill="white" {}
            text x=(width / 2.0) y="26" text-anchor="middle" font-size="16" { (heading) }
            (ruler(difference, last, &x))
            @for (place, ((label, rank), caption)) in ranking.iter().zip(&labels).enumerate() {
                // The outer solvers take the upper rows, so that no two lines cross.
                @let (row, end, gap, anchor) = match place < on_left {
                    true => (place, side - 16.0, -6.0, "end"),
                    false => (solvers - 1 - place, width - side + 16.0, 6.0, "start"),
                };
                @let (y, pen) = (first_row + ROW * row as f64, cast.pen(label));
                path d=(format!("M{} {TOP}V{y}H{end}", x(*rank))) fill="none" stroke=(pen.hex()) stroke-width="2" stroke-dasharray=[(pen.dash > 0).then(|| format!("{} 4", pen.dash))] {}
                text x=(end + gap) y=(y + 5.0) text-anchor=(anchor) { (caption) }
            }
            @for (row, bar) in bars.iter().enumerate() {
                @let (y, members) = (TOP + BAR * (row as f64 + 1.3), &ranking[bar.clone()]);
                g.bar {
                    path d=(format!("M{} {y:.0}H{}", x(members[0].1), x(members[members.len() - 1].1))) stroke="black" stroke-width="4" {}
                    @for (_, rank) in members { circle cx=(x(*rank)) cy=(format!("{y:.0}")) r="3.5" {} }
                }
            }
            text x=(width / 2.0) y=(foot) text-anchor="middle" font-size="13" fill="#555555" {
                "A bar joins solvers that neither Nemenyi's test nor Wilcoxon's with Holm's correction tells apart at " (alpha) "."
            }
            @for (line, note) in notes.iter().enumerate() {
                text x=(width / 2.0) y=(foot + NOTE * (line + 1) as f64) text-anchor="middle" font-size="13" fill="#555555" { (note) }
            }
        }
    };
    Some(Chart::of_group("critical-difference", title, svg.into_string()))
}

/// The axis of ranks, and above it the critical difference.
fn ruler(difference: f64, solvers: usize, x: &dyn Fn(f64) -> f64) -> Markup {
    let fits = difference <= (solvers - 1) as f64;
    let (start, end) = (x(1.0), x(solvers as f64));
    html! {
        text x=(start) y=(TOP - 54.0) {
            "critical difference " (significant(difference, 3)) @if !fits { ", longer than the axis" }
        }
        @if fits { path d=(format!("M{start} {}v8m0 -4H{}m0 -4v8", TOP - 48.0, x(1.0 + difference))) fill="none" stroke="black" {} }
        path d=(format!("M{start} {TOP}H{end}")) stroke="black" {}
        @for rank in (1..=solvers).step_by(solvers.div_ceil(12)) {
            path d=(format!("M{} {TOP}v-6", x(rank as f64))) stroke="black" {}
            text x=(x(rank as f64)) y=(TOP - 11.0) text-anchor="middle" { (rank) }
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

/// Lines that name the pairs which no test parts, and which no bar can join without joining a pair that differs.
fn unjoined(analysis: &Analysis, bars: &[RangeInclusive<usize>]) -> Vec<String> {
    let (ranking, parted) = (shown(analysis), parted(analysis));
    let name = |place: usize| shortened(ranking[place].0, MOST_LETTERS);
    let is_joined = |a: usize, b: usize| bars.iter().any(|bar| bar.contains(&a) && bar.contains(&b));
    let pairs = (0..ranking.len()).flat_map(|a| (a + 1..ranking.len()).map(move |b| (a, b)));
    let mut lines: Vec<String> = Vec::new();
    for (a, b) in pairs.filter(|&(a, b)| !parted.contains(&(a, b)) && !is_joined(a, b)) {
        let pair = format!("{} and {};", name(a), name(b));
        match lines.last_mut() {
            None => lines.push(format!("No bar can join these, but no test tells them apart: {pair}")),
            Some(line) if line.chars().count() < LINE_LETTERS => *line += &format!(" {pair}"),
            Some(_) => lines.push(pair),
        }
    }
    if let Some(line) = lines.last_mut() {
        line.replace_range(line.len() - 1.., ".");
    }
    lines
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
