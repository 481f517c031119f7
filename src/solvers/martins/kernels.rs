//! The benchmark's work: a run that cools from hot to cold, of 2,000 iterations on one tangram and of 20 on ten.

use serde_json::json;

use super::NoFitAnnealing;
use super::annealing::{State, anneal};
use super::construction::Incremental;
use super::effort::{Effort, Stopped};
use super::plain::Plain;
use super::problem::{Problem, Shortfall};
use super::solution::Entry;
use crate::formats::test_instance;
use crate::model::{Container, Instance, Layout, Wall};
use crate::search::{Budget, Context, Params};
use crate::solvers::Solver;
use crate::solvers::kernels::{Done, Kernel, Work};

pub fn kernels() -> Vec<Kernel> {
    Kernel::pairs("nfp-sa", &[7, 70], |size| schedule(size, false), |size| schedule(size, true))
}

fn schedule(size: usize, is_plain: bool) -> Work {
    let one = test_instance(include_str!("../../../data/martins/tangram.toml"));
    let sets = size / one.pieces().len();
    let side = (one.container().unwrap().area() * sets as f64).sqrt();
    let container = Container::new(Wall::Rectangle(side, side), Vec::new()).ok();
    let items = vec![one.items(); sets].concat();
    let instance = Instance::new("tangrams", one.objective(), one.rotation(), container, items).unwrap();
    let iterations = 2000 / (sets * sets) as u64;
    let given = json!({"samples": 2 + iterations / 100, "stage_iterations": iterations / 20, "cooling": 0.7,
        "frozen": 20, "stop_when_full": false});
    let params = Params::resolve(&NoFitAnnealing.parameters(), &serde_json::from_value(given).unwrap()).unwrap();
    let problem = Problem::new(&instance, &params);
    Box::new(move || {
        let context = &mut Context::new(&instance, 1, Budget::default(), None);
        let mut done = Done { steps: 0, result: 0.0 };
        let state: &mut dyn State = if is_plain { &mut Plain::new(&problem) } else { &mut Incremental::new(&problem) };
        anneal(&problem, &params, Counted { problem: &problem, state, iterations, done: &mut done }, context);
        done
    })
}

/// Ends a run after so many iterations, and sums their costs.
///
/// A budget would not do: the tuned side charges a long iteration as several evaluations, and the twin as one.
struct Counted<'a> {
    problem: &'a Problem,
    state: &'a mut dyn State,
    iterations: u64,
    done: &'a mut Done,
}

impl State for Counted<'_> {
    fn try_solution(&mut self, entries: &[Entry], limit: f64, effort: &mut Effort) -> Result<bool, Stopped> {
        if self.done.steps == self.iterations {
            return Err(Stopped);
        }
        let is_accepted = self.state.try_solution(entries, limit, effort)?;
        self.done.steps += 1;
        self.done.result += self.problem.cost(self.state.shortfall());
        Ok(is_accepted)
    }

    fn shortfall(&self) -> Shortfall {
        self.state.shortfall()
    }

    fn layout(&self) -> Layout {
        self.state.layout()
    }
}
