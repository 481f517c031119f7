//! From an experiment file to findings, in four steps. Each uses only those before it.

pub(crate) mod judge;
pub(crate) mod plan;
pub(crate) mod run;
pub(crate) mod tune;
