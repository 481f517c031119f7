//! Whether `packbench stats` or `packbench compare` may write its files into a folder.

use std::fs;
use std::path::Path;

use crate::formats::Error;

/// The files that say nothing of their maker, or that a user could have under the same name.
const FILES: [&str; 3] = ["report.html", "table.md", "table.tex"];
/// In the head of every page that packbench writes.
const PAGE_MARK: &str = r#"content="default-src 'none'; style-src 'unsafe-inline'"#;

pub(crate) fn check_comparison_folder(folder: &Path) -> Result<(), Error> {
    check(folder, "stats.json", "\"mean_ranks\"", ["charts/critical-difference.svg", "charts/performance-profile.svg"])
}

pub(crate) fn check_change_folder(folder: &Path) -> Result<(), Error> {
    check(folder, "compare.json", "\"unpaired_solvers\"", ["charts/change-in-value.svg", "charts/change-in-time.svg"])
}

/// Files of those names are replaced only where the same command's earlier numbers and page stand beside them.
fn check(folder: &Path, numbers: &str, mark: &str, charts: [&str; 2]) -> Result<(), Error> {
    if folder.join("manifest.json").exists() {
        let problem = "the folder holds an experiment's results, whose tables and page would be replaced";
        return Err(Error::new(problem, "give --out another folder").in_file(folder));
    }
    let holds = |name: &str, mark: &str| fs::read_to_string(folder.join(name)).is_ok_and(|text| text.contains(mark));
    let has_our_numbers = holds(numbers, mark);
    if has_our_numbers && holds("report.html", PAGE_MARK) {
        return Ok(());
    }
    let names = FILES.into_iter().chain(charts).chain((!has_our_numbers).then_some(numbers));
    match names.map(|name| folder.join(name)).find(|path| path.metadata().is_ok_and(|found| found.len() > 0)) {
        Some(path) => {
            let problem = "the file exists and is no part of an earlier comparison, so it is kept";
            Err(Error::new(problem, "give --out another folder, or remove the file first").in_file(&path))
        }
        None => Ok(()),
    }
}
