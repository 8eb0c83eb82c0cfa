//! Mends the keywords of one schema object, where editors are lenient and the validator is not.
//!
//! No subschema is moved, so every JSON Pointer stays valid.

use serde_json::{Map, Value, json};

use super::{BESIDE_REF, patterns};

const TYPES: [&str; 7] = ["null", "boolean", "integer", "number", "string", "array", "object"];

/// How a keyword holds subschemas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    One,
    List,
    /// By name or by pattern.
    Table,
}

pub(super) fn holds(keyword: &str, value: &Value) -> Option<Holds> {
    Some(match keyword {
        "items" if value.is_array() => Holds::List,
        "items"
        | "additionalItems"
        | "unevaluatedItems"
        | "contains"
        | "additionalProperties"
        | "unevaluatedProperties"
        | "propertyNames"
        | "not"
        | "if"
        | "then"
        | "else" => Holds::One,
        "allOf" | "anyOf" | "oneOf" | "prefixItems" => Holds::List,
        "properties" | "patternProperties" | "definitions" | "$defs" | "dependencies"
        | "dependentSchemas" => Holds::Table,
        _ => return None,
    })
}

pub(super) fn repair(keywords: &mut Map<String, Value>) {
    // Draft 4 has a flag where later drafts have the limit itself.
    for (flag, limit) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if keywords.get(flag) == Some(&Value::Bool(true))
            && let Some(limit) = keywords.shift_remove(limit)
        {
            keywords[flag] = limit;
        }
    }
    keywords.retain(|keyword, value| mend(keyword, value));
    // OpenAPI's way to allow null.
    if keywords.get("nullable") == Some(&Value::Bool(true))
        && let Some(one @ Value::String(_)) = keywords.get_mut("type")
    {
        *one = json!([one, "null"]);
    }
}

/// Up to draft 7, the keywords beside a `$ref` are to be ignored, but authors expect them to hold and
/// some validators agree. This moves them to [`BESIDE_REF`], where they hold. `address` is that of the
/// schema. One that has subschemas is left alone.
pub(super) fn apply_beside_ref(keywords: &mut Map<String, Value>, address: &str) {
    let is_assertion = |name: &str| {
        ["type", "required", "enum", "const", "pattern"].contains(&name)
            || name.starts_with("min")
            || name.starts_with("max")
    };
    let is_applicator = |(name, value): (&String, &Value)| {
        holds(name, value).is_some() && !["definitions", "$defs"].contains(&&**name)
    };
    if keywords.iter().any(is_applicator) || !keywords.keys().any(|name| is_assertion(name)) {
        return;
    }
    let (assertions, mut rest): (Map<_, _>, Map<_, _>) =
        std::mem::take(keywords).into_iter().partition(|(name, _)| is_assertion(name));
    let both =
        json!([{"$ref": rest.shift_remove("$ref")}, {"$ref": format!("{address}/{BESIDE_REF}")}]);
    rest.extend([("allOf".to_owned(), both), (BESIDE_REF.to_owned(), assertions.into())]);
    *keywords = rest;
}

/// Returns false if the keyword is to be dropped.
fn mend(keyword: &str, value: &mut Value) -> bool {
    let is_type = |name: &Value| TYPES.iter().any(|known| name == known);
    match (keyword, value) {
        ("pattern", Value::String(pattern)) => {
            patterns::usable(pattern).map(|usable| *pattern = usable).is_some()
        }
        ("patternProperties", Value::Object(schemas)) => {
            let entry = |(pattern, schema): (String, _)| match patterns::usable(&pattern) {
                Some(pattern) => (pattern, schema),
                None => ("^".to_owned(), json!({})),
            };
            *schemas = std::mem::take(schemas).into_iter().map(entry).collect();
            true
        }
        ("type", Value::Array(names)) => !names.is_empty() && names.iter().all(is_type),
        ("type", name) => is_type(name),
        ("required", Value::Array(names)) => {
            names.retain(Value::is_string);
            true
        }
        ("pattern" | "required", _) => false,
        // These only describe a string.
        ("contentMediaType" | "contentEncoding" | "contentSchema", _) => false,
        ("enum", value) => value.is_array(),
        ("format" | "$ref" | "$dynamicRef" | "$recursiveRef", value) => value.is_string(),
        ("uniqueItems", value) => value.is_boolean(),
        ("minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum", value) => {
            value.is_number()
        }
        ("multipleOf", value) => value.as_f64().is_some_and(|factor| factor > 0.0),
        (
            "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties" | "maxProperties"
            | "minContains" | "maxContains",
            value,
        ) => value.as_f64().is_some_and(|count| count >= 0.0 && count.fract() == 0.0),
        (_, value) => match holds(keyword, value) {
            Some(Holds::One) => value.is_object() || value.is_boolean(),
            Some(Holds::List) => value.as_array().is_some_and(|schemas| !schemas.is_empty()),
            Some(Holds::Table) => value.is_object(),
            None => true,
        },
    }
}
