//! A file of one kind, given where another kind belongs.

use std::io::Read;
use std::path::Path;

use super::Error;
use super::shell::quote;

/// So much of a file is searched for the keys that tell its kind.
const SEARCHED_BYTES: u64 = 1 << 20;
const OTHER_ENDINGS: [&str; 9] = ["csv", "tsv", "xlsx", "xls", "ods", "json", "xml", "svg", "dxf"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FileKind {
    Instance,
    Experiment,
    Layout,
    Results,
    /// A table, a drawing, or another program's file.
    Other,
}

impl FileKind {
    /// The error for a file that could not be read as this kind: a better one, if the file is plainly of another.
    pub fn explain(self, path: &Path, error: Error) -> Error {
        let Some(found) = FileKind::of(path).filter(|&found| found != self) else { return error };
        let file = quote(&path.to_string_lossy());
        let remedy = match (found, self) {
            (FileKind::Instance, FileKind::Layout) | (FileKind::Layout, FileKind::Instance) => {
                "the instance comes first, as in: packbench verify INSTANCE LAYOUT".to_owned()
            }
            (FileKind::Instance, _) => {
                format!("list it in an experiment's `instances`, or pack it: packbench solve {file}")
            }
            (FileKind::Experiment, FileKind::Instance) => {
                format!("if a pattern in `instances` matches it, narrow that; to run it: packbench run {file}")
            }
            (FileKind::Experiment, FileKind::Layout) => "give a layout's JSON file, such as `solve` writes".to_owned(),
            (FileKind::Experiment, _) => format!("run it, and give its results: packbench run {file}"),
            (FileKind::Layout, _) => format!("to check it: packbench verify INSTANCE {file}"),
            (FileKind::Results, FileKind::Other) => "give the file runs.csv in it".to_owned(),
            (FileKind::Results, _) => format!("for its tables and page: packbench report {file}"),
            (FileKind::Other, FileKind::Experiment) => {
                format!("`packbench stats` tests a table of scores; to pack parts or shapes: packbench solve {file}")
            }
            (FileKind::Other, _) => return error,
        };
        let problem = match found {
            FileKind::Other => "this is no experiment, which is a TOML file".to_owned(),
            _ => format!("this is {}, and not {}", found.noun(), self.noun()),
        };
        Error::new(problem, remedy).in_file(path)
    }

    fn noun(self) -> &'static str {
        match self {
            FileKind::Instance => "an instance",
            FileKind::Experiment => "an experiment",
            FileKind::Layout => "a layout",
            FileKind::Results => "a results folder",
            FileKind::Other => "a table",
        }
    }

    fn of(path: &Path) -> Option<FileKind> {
        // A pipe cannot be read again.
        if !path.is_file() {
            return ["manifest.json", "journal.jsonl"]
                .iter()
                .all(|name| path.join(name).is_file())
                .then_some(FileKind::Results);
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path).ok()?.take(SEARCHED_BYTES).read_to_end(&mut bytes).ok()?;
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let has = |starts: &[&str]| {
            text.lines().any(|line| starts.iter().any(|start| line.replace([' ', '\t'], "").starts_with(start)))
        };
        let is_instance = has(&["[[items]]", "[items]", "items=[", "[container]"]);
        let is_experiment = has(&["[[solvers]]", "[solvers]", "solvers=[", "instances="]);
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (is_instance, is_experiment) {
            _ if text.trim_start().starts_with('{') && text.contains("\"placements\"") => Some(FileKind::Layout),
            (true, false) => Some(FileKind::Instance),
            (false, true) => Some(FileKind::Experiment),
            _ => OTHER_ENDINGS.contains(&ending.as_str()).then_some(FileKind::Other),
        }
    }
}
