//! Who leads, by how much and how surely, in a few words each. No answer stands without its grounds.

use super::effects::{in_words, level};
use super::sentences::{conclusions, has_contest, leader, pairs, within_instances};
use crate::report::{counted, listed};
use crate::stats::{Analysis, Effect};

pub(in crate::report) struct Answer {
    pub question: &'static str,
    pub headline: String,
    pub grounds: Vec<String>,
}

pub(in crate::report) fn answers(analysis: &Analysis) -> Vec<Answer> {
    if has_contest(analysis) {
        return [Some(who(analysis)), by_how_much(analysis), Some(how_surely(analysis))]
            .into_iter()
            .flatten()
            .collect();
    }
    let (headline, grounds) = match analysis.ranking()[..] {
        [(only, _)] => (
            "Nobody is ranked",
            vec![format!("Only {only} has scores, on {}.", counted(analysis.instances, "instance"))],
        ),
        [] => ("Nobody is ranked", conclusions(analysis).into_iter().take(1).collect()),
        _ => ("They tie", conclusions(analysis).into_iter().take(1).collect()),
    };
    vec![Answer { question: "Who leads", headline: headline.to_owned(), grounds }]
}

fn who(analysis: &Analysis) -> Answer {
    let ranking = analysis.ranking();
    let first: Vec<&str> = ranking.iter().filter(|(_, rank)| *rank == ranking[0].1).map(|(label, _)| *label).collect();
    let verb = if first.len() == 1 { "ranks first" } else { "share the first rank" };
    Answer { question: "Who leads", headline: format!("{} {verb}", listed(&first)), grounds: vec![leader(analysis)] }
}

fn by_how_much(analysis: &Analysis) -> Option<Answer> {
    let ranking = analysis.ranking();
    let (first, second) = (ranking[0].0, ranking[1].0);
    let effect = analysis.pairs.iter().find(|pair| pair.rival_of(first) == Some(second))?.effect_of(first)?;
    let estimate = in_words(Effect { interval: None, ..effect }, analysis);
    let interval = match effect.interval {
        Some(_) => format!("The brackets hold the {} interval.", level(analysis)),
        None => "There are too few instances for an interval.".to_owned(),
    };
    let sentence = format!(
        "On a typical instance, the score of {first} against that of {second}, the next by rank, is {}.",
        in_words(effect, analysis)
    );
    Some(Answer {
        question: "By how much",
        headline: format!("Typically {estimate}"),
        grounds: vec![sentence, interval],
    })
}

fn how_surely(analysis: &Analysis) -> Answer {
    let first = analysis.ranking()[0].0;
    let own = analysis.pairs.iter().filter_map(|pair| Some((pair.rival_of(first)?, pair.verdict.better.as_deref())));
    let own: Vec<(&str, Option<&str>)> = own.collect();
    let wins = own.iter().filter(|(_, better)| *better == Some(first)).count();
    let stronger: Vec<&str> = own.iter().filter(|(rival, better)| *better == Some(rival)).map(|it| it.0).collect();
    let headline = match wins {
        _ if analysis.instances < analysis.instances_needed => "Too few instances".to_owned(),
        _ if !stronger.is_empty() => format!("The test prefers {}", listed(&stronger)),
        0 => "No lead is shown".to_owned(),
        _ if own.len() == 1 => format!("Better than {}", own[0].0),
        _ if wins == own.len() => format!("Better than all {wins} rivals"),
        _ => format!("Better than {wins} of {} rivals", own.len()),
    };
    let grounds = [pairs(analysis)].into_iter().chain(within_instances(analysis).into_iter().take(1)).collect();
    Answer { question: "How surely", headline, grounds }
}
