//! A document as JSON: scalars typed, aliases and merge keys resolved.

use std::{
    borrow::Cow,
    cell::{Cell, OnceCell},
    collections::HashMap,
    ops::Range,
};

use semi_index::{Cursor, Kind, Style};
use serde::{Serialize, Serializer, ser::Error};
use serde_json::{Number, Value, value::RawValue};

use crate::{Cancel, merge, yaml_1_1};

/// How many nodes aliases may add to one document. Every 64 bytes of a scalar count as one more.
const MAX_EXPANSION: usize = 1_000_000;
/// An alias inside its own anchor would nest for ever.
const MAX_DEPTH: usize = 4096;

/// Aliases make the document too large, or endless.
#[derive(Debug)]
pub struct ExpansionError {
    /// The alias to blame.
    pub range: Range<usize>,
    pub message: String,
}

/// The rules that give plain scalars their types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    /// The core schema of YAML 1.2, which JSON agrees with.
    Core,
    Yaml11,
}

impl Typing {
    /// What the `%YAML` directive of the document that holds `node` asks for.
    pub fn of(node: Cursor<'_>) -> Typing {
        if yaml_1_1::is_declared(node.document()) { Typing::Yaml11 } else { Typing::Core }
    }

    fn typed(self, text: &str) -> Option<Value> {
        match self {
            Typing::Core => typed(text),
            Typing::Yaml11 => yaml_1_1::typed(text),
        }
    }
}

/// The range of the `//` or `/*` that starts the first comment of a text that is read as strict JSON.
pub fn first_comment(
    index: &semi_index::Index<crate::text::Source>,
) -> Option<std::ops::Range<usize>> {
    /// Trailing commas and other problems may come first.
    const MAX_PROBLEMS: usize = 100;
    let text = index.text();
    // The slashes of an address that has lost its quotes are no comment.
    let is_comment = |range: &std::ops::Range<usize>| {
        let before = text.string(range.start.saturating_sub(2)..range.start);
        let ends_scheme =
            before.strip_suffix(':').is_some_and(|last| last.ends_with(char::is_alphabetic));
        matches!(&*text.string(range.clone()), "//" | "/*") && !ends_scheme
    };
    index.problems().take(MAX_PROBLEMS).map(|problem| problem.range()).find(is_comment)
}

/// One line of JSON. Numbers keep their digits.
pub fn to_text(node: Cursor<'_>) -> Result<String, ExpansionError> {
    Conversion::run(node, Typing::of(node), true, &Cancel::default(), |node| {
        serde_json::to_string(node)
    })
}

/// After `cancel` is set, the error is meaningless.
pub fn to_value(node: Cursor<'_>, cancel: &Cancel) -> Result<Value, ExpansionError> {
    to_value_as(node, Typing::of(node), cancel)
}

/// Like [`to_value`], for a tool that types scalars in one way whatever the document says.
pub fn to_value_as(
    node: Cursor<'_>,
    typing: Typing,
    cancel: &Cancel,
) -> Result<Value, ExpansionError> {
    Conversion::run(node, typing, false, cancel, |node| serde_json::to_value(node))
}

/// `value` on one line of YAML, in a block or between brackets. A string has no quotes where YAML
/// 1.1 and 1.2 both read it as that string.
pub fn to_yaml_scalar(value: &Value) -> String {
    let is_plain = |text: &&str| {
        text.starts_with(|c: char| c.is_alphanumeric() || "$_/.".contains(c))
            && text.chars().all(|c| c.is_alphanumeric() || "$_-./:+@=*() ".contains(c))
            && !text.ends_with([':', ' '])
            && !text.contains(": ")
            && !text.starts_with("...")
            && !matches!(&*text.to_lowercase(), ".inf" | ".nan")
            && typed(text).is_none()
            && yaml_1_1::typed(text).is_none()
    };
    value.as_str().filter(is_plain).map_or_else(|| value.to_string(), str::to_owned)
}

/// The scalar's value, with its type in the core schema.
pub fn scalar(node: Cursor<'_>) -> Option<Value> {
    scalar_as(node, Typing::Core)
}

pub fn scalar_as(node: Cursor<'_>, typing: Typing) -> Option<Value> {
    let text = node.value()?;
    Some(is_typed(node).then(|| typing.typed(&text)).flatten().unwrap_or_else(|| text.into()))
}

struct Conversion<'a> {
    document: Cursor<'a>,
    typing: Typing,
    keeps_digits: bool,
    /// Whether `<<` is anywhere in the text.
    may_merge: bool,
    cancel: Cancel,
    /// What each alias means, by its offset. One pass finds them all.
    targets: OnceCell<HashMap<usize, Cursor<'a>>>,
    expanded: Cell<usize>,
    /// The latest alias that was not itself reached through one.
    blamed_alias: Cell<Cursor<'a>>,
}

#[derive(Clone, Copy)]
struct Node<'c, 'a> {
    conversion: &'c Conversion<'a>,
    cursor: Cursor<'a>,
    depth: usize,
    /// Whether the node was reached through an alias.
    is_copy: bool,
}

