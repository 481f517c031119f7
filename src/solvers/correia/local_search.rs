//! `ls1` and `ls2`: the two descents of section 3. The objective says whose neighbourhood they search.

use super::pallet::{self, Pallet};
use super::state::State;
use super::walk::{Neighbour, Walk};
use super::{bounds, maxnsa, minosa};
use crate::model::{Feature, Instance, Layout, Objective};
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LocalSearch {
    BestNeighbour,
    FirstBetterNeighbour,
}

impl Solver for LocalSearch {
    fn name(&self) -> &str {
        match self {
            LocalSearch::BestNeighbour => "ls1",
            LocalSearch::FirstBetterNeighbour => "ls2",
        }
    }

    fn about(&self) -> &str {
        match self {
            LocalSearch::BestNeighbour => "Descent to the best neighbour (Correia, Oliveira and Ferreira, 3)",
            LocalSearch::FirstBetterNeighbour => {
                "Descent to the first better neighbour (Correia, Oliveira and Ferreira, 3)"
            }
        }
    }

    fn accepts(&self) -> &str {
        "what minosa or maxnsa accepts, and it searches that solver's neighbourhood"
    }

    fn features(&self) -> Vec<Feature> {
        pallet::features(&[Feature::COUNT_OR_AREA, &[Feature::Objective(Objective::MinOverlap)]].concat())
    }

    fn parameters(&self) -> Vec<Parameter> {
        let scan = Parameter::choice("scan", "After a gain, go on or start again", &["continue", "restart"]);
        let scan = (*self == LocalSearch::FirstBetterNeighbour).then(|| scan.default("continue"));
        scan.into_iter().chain([maxnsa::beta(), bounds::parameter()]).chain(pallet::parameters()).collect()
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        Pallet::new(instance, params)?;
        if instance.objective().places_all() { Ok(()) } else { maxnsa::check(instance, params) }
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let pallet = Pallet::new(instance, params).map_err(Failure::Failed)?;
        let is_fixed = instance.objective().places_all();
        let mut walk =
            if is_fixed { minosa::start(&pallet, context) } else { maxnsa::start(instance, &pallet, params, context) };
        let restarts = params.has("scan") && params.choice("scan") == "restart";
        let (mut position, mut next_offer) = (0, 0);
        while !walk.is_solved() {
            let better = match self {
                LocalSearch::BestNeighbour => best_neighbour(&walk, context),
                _ if restarts => first_better_neighbour(&walk, &mut 0, context),
                _ => first_better_neighbour(&walk, &mut position, context),
            };
            let Some(neighbour) = better else { break };
            walk.go_to(neighbour);
            if context.evaluations() >= next_offer {
                next_offer = context.evaluations() + walk.neighbourhood() as u64;
                if is_fixed {
                    minosa::offer(&pallet, (walk.state.circles(), walk.cost()), context);
                } else if walk.state.overlap() == 0 {
                    maxnsa::offer_layout(instance, &pallet.layout(walk.state.circles()), context);
                }
            }
        }
        if !is_fixed {
            maxnsa::measure(&pallet, walk.state.circles(), walk.cost(), context);
        }
        Ok(pallet.layout(walk.state.circles()))
    }
}

/// The neighbours that lower the cost, with their numbers, in one turn of the neighbourhood from `first`.
fn better_neighbours(walk: &Walk, first: usize, context: &mut Context) -> impl Iterator<Item = (usize, Neighbour)> {
    let (size, each) = (walk.neighbourhood(), walk.neighbours_of_a_circle());
    let numbers = (first.min(size)..size).chain(0..first.min(size));
    let price = move |number: usize| {
        context.spend().then(|| Some(number).zip(walk.neighbour(number / each, number % each, &mut context.rng)))
    };
    numbers.map_while(price).flatten().filter(|(_, neighbour)| neighbour.rise < 0.0)
}

fn best_neighbour(walk: &Walk, context: &mut Context) -> Option<Neighbour> {
    better_neighbours(walk, 0, context).map(|(_, neighbour)| neighbour).min_by(|a, b| a.rise.total_cmp(&b.rise))
}

fn first_better_neighbour(walk: &Walk, position: &mut usize, context: &mut Context) -> Option<Neighbour> {
    let (number, neighbour) = better_neighbours(walk, *position, context).next()?;
    *position = number + 1;
    Some(neighbour)
}
