//! Many configurations of one solver, and which of their parameters matter.

use serde_json::Value;

use super::standing::{Scale, Standing, shared_costs, standings};
use crate::experiment::plan::tuned::{Trial, Trials, Tuning};
use crate::experiment::plan::{Dimension, Range, Values};
use crate::stats::{RankSums, factor_matters, holm};

/// A range of numbers is cut into parts of about so many configurations, but no fewer or more parts than these.
const CONFIGURATIONS_PER_PART: usize = 10;
const PARTS: (usize, usize) = (3, 6);

pub(crate) struct Sweep {
    pub title: String,
    /// Of a tuning: the values chosen, and how many configurations were drawn at random for the test.
    pub tuned: Option<(Values, usize)>,
    pub influences: Vec<Influence>,
    pub scale: Scale,
    pub points: Vec<(Values, Standing)>,
}

pub(crate) struct Influence {
    pub dimension: Dimension,
    /// With Holm's correction for the parameters. None where no runs differ in this parameter alone.
    pub p: Option<f64>,
    /// Of a grid: the value with the best mean rank, unless several share that.
    pub first: Option<Value>,
}

impl Sweep {
    /// Takes the influences with their plain p values.
    pub(super) fn new(title: &str, trials: &Trials, mut influences: Vec<Influence>) -> Sweep {
        let corrected = holm(&Vec::from_iter(influences.iter().filter_map(|influence| influence.p)));
        influences.iter_mut().filter_map(|it| it.p.as_mut()).zip(corrected).for_each(|(p, corrected)| *p = corrected);
        let (scale, standings) = standings(trials);
        let points = trials.configurations.iter().map(|trial| trial.values.clone()).zip(standings).collect();
        Sweep { title: title.to_owned(), tuned: None, influences, scale, points }
    }

    /// Only the first race is tested. Later configurations inherit good and idle values together.
    pub(super) fn of_races(tuning: &Tuning) -> Sweep {
        let drawn: Vec<&Trial> = tuning.races.configurations.iter().skip(1).filter(|trial| trial.stage == 1).collect();
        let costs = shared_costs(&tuning.races, &drawn);
        let scores = (!costs.is_empty()).then(|| RankSums::of(&costs).sums);
        let factors: Vec<Vec<usize>> = tuning.dimensions.iter().map(|dimension| levels(dimension, &drawn)).collect();
        let influence = |(index, dimension): (usize, &Dimension)| {
            let p = scores.as_ref().map(|scores| factor_matters(scores, &factors, index));
            Influence { dimension: dimension.clone(), p, first: None }
        };
        let sweep =
            Sweep::new(&tuning.label, &tuning.races, tuning.dimensions.iter().enumerate().map(influence).collect());
        Sweep { tuned: Some((tuning.values.clone(), drawn.len())), ..sweep }
    }
}

/// Each configuration's choice, or its part of the range.
fn levels(dimension: &Dimension, drawn: &[&Trial]) -> Vec<usize> {
    let parts = match &dimension.range {
        Range::Choices { choices } => choices.len(),
        Range::Numbers { .. } => (drawn.len() / CONFIGURATIONS_PER_PART).clamp(PARTS.0, PARTS.1),
    };
    let place = |trial: &&Trial| dimension.range.place_of(trial.values.get(&dimension.name)?);
    drawn.iter().map(|trial| ((place(trial).unwrap_or(0.0) * parts as f64) as usize).min(parts - 1)).collect()
}
