//! Every pair at a glance: how far the row's score lies from the column's, and who is better.

use std::collections::HashMap;

use maud::html;

use super::text::{GREY, MARGIN, Paragraph, SIZE, text_width, widest};
use super::{Cast, Chart, Format, MOST_LETTERS, titled};
use crate::experiment::plan::charts::Kind;
use crate::report::analysis::{is_unbounded, magnitude};
use crate::report::shortened;
use crate::stats::{Analysis, EffectUnit, MOST_SOLVERS_IN_DETAIL, Pair};

/// In pixels: a cell's height, the room above the first row, and the size of an entry of the legend.
const ROW: f64 = 30.0;
const HEAD: f64 = 46.0;
const LEGEND_ENTRY: f64 = 180.0;
const LEGEND_ROW: f64 = 24.0;

/// What a cell can say: its sign, which serves where colour does not, its fill, and its line in the legend.
type Finding = (&'static str, &'static str, &'static str);
const BETTER: Finding = ("▲", "#A9D3EE", "the row is better");
const WORSE: Finding = ("▼", "#F5C5A3", "the row is worse");
const UNDECIDED: Finding = ("", "#F0F0F0", "no difference shown");
const FINDINGS: [Finding; 3] = [BETTER, WORSE, UNDECIDED];

pub(super) fn chart(analysis: &Analysis, title: &str, cast: &Cast) -> Option<Chart> {
    let labels: Vec<&str> = analysis.ranking().iter().take(MOST_SOLVERS_IN_DETAIL).map(|(label, _)| *label).collect();
    let detailed = analysis.pairs.iter().filter(|pair| pair.detail.is_some());
    let pairs: HashMap<(&str, &str), &Pair> =
        detailed.flat_map(|pair| [((&*pair.a, &*pair.b), pair), ((&*pair.b, &*pair.a), pair)]).collect();
    let row = |own: &&str| labels.iter().map(|other| cell(pairs.get(&(*own, *other))?, own, analysis)).collect();
    let rows: Vec<Vec<Option<(Finding, String)>>> = labels.iter().map(row).collect();
    let column = rows.iter().flatten().flatten().map(|(_, text)| text_width(text, SIZE) + 12.0).reduce(f64::max)?;
    let captions: Vec<String> = labels.iter().map(|label| shortened(&cast.caption(label), MOST_LETTERS)).collect();
    let format = Format { height: None, ..cast.format(Kind::Pairs, None) };
    let (column, left) = (column.max(64.0).ceil(), MARGIN + 70.0 + widest(&captions));
    let width = format.pixels_across(left + column * labels.len() as f64 + MARGIN);
    let heading = Paragraph::title(&titled(title, &format!("Each pair, by {}", analysis.settings.ranked_by)), width);
    let (notes, top) = (Paragraph::notes(&notes(analysis, labels.len()), width), MARGIN + heading.height() + HEAD);
    let (bottom, legend_columns) = (top + ROW * labels.len() as f64 + 10.0, ((width / LEGEND_ENTRY) as usize).max(1));
    let foot = bottom + LEGEND_ROW * FINDINGS.len().div_ceil(legend_columns) as f64;
    let x = |place: usize| left + column * place as f64;
    let drawing = html! {
        (heading.draw(MARGIN))
        text x=(left) y=(top - 26.0) fill=(GREY) { "against solver" }
        @for (place, ((label, caption), cells)) in labels.iter().zip(&captions).zip(&rows).enumerate() {
            @let y = top + ROW * place as f64;
            g class=[cast.class(label)] {
                text x=(x(place) + column / 2.0) y=(top - 8.0) text-anchor="middle" { (place + 1) }
                text x=(MARGIN + 16.0) y=(y + 19.0) text-anchor="end" { (place + 1) }
                (cast.pen(label).sample((MARGIN + 24.0, y + 14.0), 30.0))
                text x=(MARGIN + 60.0) y=(y + 19.0) { (caption) }
                @for (other, cell) in cells.iter().enumerate() {
                    @if let Some(((_, fill, meaning), text)) = cell {
                        g class=[cast.class(labels[other])] {
                            title { (caption) " against " (captions[other]) "\n" (text) ": " (meaning) }
                            rect x=(x(other)) y=(y) width=(column - 2.0) height=(ROW - 2.0) fill=(fill) {}
                            text x=(x(other) + column / 2.0) y=(y + 19.0) text-anchor="middle" { (text) }
                        }
                    }
                }
            }
        }
        @for (place, (sign, fill, meaning)) in FINDINGS.into_iter().enumerate() {
            @let x = MARGIN + LEGEND_ENTRY * (place % legend_columns) as f64;
            @let y = bottom + LEGEND_ROW * (place / legend_columns) as f64;
            rect x=(x) y=(y) width="26" height="18" fill=(fill) {}
            text x=(x + 13.0) y=(y + 14.0) text-anchor="middle" { (sign) " " }
            text x=(x + 32.0) y=(y + 14.0) { (meaning) }
        }
        (notes.draw(foot))
    };
    Some(Chart::of_group("pairs", title, format.svg(width, foot + notes.height() + 6.0, &drawing)))
}

fn cell(pair: &Pair, own: &str, analysis: &Analysis) -> Option<(Finding, String)> {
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
