//! A user's layout to go on from.

use crate::model::{Instance, Invalid, Layout};
use crate::verify::verify;

pub(crate) struct Start {
    /// Fit to be searched from, though perhaps not feasible.
    pub layout: Layout,
    /// The verifier's value, or why it has none.
    pub verdict: Result<f64, String>,
    /// How many placements named an item that the instance lacks, as in a layout for one item more.
    pub left_out: usize,
}

impl Start {
    pub fn new(instance: &Instance, mut layout: Layout) -> Result<Start, Invalid> {
        let (given, items) = (layout.len(), instance.items().len());
        if given > 0 && layout.iter().all(|placement| placement.item >= items) {
            let problem = "the start places none of the instance's items";
            return Err(Invalid::new(problem, "give a layout of this instance; items count from 0"));
        }
        // With every placement still in its place, a fault has the number that it has in the file.
        let stand_ins = layout.iter().map(|&placement| {
            let mut known = placement;
            known.item = placement.item.min(items - 1);
            known
        });
        if let Some(fault) =
            verify(instance, &stand_ins.collect::<Layout>()).err().iter().flatten().find(|it| it.is_fatal())
        {
            return Err(Invalid::new(format!("the start cannot be used: {fault}"), "correct it, or leave that out"));
        }
        layout.retain(|placement| placement.item < items);
        let verdict = verify(instance, &layout).map_err(|faults| match faults.len() {
            1 => faults[0].to_string(),
            count => format!("{} (and {} more)", faults[0], count - 1),
        });
        Ok(Start { left_out: given - layout.len(), layout, verdict })
    }
}
