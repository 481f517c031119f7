//! ESICUP's nesting XML: boards and pieces, whose components refer to a list of polygons.
//!
//! The no-fit polygons and solutions that such a file also holds are no part of the problem, and are not read.

use std::collections::BTreeMap;

use roxmltree::{Document, Node};

use super::{Angles, Board, Contents, Mirrors, Notes, Part, Sheet, check_listed_vertices, quoted};
use crate::formats::Error;
use crate::geometry::{Point, Polygon};
use crate::model::{Count, Invalid, Item, Shape, polygon, rounding_gap};

const WHOLE_FILE: &str = "compare it with a file from ESICUP's data sets";
/// The XML parser recurses, and ESICUP's files nest six deep.
const MOST_DEPTH: usize = 64;

pub(super) fn read(text: &str) -> Result<Contents, Error> {
    // XML allows nothing before its declaration, but editors leave blank lines there. A comment keeps the offsets.
    let text = &match (text.find("<?xml "), text.find("?>")) {
        (Some(start), Some(end)) if start < end && text[..start].trim().is_empty() => {
            format!("{}<!-- {}-->{}", &text[..start], &text[start + 6..end].replace('-', "_"), &text[end + 2..])
        }
        _ => text.to_owned(),
    };
    check_depth(text)?;
    let document = Document::parse(text).map_err(|fault| {
        Error::new(format!("the XML is malformed: {fault}"), "check that the file is whole")
            .at_line(fault.pos().row as usize)
    })?;
    let root = document.root_element();
    let problem = child(root, "problem")?;
    let mut polygons = BTreeMap::new();
    for node in children(child(root, "polygons")?, "polygon") {
        let id = attribute(node, "id")?;
        if polygons.insert(id, node).is_some() {
            return Err(at(node, Invalid::new(format!("two polygons are named {}", quoted(id)), "rename one")));
        }
    }
    // Pieces may refer to one polygon many times, so the size of the file does not bound this.
    let mut vertices = 0;
    for id in problem.descendants().filter_map(|node| node.attribute("idPolygon")) {
        let lines = polygons.get(id.trim()).into_iter().flat_map(|&polygon| children(polygon, "lines"));
        vertices += lines.flat_map(|lines| children(lines, "")).count();
        check_listed_vertices(vertices)?;
    }
    let mut contents = Contents::default();
    note_unread(problem, &["boards", "lot"], &mut contents.notes);
    for board in children(problem, "boards").flat_map(|boards| children(boards, "piece")) {
        let mut notes = Notes::default();
        let sheet = sheet(board, &polygons, &mut notes);
        contents.boards.push(Board { sheet, notes, is_in_stock: true });
    }
    for lot in children(problem, "lot") {
        note_unread(lot, &["piece"], &mut contents.notes);
        for piece in children(lot, "piece") {
            note_unread(piece, &["component", "orientation"], &mut contents.notes);
            let label = format!("piece {}", name(piece));
            let (outline, holes) = components(piece, &polygons)?;
            let item = Item::new(Shape::Polygon(outline), Count::Limited(quantity(piece)?));
            let item = item.map_err(|invalid| at(piece, invalid))?;
            let ((angles, mirrors), id) = (orientations(piece)?, piece.attribute("id").map(str::to_owned));
            contents.parts.push(Part { label, item, angles, id, holes, mirrors });
        }
    }
    Ok(contents)
}

fn sheet(board: Node, polygons: &BTreeMap<&str, Node>, notes: &mut Notes) -> Result<Sheet, Error> {
    note_unread(board, &["component", "orientation"], notes);
    if quantity(board)? > 1 {
        notes.losses.push(format!("the further copies of the board {}", name(board)));
    }
    let (outline, holes) = components(board, polygons)?;
    Sheet::board(outline, holes).map_err(|invalid| at(board, invalid))
}

/// Counts opening against closing tags. That is rough, but it stops a file that would overflow the stack.
fn check_depth(text: &str) -> Result<(), Error> {
    let mut depth = 0_usize;
    for (offset, _) in text.match_indices(['<', '/']) {
        match text.as_bytes()[offset..] {
            [b'<', b'/', ..] | [b'/', b'>', ..] => depth = depth.saturating_sub(1),
            [b'<', b'?' | b'!', ..] | [b'/', ..] => {}
            _ => depth += 1,
        }
        if depth > MOST_DEPTH {
            let problem = format!("the elements nest more than {MOST_DEPTH} deep");
            return Err(Error::new(problem, "close each element").at_offset(text, offset));
        }
    }
    Ok(())
}

/// A `horizontal` mirror is read as negating x and a `vertical` one y, before the piece is turned.
fn orientations(piece: Node) -> Result<(Angles, Option<Mirrors>), Error> {
    let (mut plain, mut mirrored) = (Vec::new(), Vec::new());
    for rule in children(piece, "orientation").flat_map(|orientation| orientation.children()).filter(Node::is_element) {
        if rule.tag_name().name() != "enumeration" {
            let angles = Angles::Other(format!("angles given by {}", quoted(rule.tag_name().name())));
            return Ok((angles, (!mirrored.is_empty()).then_some(Mirrors::Unknown)));
        }
        match rule.attribute("mirror") {
            None | Some("none") => plain.push(number(rule, "angle")?),
            Some("horizontal") => mirrored.push(number(rule, "angle").ok()),
            Some("vertical") => mirrored.push(number(rule, "angle").ok().map(|angle| angle + 180.0)),
            Some(_) => mirrored.push(None),
        }
    }
    let known = mirrored.iter().copied().collect::<Option<Vec<f64>>>().filter(|_| !plain.is_empty());
    Ok((Angles::Degrees(plain), (!mirrored.is_empty()).then(|| known.map_or(Mirrors::Unknown, Mirrors::Degrees))))
}

