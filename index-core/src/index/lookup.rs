//! Keys and paths: from a node to its path, and back.

use std::borrow::Cow;

use super::{Cursor, Index};
use crate::{Kind, Language, Path, Step, Text, bytes::lossy, path, text};

impl<'a> Cursor<'a> {
    /// Whether the node is a key of a mapping.
    pub fn is_key(self) -> bool {
        self.parent().is_some_and(|parent| parent.kind().is_mapping())
            && self.position().is_multiple_of(2)
    }

    /// A mapping's keys, each with its value. Any other node has none.
    pub fn entries(self) -> impl Iterator<Item = (Cursor<'a>, Cursor<'a>)> {
        let entry = |key: Option<Cursor<'a>>| Some((key?, key?.next_sibling()?));
        let first = self.first_child().filter(|_| self.kind().is_mapping());
        std::iter::successors(entry(first), move |(_, value)| entry(value.next_sibling()))
    }

    /// The value of a mapping's first key that reads `key`. Merge keys are not followed.
    pub fn get(self, key: &str) -> Option<Cursor<'a>> {
        self.entries().find(|(name, _)| name.is_named(key)).map(|(_, value)| value)
    }

    /// The node as the name of an entry: a scalar's value, also through an alias, or else the text.
    pub fn key_text(self) -> Cow<'a, str> {
        let value = self.value().or_else(|| self.resolve_alias()?.value());
        value.unwrap_or_else(|| lossy(self.raw_value()))
    }

    /// Whether [`Cursor::key_text`] is `name`. Most nodes that are not are told by their first
    /// letter.
    #[inline]
    pub fn is_named(self, name: &str) -> bool {
        let (text, start) = (&self.index.text, self.start());
        let letter = match text::byte_at(text, start) {
            b'"' => text::byte_at(text, start + 1),
            first => first,
        };
        let differs = letter.is_ascii_alphanumeric()
            && name.as_bytes().first().is_some_and(|&first| first != letter && first != b'"');
        !differs && (self.is_plain_key(start, name) || self.key_text() == name)
    }

    /// Whether the node, which is at `start`, is `word` as a YAML key without quotes.
    #[inline]
    fn is_plain_key(self, start: usize, word: &str) -> bool {
        let is_leaf = || self.code() == 0 && !self.has_children() && !self.placed.segment.recovered;
        self.index.options.language == Language::Yaml
            && !word.is_empty()
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && matches!(
                self.index.text.read(start..start + word.len() + 2).strip_prefix(word.as_bytes()),
                Some(b": " | b":\n")
            )
            && is_leaf()
    }

    /// The way from the root to this node. A key, and all within it, has the path of its value.
    pub fn path(self) -> Path {
        let mut steps = Vec::new();
        let mut node = self;
        for parent in self.ancestors() {
            let kind = parent.kind();
            if node.element().is_some() {
                steps.extend(node.element_steps());
            } else if kind.is_sequence() {
                steps.push(Step::Item(node.position()));
            } else if kind.is_mapping() {
                let key = match node.position().is_multiple_of(2) {
                    true => {
                        steps.clear();
                        node
                    }
                    false => node.previous_sibling().unwrap_or(node),
                };
                steps.push(Step::Key(key.key_text().into_owned()));
            }
            node = parent;
        }
        steps.reverse();
        Path::new(super::is_stream(self.index).then(|| node.position()), steps)
    }

    /// The node that `step` leads to from here, through an alias if need be.
    fn follow(self, step: &Step) -> Option<Cursor<'a>> {
        let node = self.resolve_alias().unwrap_or(self);
        match (step, node.kind().is_sequence()) {
            (Step::Item(position), true) => node.child(*position),
            (Step::Item(position), false) => node.get(&position.to_string()),
            (Step::Key(key), true) => node.child(key.parse().ok()?),
            (Step::Key(key), false) => node.get(key),
        }
    }

    /// The value at `path` below this node. The path is in jq's syntax, or a JSON Pointer.
    pub fn find(self, path: &str) -> Option<Cursor<'a>> {
        self.descend(&path::parse(path)?)
    }

    fn descend(self, steps: &[Step]) -> Option<Cursor<'a>> {
        if self.element().is_some() {
            return self.descend_elements(steps);
        }
        let root = if self.kind() == Kind::Document { self.first_child()? } else { self };
        steps.iter().try_fold(root, Cursor::follow)
    }
}

impl<T: Text> Index<T> {
    /// The value at `path`, which is written as [`Path`] displays it, or as a JSON Pointer. A path
    /// that names no document is sought in each.
    pub fn find(&self, path: &str) -> Option<Cursor<'_>> {
        let steps = path::parse(path)?;

        match &steps[..] {
            [Step::Item(document), rest @ ..] if self.is_stream() => {
                self.document(*document)?.descend(rest)
            }
            _ => self.documents().find_map(|document| document.descend(&steps)),
        }
    }
}
