//! A layout as DXF of Release 12, the simplest and the most widely read: closed polylines and circles, with no blocks.

use std::collections::HashSet;
use std::fmt::{Display, Write};

use super::{Digits, Plan, Ring};
use crate::formats::OutputKind;
use crate::formats::drawing::dxf::UNIT_CODES;
use crate::formats::drawing::flatten::{Side, flatten};
use crate::formats::drawing::segment::{Segment, extent, longer_side};
use crate::formats::drawing::sketch::{CONTAINER, FORBIDDEN};
use crate::geometry::{Bounds, Point, edges};
use crate::model::Unit;

/// CAD programs drop comments, so a file that one has saved again is the user's own work.
const BEGINNING: &str = "999\nA layout written by packbench\n";
pub(crate) const DXF: OutputKind = OutputKind { name: "DXF of a layout", is_ours: |text| text.starts_with(BEGINNING) };

const NAMES: &str = "names";
/// Release 12 allows 31 characters, and some are kept for a number.
const LONGEST_LAYER: usize = 24;
const LONGEST_TEXT: usize = 255;
/// The height of a name is at most this share of its item's size.
const TEXT_HEIGHT: f64 = 0.06;
/// A name is tried at these shares of its item's height. The last wins a tie.
const LEVELS: [f64; 5] = [0.1, 0.9, 0.3, 0.7, 0.5];
const BLACK: u8 = 7;
const BLUE: u8 = 5;
const RED: u8 = 1;
const GREY: u8 = 8;

pub(crate) fn dxf(plan: &Plan) -> String {
    let own_unit = plan.instance.unit();
    // DXF has no points or pixels.
    let code_of = |unit: Unit| UNIT_CODES.into_iter().find(|known| known.1 == unit);
    let unit = own_unit.and_then(|unit| code_of(unit).or(code_of(Unit::Millimetre)));
    let scale = own_unit.zip(unit).map_or(1.0, |(own, (_, unit))| own.measured_in(unit));
    let bounds = plan.bounds();
    let mut file = File { text: BEGINNING.to_owned(), scale, digits: Digits::of(scale * longer_side(bounds)) };

    file.group(0, "SECTION").group(2, "HEADER").group(9, "$ACADVER").group(1, "AC1009");
    file.group(9, "$EXTMIN").point(10, bounds.min).group(9, "$EXTMAX").point(10, bounds.max);
    if let Some((code, _)) = unit {
        file.group(9, "$INSUNITS").group(70, code);
    }
    file.group(0, "ENDSEC");

    let layers = layers(plan);
    let fixed = [("0", BLACK), (CONTAINER, BLUE), (FORBIDDEN, RED), (NAMES, GREY)];
    file.group(0, "SECTION").group(2, "TABLES").group(0, "TABLE").group(2, "LTYPE").group(70, 1);
    file.group(0, "LTYPE").group(2, "CONTINUOUS").group(70, 0).group(3, "Solid line");
    file.group(72, 65).group(73, 0).group(40, 0).group(0, "ENDTAB");
    file.group(0, "TABLE").group(2, "LAYER").group(70, fixed.len() + layers.len());
    for (name, colour) in fixed.into_iter().chain(layers.iter().map(|name| (name.as_str(), BLACK))) {
        file.group(0, "LAYER").group(2, name).group(70, 0).group(62, colour).group(6, "CONTINUOUS");
    }
    file.group(0, "ENDTAB").group(0, "ENDSEC");

    file.group(0, "SECTION").group(2, "ENTITIES").ring(CONTAINER, &plan.wall);
    plan.forbidden.iter().for_each(|region| file.ring(FORBIDDEN, region));
    for (item, rings) in &plan.pieces {
        // Holes first: a part that is cut free may shift.
        rings.iter().rev().for_each(|ring| file.ring(&layers[*item], ring));
        if let Some(name) = plan.instance.items()[*item].name() {
            file.label(name, rings);
        }
    }
    file.group(0, "ENDSEC").group(0, "EOF");
    file.text
}

