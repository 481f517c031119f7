//! The problems of the tables of best known packings: given items in the smallest circle, square or regular polygon.

use std::f64::consts::PI;

use super::{Family, Generated};
use crate::geometry::{Point, Polygon};
use crate::model::{self, Container, Count, Instance, Invalid, Item, MAX_ITEMS, Objective, Rotation, Shape, Wall};
use crate::search::{Generator, Parameter, Params};

/// Irrational corners are moved by this share of their distance from the centre: an item's outwards, a container's
/// inwards. That is well above their rounding errors, so a layout of the instance is one of the true shapes too.
const ALLOWANCE: f64 = 1e-14;
const MOST_SIDES: u64 = 1000;

pub(super) fn families() -> Vec<Family> {
    vec![
        Family {
            name: "copies",
            about: "Copies of one shape in the smallest container; the value is its radius or side",
            parameters: || [item_parameters(), container_parameters()].concat(),
            size: "items",
            generate: copies,
        },
        Family {
            name: "radii-1-to-n",
            about: "Circles of radii 1, 2 and so on in the smallest container; the value is its radius or side",
            parameters: || [vec![count("How many circles")], container_parameters()].concat(),
            size: "items",
            generate: radii,
        },
    ]
}

fn count(about: &'static str) -> Parameter {
    Parameter::whole("items", about, 1..=MAX_ITEMS as u64).default(10)
}

fn item_parameters() -> Vec<Parameter> {
    let shapes = &["circle", "regular", "rectangle", "outline"];
    vec![
        count("How many copies"),
        Parameter::choice("shape", "A circle has radius 1, and a regular polygon side 1", shapes).default("circle"),
        Parameter::whole("sides", "Of a regular shape", 3..=MOST_SIDES),
        Parameter::positive("width", "Of a rectangle"),
        Parameter::positive("height", "Of a rectangle"),
        Parameter::points("outline", "The corners of an outline"),
        Parameter::choice("rotation", "How they may be turned", &["none", "right-angle", "free"]).default("free"),
        Parameter::flag("mirror", "Whether they may be mirrored").default(false),
    ]
}

fn container_parameters() -> Vec<Parameter> {
    vec![
        Parameter::choice("container", "Its shape", &["circle", "square", "regular"]).default("circle"),
        Parameter::whole("container_sides", "Of a regular container", 3..=MOST_SIDES),
    ]
}

fn copies(name: &str, params: &Params, _: &mut Generator) -> Result<Generated, Invalid> {
    let details = [("sides", "regular"), ("width", "rectangle"), ("height", "rectangle"), ("outline", "outline")];
    check_details(params, "shape", &details)?;
    let shape = match params.choice("shape") {
        "circle" => Shape::Circle(1.0),
        "regular" if params.whole("sides") == 4 => Shape::Rectangle(1.0, 1.0),
        "regular" => Shape::Polygon(regular(params.whole("sides"), 1.0 + ALLOWANCE)),
        "rectangle" => Shape::Rectangle(params.real("width"), params.real("height")),
        _ => Shape::Polygon(model::polygon(&params.points("outline")).map_err(|invalid| invalid.within("outline"))?),
    };
    let rotation = match params.choice("rotation") {
        _ if matches!(shape, Shape::Circle(_)) => Rotation::None,
        "none" => Rotation::None,
        "right-angle" => Rotation::RightAngle,
        _ => Rotation::Free,
    };
    let item = Item::new(shape, Count::Limited(params.whole("items") as usize))?;
    let instance = contained(name, params, rotation, vec![item])?.with_mirror(params.flag("mirror"));
    Ok(Generated { instance, solution: None })
}

fn radii(name: &str, params: &Params, _: &mut Generator) -> Result<Generated, Invalid> {
    let circle = |radius| Item::new(Shape::Circle(radius as f64), Count::Limited(1));
    let items = (1..=params.whole("items")).map(circle).collect::<Result<_, _>>()?;
    Ok(Generated { instance: contained(name, params, Rotation::None, items)?, solution: None })
}

/// A container that is not a circle has side 1, so that its scale is its side.
fn contained(name: &str, params: &Params, rotation: Rotation, items: Vec<Item>) -> Result<Instance, Invalid> {
    check_details(params, "container", &[("container_sides", "regular")])?;
    let wall = match params.choice("container") {
        "circle" => return Instance::new(name, Objective::MinRadius, rotation, None, items),
        "regular" if params.whole("container_sides") != 4 => {
            Wall::Polygon(regular(params.whole("container_sides"), 1.0 - ALLOWANCE))
        }
        _ => Wall::Rectangle(1.0, 1.0),
    };
    Instance::new(name, Objective::MinScale, rotation, Some(Container::new(wall, Vec::new())?), items)
}

