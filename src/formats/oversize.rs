//! Refuses an instance file with too many items or vertices before it is parsed, which would take gigabytes.

use super::{Error, TomlSource};
use crate::model::{MAX_ITEMS, MAX_LISTED_VERTICES, MAX_VERTICES};

/// A shorter file parses quickly, and then gets the model's more exact message.
const LARGE: usize = 1 << 19;
/// More commas, signs of equality and opening brackets than any instance within the limits has.
const MOST_MARKS: usize = 4 * MAX_LISTED_VERTICES + 50 * MAX_ITEMS;

/// An open bracket or brace.
struct Level<'a> {
    key: &'a str,
    start: usize,
    commas: usize,
}

pub(super) fn check(source: &TomlSource) -> Result<(), Error> {
    let text = &source.text;
    let (mut levels, mut key, mut item_tables) = (Vec::<Level>::new(), "", 0);
    let (mut vertices, mut marks) = (0, 0);
    let refuse = |offset: usize, what: &str, limit: usize, remedy: &str| {
        Err(Error::new(format!("there are too many {what}: the limit is {limit}"), remedy)
            .in_file(&source.path)
            .at_offset(text, offset))
    };
    let mut at = if text.len() < LARGE { text.len() } else { 0 };
    while let Some(&byte) = text.as_bytes().get(at) {
        marks += usize::from(matches!(byte, b',' | b'=' | b'[' | b'{'));
        if marks > MOST_MARKS {
            return refuse(at, "values", MOST_MARKS, "check that the file is an instance");
        }
        match byte {
            b'#' => at += text[at..].find('\n').unwrap_or(text.len()),
            b'"' | b'\'' => at += string_length(&text[at..]) - 1,
            b'=' => {
                key = text[..at]
                    .trim_end_matches([' ', '\t', '"', '\''])
                    .rsplit(|letter: char| !letter.is_ascii_alphanumeric())
                    .next()
                    .unwrap_or("")
            }
            b'[' if levels.is_empty()
                && text[at..].starts_with("[[")
                && text[at + 2..].trim_start_matches([' ', '"', '\'']).starts_with("items") =>
            {
                item_tables += 1;
                if item_tables > MAX_ITEMS {
                    return refuse(at, "items", MAX_ITEMS, "split the instance");
                }
                at += 1;
            }
            // The TOML parser refuses deeper nesting by itself.
            b'[' | b'{' if levels.len() > 100 => break,
            b'[' | b'{' => {
                vertices += usize::from(levels.last().is_some_and(|outer| outer.key == "polygon"));
                if vertices > MAX_LISTED_VERTICES {
                    return refuse(at, "vertices in the file", MAX_LISTED_VERTICES, "simplify the outlines");
                }
                let is_region = levels.last().is_some_and(|outer| ["forbidden", "holes"].contains(&outer.key));
                levels.push(Level {
                    key: if is_region { "polygon" } else { std::mem::take(&mut key) },
                    start: at,
                    commas: 0,
                });
            }
            b']' | b'}' => drop(levels.pop()),
            b',' => match levels.last_mut() {
                // One comma may trail, and a polygon may repeat its first point.
                Some(Level { key: "polygon", start, commas }) if *commas > MAX_VERTICES => {
                    return refuse(*start, "vertices in the polygon", MAX_VERTICES, "simplify its outline");
                }
                Some(Level { key: "items", start, commas }) if *commas >= MAX_ITEMS => {
                    return refuse(*start, "items", MAX_ITEMS, "split the instance");
                }
                level => level.into_iter().for_each(|level| level.commas += 1),
            },
            _ => {}
        }
        at += 1;
    }
    Ok(())
}

/// The bytes of the string at the start of the text, with its quotes.
fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quotes = if bytes.starts_with(&[bytes[0]; 3]) { &bytes[..3] } else { &bytes[..1] };
    let mut at = quotes.len();
    while at < bytes.len() && !bytes[at..].starts_with(quotes) {
        at += if bytes[at] == b'\\' && bytes[0] == b'"' { 2 } else { 1 };
    }
    at + quotes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_refused(text: String) -> bool {
        check(&TomlSource { path: "a.toml".into(), text: text + &" ".repeat(LARGE) }).is_err()
    }

    #[test]
    fn exactly_what_passes_a_limit_is_refused() {
        for (count, is_over) in [(10_000, false), (10_001, true)] {
            let ring = format!("[{}]", "[1, 2],".repeat(count + 1));
            assert_eq!(is_refused("[[items]]\ncircle = 1\n".repeat(count)), is_over);
            assert_eq!(is_refused(format!("items = [{}]", "{ circle = 1, count = 1 },".repeat(count))), is_over);
            assert_eq!(is_refused(format!("name = \"é\\\"[\"\n[[items]]\n'polygon' = {ring}")), is_over);
            assert_eq!(is_refused(format!("container.forbidden = [[[0, 0]], {ring}]")), is_over);
        }
    }

    #[test]
    fn the_vertices_of_all_polygons_count_together() {
        let items = format!("[[items]]\npolygon = [{}]\n", "[1, 2],".repeat(5000)).repeat(50);
        assert!(!is_refused(items.clone()));
        assert!(is_refused(items + "[container]\nforbidden = [[[0, 0]]]"));
        assert!(is_refused(format!("polygno = [{}]", "[1,2],".repeat(1_000_000))));
    }

    #[test]
    fn comments_strings_and_many_small_regions_do_not_count() {
        assert!(!is_refused("# [[items]]\n".repeat(20_000)));
        assert!(!is_refused(format!("name = '''{}'''", "[[items]]\n".repeat(20_000))));
        assert!(!is_refused(format!("forbidden = [{}]", "[[0,0],[1,0],[0,1]],".repeat(20_000))));
    }
}
