//! The validator's errors, in plain words.

pub(super) use base::text::{code, either, joined};
use base::{
    json::{self, Typing},
    text::clip,
};
use jsonschema::{
    ValidationError,
    error::{TypeKind, ValidationErrorKind as Kind},
};
use semi_index::Cursor;
use serde_json::Value;

use super::fault::Expectation;

/// The kinds of value that an error asks for.
pub(super) fn expected(kind: &Kind) -> Option<Vec<Expectation>> {
    let options: Vec<_> = match kind {
        Kind::Type { kind: TypeKind::Single(one) } => vec![Expectation::Type(one.to_string())],
        Kind::Type { kind: TypeKind::Multiple(many) } => {
            many.iter().map(|one| Expectation::Type(one.to_string())).collect()
        }
        Kind::Enum { options } => {
            options.as_array()?.iter().cloned().map(Expectation::Constant).collect()
        }
        Kind::Constant { expected_value } => {
            vec![Expectation::Constant(Value::clone(expected_value))]
        }
        Kind::Pattern { pattern } => vec![Expectation::Pattern(pattern.clone())],
        _ => return None,
    };
    Some(options).filter(|options| !options.is_empty())
}

pub(super) fn expectation(option: &Expectation) -> String {
    match option {
        Expectation::Type(name) => type_name(name),
        Expectation::Constant(value) => constant(value),
        Expectation::Pattern(pattern) => format!("a string that matches {}", code(pattern)),
    }
}

/// The message for an error that has no [`expected`] values.
pub(super) fn other(error: &ValidationError<'_>) -> String {
    match error.kind() {
        Kind::Minimum { limit } => format!("expected at least {limit}"),
        Kind::Maximum { limit } => format!("expected at most {limit}"),
        Kind::ExclusiveMinimum { limit } => format!("expected more than {limit}"),
        Kind::ExclusiveMaximum { limit } => format!("expected less than {limit}"),
        Kind::MinItems { limit } => format!("too few items; expected at least {limit}"),
        Kind::MaxItems { limit } => format!("too many items; expected at most {limit}"),
        Kind::MinProperties { limit } => format!("too few keys; expected at least {limit}"),
        Kind::MaxProperties { limit } => format!("too many keys; expected at most {limit}"),
        Kind::MinLength { limit } => format!("too short; expected a length of at least {limit}"),
        Kind::MaxLength { limit } => format!("too long; expected a length of at most {limit}"),
        Kind::UniqueItems => "an item repeats; expected each once".to_owned(),
        Kind::OneOfMultipleValid { .. } => {
            "this matches more than one of the schema's alternatives; expected exactly one"
                .to_owned()
        }
        Kind::Not { schema } => match schema["required"].as_array() {
            Some(keys) => format!(
                "the schema forbids {} here",
                keys.iter().map(constant).collect::<Vec<_>>().join(" with ")
            ),
            None => "the schema forbids this value here".to_owned(),
        },
        _ => clip(&error.masked_with("this value").to_string(), 300).into_owned(),
    }
}

/// Describes the value that the document has.
pub(super) fn found(node: Cursor<'_>, typing: Typing) -> String {
    match json::scalar_as(node, typing) {
        Some(Value::Null) => "no value".to_owned(),
        Some(Value::String(text)) => format!("the string {}", code(text)),
        Some(Value::Number(_)) => format!("the number {}", code(node.key_text())),
        Some(other) => constant(&other),
        None => type_name(if node.kind().is_sequence() { "array" } else { "object" }),
    }
}

fn constant(value: &Value) -> String {
    // A string that reads as another type keeps its quotes.
    value
        .as_str()
        .filter(|text| !text.is_empty() && text.parse::<Value>().is_err())
        .map_or_else(|| code(value.to_string()), code)
}

fn type_name(name: &str) -> String {
    match name {
        "null" => name.to_owned(),
        "array" => "a list".to_owned(),
        "object" => "a mapping".to_owned(),
        "integer" => "an integer".to_owned(),
        _ => format!("a {name}"),
    }
}
