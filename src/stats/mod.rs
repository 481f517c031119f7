//! Pure functions on numbers.
//!
//! Below [`Scores`] everything works on costs: less is better, and a failure costs infinity.
//!
//! # References
//! J. Demšar, "Statistical comparisons of classifiers over multiple data sets", JMLR 7, 2006.

mod analysis;
mod bayesian;
pub(crate) mod change;
mod differences;
mod distributions;
mod effect;
mod equivalence;
mod friedman;
mod holm;
mod influence;
mod intervals;
mod mann_whitney;
mod means;
mod pairs;
pub(crate) mod power;
mod precedence;
mod profile;
mod racing;
mod ranks;
mod rates;
mod runs;
mod scores;
mod table;
#[cfg(test)]
mod tests;
mod wilcoxon;

pub(crate) use analysis::{Analysis, Settings, analyse, analyse_with};
pub(crate) use bayesian::Posterior;
pub(crate) use differences::{Differences, signed_ranks_of};
pub(crate) use effect::Effect;
pub(crate) use equivalence::Rope;
pub(crate) use holm::holm;
pub(crate) use influence::{columns_differ, factor_matters};
pub(crate) use mann_whitney::mann_whitney_strict;
pub(crate) use means::{Spread, TTest};
pub(crate) use pairs::{Detail, EffectUnit, MOST_SOLVERS_IN_DETAIL, Pair};
pub(crate) use precedence::chance_of_passing;
pub(crate) use profile::performance_ratios;
pub(crate) use racing::RankSums;
pub(crate) use ranks::{is_tie, ranks};
pub(crate) use rates::{chance_of_at_most, fisher_exact};
pub(crate) use scores::{Block, Cell, Missing, Score, Scores, Summary};
pub(crate) use wilcoxon::{SignedRanks, instances_needed};
