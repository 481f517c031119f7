//! The benchmark's work: a whole cooling schedule in 200 steps for each item.

use std::collections::BTreeMap;

use super::annealing::{Annealing, anneal};
use super::moved_item::MovedItem;
use super::plain::Plain;
use super::problem::Problem;
use super::state::Incremental;
use crate::formats::test_instance;
use crate::search::{Budget, Context, Params};
use crate::solvers::Solver;
use crate::solvers::kernels::{Done, Kernel, Work};

#[derive(Clone, Copy)]
enum Pricing {
    Tuned,
    MovedItem,
    WholeLayout,
}

pub fn kernels() -> Vec<Kernel> {
    let variants = [("tuned", Pricing::Tuned), ("moved-item", Pricing::MovedItem), ("plain", Pricing::WholeLayout)];
    let at_size =
        |size| variants.map(|(variant, pricing)| Kernel::new("xu-sa", size, variant, move || schedule(size, pricing)));
    [20, 100, 200].into_iter().flat_map(at_size).collect()
}

fn schedule(size: usize, pricing: Pricing) -> Work {
    let items: String =
        (0..size).map(|index| format!("[[items]]\nrectangle = [{}, {}]\n", 7 + index % 6, 3 + index * 5 % 7)).collect();
    let instance = test_instance(&format!("objective = 'min-balanced-radius'\nrotation = 'free'\n{items}"));
    let given = BTreeMap::from([("imax".to_owned(), (200 * size).into()), ("cmax".to_owned(), size.into())]);
    let params = Params::resolve(&Annealing.parameters(), &given).unwrap();
    let problem = Problem::new(&instance, &params);
    Box::new(move || {
        let context = &mut Context::new(&instance, 1, Budget::default(), None);
        // Nothing beats this offer, so neither side pays for the trace's calls to the verifier, which are no steps.
        context.offer(0.0, Vec::new);
        let poses = problem.random_poses(&mut context.rng);
        let layout = match pricing {
            Pricing::WholeLayout => anneal(&problem, &params, Plain::new(&instance, &problem, poses), context),
            Pricing::MovedItem => anneal(&problem, &params, MovedItem::new(&problem, poses), context),
            Pricing::Tuned => anneal(&problem, &params, Incremental::new(&problem, poses), context),
        };
        // One decision made otherwise would change where every polygon ends.
        Done { steps: context.evaluations(), result: layout.iter().map(|placed| placed.x.abs() + placed.y.abs()).sum() }
    })
}
