//! Paper-style tables: built once as text, then written for the terminal, Markdown, LaTeX and HTML.

mod build;
mod fit;
mod footers;
mod html;
mod latex;
mod markdown;
mod sheet;
mod terminal;

pub(super) use build::build;
pub(super) use html::{html, html_by_instance};
pub(super) use latex::latex;
pub(super) use markdown::markdown;
pub(super) use terminal::terminal;

/// Stands where there is no value.
const ABSENT: &str = "-";

#[derive(Default)]
pub(super) struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    /// Blocks of rows, with a rule between each two.
    pub sections: Vec<Vec<Vec<Entry>>>,
    pub notes: Vec<String>,
}

impl Table {
    /// A table of one section, unless there are no rows. A heading that starts with `<` stands over text.
    pub fn plain(title: &str, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Option<Table> {
        let column = |heading: &&str| Column {
            group: String::new(),
            heading: heading.trim_start_matches('<').to_owned(),
            is_text: heading.starts_with('<'),
        };
        let rows: Vec<Vec<Entry>> = rows.map(|row| row.into_iter().map(Entry::from).collect()).collect();
        let (title, columns) = (title.to_owned(), headings.iter().map(column).collect());
        (!rows.is_empty()).then(|| Table { title, columns, sections: vec![rows], notes: Vec::new() })
    }
}

/// Several tables in one format, with an empty line between each two.
pub(super) fn each(tables: &[Table], render: impl Fn(&Table) -> String) -> String {
    tables.iter().map(render).collect::<Vec<_>>().join("\n")
}

pub(super) struct Column {
    /// The heading above a run of columns, or nothing.
    pub group: String,
    pub heading: String,
    pub is_text: bool,
}

#[derive(Clone, Default)]
pub(super) struct Entry {
    pub text: String,
    pub is_best: bool,
}

impl From<String> for Entry {
    fn from(text: String) -> Entry {
        Entry { text, is_best: false }
    }
}
