//! The parameters, and the six strategies of section 4.

use super::Method;
use super::configuration::Orientations;
use super::penalty::Overlap;
use super::perturbation::Perturbation;
use super::walls::Scaling;
use crate::model::Instance;
use crate::search::lbfgs::{Lbfgs, LineSearch};
use crate::search::{Parameter, Params};

/// Very roughly what the paper's 22,000 s for each N are worth, by the times of its Table 2.
const TIME_LIMIT_IN_EVALUATIONS: u64 = 100_000_000;

pub(super) struct Settings {
    pub first_count: usize,
    pub evaluations_per_count: u64,
    pub orientations: Orientations,
    pub max_no_improvement: u64,
    pub perturbation: Perturbation,
    pub has_closing_search: bool,
    /// Whether a hop that changes nothing counts as a gain when its local search lowers the penalty.
    pub idle_hops_gain: bool,
    pub overlap: Overlap,
    pub scaling: Scaling,
    pub wall_weight: f64,
    pub criterion: Criterion,
    pub past: usize,
    pub low_accuracy: f64,
    pub high_accuracy: f64,
    pub refine_below: f64,
    pub solved_below: f64,
    memory: usize,
    line_search: LineSearch,
    is_unscaled: bool,
    pub iterations: usize,
}

/// What the accuracy of a local search bounds. The paper does not say.
#[derive(Clone, Copy)]
pub(super) enum Criterion {
    /// How far the penalty falls in the last few iterations.
    Decrease,
    /// The gradient's norm over the point's, which is the default test of libLBFGS.
    Gradient,
}

/// MaxNoImp and the perturbation.
fn strategy(number: u64) -> (u64, Perturbation) {
    let none = Perturbation::default();
    let turn_and_move = Perturbation { comb1: true, cont1: true, ..none };
    match number {
        1 => (100, Perturbation { comb1: true, ..none }),
        2 => (25, turn_and_move),
        3 => (100, turn_and_move),
        4 => (500, turn_and_move),
        5 => (500, Perturbation { comb2: 0.05, cont2: 0.2, ..none }),
        _ => (500, Perturbation { comb2: 0.1, cont2: 0.2, ..none }),
    }
}

pub(super) fn parameters(method: Method) -> Vec<Parameter> {
    let hops = method == Method::BasinHopping;
    let of_hopping = [
        Parameter::whole("max_no_imp", "Hops without a gain before a restart", 1..),
        Parameter::flag("comb1", "Each hop turns one rectangle, or one of each orientation"),
        Parameter::real("comb2", "Each hop turns each rectangle with this probability, eta", 0.0..=1.0),
        Parameter::flag("cont1", "Each hop moves one rectangle to a random x"),
        Parameter::real("cont2", "Each hop shakes all rectangles by up to this share of their diagonal", 0.0..=100.0),
    ];
    let mut parameters = vec![Parameter::reading()];
    if hops {
        parameters.push(Parameter::whole("strategy", "The paper's setting of the next five", 1..=6).default(3));
        parameters.extend(of_hopping.map(|parameter| parameter.derived("the strategy's")));
    }
    parameters.extend([
        Parameter::flag("closing_search", "Before a restart, try turning each rectangle").default(hops),
        Parameter::flag("idle_gains", "A hop that only turns a square may count as a gain")
            .default(false)
            .literal(true),
        Parameter::whole("first_n", "The number of rectangles to begin with", 1..).default(1),
        Parameter::whole("evaluations_per_n", "After this many without success, try one rectangle more", 1..)
            .derived("no limit")
            .literal(TIME_LIMIT_IN_EVALUATIONS),
        Parameter::choice("orientations", "How the first number of horizontal ones is drawn", &["uniform", "binomial"])
            .default("uniform"),
        Parameter::whole("num_horiz", "Fixes that number instead", 0..).derived("drawn"),
        Parameter::choice("overlap", "The penalty of a pair", &["squared", "product", "depth"])
            .default("squared")
            .literal("product"),
        Parameter::choice("scaling", "Whether lengths and inequalities are rescaled", &["normalised", "none"])
            .default("normalised")
            .literal("none"),
        Parameter::real("wall_weight", "The weight of the wall's term", 1e-6..=1e6).default(4).literal(1),
        Parameter::choice("criterion", "What the accuracy bounds", &["decrease", "gradient"]).default("decrease"),
        Parameter::whole("past", "Iterations over which a decrease is measured", 1..=1000).default(1).literal(10),
        Parameter::positive("low_accuracy", "The accuracy of a local search").default(1e-6),
        Parameter::positive("high_accuracy", "The same for the second local search").default(1e-9),
        Parameter::positive("refine_below", "The penalty below which the second one is made").default(1e-4),
        Parameter::positive("solved_below", "The penalty below which a layout is polished and verified").default(1e-8),
        Parameter::whole("memory", "Steps that L-BFGS remembers", 1..=100).default(6).literal(100),
        Parameter::choice("line_search", "How L-BFGS finds a step", &["interpolation", "bisection"])
            .default("interpolation"),
        Parameter::choice("first_hessian", "What L-BFGS builds its estimate on", &["scaled", "identity"])
            .default("scaled")
            .literal("identity"),
        Parameter::whole("iterations", "The most iterations of one local search", 1..).default(1000).literal(150),
    ]);
    parameters
}

