//! What makes one layout better than another.

use serde::{Deserialize, Serialize};

use super::Item;

/// What a layout is scored by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// How many items are placed.
    MaxCount,
    /// The total area of the items placed.
    MaxArea,
    /// With all items placed, the farthest point from the origin.
    MinRadius,
    /// With all items placed, the farthest point from the layout's centre of mass.
    MinBalancedRadius,
    /// With all circles placed in the container, the overlap measure of Correia, Oliveira and Ferreira.
    MinOverlap,
}

impl Objective {
    /// Whether more is better.
    pub fn is_maximized(self) -> bool {
        match self {
            Objective::MaxCount | Objective::MaxArea => true,
            Objective::MinRadius | Objective::MinBalancedRadius | Objective::MinOverlap => false,
        }
    }

    /// Whether a layout must hold every copy of every item. If not, the value is the worth of those that it holds.
    pub fn places_all(self) -> bool {
        match self {
            Objective::MaxCount | Objective::MaxArea => false,
            Objective::MinRadius | Objective::MinBalancedRadius | Objective::MinOverlap => true,
        }
    }

    pub(super) fn worth(self, item: &Item) -> f64 {
        match self {
            Objective::MaxCount => 1.0,
            Objective::MaxArea | Objective::MinRadius | Objective::MinBalancedRadius | Objective::MinOverlap => {
                item.area()
            }
        }
    }

    pub(crate) fn has_container(self) -> bool {
        match self {
            Objective::MaxCount | Objective::MaxArea | Objective::MinOverlap => true,
            Objective::MinRadius | Objective::MinBalancedRadius => false,
        }
    }

    /// Whether every value is a whole number, so that a printed one is exact.
    pub(crate) fn is_whole(self) -> bool {
        self == Objective::MaxCount
    }

    /// Whether `value` is strictly better than `other`.
    pub(crate) fn prefers(self, value: f64, other: f64) -> bool {
        if self.is_maximized() { value > other } else { value < other }
    }

    /// Whether `value` is as good as `target`, but for rounding in the last digits.
    pub(crate) fn reaches(self, value: f64, target: f64) -> bool {
        !self.prefers(target, value) || (value - target).abs() <= 1e-12 * target.abs()
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Objective::MaxCount => "max-count",
            Objective::MaxArea => "max-area",
            Objective::MinRadius => "min-radius",
            Objective::MinBalancedRadius => "min-balanced-radius",
            Objective::MinOverlap => "min-overlap",
        }
    }

    /// What the value measures, for an axis or a caption.
    pub(crate) fn quantity(self) -> &'static str {
        match self {
            Objective::MaxCount => "items placed",
            Objective::MaxArea => "area placed",
            Objective::MinRadius | Objective::MinBalancedRadius => "radius",
            Objective::MinOverlap => "overlap",
        }
    }
}
