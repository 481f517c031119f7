//! A layout's value without the search for its faults, which takes far longer.

use super::figure::Figure;
use super::{TOLERANCE, place, rules, value};
use crate::model::{Container, Instance, Placement};

/// It tells which of many layouts are worth verifying. No value that is reported comes from it.
pub(crate) struct Appraiser<'a> {
    instance: &'a Instance,
    figures: Vec<Figure<'a>>,
}

impl<'a> Appraiser<'a> {
    pub fn new(instance: &'a Instance) -> Appraiser<'a> {
        Appraiser { instance, figures: instance.items().iter().map(Figure::of_item).collect() }
    }

    /// What `verify` gives if it accepts the layout. Nothing for some layouts that it refuses.
    pub fn value_if_feasible(&self, layout: &[Placement]) -> Option<f64> {
        let instance = self.instance;
        let is_plausible = rules::unusable_placements(instance, layout).is_empty()
            && rules::wrong_counts(instance, layout).next().is_none();
        // Only the value of min-overlap depends on the tolerance, and its container is fixed.
        let tolerance = TOLERANCE * instance.fixed_container().map_or(0.0, Container::diameter);
        is_plausible.then(|| value::of(instance, layout, &place(&self.figures, layout), tolerance))
    }
}
