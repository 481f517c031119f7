//! The options that say how a table of scores is read.

use crate::formats::delimited::DecimalMark;
use crate::formats::scores::Reading;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct TableOptions {
    /// The decimal mark, where the table leaves it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The column that names the instances
    #[arg(long, value_name = "NAME")]
    instance_column: Option<String>,
    /// The column that names the solvers, in a long table
    #[arg(long, value_name = "NAME")]
    solver_column: Option<String>,
    /// The column of scores, in a long table
    #[arg(long, value_name = "NAME")]
    value_column: Option<String>,
}

impl TableOptions {
    pub fn reading(&self, summary_column: &'static str, is_maximized: Option<bool>) -> Reading {
        Reading {
            instance_column: self.instance_column.clone(),
            solver_column: self.solver_column.clone(),
            value_column: self.value_column.clone(),
            summary_column,
            decimal_mark: self.decimal,
            is_maximized,
        }
    }
}
