//! The walk from the defaults to the tuned values, one change at a time.

use serde_json::Value;

use super::standing::{Scale, Standing, shared_costs, standings};
use crate::experiment::plan::tuned::{Trial, Tuning};
use crate::stats::{Differences, SignedRanks, holm, signed_ranks_of};

pub(crate) struct Ablation<'a> {
    pub label: &'a str,
    pub scale: Scale,
    pub defaults: Standing,
    pub steps: Vec<Step<'a>>,
}

pub(crate) struct Step<'a> {
    pub parameter: &'a str,
    pub value: &'a Value,
    pub standing: Standing,
    /// Its runs against those of the step before, on the same seeds.
    pub test: SignedRanks,
    /// With Holm's correction for the steps.
    pub p: f64,
}

impl<'a> Ablation<'a> {
    pub(super) fn of(tuning: &'a Tuning) -> Option<Ablation<'a>> {
        let trials = tuning.ablation.as_ref()?;
        let (scale, standings) = standings(trials);
        let mut standings = standings.into_iter();
        let defaults = standings.next()?;
        let step = |(pair, standing): (&'a [Trial], Standing)| {
            let (parameter, value) = pair[1].values.iter().find(|(name, _)| !pair[0].values.contains_key(*name))?;
            let costs = shared_costs(trials, &[&pair[1], &pair[0]]);
            let test =
                signed_ranks_of(&Vec::from_iter(costs.iter().map(|row| (row[0], row[1]))), Differences::Relative);
            Some(Step { parameter, value, standing, p: test.p, test })
        };
        let mut steps: Vec<Step> = trials.configurations.windows(2).zip(standings).map(step).collect::<Option<_>>()?;
        let corrected = holm(&Vec::from_iter(steps.iter().map(|step| step.p)));
        steps.iter_mut().zip(corrected).for_each(|(step, p)| step.p = p);
        Some(Ablation { label: &tuning.label, scale, defaults, steps })
    }
}
