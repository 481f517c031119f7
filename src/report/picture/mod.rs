//! A layout as an SVG picture.

mod hover;
mod names;
mod stamp;
#[cfg(test)]
mod tests;
mod view;

use std::collections::BTreeSet;

use maud::{Markup, html};
use view::{Outline, View};

use super::{printable, shortened, significant};
use crate::formats::OutputKind;
use crate::geometry::{Bounds, Point};
use crate::model::{Container, Instance, Objective, Placement, Wall};
use crate::verify::{Fault, centre_of_mass, value_despite_faults, verify};

/// The longer side of the drawing, its margin and the room for a line of the caption, in pixels.
const SIDE: f64 = 560.0;
const MARGIN: f64 = 20.0;
const CAPTION_LINE: f64 = 22.0;
const FILLS: [&str; 8] = ["#88ccee", "#ddcc77", "#44aa99", "#cc99bb", "#99bb55", "#eeaa77", "#aabbee", "#bbddcc"];
const INK: &str = "#222222";
const ALARM: &str = "#cc3311";

/// Told by how `draw` begins. A picture saved again by an editor begins otherwise, and is the user's own work.
pub(crate) const PICTURE: OutputKind = OutputKind {
    name: "picture of a layout",
    is_ours: |text| {
        text.starts_with(r#"<svg xmlns="http://www.w3.org/2000/svg" width=""#)
            && text.contains(&format!(r#"fill="white"></rect><g stroke="{INK}" stroke-width=""#))
    },
};

/// The container, the items with their names, and the centre of mass where it counts. Items at fault are red.
pub(crate) fn picture(instance: &Instance, layout: &[Placement], solver: &str) -> String {
    draw(instance, layout, Some(solver))
}

/// The picture for a page, which writes its own caption. Each item tells its values on hover.
pub(super) fn bare_picture(instance: &Instance, layout: &[Placement]) -> String {
    draw(instance, layout, None)
}

/// The container's size and the density, for a feasible layout and its verified value.
pub(super) fn size_and_density(instance: &Instance, layout: &[Placement], value: f64) -> String {
    let wall = instance.wall_at(value);
    let [width, height] = <[f64; 2]>::from(wall.bounds().size()).map(|length| significant(length, 6));
    let size = match wall {
        Wall::Circle(radius) => format!("circle of radius {}", significant(radius, 6)),
        Wall::Rectangle(..) => format!("container {width} × {height}"),
        _ => format!("container within {width} × {height}"),
    };
    match instance.objective() {
        Objective::MinOverlap => size,
        _ => format!("{size}, density {:.2}%", 100.0 * instance.density(layout, value)),
    }
}

fn draw(instance: &Instance, layout: &[Placement], solver: Option<&str>) -> String {
    let verdict = verify(instance, layout);
    let at_fault: BTreeSet<usize> = verdict.as_ref().err().into_iter().flatten().flat_map(Fault::placements).collect();
    let is_drawable =
        |at: &Placement| at.item < instance.items().len() && at.position().is_finite() && at.angle.is_finite();
    let layout = if layout.iter().all(is_drawable) { layout } else { &[] };
    let (value, outlines) =
        (verdict.ok(), |at: &Placement| Outline::of_item(&instance.items()[at.item], at.transform()));
    let balance = (instance.objective() == Objective::MinBalancedRadius && !layout.is_empty())
        .then(|| centre_of_mass(instance, layout));
    let wall = wall(instance, layout, value, balance.unwrap_or(Point::ORIGIN));
    let used = wall.iter().map(Outline::bounds).chain(layout.iter().map(|at| outlines(at)[0].bounds()));
    let used = used.reduce(Bounds::union).unwrap_or(Bounds::of([Point::ORIGIN]).grown(1.0));
    let forbidden = instance.container().into_iter().flat_map(Container::forbidden);
    let forbidden: Vec<_> = forbidden.filter(|region| region.bounds().meets(&used)).collect();

    let captions = solver.map_or(Vec::new(), |solver| captions(instance, layout, value, solver));
    let scale = SIDE / used.size().x.max(used.size().y);
    let (width, bottom) = (SIDE + 2.0 * MARGIN, (used.size().y * scale).ceil() + 2.0 * MARGIN);
    let height = bottom + CAPTION_LINE * captions.len() as f64;
    let top_left = Point::new((width - used.size().x * scale) / 2.0, MARGIN);
    let view = View { anchor: (Point::new(used.min.x, used.max.y), top_left), scale };
    let stamps = stamp::stamps(instance, layout, scale);
    let item = |(index, at): (usize, &Placement)| -> Markup {
        let fill = if at_fault.contains(&index) { ALARM } else { FILLS[at.item % FILLS.len()] };
        let drawn = match stamps.get(&at.item) {
            Some(stamp) => stamp.copy(&view, at, fill),
            None => view.draw(&outlines(at), Some(fill)),
        };
        let name = || instance.items()[at.item].name().map(printable);
        match if solver.is_some() { name() } else { Some(hover::describe(instance, at)) } {
            Some(title) => html! { g { title { (title) } (drawn) } },
            None => drawn,
        }
    };
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox=(format!("0 0 {width} {height}")) {
            rect width=(width) height=(height) fill="white" {}
            g stroke=(INK) stroke-width=(if layout.len() > 300 { "0.4" } else { "1" }) stroke-linejoin="round" {
                @if let Some(wall) = wall { (view.draw(&[wall], Some("#f4f4f4"))) }
                @for region in &forbidden { (view.draw(&[Outline::Ring(region.vertices().to_vec())], Some("#555555"))) }
                @for stamp in stamps.values() { (stamp.definition()) }
                g fill-opacity="0.8" { @for placed in layout.iter().enumerate() { (item(placed)) } }
            }
            (names::draw(instance, layout, &view))
            @if let Some(centre) = balance.map(|centre| view.pixel(centre)) {
                path d=(format!("M{} {}m-8 0h16m-8 -8v16", centre.x, centre.y)) stroke=(ALARM) stroke-width="2.5" { title { "centre of mass" } }
            }
            // A forbidden region may reach far beyond the wall, and would hide the caption.
            @if !forbidden.is_empty() { rect y=(bottom - MARGIN / 2.0) width=(width) height=(height) fill="white" {} }
            @for (line, caption) in captions.iter().enumerate() {
                text x=(width / 2.0) y=(bottom + 8.0 + CAPTION_LINE * line as f64) text-anchor="middle" font-family="sans-serif" font-size="17" fill=(INK) {
                    (shortened(caption, 64))
                }
            }
        }
    };
    svg.into_string() + "\n"
}

/// The wall as the layout uses it. `centre` is that of a circle that the objective finds.
fn wall(instance: &Instance, layout: &[Placement], value: Option<f64>, centre: Point) -> Option<Outline> {
    let wall = match (instance.fixed_container(), value) {
        (Some(container), _) => container.wall().clone(),
        (None, Some(value)) => instance.wall_at(value),
        // An item may be at fault for crossing a side of the wall, so the wall is shown.
        (None, None) => {
            instance.container()?;
            instance.wall_at(Some(value_despite_faults(instance, layout)).filter(|&size| size > 0.0)?)
        }
    };
    match wall {
        Wall::Circle(radius) => Some(Outline::Circle(centre, radius)),
        wall => wall.polygon().map(|polygon| Outline::Ring(polygon.vertices().to_vec())),
    }
}

fn captions(instance: &Instance, layout: &[Placement], value: Option<f64>, solver: &str) -> Vec<String> {
    let result = match value {
        Some(value) => format!("{} {}", instance.objective().quantity(), significant(value, 7)),
        None => "infeasible".to_owned(),
    };
    let result = if solver.is_empty() { result } else { format!("{solver}: {result}") };
    [instance.name().to_owned(), result]
        .into_iter()
        .chain(value.map(|value| size_and_density(instance, layout, value)))
        .collect()
}
