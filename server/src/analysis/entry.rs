//! The units that a reader sees: a document, a key with its value, or an item with its dash.

use std::ops::Range;

use semi_index::{Cursor, Kind};

use super::{
    Document,
    text::{Source, is_blank},
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry<'a> {
    /// The kind of the collection that holds it. A document has none.
    pub(super) holder: Option<Kind>,
    pub(super) key: Option<Cursor<'a>>,
    pub(super) value: Cursor<'a>,
    /// Among its siblings.
    pub(super) position: usize,
}

impl<'a> Entry<'a> {
    pub(super) fn documents(document: &'a Document) -> impl Iterator<Item = Entry<'a>> {
        document.index.documents().enumerate().map(|(position, value)| Entry {
            holder: None,
            key: None,
            value,
            position,
        })
    }

    /// The entries that hold `node`, outermost first. A key belongs to its entry.
    pub(super) fn around(mut node: Cursor<'a>) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for parent in node.ancestors() {
            let (kind, position) = (parent.kind(), node.position());
            if kind.is_mapping() {
                let is_key = position % 2 == 0;
                if is_key {
                    entries.clear();
                }
                let (key, value) = if is_key {
                    (Some(node), node.next_sibling())
                } else {
                    (node.previous_sibling(), Some(node))
                };
                entries.push(Entry {
                    holder: Some(kind),
                    key,
                    value: value.unwrap_or(node),
                    position: position / 2,
                });
            } else if kind != Kind::Document || node.kind() == Kind::Element {
                entries.push(Entry { holder: Some(kind), key: None, value: node, position });
            }
            node = parent;
        }
        entries.push(Entry { holder: None, key: None, value: node, position: node.position() });
        entries.reverse();
        entries
    }

    /// The entries of its value. Those of a document are the entries of its roots.
    pub(super) fn children(self) -> Children<'a> {
        let is_document = self.content() != self.value;
        let root = if is_document { self.value.first_child() } else { Some(self.value) };
        let mut children = Children {
            holder: Kind::Scalar,
            next: None,
            position: 0,
            root: root.filter(|_| is_document),
        };
        children.enter(root);
        children
    }

    /// The value, or a document's root.
    pub(super) fn content(self) -> Cursor<'a> {
        let is_document = self.holder.is_none() && self.value.kind() == Kind::Document;
        self.value
            .first_child()
            .filter(|root| is_document && root.kind() != Kind::Element)
            .unwrap_or(self.value)
    }

    pub(super) fn range(self, text: &Source) -> Range<usize> {
        self.start(text)..self.value.range().end
    }

    pub(super) fn start(self, text: &Source) -> usize {
        match self.key {
            Some(key) => key.start(),
            None if self.holder == Some(Kind::BlockSequence) => dash(text, self.value),
            None => self.value.start(),
        }
    }
}

pub(super) struct Children<'a> {
    holder: Kind,
    next: Option<Cursor<'a>>,
    position: usize,
    /// The current root of a document. After a mistake, more may follow.
    root: Option<Cursor<'a>>,
}

impl<'a> Children<'a> {
    fn enter(&mut self, collection: Option<Cursor<'a>>) {
        self.next = collection.and_then(Cursor::first_child);
        self.position = 0;
        if let Some(collection) = collection.filter(|_| self.next.is_some()) {
            self.holder = collection.kind();
        }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Entry<'a>;

    fn next(&mut self) -> Option<Entry<'a>> {
        while self.next.is_none() {
            self.root = self.root?.next_sibling();
            self.enter(self.root);
        }
        let first = self.next?;
        let (key, value) = if self.holder.is_mapping() {
            (Some(first), first.next_sibling()?)
        } else {
            (None, first)
        };
        self.next = value.next_sibling();
        self.position += 1;
        Some(Entry { holder: Some(self.holder), key, value, position: self.position - 1 })
    }
}

/// The dash of `item`; or its start, if the dash was left out.
fn dash(text: &Source, item: Cursor<'_>) -> usize {
    let start = item.start();
    let before = text.skip_back(start, is_blank);
    if before > 0 && text.byte(before - 1) == b'-' {
        return before - 1;
    }
    // The dash ends an earlier line, but for comments.
    let is_free = |at| {
        item.previous_sibling()
            .map_or(item.parent().map(Cursor::start), |before| Some(before.range().end))
            <= Some(at)
    };
    for line in (0..text.line_of(start)).rev().filter(|_| text.starts_line(start)) {
        let line = text.line_range(line);
        let end = text.skip(line.start, |byte| b" \t-?:".contains(&byte));
        let last = text.skip_back(end, is_blank);
        match (end == line.end || text.byte(end) == b'#', last > line.start) {
            (true, false) => {}
            (true, true) if text.byte(last - 1) == b'-' && is_free(last - 1) => return last - 1,
            _ => break,
        }
    }
    start
}
