//! A skeleton for each kind that a CustomResourceDefinition defines.

use std::path::Path;

use base::{Document, files::Summary, json, merge, text::contains, writing::escape_snippet};
use semi_index::Cursor;
use serde_json::{Map, Value, json};

use super::skeletons;
use crate::kubernetes::Identity;

const DEFINITION: &str = "CustomResourceDefinition";
const MAX_DEPTH: usize = 8;
const MAX_STOPS: usize = 60;

/// The served versions of the kinds that one file defines.
pub(in crate::kubernetes) struct CustomKinds(pub(super) Vec<CustomKind>);

pub(super) struct CustomKind {
    pub(super) api_version: String,
    pub(super) kind: String,
    pub(super) skeleton: Value,
}

impl Summary for CustomKinds {
    fn may_be_in(text: &[u8], _: &Path) -> bool {
        contains(text, DEFINITION)
    }

    fn extract(file: &Document) -> Option<CustomKinds> {
        let roots =
            file.index.documents().filter_map(Cursor::first_child).flat_map(Identity::all_in);
        let definitions = roots.filter(|(_, identity)| identity.kind == DEFINITION);
        let kinds: Vec<_> = definitions
            .flat_map(|(root, _)| {
                merge::select(root, "spec.versions[]")
                    .into_iter()
                    .filter_map(move |version| CustomKind::new(root, version))
            })
            .collect();
        (!kinds.is_empty()).then_some(CustomKinds(kinds))
    }
}

impl CustomKind {
    fn new(definition: Cursor<'_>, version: Cursor<'_>) -> Option<CustomKind> {
        let text = |node, path| merge::text(node, path).map(|(_, text)| text.into_owned());
        let api_version = format!("{}/{}", text(definition, "spec.group")?, text(version, "name")?);
        let kind = text(definition, "spec.names.kind")?;
        let is_word =
            |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || "./-".contains(c));
        if text(version, "served").is_some_and(|served| served == "false")
            || !is_word(&api_version)
            || !is_word(&kind)
        {
            return None;
        }
        let (mut rest, mut stops) = (Map::new(), 1);
        for schema in merge::select(version, "schema.openAPIV3Schema") {
            // Few definitions say that `spec` is required, and no object does without it.
            let mut names = required(schema);
            names.extend(
                merge::select(schema, "properties.spec").first().map(|_| "spec".to_owned()),
            );
            names.retain(|name| !["apiVersion", "kind", "metadata", "status"].contains(&&**name));
            rest = entries(schema, &names, 0, &mut stops);
        }
        Some(CustomKind {
            skeleton: skeletons::object(&api_version, &kind, rest.into()),
            api_version,
            kind,
        })
    }
}

fn required(schema: Cursor<'_>) -> Vec<String> {
    let first_branch = merge::select(schema, "oneOf|anyOf[]").into_iter().take(1);
    let names = std::iter::once(schema)
        .chain(first_branch)
        .flat_map(|schema| merge::select(schema, "required[]"));
    names.map(|name| name.key_text().into_owned()).collect()
}

fn entries(
    schema: Cursor<'_>,
    names: &[String],
    depth: usize,
    stops: &mut usize,
) -> Map<String, Value> {
    let mut entries = Map::new();
    for name in names {
        let property = merge::field(schema, "properties")
            .and_then(|properties| merge::field(properties, name));
        if let Some(property) =
            property.filter(|_| !entries.contains_key(name) && *stops < MAX_STOPS)
        {
            entries.insert(escape_snippet(name), value(property, name, depth + 1, stops));
        }
    }
    entries
}

/// A template for a value of the key `name` that meets `schema`, unless that has a pattern or a rule.
fn value(schema: Cursor<'_>, name: &str, depth: usize, stops: &mut usize) -> Value {
    let scalar = |path| merge::select(schema, path).into_iter().find_map(json::scalar);
    let type_name = scalar("type").unwrap_or_default();
    let sample = match type_name.as_str() {
        Some("object") if depth < MAX_DEPTH => {
            return entries(schema, &required(schema), depth, stops).into();
        }
        Some("array") if depth < MAX_DEPTH => {
            return merge::field(schema, "items")
                .map(|item| value(item, name, depth + 1, stops))
                .into_iter()
                .collect();
        }
        Some("object") => return json!({}),
        Some("array") => return json!([]),
        Some("integer" | "number") => {
            scalar("minimum").filter(|least| *least != 0).unwrap_or(1.into())
        }
        Some("boolean") => false.into(),
        _ => name.to_lowercase().into(),
    };
    let sample = scalar("default").or_else(|| scalar("enum[]")).unwrap_or(sample);
    *stops += 1;
    format!("^${{{stops}:{}}}", escape_snippet(&json::to_yaml_scalar(&sample)).replace('}', r"\}"))
        .into()
}
