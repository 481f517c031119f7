//! Lengths, viewports and transforms.

use roxmltree::Node;
use svgtypes::{
    Align, AspectRatio, Length, LengthUnit, TransformListParser, TransformListToken, TransformOrigin, ViewBox,
};

use super::style::Style;
use crate::formats::drawing::affine::Affine;
use crate::formats::drawing::sketch::one_line;
use crate::geometry::{Bounds, Point};
use crate::model::{Invalid, Unit};

/// What browsers give a drawing that states no size.
const DEFAULT_PAGE: Point = Point::new(300.0, 150.0);

/// The size that percentages refer to.
#[derive(Clone, Copy)]
pub(super) struct Viewport(pub Point);

/// What the root element says of the drawing's size.
pub(super) struct Page {
    /// In the drawing's own coordinates.
    pub bounds: Bounds,
    /// The length of a step of 1 along x.
    pub step: Option<(f64, Unit)>,
    /// How much longer a step along y is.
    pub stretch: f64,
}

pub(super) fn page(root: Node) -> Result<Page, Invalid> {
    let side = |name: &str| {
        let length = parsed::<Length>(root, name).or_else(|fault| match root.attribute(name) {
            Some("auto") => Ok(None),
            _ => Err(fault),
        })?;
        match length.and_then(absolute) {
            Some((number, _)) if number <= 0.0 => Err(unreadable(root, name)),
            side => Ok(side),
        }
    };
    let (width, height) = (side("width")?, side("height")?);
    let unit = width.or(height).map(|(_, unit)| unit);
    let in_unit = |side: Option<(f64, Unit)>, unit: Unit| side.map(|(number, own)| number * own.measured_in(unit));
    let Some(view) = parsed::<ViewBox>(root, "viewBox")? else {
        let pixels = |side, default| in_unit(side, Unit::Pixel).unwrap_or(default);
        let max = Point::new(pixels(width, DEFAULT_PAGE.x), pixels(height, DEFAULT_PAGE.y));
        let step = unit.map(|unit| (Unit::Pixel.measured_in(unit), unit));
        return Ok(Page { bounds: Bounds { min: Point::ORIGIN, max }, step, stretch: 1.0 });
    };
    let bounds = Bounds { min: Point::new(view.x, view.y), max: Point::new(view.x + view.w, view.y + view.h) };
    let Some(unit) = unit else { return Ok(Page { bounds, step: None, stretch: 1.0 }) };
    let scale = match (in_unit(width, unit), in_unit(height, unit)) {
        (Some(width), Some(height)) => {
            let map = fit(root, view, Point::new(width, height))?;
            Point::new(map.x_axis.x, map.y_axis.y)
        }
        (width, height) => Point::new(1.0, 1.0) * width.map_or(height.unwrap_or(view.h) / view.h, |w| w / view.w),
    };
    Ok(Page { bounds, step: Some((scale.x, unit)), stretch: scale.y / scale.x })
}

impl Viewport {
    /// A length in the element's coordinates. The attribute's name tells which side a percentage is of.
    pub fn length(self, node: Node, name: &str) -> Result<Option<f64>, Invalid> {
        if node.attribute(name).is_some_and(|value| value.trim() == "auto") {
            return Ok(None);
        }
        let whole = match name {
            "r" => self.0.length() / 2.0_f64.sqrt(),
            _ if name == "width" || name.contains('x') => self.0.x,
            _ => self.0.y,
        };
        parsed(node, name)?.map(|length| resolve(length, whole).ok_or_else(|| unreadable(node, name))).transpose()
    }

    pub fn point(self, node: Node, x: &str, y: &str) -> Result<Point, Invalid> {
        Ok(Point::new(self.length(node, x)?.unwrap_or(0.0), self.length(node, y)?.unwrap_or(0.0)))
    }

    /// The map and the viewport inside an inner `svg` or a `symbol`. A `use` of it may give its size.
    pub fn nested(self, node: Node, user: Option<Node>) -> Result<(Affine, Viewport), Invalid> {
        let side = |name: &str| self.length(user.filter(|user| user.has_attribute(name)).unwrap_or(node), name);
        let size = Point::new(side("width")?.unwrap_or(self.0.x), side("height")?.unwrap_or(self.0.y));
        let shift = Affine::shift(self.point(node, "x", "y")?);
        Ok(match parsed::<ViewBox>(node, "viewBox")? {
            Some(view) => (shift * fit(node, view, size)?, Viewport(Point::new(view.w, view.h))),
            None => (shift, Viewport(size)),
        })
    }
}

