//! A TOML file that can point at its own lines.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::de::DeValue;

use super::toml_hints::Mistake;
use super::{Error, read_text};
use crate::model::Invalid;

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
            let message_on = |text: &str| toml::from_str::<T>(text).err().map(|fault| fault.message().to_owned());
            let offset = fault.span().map_or(0, |span| span.start);
            let mistake = Mistake { message: fault.message(), text: &self.text, offset, message_on: &message_on };
            Error::from(mistake.explain()).in_file(&self.path).at_offset(&self.text, offset)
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
