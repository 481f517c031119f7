//! The page of `packbench stats`.

use maud::html;

use super::heat_map::{heat_map, scores_table};
use super::instances::{Anchors, views};
use super::summary::summary;
use super::{charts, conclusions, page, tables};
use crate::report::analysis;
use crate::report::charts::{Cast, Chart};
use crate::report::table::Table;
use crate::stats::Analysis;

const MOST_OPEN_ROWS: usize = 30;

pub(in crate::report) fn comparison_page(title: &str, analysis: &Analysis, cast: &Cast, drawn: &[Chart]) -> String {
    let (scores, within) = (scores_table(analysis), analysis::within_instances(analysis));
    let mut names: Vec<&str> = scores.iter().flat_map(|it| &it.sections[0]).map(|row| row[0].text.as_str()).collect();
    names.dedup();
    let (anchors, caveats) = (Anchors::new(names.into_iter()), analysis::gaps(analysis));
    let mut sentences = analysis::conclusions(analysis);
    sentences.retain(|sentence| !caveats.contains(sentence));
    let of_instances: Vec<&Table> = scores.iter().chain(&within).collect();
    let sections = [
        ("Summary", summary(analysis, &[], &caveats)),
        ("Heat map", heat_map(analysis, cast, &anchors)),
        conclusions(&[sentences]),
        ("Charts", charts(drawn)),
        ("Tables", tables(analysis::tables(analysis).iter().chain(&within), MOST_OPEN_ROWS)),
        ("Instances", views(&anchors, &of_instances, None, |_| html! {})),
    ];
    page(title, "", cast, &sections)
}
