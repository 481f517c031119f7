//! The best layouts on the page: one for each instance, and each solver's side by side.

use maud::{Markup, PreEscaped, html};

use super::fold;
use super::instances::Anchors;
use super::room::Room;
use crate::experiment::plan::Cell;
use crate::experiment::run::{Results, Run};
use crate::report::charts::Cast;
use crate::report::picture::{bare_picture, size_and_density};
use crate::report::significant;
use crate::stats::is_tie;

const GALLERY_BYTES: usize = 4 << 20;
/// A larger gallery starts folded.
const MOST_OPEN_PICTURES: usize = 15;

/// A solver's best run on an instance.
struct Best<'a> {
    value: f64,
    cell: &'a Cell,
    run: &'a Run,
}

/// Best first.
fn bests(results: &Results, instance: usize) -> Vec<Best<'_>> {
    let cells = results.of_instance(instance);
    let mut bests: Vec<Best> = cells
        .filter_map(|(cell, runs)| Some(Best { value: runs.best()?, cell, run: runs.showcase.as_ref()? }))
        .collect();
    let sign = if results.plan.instances[instance].objective().is_maximized() { -1.0 } else { 1.0 };
    bests.sort_by(|a, b| (sign * a.value).total_cmp(&(sign * b.value)));
    bests
}

fn figure(results: &Results, best: &Best, class: Option<String>, heading: &Markup) -> Markup {
    let (instance, layout) = (&results.plan.instances[best.cell.instance], &best.run.outcome.placements);
    html! {
        figure class=[class] {
            (PreEscaped(bare_picture(instance, layout)))
            figcaption {
                (heading) br;
                (instance.objective().quantity()) " " (significant(best.value, 7)) " in run " (best.run.number) br;
                span.note { (size_and_density(instance, layout, best.value)) }
            }
        }
    }
}

pub(super) fn side_by_side(results: &Results, instance: usize, cast: &Cast) -> Markup {
    let bests = bests(results, instance);
    html! {
        @if let Some(first) = bests.first() {
            h3 { "Each solver's best layout" }
            div.gallery {
                @for best in &bests {
                    @let label = results.plan.names(best.cell).1;
                    (figure(results, best, cast.class(label), &html! {
                        strong { (cast.caption(label)) }
                        @if bests.len() > 1 && is_tie(best.value, first.value) { " " span.badge.better { "best" } }
                    }))
                }
            }
        }
    }
}

pub(super) fn gallery(results: &Results, cast: &Cast, anchors: &Anchors) -> Markup {
    let (mut room, instances) = (Room::of(GALLERY_BYTES), results.plan.instances.len());
    let figures = html! {
        @for best in (0..instances).filter_map(|instance| bests(results, instance).into_iter().next()) {
            @let (name, label) = results.plan.names(best.cell);
            @let heading = html! { strong { (anchors.link(name)) } ", by " (cast.caption(label)) };
            @if let Some(figure) = room.take(|| figure(results, &best, None, &heading)) { (figure) }
        }
    };
    html! {
        @if !figures.0.is_empty() || room.is_full() {
            (fold("The best verified layout of each instance", html! { div.gallery { (figures) } }, instances <= MOST_OPEN_PICTURES))
            p.note {
                @if room.is_full() { "Not every instance fits this page. " }
                "The folder layouts/ has each solver's best, as JSON and SVG."
            }
        }
    }
}
