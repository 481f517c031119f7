//! The layout that `verify` and `certify` are given: a file, or standard input.

use std::path::{Path, PathBuf};

use crate::formats::{Error, FileKind, STANDARD_INPUT, certificate, parse_layout, read_standard_input, read_text};
use crate::model::Layout;
use crate::verify::exact::Certificate;
use crate::verify::{Finding, MOST_FAULTS, is_false_claim};

pub(super) struct LayoutInput {
    name: PathBuf,
    pub text: String,
    pub placements: Layout,
    stated_value: Option<f64>,
}

impl LayoutInput {
    /// Prints the reader's warning, if it has one.
    pub fn read(path: &Path) -> Result<LayoutInput, Error> {
        let (name, text) = match path.to_str() {
            Some("-") => (PathBuf::from(STANDARD_INPUT), read_standard_input()?),
            _ => (path.to_owned(), read_text(path)?),
        };
        let stated = parse_layout(&text).map_err(|error| FileKind::Layout.explain(path, error.in_file(&name)))?;
        if let Some(warning) = stated.warning() {
            eprintln!("warning: {}: {warning}", name.display());
        }
        Ok(LayoutInput { name, text, placements: stated.placements, stated_value: stated.value })
    }

    pub fn certificate(&self) -> Result<Certificate, Error> {
        certificate::parse(&self.text, &self.placements).map_err(|error| error.in_file(&self.name))
    }

    pub fn warn_unless_worth(&self, value: f64) {
        if let Some(claimed) = self.stated_value.filter(|&claimed| is_false_claim(claimed, value)) {
            eprintln!("warning: {} states the value {claimed}, but it is {value}", self.name.display());
        }
    }
}

/// A line for each fault, after `label`.
pub(super) fn fault_lines(label: &str, faults: &[Finding]) -> String {
    let more = (faults.len() == MOST_FAULTS).then_some("and perhaps more");
    faults.iter().map(|fault| fault.message.as_str()).chain(more).map(|line| format!("{label}: {line}\n")).collect()
}
