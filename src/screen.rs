//! The terminal's width, and text that fits it. What goes to a pipe or a file is never changed.

use std::io::IsTerminal;

use terminal_size::Width;
use unicode_width::UnicodeWidthStr;

/// For a terminal that does not know its own.
const USUAL_WIDTH: usize = 80;
/// What follows one of these, from its last word on, is a command to copy.
const BEFORE_COMMANDS: [&str; 2] = [": packbench ", ": sh "];

/// None unless results go to a terminal.
pub(crate) fn stdout_width() -> Option<usize> {
    let stdout = std::io::stdout();
    (stdout.is_terminal() && !crate::messages::has_listener())
        .then(|| width(terminal_size::terminal_size_of(stdout).map(|(width, _)| width)))
}

/// None unless standard error is a terminal.
pub(crate) fn stderr_width() -> Option<usize> {
    let stderr = std::io::stderr();
    stderr.is_terminal().then(|| width(terminal_size::terminal_size_of(stderr).map(|(width, _)| width)))
}

fn width(own: Option<Width>) -> usize {
    let stated = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns > 0);
    own.map(|Width(columns)| usize::from(columns)).or_else(stated).unwrap_or(USUAL_WIDTH)
}

/// Breaks long lines at spaces, and indents what is carried over. A path or a command stays whole, to be copied.
pub(crate) fn wrapped(text: &str, width: Option<usize>) -> String {
    let Some(width) = width else { return text.to_owned() };
    text.split('\n').map(|line| wrapped_line(line, width)).collect::<Vec<_>>().join("\n")
}

fn wrapped_line(line: &str, width: usize) -> String {
    if line.width() <= width {
        return line.to_owned();
    }
    let command = BEFORE_COMMANDS.iter().filter_map(|before| line.find(before)).min().map(|at| at + ": ".len());
    let (prose, command) = line.split_at(command.unwrap_or(line.len()));
    let (indent, rest) = prose.split_at(prose.len() - prose.trim_start_matches(' ').len());
    // In a list of names and what they mean, the meanings stay in their column.
    let second_column = rest.split_once("  ").map(|(_, meaning)| prose.width() - meaning.trim_start().width());
    let hang = second_column.filter(|&column| 3 * column <= width).unwrap_or(indent.len() + 2);
    let (mut lines, mut last) = (Vec::new(), indent.to_owned());
    for word in rest.split_inclusive(' ').chain([command]).filter(|word| !word.is_empty()) {
        let length = word.trim_end().width();
        if length > 0 && last.width() + length > width && !last.trim().is_empty() {
            lines.push(last.trim_end().to_owned());
            last = " ".repeat(hang.min(width.saturating_sub(length)));
        }
        last += word;
    }
    lines.push(last.trim_end().to_owned());
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_and_never_in_a_word_or_a_command() {
        let cases = [
            ("The mean is 12.3456 (p = 0.01).\nShort.\n", "The mean is\n  12.3456 (p =\n  0.01).\nShort.\n"),
            ("See a/very/long/path/to/a/file now", "See\na/very/long/path/to/a/file\n  now"),
            ("For it: packbench report 'my results'", "For it:\npackbench report 'my results'"),
            ("退火退火 退火退火 退", "退火退火\n  退火退火 退"),
            (" t0  The first temperature", " t0  The first\n     temperature"),
        ];
        for (text, expected) in cases {
            assert_eq!((wrapped(text, Some(16)).as_str(), wrapped(text, None).as_str()), (expected, text));
        }
    }
}
