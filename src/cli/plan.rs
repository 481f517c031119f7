//! `packbench plan`.

use std::path::PathBuf;

use super::terminal::{Exit, print};
use crate::experiment::judge::advice::{Advice, Question};
use crate::experiment::run::Results;
use crate::formats::Error;
use crate::report::{advice, analysis};
use crate::stats::Rope;
use crate::stats::power::USUAL_POWER;

/// From a pilot's results, say how many runs and instances would show a difference
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The pilot's results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The difference to show: a percentage, or a number in the units of the scores [default: the experiment's rope,
    /// usually 1%]
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    difference: Option<Rope>,
    /// The wanted chance of showing it
    #[arg(long, value_name = "CHANCE", default_value_t = USUAL_POWER)]
    power: f64,
    /// Plan a study of these solvers only; may be repeated [default: all that are ranked]
    #[arg(long, value_name = "LABEL")]
    solver: Vec<String>,
    /// Print the advice as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let Arguments { folder, difference, power, solver, json } = arguments;
    if !(0.5..=0.999).contains(&power) {
        return Err(Error::new(format!("the power is {power}"), "give a chance from 0.5 to 0.999, such as 0.9"));
    }
    let results = Results::stored_in(&folder)?;
    let question = Question { difference: difference.unwrap_or(results.plan.statistics.rope), power };
    let advice = Advice::for_study(&results, &solver, question).map_err(|fault| Error::from(fault).in_file(&folder))?;
    print(&if json { analysis::json(&advice) } else { advice::text(&advice) }).map(|()| Exit::Done)
}
