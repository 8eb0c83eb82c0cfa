//! One pass over many nodes, in which each end is found once.

use std::ops::Range;

use super::Cursor;
use crate::Kind;

/// Visits nodes in document order. That is several times as fast as asking each for its range.
///
/// ```
/// # use semi_index::{Index, Kind, Language, Visit};
/// let index = Index::new("[1]", Language::Json);
/// let visits: Vec<_> = index.document(0).unwrap().walk().skip(1).collect();
/// assert_eq!(visits[..2], [Visit::Open(Kind::FlowSequence, 0), Visit::Leaf(Kind::Scalar, 1..2)]);
/// assert_eq!(visits[2..], [Visit::Close(3), Visit::Close(3)]);
/// ```
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    latest: Cursor<'a>,
    next: Option<Cursor<'a>>,
    /// The depth of the node that the walk started at.
    base: i32,
    /// The nodes that have been opened and not closed.
    open: Vec<Cursor<'a>>,
    /// Where the latest leaf, or the latest node that was closed, ends.
    end: usize,
}

/// One step of a [`Walk`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Visit {
    /// A node with children, and its start.
    Open(Kind, usize),
    /// A node without children, and its range.
    Leaf(Kind, Range<usize>),
    /// The end of the innermost open node.
    Close(usize),
}

impl<'a> Cursor<'a> {
    /// A walk over this node and its later siblings, with all inside them.
    pub fn walk(self) -> Walk<'a> {
        Walk { latest: self, next: Some(self), base: self.level(), open: Vec::new(), end: 0 }
    }
}

impl<'a> Walk<'a> {
    /// The node of the latest [`Visit::Open`] or [`Visit::Leaf`], unless it has skipped since.
    #[inline]
    pub fn node(&self) -> Cursor<'a> {
        self.latest
    }

    /// Passes over what is left of the innermost open node, so that it closes next. With none
    /// open, the walk ends.
    pub fn skip_rest(&mut self) {
        match self.open.last() {
            None => self.next = None,
            Some(_) if !self.has_more() => {}
            Some(&node) => {
                self.latest = node.last_descendant();
                self.next = self.latest.next();
                self.end = node.last_child().map_or(self.end, |child| child.range().end);
            }
        }
    }

    /// Whether the innermost open node has another child.
    #[inline]
    fn has_more(&self) -> bool {
        self.next.as_ref().is_some_and(|next| next.level() >= self.base + self.open.len() as i32)
    }
}

impl Iterator for Walk<'_> {
    type Item = Visit;

    fn next(&mut self) -> Option<Visit> {
        if !self.has_more() {
            self.end = self.open.pop()?.end_after(self.end, self.latest);
            return Some(Visit::Close(self.end));
        }
        let node = self.next?;
        let next = node.next();
        (self.latest, self.next) = (node, next);
        if next.is_some_and(|next| next.level() > node.level()) {
            self.open.push(node);
            return Some(Visit::Open(node.kind(), node.start()));
        }
        self.end = node.end_before(next);
        Some(Visit::Leaf(node.kind(), node.start()..self.end))
    }
}
