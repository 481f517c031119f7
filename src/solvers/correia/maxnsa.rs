//! `maxnsa` and `cpa-maxnsa`: sections 2.2, 2.4 and 3.4.

use super::annealing::{self, Schedule};
use super::bounds::{self, CountBounds};
use super::cells::Cells;
use super::pallet::{self, Pallet};
use super::repair::repair;
use super::state::{Circle, State};
use super::stock::Stock;
use super::walk::Walk;
use crate::model::{Feature, Instance, Layout, Objective, Placement};
use crate::search::{Context, Parameter, Params};
use crate::solvers::{Failure, Solver};

/// The paper has two names for this algorithm.
pub(super) struct MaxNsa {
    name: &'static str,
    about: &'static str,
}

pub(super) const MAXNSA: MaxNsa = MaxNsa {
    name: "maxnsa",
    about: "Annealing that moves, removes and inserts circles, and may end with overlap (Correia, Oliveira and Ferreira, 2.2)",
};
pub(super) const CPA_MAXNSA: MaxNsa =
    MaxNsa { name: "cpa-maxnsa", about: "The same algorithm as maxnsa (Correia, Oliveira and Ferreira, 2.4)" };

impl Solver for MaxNsa {
    fn name(&self) -> &str {
        self.name
    }

    fn about(&self) -> &str {
        self.about
    }

    fn accepts(&self) -> &str {
        "circles in a rectangle: max-area, or max-count if they are equal"
    }

    fn features(&self) -> Vec<Feature> {
        pallet::features(Feature::COUNT_OR_AREA)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let own = [
            beta(),
            bounds::parameter(),
            Parameter::fraction("threshold", "Cool once this share of the worse solutions is accepted").default(0.4),
            Parameter::fraction("resizing", "Share of the iterations that remove or insert, half each").default(0.2),
            Parameter::flag("repair", "Clear any overlap at the end: reposition, then remove").default(false),
        ];
        own.into_iter().chain(annealing::parameters(5)).chain(pallet::parameters()).collect()
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        check(instance, params)
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let pallet = Pallet::new(instance, params).map_err(Failure::Failed)?;
        let mut schedule = Schedule::new(params);
        (schedule.threshold, schedule.resizing) = (Some(params.real("threshold")), params.real("resizing"));
        let mut walk = start(instance, &pallet, params, context);
        let mut offered = f64::INFINITY;
        schedule.anneal(&mut walk, context, |walk, temperature, context| {
            annealing::log(walk, temperature, context);
            let (circles, cost) = schedule.kept(walk);
            if cost < offered {
                offered = cost;
                offer(instance, &pallet, circles, context);
            }
        });
        let (circles, cost) = schedule.kept(&walk);
        measure(&pallet, circles, cost, context);
        Ok(match params.flag("repair") {
            true => pallet.layout(&repair(&pallet, circles, Schedule::new(params), context)),
            false => pallet.layout(circles),
        })
    }
}

pub(super) fn beta() -> Parameter {
    Parameter::fraction("beta", "Weight of the circles' area against their overlap").default(0.5)
}

pub(super) fn check(instance: &Instance, params: &Params) -> Result<(), String> {
    match Pallet::new(instance, params)?.common_radius {
        None if instance.objective() == Objective::MaxCount => {
            Err("with circles of different sizes it seeks the largest area, so it needs max-area".to_owned())
        }
        _ => Ok(()),
    }
}

/// As many circles as are allowed, at random places. Pricing them is the run's first evaluation.
pub(super) fn start<'a>(instance: &Instance, pallet: &'a Pallet, params: &Params, context: &mut Context) -> Walk<'a> {
    context.spend();
    context.measure("step", pallet.step);
    let bounds = CountBounds::new(instance, pallet, params).inspect(|bounds| bounds.measure(context));
    let mut stock = Stock::new(pallet, bounds.map(|bounds| bounds.upper), params.real("beta"));
    let circles = stock.fill(pallet, &mut context.rng);
    Walk::new(pallet, Cells::new(pallet, &circles), Some(stock))
}

/// Offers the circles if none overlap.
pub(super) fn offer(instance: &Instance, pallet: &Pallet, circles: &[Circle], context: &mut Context) {
    if Cells::new(pallet, circles).overlap() == 0 {
        offer_layout(instance, &pallet.layout(circles), context);
    }
}

pub(super) fn offer_layout(instance: &Instance, layout: &[Placement], context: &mut Context) {
    let worth = |placement: &Placement| instance.worth(placement.item);
    context.offer(layout.iter().map(worth).sum(), || layout.to_vec());
}

/// A run that ends with overlap has no value, so these say how it did.
pub(super) fn measure(pallet: &Pallet, circles: &[Circle], cost: f64, context: &mut Context) {
    context.measure("circles", circles.len() as f64);
    context.measure("overlap", pallet.area(Cells::new(pallet, circles).overlap() as f64));
    context.measure("objective", pallet.area(cost));
}
