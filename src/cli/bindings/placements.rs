//! Placements cross to Python and back as a JSON list, and go through the reader of layouts.

use std::path::Path;

use serde_json::Value;

use crate::formats::{Error, parse_layout, read_layout};
use crate::model::Layout;

/// The list in a layout's file.
pub fn read_placements(file: &Path) -> Result<String, Error> {
    let stated = read_layout(file)?;
    stated.warning().inspect(|warning| eprintln!("warning: {}: {warning}", file.display()));
    Ok(serde_json::to_string(&stated.placements).expect("numbers are valid JSON"))
}

/// The layout, and a warning if it has keys that are not read.
pub fn parse_placements(list: &str) -> Result<(Layout, Option<String>), Error> {
    let parse = |list: &str| parse_layout(&format!(r#"{{"placements": {list}}}"#));
    let stated = parse(list).map_err(|error| {
        // The user never saw the text, so its lines and columns would say nothing.
        let entries: Vec<Value> = serde_json::from_str(list).unwrap_or_default();
        let index = entries.iter().position(|entry| parse(&format!("[{entry}]")).is_err());
        let (place, message) = (index.map_or(String::new(), |index| format!("[{index}]")), error.to_string());
        let problem = message.rsplit_once(" at line ").map_or(&*message, |(problem, _)| problem);
        Error::new(format!("placements{place}: {problem}"), "give a list of placements, each with item, x, y and angle")
    })?;
    let warning = stated.warning();
    Ok((stated.placements, warning))
}
