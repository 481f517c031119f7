//! The few properties that decide whether and where a shape is drawn, from attributes and CSS.

use std::cell::Cell;
use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, Rule, StyleSheet};
use svgtypes::Color;

use crate::model::Invalid;

const PROPERTIES: [&str; 10] = [
    "display",
    "visibility",
    "opacity",
    "fill",
    "stroke",
    "clip-path",
    "mask",
    "transform",
    "transform-origin",
    "transform-box",
];
/// The most steps in matching selectors, which can take exponential time.
const MAX_MATCHING_STEPS: usize = 5_000_000;
/// The CSS parser takes time in the square of a faulty text's length.
const MAX_STYLE_BYTES: usize = 100_000;
/// Matching recurses over the parts of a selector.
const MAX_SELECTOR_BYTES: usize = 1000;

/// An element's own values of the [`PROPERTIES`].
#[derive(Clone, Copy)]
pub(super) struct Style<'a>([Option<&'a str>; PROPERTIES.len()]);

impl<'a> Style<'a> {
    pub fn get(&self, property: &str) -> Option<&'a str> {
        let value = self.0[PROPERTIES.iter().position(|known| *known == property)?]?.trim();
        (value != "inherit" && !value.is_empty()).then_some(value)
    }

    pub fn is_hidden(&self) -> bool {
        self.get("display") == Some("none") || self.get("opacity").is_some_and(|opacity| opacity.parse() == Ok(0.0))
    }

    pub fn is_clipped(&self) -> bool {
        ["clip-path", "mask"].iter().any(|property| self.get(property).is_some_and(|value| value != "none"))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Ink {
    #[default]
    None,
    White,
    Other,
}

/// The properties that are inherited.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    fill: Ink,
    stroke: Ink,
    is_visible: bool,
}

impl Default for Paint {
    fn default() -> Paint {
        Paint { fill: Ink::Other, stroke: Ink::None, is_visible: true }
    }
}

impl Paint {
    pub fn under(self, style: &Style) -> Paint {
        let ink = |value: &str| match value.parse::<Color>() {
            _ if value == "none" => Ink::None,
            Ok(color) if color == Color::white() => Ink::White,
            _ => Ink::Other,
        };
        Paint {
            fill: style.get("fill").map_or(self.fill, ink),
            stroke: style.get("stroke").map_or(self.stroke, ink),
            is_visible: style.get("visibility").map_or(self.is_visible, |value| value == "visible"),
        }
    }

    pub fn is_seen(self) -> bool {
        self.is_visible && (self.fill != Ink::None || self.stroke != Ink::None)
    }

    pub fn is_filled(self) -> bool {
        self.fill != Ink::None
    }

    pub fn is_plain_white(self) -> bool {
        self.fill == Ink::White && self.stroke != Ink::Other
    }
}

/// The text of each `style` element. Embedded fonts are left out, since they make one very long.
pub(super) fn sheets(document: &Document) -> Vec<String> {
    let text = |node: Node| node.children().filter_map(|child| child.text()).collect::<String>();
    let without_fonts = |sheet: String| {
        let rules = sheet.split_inclusive('}').filter(|rule| !rule.trim_start().starts_with("@font-face"));
        rules.collect::<String>()
    };
    document.descendants().filter(|node| node.has_tag_name("style")).map(text).map(without_fonts).collect()
}

pub(super) struct Styles<'a> {
    /// `None` if the sheets pass a limit.
    rules: Option<Vec<Rule<'a>>>,
    known: HashMap<NodeId, Style<'a>>,
    steps: Cell<usize>,
}

impl<'a> Styles<'a> {
    pub fn new(sheets: &'a [String]) -> Styles<'a> {
        let rules = (sheets.iter().map(String::len).sum::<usize>() <= MAX_STYLE_BYTES).then(|| {
            let mut sheet = StyleSheet::new();
            sheets.iter().for_each(|text| sheet.parse_more(text));
            sheet.rules.iter_mut().for_each(|rule| rule.declarations.retain(|set| PROPERTIES.contains(&set.name)));
            sheet.rules.retain(|rule| !rule.declarations.is_empty());
            sheet.rules
        });
        let is_short = |rule: &Rule| rule.selector.to_string().len() <= MAX_SELECTOR_BYTES;
        Styles { rules: rules.filter(|rules| rules.iter().all(is_short)), known: HashMap::new(), steps: Cell::new(0) }
    }

    pub fn of(&mut self, node: Node<'a, 'a>) -> Result<Style<'a>, Invalid> {
        if let Some(style) = self.known.get(&node.id()) {
            return Ok(*style);
        }
        let too_much = || Invalid::new("the drawing's CSS is too large or intricate", "save it with inline styles");
        let mut declarations: Vec<Declaration> = Vec::new();
        for rule in self.rules.as_ref().ok_or_else(too_much)? {
            if rule.selector.matches(&Element(node, &self.steps)) {
                declarations.extend(&rule.declarations);
                self.steps.set(self.steps.get() + rule.declarations.len());
            }
            self.steps.set(self.steps.get() + 1);
        }
        if self.steps.get() > MAX_MATCHING_STEPS {
            return Err(too_much());
        }
        // One at a time, since the tokenizer gives up at the first that it does not know, such as Inkscape's own.
        let inline = node.attribute("style").unwrap_or("").split(';');
        declarations.extend(inline.filter_map(|declaration| DeclarationTokenizer::from(declaration).next()));
        declarations.sort_by_key(|declaration| declaration.important);
        let style = Style(PROPERTIES.map(|property| {
            let last = declarations.iter().rfind(|declaration| declaration.name == property);
            last.map(|declaration| declaration.value).or(node.attribute(property))
        }));
        self.known.insert(node.id(), style);
        Ok(style)
    }
}

/// An element as selectors see it. Once the steps are spent it has no relatives, which ends any search.
struct Element<'a>(Node<'a, 'a>, &'a Cell<usize>);

impl<'a> Element<'a> {
    fn step_to(&self, node: Option<Node<'a, 'a>>) -> Option<Element<'a>> {
        self.1.set(self.1.get() + 1);
        node.filter(|_| self.1.get() <= MAX_MATCHING_STEPS).map(|node| Element(node, self.1))
    }
}

impl simplecss::Element for Element<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.0.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.0.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
