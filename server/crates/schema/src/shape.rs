//! What a schema says about one place in a document: all the subschemas that may apply there.

use base::{json, merge};
use referencing::Resolver;
use semi_index::{Cursor, Step};
use serde_json::Value;

use crate::{Schema, store::ROOT};

/// Stands in a document for the word that is being typed. It rules out no alternative.
pub const PLACEHOLDER: &str = "\u{e000}";
/// Ends a cycle of `$ref`s, and bounds the work.
const MAX_SUBSCHEMAS: usize = 500;

#[derive(Clone, Default)]
pub struct Shape<'s>(Vec<Subschema<'s>>);

#[derive(Clone)]
struct Subschema<'s> {
    value: &'s Value,
    resolver: Resolver<'s>,
    /// Whether it is one of several that may apply.
    is_alternative: bool,
}

impl<'s> Shape<'s> {
    /// The shape at `steps` below `root`. The values on the way rule out alternatives.
    pub fn at(schema: &'s Schema, root: Cursor<'_>, steps: &[Step]) -> Shape<'s> {
        let start = jsonschema::uri::from_str(ROOT)
            .ok()
            .and_then(|uri| schema.registry.resolver(uri).lookup("#").ok());
        let start = start.map(|found| Subschema {
            value: found.contents(),
            resolver: found.resolver().clone(),
            is_alternative: false,
        });
        let mut node = Some(root);
        steps.iter().fold(Shape::expand(start.into_iter().collect(), node), |shape, step| {
            node = node.and_then(|node| follow(node, step)).map(|(_, value)| value);
            shape.step(step, node)
        })
    }

    /// The shape of a child, whose value is `node`.
    pub fn step(&self, step: &Step, node: Option<Cursor<'_>>) -> Shape<'s> {
        let children = self.0.iter().flat_map(|parent| {
            children(parent.value, step).into_iter().map(|value| Subschema {
                value,
                is_alternative: false,
                ..parent.clone()
            })
        });
        Shape::expand(children.collect(), node)
    }

    /// The names of the properties, each once, with whether it is required.
    pub fn properties(&self) -> Vec<(&'s str, bool)> {
        let mut seen = std::collections::HashSet::new();
        let declared = self.keyword("properties").filter_map(Value::as_object).flatten();
        let names = declared
            .filter(|(name, schema)| **schema != false && seen.insert(*name))
            .map(|(name, _)| &**name);
        let certain = self
            .0
            .iter()
            .filter(|part| !part.is_alternative)
            .filter_map(|part| part.value["required"].as_array());
        let required: Vec<_> = certain.flatten().collect();
        names.map(|name| (name, required.iter().any(|required| *required == name))).collect()
    }

    pub fn description(&self) -> Option<&'s str> {
        ["description", "markdownDescription", "title"]
            .into_iter()
            .find_map(|name| self.keyword(name).find_map(Value::as_str))
    }

    pub fn types(&self) -> Vec<&'s str> {
        let names = self
            .keyword("type")
            .flat_map(|types| types.as_array().map_or(std::slice::from_ref(types), Vec::as_slice));
        unique(names.filter_map(Value::as_str))
    }

    /// The values that are listed as allowed.
    pub fn values(&self) -> Vec<&'s Value> {
        unique(
            self.keyword("enum")
                .filter_map(Value::as_array)
                .flatten()
                .chain(self.keyword("const"))
                .take(1000),
        )
    }

    pub fn keyword(&self, name: &str) -> impl Iterator<Item = &'s Value> {
        self.0.iter().filter_map(move |part| part.value.get(name))
    }

    fn expand(mut parts: Vec<Subschema<'s>>, node: Option<Cursor<'_>>) -> Shape<'s> {
        let mut next = 0;
        while let Some(part) = parts.get(next).filter(|_| next < MAX_SUBSCHEMAS).cloned() {
            let schema = part.value;
            let inner = |value, is_alternative| Subschema {
                value,
                is_alternative: part.is_alternative || is_alternative,
                ..part.clone()
            };
            let list = |name| schema[name].as_array().into_iter().flatten();
            let target = ["$ref", "$dynamicRef", "$recursiveRef"]
                .into_iter()
                .find_map(|name| part.resolver.lookup(schema[name].as_str()?).ok());
            let mut more: Vec<_> = target
                .map(|found| Subschema {
                    resolver: found.resolver().clone(),
                    ..inner(found.contents(), false)
                })
                .into_iter()
                .collect();
            more.extend(list("allOf").map(|value| inner(value, false)));
            more.extend(list("anyOf").chain(list("oneOf")).map(|value| inner(value, true)));
            let holds_if = schema.get("if").and_then(|condition| fits_constants(condition, node?));
            let outcomes = [("then", true), ("else", false)]
                .into_iter()
                .filter(|&(_, holds)| holds_if != Some(!holds));
            more.extend(
                outcomes
                    .filter_map(|(name, _)| schema.get(name))
                    .map(|value| inner(value, holds_if.is_none())),
            );

            let is_ruled_out = |part: &Subschema<'_>| {
                part.is_alternative
                    && node.and_then(|node| fits_constants(part.value, node)) == Some(false)
            };
            more.retain(|new| {
                !is_ruled_out(new)
                    && parts.iter().all(|known| !std::ptr::eq(known.value, new.value))
            });
            parts.append(&mut more);
            next += 1;
        }
        Shape(parts)
    }
}

