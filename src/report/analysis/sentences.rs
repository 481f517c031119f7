//! Who won and how surely, in plain sentences.

use super::p_value;
use crate::report::{counted, listed};
use crate::stats::{Analysis, Pair};

pub(crate) fn conclusions(analysis: &Analysis) -> Vec<String> {
    let findings = if analysis.instances == 0 {
        vec!["No instance has a score for every solver, so nothing is ranked.".to_owned()]
    } else if analysis.pairs.is_empty() {
        vec![]
    } else if analysis.friedman.statistic.is_none() {
        let (measure, instances) = (&analysis.settings.ranked_by, counted(analysis.instances, "instance"));
        vec![format!("By {measure} the solvers tie everywhere ({instances}), so there is no difference to test.")]
    } else {
        [Some(leader(analysis)), any_difference(analysis), Some(pairs(analysis))].into_iter().flatten().collect()
    };
    findings.into_iter().chain(within_instances(analysis)).chain(gaps(analysis)).collect()
}

fn leader(analysis: &Analysis) -> String {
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
    let (friedman, alpha) = (&analysis.friedman, analysis.settings.alpha);
    let p = friedman.decisive_p().filter(|_| analysis.pairs.len() > 1 && analysis.instances > 1)?;
    let kind = match (friedman.is_exact, friedman.p_permutation) {
        (true, _) => "exact p",
        (false, Some(_)) => "permutation p",
        (false, None) => "p",
    };
    let finding = if p <= alpha { "finds that the solvers differ" } else { "does not show that the solvers differ" };
    Some(format!("Friedman's test {finding} ({kind} = {}).", p_value(p, alpha)))
}

/// How the first solver fares against each other one.
fn pairs(analysis: &Analysis) -> String {
    let (first, alpha) = (analysis.ranking()[0].0, analysis.settings.alpha);
    let rivals = |is_chosen: &dyn Fn(&Pair) -> bool| -> Vec<&str> {
        analysis.pairs.iter().filter(|pair| is_chosen(pair)).filter_map(|pair| pair.rival_of(first)).collect()
    };
    let far_behind = rivals(&|pair| analysis.ranks_differ(pair) && pair.better.is_none());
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
        let (p, names) = (chosen.map(|pair| pair.holm_p).reduce(pick)?, rivals(is_chosen));
        Some(format!(
            "{verb} {} (p {} {})",
            listed(&names),
            if names.len() == 1 { "=" } else { bound },
            p_value(p, alpha)
        ))
    };
    let clauses = [
        clause("is better than", "≤", f64::max, &|pair| pair.better.as_deref() == Some(first)),
        clause("is worse than", "≤", f64::max, &|pair| pair.better.as_deref().is_some_and(|label| label != first)),
        clause("cannot be told from", "≥", f64::min, &|pair| pair.better.is_none()),
    ];
    let clauses: Vec<String> = clauses.into_iter().flatten().collect();
    let correction = if analysis.pairs.len() > 1 { " with Holm's correction" } else { "" };
    format!("By Wilcoxon's test{correction}, {first} {}.{by_ranks}", clauses.join(", and "))
}

fn within_instances(analysis: &Analysis) -> Option<String> {
    let tested = analysis.per_instance.iter().filter(|tests| !tests.pairs.is_empty());
    let winners: Vec<Option<&str>> = tested.map(|tests| tests.winner()).collect();
    let share = |(label, _): (&str, f64)| {
        let wins = winners.iter().filter(|&&winner| winner == Some(label)).count();
        (wins > 0).then(|| format!("{label} on {wins}"))
    };
    let shares: Vec<String> = analysis.ranking().into_iter().filter_map(share).collect();
    let (decided, instances) = (winners.iter().flatten().count(), counted(winners.len(), "instance"));
    match (winners.len(), shares.len()) {
        (0, _) => None,
        (_, 0) => Some("On no instance do one solver's runs beat all the others' (Mann-Whitney test).".to_owned()),
        _ => Some(format!(
            "On {decided} of {instances}, one solver's runs beat all the others' (Mann-Whitney test): {}.",
            listed(&shares)
        )),
    }
}

/// What became of the scores and runs that are not there.
pub(crate) fn gaps(analysis: &Analysis) -> Vec<String> {
    let gaps = &analysis.gaps;
    let last = gaps
        .ranked_last
        .iter()
        .map(|(label, instances)| format!("{label} on {}", counted(instances.len(), "instance")));
    let failed = gaps.failed_runs.iter().map(|(label, &runs)| format!("{} of {label}", counted(runs, "run")));
    let notes: [(&str, Vec<String>); 4] = [
        ("Left out of the ranks, with no score at all", gaps.solvers_left_out.clone()),
        ("Instances left out of the ranks, because some solver has no score there", gaps.instances_left_out.clone()),
        ("Ranked last for failing or having no score", last.collect()),
        ("Failed, so that the score there rests on the other runs", failed.collect()),
    ];
    notes
        .iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(note, names)| format!("{note}: {}.", listed(names)))
        .collect()
}
