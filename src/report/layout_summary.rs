//! What `solve` says of a layout beside its value: the room that it takes, its density, and what it leaves out.

use super::words::{counted, shortened, significant};
use crate::model::{Count, Instance, Objective, Placement, Wall};

/// More kinds of item than this are counted and not named.
const MOST_NAMED: usize = 40;
const LONGEST_NAME: usize = 60;

/// One or two lines, for a feasible layout and its verified value.
pub(crate) fn layout_summary(instance: &Instance, layout: &[Placement], value: f64) -> String {
    let number = |number: f64| significant(number, 7);
    let room = match instance.wall_at(value) {
        Wall::Rectangle(width, height) => format!(" in {} by {}", number(width), number(height)),
        Wall::Circle(radius) => format!(" in a circle of radius {}", number(radius)),
        _ => String::new(),
    };
    let mut text = format!("{}{room}", counted(layout.len(), "item"));
    // Circles that overlap have no density.
    if instance.objective() != Objective::MinOverlap {
        text += &format!(", density {:.2}%", 100.0 * instance.density(layout, value));
    }
    let mut placed = vec![0; instance.items().len()];
    layout.iter().for_each(|placement| placed[placement.item] += 1);
    let left_out = instance.items().iter().zip(placed).enumerate().filter_map(|(index, (item, placed))| {
        let name = item.name().map_or(format!("item {index}"), |name| shortened(name, LONGEST_NAME));
        match item.count() {
            Count::Limited(1) if placed == 0 => Some(name),
            Count::Limited(count) if placed < count => Some(format!("{name} ({} of {count})", count - placed)),
            Count::Unlimited if placed == 0 => Some(name),
            _ => None,
        }
    });
    let mut names: Vec<String> = left_out.collect();
    if names.len() > MOST_NAMED {
        let more = names.split_off(MOST_NAMED).len();
        names.push(format!("and {more} more"));
    }
    if !names.is_empty() {
        text += &format!("\nleft out: {}", names.join(", "));
    } else if instance.items().iter().all(|item| item.count() != Count::Unlimited) {
        text += "; none left out";
    }
    text
}
