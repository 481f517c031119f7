//! From an experiment file's keys to a [`Plan`]: sources, variants, targets and published values.

pub(crate) mod charts;
mod choices;
pub(crate) mod claims;
pub(super) mod code;
pub(crate) mod generators;
mod grid;
mod names;
mod outside;
mod patterns;
mod planner;
mod proxy;
pub(crate) mod published;
pub(crate) mod quantity;
mod ranges;
pub(crate) mod readings;
mod resolved;
pub(crate) mod restate;
mod sources;
mod spec;
pub(crate) mod statistics;
pub(crate) mod tables;
mod targets;
pub(crate) mod tuned;
mod tuning;
mod variants;

pub(crate) use grid::{GridPoint, Values};
pub(crate) use patterns::Patterns;
pub(crate) use planner::{Selection, outside_files, plan};
pub(crate) use ranges::{Dimension, Range};
pub(crate) use resolved::{Cell, MAX_RUNS, Plan, Shard, Variant, digest, run_seed};
pub(crate) use tuning::Tunable;
