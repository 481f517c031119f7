//! The XML of an SVG file, within limits.

use roxmltree::{Document, ParsingOptions};

use crate::formats::Error;

const MAX_NODES: u32 = 3_000_000;
/// The most text that entities may add. Illustrator declares a few short ones.
const MAX_ENTITY_BYTES: usize = 64 << 20;

/// Whether the first element of the text is `svg`.
pub(in crate::formats::drawing) fn is_svg(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(tag) = rest.strip_prefix('<') {
        if !tag.starts_with(['!', '?']) {
            let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next().unwrap_or("");
            return name.rsplit(':').next() == Some("svg");
        }
        let after = if tag.starts_with("!--") { tag.split_once("-->").map_or("", |(_, after)| after) } else { tag };
        rest = after.find('<').map_or("", |next| &after[next..]);
    }
    false
}

/// Text that the parser can take safely, with every byte where it was.
pub(super) fn prepare(text: &str) -> Result<String, Error> {
    let references = text.matches('&').count();
    for (place, _) in text.match_indices("<!ENTITY").take(1000) {
        let from_quote = text[place..].trim_start_matches(|c| c != '"' && c != '\'');
        let value = from_quote.chars().next().and_then(|quote| from_quote[1..].split(quote).next()).unwrap_or("");
        if value.contains(['&', '<']) || value.len().saturating_mul(references) > MAX_ENTITY_BYTES {
            return Err(entities().at_offset(text, place));
        }
    }
    if text.matches("<!ENTITY").nth(1000).is_some() {
        return Err(entities());
    }
    // XML allows nothing before its declaration, but editors leave blank lines there.
    Ok(match (text.find("<?xml"), text.find("?>")) {
        (Some(start), Some(end)) if 0 < start && start < end && text[..start].trim().is_empty() => {
            let blank = text[start..end + 2].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
            format!("{}{}{}", &text[..start], blank.collect::<String>(), &text[end + 2..])
        }
        _ => text.to_owned(),
    })
}

fn entities() -> Error {
    Error::new("the file's XML entities are nested, hold elements or are too large", "save it as plain SVG")
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, Error> {
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|fault| match fault {
        roxmltree::Error::NodesLimitReached => {
            Error::new(format!("the file passes the limit of {MAX_NODES} XML nodes"), "keep only the parts")
        }
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            Error::new("the file ends in the middle of the drawing", "save or copy it again")
                .at_offset(text, text.len())
        }
        _ => Error::new(format!("the XML is malformed: {fault}"), "mend it there, or save the drawing again")
            .at_line(fault.pos().row as usize),
    })
}
