//! One pass over many nodes, in which each end is found once.

use std::ops::Range;

use super::{Cursor, plain::PlainLeaves, sink::ty};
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
    /// The nodes that have been opened and not closed, each with whether it may have a closing bracket.
    open: Vec<(Cursor<'a>, bool)>,
    /// Where the latest leaf, or the latest node that was closed, ends.
    end: usize,
    leaves: PlainLeaves<'a>,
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
        let (open, leaves) = (Vec::with_capacity(12), PlainLeaves::default());
        Walk { latest: self, next: Some(self), base: self.level(), open, end: 0, leaves }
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
            Some(&(node, _)) => {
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

impl<'a> Walk<'a> {
    /// The step for any node.
    #[inline(never)]
    fn visit(&mut self, node: Cursor<'a>) -> Visit {
        self.next = node.next();
        if self.next.is_some_and(|next| next.level() > node.level()) {
            self.open.push((node, true));
            return Visit::Open(node.kind(), node.start());
        }
        self.end = node.end_before(self.next);
        Visit::Leaf(node.kind(), node.start()..self.end)
    }

    /// The step for a collection or a scalar in YAML's block style, as most nodes are.
    #[inline(always)]
    fn visit_in_block(&mut self, node: Cursor<'a>) -> Option<Visit> {
        let (next, code) = (node.next_in_segment()?, node.code());
        if !node.index.options.language.is_yaml() || node.level() == 0 || code & ty::FLOW != 0 {
            return None;
        }
        let start = node.start();
        let visit = if next.level() > node.level() {
            self.open.push((node, false));
            Visit::Open(if code == 0 { Kind::BlockSequence } else { Kind::BlockMapping }, start)
        } else if code == 0 {
            self.end = self.leaves.end(node, start, next)?;
            Visit::Leaf(Kind::Scalar, start..self.end)
        } else {
            return None;
        };
        self.next = Some(next);
        Some(visit)
    }
}

impl Iterator for Walk<'_> {
    type Item = Visit;

    #[inline]
    fn next(&mut self) -> Option<Visit> {
        if !self.has_more() {
            if let (node, true) = self.open.pop()? {
                self.end = node.end_after(self.end, self.latest);
            }
            return Some(Visit::Close(self.end));
        }
        let node = self.next?;
        self.latest = node;
        Some(self.visit_in_block(node).unwrap_or_else(|| self.visit(node)))
    }
}
