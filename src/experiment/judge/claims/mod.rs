//! Whether the runs bear out a paper's claim.

mod across;
mod judge;
mod within;

use super::evidence::{CUT_SHORT, Lead};
use crate::experiment::plan::claims::{Claim, Scope};
use crate::experiment::plan::statistics::Basis;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Standing {
    Supported,
    Contradicted,
    Inconclusive,
    NotComparable,
}

pub(crate) struct Judgement<'a> {
    pub claim: &'a Claim,
    pub standing: Standing,
    pub basis: Basis,
    pub scope: Scope,
    pub instances: usize,
    /// Empty where some part of the claim lacks its runs or figures.
    pub trials: Vec<Trial>,
    /// What is missing, and how the runs were evened out. None is there twice.
    pub remarks: Vec<String>,
    pub has_reconstruction: bool,
    /// The solvers and instances of the claim that we rebuilt.
    pub reconstructed: Vec<String>,
}

/// One part of a claim: a pair of solvers, or a pair or one solver on one instance.
pub(crate) struct Trial {
    pub standing: Standing,
    /// Wins, ties and losses of the side that the claim favours.
    pub record: [usize; 3],
    pub lead: Lead,
    /// None where no test is possible.
    pub p: Option<f64>,
    remarks: Vec<String>,
}

impl Trial {
    fn new(record: [usize; 3], lead: Lead, p: Option<f64>, remarks: Vec<String>) -> Trial {
        Trial { standing: Standing::Inconclusive, record, lead, p, remarks }
    }

    /// Runs that the command line cut short refute nothing, and beating them shows nothing. Nor does their cost.
    fn unless_cut_short(mut self, [is_own_cut, is_rival_cut]: [bool; 2], basis: Basis) -> Trial {
        let is_harmless = self.lead == Lead::Ahead && !is_rival_cut && basis.cost().is_none();
        if (is_own_cut || is_rival_cut) && !is_harmless {
            (self.p, self.remarks) = (None, vec![CUT_SHORT.to_owned()]);
        }
        self
    }
}
