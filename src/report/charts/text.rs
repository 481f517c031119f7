//! Text in charts: how wide it is, and where its lines break.

use maud::{Markup, html};

use super::MOST_LETTERS;
use crate::report::{printable, shortened};

/// In pixels: the usual font size, that of a title, the height of a line, and the room at a chart's edges.
pub(super) const SIZE: f64 = 13.0;
const TITLE_SIZE: f64 = 14.0;
pub(super) const LINE: f64 = 19.0;
pub(super) const MARGIN: f64 = 12.0;
pub(super) const GREY: &str = "#555555";

/// About how wide a text is in a wide sans-serif font. The viewer chooses the font, so it cannot be measured.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let width = |letter: char| match letter {
        'i' | 'j' | 'l' | 'I' | 'f' | 't' | 'r' | ' ' | '.' | ',' | ':' | '-' | '(' | ')' | '\'' => 0.38,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '\u{1100}'.. => 1.0,
        'A'..='Z' | '=' | '+' | '<' | '>' | '&' | '#' => 0.78,
        _ => 0.64,
    };
    size * text.chars().map(width).sum::<f64>()
}

/// The width of the widest of these labels, each cut to `MOST_LETTERS`.
pub(super) fn widest<'a>(labels: impl IntoIterator<Item = &'a String>) -> f64 {
    labels.into_iter().map(|label| text_width(&shortened(label, MOST_LETTERS), SIZE)).fold(0.0, f64::max).ceil()
}

/// Lines of at most this width. They break at a space where there is one.
pub(super) fn wrapped(text: &str, size: f64, width: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for letter in printable(text).chars() {
        line.push(letter);
        if letter != ' ' && text_width(&line, size) > width {
            let rest = line.split_off(line.rfind(' ').map_or(line.len() - letter.len_utf8(), |space| space + 1));
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
        }
    }
    lines.into_iter().chain([line]).filter(|line| !line.is_empty()).collect()
}

/// Text that is broken to fit a chart's width.
pub(super) struct Paragraph {
    lines: Vec<String>,
    is_title: bool,
}

impl Paragraph {
    pub fn title(title: &str, width: f64) -> Paragraph {
        Paragraph { lines: wrapped(&shortened(title, MOST_LETTERS), TITLE_SIZE, width - 2.0 * MARGIN), is_title: true }
    }

    pub fn notes(notes: &[String], width: f64) -> Paragraph {
        let lines = notes.iter().flat_map(|note| wrapped(note, SIZE, width - 2.0 * MARGIN));
        Paragraph { lines: lines.collect(), is_title: false }
    }

    pub fn height(&self) -> f64 {
        LINE * self.lines.len() as f64
    }

    pub fn draw(&self, top: f64) -> Markup {
        html! {
            @for (place, line) in self.lines.iter().enumerate() {
                text x=(MARGIN) y=(top + SIZE + LINE * place as f64) font-size=[self.is_title.then_some(TITLE_SIZE)] fill=[(!self.is_title).then_some(GREY)] { (line) }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_or_else_anywhere() {
        // A digit is 6.4 wide.
        assert_eq!(wrapped("12 345 6789012 3", 10.0, 37.0), ["12 345", "67890", "12 3"]);
    }
}