impl<'a> Conversion<'a> {
    fn run<T>(
        node: Cursor<'a>,
        typing: Typing,
        keeps_digits: bool,
        cancel: &Cancel,
        write: impl Fn(&Node<'_, 'a>) -> serde_json::Result<T>,
    ) -> Result<T, ExpansionError> {
        let cursor = node.first_child().filter(|_| node.kind() == Kind::Document).unwrap_or(node);
        // An alias in a part of a document may lead out of it.
        let root = node.document().first_child().unwrap_or(cursor);
        let (targets, expanded, blamed_alias) = (OnceCell::new(), Cell::new(0), Cell::new(cursor));
        let conversion = Conversion {
            document: node.document(),
            typing,
            keeps_digits,
            may_merge: memchr::memmem::find(&cursor.raw_value(), b"<<").is_some() || cursor != root,
            cancel: cancel.clone(),
            targets,
            expanded,
            blamed_alias,
        };
        write(&Node { conversion: &conversion, cursor, depth: 0, is_copy: false }).map_err(
            |error| ExpansionError {
                range: conversion.blamed_alias.get().range(),
                message: error.to_string(),
            },
        )
    }

    fn resolve(&self, node: Cursor<'a>) -> Cursor<'a> {
        let find_all = || {
            let mut anchors = HashMap::new();
            let target = |node: Cursor<'a>| {
                anchors.extend(node.anchor_name().map(|name| (name, node)));
                Some((node.start(), *anchors.get(&node.alias_name()?)?))
            };
            self.document.descendants().filter_map(target).collect()
        };
        node.is_alias()
            .then(|| self.targets.get_or_init(find_all).get(&node.start()).copied())
            .flatten()
            .unwrap_or(node)
    }

    fn key(&self, key: Cursor<'a>) -> Cow<'a, str> {
        key.value().unwrap_or_else(|| self.resolve(key).key_text())
    }

    /// Counts `nodes` against the limit on expansion.
    fn spend<E: Error>(&self, nodes: usize) -> Result<(), E> {
        self.cancel.check().map_err(|_| E::custom("cancelled"))?;
        self.expanded.set(self.expanded.get() + nodes);
        match self.expanded.get() {
            ..=MAX_EXPANSION => Ok(()),
            _ => Err(E::custom(format!(
                "aliases expand to more than {MAX_EXPANSION} nodes in this document"
            ))),
        }
    }
}

impl<'a> Serialize for Node<'_, 'a> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Node { conversion, cursor, depth, is_copy } = *self;
        if depth > MAX_DEPTH {
            return Err(Error::custom(
                "this alias is inside what it stands for, so the document has no end as JSON",
            ));
        }
        conversion.spend(usize::from(is_copy))?;
        match cursor.kind() {
            Kind::Alias => {
                if !is_copy {
                    conversion.blamed_alias.set(cursor);
                }
                match conversion.resolve(cursor) {
                    target if target == cursor => serializer.serialize_unit(),
                    target => Node { cursor: target, depth: depth + 1, is_copy: true, ..*self }
                        .serialize(serializer),
                }
            }
            kind if kind.is_sequence() => {
                serializer.collect_seq(cursor.children().map(|cursor| Node {
                    cursor,
                    depth: depth + 1,
                    ..*self
                }))
            }
            kind if kind.is_mapping() && !conversion.may_merge => {
                let entry = |(key, cursor): (Cursor<'a>, _)| {
                    (conversion.key(key), Node { cursor, depth: depth + 1, ..*self })
                };
                serializer.collect_map(cursor.entries().map(entry))
            }
            kind if kind.is_mapping() => {
                let merged = Cell::new(0);
                let entries = merge::entries(cursor, |node| {
                    let target = conversion.resolve(node);
                    if target != node && !is_copy {
                        conversion.blamed_alias.set(node);
                    }
                    merged.set(merged.get() + usize::from(target != node));
                    target
                });
                conversion.spend(merged.get())?;
                let range = (merged.get() > 0).then(|| cursor.range());
                serializer.collect_map(entries.into_iter().map(|(key, value)| {
                    let is_merged = range.as_ref().is_some_and(|own| !own.contains(&key.start()));
                    (
                        conversion.key(key),
                        Node {
                            cursor: value,
                            depth: depth + 1,
                            is_copy: is_copy || is_merged,
                            conversion,
                        },
                    )
                }))
            }
            _ => {
                let text = cursor.value().unwrap_or_default();
                conversion.spend(if is_copy { text.len() / 64 } else { 0 })?;
                let digits = || {
                    serde_json::from_str::<&RawValue>(&text)
                        .ok()
                        .filter(|_| text.ends_with(|c: char| c.is_ascii_digit()))
                };
                match is_typed(cursor).then(|| {
                    (conversion.keeps_digits.then(digits).flatten(), conversion.typing.typed(&text))
                }) {
                    Some((Some(digits), _)) => digits.serialize(serializer),
                    Some((_, Some(value))) => value.serialize(serializer),
                    _ => serializer.serialize_str(&text),
                }
            }
        }
    }
}

/// Whether the scalar's text decides its type.
fn is_typed(node: Cursor<'_>) -> bool {
    match node.tag().as_deref() {
        Some("!!int" | "!!float" | "!!bool" | "!!null") => true,
        Some(_) => false,
        None => node.style() == Some(Style::Plain),
    }
}

/// The value of a plain scalar. `None` for a string, and for the infinities and NaN, which JSON lacks.
pub fn typed(text: &str) -> Option<Value> {
    let radix = |prefix, radix| {
        u64::from_str_radix(
            text.strip_prefix(prefix).filter(|digits| !digits.starts_with('+'))?,
            radix,
        )
        .ok()
    };
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::Null),
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        _ if !text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) => None,
        _ => {
            let whole = text.parse::<i64>().ok().map(Number::from);
            let large = || {
                text.parse()
                    .ok()
                    .or_else(|| radix("0x", 16))
                    .or_else(|| radix("0o", 8))
                    .map(Number::from)
            };
            whole.or_else(large).or_else(|| Number::from_f64(text.parse().ok()?)).map(Value::Number)
        }
    }
}
