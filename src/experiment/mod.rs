//! From an experiment file to findings, in three steps. Each uses only those before it.

pub(crate) mod judge;
pub(crate) mod plan;
pub(crate) mod run;
