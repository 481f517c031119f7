//! Generators of instances. Those that draw at random are seeded.

mod jigsaw;
mod rectangles_in_circle;
mod smallest_container;
mod weighted_rectangles;

use std::collections::BTreeMap;

use rand::SeedableRng;
use serde_json::Value;

use crate::model::{Instance, Invalid, Layout, unknown};
use crate::search::{Generator, Parameter, Params};

/// A family of instances.
#[derive(Clone, Copy)]
pub(crate) struct Family {
    pub name: &'static str,
    pub about: &'static str,
    /// All but `seed`, which every family has.
    parameters: fn() -> Vec<Parameter>,
    /// The parameter that counts the items.
    size: &'static str,
    /// Takes the instance's name.
    generate: fn(&str, &Params, &mut Generator) -> Result<Generated, Invalid>,
}

pub(crate) struct Generated {
    pub instance: Instance,
    /// A layout of all items, where the construction knows one. No solver sees it.
    pub solution: Option<Layout>,
}

pub(crate) fn families() -> Vec<Family> {
    [
        weighted_rectangles::families(),
        rectangles_in_circle::families(),
        jigsaw::families(),
        smallest_container::families(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub(crate) fn family(name: &str) -> Result<Family, Invalid> {
    let found = families().into_iter().find(|family| family.name == name);
    found.ok_or_else(|| unknown("generator", name, families().iter().map(|family| family.name)))
}

impl Family {
    pub fn parameters(&self) -> Vec<Parameter> {
        let seed = Parameter::whole("seed", "Which instance of the family", ..).default(1);
        (self.parameters)().into_iter().chain([seed]).collect()
    }

    /// How many items these parameters would make.
    pub fn items(&self, params: &Params) -> u64 {
        params.whole(self.size)
    }

    pub fn generate(&self, name: &str, given: &BTreeMap<String, Value>) -> Result<Generated, Invalid> {
        let params = Params::resolve(&self.parameters(), given)?;
        (self.generate)(name, &params, &mut Generator::seed_from_u64(params.whole("seed")))
    }
}
