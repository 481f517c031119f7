//! The view of each instance: its rows of the tables, and whatever else the page has on it.

use std::collections::HashMap;

use maud::{Markup, html};

use super::{LARGE, deferred};
use crate::report::table::{Table, html_by_instance};

/// Without a script, so many views start unfolded.
const MOST_OPEN: usize = 6;

/// The instances that have a view.
pub(super) struct Anchors<'a> {
    names: Vec<&'a str>,
    places: HashMap<&'a str, usize>,
}

impl<'a> Anchors<'a> {
    pub fn new(names: impl Iterator<Item = &'a str>) -> Anchors<'a> {
        let names: Vec<&str> = names.collect();
        Anchors { places: names.iter().copied().zip(0..).collect(), names }
    }

    pub fn link(&self, name: &str) -> Markup {
        html! { @if let Some(&place) = self.places.get(name) { a href={ "#" (id(place)) } { (name) } } @else { (name) } }
    }
}

fn id(place: usize) -> String {
    format!("instance-{}", place + 1)
}

/// A view has the instance's rows of `tables`, or else those of `fallback`, and then what `more` gives for its place.
pub(super) fn views(
    anchors: &Anchors,
    tables: &[&Table],
    fallback: Option<&Table>,
    mut more: impl FnMut(usize) -> Markup,
) -> Markup {
    let split = |table| (table, html_by_instance(table));
    let (tables, fallback): (Vec<_>, Vec<_>) =
        (tables.iter().copied().map(split).collect(), fallback.into_iter().map(split).collect());
    let rows_of = |name: &str, tables: &[(&Table, HashMap<&str, Markup>)]| {
        html! { @for (table, rows) in tables { @if let Some(rows) = rows.get(name) { div { h3 { (table.title) } (rows) } } } }
    };
    let view = |(place, name): (usize, &&str)| {
        let rows = Some(rows_of(name, &tables)).filter(|rows| !rows.0.is_empty());
        html! { div.rows { (rows.unwrap_or_else(|| rows_of(name, &fallback))) } (more(place)) }
    };
    let views: Vec<Markup> = anchors.names.iter().enumerate().map(view).collect();
    let is_open = views.len() <= MOST_OPEN;
    let is_deferred = !is_open && views.iter().map(|view| view.0.len()).sum::<usize>() > LARGE;
    html! {
        @if !views.is_empty() {
            div.instances {
                @for (place, (name, view)) in anchors.names.iter().zip(views).enumerate() {
                    details open[is_open] { summary { (name) } div.view id=(id(place)) { (deferred(view, is_deferred)) } }
                }
            }
        }
    }
}

/// The script shows one view at a time in this.
pub(super) fn dialog() -> Markup {
    html! {
        dialog aria-labelledby="viewed" {
            div.head {
                h2 #viewed {}
                button data-step="-1" { "Previous" }
                button data-step="1" { "Next" }
                button #close autofocus { "Close" }
            }
        }
    }
}
