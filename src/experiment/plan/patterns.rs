//! How an experiment file refers to instances and solvers.

use serde::{Deserialize, Serialize};

use crate::model::{Invalid, unknown};

/// A list of texts, which may be written as one text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(from = "Written")]
pub(crate) struct OneOrMany(pub Vec<String>);

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected a text in \"quotes\", or a list of them")]
enum Written {
    One(String),
    Many(Vec<String>),
}

impl From<Written> for OneOrMany {
    fn from(written: Written) -> OneOrMany {
        OneOrMany(match written {
            Written::One(text) => vec![text],
            Written::Many(texts) => texts,
        })
    }
}

/// Names or globs. None at all matches everything.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Patterns(OneOrMany);

impl From<Vec<String>> for Patterns {
    fn from(patterns: Vec<String>) -> Patterns {
        Patterns(OneOrMany(patterns))
    }
}

/// A name always matches itself, whatever brackets or stars it holds.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    pattern == name
        || (pattern.contains(['*', '?', '[']) && glob::Pattern::new(pattern).is_ok_and(|glob| glob.matches(name)))
}

pub(super) fn check_pattern(what: &str, pattern: &str, names: &[String]) -> Result<(), Invalid> {
    if names.iter().any(|name| matches(pattern, name)) { Ok(()) } else { Err(unknown(what, pattern, names)) }
}

impl Patterns {
    pub fn is_empty(&self) -> bool {
        self.0.0.is_empty()
    }

    pub fn matches(&self, name: &str) -> bool {
        self.is_empty() || self.0.0.iter().any(|pattern| matches(pattern, name))
    }

    /// Makes the patterns match `new` too, if they match `name`.
    pub fn add_beside(&mut self, name: &str, new: &str) {
        if self.matches(name) && !self.matches(new) {
            self.0.0.push(new.to_owned());
        }
    }

    /// The place of the first pattern that the name matches, for listing names in the order asked for.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.0.0.iter().position(|pattern| matches(pattern, name)).or(self.is_empty().then_some(0))
    }

    /// The first pattern that none of the names matches.
    pub fn unmatched<'a>(&self, names: impl Iterator<Item = &'a str> + Clone) -> Option<&str> {
        self.0.0.iter().find(|pattern| !names.clone().any(|name| matches(pattern, name))).map(String::as_str)
    }

    /// A pattern that matches nothing is a slip.
    pub fn check(&self, what: &str, names: &[String]) -> Result<(), Invalid> {
        self.0.0.iter().enumerate().try_for_each(|(index, pattern)| {
            check_pattern(what, pattern, names).map_err(|invalid| invalid.within(index))
        })
    }
}