/// The largest component, and the others, which must lie within it.
fn components(piece: Node, polygons: &BTreeMap<&str, Node>) -> Result<(Polygon, Vec<Polygon>), Error> {
    let mut parts = Vec::new();
    for component in children(piece, "component") {
        let id = attribute(component, "idPolygon")?;
        let missing = || at(component, Invalid::new(format!("there is no polygon {}", quoted(id)), WHOLE_FILE));
        let offset = |key: &str| if component.has_attribute(key) { number(component, key) } else { Ok(0.0) };
        parts.push(outline(*polygons.get(id).ok_or_else(missing)?, [offset("xOffset")?, offset("yOffset")?])?);
    }
    parts.sort_by(|a, b| a.area().total_cmp(&b.area()));
    let Some(largest) = parts.pop() else {
        return Err(at(piece, Invalid::new(format!("{} has no <component>", name(piece)), WHOLE_FILE)));
    };
    if parts.iter().flat_map(Polygon::vertices).any(|&p| !largest.contains(p) && largest.distance_to_boundary(p) > 0.0)
    {
        let problem = format!("{} has several components side by side, and a shape is one polygon", name(piece));
        return Err(at(piece, Invalid::new(problem, "join them into one outline")));
    }
    Ok((largest, parts))
}

fn outline(node: Node, [right, up]: [f64; 2]) -> Result<Polygon, Error> {
    let mut segments = Vec::new();
    for segment in children(child(node, "lines")?, "") {
        if segment.tag_name().name() != "segment" {
            let problem = format!("the outline holds {}, which is no segment", quoted(segment.tag_name().name()));
            return Err(at(segment, Invalid::new(problem, "replace it by straight segments")));
        }
        let point = |x: &str, y: &str| Ok::<_, Error>([number(segment, x)? + right, number(segment, y)? + up]);
        segments.push((segment, point("x0", "y0")?, point("x1", "y1")?));
    }
    let corners: Vec<_> = segments.iter().map(|&(_, start, _)| start).collect();
    let gap = rounding_gap(&corners);
    for (&(segment, _, end), &(_, start, _)) in segments.iter().zip(segments.iter().cycle().skip(1)) {
        if Point::from(end).distance(start.into()) > gap {
            let problem = format!("this segment ends at {end:?}, and the next begins at {start:?}");
            return Err(at(segment, Invalid::new(problem, "list the segments in order, as a closed outline")));
        }
    }
    polygon(&corners).map_err(|invalid| at(node, invalid))
}

fn note_unread(node: Node, known: &[&str], notes: &mut Notes) {
    let names = children(node, "").map(|child| child.tag_name().name());
    notes.unread.extend(names.filter(|name| !known.contains(name)).map(|name| format!("element {}", quoted(name))));
    let keys = node.attributes().map(|attribute| attribute.name()).filter(|key| !["id", "quantity"].contains(key));
    notes.unread.extend(keys.map(|key| format!("attribute {}", quoted(key))));
}

/// The child elements of this name, in any namespace. An empty name takes them all.
fn children<'a, 'text>(node: Node<'a, 'text>, name: &'static str) -> impl Iterator<Item = Node<'a, 'text>> {
    node.children().filter(move |child| child.is_element() && (name.is_empty() || child.tag_name().name() == name))
}

fn child<'a, 'text>(node: Node<'a, 'text>, name: &'static str) -> Result<Node<'a, 'text>, Error> {
    let mut found = children(node, name);
    let parent = quoted(node.tag_name().name());
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (_, Some(second)) => Err(at(second, Invalid::new(format!("{parent} has a second <{name}>"), WHOLE_FILE))),
        (None, None) => Err(at(node, Invalid::new(format!("{parent} has no <{name}>"), WHOLE_FILE))),
    }
}

fn name(piece: Node) -> String {
    quoted(piece.attribute("id").unwrap_or("without an id"))
}

fn attribute<'a>(node: Node<'a, '_>, key: &str) -> Result<&'a str, Error> {
    let missing = || at(node, Invalid::new(format!("<{}> has no `{key}`", node.tag_name().name()), WHOLE_FILE));
    node.attribute(key).map(str::trim).ok_or_else(missing)
}

fn number(node: Node, key: &str) -> Result<f64, Error> {
    let text = attribute(node, key)?;
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
        at(node, Invalid::new(format!("`{key}` is {}", quoted(text)), "give a finite number, with a decimal point"))
    })
}

fn quantity(piece: Node) -> Result<usize, Error> {
    match number(piece, "quantity")? {
        count if count >= 1.0 && count.fract() == 0.0 => Ok(count as usize),
        count => Err(at(piece, Invalid::new(format!("the quantity is {count}"), "give a whole number from 1"))),
    }
}

fn at(node: Node, invalid: Invalid) -> Error {
    Error::from(invalid).at_offset(node.document().input_text(), node.range().start)
}
