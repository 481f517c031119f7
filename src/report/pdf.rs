//! One of our own SVG pictures as a page of PDF: vector paths, with the text as outlines, so it needs no font.

use std::collections::BTreeSet;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};
use resvg::tiny_skia::{PathSegment, Point, Transform};
use resvg::usvg::{FillRule, Group, LineJoin, Node, Opacity, Paint, Path, Tree};

use super::deflate::deflated;

/// PDF has 72 points to the inch, and SVG 96 pixels.
const POINTS_PER_PIXEL: f32 = 0.75;

pub(super) fn pdf(tree: &Tree) -> Vec<u8> {
    let (width, height) = (POINTS_PER_PIXEL * tree.size().width(), POINTS_PER_PIXEL * tree.size().height());
    let mut page = Page { content: Content::new(), opacities: BTreeSet::new() };
    page.content.transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height]);
    page.group(tree.root());

    let ([catalog, pages, only, stream], mut file) = ([1, 2, 3, 4].map(Ref::new), Pdf::new());
    // pdfLaTeX warns of anything newer than its own 1.5.
    file.set_version(1, 4);
    file.catalog(catalog).pages(pages);
    file.pages(pages).kids([only]).count(1);
    let mut entry = file.page(only);
    entry.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
    let mut resources = entry.resources();
    let mut states = resources.ext_g_states();
    for &opacity in &page.opacities {
        let (name, share) = (state_name(opacity), f32::from(opacity) / 255.0);
        states.insert(Name(name.as_bytes())).dict().pair(Name(b"CA"), share).pair(Name(b"ca"), share);
    }
    states.finish();
    resources.finish();
    entry.finish();
    file.stream(stream, &deflated(&page.content.finish())).filter(Filter::FlateDecode);
    file.finish()
}

fn state_name(opacity: u8) -> String {
    format!("opacity{opacity}")
}

struct Page {
    content: Content,
    /// Each needs an entry among the page's resources.
    opacities: BTreeSet<u8>,
}

impl Page {
    fn group(&mut self, group: &Group) {
        let Transform { sx, ky, kx, sy, tx, ty } = group.transform();
        self.content.save_state().transform([sx, ky, kx, sy, tx, ty]);
        // Our only clip is the rectangle of a plot's axes.
        if let Some(Node::Path(clip)) = group.clip_path().and_then(|clip| clip.root().children().first()) {
            self.outline(clip);
            self.content.clip_nonzero().end_path();
        }
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner),
                Node::Text(text) => self.group(text.flattened()),
                Node::Path(path) => self.path(path),
                // Only a font's coloured emoji is an image.
                Node::Image(_) => {}
            }
        }
        self.content.restore_state();
    }

    fn path(&mut self, path: &Path) {
        if let Some(fill) = path.fill() {
            let [red, green, blue] = self.paint(fill.paint(), fill.opacity());
            self.content.set_fill_rgb(red, green, blue);
            self.outline(path);
            match fill.rule() {
                FillRule::NonZero => self.content.fill_nonzero(),
                FillRule::EvenOdd => self.content.fill_even_odd(),
            };
        }
        if let Some(stroke) = path.stroke() {
            let [red, green, blue] = self.paint(stroke.paint(), stroke.opacity());
            let is_round = stroke.linejoin() == LineJoin::Round;
            self.content
                .set_stroke_rgb(red, green, blue)
                .set_line_width(stroke.width().get())
                .set_line_join(if is_round { LineJoinStyle::RoundJoin } else { LineJoinStyle::MiterJoin })
                .set_miter_limit(stroke.miterlimit().get())
                .set_dash_pattern(stroke.dasharray().unwrap_or_default().iter().copied(), 0.0);
            self.outline(path);
            self.content.stroke();
        }
    }

    /// Sets the opacity, and gives the colour.
    fn paint(&mut self, paint: &Paint, opacity: Opacity) -> [f32; 3] {
        self.opacities.insert(opacity.to_u8());
        self.content.set_parameters(Name(state_name(opacity.to_u8()).as_bytes()));
        let Paint::Color(colour) = paint else { return [0.0; 3] };
        [colour.red, colour.green, colour.blue].map(|part| f32::from(part) / 255.0)
    }

    fn outline(&mut self, path: &Path) {
        let mut at = Point::zero();
        for segment in path.data().segments() {
            let (first, second, end) = match segment {
                PathSegment::MoveTo(to) => {
                    self.content.move_to(to.x, to.y);
                    at = to;
                    continue;
                }
                PathSegment::LineTo(to) => {
                    self.content.line_to(to.x, to.y);
                    at = to;
                    continue;
                }
                PathSegment::Close => {
                    self.content.close_path();
                    continue;
                }
                // PDF has only cubic curves.
                PathSegment::QuadTo(control, to) => (two_thirds(at, control), two_thirds(to, control), to),
                PathSegment::CubicTo(first, second, to) => (first, second, to),
            };
            self.content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
            at = end;
        }
    }
}

fn two_thirds(from: Point, to: Point) -> Point {
    Point::from_xy((from.x + 2.0 * to.x) / 3.0, (from.y + 2.0 * to.y) / 3.0)
}
