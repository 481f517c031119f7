//! Numbers and names as people read them.

use crate::experiment::run::Results;

/// A number to so many significant digits, without zeros at its end.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded != 0.0 && !(1e-4..1e12).contains(&rounded.abs()) { format!("{rounded:e}") } else { rounded.to_string() }
}

/// The text, with its middle left out if it has more than `most` characters. Variants often differ at the end.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    if characters.len() <= most {
        return characters.into_iter().collect();
    }
    let head = (most - 1) / 2;
    characters[..head].iter().chain(&['…']).chain(&characters[characters.len() - (most - 1 - head)..]).collect()
}

/// Such as `1 run` and `2 runs`.
pub(crate) fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// "A, B and C". A long list ends in "and 7 more".
pub(super) fn listed<S: AsRef<str>>(names: &[S]) -> String {
    const MOST: usize = 5;
    let mut names: Vec<String> = names.iter().map(|name| name.as_ref().to_owned()).collect();
    if names.len() > MOST {
        let more = names.split_off(MOST - 1).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// The text without the characters that would steer a terminal or spoil an XML file.
pub(super) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A solver's label, marked if it is a reconstruction or only published.
pub(super) fn caption(results: &Results, label: &str) -> String {
    match results.plan.solvers.iter().find(|solver| solver.label == label) {
        Some(solver) if solver.reconstruction => format!("{label} (reconstruction)"),
        Some(_) => label.to_owned(),
        None => format!("{label} (published)"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_names_are_cut_without_misleading() {
        assert_eq!(
            [28.939000000000004, 12.0, 0.0, 1.23456e-7].map(|value| significant(value, 5)),
            ["28.939", "12", "0", "1.2346e-7"]
        );
        assert_eq!(shortened("annealing t0=100", 9), "anne…=100");
    }
}
