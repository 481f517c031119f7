//! What a placed item tells on hover.

use crate::model::{Instance, Objective, Placement, Shape};
use crate::report::{printable, significant};

/// The item's number and place are those of the layout's JSON.
pub(super) fn describe(instance: &Instance, placement: &Placement) -> String {
    let (item, figure) = (&instance.items()[placement.item], |number: f64| significant(number, 6));
    let name = item.name().map_or(String::new(), |name| format!(" ({})", printable(name)));
    let shape = match item.shape() {
        Shape::Circle(radius) => format!("radius {}", figure(*radius)),
        Shape::Rectangle(width, height) => format!("{} × {}", figure(*width), figure(*height)),
        Shape::Polygon(_) => format!("area {}", figure(item.area())),
    };
    let worth = match instance.objective() {
        Objective::MaxValue => format!(", value {}", figure(item.value())),
        Objective::MinBalancedRadius => format!(", mass {}", figure(item.mass())),
        _ => String::new(),
    };
    let (at, mirror) = (placement.position(), if placement.mirror { ", mirrored" } else { "" });
    let degrees = (100.0 * placement.angle.to_degrees().rem_euclid(360.0)).round() / 100.0 % 360.0;
    let turn = if degrees == 0.0 { String::new() } else { format!(", turned {degrees}°") };
    format!("item {}{name}: {shape}{worth}\nat ({}, {}){mirror}{turn}", placement.item, figure(at.x), figure(at.y))
}
