//! Moves between nodes, by BP within a segment and by sums across segments.

use std::fmt;

use super::{AnyIndex, tree::PlacedSegment};
use crate::succinct::{Paren, Parens};

/// One node of an [`Index`](crate::Index). Moving it takes logarithmic time at worst, and never
/// reads the text.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub(super) index: &'a AnyIndex<'a>,
    pub(super) placed: PlacedSegment<'a>,
    pub(super) paren: Paren,
    /// The node's bit in IB, from which those of later nodes are found.
    interest_bit: u32,
}

impl<'a> Cursor<'a> {
    /// Where the node starts, with its anchor or tag.
    #[inline]
    pub fn start(self) -> usize {
        let nodes = &self.placed.segment.nodes;
        let position = nodes.positions().get(self.paren.node as usize, self.interest_bit as usize);
        self.placed.offset(position as isize + nodes.bias())
    }

    /// How many nodes it is inside of: 0 for a document.
    #[inline]
    pub fn depth(self) -> usize {
        self.level() as usize
    }

    /// The node that holds this one. A document has none.
    pub fn parent(self) -> Option<Cursor<'a>> {
        (self.level() > 0).then(|| self.backward(self.level() - 1)).flatten()
    }

    /// This node's parent, its parent's parent, and so on up to its document.
    pub fn ancestors(self) -> impl Iterator<Item = Cursor<'a>> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The document that this node is, or is in.
    pub fn document(self) -> Cursor<'a> {
        if self.level() == 0 { self } else { self.backward(0).unwrap_or(self) }
    }

    /// The first node that this one holds.
    #[inline]
    pub fn first_child(self) -> Option<Cursor<'a>> {
        self.next().filter(|next| next.level() > self.level())
    }

    /// The last node that this one holds.
    pub fn last_child(self) -> Option<Cursor<'a>> {
        let last = self.first_child().map(|_| self.last_descendant())?;
        if last.level() == self.level() + 1 { Some(last) } else { last.backward(self.level() + 1) }
    }

    /// The next node with the same parent, or the next document.
    #[inline]
    pub fn next_sibling(self) -> Option<Cursor<'a>> {
        self.forward(self.level()).filter(|next| next.level() == self.level())
    }

    /// The previous node with the same parent, or the previous document.
    pub fn previous_sibling(self) -> Option<Cursor<'a>> {
        self.backward(self.level()).filter(|previous| previous.level() == self.level())
    }

    /// The nodes that this one holds. In a mapping, those are keys and values in turn.
    pub fn children(self) -> impl Iterator<Item = Cursor<'a>> {
        std::iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// This node and all inside it, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Cursor<'a>> {
        std::iter::successors(Some(self), move |node| {
            node.next().filter(|next| next.level() > self.level())
        })
    }

    /// The child at `position`, counted from 0.
    pub fn child(self, position: usize) -> Option<Cursor<'a>> {
        self.first_child()?.nth_sibling(position)
    }

    /// How many children it has.
    pub fn child_count(self) -> usize {
        self.last_child().map_or(0, |last| last.position() + 1)
    }

    /// How many siblings come before it.
    pub fn position(self) -> usize {
        let level = self.level();
        let Some(first) = self.parent().map_or(Cursor::first(self.index), Cursor::next) else {
            return 0;
        };
        let count = |from: Cursor<'_>, end| {
            let parens = from.parens().level(Some(from.paren), level - from.base());
            parens.take_while(|paren| paren.node < end).count()
        };
        let (from, to) = (first.placed.number(), self.placed.number());
        if from == to {
            return count(first, self.paren.node);
        }
        let mut between = 0;
        self.index.tree.find(from + 1, |before, sums| {
            let reaches_self = before.segments + sums.segments > to;
            if !reaches_self && i32::from(before.excess) + i32::from(sums.min_depth) == level {
                between += sums.min_count as usize;
            }
            reaches_self
        });
        let own =
            Cursor::at(self.index, self.placed, 0).map_or(0, |from| count(from, self.paren.node));
        count(first, u32::MAX) + between + own
    }

    /// The sibling that is `count` places later.
    pub(super) fn nth_sibling(self, mut count: usize) -> Option<Cursor<'a>> {
        let level = self.level();
        let mut from = self;
        loop {
            for paren in from.parens().level(Some(from.paren), level - from.base()) {
                if paren.depth() + from.base() < level {
                    return None;
                }
                if count == 0 {
                    return Some(from.moved(paren));
                }
                count -= 1;
            }
            let placed = self.index.tree.find(from.placed.number() + 1, |before, sums| {
                let lowest = i32::from(before.excess) + i32::from(sums.min_depth);
                let passes = lowest == level && sums.min_count as usize <= count;
                if passes {
                    count -= sums.min_count as usize;
                }
                lowest <= level && !passes
            })?;
            from = Cursor::at(self.index, placed, 0)?;
        }
    }

    pub(super) fn first(index: &'a AnyIndex<'a>) -> Option<Cursor<'a>> {
        Cursor::at(index, index.tree.find(0, |_, sums| sums.nodes > 0)?, 0)
    }

    /// Node number `node` of a segment.
    pub(super) fn at(
        index: &'a AnyIndex<'a>,
        placed: PlacedSegment<'a>,
        node: u32,
    ) -> Option<Cursor<'a>> {
        let nodes = &placed.segment.nodes;
        let paren = nodes.parens().nth(node)?;
        Some(Cursor {
            index,
            placed,
            paren,
            interest_bit: nodes.positions().bit(node as usize, None) as u32,
        })
    }

    /// The last node before node number `node` of a segment, which need not exist.
    pub(super) fn before(
        index: &'a AnyIndex<'a>,
        placed: PlacedSegment<'a>,
        node: u32,
    ) -> Option<Cursor<'a>> {
        if node > 0 {
            return Cursor::at(index, placed, node - 1);
        }
        let placed = index.tree.rfind(placed.number(), |_, sums| sums.nodes > 0)?;
        Cursor::at(index, placed, placed.segment.nodes.len() - 1)
    }

    /// The next node in document order.
    #[inline(always)]
    pub(super) fn next(self) -> Option<Cursor<'a>> {
        match self.next_in_segment() {
            None => self.in_later_segment(i16::MAX.into()),
            next => next,
        }
    }

    #[inline(always)]
    pub(super) fn next_in_segment(self) -> Option<Cursor<'a>> {
        let paren = self.parens().next(self.paren)?;
        let interest_bit =
            self.placed.segment.nodes.positions().next_bit(self.interest_bit as usize)?;
        Some(Cursor { paren, interest_bit: interest_bit as u32, ..self })
    }

    pub(super) fn last_descendant(self) -> Cursor<'a> {
        let last = match self.forward(self.level()) {
            Some(after) if after.placed.number() == self.placed.number() => {
                self.parens().previous(after.paren).map(|paren| self.moved(paren))
            }
            Some(after) => Cursor::before(self.index, after.placed, after.paren.node),
            None => {
                let end = self.index.tree.at_offset(usize::MAX);
                end.and_then(|end| Cursor::before(self.index, end, end.segment.nodes.len()))
            }
        };
        last.unwrap_or(self)
    }

    /// The first later node that is at most `level` deep.
    #[inline]
    fn forward(self, level: i32) -> Option<Cursor<'a>> {
        let parens = self.parens();
        match parens.next(self.paren).and_then(|next| parens.find(next, level - self.base())) {
            Some(paren) => Some(self.moved(paren)),
            None => self.in_later_segment(level),
        }
    }

    #[cold]
    fn in_later_segment(self, level: i32) -> Option<Cursor<'a>> {
        let placed = self
            .index
            .tree
            .find(self.placed.number() + 1, |before, sums| sums.reaches(before, level))?;
        let first = Cursor::at(self.index, placed, 0)?;
        Some(first.moved(first.parens().find(first.paren, level - first.base())?))
    }

    /// The last earlier node that is at most `level` deep.
    pub(super) fn backward(self, level: i32) -> Option<Cursor<'a>> {
        let parens = self.parens();
        if let Some(paren) =
            parens.previous(self.paren).and_then(|from| parens.rfind(from, level - self.base()))
        {
            return Some(self.moved(paren));
        }
        let placed = self
            .index
            .tree
            .rfind(self.placed.number(), |before, sums| sums.reaches(before, level))?;
        let last = Cursor::at(self.index, placed, placed.segment.nodes.len() - 1)?;
        Some(last.moved(last.parens().rfind(last.paren, level - last.base())?))
    }

    #[inline(always)]
    fn moved(self, paren: Paren) -> Cursor<'a> {
        let known = (self.paren.node as usize, self.interest_bit as usize);
        let interest_bit =
            self.placed.segment.nodes.positions().bit(paren.node as usize, Some(known));
        Cursor { paren, interest_bit: interest_bit as u32, ..self }
    }

    #[inline]
    fn parens(self) -> Parens<'a> {
        self.placed.segment.nodes.parens()
    }

    /// The depth at the start of the segment.
    #[inline]
    fn base(self) -> i32 {
        self.placed.before.excess.into()
    }

    #[inline]
    pub(super) fn level(self) -> i32 {
        self.base() + self.paren.depth()
    }

    /// The node's number in document order.
    #[inline]
    pub(super) fn number(self) -> u32 {
        self.placed.before.nodes + self.paren.node
    }
}

/// Two cursors of one index are equal if they are at the same node.
impl PartialEq for Cursor<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::addr_eq(self.index, other.index) && self.number() == other.number()
    }
}

impl Eq for Cursor<'_> {}

impl fmt::Debug for Cursor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.kind(), self.range())
    }
}
