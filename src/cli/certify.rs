//! `packbench certify`.

use std::path::PathBuf;

use super::import_options::ImportOptions;
use super::layout_input::{LayoutInput, fault_lines};
use super::terminal::{Exit, print};
use crate::certify::{PROMISED_LOSS, Refusal, certify};
use crate::formats::{Error, OutputFile, certificate};
use crate::verify::exact::number::nearest;

/// Turn a layout into one in rational numbers, which `verify --exact` checks with no tolerance
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The instance's TOML file, or any file that `import` reads
    instance: PathBuf,
    /// The layout's JSON file, or - for standard input
    layout: PathBuf,
    /// Write the certificate here, and print its bound [default: print the certificate]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let instance = arguments.import.read(&arguments.instance)?.instance;
    let input = LayoutInput::read(&arguments.layout)?;
    let out = arguments.out.as_ref().map(|file| OutputFile::claim(file, certificate::KIND)).transpose()?;
    let proof = match certify(&instance, &input.placements) {
        Ok(proof) => proof,
        Err(Refusal::Infeasible(faults)) => {
            eprintln!("{}cannot certify an infeasible layout", fault_lines("infeasible", &faults));
            return Ok(Exit::Fault);
        }
        Err(Refusal::Unproved(reason)) => {
            eprintln!("cannot certify: {reason}");
            return Ok(Exit::Fault);
        }
    };
    input.warn_unless_worth(proof.given_value);
    let bound = nearest(&proof.certificate.bound);
    if (bound - proof.given_value).abs() > PROMISED_LOSS * proof.given_value {
        eprintln!(
            "warning: the bound, {bound}, is not within {PROMISED_LOSS:e} of the layout's value, {}: no smaller size was \
             found that parts the items",
            proof.given_value
        );
    }
    let text = certificate::to_json(&proof.certificate, instance.name(), proof.value, &input.text);
    match out {
        Some(file) => file.write(&text).and_then(|()| print(&format!("{bound}\n")))?,
        None => print(&text)?,
    }
    Ok(Exit::Done)
}
