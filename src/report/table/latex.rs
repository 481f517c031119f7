//! Tables in LaTeX. They need booktabs and nothing else.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use super::{Entry, Table};

/// What fits the page of an article in small type.
const MOST_ROWS: usize = 38;
const MOST_LETTERS: usize = 125;
/// A longer text is wrapped in its cell.
const CELL_LETTERS: usize = 32;
/// So many words of a title go into its label.
const LABEL_WORDS: usize = 5;

/// What the parts of one table share.
struct Whole<'a> {
    table: &'a Table,
    label: String,
    size: &'static str,
    parts: usize,
}

/// `source` is the file that the tables come from. Its stem keeps their labels apart from those of another study.
pub(in crate::report) fn latex(source: &str, tables: &[Table]) -> String {
    let (study, mut labels) = (Path::new(source).file_stem().unwrap_or_default().to_string_lossy(), HashSet::new());
    let floats = tables.iter().flat_map(|table| {
        let (widths, pages) = (widths(table), pages(table));
        let panels = panels(table, &widths);
        let stem = format!("tab:{}:{}", slug(&study, usize::MAX), slug(&table.title, LABEL_WORDS));
        let mut candidates = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}:{number}") });
        let label = candidates.find(|label| labels.insert(label.clone())).expect("numbers do not end");
        let whole = Whole { table, label, size: font_size(table, &widths, &panels), parts: pages.len() * panels.len() };
        let parts = pages.iter().flat_map(|rows| panels.iter().map(move |columns| (rows, columns)));
        (1..).zip(parts).map(|(part, (rows, columns))| float(&whole, rows, columns, part)).collect::<Vec<_>>()
    });
    let mut text = "% Needs \\usepackage{booktabs}.\n".to_owned();
    for (place, float) in floats.enumerate() {
        // LaTeX can hold back only so many floats.
        text += if place % 12 == 11 { "\n\\clearpage\n" } else { "\n" };
        text += &float;
    }
    text
}

/// A row, and whether a rule stands above it.
type Line<'a> = (bool, &'a [Entry]);

fn height(lines: &[Line]) -> usize {
    let tallest = |row: &[Entry]| row.iter().map(|entry| entry.text.chars().count().div_ceil(CELL_LETTERS)).max();
    lines.iter().map(|&(has_rule, row)| 2 * tallest(row).unwrap_or(0).max(1) + usize::from(has_rule)).sum::<usize>() / 2
}

/// The rows of each page. A section that fits a page is never cut.
fn pages(table: &Table) -> Vec<Vec<Line<'_>>> {
    let mut pages: Vec<Vec<Line>> = vec![Vec::new()];
    for section in &table.sections {
        let lines: Vec<Line> = section.iter().enumerate().map(|(place, row)| (place == 0, row.as_slice())).collect();
        for piece in lines.chunks(if height(&lines) <= MOST_ROWS { MOST_ROWS } else { 1 }) {
            match pages.last_mut().filter(|page| page.is_empty() || height(page) + height(piece) <= MOST_ROWS) {
                Some(page) => page.extend(piece),
                None => pages.push(piece.to_vec()),
            }
        }
    }
    pages
}

fn length(text: &str) -> usize {
    text.chars().count().min(CELL_LETTERS) + 2
}

/// About how wide each column is, in letters.
fn widths(table: &Table) -> Vec<usize> {
    let width = |column: usize| {
        let texts = table.sections.iter().flatten().filter_map(|row| Some(&row.get(column)?.text));
        texts.chain([&table.columns[column].heading]).map(|text| length(text)).max().unwrap_or(0)
    };
    (0..table.columns.len()).map(width).collect()
}

/// About how wide these columns of one group are.
fn letters(table: &Table, widths: &[usize], columns: Range<usize>) -> usize {
    let heading = table.columns.get(columns.start).map_or(0, |first| length(&first.group));
    widths[columns].iter().sum::<usize>().max(heading)
}

/// The columns of each panel. A table of many solvers is cut between them, and each panel repeats the instances.
fn panels(table: &Table, widths: &[usize]) -> Vec<Vec<usize>> {
    let lead = table.columns.iter().take_while(|column| column.group.is_empty()).count();
    let (mut panels, mut start) = (vec![(letters(table, widths, 0..lead), Vec::from_iter(0..lead))], lead);
    for run in table.columns[lead..].chunk_by(|a, b| a.group == b.group) {
        let columns = start..start + run.len();
        let width = letters(table, widths, columns.clone());
        start = columns.end;
        match panels.last_mut().filter(|(used, shown)| used + width <= MOST_LETTERS || shown.len() == lead) {
            Some((used, shown)) => {
                *used += width;
                shown.extend(columns);
            }
            None => panels.push((letters(table, widths, 0..lead) + width, (0..lead).chain(columns).collect())),
        }
    }
    panels.into_iter().map(|(_, columns)| columns).collect()
}

/// The first words in small ASCII letters, with hyphens between them.
fn slug(text: &str, most_words: usize) -> String {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let slug = words.take(most_words).collect::<Vec<_>>().join("-").to_lowercase();
    if slug.is_empty() { "table".to_owned() } else { slug }
}

