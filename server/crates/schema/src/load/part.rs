//! One file of a schema, with its keywords mended and its identifiers and references collected.

use std::collections::{HashMap, HashSet};

use base::text::contains;
use serde_json::Value;

use super::repair::{Holds, holds, repair};
use crate::{address, meter};

pub(super) struct Part {
    /// Where the file came from, after redirects.
    pub(super) location: String,
    pub(super) value: Value,
    /// The address that the file claims to have; or else its location.
    pub(super) id: String,
    /// The pointer to each schema that has an `$id` or an anchor, by `address` or `address#anchor`.
    pub(super) named: HashMap<String, String>,
    /// Those that are yet to be resolved.
    pub(super) references: Vec<Reference>,
    pub(super) has_deprecations: bool,
    visited: HashSet<String>,
}

pub(super) struct Reference {
    /// The pointer to the schema that has the `$ref`.
    pub(super) holder: String,
    /// The address that it is relative to.
    pub(super) base: String,
    pub(super) written: String,
}

impl Part {
    pub(super) fn new(location: String, mut value: Value) -> Part {
        if let Some(keywords) = value.as_object_mut() {
            // Up to draft 7, each draft adds to the one before, and authors mix them freely.
            let stated =
                keywords.get("$schema").and_then(Value::as_str).and_then(address::meta_schema);
            let draft = stated.filter(|draft| contains(draft.as_bytes(), "/draft/"));
            keywords.insert("$schema".into(), draft.unwrap_or(address::DRAFT_7).into());
        }
        let id = id_of(&value).and_then(|id| address::resolve(&location, id));
        let id = id.unwrap_or_else(|| location.clone());
        let named = [&location, &id].map(|name| (name.clone(), String::new())).into();
        let (references, visited) = Default::default();
        let mut part =
            Part { location, value, id, named, references, has_deprecations: false, visited };
        part.visit("");
        part
    }

    /// Takes the value at `pointer` for a schema. Returns false if there is none.
    pub(super) fn visit(&mut self, pointer: &str) -> bool {
        if self.visited.contains(pointer) {
            return true;
        }
        let mut root = self.value.take();
        let schema =
            root.pointer_mut(pointer).filter(|found| found.is_object() || found.is_boolean());
        let found = schema.map(|schema| self.walk(schema, pointer.to_owned(), &self.id.clone()));
        self.value = root;
        found.is_some()
    }

    fn walk(&mut self, schema: &mut Value, pointer: String, outer_base: &str) {
        if !self.visited.insert(pointer.clone()) {
            return;
        }
        let own_base = self.take_names(schema, &pointer, outer_base);
        let base = own_base.as_deref().unwrap_or(outer_base);
        let Value::Object(keywords) = schema else {
            *schema = Value::Bool(*schema != false);
            return;
        };
        repair(keywords);
        meter::install(keywords);
        self.has_deprecations |=
            keywords.contains_key("deprecated") || keywords.contains_key("deprecationMessage");
        if let Some(Value::String(written)) = keywords.get("$ref") {
            let (holder, base, written) = (pointer.clone(), base.to_owned(), written.clone());
            self.references.push(Reference { holder, base, written });
        }
        for (keyword, value) in keywords {
            match (holds(keyword, value), value) {
                (Some(Holds::One), inner) => self.walk(inner, format!("{pointer}/{keyword}"), base),
                (Some(Holds::List), Value::Array(schemas)) => {
                    for (position, inner) in schemas.iter_mut().enumerate() {
                        self.walk(inner, format!("{pointer}/{keyword}/{position}"), base);
                    }
                }
                (Some(Holds::Table), Value::Object(schemas)) => {
                    for (name, inner) in schemas {
                        if keyword != "dependencies" || !inner.is_array() {
                            let name = name.replace('~', "~0").replace('/', "~1");
                            self.walk(inner, format!("{pointer}/{keyword}/{name}"), base);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Moves the schema's `$id` and anchors to `named`. Returns the base address that it sets.
    fn take_names(
        &mut self,
        schema: &mut Value,
        pointer: &str,
        outer_base: &str,
    ) -> Option<String> {
        let id = id_of(schema).map(str::to_owned);
        let (file, fragment) = address::split(id.as_deref().unwrap_or_default());
        let own_base = (!file.is_empty() && !pointer.is_empty())
            .then(|| address::resolve(outer_base, file))
            .flatten();
        let base = own_base.as_deref().unwrap_or(outer_base);
        let anchors = ["$anchor", "$dynamicAnchor"].map(|keyword| schema[keyword].as_str());
        let anchors = anchors.into_iter().flatten().chain([fragment]);
        let anchors =
            anchors.filter(|anchor| !anchor.is_empty()).map(|anchor| format!("{base}#{anchor}"));
        for name in anchors.chain(own_base.clone().filter(|_| fragment.is_empty())) {
            self.named.entry(name).or_insert_with(|| pointer.to_owned());
        }
        let keywords = schema.as_object_mut()?;
        // A dynamic reference is resolved during validation, by the resources that were entered.
        let is_dynamic =
            ["$dynamicAnchor", "$recursiveAnchor"].iter().any(|name| keywords.contains_key(*name));
        match &own_base {
            Some(base) if is_dynamic => drop(keywords.insert("$id".into(), base.as_str().into())),
            _ => keywords.retain(|keyword, _| match &**keyword {
                "$id" | "$anchor" | "$vocabulary" => false,
                "$schema" => pointer.is_empty(),
                _ => true,
            }),
        }
        own_base
    }
}

fn id_of(schema: &Value) -> Option<&str> {
    schema["$id"].as_str().or(schema["id"].as_str())
}
