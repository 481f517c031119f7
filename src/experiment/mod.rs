//! Specification, plan, runner, store and published values.

#[cfg(test)]
mod calibration;
pub(crate) mod charts;
pub(crate) mod claims;
pub(crate) mod evidence;
pub(crate) mod generators;
mod grid;
pub(crate) mod merge;
mod outcome;
pub(crate) mod outside;
mod patterns;
mod plan;
mod planner;
mod proxy;
pub(crate) mod published;
pub(crate) mod quantity;
mod queue;
pub(crate) mod ranking;
pub(crate) mod readings;
pub(crate) mod replay;
pub(crate) mod restate;
mod results;
pub(crate) mod runner;
pub(crate) mod slurm;
mod sources;
mod spec;
pub(crate) mod statistics;
mod store;
pub(crate) mod summary;
pub(crate) mod tables;
mod targets;
mod variants;
pub(crate) mod verdicts;

pub(crate) use outcome::{Job, Outcome, Status};
pub(crate) use patterns::Patterns;
pub(crate) use plan::{Cell, Plan, Shard};
pub(crate) use planner::{Selection, outside_files, plan};
pub(crate) use results::{CellResults, Results};
pub(crate) use store::{Displaced, Outputs, Store};

/// The most runs in one experiment.
const MAX_RUNS: u64 = 1_000_000;
