//! The outer levels of an outline, and all detail near a few places.
//!
//! An editor that gets its breadcrumbs from the outline then has them exact, with few symbols to
//! digest. This goes by cursors and not by a [pass](crate::pass), so that it can jump over any number
//! of siblings.

use std::ops::Range;

use base::{Cancel, Cancelled, Document};
use semi_index::Cursor;

use super::{Cut, MAX_DEPTH, list::Builder};
use crate::{
    entry::{Content, Entry},
    names::{self, Scope},
};

struct Focused<'a> {
    document: &'a Document,
    cut: Cut,
    focus: &'a [Range<usize>],
    cancel: &'a Cancel,
    list: &'a mut Builder,
}

/// The entries of a collection, or the documents of a text.
#[derive(Clone, Copy)]
struct Siblings<'a> {
    document: &'a Document,
    parent: Option<Content<'a>>,
}

pub(super) fn add(
    document: &Document,
    cut: Cut,
    focus: &[Range<usize>],
    cancel: &Cancel,
    list: &mut Builder,
) -> Result<(), Cancelled> {
    Focused { document, cut, focus, cancel, list }.add(
        Siblings { document, parent: None },
        0,
        Scope::Plain,
    )
}

impl<'a> Focused<'a> {
    fn add(&mut self, siblings: Siblings<'a>, level: usize, scope: Scope) -> Result<(), Cancelled> {
        let (mut position, mut next) = (0, siblings.first_node(0));
        while let Some((entry, value)) = next.and_then(|node| siblings.entry(node, position)) {
            self.cancel.check()?;
            let is_outer = self.cut.admits(level);
            let touches = |near: &Range<usize>| {
                near.start <= entry.range.end && entry.range.start <= near.end
            };
            let is_near = self.focus.iter().any(touches);
            if is_outer {
                self.cut.take(level);
            }
            if is_outer || is_near {
                let (label, inner) = names::label(self.document, &entry, scope);
                if let Some(label) = &label {
                    self.list.open(label, entry.range.start, level, inner);
                }
                if level + 1 < MAX_DEPTH && (is_near || self.cut.admits(level + 1)) {
                    for parent in collections(&entry, value) {
                        self.add(Siblings { parent: Some(parent), ..siblings }, level + 1, inner)?;
                    }
                }
                if label.is_some() {
                    self.list.close(entry.range.end);
                }
            }
            (position, next) = (position + 1, value.next_sibling());
            if let Some(following) = next.filter(|_| !self.cut.admits(level)) {
                let ahead = self.focus.iter().filter(|near| near.end >= entry.range.end);
                let Some(start) = ahead.map(|near| near.start).min() else { break };
                if following.start() < start {
                    position = siblings.last_before(start, position);
                    next = siblings.first_node(position);
                }
            }
        }
        Ok(())
    }
}

impl<'a> Siblings<'a> {
    fn is_mapping(self) -> bool {
        self.parent.is_some_and(|parent| parent.kind.is_mapping())
    }

    /// The key of the entry at `position`, or else its value.
    fn first_node(self, position: usize) -> Option<Cursor<'a>> {
        match self.parent {
            Some(parent) => parent.node.child(position << usize::from(self.is_mapping())),
            None => self.document.index.document(position),
        }
    }

    /// The entry that starts with `node`, and its last node.
    fn entry(self, node: Cursor<'a>, position: usize) -> Option<(Entry<'a>, Cursor<'a>)> {
        let key = self.is_mapping().then(|| (node, node.range()));
        let value = if key.is_some() { node.next_sibling()? } else { node };
        let (text, place) =
            (self.document.text(), (self.parent.map(|parent| parent.kind), position));
        Some((Entry::new(text, place, key, Content::of(value), value.range().end), value))
    }

    /// The position of the last entry that starts before `offset`. The one at `low` does.
    fn last_before(self, offset: usize, mut low: usize) -> usize {
        let is_before =
            |position| self.first_node(position).is_some_and(|node| node.start() < offset);
        let mut step = 1;
        while is_before(low + step) {
            (low, step) = (low + step, 2 * step);
        }
        while step > 1 {
            step /= 2;
            low += if is_before(low + step) { step } else { 0 };
        }
        low
    }
}

/// The nodes that hold the entries within `entry`. A broken document may go on after its root.
fn collections<'a>(entry: &Entry<'a>, value: Cursor<'a>) -> impl Iterator<Item = Content<'a>> {
    let is_root = entry.content.node != value;
    let next =
        move |root: &Content<'a>| is_root.then(|| root.node.next_sibling().map(Content::of))?;
    std::iter::successors(Some(entry.content), next)
}
