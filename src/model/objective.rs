//! What makes one layout better than another.

use serde::{Deserialize, Serialize};

use super::{Invalid, Item};

/// What a layout is scored by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
    /// The sum of the values of the items placed.
    MaxValue,
    /// With all items placed in a strip, the largest x of any, plus the margin.
    MinLength,
    /// With all items placed, the least factor by which the container, scaled about the origin, holds them.
    MinScale,
}

impl Objective {
    /// Whether more is better.
    pub fn is_maximized(self) -> bool {
        match self {
            Objective::MaxCount | Objective::MaxArea | Objective::MaxValue => true,
            Objective::MinRadius | Objective::MinBalancedRadius | Objective::MinLength | Objective::MinScale => false,
            Objective::MinOverlap => false,
        }
    }

    /// Whether a layout must hold every copy of every item. If not, the value is the worth of those that it holds.
    pub fn places_all(self) -> bool {
        self.finds_size() || self == Objective::MinOverlap
    }

    /// Whether the value is the size of what holds the items.
    pub(crate) fn finds_size(self) -> bool {
        match self {
            Objective::MaxCount | Objective::MaxArea | Objective::MaxValue | Objective::MinOverlap => false,
            Objective::MinRadius | Objective::MinBalancedRadius | Objective::MinLength | Objective::MinScale => true,
        }
    }

    pub(super) fn worth(self, item: &Item) -> f64 {
        match self {
            Objective::MaxCount => 1.0,
            Objective::MaxValue => item.value(),
            Objective::MaxArea | Objective::MinOverlap => item.area(),
            Objective::MinRadius | Objective::MinBalancedRadius | Objective::MinLength | Objective::MinScale => {
                item.area()
            }
        }
    }

    pub(crate) fn has_container(self) -> bool {
        !matches!(self, Objective::MinRadius | Objective::MinBalancedRadius)
    }

    /// Why an objective that has no container was given one.
    pub(crate) fn refuse_container(self) -> Invalid {
        let problem = format!("{} finds its own circle, so it takes no container", self.name());
        let remedy =
            "remove [container], or choose max-count or max-area; for a margin, choose min-scale with `circle = 1`";
        Invalid::new(problem, remedy).within("container")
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
            Objective::MaxValue => "max-value",
            Objective::MinLength => "min-length",
            Objective::MinScale => "min-scale",
        }
    }

    /// What the value measures, for an axis or a caption.
    pub(crate) fn quantity(self) -> &'static str {
        match self {
            Objective::MaxCount => "items placed",
            Objective::MaxArea => "area placed",
            Objective::MinRadius | Objective::MinBalancedRadius => "radius",
            Objective::MinOverlap => "overlap",
            Objective::MaxValue => "value placed",
            Objective::MinLength => "length",
            Objective::MinScale => "scale",
        }
    }
}