/// The key, if there is one, and the value that `step` leads to.
pub(crate) fn follow<'d>(
    node: Cursor<'d>,
    step: &Step,
) -> Option<(Option<Cursor<'d>>, Cursor<'d>)> {
    match step {
        Step::Item(position) if merge::resolved(node).kind().is_sequence() => {
            Some((None, merge::resolved(merge::resolved(node).child(*position)?)))
        }
        Step::Item(position) => follow(node, &Step::Key(position.to_string())),
        Step::Key(name) => {
            // Of keys that repeat, the validator has seen the last.
            let (key, value) = merge::entries(node, merge::resolved)
                .into_iter()
                .rfind(|(key, _)| key.key_text() == **name)?;
            Some((Some(key), merge::resolved(value)))
        }
        _ => None,
    }
}

fn children<'s>(schema: &'s Value, step: &Step) -> Vec<&'s Value> {
    match step {
        Step::Item(position) => {
            let own = ["prefixItems", "items"]
                .into_iter()
                .find_map(|name| schema[name].as_array()?.get(*position));
            own.or(schema.get("items").filter(|items| items.is_object()))
                .or(schema.get("additionalItems"))
                .into_iter()
                .collect()
        }
        Step::Key(name) => {
            let patterns = schema["patternProperties"].as_object().into_iter().flatten();
            let matching = patterns.filter(|(pattern, _)| {
                regex::Regex::new(pattern).is_ok_and(|pattern| pattern.is_match(name))
            });
            let declared: Vec<_> = schema["properties"]
                .get(name)
                .into_iter()
                .chain(matching.map(|(_, schema)| schema))
                .collect();
            if declared.is_empty() {
                schema.get("additionalProperties").into_iter().collect()
            } else {
                declared
            }
        }
        _ => Vec::new(),
    }
}

/// Whether the fields of `node` agree with the constants that `schema` demands of them. `None` if
/// it has none of those fields.
fn fits_constants(schema: &Value, node: Cursor<'_>) -> Option<bool> {
    let fits = schema["properties"].as_object()?.iter().filter_map(|(name, property)| {
        let allowed = property
            .get("const")
            .map(std::slice::from_ref)
            .or(property["enum"].as_array().map(Vec::as_slice))?;
        let value =
            json::scalar(merge::field(node, name)?).filter(|value| *value != PLACEHOLDER)?;
        Some(allowed.contains(&value))
    });
    fits.reduce(|all, one| all && one)
}

fn unique<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        kept.extend((!kept.contains(&item)).then_some(item));
        kept
    })
}
