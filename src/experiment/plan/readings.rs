//! The readings of a method, and the labels that they give to solvers.

use serde::{Deserialize, Serialize};

/// A place where a method can be read in several ways.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub name: String,
    pub options: Vec<String>,
    /// The plain labels of the solvers that it concerns.
    pub solvers: Vec<String>,
}

/// The index of one option of each choice.
pub(crate) type Reading = Vec<usize>;

/// Every reading. The first takes each choice's first option, and the last choice varies fastest.
pub(crate) fn all_readings(choices: &[Choice]) -> Vec<Reading> {
    choices.iter().fold(vec![Reading::new()], |readings, choice| {
        let longer = |start: Reading| (0..choice.options.len()).map(move |option| [&start[..], &[option]].concat());
        readings.into_iter().flat_map(longer).collect()
    })
}

/// A solver's label under a reading. It names the options that are not the first of their choice.
pub(crate) fn label_under(choices: &[Choice], reading: &Reading, plain: &str) -> String {
    let departures = choices.iter().zip(reading).filter(|&(choice, &option)| option > 0 && choice.concerns(plain));
    departures.fold(plain.to_owned(), |label, (choice, &option)| {
        format!("{label} {}={}", choice.name, choice.options[option])
    })
}

impl Choice {
    pub fn concerns(&self, plain: &str) -> bool {
        self.solvers.iter().any(|label| label == plain)
    }
}
