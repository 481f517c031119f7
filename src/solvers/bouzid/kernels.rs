//! The benchmark's work, on rectangles drawn as the paper draws them, in a circle of half their area.
//!
//! `pack` decodes the first list. `pack-xsa` and `pack-xvns` make whole runs, and are set beside their parents.

use std::collections::BTreeMap;

use super::method::{METHODS, Method};
use super::pack::Placer;
use super::plain::Plain;
use super::problem::Problem;
use super::samples::{instance, radius_for, random_sizes};
use super::tuned::Tuned;
use crate::search::vector::Path;
use crate::search::{Budget, Context, Params};
use crate::solvers::Solver;
use crate::solvers::kernels::{Done, Kernel, Work};

const CASES: [(&str, &str); 4] =
    [("max-area", "none"), ("max-count", "right-angle"), ("max-area", "right-angle"), ("max-count", "none")];

pub fn kernels() -> Vec<Kernel> {
    let [pack, sa, xsa, vns, xvns] = METHODS;
    let tuned = |problem: &Problem| Tuned::new(problem, Path::widest());
    let mut kernels = Vec::new();
    // The twin's time grows with the cube of the size, so the larger size has one case and one start.
    for (size, cases, start) in [(200, &CASES[..], "all"), (2000, &CASES[..1], "C")] {
        kernels.push(Kernel::new("pack", size, "tuned", move || work(pack, size, cases, start, tuned)));
        kernels.push(Kernel::new("pack", size, "plain", move || work(pack, size, cases, start, Plain::new)));
    }
    // The middle size of the large set.
    for (accelerated, parent) in [(xsa, sa), (xvns, vns)] {
        for (variant, method) in [("tuned", accelerated), ("parent", parent)] {
            kernels
                .push(Kernel::new(accelerated.name(), 150, variant, move || work(method, 150, &CASES, "all", tuned)));
        }
    }
    kernels
}

fn work<P: Placer + 'static>(
    method: Method,
    size: usize,
    cases: &[(&str, &str)],
    start: &str,
    placer: fn(&Problem) -> P,
) -> Work {
    let sizes = random_sizes(size, 100, 1);
    let circle = format!("circle = {}", radius_for(&sizes, 0.5));
    let params = Params::resolve(&method.parameters(), &BTreeMap::from([("start".to_owned(), start.into())])).unwrap();
    let instances: Vec<_> =
        cases.iter().map(|(objective, rotation)| instance(objective, rotation, &circle, &sizes)).collect();
    Box::new(move || {
        let mut done = Done { steps: 0, result: 0.0 };
        for instance in &instances {
            let problem = Problem::new(instance, &params).unwrap();
            let context = &mut Context::new(instance, 1, Budget::default(), None);
            let layout = method.run(&problem, placer(&problem), &params, context);
            done.steps += context.evaluations();
            done.result += layout.iter().map(|placement| placement.x.abs() + placement.y.abs()).sum::<f64>();
        }
        done
    })
}
