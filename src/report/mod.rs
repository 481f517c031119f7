//! What people read and look at, one output a file.

pub(crate) mod advice;
pub(crate) mod analysis;
mod budgets;
pub(crate) mod change;
mod charts;
mod claims;
mod comparison;
mod comparison_folder;
mod converter;
mod csv_files;
mod deflate;
mod digest;
mod findings;
mod infeasible;
mod layout_summary;
mod outputs;
mod page;
mod parameters;
mod pdf;
mod picture;
mod problems;
mod readings;
mod reproduction;
mod table;
mod traces;
pub(crate) mod tuned;
mod words;

pub(crate) use charts::Format as ChartFormat;
pub(crate) use comparison::{comparison_text, write_comparison};
pub(crate) use comparison_folder::{check_change_folder, check_comparison_folder};
pub(crate) use converter::Copies;
pub(crate) use layout_summary::layout_summary;
pub(crate) use outputs::{Style, write_report};
pub(crate) use picture::{PICTURE, picture};
use words::{caption, listed, printable};
pub(crate) use words::{counted, shortened, significant};
