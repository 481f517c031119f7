//! Finds the cells that a record belongs to.

use std::collections::HashMap;

use super::journal::Record;
use crate::experiment::plan::{Cell, Plan};

pub(in crate::experiment::run) struct Index<'a> {
    plan: &'a Plan,
    cells: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Index<'a> {
    pub fn new(plan: &'a Plan) -> Index<'a> {
        let mut cells: HashMap<&str, Vec<usize>> = HashMap::new();
        plan.cells.iter().enumerate().for_each(|(index, cell)| cells.entry(&cell.fingerprint).or_default().push(index));
        Index { plan, cells }
    }

    pub fn cells_of(&self, record: &Record) -> Vec<usize> {
        let has_run =
            |cell: &Cell| (1..=cell.runs).contains(&record.run) && self.plan.seed_of(cell, record.run) == record.seed;
        let candidates = self.cells.get(record.fingerprint.as_str()).into_iter().flatten();
        candidates.copied().filter(|&index| has_run(&self.plan.cells[index])).collect()
    }
}
