//! What `packbench stats` prints and writes about a table of scores.

use std::path::Path;

use super::charts::{self, Cast, Format};
use super::converter::{Converter, Copies};
use super::outputs::closing;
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
    copies: Copies,
    format: Format,
) -> Result<(), Error> {
    let (converter, cast) = (Converter::new(copies)?, Cast::of_labels(&scores.solvers).in_format(format));
    let (tables, drawn) = (analysis::tables(analysis), charts::of_ranking(analysis, "", &cast));
    let mut write = |name: &str, contents: &[u8]| write_atomically(&folder.join(name), contents);
    write("stats.json", analysis::json(analysis).as_bytes())?;
    write("table.md", table::each(&tables, table::markdown).as_bytes())?;
    write("table.tex", table::latex(title, &tables).as_bytes())?;
    write("report.html", page::comparison_page(title, analysis, &cast, &drawn).as_bytes())?;
    drawn.iter().try_for_each(|chart| converter.write(&format!("charts/{}", chart.name[0]), &chart.svg, &mut write))
}
