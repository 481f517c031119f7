//! A TOML file that can point at its own lines.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::de::DeValue;

use super::{Error, read_text};
use crate::model::{Invalid, unknown};

pub(crate) struct TomlSource {
    pub path: PathBuf,
    pub text: String,
}

impl TomlSource {
    pub fn read(path: &Path) -> Result<TomlSource, Error> {
        Ok(TomlSource { path: path.to_owned(), text: read_text(path)? })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        toml::from_str(&self.text).map_err(|fault| {
            let remedy = "correct this line: text goes in straight \"quotes\", and decimals take a point";
            let error = Error::from(explain(fault.message(), remedy)).in_file(&self.path);
            error.at_offset(&self.text, fault.span().map_or(0, |span| span.start))
        })
    }

    /// The error for a problem, at the deepest of its keys that the file has.
    pub fn locate(&self, invalid: Invalid) -> Error {
        let offset = self.offset_of(&invalid.keys);
        let error = Error::from(invalid).in_file(&self.path);
        match offset {
            Some(offset) => error.at_offset(&self.text, offset),
            None => error,
        }
    }

    /// A path that the file names, which is relative to the file.
    pub fn resolve(&self, relative: &str) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(relative)
    }

    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn offset_of(&self, keys: &[String]) -> Option<usize> {
        let document = DeValue::Table(toml::de::DeTable::parse(&self.text).ok()?.into_inner());
        let (mut value, mut offset) = (&document, None);
        for key in keys {
            let child = if value.is_array() {
                key.parse::<usize>().ok().and_then(|index| value.get(index))
            } else {
                value.get(key.as_str())
            };
            let Some(child) = child else { break };
            (value, offset) = (child.get_ref(), Some(child.span().start));
        }
        offset
    }
}

/// Turns the message of the TOML library, or of serde, into a problem and a remedy.
pub(crate) fn explain(message: &str, general_remedy: &str) -> Invalid {
    let mut quoted = message.split('`').skip(1).step_by(2);
    for (prefix, what) in [("unknown field", "key"), ("unknown variant", "choice")] {
        if message.starts_with(prefix) {
            return unknown(what, quoted.next().unwrap_or(""), quoted);
        }
    }
    if message.starts_with("missing field") {
        let key = quoted.next().unwrap_or("");
        return Invalid::new(format!("the key `{key}` is missing"), format!("add `{key} = ...` to this table"));
    }
    let plain_words = [
        ("f64", "a number"),
        ("u64", "a whole number, 0 or more"),
        ("usize", "a whole number, 0 or more"),
        ("a sequence", "a list in [brackets]"),
    ];
    let problem = plain_words.iter().fold(message.trim().to_owned(), |text, (term, words)| {
        text.replace(&format!("expected {term}"), &format!("expected {words}"))
    });
    Invalid::new(problem, general_remedy)
}
