//! Stand-ins for the unpublished instances of Xu, Xiao and Amos's Table 5, drawn like those of their Table 3.

use rand::RngExt;

use super::{Family, Generated};
use crate::model::{Count, Instance, Invalid, Item, MAX_ITEMS, Objective, Rotation, Shape};
use crate::search::{Generator, Parameter, Params};

pub(super) fn families() -> Vec<Family> {
    vec![Family {
        name: "weighted-rectangles",
        about: "Rectangles of 6 to 12 by 3 to 10, each with a quarter of its area as mass, for the smallest balanced circle",
        parameters: || vec![Parameter::whole("items", "How many rectangles", 1..=MAX_ITEMS as u64).default(40)],
        size: "items",
        generate,
    }]
}

fn generate(name: &str, params: &Params, rng: &mut Generator) -> Result<Generated, Invalid> {
    let item = |_| {
        let (width, height) = (f64::from(rng.random_range(6..=12)), f64::from(rng.random_range(3..=10)));
        Item::new(Shape::Rectangle(width, height), Count::Limited(1))?.with_mass(width * height / 4.0)
    };
    let items = (0..params.whole("items")).map(item).collect::<Result<_, _>>()?;
    Ok(Generated {
        instance: Instance::new(name, Objective::MinBalancedRadius, Rotation::Free, None, items)?,
        solution: None,
    })
}
