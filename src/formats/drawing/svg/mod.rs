//! SVG. Its syntax is parsed by usvg's own crates, but not through usvg's tree, which has single precision, no arcs,
//! no labels and no line numbers. Nothing outside the file is ever opened.

mod lengths;
mod names;
mod path_data;
mod shapes;
mod style;
mod xml;

use std::collections::HashMap;

use lengths::{Viewport, own_transform};
use roxmltree::Node;
use style::{Paint, Styles};
pub(super) use xml::is_svg;

use super::Options;
use super::affine::Affine;
use super::segment::{Segment, longer_side};
use super::sketch::{MAX_DEPTH, Notes, Path, Scope, Sketch, one_line};
use crate::formats::Error;
use crate::geometry::{Bounds, Point};
use crate::model::Invalid;

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
/// Reading this many bytes of attributes counts as one element.
const BYTES_PER_ELEMENT: usize = 64;
/// A background reaches to within this share of the page's edges.
const PAGE_SLACK: f64 = 1e-3;
/// Elements that draw nothing where they stand.
const UNDRAWN: &str = "defs symbol title desc metadata style script clipPath mask marker pattern filter view \
                       linearGradient radialGradient font font-face color-profile cursor";

pub(super) fn read<'a>(text: &'a str, options: &'a Options) -> Result<Sketch<'a>, Error> {
    let prepared = xml::prepare(text)?;
    let document = xml::parse(&prepared)?;
    let root = document.root_element();
    let mut sketch = Sketch::new(Notes::new(Some(text)), options);
    let page = lengths::page(root).map_err(|invalid| at(&sketch, root, invalid))?;
    sketch.step = page.step;
    sketch.notes.to_drawing = Affine::scale(1.0, -1.0 / page.stretch);
    // Our y runs upwards.
    let map = Affine::scale(1.0, -page.stretch);
    let mut ids = HashMap::new();
    for (id, node) in document.descendants().filter_map(|node| Some((node.attribute("id")?, node))) {
        ids.entry(id).or_insert(node);
    }
    let sheets = style::sheets(&document);
    let page_bounds = Bounds::of(page.bounds.corners().map(|corner| map.point(corner)));
    let mut reader =
        Reader { sketch, ids, styles: Styles::new(&sheets), page: page_bounds, open: Vec::new(), groups: 0 };
    let viewport = Viewport(page.bounds.size());
    reader.element(root, State { map, viewport, paint: Paint::default(), scope: Scope::default(), group: 0 }, None)?;
    Ok(reader.sketch)
}

fn at(sketch: &Sketch, node: Node, invalid: Invalid) -> Error {
    sketch.notes.error(node.range().start, invalid.problem, invalid.remedy)
}

fn is_svg_element(node: &Node) -> bool {
    node.is_element() && node.tag_name().namespace().is_none_or(|namespace| namespace == SVG_NAMESPACE)
}

/// What an element inherits.
#[derive(Clone)]
struct State {
    map: Affine,
    viewport: Viewport,
    paint: Paint,
    scope: Scope,
    group: usize,
}

struct Reader<'a, 'xml> {
    sketch: Sketch<'a>,
    ids: HashMap<&'xml str, Node<'xml, 'xml>>,
    styles: Styles<'xml>,
    page: Bounds,
    /// The elements being read, outermost first.
    open: Vec<Node<'xml, 'xml>>,
    groups: usize,
}

