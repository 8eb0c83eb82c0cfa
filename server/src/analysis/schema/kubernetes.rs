//! The schemas of built-in kinds and of custom resources, made as strict as the API server is.

use std::{
    collections::{BTreeSet, HashMap},
    sync::LazyLock,
};

use jsonschema::{Draft, Retrieve, Uri};
use semi_index::Cursor;
use serde_json::{Map, Value, json};

use super::{Schema, store::Loaded};
use crate::analysis::{json, merge};

const OBJECT_META: &str = "io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta";
const DEFINITIONS: &str = "#/$defs/";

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

/// What may stand at `value` if that is an object's `apiVersion` or `kind`: those of the built-in
/// kinds that go with the other of the two.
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

pub(super) fn built_in(key: &str) -> Option<Loaded> {
    Some(with_definitions(serde_json::from_str(BUILT_IN.get(key)?).ok()?, Draft::Draft202012))
}

/// The schema that a CustomResourceDefinition gives to `version`.
pub(super) fn custom(definition: Cursor<'_>, version: &str) -> Option<Loaded> {
    let is_wanted =
        |&entry: &Cursor<'_>| merge::text(entry, "name").is_some_and(|(_, name)| name == version);
    let entry = merge::select(definition, "spec.versions[]").into_iter().find(is_wanted)?;
    let mut schema =
        json::to_value(merge::select(entry, "schema.openAPIV3Schema").pop()?, &Default::default())
            .ok()?;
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
    Schema::new(root, draft, Nowhere, true)
}

fn references(schema: &Value, names: &mut Vec<String>) {
    match schema {
        Value::String(text) => names.extend(text.strip_prefix(DEFINITIONS).map(str::to_owned)),
        Value::Array(items) => items.iter().for_each(|item| references(item, names)),
        Value::Object(fields) => fields.values().for_each(|value| references(value, names)),
        _ => {}
    }
}

/// Turns Kubernetes' dialect into JSON Schema. `is_structural` is false within `allOf` and its
/// like, which add conditions but declare no fields.
fn adapt(schema: &mut Value, is_structural: bool) {
    let Some(fields) = schema.as_object_mut() else { return };
    for (keyword, value) in fields.iter_mut() {
        match (&**keyword, value) {
            ("properties", Value::Object(properties)) => {
                properties.values_mut().for_each(|property| adapt(property, is_structural))
            }
            ("allOf" | "anyOf" | "oneOf", Value::Array(branches)) => {
                branches.iter_mut().for_each(|branch| adapt(branch, false))
            }
            ("items" | "additionalProperties", inner) => adapt(inner, is_structural),
            _ => {}
        }
    }
    // Go reads a few patterns that the validator does not, and one must not spoil the schema.
    if fields
        .get("pattern")
        .and_then(Value::as_str)
        .is_some_and(|pattern| regex_syntax::parse(pattern).is_err())
    {
        fields.remove("pattern");
    }
    let is_set = |flag: &str| schema[format!("x-kubernetes-{flag}")] == true;
    let [is_int_or_string, is_resource, is_open] =
        ["int-or-string", "embedded-resource", "preserve-unknown-fields"].map(is_set);
    // Without declared fields, anything may be pruned but nothing is known to be misspelt.
    let is_closed = is_structural
        && !is_open
        && schema["properties"].is_object()
        && schema["additionalProperties"].is_null();
    if is_int_or_string {
        schema["type"] = json!(["integer", "string"]);
        schema.as_object_mut().map(|fields| fields.remove("anyOf"));
    }
    if is_closed {
        schema["additionalProperties"] = false.into();
    }
    if let Some(properties) =
        schema.get_mut("properties").and_then(Value::as_object_mut).filter(|_| is_resource)
    {
        for name in ["apiVersion", "kind"] {
            properties.entry(name).or_insert(json!({"type": "string"}));
        }
        properties
            .insert("metadata".into(), json!({"$ref": format!("{DEFINITIONS}{OBJECT_META}")}));
    }
    // The server fills in defaults before it looks for what is required.
    if let Some(required) = schema["required"].as_array() {
        let lacks_default = |name: &&Value| {
            name.as_str().is_some_and(|name| schema["properties"][name].get("default").is_none())
        };
        schema["required"] = required.iter().filter(lacks_default).cloned().collect();
    }
}

/// These schemas refer to nothing outside themselves.
struct Nowhere;

impl Retrieve for Nowhere {
    fn retrieve(&self, _: &Uri<String>) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        Err("a CustomResourceDefinition may not use `$ref`; correct it".into())
    }
}
