//! From a journal to findings: quantities, rankings, verdicts and claims.

pub(crate) mod advice;
pub(crate) mod budgets;
#[cfg(test)]
mod calibration;
pub(crate) mod change;
pub(crate) mod claims;
mod columns;
pub(crate) mod datum;
pub(crate) mod evidence;
pub(crate) mod parameters;
pub(crate) mod ranking;
pub(crate) mod readings;
pub(crate) mod summary;
#[cfg(test)]
mod testing;
pub(crate) mod verdicts;
