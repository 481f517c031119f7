//! The first screen: who leads, by how much and how surely, and what a reader must know beside that.

use maud::{Markup, html};

use super::list;
use crate::report::analysis::answers;
use crate::stats::Analysis;

/// `alarms` are what went wrong, and stand first.
pub(super) fn summary(analysis: &Analysis, alarms: &[String], caveats: &[String]) -> Markup {
    html! {
        @if !alarms.is_empty() { div.alarms tabindex="0" role="region" aria-label="What went wrong" { (list(alarms)) } }
        div.cards {
            @for answer in answers(analysis) {
                div.card { h3 { (answer.question) } p.headline { (answer.headline) } p { (answer.grounds.join(" ")) } }
            }
        }
        @if !caveats.is_empty() { div.caveats { (list(caveats)) } }
    }
}
