//! The tests' figures, as tables.

use std::collections::HashMap;

use super::effects::{in_words, level, probability};
use super::p_value;
use crate::report::table::Table;
use crate::report::{listed, significant};
use crate::stats::{Analysis, Detail, MOST_SOLVERS_IN_DETAIL, Pair};

/// The tests across instances.
pub(in crate::report) fn tables(analysis: &Analysis) -> Vec<Table> {
    if analysis.pairs.is_empty() {
        return Vec::new();
    }
    [ranks(analysis), omnibus(analysis), pairs(analysis), effects(analysis)].into_iter().flatten().collect()
}

fn statistic(statistic: Option<f64>) -> String {
    statistic.map_or("undefined".to_owned(), |value| {
        if value.is_finite() { significant(value, 4) } else { "infinite".to_owned() }
    })
}

fn ranks(analysis: &Analysis) -> Option<Table> {
    let tests: HashMap<&str, _> = analysis.against_control.iter().map(|test| (test.solver.as_str(), test)).collect();
    let row = |(label, rank): (&str, f64)| {
        let test = tests.get(label);
        let p = test.map_or("control".to_owned(), |test| p_value(test.holm_p, analysis.settings.alpha));
        vec![label.to_owned(), format!("{rank:.3}"), p]
    };
    let title = format!("Ranks by {}", analysis.settings.ranked_by);
    let headings = ["<solver", "mean rank", "Holm p against the control"];
    let mut table = Table::plain(&title, &headings, analysis.ranking().into_iter().map(row))?;
    if analysis.control != analysis.settings.control && analysis.mean_ranks.len() > 2 {
        let note =
            "The control was chosen for ranking first, so these p are too small. To quote them, name it beforehand.";
        table.notes.push(note.to_owned());
    }
    Some(table)
}

fn omnibus(analysis: &Analysis) -> Option<Table> {
    let (friedman, fisher) = (&analysis.friedman, &analysis.iman_davenport);
    let row = |(name, value, p): (&str, Option<f64>, Option<f64>)| {
        vec![name.to_owned(), statistic(value), p.map_or(String::new(), |p| p_value(p, analysis.settings.alpha))]
    };
    let even = analysis.friedman_equal_runs.as_ref();
    let permuted = if friedman.is_exact { "Friedman, exact" } else { "Friedman, by sampled permutations" };
    let tests = [
        Some(("Friedman, corrected for ties", friedman.statistic, friedman.p)),
        Some(("Friedman, uncorrected", friedman.statistic_uncorrected, friedman.p_uncorrected)),
        friedman.p_permutation.map(|p| (permuted, friedman.statistic, Some(p))),
        even.map(|even| ("Friedman, over equal numbers of runs", even.statistic, even.decisive_p())),
        Some(("Iman-Davenport", fisher.statistic, fisher.p)),
        Some(("Nemenyi's critical difference", analysis.nemenyi_cd, None)),
    ];
    Table::plain("Do any solvers differ?", &["<test", "statistic", "p"], tests.into_iter().flatten().map(row))
}

/// Among many solvers a table of all pairs would be too long to read.
fn listed_pairs(analysis: &Analysis) -> impl Iterator<Item = (&Pair, &Detail)> {
    analysis.pairs.iter().filter_map(|pair| Some((pair, pair.detail.as_ref()?)))
}

fn pairs(analysis: &Analysis) -> Option<Table> {
    let rows = listed_pairs(analysis).map(|(pair, _)| {
        let (verdict, counts) = (&pair.verdict, [pair.test.wins, pair.test.ties, pair.test.losses]);
        let p = [verdict.p, verdict.holm_p, pair.nemenyi_p].map(|p| p_value(p, analysis.settings.alpha));
        let (names, counts) = ([pair.a.clone(), pair.b.clone()], counts.map(|count| count.to_string()));
        [&names[..], &counts, &p, &[verdict.better.clone().unwrap_or_default()]].concat()
    });
    let headings = ["<A", "<B", "A wins", "ties", "B wins", "Wilcoxon p", "Holm p", "Nemenyi p", "<better"];
    let mut table = Table::plain("Each pair, across the instances", &headings, rows)?;
    let runs = if analysis.gaps.unequal_runs.is_empty() { "" } else { ", over equal numbers of runs" };
    table.notes.push(format!("Wilcoxon's test is on {} differences{runs}.", analysis.differences.name()));
    if table.sections[0].len() < analysis.pairs.len() {
        table.notes.push(format!(
            "These are the pairs among the best {MOST_SOLVERS_IN_DETAIL} solvers, and those of the first and of the \
             control. stats.json has {}.",
            analysis.pairs.len()
        ));
    }
    Some(table)
}

