//! Instances and layouts. Each is valid once built.

mod container;
mod instance;
mod invalid;
mod item;
mod layout;
mod objective;
mod tolerance;

pub use container::{Container, Wall};
pub use instance::{Instance, Rotation};
pub(crate) use invalid::{Invalid, polygon, unknown};
pub use item::{Count, Item, Shape};
pub use layout::{Layout, Placement};
pub use objective::Objective;
pub(crate) use tolerance::DIAMETER_TOLERANCE;

/// The most items that an instance may hold, copies included.
pub(crate) const MAX_ITEMS: usize = 10_000;
pub(crate) const MAX_VERTICES: usize = 10_000;
