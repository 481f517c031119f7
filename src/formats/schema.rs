//! The JSON Schemas in data/schemas are derived from the types that read the files. Only tests compile this.

use std::path::Path;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};

use crate::model::Feature;

/// Holds the committed schema to the type, or with `PACKBENCH_WRITE_SCHEMAS=1` writes it.
pub(crate) fn assert_committed<T: JsonSchema>(name: &str) {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(as_in_toml));
    let mut schema = settings.into_generator().into_root_schema_for::<T>();
    schema.insert("title".into(), json!(format!("packbench {name}")));
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("data/schemas/{name}.json"));
    if std::env::var_os("PACKBENCH_WRITE_SCHEMAS").is_some() {
        std::fs::write(&path, serde_json::to_string_pretty(&schema).unwrap() + "\n").unwrap();
    }
    let committed: Value = serde_json::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
    let remedy = "PACKBENCH_WRITE_SCHEMAS=1 cargo test --lib schema";
    assert!(schema == committed, "{} differs from the types; run {remedy}", path.display());
}

/// TOML has no null, and no use for the names of Rust's numbers. An empty default says nothing, and a table's keys have their own.
fn as_in_toml(schema: &mut Schema) {
    schema.remove("format");
    if schema
        .get("default")
        .is_some_and(|default| default.is_object() || [json!(null), json!([]), json!("")].contains(default))
    {
        schema.remove("default");
    }
    if let Some(Value::Array(types)) = schema.get_mut("type") {
        types.retain(|name| name != "null");
        if let [only] = &types[..] {
            let only = only.clone();
            schema.insert("type".into(), only);
        }
    }
    if let Some(Value::Array(choices)) = schema.get_mut("anyOf") {
        choices.retain(|choice| *choice != json!({"type": "null"}));
    }
}

/// For `#[serde(alias)]` on a key, which the derivation passes over.
pub(crate) fn key_alias(alias: &'static str, key: &'static str) -> impl FnMut(&mut Schema) {
    move |schema| {
        let keys = schema.get_mut("properties").expect("a table");
        keys[alias] = keys[key].clone();
    }
}

/// The same for one of several words.
pub(crate) fn word_alias(alias: &'static str) -> impl FnMut(&mut Schema) {
    move |schema| schema.get_mut("oneOf").and_then(Value::as_array_mut).expect("a choice").push(json!({"const": alias}))
}

/// A table that needs exactly one of these keys.
pub(crate) fn one_of(keys: &'static [&'static str]) -> impl FnMut(&mut Schema) {
    move |schema| drop(schema.insert("oneOf".into(), keys.iter().map(|key| json!({"required": [key]})).collect()))
}

/// A number above zero, or a list of them.
pub(crate) fn positive(schema: &mut Schema) {
    match schema.get_mut("items") {
        Some(items) => items["exclusiveMinimum"] = json!(0),
        None => drop(schema.insert("exclusiveMinimum".into(), json!(0))),
    }
}

/// Implements `JsonSchema` for a type that reads itself by hand.
macro_rules! written_as {
    ($type:ty, $name:literal, |$generator:pat_param| $schema:tt) => {
        impl schemars::JsonSchema for $type {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                $name.into()
            }

            fn json_schema($generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                schemars::json_schema!($schema)
            }
        }
    };
}
pub(crate) use written_as;

written_as!(Feature, "Feature", |_| {"enum": Vec::from_iter(Feature::all().into_iter().map(Feature::name))});
