//! The size and the axis ranges that a user asks of a chart, and the SVG element that has that size.

use maud::{Markup, html};

use crate::experiment::plan::charts::ChartSpec;

/// In pixels, where nobody asks for a width. Two such charts fit side by side on a laptop.
const USUAL_WIDTH: f64 = 660.0;
/// At a width that is asked for, this sets the text at 8 points.
const PIXELS_PER_MILLIMETRE: f64 = 4.6;

#[derive(Clone, Copy, Default)]
pub(crate) struct Format {
    /// In millimetres.
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub x_range: Option<[f64; 2]>,
    pub y_range: Option<[f64; 2]>,
}

impl Format {
    pub(super) fn of(spec: &ChartSpec) -> Format {
        Format { width: spec.width, height: spec.height, x_range: spec.x_range, y_range: spec.y_range }
    }

    /// The width in pixels of a chart that cannot be narrower than `least`.
    pub(super) fn pixels_across(&self, least: f64) -> f64 {
        self.width.map_or(USUAL_WIDTH, |width| width * PIXELS_PER_MILLIMETRE).max(least).ceil()
    }

    pub(super) fn pixels_down(&self, across: f64) -> Option<f64> {
        Some((self.height? * across / self.millimetres_across(across)).round())
    }

    fn millimetres_across(&self, across: f64) -> f64 {
        self.width.unwrap_or(across / PIXELS_PER_MILLIMETRE)
    }

    /// The file has the size that was asked for. A drawing that needs more room is scaled down to it.
    pub(super) fn svg(&self, across: f64, down: f64, drawing: &Markup) -> String {
        let (width, height) = if self.width.or(self.height).is_some() {
            let width = self.millimetres_across(across);
            (format!("{width:.1}mm"), format!("{:.1}mm", self.height.unwrap_or(width * down / across)))
        } else {
            (across.to_string(), down.to_string())
        };
        let svg = html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox=(format!("0 0 {across} {down}")) font-family="sans-serif" font-size=(super::text::SIZE) {
                rect width=(across) height=(down) fill="white" {}
                (drawing)
            }
        };
        svg.into_string()
    }
}
