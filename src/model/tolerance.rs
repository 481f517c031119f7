//! How deep an item may penetrate another item, a forbidden region or the wall.

use std::f64::consts::PI;

use super::{Container, Instance, Item};

/// No deeper than this share of the container's diameter (the layout's, where no container has a fixed size).
pub(crate) const DIAMETER_TOLERANCE: f64 = 1e-9;
/// Nor deeper than this share of the least width of an item involved.
const WIDTH_TOLERANCE: f64 = 1e-6;

impl Item {
    /// The deepest penetration that this item may be involved in, however large the container.
    pub(crate) fn tolerance(&self) -> f64 {
        WIDTH_TOLERANCE * self.least_width()
    }
}

impl Instance {
    /// What a solver must keep to: a depth that the verifier accepts for any item in any layout.
    pub(crate) fn tolerance(&self) -> f64 {
        let diameter = self.fixed_container().map_or_else(|| self.least_layout_diameter(), Container::diameter);
        (DIAMETER_TOLERANCE * diameter).min(self.narrowest_item_tolerance())
    }

    /// The same as a share of the diameter, for a solver that works in that unit.
    pub(crate) fn tolerance_share(&self, diameter: f64) -> f64 {
        DIAMETER_TOLERANCE.min(self.narrowest_item_tolerance() / diameter)
    }

    fn narrowest_item_tolerance(&self) -> f64 {
        self.items().iter().map(Item::tolerance).fold(f64::INFINITY, f64::min)
    }

    /// Of all figures with the items' area, a disc has the least diameter.
    fn least_layout_diameter(&self) -> f64 {
        2.0 * (self.total_area() / PI).sqrt()
    }
}
