//! The widths of a table's columns in a terminal.
//!
//! A table that is too wide first has its headings wrapped, then its texts, and is then cut into panels that each repeat
//! the names of the rows. A number is never broken.

use unicode_width::UnicodeWidthStr;

use super::Table;

/// The space around a column.
pub(super) const PADDING: usize = 2;
/// An entry that is longer is no number, whatever its column.
const LONGEST_NUMBER: usize = 32;
const NARROWEST_TEXT: usize = 4;
const ANY: usize = usize::MAX;
/// From loose to tight: the most lines of a heading, and the width at which a text is wrapped.
const SQUEEZES: [(usize, usize); 7] = [(1, ANY), (2, ANY), (3, ANY), (ANY, ANY), (ANY, 32), (ANY, 22), (ANY, 14)];

/// Columns of a table by their indices, each with its width.
pub(super) type Panel = Vec<(usize, usize)>;

pub(super) fn total_width(panel: &[(usize, usize)]) -> usize {
    panel.iter().map(|(_, width)| width + PADDING).sum()
}

fn texts(table: &Table, column: usize) -> impl Iterator<Item = &str> {
    table.sections.iter().flatten().filter_map(move |row| Some(row.get(column)?.text.as_str()))
}

fn widest<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    texts.map(UnicodeWidthStr::width).max().unwrap_or(0)
}

/// The whole table with nothing wrapped, and each group's heading over its first column.
pub(super) fn natural(table: &Table) -> Panel {
    let width = |index: usize| {
        let column = &table.columns[index];
        let is_first = index == 0 || table.columns[index - 1].group != column.group;
        widest(texts(table, index).chain([column.heading.as_str()]).chain(is_first.then_some(column.group.as_str())))
    };
    (0..table.columns.len()).map(|index| (index, width(index).max(1))).collect()
}

/// Makes "published best" and "published mean" into "best" and "mean" under one heading.
pub(super) fn share_first_words(table: &mut Table) {
    let first_word = |column: &super::Column| {
        let word = column.heading.split_once(' ').filter(|_| column.group.is_empty() && !column.is_text);
        word.map(|(word, _)| word.to_owned())
    };
    for run in table.columns.chunk_by_mut(|a, b| first_word(a).is_some() && first_word(a) == first_word(b)) {
        if let Some(word) = first_word(&run[0]).filter(|_| run.len() > 1) {
            for column in run {
                (column.heading, column.group) = (column.heading[word.len() + 1..].to_owned(), word.clone());
            }
        }
    }
}

/// Panels in which each group's heading spans its columns. One is too wide only if a name and a number do not fit.
pub(super) fn panels(table: &Table, width: usize) -> Vec<Panel> {
    let sizer = Sizer::new(table, width);
    let fits = |columns: &[usize]| total_width(&sizer.sized(columns, SQUEEZES[SQUEEZES.len() - 1])) <= width;
    let with = |columns: &[usize], more: &[usize]| {
        let mut all = [columns, more].concat();
        all.sort_unstable();
        all
    };
    let others: Vec<usize> = (0..table.columns.len()).filter(|column| !sizer.names.contains(column)).collect();
    let mut panels = vec![sizer.names.clone()];
    for run in others.chunk_by(|&a, &b| table.columns[a].group == table.columns[b].group) {
        let stays_whole = !table.columns[run[0]].group.is_empty() && fits(&with(&sizer.names, run));
        for piece in run.chunks(if stays_whole { run.len() } else { 1 }) {
            match panels.last_mut().filter(|last| **last == sizer.names || fits(&with(last, piece))) {
                Some(last) => *last = with(last, piece),
                None => panels.push(with(&sizer.names, piece)),
            }
        }
    }
    let loosest = |columns: &Vec<usize>| {
        let sized = SQUEEZES.map(|squeeze| sizer.sized(columns, squeeze));
        sized.iter().find(|panel| total_width(panel) <= width).unwrap_or(&sized[sized.len() - 1]).clone()
    };
    panels.iter().map(loosest).collect()
}

struct Sizer<'a> {
    table: &'a Table,
    width: usize,
    /// The columns that say what a row is about.
    names: Vec<usize>,
    /// Of each column, the width of its widest entry, and the least to which its entries wrap without a cut word.
    entries: Vec<(usize, usize)>,
    /// A word that is wider is cut.
    widest_word: usize,
}

