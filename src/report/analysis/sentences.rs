//! Who won and how surely, in plain sentences.

use std::collections::HashMap;

use super::caveats::gaps;
use super::{effects, p_value};
use crate::report::{counted, listed};
use crate::stats::{Analysis, Pair};

pub(crate) fn conclusions(analysis: &Analysis) -> Vec<String> {
    let findings = if analysis.instances == 0 {
        vec!["No instance has a score for every solver, so nothing is ranked.".to_owned()]
    } else if analysis.pairs.is_empty() {
        vec![]
    } else if !has_contest(analysis) {
        let (measure, instances) = (&analysis.settings.ranked_by, counted(analysis.instances, "instance"));
        vec![format!("By {measure} the solvers tie everywhere ({instances}), so there is no difference to test.")]
    } else {
        let who = [Some(leader(analysis)), any_difference(analysis), Some(pairs(analysis))];
        let explanations = [against_the_ranks(analysis), against_friedman(analysis)];
        who.into_iter().chain(explanations).flatten().chain(effects::sentences(analysis)).collect()
    };
    findings.into_iter().chain(within_instances(analysis)).chain(gaps(analysis)).collect()
}

/// Whether two or more solvers are ranked, and do not tie everywhere.
pub(super) fn has_contest(analysis: &Analysis) -> bool {
    let is_parted = analysis.pairs.iter().any(|pair| pair.verdict.better.is_some());
    is_parted || (!analysis.pairs.is_empty() && analysis.friedman.statistic.is_some())
}

pub(super) fn leader(analysis: &Analysis) -> String {
    let ranking = analysis.ranking();
    let (first, others) = ranking.split_at(ranking.partition_point(|(_, rank)| *rank == ranking[0].1));
    let names: Vec<&str> = first.iter().map(|(label, _)| *label).collect();
    let others: Vec<String> = others.iter().map(|(label, rank)| format!("{label} ({rank:.2})")).collect();
    format!(
        "By {} on {}, {} {} (mean rank {:.2}){}.",
        analysis.settings.ranked_by,
        counted(analysis.instances, "instance"),
        listed(&names),
        if names.len() == 1 { "ranks first" } else { "share the first rank" },
        ranking[0].1,
        if others.is_empty() { String::new() } else { format!(", ahead of {}", listed(&others)) },
    )
}

/// With two solvers the pair's own test says it all.
fn any_difference(analysis: &Analysis) -> Option<String> {
    let (friedman, alpha) = (analysis.decisive_friedman(), analysis.settings.alpha);
    let p = friedman.decisive_p().filter(|_| analysis.pairs.len() > 1 && analysis.instances > 1)?;
    let kind = match (friedman.is_exact, friedman.p_permutation) {
        (true, _) => "exact p",
        (false, Some(_)) => "permutation p",
        (false, None) => "p",
    };
    let finding = if p <= alpha { "finds that the solvers differ" } else { "does not show that the solvers differ" };
    let runs = if std::ptr::eq(friedman, &analysis.friedman) { "" } else { " over equal numbers of runs" };
    Some(format!("Friedman's test{runs} {finding} ({kind} = {}).", p_value(p, alpha)))
}

/// How the first solver fares against each other one.
pub(super) fn pairs(analysis: &Analysis) -> String {
    let (first, alpha) = (analysis.ranking()[0].0, analysis.settings.alpha);
    let rivals = |is_chosen: &dyn Fn(&Pair) -> bool| -> Vec<&str> {
        analysis.pairs.iter().filter(|pair| is_chosen(pair)).filter_map(|pair| pair.rival_of(first)).collect()
    };
    let far_behind = rivals(&|pair| analysis.ranks_differ(pair) && pair.verdict.better.is_none());
    let by_ranks = match far_behind.as_slice() {
        [] => String::new(),
        names => format!(" Nemenyi's test on the ranks does put {first} ahead of {}.", listed(names)),
    };
    if analysis.instances < analysis.instances_needed {
        return format!(
            "There are too few instances for Wilcoxon's test to tell any two solvers apart: that takes at least {}.{by_ranks}",
            analysis.instances_needed
        );
    }
    let clause = |verb: &str, bound: &str, pick: fn(f64, f64) -> f64, is_chosen: &dyn Fn(&Pair) -> bool| {
        let chosen = analysis.pairs.iter().filter(|pair| is_chosen(pair) && pair.rival_of(first).is_some());
        let (p, names) = (chosen.map(|pair| pair.verdict.holm_p).reduce(pick)?, rivals(is_chosen));
        Some(format!(
            "{verb} {} (p {} {})",
            listed(&names),
            if names.len() == 1 { "=" } else { bound },
            p_value(p, alpha)
        ))
    };
    let clauses = [
        clause("is better than", "≤", f64::max, &|pair| pair.verdict.better.as_deref() == Some(first)),
        clause("is worse than", "≤", f64::max, &|pair| {
            pair.verdict.better.as_deref().is_some_and(|label| label != first)
        }),
        clause("cannot be told from", "≥", f64::min, &|pair| pair.verdict.better.is_none()),
    ];
    let clauses: Vec<String> = clauses.into_iter().flatten().collect();
    let correction = if analysis.pairs.len() > 1 { " with Holm's correction" } else { "" };
    let differences = analysis.differences.name();
    format!(
        "By Wilcoxon's test on {differences} differences{correction}, {first} {}.{by_ranks}",
        clauses.join(", and ")
    )
}

