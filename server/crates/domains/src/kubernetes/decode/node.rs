//! A place in a [`Tree`].

use std::{borrow::Cow, ops::Range};

use base::{Document, text::is_templated};
use semi_index::Cursor;

use super::{Slot, Tree, Type, is_same, scalar};

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Node<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, index: usize) -> Node<'a> {
        Node { tree, index }
    }

    #[inline]
    pub(crate) fn ty(self) -> Type {
        self.slot().ty
    }

    pub(crate) fn is_leaf(self) -> bool {
        !matches!(self.ty(), Type::List | Type::Mapping)
    }

    pub(crate) fn file(self) -> &'a Document {
        self.tree.file
    }

    /// The node's bytes in the file. For an alias, those are the bytes of its target.
    pub(crate) fn range(self) -> Range<usize> {
        let Slot { start, end, .. } = *self.slot();
        self.tree.base + start as usize..self.tree.base + end as usize
    }

    /// The same node in the index.
    pub(crate) fn cursor(self) -> Option<Cursor<'a>> {
        let range = self.range();
        let inner = self.tree.file.index.locate_offset(range.start)?;
        std::iter::once(inner).chain(inner.ancestors()).find(|node| {
            node.kind().is_leaf() == self.is_leaf()
                && node.kind().is_mapping() == (self.ty() == Type::Mapping)
                && node.content_range().start == range.start
        })
    }

    /// The text as written.
    #[inline]
    pub(crate) fn raw(self) -> &'a str {
        let Slot { start, end, .. } = *self.slot();
        self.tree.text.get(start as usize..end as usize).unwrap_or_default()
    }

    /// The value of a scalar of any type, as text.
    #[inline]
    pub(crate) fn text(self) -> Cow<'a, str> {
        let raw = self.raw();
        let is_verbatim = |text: &str, escape| {
            text.bytes().all(|byte| byte != b'\n' && byte != b'\r' && byte != escape)
        };
        match raw.as_bytes() {
            [b'"', .., b'"'] if is_verbatim(raw, b'\\') => raw[1..raw.len() - 1].into(),
            [b'\'', .., b'\''] if is_verbatim(&raw[1..raw.len() - 1], b'\'') => {
                raw[1..raw.len() - 1].into()
            }
            [b'"' | b'\'' | b'|' | b'>', ..] => self.unescaped(),
            _ if is_verbatim(raw, b'\n') => raw.into(),
            _ => self.unescaped(),
        }
    }

    /// The name that a key has in JSON, where `on` and `y` have become `true`.
    #[inline]
    pub(crate) fn key_text(self) -> Cow<'a, str> {
        match self.boolean() {
            Some(true) => "true".into(),
            Some(false) => "false".into(),
            None => self.text(),
        }
    }

    /// The value of a string, unless it is a placeholder.
    pub(crate) fn string(self) -> Option<Cow<'a, str>> {
        (self.ty() == Type::String).then(|| self.text()).filter(|text| !is_templated(text))
    }

    #[inline]
    pub(crate) fn boolean(self) -> Option<bool> {
        (self.ty() == Type::Boolean).then(|| scalar::boolean(&self.text()))?
    }

    pub(crate) fn integer(self) -> Option<i128> {
        (self.ty() == Type::Integer).then(|| scalar::integer(&self.text()))?
    }

    /// The value of an integer or a float.
    pub(crate) fn number(self) -> Option<f64> {
        match self.ty() {
            Type::Integer => self.integer().map(|integer| integer as f64),
            Type::Float => scalar::float(&self.text()),
            _ => None,
        }
    }

    /// Whether a tool replaces the node before kubectl reads it.
    pub(crate) fn is_placeholder(self) -> bool {
        self.ty() == Type::Opaque || self.ty() == Type::String && is_templated(&self.text())
    }

    /// Whether the node or anything in it is a placeholder.
    pub(crate) fn has_placeholder(self) -> bool {
        (self.index..self.end()).any(|index| Node { index, ..self }.is_placeholder())
    }

    /// Whether the API server takes the field as not given: it is null, `""` or `[]`.
    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        match self.ty() {
            Type::Null => true,
            Type::String => matches!(self.bytes(), b"" | b"''" | b"\"\""),
            Type::List => self.slot().len == 1,
            _ => false,
        }
    }

    /// The key of a mapping's value.
    pub(crate) fn key(self) -> Option<Node<'a>> {
        self.slot().has_key.then(|| Node { index: self.index - 1, ..self })
    }

    /// The keys and values of a mapping.
    #[inline]
    pub(crate) fn entries(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> + Clone {
        let mut next = self.index + 1;
        let end = if self.ty() == Type::Mapping { self.end() } else { 0 };
        std::iter::from_fn(move || {
            let value = (next + 1 < end).then_some(Node { index: next + 1, ..self })?;
            let key = Node { index: next, ..self };
            next = value.end();
            Some((key, value))
        })
    }

    /// The items of a list.
    #[inline]
    pub(crate) fn items(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let mut next = self.index + 1;
        let end = if self.ty() == Type::List { self.end() } else { 0 };
        std::iter::from_fn(move || {
            let item = (next < end).then_some(Node { index: next, ..self })?;
            next = item.end();
            Some(item)
        })
    }

    /// The value at the key `name`, even if it is null.
    #[inline]
    pub(crate) fn entry(self, name: &str) -> Option<Node<'a>> {
        let is_named = |key: Node<'_>| match key.bytes() {
            [b'"' | b'\'', ..] => key.text() == name,
            _ if key.ty() == Type::Boolean => key.key_text() == name,
            raw => is_same(raw, name.as_bytes()),
        };
        self.entries().find(|&(key, _)| is_named(key)).map(|(_, value)| value)
    }

    /// The items of the list at `path`.
    pub(crate) fn each(self, path: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.get(path).into_iter().flat_map(Node::items)
    }

    /// The string at `path`: `default` if there is none, and `None` if it cannot be told.
    pub(crate) fn string_or(self, path: &str, default: &'a str) -> Option<Cow<'a, str>> {
        self.get(path).map_or(Some(default.into()), Node::string)
    }

    /// The integer at `path`: `default` if there is none, and `None` if it cannot be told.
    pub(crate) fn integer_or(self, path: &str, default: i128) -> Option<i128> {
        self.get(path).map_or(Some(default), Node::integer)
    }

    pub(crate) fn is_true(self, path: &str) -> bool {
        self.get(path).and_then(Node::boolean) == Some(true)
    }

    pub(super) fn index(self) -> usize {
        self.index
    }

    #[inline]
    fn bytes(self) -> &'a [u8] {
        let Slot { start, end, .. } = *self.slot();
        self.tree.text.as_bytes().get(start as usize..end as usize).unwrap_or_default()
    }

    #[cold]
    fn unescaped(self) -> Cow<'a, str> {
        self.cursor().and_then(Cursor::value).unwrap_or(self.raw().into())
    }

    #[inline]
    fn end(self) -> usize {
        self.index + self.slot().len as usize
    }

    #[inline]
    fn slot(self) -> &'a Slot {
        &self.tree.slots[self.index]
    }
}