pub(super) fn check(instance: &Instance, params: &Params) -> Result<(), String> {
    let (first, most) = (params.whole("first_n"), instance.pieces().len() as u64);
    if first > most.max(1) {
        return Err(format!("`first_n` is {first}, but the counts and the container's area allow at most {most}"));
    }
    if params.has("num_horiz") && !instance.poses(0).may_turn() {
        return Err("`num_horiz` needs rectangles that may turn".to_owned());
    }
    Ok(())
}

impl Settings {
    pub fn new(method: Method, params: &Params) -> Settings {
        let (patience, moves) = match method {
            Method::BasinHopping => strategy(params.whole("strategy")),
            Method::Multistart => (0, Perturbation::default()),
        };
        let flag_or = |name: &str, derived: bool| if params.has(name) { params.flag(name) } else { derived };
        Settings {
            first_count: params.whole("first_n") as usize,
            evaluations_per_count: params.whole_or("evaluations_per_n", u64::MAX),
            orientations: match params.choice("orientations") {
                _ if params.has("num_horiz") => Orientations::Horizontal(params.whole("num_horiz") as usize),
                "binomial" => Orientations::Binomial,
                _ => Orientations::Uniform,
            },
            max_no_improvement: params.whole_or("max_no_imp", patience),
            perturbation: Perturbation {
                comb1: flag_or("comb1", moves.comb1),
                comb2: params.real_or("comb2", moves.comb2),
                cont1: flag_or("cont1", moves.cont1),
                cont2: params.real_or("cont2", moves.cont2),
            },
            has_closing_search: params.flag("closing_search"),
            idle_hops_gain: params.flag("idle_gains"),
            overlap: match params.choice("overlap") {
                "product" => Overlap::Product,
                "depth" => Overlap::Depth,
                _ => Overlap::Squared,
            },
            scaling: match params.choice("scaling") {
                "none" => Scaling::None,
                _ => Scaling::Normalised,
            },
            wall_weight: params.real("wall_weight"),
            criterion: match params.choice("criterion") {
                "gradient" => Criterion::Gradient,
                _ => Criterion::Decrease,
            },
            past: params.whole("past") as usize,
            low_accuracy: params.real("low_accuracy"),
            high_accuracy: params.real("high_accuracy"),
            refine_below: params.real("refine_below"),
            solved_below: params.real("solved_below"),
            memory: params.whole("memory") as usize,
            line_search: match params.choice("line_search") {
                "bisection" => LineSearch::Bisection,
                _ => LineSearch::Interpolation,
            },
            is_unscaled: params.choice("first_hessian") == "identity",
            iterations: params.whole("iterations") as usize,
        }
    }

    pub fn minimizer(&self) -> Lbfgs {
        Lbfgs::new(self.memory).with_line_search(self.line_search).unscaled(self.is_unscaled)
    }
}
