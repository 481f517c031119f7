//! `report.html`: one file that needs no network, and reads in full without its script.

mod comparison;
mod experiment;
mod heat_map;
mod instances;
mod layouts;
mod reproduced;
mod room;
mod summary;

use base64::prelude::{BASE64_STANDARD, Engine};
pub(super) use comparison::comparison_page;
pub(super) use experiment::experiment_page;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

use super::charts::{Cast, Chart};
use super::table::{self, Table};

const SCRIPTS: [&str; 5] = [
    include_str!("script/switches.js"),
    include_str!("script/tables.js"),
    include_str!("script/instances.js"),
    include_str!("script/hover.js"),
    include_str!("script/start.js"),
];
/// More switches than these go into a menu.
const MOST_SWITCHES_IN_LINE: usize = 6;
/// A folded part of more bytes than this is built only when it is opened.
const LARGE: usize = 200_000;

/// A part of the page, under a heading.
pub(super) type Section = (&'static str, Markup);

/// Leaves out the sections that are empty. Each solver of the cast gets a switch.
pub(super) fn page(title: &str, description: &str, cast: &Cast, sections: &[Section]) -> String {
    let sections = || sections.iter().filter(|(_, content)| !content.0.is_empty());
    let anchor = |heading: &str| heading.to_lowercase().replace(' ', "-");
    // A browser hashes the script with plain line ends, whatever the checkout has.
    let script = format!("\"use strict\";\n{}", SCRIPTS.join("\n").replace('\r', ""));
    let hash = BASE64_STANDARD.encode(Sha256::digest(&script));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content={ "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" (hash) "'" };
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header {
                    h1 { (title) }
                    @if !description.is_empty() { p { (description) } }
                }
                div #bar {
                    nav { @for (heading, _) in sections() { a href={ "#" (anchor(heading)) } { (heading) } } }
                    div #controls hidden {
                        input #search type="search" placeholder="Find an instance" aria-label="Find an instance";
                        span #found .note role="status" {}
                        (switches(cast))
                    }
                }
                main { @for (heading, content) in sections() { section id=(anchor(heading)) { h2 { (heading) } (content) } } }
                (instances::dialog())
                div #hover role="tooltip" hidden {}
                script { (PreEscaped(script)) }
            }
        }
    };
    page.into_string() + "\n"
}

fn switches(cast: &Cast) -> Markup {
    let labels = cast.labels();
    let boxes = html! {
        @for label in &labels {
            label { input type="checkbox" checked autocomplete="off" name=[cast.class(label)] value=(label); (cast.swatch(label)) (cast.caption(label)) }
        }
    };
    html! {
        div #switches role="group" aria-label="Solvers to show" hidden[labels.len() < 2] {
            @if labels.len() <= MOST_SWITCHES_IN_LINE {
                (boxes)
            } @else {
                details.menu {
                    summary { "Solvers" }
                    div { p { button data-all="on" { "All" } " " button data-all="off" { "None" } } (boxes) }
                }
            }
            p #switched role="status" hidden {
                strong {} " Nothing is recomputed: ranks, tests, bests and colours still count every solver. "
                button data-all="on" { "Show all" }
            }
        }
    }
}

pub(super) fn conclusions(paragraphs: &[Vec<String>]) -> Section {
    ("Conclusions", html! { @for sentences in paragraphs { (list(sentences)) } })
}

fn list(sentences: &[String]) -> Markup {
    html! { @if !sentences.is_empty() { ul { @for sentence in sentences { li { (sentence) } } } } }
}

/// A table with more rows than `open_up_to` starts folded.
pub(super) fn tables<'a>(tables: impl IntoIterator<Item = &'a Table>, open_up_to: usize) -> Markup {
    html! {
        @for table in tables {
            (fold(&table.title, table::html(table), table.sections.iter().map(Vec::len).sum::<usize>() <= open_up_to))
        }
    }
}

/// Every SVG here is our own, with users' text escaped.
pub(super) fn charts<'a>(charts: impl IntoIterator<Item = &'a Chart>) -> Markup {
    let figures = html! {
        @for chart in charts {
            figure.chart tabindex="0" role="img" aria-label=(chart.name.join(", ")) { (PreEscaped(&chart.svg)) }
        }
    };
    html! { @if !figures.0.is_empty() { div.charts { (figures) } } }
}

/// The content may hold no other fold.
fn fold(heading: &str, content: Markup, is_open: bool) -> Markup {
    let is_deferred = !is_open && content.0.len() > LARGE;
    html! { details.fold open[is_open] { summary { (heading) } (deferred(content, is_deferred)) } }
}

/// Without scripts, a browser shows what `noscript` holds. With them it skips that quickly, and ours builds it later.
fn deferred(content: Markup, is_deferred: bool) -> Markup {
    if is_deferred {
        html! { noscript { (content) } }
    } else {
        content
    }
}
