//! The options that say how a table of scores is read.

use crate::formats::scores::Reading;
use crate::formats::table::DecimalMark;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct TableOptions {
    /// The sheet of a workbook [default: the only one that holds a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Read only the rows with COLUMN=VALUE, or with COLUMN!=VALUE. May be repeated
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<String>,
    /// Read the rows of this name, though it looks like that of a summary. May be repeated
    #[arg(long, value_name = "NAME")]
    keep_row: Vec<String>,
    /// The column that names the instances; or several, with commas between
    #[arg(long, value_name = "NAMES", alias = "instance-columns")]
    instance_column: Vec<String>,
    /// The column or columns that name the solvers, in a long table
    #[arg(long, value_name = "NAMES")]
    solver_column: Vec<String>,
    /// The column or columns that number the runs
    #[arg(long, value_name = "NAMES")]
    run_column: Vec<String>,
    /// The column of scores, in a long table. Among columns such as `GA best` and `GA mean`, the measure
    #[arg(long, value_name = "NAME")]
    value_column: Option<String>,
    /// The columns of scores, in a wide table [default: all that hold numbers]
    #[arg(long, value_name = "NAMES")]
    score_columns: Vec<String>,
    /// The column or columns to leave out
    #[arg(long, value_name = "NAMES", alias = "ignore-columns")]
    ignore_column: Vec<String>,
    /// The decimal mark, where the table leaves it open
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
}

impl TableOptions {
    pub fn reading(&self, summary_column: &'static str, is_maximized: Option<bool>) -> Reading {
        Reading {
            sheet: self.sheet.clone(),
            conditions: self.conditions.clone(),
            kept_rows: self.keep_row.clone(),
            ignored_columns: self.ignore_column.clone(),
            instance_columns: self.instance_column.clone(),
            solver_columns: self.solver_column.clone(),
            run_columns: self.run_column.clone(),
            score_columns: self.score_columns.clone(),
            value_column: self.value_column.clone(),
            summary_column,
            decimal_mark: self.decimal,
            is_maximized,
        }
    }
}