/// Each detail goes with one word of the choice: it is needed there, and would be passed over elsewhere.
fn check_details(params: &Params, choice: &str, details: &[(&str, &str)]) -> Result<(), Invalid> {
    let chosen = params.choice(choice);
    if let Some((key, word)) = details.iter().find(|(key, word)| params.has(key) && *word != chosen) {
        let problem = format!("`{key}` does not apply where the {choice} is `{chosen}`");
        return Err(Invalid::new(problem, format!("remove it, or set `{choice}` to `{word}`")).within(key));
    }
    match details.iter().find(|(key, word)| !params.has(key) && *word == chosen) {
        Some((key, _)) => {
            Err(Invalid::new(format!("the {choice} `{chosen}` needs `{key}`"), format!("give `{key}`")).within(choice))
        }
        None => Ok(()),
    }
}

/// About the origin, standing on a side.
fn regular(sides: u64, side: f64) -> Polygon {
    let half_step = PI / sides as f64;
    let radius = side / (2.0 * libm::sin(half_step));
    // Angles of at most half a turn either way have the least rounding errors.
    let corner = |index: u64| {
        let half_steps = 2 * index + 1;
        let (half_steps, sign) = if half_steps > sides { (2 * sides - half_steps, -1.0) } else { (half_steps, 1.0) };
        let Point { x: cos, y: sin } = Point::direction(half_step * half_steps as f64);
        Point::new(if half_steps == sides { 0.0 } else { sign * sin }, -cos) * radius
    };
    Polygon::new((0..sides).map(corner)).expect("a regular polygon is simple")
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::geometry::edges;

    fn generated(given: Value) -> Result<Instance, Invalid> {
        Ok(families()[0].generate("a", &serde_json::from_value(given).unwrap())?.instance)
    }

    #[test]
    fn a_regular_item_holds_the_true_polygon_and_a_container_lies_within_it() {
        let (root_2, root_3, root_5) = (2.0_f64.sqrt(), 3.0_f64.sqrt(), 5.0_f64.sqrt());
        let pentagon = (25.0 + 10.0 * root_5).sqrt() / 10.0;
        let apothems =
            [(3, root_3 / 6.0), (5, pentagon), (6, root_3 / 2.0), (8, 0.5 + root_2 / 2.0), (12, 1.0 + root_3 / 2.0)];
        for (sides, apothem) in apothems {
            let given = json!({"shape": "regular", "sides": sides, "container": "regular", "container_sides": sides});
            let instance = generated(given).unwrap();
            let item = instance.items()[0].shape().polygon().unwrap();
            let wall = instance.container().unwrap().wall().polygon().unwrap();
            for (polygon, excess) in [(item, 0.7e-14..1.3e-14), (wall, -1.3e-14..-0.7e-14)] {
                assert_eq!(polygon.vertices().len(), sides);
                for (index, (from, to)) in edges(polygon.vertices()).enumerate() {
                    // Both ends of each side, along the normal of the true side.
                    let step = 2.0 * PI / sides as f64;
                    let middle = (from + to) / 2.0;
                    let angle = (libm::atan2(middle.x, -middle.y) / step).round() * step;
                    let outward = Point::new(libm::sin(angle), -libm::cos(angle));
                    for end in [from, to] {
                        assert!(excess.contains(&(end.dot(outward) / apothem - 1.0)), "side {index} of {sides}");
                    }
                }
            }
        }
    }

    #[test]
    fn a_detail_that_is_missing_or_would_be_passed_over_is_refused() {
        for (given, words) in [
            (json!({"sides": 5}), "`sides` does not apply"),
            (json!({"shape": "rectangle", "width": 2}), "needs `height`"),
            (json!({"container": "regular"}), "needs `container_sides`"),
            (json!({"container": "square", "container_sides": 5}), "does not apply"),
            (json!({"shape": "outline", "outline": [[0, 0], [1, 1, 1]]}), "a list of points"),
            (json!({"shape": "outline", "outline": [[0, 0], [1, 1], [1, 0], [0, 1]]}), "each corner once"),
        ] {
            let refusal = generated(given).unwrap_err().to_string();
            assert!(refusal.contains(words), "{refusal}");
        }
    }
}
