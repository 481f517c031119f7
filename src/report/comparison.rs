//! What `packbench stats` prints and writes about a table of scores.

use std::path::Path;

use super::charts::{self, Cast};
use super::outputs::{closing, picture_files};
use super::png::Rasterizer;
use super::{analysis, page, table};
use crate::formats::{Error, write_atomically};
use crate::stats::{Analysis, Scores};

pub(crate) fn comparison_text(analysis: &Analysis) -> String {
    let tables = table::each(&analysis::tables(analysis), |table| table::terminal(table, false));
    tables + &closing(&[analysis::conclusions(analysis)])
}

pub(crate) fn write_comparison(
    folder: &Path,
    title: &str,
    scores: &Scores,
    analysis: &Analysis,
    png: bool,
) -> Result<(), Error> {
    let rasterizer = png.then(Rasterizer::new).transpose()?;
    let (tables, drawn) =
        (analysis::tables(analysis), charts::of_ranking(analysis, "", &Cast::of_labels(&scores.solvers)));
    let sections = [
        page::conclusions(&[analysis::conclusions(analysis)]),
        ("Tables", page::tables(tables.iter().chain(&analysis::within_instances(analysis)), 30)),
        ("Charts", page::charts(&drawn)),
    ];
    let mut write = |name: &str, contents: &[u8]| write_atomically(&folder.join(name), contents);
    write("stats.json", analysis::json(analysis).as_bytes())?;
    write("table.md", table::each(&tables, table::markdown).as_bytes())?;
    write("table.tex", table::latex(title, &tables).as_bytes())?;
    write("report.html", page::page(title, "", &sections).as_bytes())?;
    drawn
        .iter()
        .try_for_each(|chart| picture_files(&format!("charts/{}", chart.name[0]), &chart.svg, &rasterizer, &mut write))
}
