//! The validator's errors, in plain words.

use base::{json, text::clip};
use jsonschema::{
    ValidationError,
    error::{TypeKind, ValidationErrorKind as Kind},
};
use semi_index::Cursor;
use serde_json::Value;

const MAX_OPTIONS: usize = 12;

/// The types or constants that an error asks for.
pub(crate) fn expected(kind: &Kind) -> Option<Vec<String>> {
    let options: Vec<_> = match kind {
        Kind::Type { kind: TypeKind::Single(one) } => vec![type_name(&one.to_string())],
        Kind::Type { kind: TypeKind::Multiple(many) } => {
            many.iter().map(|one| type_name(&one.to_string())).collect()
        }
        Kind::Enum { options } => options.as_array()?.iter().map(constant).collect(),
        Kind::Constant { expected_value } => vec![constant(expected_value)],
        _ => return None,
    };
    Some(options).filter(|options| !options.is_empty())
}

/// The message for an error that has no [`expected`] values.
pub(crate) fn other(error: &ValidationError<'_>) -> String {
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
        Kind::Pattern { pattern } => format!("expected a string that matches {}", code(pattern)),
        Kind::UniqueItems => "an item repeats; expected each once".to_owned(),
        Kind::OneOfMultipleValid { .. } => {
            "this fits several of the schema's forms; expected exactly one".to_owned()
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
pub(crate) fn found(node: Cursor<'_>) -> String {
    match json::scalar(node) {
        Some(Value::Null) => "no value".to_owned(),
        Some(Value::String(text)) => format!("the string {}", code(text)),
        Some(Value::Number(_)) => format!("the number {}", code(node.key_text())),
        Some(other) => constant(&other),
        None => type_name(if node.kind().is_sequence() { "array" } else { "object" }),
    }
}

/// `a, b or c`.
pub(crate) fn either(options: &[String]) -> String {
    match options {
        [only] => only.clone(),
        _ if options.len() > MAX_OPTIONS => format!(
            "{} or one of {} more",
            options[..MAX_OPTIONS - 2].join(", "),
            options.len() - MAX_OPTIONS + 2
        ),
        [first @ .., last] => format!("{} or {last}", first.join(", ")),
        [] => String::new(),
    }
}

pub(crate) fn code(text: impl AsRef<str>) -> String {
    format!("`{}`", clip(text.as_ref(), 80))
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
