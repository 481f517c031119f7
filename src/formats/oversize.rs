//! Refuses an instance file with too many items or vertices before it is parsed, which would take gigabytes.
//!
//! It counts the tokens of the TOML parser's own lexer, and keeps none.

use toml_parser::Source;
use toml_parser::lexer::TokenKind::{
    Atom, BasicString, Comma, Equals, LeftCurlyBracket, LeftSquareBracket, LiteralString, Newline, RightCurlyBracket,
    RightSquareBracket,
};

use super::{Error, TomlSource};
use crate::model::{MAX_ITEMS, MAX_LISTED_VERTICES, MAX_VERTICES};

/// A shorter file parses quickly, and then gets the model's more exact message.
const LARGE: usize = 1 << 19;
/// More commas, signs of equality and opening brackets than any instance within the limits has.
const MOST_MARKS: usize = 4 * MAX_LISTED_VERTICES + 50 * MAX_ITEMS;
/// The TOML parser refuses deeper nesting by itself.
const DEEPEST: usize = 100;

/// An open bracket or brace.
struct Level<'a> {
    key: &'a str,
    start: usize,
    commas: usize,
}

pub(super) fn check(source: &TomlSource) -> Result<(), Error> {
    let text = &source.text;
    if text.len() < LARGE {
        return Ok(());
    }
    let refuse = |offset: usize, what: &str, limit: usize, remedy: &str| {
        Err(Error::new(format!("there are too many {what}: the limit is {limit}"), remedy)
            .in_file(&source.path)
            .at_offset(text, offset))
    };
    let (mut levels, mut word, mut key) = (Vec::<Level>::new(), "", "");
    let (mut item_tables, mut vertices, mut marks) = (0, 0, 0);
    for token in Source::new(text).lex() {
        let (kind, at) = (token.kind(), token.span().start());
        marks += usize::from(matches!(kind, Comma | Equals | LeftSquareBracket | LeftCurlyBracket));
        if marks > MOST_MARKS {
            return refuse(at, "values", MOST_MARKS, "check that the file is an instance");
        }
        match kind {
            Atom | BasicString | LiteralString => {
                word = text[at..token.span().end()].trim_matches(['"', '\'']);
                // Two brackets with no key before them open a header.
                if let ([Level { key: "", start, .. }, _], "items") = (&levels[..], word) {
                    item_tables += 1;
                    if item_tables > MAX_ITEMS {
                        return refuse(*start, "items", MAX_ITEMS, "split the instance");
                    }
                }
            }
            Equals => key = word,
            Newline => key = "",
            LeftSquareBracket | LeftCurlyBracket if levels.len() > DEEPEST => break,
            LeftSquareBracket | LeftCurlyBracket => {
                let outer = levels.last().map(|outer| outer.key);
                vertices += usize::from(outer == Some("polygon"));
                if vertices > MAX_LISTED_VERTICES {
                    return refuse(at, "vertices in the file", MAX_LISTED_VERTICES, "simplify the outlines");
                }
                let is_region = matches!(outer, Some("forbidden" | "holes"));
                levels.push(Level {
                    key: if is_region { "polygon" } else { std::mem::take(&mut key) },
                    start: at,
                    commas: 0,
                });
            }
            RightSquareBracket | RightCurlyBracket => drop(levels.pop()),
            Comma => match levels.last_mut() {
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
    }
    Ok(())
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
            assert_eq!(is_refused("[[ 'items' ]]\r\ncircle = 1\r\n".repeat(count)), is_over);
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
