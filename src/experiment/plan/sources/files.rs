//! Instance files, by path or glob.

use std::path::{Path, PathBuf};

use super::{Entry, Site};
use crate::formats::{Error, read_instance};
use crate::model::Invalid;

pub(super) fn entries<'a>(pattern: &str, site: Site<'a>) -> Result<Vec<Entry<'a>>, Error> {
    let source = site.loader.source;
    let mut paths = vec![source.resolve(pattern)];
    if !paths[0].is_file() {
        // The experiment's own folder may have brackets in its name.
        let folder = glob::Pattern::escape(&source.resolve("").to_string_lossy());
        let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let found = glob::glob_with(&Path::new(&folder).join(pattern).to_string_lossy(), options).map_err(|fault| {
            site.error(Invalid::new(format!("`{pattern}` is no glob: {}", fault.msg), "use *, ? and [abc]"))
        })?;
        paths = found
            .collect::<Result<_, _>>()
            .map_err(|fault| Error::io("read the folder", fault.path(), fault.error()))?;
        let experiment = source.path.canonicalize().ok();
        paths.retain(|path| path.is_file() && path.canonicalize().ok() != experiment);
        paths.sort_by_cached_key(|path| natural_order(path));
    }
    if paths.is_empty() {
        let remedy = "paths are relative to the experiment file, and folders are parted by /";
        return Err(site.error(Invalid::new(format!("no file matches `{pattern}`"), remedy)));
    }
    let read = |path: PathBuf| site.loader.note(&path).and_then(|()| read_instance(&path)).map(Entry::ready);
    paths.into_iter().filter(|path| site.loader.is_new(path)).map(read).collect()
}

/// Sorts `case-9` before `case-10`, and `case-9` before `case-9-b`.
fn natural_order(path: &Path) -> String {
    let text: Vec<char> = path.with_extension("").to_string_lossy().chars().collect();
    let runs = text.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    runs.map(|run| if run.starts_with(|first: char| first.is_ascii_digit()) { format!("{run:0>20}") } else { run })
        .collect()
}
