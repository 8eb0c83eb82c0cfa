//! The schemas of the built-in kinds for hover and completion, which the build script embeds.

use std::{
    collections::{BTreeSet, HashMap},
    sync::LazyLock,
};

use base::merge;
use schema::{Draft, Loaded, Schema};
use semi_index::Cursor;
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

/// If `value` is an object's `kind`, the built-in kinds of its `apiVersion`; and the other way round.
pub(super) fn type_names(value: Cursor<'_>) -> Option<BTreeSet<&'static str>> {
    let root = value.parent().filter(|root| root.depth() == 1)?;
    let key = value.previous_sibling().filter(|key| key.is_key())?;
    let given = |name| merge::text(root, name).map(|(_, text)| text);
    let pairs = BUILT_IN.keys().filter_map(|key| key.split_once(' '));
    let names: BTreeSet<_> = if key.is_named("kind") {
        let version = given("apiVersion")?;
        pairs.filter(|pair| pair.0 == version).map(|pair| pair.1).collect()
    } else {
        let kind = key.is_named("apiVersion").then(|| given("kind"))?;
        pairs
            .filter(|pair| kind.as_ref().is_none_or(|kind| pair.1 == kind))
            .map(|pair| pair.0)
            .collect()
    };
    (!names.is_empty()).then_some(names)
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