/// The largest in which the widest panel fits.
fn font_size(table: &Table, widths: &[usize], panels: &[Vec<usize>]) -> &'static str {
    let of_panel =
        |columns: &Vec<usize>| columns.iter().map(|&column| letters(table, widths, column..column + 1)).sum();
    match panels.iter().map(of_panel).max().unwrap_or(0_usize) {
        ..=85 => "small",
        86..=100 => "footnotesize",
        _ => "scriptsize",
    }
}

/// A later part takes the first one's number. It has no entry in the list of tables, and an anchor of its own for hyperref.
fn caption(whole: &Whole, part: usize) -> String {
    let (title, Whole { label, parts, .. }) = (escape(&whole.table.title), whole);
    let caption = if *parts > 1 {
        format!("\\caption[{{{title}}}]{{{title} (part {part} of {parts})}}")
    } else {
        format!("\\caption{{{title}}}")
    };
    match part {
        1 => format!("{caption}\\label{{{label}}}"),
        _ => format!(
            "\\addtocounter{{table}}{{-1}}\\def\\addcontentsline#1#2#3{{}}\\def\\theHtable{{\\thetable.part{part}}}\n{caption}"
        ),
    }
}

fn float(whole: &Whole, rows: &[Line], columns: &[usize], part: usize) -> String {
    let &Whole { table, size, parts, .. } = whole;
    // The empty group keeps a row that begins with [ or * from being read as an option of \\.
    let line = |cells: Vec<String>| format!("{{}}{} \\\\\n", cells.join(" & "));
    let show = |entry: &Entry| {
        if entry.is_best { format!("\\textbf{{{}}}", cell(&entry.text)) } else { cell(&entry.text) }
    };
    let alignments: String =
        columns.iter().map(|&column| if table.columns[column].is_text { 'l' } else { 'r' }).collect();
    let caption = caption(whole, part);
    let mut text = format!(
        "\\begin{{table}}[htbp]\n\\centering\n{caption}\n\\smallskip\\{size}\\setlength{{\\tabcolsep}}{{4pt}}\n"
    );
    // The box centres a table that is wider than the text, where it would otherwise run off the right edge.
    text +=
        &format!("\\makebox[\\linewidth]{{\\begin{{tabular}}{{{alignments}}}\n\\toprule\n{}", groups(table, columns));
    text += &line(columns.iter().map(|&column| escape(&table.columns[column].heading)).collect());
    for (place, (has_rule, row)) in rows.iter().enumerate() {
        text += if *has_rule || place == 0 { "\\midrule\n" } else { "" };
        text += &line(columns.iter().map(|&column| row.get(column).map(show).unwrap_or_default()).collect());
    }
    text += "\\bottomrule\n\\end{tabular}}\n";
    if part == parts && !table.notes.is_empty() {
        text += &format!("\\par\\smallskip{{\\footnotesize {}\\par}}\n", escape(&table.notes.join(" ")));
    }
    text + "\\end{table}\n"
}

/// The row of headings above runs of columns, if there are any.
fn groups(table: &Table, columns: &[usize]) -> String {
    let (mut spans, mut rules, mut first) = (Vec::new(), String::new(), 1);
    for run in columns.chunk_by(|&a, &b| table.columns[a].group == table.columns[b].group) {
        let group = &table.columns[run[0]].group;
        spans.push(format!("\\multicolumn{{{}}}{{c}}{{{}}}", run.len(), cell(group)));
        if !group.is_empty() {
            rules += &format!("\\cmidrule(lr){{{first}-{}}}", first + run.len() - 1);
        }
        first += run.len();
    }
    if rules.is_empty() { String::new() } else { format!("{} \\\\\n{rules}\n", spans.join(" & ")) }
}

fn cell(text: &str) -> String {
    if text.chars().count() <= CELL_LETTERS {
        return escape(text);
    }
    let pieces: Vec<String> = text.split_inclusive(['_', '/', ',']).map(escape).collect();
    format!("\\parbox[t]{{{}em}}{{\\raggedright {}\\strut}}", CELL_LETTERS * 9 / 16, pieces.join("\\allowbreak{}"))
}

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi \
                     ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΣSigma ΦPhi ΩOmega";
const SYMBOLS: &str = "≤leq ≥geq ≠neq ≈approx ∞infty √surd ×times ±pm ·cdot →rightarrow";
/// Latin letters that LaTeX's default font lacks.
const UNSET: &str = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

/// pdflatex stops at a character that it does not know, so such a one is written as its code.
fn escape(text: &str) -> String {
    let command =
        |letter: char| GREEK.split(' ').chain(SYMBOLS.split(' ')).find_map(|entry| entry.strip_prefix(letter));
    let letter = |letter: char| match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '†' => "\\dag{}".to_owned(),
        '−' => "$-$".to_owned(),
        _ if letter.is_control() || letter.is_whitespace() => " ".to_owned(),
        _ if letter.is_ascii() => letter.to_string(),
        _ => match command(letter) {
            Some(name) => format!("$\\{name}$"),
            None if ('À'..='ž').contains(&letter) && !UNSET.contains(letter) => letter.to_string(),
            None if "–—‘’“”…°²³½§".contains(letter) => letter.to_string(),
            None => format!("{{[U+{:04X}]}}", u32::from(letter)),
        },
    };
    text.chars().map(letter).collect()
}
