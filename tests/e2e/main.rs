//! Tests of the binary, as a user runs it. They are one crate, so that they link once.

mod bad_input;
mod bouzid;
mod cassioli;
mod commands;
mod correia;
mod experiments;
mod fetch;
mod import;
mod install;
mod kept;
mod machines;
mod martins;
mod report;
mod resume;
mod second_opinion;
mod signals;
mod slurm;
mod solve;
mod squeeze;
mod squeeze_boxes;
mod stats;
mod stored;
mod support;
mod tables;
mod verdicts;
mod xu;
