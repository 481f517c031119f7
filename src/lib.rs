//! A harness for two-dimensional packing: seeded runs, verified layouts, statistics and reports.
//!
//! Most work needs only the `packbench` command. The library serves two purposes:
//!
//! - to check layouts, with [`read_instance`] and [`verify`];
//! - to add a solver of your own: implement [`Solver`] and hand it to [`main_with`].
//!
//! What this documentation shows only ever grows. Hidden modules are outside that promise.

#![warn(missing_docs)]

#[macro_use]
mod messages;

mod certify;
mod cli;
mod experiment;
mod formats;
mod geometry;
mod model;
mod report;
mod screen;
mod search;
mod solvers;
#[cfg(test)]
mod source_hash;
mod stats;
mod verify;

#[doc(hidden)]
pub use cli::bindings;
pub use cli::main_with;
pub use formats::{Error, read_instance};
pub use geometry::{ConvexRegion, Point, Polygon};
pub use model::{
    Container, Count, Feature, Instance, Item, Layout, Objective, Placement, Poses, Rotation, Shape, Wall,
};
pub use search::{Budget, Context, Parameter, Params};
pub use solvers::{Failure, Solver};
pub use verify::{Fault, verify};

/// For `benches/kernels.rs` alone.
#[cfg(feature = "twins")]
#[doc(hidden)]
pub mod kernels {
    pub use crate::solvers::all_kernels as all;
    pub use crate::solvers::kernels::*;
}
