//! A node as the API server holds it after defaulting, which is how rules see it.

use std::sync::LazyLock;

use super::schema::{Keyword, Schema};
use crate::kubernetes::{
    cel::Value,
    decode::{Node, Type},
    syntax::time,
    validation::MAX_DEPTH,
};

static ANYTHING: LazyLock<Schema> = LazyLock::new(Schema::default);

pub(super) fn value_of(node: Node<'_>, schema: &Schema) -> Value {
    convert(node, schema, 0).unwrap_or(Value::Unknown)
}

/// The value of a scalar, whatever its schema says.
pub(super) fn plain_value(node: Node<'_>) -> Value {
    value_of(node, &ANYTHING)
}

fn convert(node: Node<'_>, schema: &Schema, depth: usize) -> Option<Value> {
    let inner = |node, schema| convert(node, schema, depth + 1).unwrap_or(Value::Unknown);
    let others = schema.others.as_deref().unwrap_or(&ANYTHING);
    Some(match node.ty() {
        _ if depth > MAX_DEPTH => return None,
        Type::Opaque => return None,
        Type::Null => Value::Null,
        Type::Boolean => Value::Bool(node.boolean()?),
        Type::Integer if !schema.types.contains(&Type::Float) => Value::Int(node.integer()?),
        Type::Integer | Type::Float => Value::Double(node.number()?),
        Type::String => string(&node.string()?, schema)?,
        Type::List => Value::List(node.items().map(|item| inner(item, others)).collect()),
        Type::Mapping => {
            let mut entries = Vec::new();
            for (key, value) in node.entries() {
                let name = key.key_text();
                let own = schema.property(&name).unwrap_or(others);
                if key.is_placeholder() {
                    entries.push((Value::Unknown, Value::Unknown));
                } else if schema.is_resource && name == "metadata" {
                    entries.push((Value::string(&name), metadata(value)));
                } else if !own.is_discarded && (value.ty() != Type::Null || own.is_nullable) {
                    entries.push((Value::string(&name), inner(value, own)));
                }
            }
            for (name, own) in &schema.properties {
                if let Some(default) = own.default.as_ref().filter(|_| !own.is_discarded)
                    && node
                        .entry(name)
                        .is_none_or(|given| given.ty() == Type::Null && !own.is_nullable)
                {
                    entries.push((Value::string(name), default.clone()));
                }
            }
            Value::Map(entries.into())
        }
    })
}

fn string(text: &str, schema: &Schema) -> Option<Value> {
    let format = schema.keywords.iter().find_map(|keyword| match keyword {
        Keyword::Format(name, _) => Some(*name),
        _ => None,
    });
    match format {
        Some("duration") => time::duration(text).map(Value::Duration),
        Some("date") => time::date(text).map(Value::Timestamp),
        Some("date-time" | "datetime") => time::date_time(text).map(Value::Timestamp),
        Some("byte") => None,
        _ => Some(Value::string(text)),
    }
}

/// Rules see only the name, which the API server may still have to generate.
fn metadata(node: Node<'_>) -> Value {
    let name = node.get("name").map_or(Value::Unknown, plain_value);
    let prefix =
        node.get("generateName").map(|prefix| (Value::string("generateName"), plain_value(prefix)));
    Value::Map([(Value::string("name"), name)].into_iter().chain(prefix).collect())
}
