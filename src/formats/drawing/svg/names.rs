//! The names that a person gave to an element, told from those that a program made up.

use std::collections::HashMap;

use roxmltree::Node;

use crate::formats::drawing::sketch::{Scope, Sketch, one_line};

const INKSCAPE_NAMESPACE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// Editors and plotting libraries make names from these and a number.
const MADE_UP: &str = "svg g a use path rect rectangle circle ellipse line polyline polygon symbol layer group shape \
                       vector id xmlid figure axes patch patchcollection surface page";

/// Adds an element's id and label to the scope. The innermost name that a person gave is the item's.
pub(super) fn enter(node: Node, ids: &HashMap<&str, Node>, scope: &mut Scope, sketch: &mut Sketch) {
    // The root's names are the document's.
    if node.parent_element().is_none() {
        return;
    }
    let label = node.attribute((INKSCAPE_NAMESPACE, "label")).or(node.attribute("data-name"));
    let id = node.attribute("id");
    label.iter().chain(&id).for_each(|name| sketch.enter(scope, name));
    let title = node.children().find(|child| child.has_tag_name("title")).and_then(|title| title.text());
    let given = [label, id.map(|id| original(id, ids))].map(|name| name.map(one_line).filter(|name| !is_made_up(name)));
    let [label, id] = given;
    if let Some(name) = label.or(title.map(one_line).filter(|title| !title.is_empty())).or(id) {
        scope.name = Some(name.into());
    }
}

/// Inkscape calls a duplicate of `bracket` something like `bracket-3`, and one of that `bracket-3-7`.
fn original<'a>(mut id: &'a str, ids: &HashMap<&str, Node>) -> &'a str {
    while let Some((stem, number)) = id.rsplit_once('-')
        && number.bytes().all(|byte| byte.is_ascii_digit())
        && ids.contains_key(stem)
    {
        id = stem;
    }
    id
}

fn is_made_up(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || "-_ ".contains(c));
    let has_number = stem.len() < name.len();
    name.is_empty() || (has_number && MADE_UP.split_whitespace().any(|word| word.eq_ignore_ascii_case(stem)))
}
