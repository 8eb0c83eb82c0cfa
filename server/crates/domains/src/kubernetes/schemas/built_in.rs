//! The schemas of the built-in kinds for hover and completion, which the build script embeds.

use std::{collections::HashMap, sync::LazyLock};

use schema::{Draft, Loaded, Schema};
use serde_json::{Map, Value, json};

use super::convert::{DEFINITIONS, adapt};
use crate::kubernetes::validation::allowed_values;

/// By `apiVersion kind`, and by the names of definitions. The build script writes them.
static BUILT_IN: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    include_str!(concat!(env!("OUT_DIR"), "/kubernetes.tsv"))
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .collect()
});

/// `key` is `apiVersion kind`.
pub(super) fn is_built_in(key: &str) -> bool {
    BUILT_IN.contains_key(key)
}

/// The `apiVersion` and `kind` of each built-in kind.
pub(in crate::kubernetes) fn served_types() -> impl Iterator<Item = (&'static str, &'static str)> {
    BUILT_IN.keys().filter_map(|key| key.split_once(' '))
}

pub(super) fn load(key: &str) -> Option<Loaded> {
    Some(with_definitions(serde_json::from_str(BUILT_IN.get(key)?).ok()?, Draft::Draft202012))
}

/// The schema of a custom resource, from the one that its definition gives.
pub(super) fn with_metadata(mut schema: Value) -> Option<Loaded> {
    schema.as_object_mut()?.insert("x-kubernetes-embedded-resource".into(), true.into());
    adapt(&mut schema, true);
    Some(with_definitions(schema, Draft::Draft4))
}

/// Compiles `root` with only the built-in definitions that it reaches.
fn with_definitions(mut root: Value, draft: Draft) -> Loaded {
    let mut definitions = Map::new();
    let mut wanted = Vec::new();
    references(&root, &mut wanted);
    while let Some(name) = wanted.pop() {
        if let Some(mut definition) = BUILT_IN
            .get(&*name)
            .filter(|_| !definitions.contains_key(&name))
            .and_then(|text| serde_json::from_str(text).ok())
        {
            adapt(&mut definition, true);
            add_allowed_values(&name, &mut definition);
            match name.rsplit('.').next() {
                Some("Quantity") => definition["type"] = json!(["number", "string"]),
                Some("JSON" | "RawExtension") => definition = json!({}),
                _ => {}
            }
            references(&definition, &mut wanted);
            definitions.insert(name, definition);
        }
    }
    root["$defs"] = definitions.into();
    Schema::standalone(root, draft)
}

/// The OpenAPI definitions list no enums, so those come from the tables of validation.
fn add_allowed_values(name: &str, definition: &mut Value) {
    for (field, values) in allowed_values(name) {
        let pointer = format!("/properties/{}", field.replace("[]", "/items"));
        if let Some(schema) = definition.pointer_mut(&pointer) {
            schema["enum"] = values.into();
        }
    }
}

fn references(schema: &Value, names: &mut Vec<String>) {
    match schema {
        Value::String(text) => names.extend(text.strip_prefix(DEFINITIONS).map(str::to_owned)),
        Value::Array(items) => items.iter().for_each(|item| references(item, names)),
        Value::Object(fields) => fields.values().for_each(|value| references(value, names)),
        _ => {}
    }
}
