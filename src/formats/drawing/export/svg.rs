//! A layout as SVG at true size: outlines only, so that a cutter finds nothing to engrave.

use maud::html;

use super::{Digits, Plan, Ring};
use crate::formats::drawing::segment::{Segment, longer_side};
use crate::formats::drawing::sketch::{CONTAINER, FORBIDDEN};
use crate::geometry::Point;
use crate::model::Unit;

/// A file saved again by an editor begins otherwise, and is the user's own work.
const BEGINNING: &str = "<!-- A layout at true size, written by packbench -->\n";
/// Lines are this share of the longer side wide.
const LINE_WIDTH: f64 = 5e-4;

pub(crate) fn is_true_size_svg(text: &str) -> bool {
    text.starts_with(BEGINNING)
}

/// The page is the container's box. The coordinates are in the instance's unit, with y downwards.
pub(crate) fn svg(plan: &Plan, unit: Unit) -> String {
    let bounds = plan.bounds();
    let (size, digits) = (bounds.size(), Digits::of(longer_side(bounds)));
    // SVG has no metres or feet.
    let page_unit = match unit {
        Unit::Metre => Unit::Millimetre,
        Unit::Foot => Unit::Inch,
        unit => unit,
    };
    let side = |length: f64| format!("{}{}", digits.write(length * unit.measured_in(page_unit)), page_unit.symbol());
    let at =
        |point: Point| format!("{} {}", digits.write(point.x - bounds.min.x), digits.write(bounds.max.y - point.y));
    let arc = |radius: f64, turns_left: bool, to: Point| {
        format!("A{0} {0} 0 0 {1} {2}", digits.write(radius), u8::from(!turns_left), at(to))
    };
    let path = |segments: &Vec<Segment>| match Ring::of(segments) {
        Ring::Circle(centre, radius) => {
            let ends = [[0., 1.], [-1., 0.], [0., -1.], [1., 0.]].map(|end| centre + Point::from(end) * radius);
            format!("M{}{}Z", at(ends[3]), ends.map(|end| arc(radius, true, end)).concat())
        }
        Ring::Bulged(vertices) => {
            let steps =
                vertices.iter().zip(vertices.iter().cycle().skip(1)).map(|(&(from, bulge), &(to, _))| match bulge {
                    0.0 => format!("L{}", at(to)),
                    _ => arc(from.distance(to) * (bulge + 1.0 / bulge).abs() / 4.0, bulge > 0.0, to),
                });
            format!("M{}{}Z", at(vertices[0].0), steps.collect::<String>())
        }
    };
    // XML cannot hold these two, even escaped.
    let text = |name: &str| name.replace(['\u{fffe}', '\u{ffff}'], " ");
    let view_box = format!("0 0 {} {}", digits.write(size.x), digits.write(size.y));
    let markup = html! {
        svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
            width=(side(size.x)) height=(side(size.y)) viewBox=(view_box)
            fill="none" stroke-width=(digits.write(LINE_WIDTH * longer_side(bounds))) {
            "\n" title { (text(plan.instance.name())) } "\n"
            g id=(CONTAINER) inkscape:groupmode="layer" stroke="blue" { path d=(path(&plan.wall)) {} } "\n"
            @if !plan.forbidden.is_empty() {
                g id=(FORBIDDEN) inkscape:groupmode="layer" stroke="red" {
                    @for region in &plan.forbidden { path d=(path(region)) {} }
                } "\n"
            }
            g id="parts" inkscape:groupmode="layer" stroke="black" fill-rule="evenodd" {
                "\n"
                @for (item, rings) in &plan.pieces {
                    path d=(rings.iter().rev().map(path).collect::<String>()) { title { (text(&plan.name(*item))) } } "\n"
                }
            }
        }
    };
    format!("{BEGINNING}{}\n", markup.into_string())
}
