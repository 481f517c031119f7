//! Any solver that stops by its own rule, started again until the budget is spent.

use super::{Failure, Solver};
use crate::model::{Feature, Instance, Layout};
use crate::search::{Context, Params};
use crate::verify::verify;

/// The first start is the run that the solver would make alone, and each later one draws on from the same generator.
pub(crate) struct Restarted<'a>(pub &'a dyn Solver);

impl Solver for Restarted<'_> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn about(&self) -> &str {
        self.0.about()
    }

    fn features(&self) -> Vec<Feature> {
        self.0.features()
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        self.0.check(instance, params)
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let (mut best_value, mut best, mut starts) = (None, None, 0.0);
        while starts == 0.0 || !context.is_stopped() {
            let evaluations_before = context.evaluations();
            let layout = match self.0.solve(instance, params, context) {
                // The last start may be cut off before its first layout.
                Err(_) if best.is_some() && context.is_stopped() => break,
                result => result?,
            };
            let (value, measures) =
                (verify(instance, &layout).ok(), std::mem::take(&mut context.observations.measures));
            let is_better =
                value.is_some_and(|value| best_value.is_none_or(|best| instance.objective().prefers(value, best)));
            if let Some(value) = value {
                context.offer(value, || layout.clone());
            }
            if is_better || best.is_none() {
                (best_value, best) = (value, Some((layout, measures)));
            }
            // A start that asks for no evaluation would never learn that the budget is spent.
            if context.evaluations() == evaluations_before {
                context.spend();
            }
            context.start_again();
            starts += 1.0;
        }
        let (layout, measures) = best.expect("there was a first start");
        context.observations.measures = measures;
        context.measure("starts", starts);
        Ok(layout)
    }
}
