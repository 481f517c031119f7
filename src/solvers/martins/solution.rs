//! The annealing's variables, and the move to a neighbour.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::problem::Problem;
use crate::search::{Generator, Parameter, Params};

pub(super) const THETA: usize = 0;
pub(super) const R: usize = 1;
pub(super) const F: usize = 2;
const WEIGHT: usize = 3;

pub(super) fn parameters() -> Vec<Parameter> {
    vec![
        Parameter::choice("order", "The order of placement", &["larger-first", "random-permutation", "weight-sorted"])
            .default("larger-first"),
        Parameter::real("swap", "The share of moves that swap two pieces, for random-permutation", 0.0..=1.0)
            .default(0.1),
        Parameter::real("widen", "Factor on a parameter's step width after an accepted move", 1.0..).default(2),
        Parameter::real("narrow", "Factor on it after a rejected move", 0.0..=1.0).default(0.9),
        Parameter::real("least_step", "The narrowest step width; the widest is 1", 0.0..=1.0).default(0.01),
    ]
}

/// A piece and its parameters, each in `[0, 1)`. A solution is a list of these, in the order of placement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Entry {
    pub piece: usize,
    /// θ, r, f and the weight.
    pub values: [f64; 4],
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    LargerFirst,
    RandomPermutation,
    WeightSorted,
}

/// Makes solutions, and adapts the step width of each parameter of each piece.
pub(super) struct Neighbourhood {
    order: Order,
    /// The parameters that have an effect.
    live: Vec<usize>,
    swap: f64,
    widths: Vec<[f64; 4]>,
    /// The piece and the parameter of the last move, unless it was a swap.
    last: Option<(usize, usize)>,
    widen: f64,
    narrow: f64,
    least_step: f64,
}

impl Neighbourhood {
    pub fn new(problem: &Problem, params: &Params) -> Neighbourhood {
        let order = match params.choice("order") {
            "larger-first" => Order::LargerFirst,
            "random-permutation" => Order::RandomPermutation,
            _ => Order::WeightSorted,
        };
        let walks = !problem.is_bottom_left;
        let is_live = [problem.may_turn(), walks, walks, order == Order::WeightSorted];
        let can_swap = order == Order::RandomPermutation && problem.pieces.len() > 1;
        Neighbourhood {
            order,
            live: (0..is_live.len()).filter(|&parameter| is_live[parameter]).collect(),
            swap: if can_swap { params.real("swap") } else { 0.0 },
            widths: vec![[1.0; 4]; problem.pieces.len()],
            last: None,
            widen: params.real("widen"),
            narrow: params.real("narrow"),
            least_step: params.real("least_step"),
        }
    }

    /// Whether there is no move to make.
    pub fn is_empty(&self) -> bool {
        self.widths.is_empty() || (self.live.is_empty() && self.swap == 0.0)
    }

    pub fn random_solution(&self, problem: &Problem, rng: &mut Generator) -> Vec<Entry> {
        let mut entries: Vec<Entry> =
            (0..problem.pieces.len()).map(|piece| Entry { piece, values: [(); 4].map(|()| rng.random()) }).collect();
        let area = |entry: &Entry| problem.pieces[entry.piece].area;
        entries.shuffle(rng);
        match self.order {
            Order::LargerFirst => entries.sort_by(|a, b| area(b).total_cmp(&area(a))),
            Order::RandomPermutation => {}
            Order::WeightSorted => sort_by_weight(&mut entries),
        }
        entries
    }

    /// Changes one parameter of one piece, or swaps two pieces.
    pub fn step(&mut self, entries: &mut [Entry], rng: &mut Generator) {
        let rank = rng.random_range(0..entries.len());
        if self.swap > 0.0 && (self.live.is_empty() || rng.random_bool(self.swap)) {
            entries.swap(rank, (rank + rng.random_range(1..entries.len())) % entries.len());
            self.last = None;
            return;
        }
        let (piece, parameter) = (entries[rank].piece, self.live[rng.random_range(0..self.live.len())]);
        let moved = entries[rank].values[parameter] + self.widths[piece][parameter] * (rng.random::<f64>() - 0.5);
        let raised = if moved < 0.0 { moved + 1.0 } else { moved };
        entries[rank].values[parameter] = if raised >= 1.0 { raised - 1.0 } else { raised };
        if parameter == WEIGHT {
            sort_by_weight(entries);
        }
        self.last = Some((piece, parameter));
    }

    /// Learns from the fate of the last move.
    pub fn adapt(&mut self, was_accepted: bool) {
        if let Some((piece, parameter)) = self.last {
            let width = &mut self.widths[piece][parameter];
            *width = (*width * if was_accepted { self.widen } else { self.narrow }).clamp(self.least_step, 1.0);
        }
    }
}

fn sort_by_weight(entries: &mut [Entry]) {
    entries.sort_by(|a, b| b.values[WEIGHT].total_cmp(&a.values[WEIGHT]));
}
