//! `packbench verify`.

use std::path::PathBuf;

use serde_json::json;

use super::import_options::ImportOptions;
use super::layout_input::{LayoutInput, fault_lines};
use super::terminal::{Exit, print};
use crate::formats::certificate::fraction;
use crate::formats::{Error, OutputFile};
use crate::report::{PICTURE, picture};
use crate::screen::{stdout_width, wrapped};
use crate::verify::exact::Rejection;
use crate::verify::exact::number::nearest;
use crate::verify::{Finding, MOST_FAULTS, verify};

/// Check a layout, and print its value or each fault
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The instance's TOML file, or any file that `import` reads
    instance: PathBuf,
    /// The layout's JSON file, or - for standard input
    layout: PathBuf,
    /// Check a certificate in rational arithmetic, with no tolerance, and print the bound that it proves
    #[arg(long)]
    exact: bool,
    /// Print the verdict as JSON: feasible, value and faults
    #[arg(long)]
    json: bool,
    /// Also draw the layout, with the items at fault in red
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let instance = arguments.import.read(&arguments.instance)?.instance;
    let input = LayoutInput::read(&arguments.layout)?;
    let certificate = arguments.exact.then(|| input.certificate()).transpose()?;
    if let Some(file) = &arguments.svg {
        OutputFile::claim(file, PICTURE)?.write(&picture(&instance, &input.placements, ""))?;
    }
    let plain = verify(&instance, &input.placements).inspect(|&value| input.warn_unless_worth(value));
    let verdict = match &certificate {
        None => plain.map_err(|faults| faults.into_iter().map(Finding::from).collect()),
        Some(certificate) => match certificate.check(&instance, MOST_FAULTS) {
            Ok(()) => Ok(nearest(&certificate.bound)),
            Err(Rejection::Faults(faults)) => Err(faults),
            Err(Rejection::Undecided(reason)) => {
                let error = Error::new(
                    format!("no exact check is possible: {reason}"),
                    "without --exact, the layout is checked within the tolerance",
                );
                return Err(error.in_file(&arguments.instance));
            }
        },
    };
    let proved = certificate.filter(|_| verdict.is_ok()).map(|certificate| fraction(&certificate.bound));
    if let Some(bound) = &proved {
        let side = if instance.objective().is_maximized() { "least" } else { "most" };
        eprintln!("proved: nothing overlaps, and the value is at {side} {bound}");
    }
    print(&match &verdict {
        _ if arguments.json => {
            let faults = verdict.as_ref().err().map_or(&[][..], Vec::as_slice);
            let mut report = json!({"feasible": verdict.is_ok(), "value": verdict.as_ref().ok(), "faults": faults});
            if arguments.exact {
                report["bound"] = json!(proved);
            }
            format!("{report}\n")
        }
        Ok(value) => format!("{value}\n"),
        Err(faults) => wrapped(&fault_lines("infeasible", faults), stdout_width()),
    })?;
    Ok(if verdict.is_ok() { Exit::Done } else { Exit::Fault })
}
