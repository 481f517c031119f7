//! The five solvers: `pack`, `pack-sa`, `pack-xsa`, `pack-vns` and `pack-xvns`.

use super::pack::{Packer, Placer};
use super::problem::{self, Problem};
use super::search::{Search, annealing_parameters, neighbourhood_parameters};
use super::tuned::Tuned;
use crate::model::{Feature, Instance, Layout};
use crate::search::vector::Path;
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

#[derive(Clone, Copy, PartialEq)]
enum Scheme {
    Once,
    Annealing,
    Neighbourhoods,
}

#[derive(Clone, Copy)]
pub(super) struct Method {
    name: &'static str,
    about: &'static str,
    scheme: Scheme,
    is_accelerated: bool,
}

pub(super) const METHODS: [Method; 5] = [
    Method {
        name: "pack",
        about: "Packs one list of rectangles round a growing border (Bouzid and Salhi, Algorithm 1)",
        scheme: Scheme::Once,
        is_accelerated: false,
    },
    Method {
        name: "pack-sa",
        about: "Simulated annealing on the list that pack decodes (Bouzid and Salhi, Algorithm 4)",
        scheme: Scheme::Annealing,
        is_accelerated: false,
    },
    Method {
        name: "pack-xsa",
        about: "pack-sa, packing again only from the first change in the list (Bouzid and Salhi, section 3.4)",
        scheme: Scheme::Annealing,
        is_accelerated: true,
    },
    Method {
        name: "pack-vns",
        about: "Variable neighbourhood search on the list that pack decodes (Bouzid and Salhi, Algorithm 3)",
        scheme: Scheme::Neighbourhoods,
        is_accelerated: false,
    },
    Method {
        name: "pack-xvns",
        about: "pack-vns, packing again only from the first change in the list (Bouzid and Salhi, section 3.4)",
        scheme: Scheme::Neighbourhoods,
        is_accelerated: true,
    },
];

impl Method {
    pub fn run(&self, problem: &Problem, placer: impl Placer, params: &Params, context: &mut Context) -> Layout {
        let mut search = Search { packer: Packer::new(problem, placer), is_accelerated: self.is_accelerated, context };
        let best = match self.scheme {
            Scheme::Once => search.once(),
            Scheme::Annealing => search.anneal(params),
            Scheme::Neighbourhoods => search.vary_neighbourhoods(params),
        };
        if problem.forbidden.is_none() && !best.placed.is_empty() {
            context.measure("start", best.start.name());
        }
        problem.layout(&best)
    }
}

impl Solver for Method {
    fn name(&self) -> &str {
        self.name
    }

    fn about(&self) -> &str {
        self.about
    }

    fn accepts(&self) -> &str {
        problem::ACCEPTS
    }

    fn features(&self) -> Vec<Feature> {
        let own = [Feature::Rectangles, Feature::CircleContainer, Feature::Forbidden];
        [Feature::COUNT_OR_AREA, Feature::NAMED_ROTATIONS, &own].concat()
    }

    fn parameters(&self) -> Vec<Parameter> {
        let own = match self.scheme {
            Scheme::Once => Vec::new(),
            Scheme::Annealing => annealing_parameters(),
            Scheme::Neighbourhoods => neighbourhood_parameters(),
        };
        own.into_iter().chain(problem::parameters()).chain([Parameter::reading()]).collect()
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        if self.scheme == Scheme::Annealing && params.real("tf") >= params.real("t0") {
            return Err("it cools from `t0` to `tf`, so `tf` must be the lower".to_owned());
        }
        Problem::new(instance, params).map(drop)
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let problem = Problem::new(instance, params).map_err(Failure::Failed)?;
        Ok(self.run(&problem, Tuned::new(&problem, Path::widest()), params, context))
    }
}