/// A layer for each item, named after it as far as Release 12 allows.
fn layers(plan: &Plan) -> Vec<String> {
    let mut taken = HashSet::from(["0", "defpoints", CONTAINER, FORBIDDEN, NAMES].map(str::to_owned));
    let layer = |item: usize| {
        let allowed = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = plan.name(item).chars().take(LONGEST_LAYER).map(allowed).collect();
        let numbered = (item..).map(|number| format!("{stem}_{number}"));
        let mut names = [stem.clone()].into_iter().chain(numbered);
        names.find(|name| taken.insert(name.to_ascii_lowercase())).expect("there is no end of numbers")
    };
    (0..plan.instance.items().len()).map(layer).collect()
}

struct File {
    text: String,
    scale: f64,
    digits: Digits,
}

impl File {
    fn group(&mut self, code: u8, value: impl Display) -> &mut File {
        let _ = writeln!(self.text, "{code:>3}\n{value}");
        self
    }

    fn length(&mut self, code: u8, length: f64) -> &mut File {
        self.group(code, self.digits.write(length * self.scale))
    }

    fn point(&mut self, code: u8, point: Point) -> &mut File {
        self.length(code, point.x).length(code + 10, point.y).length(code + 20, 0.0)
    }

    fn ring(&mut self, layer: &str, segments: &[Segment]) {
        match Ring::of(segments) {
            Ring::Circle(centre, radius) => {
                self.group(0, "CIRCLE").group(8, layer).point(10, centre).length(40, radius)
            }
            Ring::Bulged(vertices) => {
                self.group(0, "POLYLINE").group(8, layer).group(66, 1).point(10, Point::ORIGIN).group(70, 1);
                for (point, bulge) in vertices {
                    self.group(0, "VERTEX").group(8, layer).point(10, point);
                    if bulge != 0.0 {
                        self.group(42, bulge);
                    }
                }
                self.group(0, "SEQEND").group(8, layer)
            }
        };
    }

    /// On the item, and small enough to fit there.
    fn label(&mut self, name: &str, rings: &[Vec<Segment>]) {
        let size = extent(&rings[0]);
        let (middle, width) = widest_span(rings, size);
        let text_height = (TEXT_HEIGHT * size).min(width / name.chars().count() as f64);
        self.group(0, "TEXT").group(8, NAMES).point(10, middle).length(40, text_height);
        self.group(1, escaped(name)).group(72, 1).point(11, middle).group(73, 2);
    }
}

/// The middle and the length of the longest level line found within an item.
fn widest_span(rings: &[Vec<Segment>], size: f64) -> (Point, f64) {
    let rough = |ring: &Vec<Segment>| flatten(ring, Side::Either, size / 100.0, usize::MAX).unwrap_or_default();
    let rings: Vec<Vec<Point>> = rings.iter().map(rough).collect();
    let bounds = Bounds::of(rings[0].iter().copied());
    let spans = |level: f64| {
        let y = bounds.min.y + level * bounds.size().y;
        let crossing = rings.iter().flat_map(|ring| edges(ring)).filter(|(a, b)| (a.y > y) != (b.y > y));
        let mut xs: Vec<f64> = crossing.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)).collect();
        xs.sort_by(f64::total_cmp);
        xs.chunks_exact(2).map(|ends| (Point::new((ends[0] + ends[1]) / 2.0, y), ends[1] - ends[0])).collect::<Vec<_>>()
    };
    LEVELS.into_iter().flat_map(spans).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((bounds.centre(), size))
}

/// A name in ASCII, with nothing that TEXT would take for a command.
fn escaped(name: &str) -> String {
    let mut text = String::new();
    for c in name.chars() {
        let piece = match c {
            '^' => "^ ".to_owned(),
            '%' if name.contains("%%") || name.contains("%<") => "%%%".to_owned(),
            ' '..='~' if c != '\\' => c.to_string(),
            _ => c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\U+{unit:04X}")).collect(),
        };
        if text.len() + piece.len() > LONGEST_TEXT {
            break;
        }
        text += &piece;
    }
    text
}
