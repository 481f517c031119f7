//! The benchmark's work: 1,000 iterations of MinOSA, the unit of Table 2, on a full pallet in mid-schedule.

use std::collections::BTreeMap;

use super::annealing::{Schedule, Tally};
use super::cells::Cells;
use super::minosa::MinOsa;
use super::pallet::Pallet;
use super::plain::{Pairs, Plain};
use super::state::{Circle, State};
use super::walk::Walk;
use crate::formats::test_instance;
use crate::search::{Budget, Context, Params};
use crate::solvers::Solver;
use crate::solvers::kernels::{Done, Kernel, Work};

const RADIUS: usize = 6;
/// That of a hexagonal packing, so that with the borders some overlap always remains.
const AREA_OF_A_CIRCLE: f64 = 3.47 * (RADIUS * RADIUS) as f64;
/// The circles have found their order, and still move.
const TEMPERATURE: f64 = 10.0;

/// `changed-circle` is a stronger twin than the paper's wording: it prices only the pairs of the moved circle.
pub fn kernels() -> Vec<Kernel> {
    let sizes = [17, 100, 1000];
    let tuned = |size| iterations(size, Cells::new);
    let plain = |size| iterations(size, |_, circles| Plain::new(circles, Pairs::All));
    let changed = |size| iterations(size, |_, circles| Plain::new(circles, Pairs::OfChangedCircle));
    let mut kernels = Kernel::pairs("minosa", &sizes, tuned, plain);
    kernels.extend(sizes.map(|size| Kernel::new("minosa", size, "changed-circle", move || changed(size))));
    kernels
}

fn iterations<S: State + 'static>(size: usize, state: fn(&Pallet, &[Circle]) -> S) -> Work {
    let side = (AREA_OF_A_CIRCLE * size as f64).sqrt().round();
    let items = format!("[[items]]\ncircle = {RADIUS}\ncount = {size}");
    let text = format!("objective = 'min-overlap'\n[container]\nrectangle = [{side}, {side}]\n{items}");
    // One walk goes on from call to call, and borrows these for as long as the benchmark runs.
    let instance = Box::leak(Box::new(test_instance(&text)));
    let params = Box::leak(Box::new(Params::resolve(&MinOsa.parameters(), &BTreeMap::new()).unwrap()));
    let pallet = Box::leak(Box::new(Pallet::new(instance, params).unwrap()));

    let (schedule, mut context) = (Schedule::new(params), Context::new(instance, 1, Budget::default(), None));
    let mut settling = Walk::among(pallet, &pallet.random_circles(size, &mut context.rng));
    schedule.iterate(&mut settling, TEMPERATURE, 2000 * size, &mut Tally::default(), &mut context);
    let mut walk = Walk::new(pallet, state(pallet, settling.state.circles()), None);
    Box::new(move || {
        let before = context.evaluations();
        schedule.iterate(&mut walk, TEMPERATURE, 1000, &mut Tally::default(), &mut context);
        assert!(!walk.is_solved(), "a solved walk does no work");
        Done { steps: context.evaluations() - before, result: walk.cost() }
    })
}