impl<'a> Sizer<'a> {
    fn new(table: &'a Table, width: usize) -> Sizer<'a> {
        let is_name = |(index, column): &(usize, &super::Column)| {
            *index == 0 || (column.is_text && ["solver", "B"].contains(&column.heading.as_str()))
        };
        let names: Vec<usize> = table.columns.iter().enumerate().filter(is_name).map(|(index, _)| index).collect();
        let is_number = |index: usize| !table.columns[index].is_text && widest(texts(table, index)) <= LONGEST_NUMBER;
        let of_number = |index: usize| widest(texts(table, index).chain(table.columns[index].heading.split(' ')));
        let all = 0..table.columns.len();
        let number = all.clone().filter(|&index| is_number(index)).map(of_number).max().unwrap_or(0);
        // The names share the room that the widest other column leaves.
        let has_other_text = all.clone().any(|index| !is_number(index) && !names.contains(&index));
        let beside_number = width.saturating_sub(number + PADDING) / names.len().max(1);
        let share = if has_other_text { beside_number.min(width / (names.len() + 1)) } else { beside_number };
        let widest_word = share.saturating_sub(PADDING).max(NARROWEST_TEXT);
        let entries = |index| {
            let whole = widest(texts(table, index));
            if is_number(index) { (whole, whole) } else { (whole, least_width(texts(table, index), widest_word)) }
        };
        Sizer { table, width, names, entries: all.map(entries).collect(), widest_word }
    }

    fn sized(&self, columns: &[usize], (most_lines, widest_text): (usize, usize)) -> Panel {
        let of_heading = |heading: &str, widest_word| {
            let least = least_width([heading].into_iter(), widest_word);
            (least..heading.width()).find(|&width| lines(heading, width).len() <= most_lines).unwrap_or(heading.width())
        };
        let widest_text = if widest_text == ANY { ANY } else { widest_text.min(self.widest_word) };
        let width = |index: usize| {
            let ((whole, least), column) = (self.entries[index], &self.table.columns[index]);
            let heading = of_heading(&column.heading, if column.is_text { self.widest_word } else { LONGEST_NUMBER });
            whole.min(widest_text.max(least)).max(heading).max(1)
        };
        let mut panel: Panel = columns.iter().map(|&index| (index, width(index))).collect();
        let names: Panel = self.names.iter().map(|&index| (index, width(index))).collect();
        let beside_names = self.width.saturating_sub(total_width(&names) + PADDING);
        let group = |(index, _): &(usize, usize)| self.table.columns[*index].group.as_str();
        for run in panel.chunk_by_mut(|a, b| group(a) == group(b)) {
            let widest_word = if widest_text == ANY { ANY } else { beside_names };
            run[0].1 += of_heading(group(&run[0]), widest_word).saturating_sub(total_width(run) - PADDING);
        }
        panel
    }
}

/// The least width to which these texts wrap if only words wider than `widest_word` are cut.
fn least_width<'a>(texts: impl Iterator<Item = &'a str>, widest_word: usize) -> usize {
    let of_word = |word: &str| word.width().min(widest_word).max(widest(atoms(word).into_iter()));
    texts.flat_map(|text| text.split(' ')).map(of_word).max().unwrap_or(0)
}

/// The numbers of a word, and its other letters one by one.
fn atoms(mut word: &str) -> Vec<&str> {
    let mut atoms = Vec::new();
    while let Some(first) = word.chars().next() {
        let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
        let length = if unsigned.starts_with(|letter: char| letter.is_ascii_digit()) {
            word.len()
                - unsigned.trim_start_matches(|letter: char| letter.is_ascii_digit() || ".e-%".contains(letter)).len()
        } else {
            first.len_utf8()
        };
        let atom;
        (atom, word) = word.split_at(length);
        atoms.push(atom);
    }
    atoms
}

/// The text in lines of this width, broken at spaces where it can be, and never in a number.
pub(super) fn lines(text: &str, width: usize) -> Vec<String> {
    if text.width() <= width {
        return vec![text.to_owned()];
    }
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let pieces = if word.width() <= width { vec![word] } else { atoms(word) };
        for (place, piece) in pieces.into_iter().enumerate() {
            let space = if place == 0 { " " } else { "" };
            match lines.last_mut().filter(|line| line.width() + space.len() + piece.width() <= width) {
                Some(line) => line.extend([space, piece]),
                None => lines.push(piece.to_owned()),
            }
        }
    }
    lines
}
