//! The scheme of López and Beasley, by which Bouzid and Salhi drew their large instances (section 4.1.2).

use std::f64::consts::PI;

use rand::RngExt;

use super::{Family, Generated};
use crate::formats::or_library::FRACTIONS;
use crate::model::{Container, Count, Instance, Invalid, Item, MAX_ITEMS, Objective, Rotation, Shape, Wall};
use crate::search::{Generator, Parameter, Params};

pub(super) fn families() -> Vec<Family> {
    vec![Family {
        name: "rectangles-in-circle",
        about: "Rectangles with sides from 1 to 5, to two decimals, and a circle that has a fraction of their area",
        parameters,
        size: "items",
        generate,
    }]
}

fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::whole("items", "How many rectangles", 1..=MAX_ITEMS as u64).default(100),
        Parameter::flag("squares", "Whether they are squares").default(false),
        Parameter::choice("fraction", "The circle's area, as a share of theirs", &FRACTIONS).default("1/2"),
        Parameter::choice("rotation", "How they may be turned", &["none", "right-angle"]).default("none"),
        Parameter::choice("objective", "What to maximise", &["max-area", "max-count"]).default("max-area"),
    ]
}

/// The rectangles depend only on `seed`, `items` and `squares`, so the other parameters span the cases of one set.
fn generate(name: &str, params: &Params, rng: &mut Generator) -> Result<Generated, Invalid> {
    let mut side = || f64::from(rng.random_range(100..=500)) / 100.0;
    let item = |_| {
        let width = side();
        Item::new(Shape::Rectangle(width, if params.flag("squares") { width } else { side() }), Count::Limited(1))
    };
    let items: Vec<Item> = (0..params.whole("items")).map(item).collect::<Result<_, _>>()?;
    let share = match params.choice("fraction") {
        "1/3" => 1.0 / 3.0,
        "1/2" => 1.0 / 2.0,
        _ => 2.0 / 3.0,
    };
    let area = share * items.iter().map(|item| item.shape().area()).sum::<f64>();
    // The authors' files cut the radius after two decimals.
    let circle = Container::new(Wall::Circle(((area / PI).sqrt() * 100.0).floor() / 100.0), Vec::new())?;
    let rotation = if params.choice("rotation") == "none" { Rotation::None } else { Rotation::RightAngle };
    let objective = if params.choice("objective") == "max-area" { Objective::MaxArea } else { Objective::MaxCount };
    Ok(Generated { instance: Instance::new(name, objective, rotation, Some(circle), items)?, solution: None })
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn generated(given: Value) -> Instance {
        families()[0].generate("a", &serde_json::from_value(given).unwrap()).unwrap().instance
    }

    fn sides(instance: &Instance) -> Vec<f64> {
        let sides = |item: &Item| match *item.shape() {
            Shape::Rectangle(width, height) => [width, height],
            _ => panic!("not a rectangle"),
        };
        instance.items().iter().flat_map(sides).collect()
    }

    #[test]
    fn sides_fill_the_range_from_1_to_5_with_two_decimals() {
        let mut sides = sides(&generated(json!({"items": 3000})));
        sides.sort_by(f64::total_cmp);
        sides.dedup();
        assert_eq!(sides, (100..=500).map(|hundredths| f64::from(hundredths) / 100.0).collect::<Vec<_>>());
    }

    #[test]
    fn the_cases_of_one_seed_share_their_items_and_each_circle_has_its_fraction() {
        let base = generated(json!({"squares": true}));
        assert!(sides(&base).chunks(2).all(|pair| pair[0] == pair[1]));
        assert_ne!(base.items(), generated(json!({"squares": true, "seed": 2})).items());
        let area: f64 = base.items().iter().map(|item| item.shape().area()).sum();
        for (fraction, share) in [("1/3", 0.333), ("1/2", 0.5), ("2/3", 0.667)] {
            let case = generated(
                json!({"squares": true, "fraction": fraction, "rotation": "right-angle", "objective": "max-count"}),
            );
            assert_eq!(case.items(), base.items());
            assert_eq!((case.rotation(), case.objective()), (Rotation::RightAngle, Objective::MaxCount));
            assert!((case.container().unwrap().area() / area - share).abs() < 0.002);
        }
    }
}
