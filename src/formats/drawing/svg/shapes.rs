//! The elements that draw.

use std::f64::consts::FRAC_PI_2;

use roxmltree::Node;
use svgtypes::NumberListParser;

use super::lengths::{Viewport, unreadable};
use super::path_data::{self, Subpath};
use crate::formats::drawing::segment::Segment;
use crate::geometry::{Point, edges};
use crate::model::Invalid;

/// An element's lines, in its own coordinates. There are none if it has no size.
pub(super) fn subpaths(node: Node, viewport: Viewport) -> Result<Vec<Subpath>, Invalid> {
    let size = |name: &str| match viewport.length(node, name)? {
        Some(length) if length < 0.0 => Err(unreadable(node, name)),
        length => Ok(length),
    };
    let radii = || size("rx").and_then(|x| size("ry").map(|y| [x.or(y), y.or(x)].map(|radius| radius.unwrap_or(0.0))));
    let ellipse = |[x, y]: [f64; 2]| {
        let centre = viewport.point(node, "cx", "cy")?;
        Ok::<_, Invalid>(if x * y > 0.0 { vec![Segment::ellipse(centre, x, y)] } else { Vec::new() })
    };
    let kind = node.tag_name().name();
    let segments = match kind {
        "path" => return path_data::parse(node.attribute("d").unwrap_or("")),
        "circle" => ellipse([size("r")?.unwrap_or(0.0); 2])?,
        "ellipse" => ellipse(radii()?)?,
        "rect" => {
            let sides = Point::new(size("width")?.unwrap_or(0.0), size("height")?.unwrap_or(0.0));
            rectangle(viewport.point(node, "x", "y")?, sides, radii()?)
        }
        "line" => vec![Segment::line(viewport.point(node, "x1", "y1")?, viewport.point(node, "x2", "y2")?)],
        _ => {
            let numbers: Result<Vec<f64>, _> =
                NumberListParser::from(node.attribute("points").unwrap_or("").trim()).collect();
            let numbers = numbers.ok().filter(|numbers| numbers.len() % 2 == 0);
            let points: Vec<Point> = numbers
                .ok_or_else(|| unreadable(node, "points"))?
                .chunks(2)
                .map(|xy| Point::new(xy[0], xy[1]))
                .collect();
            let count = points.len().saturating_sub(usize::from(kind == "polyline"));
            edges(&points).take(count).map(|(from, to)| Segment::line(from, to)).collect()
        }
    };
    let is_closed = !matches!(kind, "line" | "polyline");
    Ok(if segments.is_empty() { Vec::new() } else { vec![Subpath { segments, is_closed }] })
}

fn rectangle(corner: Point, sides: Point, [x, y]: [f64; 2]) -> Vec<Segment> {
    if sides.x * sides.y == 0.0 {
        return Vec::new();
    }
    let is_rounded = x * y > 0.0;
    let (x, y) = if is_rounded { (x.min(sides.x / 2.0), y.min(sides.y / 2.0)) } else { (0.0, 0.0) };
    let centres = [[x, y], [sides.x - x, y], [sides.x - x, sides.y - y], [x, sides.y - y]];
    let bend = |index: usize| {
        let axes = [Point::new(x, 0.0), Point::new(0.0, y)];
        Segment::arc(corner + centres[index % 4].into(), axes, (index + 2) as f64 * FRAC_PI_2, FRAC_PI_2)
    };
    let bend_and_side = |index| {
        is_rounded.then(|| bend(index)).into_iter().chain([Segment::line(bend(index).to, bend(index + 1).from)])
    };
    (0..4).flat_map(bend_and_side).collect()
}
