//! What a hover says about a node from its schema.

use base::{Document, Files, json, text::clip};
use schema::{Chooser, Shape};
use serde_json::Value;

use crate::{
    hover::Block,
    schemas::{self, Applied},
};

const MAX_VALUES: usize = 30;

/// The description, the type, the allowed values, and which schema says so.
pub(crate) fn explain(
    chooser: &Chooser<'_>,
    files: &Files,
    file: &Document,
    offset: usize,
) -> Vec<Block> {
    let Some(node) = file.index.locate_offset(offset) else { return Vec::new() };
    let applied = Applied::at(chooser, files, file, node);
    let shape = applied.shape(node);
    let value = if node.is_key() { node.next_sibling() } else { Some(node) }.and_then(json::scalar);
    let own = shape.values().into_iter().find(|allowed| Some(allowed.value) == value.as_ref());
    let about_value = own.and_then(|own| {
        Some(format!("{}: {}", shown(own.value), schemas::shortened(own.description?)))
    });
    let origins = schemas::in_use(chooser, files, file, offset)
        .into_iter()
        .filter(|schema| schema.error.is_none());
    let origins: Vec<_> = origins.map(|schema| schema.explanation).collect();
    let paragraphs = [
        schemas::description(&shape),
        about_value,
        Some(facts(&shape).join("\n")),
        Some(origins.join("\n")),
    ];
    paragraphs.into_iter().flatten().filter(|text| !text.is_empty()).map(Block::Text).collect()
}

fn facts(shape: &Shape<'_>) -> Vec<String> {
    let (mut facts, types, values) = (Vec::new(), shape.types(), shape.values());
    if !types.is_empty() {
        facts.push(format!("Type: {}", clip(&types.join(" or "), 200)));
    }
    if !values.is_empty() {
        let first: Vec<_> =
            values.iter().take(MAX_VALUES).map(|allowed| shown(allowed.value)).collect();
        facts.push(format!(
            "Allowed: {}{}",
            first.join(", "),
            if values.len() > MAX_VALUES { ", …" } else { "" }
        ));
    }
    facts.extend(shape.keyword("default").next().map(|value| format!("Default: {}", shown(value))));
    let examples = shape.keyword("examples").filter_map(Value::as_array).flatten().take(5);
    let examples: Vec<_> = examples.map(shown).collect();
    if !examples.is_empty() {
        facts.push(format!("Examples: {}", examples.join(", ")));
    }
    facts
}

fn shown(value: &Value) -> String {
    clip(&value.to_string(), 100).into_owned()
}
