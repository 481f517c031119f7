//! The ways in which a layout can be infeasible.

use std::fmt;

use serde::Serialize;

/// One reason why a layout is infeasible. Placements, items and forbidden regions count from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Fault {
    NoSuchItem { placement: usize, item: usize },
    NotFinite { placement: usize },
    TooFar { placement: usize },
    TooMany { placements: usize },
    Count { item: usize, placed: usize, count: usize },
    Angle { placement: usize, angle: f64 },
    Outside { placement: usize, depth: f64 },
    Forbidden { placement: usize, region: usize, depth: f64 },
    Overlap { first: usize, second: usize, depth: f64 },
    Mirror { placement: usize },
    Gap { first: usize, second: usize, distance: f64 },
    NearWall { placement: usize, distance: f64 },
    NearForbidden { placement: usize, region: usize, distance: f64 },
}

/// A fault as it is shown, whichever check found it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Finding {
    /// A word for programs.
    pub kind: &'static str,
    /// The placements to blame.
    pub placements: Vec<usize>,
    pub message: String,
}

impl From<Fault> for Finding {
    fn from(fault: Fault) -> Finding {
        let kind = match fault {
            Fault::NoSuchItem { .. } => "no-such-item",
            Fault::NotFinite { .. } => "not-finite",
            Fault::TooFar { .. } => "too-far",
            Fault::TooMany { .. } | Fault::Count { .. } => "count",
            Fault::Angle { .. } => "angle",
            Fault::Mirror { .. } => "mirror",
            Fault::Outside { .. } => "outside",
            Fault::Forbidden { .. } => "forbidden",
            Fault::Overlap { .. } => "overlap",
            Fault::Gap { .. } => "gap",
            Fault::NearWall { .. } | Fault::NearForbidden { .. } => "margin",
        };
        Finding { kind, placements: fault.placements(), message: fault.to_string() }
    }
}

impl Fault {
    /// Whether the layout cannot even be drawn or stored.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(
            self,
            Fault::NotFinite { .. } | Fault::NoSuchItem { .. } | Fault::TooFar { .. } | Fault::TooMany { .. }
        )
    }

    /// The placements to blame.
    pub(crate) fn placements(&self) -> Vec<usize> {
        match *self {
            Fault::Count { .. } | Fault::TooMany { .. } => Vec::new(),
            Fault::Overlap { first, second, .. } | Fault::Gap { first, second, .. } => vec![first, second],
            Fault::NoSuchItem { placement, .. }
            | Fault::NotFinite { placement }
            | Fault::TooFar { placement }
            | Fault::Angle { placement, .. }
            | Fault::Mirror { placement }
            | Fault::NearWall { placement, .. }
            | Fault::NearForbidden { placement, .. }
            | Fault::Outside { placement, .. }
            | Fault::Forbidden { placement, .. } => vec![placement],
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::NoSuchItem { placement, item } => {
                write!(out, "placement {placement} names item {item}, which the instance lacks (items count from 0)")
            }
            Fault::NotFinite { placement } => write!(out, "placement {placement} has a number that is not finite"),
            Fault::TooFar { placement } => {
                write!(out, "placement {placement} lies so far from the origin that rounding would hide its shape")
            }
            Fault::TooMany { placements } => {
                write!(out, "there are {placements} placements, more than any instance has items")
            }
            Fault::Count { item, placed, count } => {
                write!(out, "item {item} is placed {placed} times, and its count is {count}")
            }
            Fault::Angle { placement, angle } => {
                write!(
                    out,
                    "placement {placement} is turned by {angle} radians, which the rotation rule does not allow"
                )
            }
            Fault::Outside { placement, depth } => {
                write!(out, "placement {placement} reaches {depth:.3e} past the container's wall")
            }
            Fault::Forbidden { placement, region, depth } => {
                write!(out, "placement {placement} enters forbidden region {region} by {depth:.3e}")
            }
            Fault::Overlap { first, second, depth } => {
                write!(out, "placements {first} and {second} overlap by {depth:.3e}")
            }
            Fault::Mirror { placement } => write!(out, "placement {placement} is mirrored, and its item may not be"),
            Fault::Gap { first, second, distance } => {
                write!(out, "placements {first} and {second} lie {distance:.9e} apart, which is less than the gap")
            }
            Fault::NearWall { placement, distance } => {
                write!(out, "placement {placement} lies {distance:.9e} from the wall, which is less than the margin")
            }
            Fault::NearForbidden { placement, region, distance } => write!(
                out,
                "placement {placement} lies {distance:.9e} from forbidden region {region}, which is less than the margin"
            ),
        }
    }
}
