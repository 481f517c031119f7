mod allocation;
mod decoding;
mod searches;

use serde_json::Value;

use super::method::{METHODS, Method};
use super::problem::Problem;
use super::samples::{instance, radius_for, random_sizes};
use crate::model::Instance;
use crate::solvers::testing::{admit, params, solve};
use crate::verify::verify;

const PACK: Method = METHODS[0];

/// The instance of Figure 5.
fn rect1(objective: &str) -> Instance {
    let lengths = [1.10, 2.20, 1.68, 1.82, 2.70, 3.21, 2.99, 3.68, 4.62, 3.79];
    let widths = [1.61, 1.08, 1.46, 2.61, 2.57, 2.21, 3.51, 3.42, 3.36, 4.79];
    let sizes: Vec<[f64; 2]> = lengths.into_iter().zip(widths).map(Into::into).collect();
    instance(objective, "none", "circle = 3.62", &sizes)
}

/// Runs through both objectives and rotations, coarse and fine sizes, tight and roomy circles, and a forbidden U.
fn varied(seed: u64, count: usize) -> Instance {
    let sizes = random_sizes(count, [1, 2, 100][seed as usize % 3], seed);
    let radius = radius_for(&sizes, [0.2, 0.5, 0.7, 1.0, 2.0][seed as usize % 5]);
    let region = "forbidden = [[[-3, -2], [4, -2], [4, 3], [2, 3], [2, -1], [-1, -1], [-1, 30], [-3, 30]]]";
    let container = format!("circle = {radius}\n{}", if seed % 7 == 6 { region } else { "" });
    let objective = ["max-area", "max-count"][seed as usize % 2];
    instance(objective, ["none", "right-angle"][seed as usize / 2 % 2], &container, &sizes)
}

fn problem(instance: &Instance, given: Value) -> Problem {
    Problem::new(instance, &params(&PACK, given)).unwrap()
}

fn value(method: Method, instance: &Instance, given: Value) -> f64 {
    verify(instance, &solve(&method, instance, given, 1, None)).unwrap()
}