impl<'xml> Reader<'_, 'xml> {
    /// `user` is the `use` that refers to the element, if one does.
    fn element(&mut self, node: Node<'xml, 'xml>, mut state: State, user: Option<Node>) -> Result<(), Error> {
        let (kind, place) = (node.tag_name().name(), node.range().start);
        let bytes: usize = node.attributes().map(|attribute| 1 + attribute.value().len()).sum();
        self.sketch.spend(1 + node.children().count() + bytes / BYTES_PER_ELEMENT, place)?;
        let is_used_symbol = kind == "symbol" && user.is_some();
        if !is_svg_element(&node) || (!is_used_symbol && UNDRAWN.split_whitespace().any(|undrawn| undrawn == kind)) {
            return Ok(());
        }
        if self.open.contains(&node) {
            return Err(self.sketch.notes.error(place, "this element holds a `use` of itself", "remove that `use`"));
        } else if self.open.len() >= MAX_DEPTH {
            let problem = format!("groups and `use` are nested deeper than the limit of {MAX_DEPTH}");
            return Err(self.sketch.notes.error(place, problem, "ungroup them"));
        }
        let style = self.styles.of(node).map_err(|invalid| at(&self.sketch, node, invalid))?;
        names::enter(node, &self.ids, &mut state.scope, &mut self.sketch);
        if style.is_hidden() {
            self.sketch.notes.pass_over("hidden layers, groups and shapes", place);
            return Ok(());
        }
        if style.is_clipped() {
            self.sketch.notes.note("clipped or masked shapes are read whole", place, "");
        }
        state.paint = state.paint.under(&style);
        state.map = state.map * own_transform(&style, state.viewport).map_err(|fault| at(&self.sketch, node, fault))?;
        self.open.push(node);
        match kind {
            "svg" | "symbol" if self.open.len() > 1 => {
                let (map, viewport) =
                    state.viewport.nested(node, user).map_err(|invalid| at(&self.sketch, node, invalid))?;
                self.children(node.children(), State { map: state.map * map, viewport, ..state })?;
            }
            "svg" | "g" | "a" => self.children(node.children(), state)?,
            "switch" => {
                let is_drawn = |child: &Node| {
                    is_svg_element(child)
                        && !child.has_attribute("requiredExtensions")
                        && !["title", "desc", "metadata"].contains(&child.tag_name().name())
                };
                self.children(node.children().find(is_drawn), state)?;
            }
            "use" => self.reference(node, state)?,
            "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon" => self.shape(node, state)?,
            "text" | "flowRoot" => self.sketch.notes.pass_over("text", place),
            "image" => self.sketch.notes.pass_over("images", place),
            _ => self.sketch.notes.pass_over(&format!("`{}` elements", one_line(kind)), place),
        }
        self.open.pop();
        Ok(())
    }

    fn children(&mut self, nodes: impl IntoIterator<Item = Node<'xml, 'xml>>, mut state: State) -> Result<(), Error> {
        self.groups += 1;
        state.group = self.groups;
        nodes.into_iter().filter(Node::is_element).try_for_each(|child| self.element(child, state.clone(), None))
    }

    fn reference(&mut self, node: Node<'xml, 'xml>, state: State) -> Result<(), Error> {
        let plain = node.attributes().find(|attribute| attribute.name() == "href" && attribute.namespace().is_none());
        let address = plain.map(|attribute| attribute.value()).or(node.attribute((XLINK_NAMESPACE, "href")));
        let Some(id) = address.and_then(|address| address.trim().strip_prefix('#')) else {
            self.sketch.notes.pass_over("links to other files, which are never opened", node.range().start);
            return Ok(());
        };
        let Some(&target) = self.ids.get(id) else {
            self.sketch.notes.pass_over("clones whose original is missing", node.range().start);
            return Ok(());
        };
        let shift = state.viewport.point(node, "x", "y").map_err(|invalid| at(&self.sketch, node, invalid))?;
        self.element(target, State { map: state.map * Affine::shift(shift), ..state }, Some(node))
    }

    fn shape(&mut self, node: Node, state: State) -> Result<(), Error> {
        let place = node.range().start;
        // An outline that is named as the sheet need not be painted.
        if !state.paint.is_seen() && !state.scope.is_container {
            self.sketch.notes.pass_over("hidden layers, groups and shapes", place);
            return Ok(());
        }
        let subpaths = shapes::subpaths(node, state.viewport).map_err(|invalid| at(&self.sketch, node, invalid))?;
        if subpaths.is_empty() {
            self.sketch.notes.pass_over("shapes with no size", place);
        } else if matches!(&subpaths[..], [only] if self.is_background(&only.segments, &state)) {
            self.sketch.notes.pass_over("the page's white background", place);
            return Ok(());
        }
        for path_data::Subpath { segments, is_closed } in subpaths {
            let (is_filled, scope) = (state.paint.is_filled(), state.scope.clone());
            self.sketch.add(Path { segments, is_closed, is_filled, scope, group: state.group, place }, &state.map)?;
        }
        Ok(())
    }

    /// Read as a part, a background would make holes of all the others.
    fn is_background(&self, segments: &[Segment], state: &State) -> bool {
        if !state.paint.is_plain_white() || state.scope.is_container || !segments.iter().all(Segment::is_straight) {
            return false;
        }
        let corners: Vec<Point> = segments.iter().map(|segment| state.map.point(segment.from)).collect();
        let slack = PAGE_SLACK * longer_side(self.page);
        let bounds = Bounds::of(corners.iter().copied());
        let is_corner = |point: &Point| bounds.corners().iter().any(|corner| corner.distance(*point) <= slack);
        corners.len() >= 4
            && corners.iter().all(is_corner)
            && self.page.corners().iter().all(|&corner| bounds.grown(slack).meets(&Bounds::of([corner])))
    }
}
