//! Names in a published file that are nearly those of the experiment.

use crate::formats::table::headings::letters;

/// The only one of our names that differs from this one in letter case alone.
pub(super) fn in_another_case<'a>(name: &str, ours: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut alike = ours.filter(|ours| {
        ours.eq_ignore_ascii_case(name) || (!name.is_ascii() && ours.to_lowercase() == name.to_lowercase())
    });
    alike.next().filter(|_| alike.next().is_none())
}

/// What is left of a name without case, punctuation, leading zeros or a file's ending.
#[derive(PartialEq)]
pub(super) struct Likeness {
    letters: String,
    numbers: Vec<String>,
}

impl Likeness {
    pub fn of(name: &str) -> Likeness {
        let is_ending =
            |ending: &str| ["toml", "txt", "dat", "json", "xml", "csv"].contains(&ending.to_lowercase().as_str());
        let name = name.rsplit_once('.').filter(|(_, ending)| is_ending(ending)).map_or(name, |(stem, _)| stem);
        let numbers = name.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty());
        Likeness {
            letters: letters(name).replace(|letter: char| letter.is_ascii_digit(), ""),
            numbers: numbers.map(|digits| digits.trim_start_matches('0').to_owned()).collect(),
        }
    }

    /// The same but for one slip in a longer word. Another number is another instance.
    pub fn is_near(&self, other: &Likeness) -> bool {
        const LETTERS_FOR_A_SLIP: usize = 4;
        let (own, theirs) = (&self.letters, &other.letters);
        let may_slip = own.len().max(theirs.len()) >= LETTERS_FOR_A_SLIP && own.len().abs_diff(theirs.len()) <= 1;
        self.numbers == other.numbers && (own == theirs || (may_slip && strsim::osa_distance(own, theirs) <= 1))
    }
}
