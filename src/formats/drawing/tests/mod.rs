mod dxf;
mod export;
mod outlines;
mod sides;
mod svg;

use std::path::Path;

use super::flatten::{Side, flatten};
use super::{Drawing, Format, Options, read};
use crate::geometry::{Point, distance_to_segment, edges};
use crate::model::{Count, Item, Shape, Unit};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/drawings/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn attempt(bytes: impl AsRef<[u8]>, options: &Options, unit: Option<Unit>) -> Result<Drawing, String> {
    let (bytes, path) = (bytes.as_ref(), Path::new("a"));
    let format = Format::of(bytes).expect("a drawing");
    read(format, bytes, path, options, unit, false).map_err(|error| error.in_file(path).to_string())
}

#[track_caller]
fn drawing_with(bytes: impl AsRef<[u8]>, options: &Options) -> Drawing {
    attempt(bytes, options, None).unwrap()
}

#[track_caller]
fn drawing(bytes: impl AsRef<[u8]>) -> Drawing {
    drawing_with(bytes, &Options::default())
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, options: &Options, words: &[&str]) {
    let message = attempt(bytes, options, None).map(|drawing| drawing.items).unwrap_err();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} not all in: {message}");
}

/// A page of 1000 mm a side, whose shapes begin on line 2.
fn page(shapes: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' \
         xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' \
         width='1000mm' height='1000mm' viewBox='0 0 1000 1000'>\n{shapes}</svg>"
    )
}

impl Drawing {
    #[track_caller]
    fn item(&self, name: &str) -> &Item {
        self.items
            .iter()
            .find(|item| item.name() == Some(name))
            .unwrap_or_else(|| panic!("{name}: {:?}", self.counts()))
    }

    fn shapes(&self) -> Vec<Shape> {
        self.items.iter().map(|item| item.shape().clone()).collect()
    }

    /// Each item's name, count and number of holes.
    fn counts(&self) -> Vec<(&str, usize, usize)> {
        let count = |item: &Item| if let Count::Limited(count) = item.count() { count } else { 0 };
        self.items.iter().map(|item| (item.name().unwrap_or(""), count(item), item.holes().len())).collect()
    }

    #[track_caller]
    fn assert_warns(&self, words: &[&str]) {
        let has_each = self.warnings.iter().zip(words).all(|(warning, word)| warning.contains(word));
        assert!(has_each && self.warnings.len() == words.len(), "{:#?}", self.warnings);
    }
}

/// The paths of a file before they are joined or moved, as fine lines.
fn lines_as_read(bytes: &[u8], tolerance: f64) -> Vec<(Point, Point)> {
    let (options, text) = (Options::default(), super::dxf::decode(bytes, Path::new("a")).unwrap());
    let sketch = match Format::of(bytes) {
        Some(Format::Svg) => super::svg::read(&text, &options),
        _ => super::dxf::read(&text, true, &options),
    };
    let mut lines = Vec::new();
    for path in sketch.unwrap().paths {
        let mut points = flatten(&path.segments, Side::Either, tolerance, usize::MAX).unwrap();
        points.extend(path.segments.last().map(|last| last.to));
        lines.extend(edges(&points).take(points.len() - 1));
    }
    lines
}

fn distance_to_lines(point: Point, lines: &[(Point, Point)]) -> f64 {
    lines.iter().map(|&(a, b)| distance_to_segment(point, a, b)).fold(f64::INFINITY, f64::min)
}
