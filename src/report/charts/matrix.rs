//! Every pair at a glance: how far the row's score lies from the column's, and who is better.

use std::collections::HashMap;

use maud::html;

use super::{Cast, Chart, MOST_LETTERS, text_width, titled};
use crate::report::analysis::{is_unbounded, magnitude};
use crate::report::shortened;
use crate::stats::{Analysis, EffectUnit, MOST_SOLVERS_IN_DETAIL, Pair};

/// In pixels: a cell's height, the room above the first row, and the margin.
const ROW: f64 = 30.0;
const TOP: f64 = 88.0;
const MARGIN: f64 = 20.0;

/// What a cell can say: its sign, which serves where colour does not, its fill, and its line in the legend.
type Kind = (&'static str, &'static str, &'static str);
const BETTER: Kind = ("▲", "#A9D3EE", "the row is better");
const WORSE: Kind = ("▼", "#F5C5A3", "the row is worse");
const UNDECIDED: Kind = ("", "#F0F0F0", "no difference shown");

pub(super) fn chart(analysis: &Analysis, title: &str, cast: &Cast) -> Option<Chart> {
    let labels: Vec<&str> = analysis.ranking().iter().take(MOST_SOLVERS_IN_DETAIL).map(|(label, _)| *label).collect();
    let detailed = analysis.pairs.iter().filter(|pair| pair.detail.is_some());
    let pairs: HashMap<(&str, &str), &Pair> =
        detailed.flat_map(|pair| [((&*pair.a, &*pair.b), pair), ((&*pair.b, &*pair.a), pair)]).collect();
    let row = |own: &&str| labels.iter().map(|other| cell(pairs.get(&(*own, *other))?, own, analysis)).collect();
    let rows: Vec<Vec<Option<(Kind, String)>>> = labels.iter().map(row).collect();
    let column = rows.iter().flatten().flatten().map(|(_, text)| text_width(text, 13.0) + 12.0).reduce(f64::max)?;
    let captions: Vec<String> = labels.iter().map(|label| shortened(&cast.caption(label), MOST_LETTERS)).collect();
    let (column, left) = (column.max(64.0).ceil(), (MARGIN + 70.0 + widest(&captions, 14.0)).ceil());
    let heading = shortened(&titled(title, &format!("Each pair, by {}", analysis.settings.ranked_by)), MOST_LETTERS);
    let (notes, bottom) = (notes(analysis, labels.len()), TOP + ROW * labels.len() as f64);
    let text = widest(&notes, 13.0).max(text_width(&heading, 16.0)) + MARGIN;
    let width = ((left + column * labels.len() as f64).max(text) + MARGIN).max(820.0).ceil();
    let height = bottom + 56.0 + 20.0 * notes.len() as f64;
    let x = |place: usize| left + column * place as f64;
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox=(format!("0 0 {width} {height}")) font-family="sans-serif" font-size="13" {
            rect width=(width) height=(height) fill="white" {}
            text x=(MARGIN) y="28" font-size="16" { (heading) }
            text x=(left) y=(TOP - 30.0) fill="#555555" { "against solver" }
            @for (place, ((label, caption), cells)) in labels.iter().zip(&captions).zip(&rows).enumerate() {
                @let y = TOP + ROW * place as f64;
                text x=(x(place) + column / 2.0) y=(TOP - 8.0) text-anchor="middle" { (place + 1) }
                text x=(MARGIN + 16.0) y=(y + 20.0) text-anchor="end" { (place + 1) }
                path d=(format!("M{} {}h20", MARGIN + 26.0, y + 15.0)) stroke=(cast.pen(label).hex()) stroke-width="3" {}
                text x=(MARGIN + 54.0) y=(y + 20.0) font-size="14" { (caption) }
                @for (other, cell) in cells.iter().enumerate() {
                    @if let Some(((_, fill, _), text)) = cell {
                        rect x=(x(other)) y=(y) width=(column - 2.0) height=(ROW - 2.0) fill=(fill) {}
                        text x=(x(other) + column / 2.0) y=(y + 19.0) text-anchor="middle" { (text) }
                    }
                }
            }
            @for (place, (sign, fill, meaning)) in [BETTER, WORSE, UNDECIDED].into_iter().enumerate() {
                @let x = MARGIN + 180.0 * place as f64;
                rect x=(x) y=(bottom + 16.0) width="26" height="18" fill=(fill) {}
                text x=(x + 13.0) y=(bottom + 30.0) text-anchor="middle" { (sign) " " }
                text x=(x + 34.0) y=(bottom + 30.0) { (meaning) }
            }
            @for (line, note) in notes.iter().enumerate() {
                text x=(MARGIN) y=(bottom + 58.0 + 20.0 * line as f64) fill="#555555" { (note) }
            }
        }
    };
    Some(Chart::of_group("pairs", title, svg.into_string()))
}

fn widest(texts: &[String], size: f64) -> f64 {
    texts.iter().map(|text| text_width(text, size)).fold(0.0, f64::max)
}

fn cell(pair: &Pair, own: &str, analysis: &Analysis) -> Option<(Kind, String)> {
    let kind = pair.verdict.better.as_deref().map_or(UNDECIDED, |better| if better == own { BETTER } else { WORSE });
    let estimate = pair.effect_of(own)?.estimate;
    let unit = if analysis.effect_unit == EffectUnit::Percent { "%" } else { "" };
    let figure = match if estimate < 0.0 { "−" } else { "+" } {
        _ if estimate == 0.0 => "0".to_owned(),
        sign if is_unbounded(estimate, analysis) => format!("{sign}∞"),
        sign => format!("{sign}{}{unit}", magnitude(estimate)),
    };
    let equivalent = if pair.is_equivalent() { "≈" } else { "" };
    Some((kind, format!("{}{equivalent} {figure}", kind.0).trim_start().to_owned()))
}

fn notes(analysis: &Analysis, shown: usize) -> Vec<String> {
    let (settings, solvers) = (&analysis.settings, analysis.mean_ranks.len());
    let side = if analysis.is_maximized.is_some() { "above" } else { "behind" };
    let notes = [
        Some(format!("A cell says how far the row's score lies {side} the column's on a typical instance.")),
        Some(format!(
            "Colours are by Wilcoxon's test on {} differences with Holm's correction, at {}.",
            analysis.differences.name(),
            settings.alpha
        )),
        settings.rope.map(|rope| format!("≈ marks a pair that is shown to lie within {rope}.")),
        (shown < solvers).then(|| format!("These are the best {shown} of {solvers} solvers.")),
    ];
    notes.into_iter().flatten().collect()
}
