//! Why a search ends. Each offers what it finds as it goes, so either reason simply unwinds it.

use crate::search::Context;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stopped {
    /// The context grants no more evaluations: the budget is spent, or the target is reached.
    BudgetSpent,
    /// No better layout can exist.
    Optimal,
}

/// Charges evaluations to the run's budget.
#[inline]
pub fn spend(context: &mut Context, evaluations: usize) -> Result<(), Stopped> {
    if (0..evaluations).all(|_| context.spend()) { Ok(()) } else { Err(Stopped::BudgetSpent) }
}
