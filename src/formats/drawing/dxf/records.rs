//! DXF's grammar: pairs of lines, a group code and its value. Code 0 begins a record.

use std::collections::HashMap;

use crate::formats::Error;
use crate::formats::drawing::sketch::{Notes, one_line};
use crate::geometry::Point;
use crate::model::Invalid;

const SAVE_AGAIN: &str = "mend it there, or save the drawing again";
const MAX_GROUPS: usize = 10_000_000;

/// An entity, a table entry, or the head of a section or block.
pub(super) struct Record<'a> {
    pub kind: String,
    pub groups: Vec<(i32, &'a str)>,
    /// The byte of the text at which its kind stands.
    pub place: usize,
}

impl<'a> Record<'a> {
    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.all(code).next()
    }

    pub fn all(&self, code: i32) -> impl Iterator<Item = &'a str> {
        self.groups.iter().filter(move |group| group.0 == code).map(|group| group.1)
    }

    /// A layer's or block's name, with `\U+00E9` read as `é`.
    pub fn name(&self, code: i32) -> String {
        let mut pieces = self.text(code).unwrap_or("").split("\\U+");
        let mut units: Vec<u16> = pieces.next().unwrap_or("").encode_utf16().collect();
        for piece in pieces {
            match piece.get(..4).and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
                Some(unit) => units.extend([unit].into_iter().chain(piece[4..].encode_utf16())),
                None => units.extend("\\U+".encode_utf16().chain(piece.encode_utf16())),
            }
        }
        String::from_utf16_lossy(&units)
    }

    pub fn parse(&self, code: i32, text: &str) -> Result<f64, Invalid> {
        // Some programs write the decimal comma of their locale. No DXF groups digits, so it can mean nothing else.
        let number = text.parse().or_else(|_| text.replace(',', ".").parse());
        number
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| self.fault(&format!("has `{}` in group {code}, which is no finite number", one_line(text))))
    }

    pub fn number_or(&self, code: i32, default: f64) -> Result<f64, Invalid> {
        self.text(code).map_or(Ok(default), |text| self.parse(code, text))
    }

    pub fn number(&self, code: i32) -> Result<f64, Invalid> {
        self.parse(code, self.text(code).ok_or_else(|| self.fault(&format!("lacks group {code}")))?)
    }

    pub fn numbers(&self, code: i32) -> Result<Vec<f64>, Invalid> {
        self.all(code).map(|text| self.parse(code, text)).collect()
    }

    /// The y of a point has the code of its x plus 10.
    pub fn point(&self, code: i32) -> Result<Point, Invalid> {
        Ok(Point::new(self.number(code)?, self.number(code + 10)?))
    }

    pub fn point_or_origin(&self, code: i32) -> Result<Point, Invalid> {
        Ok(Point::new(self.number_or(code, 0.0)?, self.number_or(code + 10, 0.0)?))
    }

    pub fn points(&self, code: i32) -> Result<Vec<Point>, Invalid> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.fault(&format!("has {} x and {} y coordinates", xs.len(), ys.len())));
        }
        Ok(xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect())
    }

    /// Whether one of these bits is set in group 70.
    pub fn has_flag(&self, bits: i64) -> Result<bool, Invalid> {
        Ok(self.number_or(70, 0.0)? as i64 & bits != 0)
    }

    /// `problem` completes "the CIRCLE ...".
    pub fn fault(&self, problem: &str) -> Invalid {
        let handle = self.text(5).map_or(String::new(), |handle| format!(" with handle {}", one_line(handle)));
        Invalid::new(format!("the {}{handle} {problem}", one_line(&self.kind)), SAVE_AGAIN)
    }
}

/// The records of each section that is read, by its name. The first is the section's head.
pub(super) fn sections<'a>(text: &'a str, notes: &Notes) -> Result<HashMap<String, Vec<Record<'a>>>, Error> {
    let mut sections: HashMap<String, Vec<Record>> = HashMap::new();
    let mut records: Vec<Record> = Vec::new();
    let mut lines = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.len(), line.trim()))
    });
    let mut groups = 0;
    // A value may be empty, but a code never is.
    while let Some((code_place, code)) = lines.find(|(_, line)| !line.is_empty()) {
        let Ok(code) = code.parse::<i32>() else {
            let problem = "a group code should stand here, so a line above is missing or too many";
            return Err(notes.error(code_place, problem, SAVE_AGAIN));
        };
        let Some((place, value)) = lines.next() else { break };
        groups += 1;
        if groups > MAX_GROUPS {
            return Err(notes.error(
                place,
                format!("the file passes the limit of {MAX_GROUPS} groups"),
                "keep only the parts",
            ));
        } else if code != 0 {
            records.last_mut().into_iter().for_each(|record| record.groups.push((code, value)));
            continue;
        }
        match value.to_ascii_uppercase().as_str() {
            "EOF" => break,
            "ENDSEC" => {
                let name = records.first().and_then(|head| head.text(2)).unwrap_or("").to_ascii_uppercase();
                sections.entry(name).or_default().append(&mut records);
            }
            "SECTION" if !records.is_empty() => {
                return Err(notes.error(place, "a section begins before the last one has its ENDSEC", SAVE_AGAIN));
            }
            kind if kind == "SECTION" || !records.is_empty() => {
                records.push(Record { kind: kind.to_owned(), groups: Vec::new(), place });
            }
            _ => return Err(notes.error(place, "this record stands outside any section", SAVE_AGAIN)),
        }
    }
    if !records.is_empty() {
        return Err(notes.error(
            text.trim_end().len(),
            "the file ends in the middle of a section",
            "save or copy it again",
        ));
    }
    Ok(sections)
}
