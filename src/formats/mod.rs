//! Files to model and back, one format a file.

mod atomic;
pub(crate) mod certificate;
pub(crate) mod drawing;
mod error;
mod file_kind;
pub(crate) mod import;
mod instance;
mod instance_values;
mod layout;
pub(crate) mod or_library;
mod output;
mod oversize;
pub(crate) mod paths;
#[cfg(test)]
mod round_trips;
#[cfg(test)]
pub(crate) mod schema;
pub(crate) mod scores;
pub(crate) mod shell;
pub(crate) mod table;
pub(crate) mod temporary;
mod text;
mod toml_hints;
mod toml_source;

pub(crate) use atomic::{fill_atomically, write_atomically};
pub use error::Error;
pub(crate) use file_kind::FileKind;
pub use instance::read_instance;
#[cfg(any(test, feature = "twins"))]
pub(crate) use instance::test_instance;
pub(crate) use instance::{InstanceFile, embedded as embedded_instances, instance_to_json, instance_to_toml};
pub(crate) use instance_values::{CountValue, RotationValue};
pub(crate) use layout::{LayoutFile, StatedLayout, parse_layout, parse_layout_unchecked, read_layout};
pub(crate) use output::{OutputFile, OutputKind};
pub(crate) use text::{STANDARD_INPUT, read_bytes, read_standard_input, read_text};
pub(crate) use toml_hints::explain;
pub(crate) use toml_source::TomlSource;
