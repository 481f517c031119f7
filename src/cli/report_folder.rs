//! The options of the commands that print a comparison, and write its tables and charts only if asked.

use std::path::PathBuf;

use crate::experiment::plan::charts::checked_size;
use crate::formats::Error;
use crate::report::{ChartFormat, Copies};

#[derive(clap::Args)]
pub(super) struct ReportFolder {
    /// Also write stats.json or compare.json, tables, charts and report.html into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// With --out, also write each chart as PNG
    #[arg(long, requires = "out")]
    png: bool,
    /// With --out, also write each chart as PDF
    #[arg(long, requires = "out")]
    pdf: bool,
    /// With --out, the width of each chart in millimetres
    #[arg(long, value_name = "MM", requires = "out")]
    chart_width: Option<f64>,
    /// With --out, the height in millimetres of each chart that has two axes
    #[arg(long, value_name = "MM", requires = "out")]
    chart_height: Option<f64>,
}

impl ReportFolder {
    pub fn copies(&self) -> Copies {
        Copies { png: self.png, pdf: self.pdf }
    }

    pub fn chart_format(&self) -> Result<ChartFormat, Error> {
        let [width, height] = [self.chart_width, self.chart_height].map(|size| size.map(checked_size).transpose());
        Ok(ChartFormat { width: width?, height: height?, ..ChartFormat::default() })
    }
}
