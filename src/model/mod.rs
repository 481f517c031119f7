//! Instances and layouts. Each is valid once built.

mod container;
mod feature;
mod holes;
mod instance;
mod invalid;
mod item;
mod layout;
mod objective;
mod outline;
mod poses;
mod room;
mod tolerance;
mod unit;

pub use container::{Container, Wall};
pub use feature::Feature;
pub use instance::Instance;
pub(crate) use invalid::{Invalid, unknown};
pub use item::{Count, Item, Shape};
pub use layout::{Layout, Placement};
pub use objective::Objective;
pub(crate) use outline::{joined, joined_polygon, polygon, rounding_gap};
pub(crate) use poses::Turning;
pub use poses::{Poses, Rotation};
pub(crate) use tolerance::DIAMETER_TOLERANCE;
pub(crate) use unit::Unit;

/// The most items that an instance may hold, copies included.
pub(crate) const MAX_ITEMS: usize = 10_000;
/// The most vertices of one polygon.
pub(crate) const MAX_VERTICES: usize = 10_000;
/// The most holes of one item, and the most vertices of its outline and holes together.
pub(crate) const MAX_HOLES: usize = 1_000;
const MAX_VERTICES_WITH_HOLES: usize = 50_000;
/// The most angles in a list.
pub(crate) const MAX_ANGLES: usize = 3_600;
/// The most vertices that a file may list, in all its polygons. Parsing one takes several hundred bytes.
pub(crate) const MAX_LISTED_VERTICES: usize = 250_000;
/// The most vertices of an instance's items, copies included.
pub(crate) const MAX_TOTAL_VERTICES: usize = 2_000_000;