fn effects(analysis: &Analysis) -> Option<Table> {
    let rope = analysis.settings.rope?;
    let rows = listed_pairs(analysis).map(|(pair, detail)| {
        let chances = detail.bayesian.map(|it| [it.a_better, it.equivalent, it.b_better].map(probability));
        let p = detail.equivalence.as_ref().map(|test| p_value(test.holm_p, analysis.settings.alpha));
        let figures = [pair.a.clone(), pair.b.clone(), in_words(detail.effect, analysis), p.unwrap_or_default()];
        [&figures[..], &chances.unwrap_or_default()].concat()
    });
    let headings = ["<A", "<B", "<A's score against B's", "equivalence p, Holm", "A better", "equivalent", "B better"];
    let mut table = Table::plain("By how much, and does it matter?", &headings, rows)?;
    table.notes.extend([
        format!("Differences are those on a typical instance, with {} intervals.", level(analysis)),
        format!("Equivalent means within {rope}. The last three columns are Bayesian signed-rank probabilities."),
    ]);
    if analysis.instances < analysis.instances_needed {
        table.notes.push("On so few instances they are too sure of themselves.".to_owned());
    }
    Some(table)
}

/// The tests within instances, of which a page can show only so many.
pub(in crate::report) fn within_instances(analysis: &Analysis) -> Option<Table> {
    const MOST_ROWS: usize = 2000;
    let alpha = analysis.settings.alpha;
    let all = analysis.per_instance.iter().flat_map(|tests| tests.pairs.iter().map(move |pair| (tests, pair)));
    let rows = all.clone().take(MOST_ROWS).map(|(tests, pair)| {
        let winner = tests.winner.clone().filter(|winner| [&pair.a, &pair.b].contains(&winner));
        let interval = pair.difference_interval.map(|ends| ends.map(|end| significant(end, 3)).join(" to "));
        let figures = [format!("{:.2}", pair.a12), interval.unwrap_or_default(), p_value(pair.holm_p, alpha)];
        [&[tests.instance.clone(), pair.a.clone(), pair.b.clone()][..], &figures, &[winner.unwrap_or_default()]]
            .concat()
    });
    let headings = ["<instance", "<A", "<B", "A12", "mean of A less B", "Mann-Whitney p, Holm", "<winner"];
    let mut table = Table::plain("Each pair, within each instance", &headings, rows)?;
    table.notes.push(format!(
        "A12 is the chance that a run of A beats one of B. Intervals are Welch's, at {}, over the runs that did not \
         fail. The p is corrected for the pairs on its instance. A winner beats every other solver there, after a \
         further correction for the instances.",
        level(analysis)
    ));
    table
        .notes
        .extend((all.count() > MOST_ROWS).then(|| format!("These are the first {MOST_ROWS}; stats.json has all.")));
    Some(table)
}

/// One row for each of several rankings.
pub(in crate::report) fn overview<'a>(rankings: impl Iterator<Item = (&'a str, &'a Analysis)>) -> Option<Table> {
    let rows = rankings.map(|(title, analysis)| {
        let p = |p: Option<f64>| p.map_or("-".to_owned(), |p| p_value(p, analysis.settings.alpha));
        let ranks: Vec<String> = analysis.ranking().iter().map(|(label, rank)| format!("{label} {rank:.2}")).collect();
        let friedman = &analysis.friedman;
        let statistic = friedman.statistic.map_or("undefined".to_owned(), |statistic| format!("{statistic:.2}"));
        let names = [title.to_owned(), analysis.settings.ranked_by.clone(), analysis.instances.to_string()];
        names.into_iter().chain([statistic, p(friedman.p), p(friedman.p_permutation), listed(&ranks)]).collect()
    });
    let headings = ["<group", "<by", "instances", "statistic", "p", "permutation p", "<mean ranks"];
    Table::plain("Friedman's test, corrected for ties", &headings, rows)
}