/// Where Wilcoxon's test favours the solver that does not rank better.
fn against_the_ranks(analysis: &Analysis) -> Option<String> {
    let rank: HashMap<&str, f64> = analysis.ranking().into_iter().collect();
    let upset = |pair: &Pair| {
        let better = pair.verdict.better.as_deref()?;
        let worse = pair.rival_of(better).filter(|worse| rank[worse] <= rank[better])?;
        let (wins, losses) = (pair.test.wins, pair.test.losses);
        let (wins, losses) = if better == pair.a { (wins, losses) } else { (losses, wins) };
        Some(format!("{better} to {worse} (against which it wins {wins} and loses {losses})"))
    };
    let upsets: Vec<String> = analysis.pairs.iter().filter_map(upset).collect();
    let runs = if analysis.gaps.unequal_runs.is_empty() { "" } else { ", over as many runs as both have" };
    (!upsets.is_empty()).then(|| {
        format!(
            "Against the order of the mean ranks, Wilcoxon's test prefers {}. Ranks count only places among all \
             the solvers; the test weighs the size of each difference between two{runs}.",
            listed(&upsets)
        )
    })
}

/// Where one of the two tests finds a difference and the other none.
fn against_friedman(analysis: &Analysis) -> Option<String> {
    if analysis.pairs.len() == 1 || analysis.instances < analysis.instances_needed {
        return None;
    }
    let parts_a_pair = analysis.pairs.iter().any(|pair| pair.verdict.better.is_some());
    let sentence = match (analysis.solvers_differ(), parts_a_pair) {
        (false, true) => {
            "Wilcoxon's test parts a pair where Friedman's shows nothing: it looks at two solvers alone, and a steady \
             difference between them can be lost in the ranks of all."
        }
        (true, false) => {
            "Friedman's test pools all the solvers, so it can find a difference that Wilcoxon's cannot pin on any pair."
        }
        _ => return None,
    };
    Some(sentence.to_owned())
}

pub(super) fn within_instances(analysis: &Analysis) -> Vec<String> {
    let tested: Vec<_> = analysis.per_instance.iter().filter(|tests| !tests.pairs.is_empty()).collect();
    let mut wins: HashMap<&str, usize> = HashMap::new();
    tested.iter().filter_map(|tests| tests.winner.as_deref()).for_each(|label| *wins.entry(label).or_default() += 1);
    let share = |(label, _): (&str, f64)| Some(format!("{label} on {}", wins.get(label)?));
    let shares: Vec<String> = analysis.ranking().into_iter().filter_map(share).collect();
    let needed: Vec<usize> = tested.iter().filter_map(|tests| tests.runs_needed).collect();
    let instances = counted(tested.len(), "instance");
    let test = if tested.len() > 1 { "Mann-Whitney test, corrected for the instances" } else { "Mann-Whitney test" };
    let finding = (needed.len() < tested.len()).then(|| match wins.values().sum() {
        0_usize => format!("On no instance are one solver's runs shown to beat all the others' ({test})."),
        decided => {
            format!(
                "On {decided} of {instances}, one solver's runs beat all the others' ({test}): {}.",
                listed(&shares)
            )
        }
    });
    let too_few = needed.iter().max().map(|runs| {
        let place = match needed.len() {
            count if count == tested.len() => "an instance".to_owned(),
            count => format!("{count} of the {instances}"),
        };
        format!("There are too few runs for the Mann-Whitney test to find a winner on {place}: that takes {runs} of each solver.")
    });
    finding.into_iter().chain(too_few).collect()
}