/// The map that shows a view box in a viewport of some size.
fn fit(node: Node, view: ViewBox, size: Point) -> Result<Affine, Invalid> {
    let AspectRatio { align, slice, .. } = parsed(node, "preserveAspectRatio")?.unwrap_or_default();
    let (x, y) = (size.x / view.w, size.y / view.h);
    let both = if slice { x.max(y) } else { x.min(y) };
    let (x, y) = if align == Align::None { (x, y) } else { (both, both) };
    let across = match align {
        Align::XMidYMin | Align::XMidYMid | Align::XMidYMax => 0.5,
        Align::XMaxYMin | Align::XMaxYMid | Align::XMaxYMax => 1.0,
        _ => 0.0,
    };
    let down = match align {
        Align::XMinYMid | Align::XMidYMid | Align::XMaxYMid => 0.5,
        Align::XMinYMax | Align::XMidYMax | Align::XMaxYMax => 1.0,
        _ => 0.0,
    };
    let spare = Point::new((size.x - view.w * x) * across, (size.y - view.h * y) * down);
    Ok(Affine::shift(spare) * Affine::scale(x, y) * Affine::shift(-Point::new(view.x, view.y)))
}

pub(super) fn own_transform(style: &Style, viewport: Viewport) -> Result<Affine, Invalid> {
    let Some(text) = style.get("transform").filter(|text| *text != "none") else { return Ok(Affine::IDENTITY) };
    let refusal = |text: &str| {
        let remedy = "write it like `translate(10 20) rotate(30)`, or save the drawing as plain SVG";
        Invalid::new(format!("cannot read the transform `{}`", one_line(text)), remedy)
    };
    let tangent = |degrees: f64| libm::tan(degrees.to_radians());
    let mut map = Affine::IDENTITY;
    for token in TransformListParser::from(text) {
        map = map
            * match token.map_err(|_| refusal(text))? {
                TransformListToken::Matrix { a, b, c, d, e, f } => {
                    Affine { x_axis: Point::new(a, b), y_axis: Point::new(c, d), origin: Point::new(e, f) }
                }
                TransformListToken::Translate { tx, ty } => Affine::shift(Point::new(tx, ty)),
                TransformListToken::Scale { sx, sy } => Affine::scale(sx, sy),
                TransformListToken::Rotate { angle } => Affine::turn(angle),
                TransformListToken::SkewX { angle } => {
                    Affine { y_axis: Point::new(tangent(angle), 1.0), ..Affine::IDENTITY }
                }
                TransformListToken::SkewY { angle } => {
                    Affine { x_axis: Point::new(1.0, tangent(angle)), ..Affine::IDENTITY }
                }
            };
    }
    if let Some(reference) = style.get("transform-box").filter(|reference| *reference != "view-box") {
        return Err(refusal(&format!("transform-box: {reference}")));
    }
    let Some(text) = style.get("transform-origin") else { return Ok(map) };
    let origin = text.parse::<TransformOrigin>().ok().and_then(|origin| {
        Some(Point::new(resolve(origin.x_offset, viewport.0.x)?, resolve(origin.y_offset, viewport.0.y)?))
    });
    let origin = origin.ok_or_else(|| refusal(&format!("transform-origin: {text}")))?;
    Ok(Affine::shift(origin) * map * Affine::shift(-origin))
}

/// `None` for a percentage, or a length that depends on a font.
fn absolute(Length { number, unit }: Length) -> Option<(f64, Unit)> {
    Some(match unit {
        LengthUnit::None | LengthUnit::Px => (number, Unit::Pixel),
        LengthUnit::Mm => (number, Unit::Millimetre),
        LengthUnit::Cm => (number, Unit::Centimetre),
        LengthUnit::In => (number, Unit::Inch),
        LengthUnit::Pt => (number, Unit::Point),
        LengthUnit::Pc => (12.0 * number, Unit::Point),
        _ => return None,
    })
}

fn resolve(length: Length, whole: f64) -> Option<f64> {
    match length.unit {
        LengthUnit::Percent => Some(length.number / 100.0 * whole),
        _ => absolute(length).map(|(number, unit)| number * unit.measured_in(Unit::Pixel)),
    }
}

fn parsed<T: std::str::FromStr>(node: Node, name: &str) -> Result<Option<T>, Invalid> {
    let text = node.attribute(name).map(str::trim).filter(|text| !text.is_empty());
    text.map(|text| text.parse().map_err(|_| unreadable(node, name))).transpose()
}

pub(super) fn unreadable(node: Node, name: &str) -> Invalid {
    let remedy = match name {
        "viewBox" => "give x, y and a positive width and height, such as `0 0 210 297`",
        "preserveAspectRatio" => "give a value such as `xMidYMid meet`, or remove it",
        "points" => "give pairs of numbers, such as `0,0 4,0 0,3.5`",
        _ => "give a number with a decimal point, such as 12.5 or 12.5mm; sizes are positive",
    };
    Invalid::new(format!("cannot use `{name}=\"{}\"`", one_line(node.attribute(name).unwrap_or(""))), remedy)
}
