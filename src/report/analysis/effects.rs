//! By how much solvers differ, and whether that matters, in plain words.

use super::p_value;
use crate::report::{listed, significant};
use crate::stats::{Analysis, Effect, EffectUnit, Pair, Posterior};

/// The sentences hold the first solver against so many of the next. The tables have the others.
const MOST_RIVALS: usize = 4;

pub(super) fn sentences(analysis: &Analysis) -> Vec<String> {
    let ranking = analysis.ranking();
    let first = ranking[0].0;
    let pair_with = |rival: &str| analysis.pairs.iter().find(|pair| pair.rival_of(first) == Some(rival));
    let rivals: Vec<(&str, &Pair)> =
        ranking[1..].iter().take(MOST_RIVALS).filter_map(|&(rival, _)| Some((rival, pair_with(rival)?))).collect();
    let sentences =
        [by_how_much(analysis, first, &rivals), equivalent(analysis, first), bayesian(analysis, first, &rivals)];
    sentences.into_iter().flatten().collect()
}

fn by_how_much(analysis: &Analysis, first: &str, rivals: &[(&str, &Pair)]) -> Option<String> {
    let effects: Vec<(&str, &Pair, Effect)> =
        rivals.iter().filter_map(|&(rival, pair)| Some((rival, pair, pair.effect_of(first)?))).collect();
    let has_intervals = effects.first()?.2.interval.is_some();
    let parts: Vec<String> =
        effects.iter().map(|(rival, _, effect)| format!("against {rival}, {}", in_words(*effect, analysis))).collect();
    let intervals = if has_intervals {
        format!("{} intervals", level(analysis))
    } else {
        "too few instances for intervals".to_owned()
    };
    let mut text = format!("On a typical instance ({intervals}), the score of {first} is: {}.", parts.join("; "));
    let is_favoured = |effect: &Effect| (effect.estimate > 0.0) == (analysis.is_maximized == Some(true));
    let agrees = |(rival, pair, effect): &&(&str, &Pair, Effect)| {
        let shown = effect.is_clear().then(|| if is_favoured(effect) { first } else { *rival });
        shown == pair.verdict.better.as_deref()
    };
    let odd: Vec<&str> = effects.iter().filter(|effect| !agrees(effect)).map(|(rival, ..)| *rival).collect();
    if !odd.is_empty() {
        text += &format!(
            " For {} the interval and the test disagree: an interval counts ties, takes {} differences, and is for \
             one pair alone. The test decides who is better.",
            listed(&odd),
            if analysis.effect_unit == EffectUnit::Percent { "relative" } else { "absolute" }
        );
    }
    Some(text)
}

fn equivalent(analysis: &Analysis, first: &str) -> Option<String> {
    let alike = || analysis.pairs.iter().filter(|pair| pair.is_equivalent() && pair.rival_of(first).is_some());
    let p = alike().filter_map(|pair| Some(pair.detail.as_ref()?.equivalence.as_ref()?.holm_p)).reduce(f64::max)?;
    let names: Vec<&str> = alike().filter_map(|pair| pair.rival_of(first)).collect();
    let differs = alike().any(|pair| pair.verdict.better.is_some());
    Some(format!(
        "{first} is practically equivalent to {}: the typical difference{} lies within {} (two one-sided tests, p {} {}).",
        listed(&names),
        if differs { ", even where it is real," } else { "" },
        analysis.settings.rope?,
        if names.len() == 1 { "=" } else { "≤" },
        p_value(p, analysis.settings.alpha)
    ))
}

/// On few instances the probabilities are near 0 or 1 whatever the truth, so no sentence quotes them.
fn bayesian(analysis: &Analysis, first: &str, rivals: &[(&str, &Pair)]) -> Option<String> {
    let (rival, pair) = rivals.first().filter(|_| analysis.instances >= analysis.instances_needed)?;
    let posterior = pair.detail.as_ref()?.bayesian?;
    let (a, b) = (posterior.a_better, posterior.b_better);
    let [ahead, level, behind] =
        if pair.a == first { [a, posterior.equivalent, b] } else { [b, posterior.equivalent, a] }.map(probability);
    let caveat = doubt(pair, posterior, analysis.settings.alpha).unwrap_or_default();
    Some(format!(
        "By the Bayesian signed-rank test, the probability is {ahead} that {first} typically beats {rival} by more \
         than {}, {level} that they lie within that, and {behind} that {rival} does so to {first}.{caveat}",
        analysis.settings.rope?
    ))
}

/// With no true difference, or one at the edge of the region, a probability is high more often than alpha allows.
fn doubt(pair: &Pair, posterior: Posterior, alpha: f64) -> Option<&'static str> {
    let is_sure = |probability: f64| probability >= 1.0 - alpha;
    let is_unshown = |probability, label| is_sure(probability) && pair.verdict.better.as_ref() != Some(label);
    if is_unshown(posterior.a_better, &pair.a) || is_unshown(posterior.b_better, &pair.b) {
        return Some(" Wilcoxon's stricter test does not show that lead.");
    }
    (is_sure(posterior.equivalent) && !pair.is_equivalent())
        .then_some(" The stricter one-sided tests do not show equivalence.")
}

/// Never a flat 0 or 1, which a sample cannot show.
pub(super) fn probability(probability: f64) -> String {
    match probability {
        ..0.01 => "< 0.01".to_owned(),
        _ if probability > 0.99 => "> 0.99".to_owned(),
        _ => format!("{probability:.2}"),
    }
}

pub(super) fn level(analysis: &Analysis) -> String {
    format!("{}%", significant(100.0 * (1.0 - analysis.settings.alpha), 6))
}

/// A figure of an effect, without its sign or unit.
pub(in crate::report) fn magnitude(figure: f64) -> String {
    significant(figure.abs(), if figure.abs() < 10.0 { 2 } else { 3 })
}

/// Whether failures or zeros leave the figure without a size.
pub(in crate::report) fn is_unbounded(figure: f64, analysis: &Analysis) -> bool {
    figure.is_infinite() || (analysis.effect_unit == EffectUnit::Percent && figure == -100.0)
}

/// Such as "2.1% smaller (1.4 to 2.9)".
pub(super) fn in_words(effect: Effect, analysis: &Analysis) -> String {
    let unit = if analysis.effect_unit == EffectUnit::Percent { "%" } else { "" };
    let [below, above] = if analysis.is_maximized.is_some() { ["smaller", "larger"] } else { ["better", "worse"] };
    let words = |figure: f64| match if figure < 0.0 { below } else { above } {
        _ if figure == 0.0 => "level".to_owned(),
        side if is_unbounded(figure, analysis) => format!("immeasurably {side}"),
        side => format!("{}{unit} {side}", magnitude(figure)),
    };
    let interval = effect.interval.map_or(String::new(), |[low, high]| {
        let is_one_sided = effect.estimate != 0.0 && (low >= 0.0 || high <= 0.0);
        if low == 0.0 && high == 0.0 {
            " (0 to 0)".to_owned()
        } else if is_one_sided && !is_unbounded(low, analysis) && !is_unbounded(high, analysis) {
            let (near, far) = if effect.estimate > 0.0 { (low, high) } else { (high, low) };
            format!(" ({} to {})", magnitude(near), magnitude(far))
        } else {
            format!(" ({} to {})", words(low), words(high))
        }
    });
    words(effect.estimate) + &interval
}
