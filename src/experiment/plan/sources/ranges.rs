//! Ranges of whole numbers in a generator's grid: `items = { from = 160, to = 400, step = 10 }`.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::experiment::plan::grid::MOST_COMBINATIONS;
use crate::model::Invalid;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Range {
    from: u64,
    to: u64,
    step: Option<usize>,
}

/// The grid with a list in place of each range.
pub(super) fn spelled_out(grid: &Map<String, Value>) -> Result<Map<String, Value>, Invalid> {
    let list = |(key, value): (&String, &Value)| {
        if !value.is_object() {
            return Ok((key.clone(), value.clone()));
        }
        let range = Range::deserialize(value).ok().filter(|range| range.from <= range.to && range.step != Some(0));
        let Range { from, to, step } = range.ok_or_else(|| {
            let remedy = format!("write {key} = {{ from = 10, to = 50, step = 5 }}; `step` may be left out");
            Invalid::new(format!("`{key}` is no rising range of whole numbers"), remedy).within(key).within("grid")
        })?;
        // One too many is enough for the grid to be refused.
        Ok((key.clone(), (from..=to).step_by(step.unwrap_or(1)).take(MOST_COMBINATIONS + 1).collect()))
    };
    grid.iter().map(list).collect()
}

#[cfg(test)]
pub(super) fn schema() -> Value {
    let whole = |least: u64| serde_json::json!({"type": "integer", "minimum": least});
    serde_json::json!({"anyOf": [
        {"type": "array", "minItems": 1},
        {
            "type": "object",
            "properties": {"from": whole(0), "to": whole(0), "step": whole(1)},
            "required": ["from", "to"],
            "additionalProperties": false,
        },
    ]})
}
