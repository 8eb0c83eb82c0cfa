//! A quick test of a half-written value against a subschema, to tell alternatives apart.
//!
//! Each answer is yes, no, or `None` for undecided: the value holds the [`PLACEHOLDER`], the schema
//! has a keyword that is not tested here, or the budget is spent.

use std::cell::Cell;

use base::{json, merge};
use semi_index::Cursor;
use serde_json::Value;

use super::{PLACEHOLDER, Subschema};

/// How many subschemas one test may look at. It also ends a cycle of references.
const BUDGET: usize = 200;
/// How many levels below the value are looked at.
const MAX_DEPTH: usize = 2;

/// What it means that a required key is not there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Absence {
    Fails,
    /// It may be the next thing that is typed.
    Undecided,
}

pub(super) struct Fit {
    absence: Absence,
    budget: Cell<usize>,
}

impl Fit {
    pub(super) fn new(absence: Absence) -> Fit {
        Fit { absence, budget: Cell::new(BUDGET) }
    }

    pub(super) fn test(&self, schema: &Subschema<'_>, node: Cursor<'_>) -> Option<bool> {
        self.test_at(schema, node, 0)
    }

    pub(super) fn admits_mappings(&self, schema: &Subschema<'_>) -> bool {
        if self.spend().is_none() {
            return true;
        }
        let value = schema.value;
        let some_branch = |keyword| {
            value.get(keyword).is_none()
                || schema.list(keyword).any(|branch| self.admits_mappings(&branch))
        };
        value.get("type").is_none_or(|types| as_list(types).iter().any(|name| name == "object"))
            && value.get("const").is_none_or(Value::is_object)
            && value.get("enum").is_none_or(|values| as_list(values).iter().any(Value::is_object))
            && schema
                .target()
                .into_iter()
                .chain(schema.list("allOf"))
                .all(|part| self.admits_mappings(&part))
            && some_branch("anyOf")
            && some_branch("oneOf")
    }

    fn spend(&self) -> Option<()> {
        self.budget.set(self.budget.get().checked_sub(1)?);
        Some(())
    }

    fn test_at(&self, schema: &Subschema<'_>, node: Cursor<'_>, depth: usize) -> Option<bool> {
        self.spend()?;
        let Value::Object(keywords) = schema.value else { return schema.value.as_bool() };
        let scalar = json::scalar(node);
        let is_unwritten = node.range().is_empty() && self.absence == Absence::Undecided;
        if is_unwritten
            || node.tag().is_some()
            || scalar.as_ref().is_some_and(|value| value == PLACEHOLDER)
        {
            return None;
        }
        let is_mapping = node.kind().is_mapping();
        let test = |part: Subschema<'_>| self.test_at(&part, node, depth);
        all(keywords.iter().map(|(keyword, value)| match &**keyword {
            "type" => Some(as_list(value).iter().any(|name| has_type(node, scalar.as_ref(), name))),
            "const" | "enum" => {
                let allowed =
                    if keyword == "enum" { as_list(value) } else { std::slice::from_ref(value) };
                let has_collection =
                    || allowed.iter().any(|value| value.is_object() || value.is_array());
                scalar
                    .as_ref()
                    .map(|own| allowed.contains(own))
                    .or((!has_collection()).then_some(false))
            }
            "pattern" => match &scalar {
                Some(Value::String(text)) => schema.schema.matches(value.as_str()?, text),
                _ => Some(true),
            },
            "required" | "properties" | "additionalProperties" if !is_mapping => Some(true),
            "required" => {
                let has = |name: &Value| {
                    name.as_str().is_some_and(|name| merge::field(node, name).is_some())
                };
                let has_all = as_list(value).iter().all(has);
                (has_all || self.absence == Absence::Fails).then_some(has_all)
            }
            "properties" if depth < MAX_DEPTH => {
                all(node.entries().take(BUDGET).map(|(key, own)| {
                    let Some(property) = value.get(&*key.key_text()) else { return Some(true) };
                    self.test_at(&schema.inner(property), merge::resolved(own), depth + 1)
                }))
            }
            "additionalProperties" if *value == false => {
                let is_known = |name: &str| {
                    [PLACEHOLDER, "<<", "$schema"].contains(&name)
                        || !schema.declarations(name).is_empty()
                };
                Some(node.entries().take(BUDGET).all(|(key, _)| is_known(&key.key_text())))
            }
            "$ref" => test(schema.target()?),
            "allOf" => all(schema.list(keyword).map(test)),
            "anyOf" | "oneOf" => {
                all(schema.list(keyword).map(|branch| test(branch).map(|fits| !fits)))
                    .map(|none| !none)
            }
            "not" if value.get(crate::load::GAP).is_some() => None,
            "not" => test(schema.inner(value)).map(|fits| !fits),
            crate::meter::KEYWORD
            | "$comment"
            | "$schema"
            | "title"
            | "description"
            | "markdownDescription"
            | "default"
            | "examples" => Some(true),
            _ => None,
        }))
    }
}

/// No if any answer is no; else undecided if any is undecided.
fn all(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for answer in answers {
        match answer {
            Some(false) => return answer,
            Some(true) => {}
            None => result = None,
        }
    }
    result
}

fn has_type(node: Cursor<'_>, scalar: Option<&Value>, name: &Value) -> bool {
    match scalar {
        Some(value) => name == type_of(value) || (name == "number" && value.is_number()),
        None => name == if node.kind().is_mapping() { "object" } else { "array" },
    }
}

pub(super) fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.as_f64().is_some_and(|number| number.fract() == 0.0) => {
            "integer"
        }
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// The items of a list; or any other value by itself.
pub(super) fn as_list(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}
