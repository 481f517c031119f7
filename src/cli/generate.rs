//! `packbench generate`.

use std::path::PathBuf;

use super::list::parameter_lines;
use super::terminal::{Exit, print, say, settings};
use crate::experiment::plan::generators::{Family, families, family};
use crate::formats::{Error, LayoutFile, OutputFile, instance_to_toml};
use crate::verify::verify;

/// Print a generated instance as TOML
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The generator; without it, they are listed
    generator: Option<String>,
    /// Set a parameter of the generator, such as seed=2; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The instance's name [default: the generator's]
    #[arg(long)]
    name: Option<String>,
    /// Write the layout that the generator built the instance from to this JSON file
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Error> {
    let Some(generator) = &arguments.generator else {
        let describe =
            |family: &Family| format!("{}\n  {}\n{}", family.name, family.about, parameter_lines(&family.parameters()));
        return say(&families().iter().map(describe).collect::<Vec<_>>().join("\n")).map(|()| Exit::Done);
    };
    let name = arguments.name.as_ref().unwrap_or(generator);
    let solution = arguments.solution.as_ref().map(|file| OutputFile::claim(file, LayoutFile::KIND)).transpose()?;
    let generated = family(generator)?.generate(name, &settings(&arguments.set)?)?;
    if let Some(file) = solution {
        let placements = generated
            .solution
            .as_ref()
            .ok_or_else(|| Error::new(format!("{generator} knows no solution"), "leave out --solution"))?;
        let value = verify(&generated.instance, placements).ok();
        file.write(
            &LayoutFile { instance: name, solver: generator, seed: 0, value, evaluations: 0, seconds: 0.0, placements }
                .to_json(),
        )?;
    }
    print(&instance_to_toml(&generated.instance)).map(|()| Exit::Done)
}
