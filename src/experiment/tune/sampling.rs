//! Where new configurations come from. A configuration has a value for each dimension, in their order.

use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::Value;

use crate::experiment::plan::{Dimension, Range};
use crate::search::Generator;

/// A choice is drawn anew with this chance, whatever the step of the numbers.
const CHOICE_CHANGE: f64 = 0.3;

pub(super) type Configuration = Vec<Value>;

pub(super) fn places(dimensions: &[Dimension], configuration: &Configuration) -> Vec<f64> {
    dimensions.iter().zip(configuration).map(|(it, value)| it.range.place_of(value).unwrap_or(0.5)).collect()
}

/// A Latin hypercube: each parameter covers its range evenly, in an order of its own.
pub(super) fn spread_out(dimensions: &[Dimension], count: usize, generator: &mut Generator) -> Vec<Configuration> {
    let mut configurations = vec![Vec::new(); count];
    for dimension in dimensions {
        let mut slices = Vec::from_iter(0..count);
        slices.shuffle(generator);
        for (configuration, slice) in configurations.iter_mut().zip(slices) {
            configuration.push(dimension.range.at((slice as f64 + generator.random::<f64>()) / count as f64));
        }
    }
    configurations
}

/// Each number takes a normal step, whose deviation is this share of its range.
pub(super) fn near(
    dimensions: &[Dimension],
    parent: &Configuration,
    step: f64,
    generator: &mut Generator,
) -> Configuration {
    let value = |(range, place): (&Range, f64)| match range.is_ordered() {
        true => range.at((place + step * normal(generator)).clamp(0.0, 1.0)),
        false => range.at(if generator.random_bool(CHOICE_CHANGE) { generator.random() } else { place }),
    };
    dimensions.iter().map(|dimension| &dimension.range).zip(places(dimensions, parent)).map(value).collect()
}

/// One of so many ranks from 0. The chances fall evenly from the first to the last.
pub(super) fn favouring_the_first(count: usize, generator: &mut Generator) -> usize {
    generator.random_range(0..count as u32).min(generator.random_range(0..count as u32)) as usize
}

/// By the method of Box and Muller.
fn normal(generator: &mut Generator) -> f64 {
    let [radius, turn]: [f64; 2] = std::array::from_fn(|_| generator.random());
    (-2.0 * libm::log(1.0 - radius)).sqrt() * libm::cos(std::f64::consts::TAU * turn)
}
