//! Turns the OpenAPI schemas of Kubernetes into JSON Schema that is as strict as the API server.

use serde_json::{Value, json};

const OBJECT_META: &str = "io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta";
pub(super) const DEFINITIONS: &str = "#/$defs/";

/// Rewrites `schema` in place. `is_structural` is false within `allOf` and its
/// like, which add conditions but declare no fields.
pub(super) fn adapt(schema: &mut Value, is_structural: bool) {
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
