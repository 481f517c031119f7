//! `cpa-minosa`: section 2.3.

use super::annealing::Schedule;
use super::bounds::{self, CountBounds};
use super::maxnsa::offer_layout;
use super::minosa::MinOsa;
use super::pallet::{self, Pallet};
use super::state::State;
use super::walk::Walk;
use crate::model::{Feature, Instance, Layout};
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

pub(super) struct CpaMinOsa;

impl Solver for CpaMinOsa {
    fn name(&self) -> &str {
        "cpa-minosa"
    }

    fn about(&self) -> &str {
        "minosa with one more circle each time, until overlap remains (Correia, Oliveira and Ferreira, Figure 4)"
    }

    fn accepts(&self) -> &str {
        "max-count or max-area: equal circles in a rectangle"
    }

    fn features(&self) -> Vec<Feature> {
        pallet::features(Feature::COUNT_OR_AREA)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let own = [
            Parameter::choice("strategy", "Up from the lower bound, or down from the upper", &["upward", "downward"])
                .default("upward"),
            Parameter::choice(
                "fallback",
                "If annealing misses the lower bound: return that bound's pattern, anneal fewer circles, or place none",
                &["pattern", "fewer", "none"],
            )
            .default("pattern")
            .literal("none"),
            bounds::parameter(),
        ];
        own.into_iter().chain(MinOsa.parameters()).collect()
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        prepare(instance, params).map(drop)
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let (pallet, bounds) = prepare(instance, params).map_err(Failure::Failed)?;
        let (rounds, lower) = (Rounds { instance, pallet, schedule: Schedule::new(params) }, bounds.pattern.len());
        let annealed = match params.choice("strategy") {
            "upward" => rounds.upward(lower, context),
            _ => rounds.downward(bounds.upper, lower, context),
        };
        context.measure("step", rounds.pallet.step);
        bounds.measure(context);
        let (source, layout) = match (annealed, params.choice("fallback")) {
            (Some(layout), _) => ("annealing", layout),
            (None, "pattern") => ("pattern", bounds.pattern),
            (None, "none") => ("none", Layout::new()),
            (None, _) => ("annealing", rounds.downward(lower.saturating_sub(1), 1, context).unwrap_or_default()),
        };
        context.measure("source", source);
        context.measure("annealed", f64::from(source == "annealing"));
        Ok(layout)
    }
}

fn prepare(instance: &Instance, params: &Params) -> Result<(Pallet, CountBounds), String> {
    let pallet = Pallet::new(instance, params)?;
    let bounds = CountBounds::new(instance, &pallet, params).ok_or("it needs circles that all have the same radius")?;
    Ok((pallet, bounds))
}

struct Rounds<'a> {
    instance: &'a Instance,
    pallet: Pallet,
    schedule: Schedule<'a>,
}

impl Rounds<'_> {
    /// Figure 4.
    fn upward(&self, lower: usize, context: &mut Context) -> Option<Layout> {
        (lower..).map_while(|count| self.minosa(count, context)).last()
    }

    /// The first strategy of section 2.3.
    fn downward(&self, upper: usize, lower: usize, context: &mut Context) -> Option<Layout> {
        (lower..=upper).rev().find_map(|count| self.minosa(count, context))
    }

    /// A layout of this many circles, if there are so many and MinOSA clears their overlap.
    fn minosa(&self, count: usize, context: &mut Context) -> Option<Layout> {
        let circles = context.spend().then(|| self.pallet.random_circles(count, &mut context.rng))?;
        if circles.len() < count {
            return None;
        }
        let mut walk = Walk::among(&self.pallet, &circles);
        self.schedule.anneal(&mut walk, context, |_, _, _| ());
        context.log("rounds", &[count as f64, self.pallet.area(walk.best.cost)]);
        let layout = walk.is_solved().then(|| self.pallet.layout(walk.state.circles()))?;
        offer_layout(self.instance, &layout, context);
        Some(layout)
    }
}
