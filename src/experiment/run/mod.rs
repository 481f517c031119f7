//! From a plan to a journal of runs: the queue, the runner, the store, merging, replay and Slurm.
//! Also the one search that `solve` makes.

pub(crate) mod hunt;
mod ledger;
pub(crate) mod merge;
mod outcome;
mod queue;
pub(crate) mod replay;
mod results;
pub(crate) mod runner;
pub(crate) mod slurm;
mod store;

pub(crate) use ledger::{Ledger, Request};
pub(crate) use outcome::{Job, Outcome, Status};
pub(crate) use results::{CellResults, Results, Run};
pub(crate) use store::{Build, Displaced, Outputs, Store};
