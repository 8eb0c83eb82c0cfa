//! Anchors and aliases. An alias means the nearest earlier anchor of its name in its document.

use std::{borrow::Cow, collections::HashSet, ops::Range};

use super::{AnyIndex, Cursor, problems::notes, segment::Note, tree::PlacedSegment};
use crate::{Error, Kind, bytes::lossy, fault::Fault, oracle::Mark};

impl<'a> Cursor<'a> {
    /// Whether the node has an anchor.
    pub fn is_anchor(self) -> bool {
        self.properties().anchor.is_some()
    }

    /// Whether the node is an alias.
    pub fn is_alias(self) -> bool {
        self.kind() == Kind::Alias
    }

    /// The bytes of the node's `&name` token.
    pub fn anchor_range(self) -> Option<Range<usize>> {
        Some(self.absolute(self.properties().anchor?))
    }

    /// The name of the node's anchor.
    pub fn anchor_name(self) -> Option<Cow<'a, str>> {
        Some(lossy(name(self.index, self.anchor_range()?)))
    }

    /// The name that an alias refers to.
    pub fn alias_name(self) -> Option<Cow<'a, str>> {
        self.is_alias().then(|| lossy(name(self.index, self.content_range())))
    }

    /// The node that an alias refers to. `None` if this is no alias, or no anchor precedes it.
    pub fn resolve_alias(self) -> Option<Cursor<'a>> {
        let index = self.index;
        let wanted = self.is_alias().then(|| name(index, self.content_range()))?;
        let mut anchors = self.earlier_anchor_notes();
        let (placed, note) = anchors.find(|&(placed, note)| {
            usize::from(note.len) == wanted.len() + 1
                && name(index, placed.range_of(note)) == wanted
        })?;
        owner(index, placed, note)
    }

    /// The nodes with an anchor, from this one back to the start of its document.
    pub fn earlier_anchors(self) -> impl Iterator<Item = Cursor<'a>> {
        self.earlier_anchor_notes()
            .filter_map(move |(placed, note)| owner(self.index, placed, note))
    }

    /// The aliases that refer to this node.
    pub fn aliases(self) -> impl Iterator<Item = Cursor<'a>> {
        let index = self.index;
        let anchor = self.anchor_range().unwrap_or(0..0);
        let end = if anchor.is_empty() { 0 } else { document_end(self) };
        let (start, wanted) = (anchor.start, name(index, anchor));
        let first = index.tree.at_offset(start).map_or(0, |placed| placed.number());
        notes(index, first, |sums| sums.has_notes)
            .filter(|(_, note)| matches!(note.mark, Mark::Anchor | Mark::Alias))
            .take_while(move |(placed, note)| placed.range_of(note).start < end)
            .filter(move |(placed, note)| {
                let range = placed.range_of(note);
                range.start > start && name(index, range) == wanted
            })
            .take_while(|(_, note)| note.mark == Mark::Alias)
            .filter_map(move |(placed, note)| owner(index, placed, note))
    }

    fn earlier_anchor_notes(self) -> impl Iterator<Item = (PlacedSegment<'a>, &'a Note)> {
        let tree = &self.index.tree;
        let (start, end) = (self.document().start(), self.content_start());
        let previous = move |placed: &PlacedSegment<'a>| {
            (placed.range().start > start)
                .then(|| tree.rfind(placed.number(), |_, sums| sums.has_notes))?
        };
        std::iter::successors(Some(self.placed), previous)
            .flat_map(|placed| placed.segment.notes.iter().rev().map(move |note| (placed, note)))
            .filter(move |(placed, note)| {
                note.mark == Mark::Anchor && (start..end).contains(&placed.range_of(note).start)
            })
    }
}

pub(super) fn first_undefined_alias<'a>(index: &'a AnyIndex<'a>) -> Option<Error> {
    let mut defined = HashSet::new();
    let mut end = 0;
    for (placed, note) in notes(index, 0, |sums| sums.has_notes)
        .filter(|(_, note)| matches!(note.mark, Mark::Anchor | Mark::Alias))
    {
        let range = placed.range_of(note);
        if range.start >= end {
            defined.clear();
            end = document_end(owner(index, placed, note)?);
        }
        if note.mark == Mark::Anchor {
            defined.insert(name(index, range));
        } else if !defined.contains(&name(index, range.clone())) {
            return Some(Error::new(range, Fault::UndefinedAlias));
        }
    }
    None
}

/// Where the document after that of `node` starts.
fn document_end(node: Cursor<'_>) -> usize {
    node.document().next_sibling().map_or(usize::MAX, Cursor::start)
}

/// The name in an `&name` or `*name` token.
fn name<'a>(index: &'a AnyIndex<'a>, token: Range<usize>) -> Cow<'a, [u8]> {
    index.text.read(token.start + 1..token.end)
}

/// The node that comes after a note.
fn owner<'a>(
    index: &'a AnyIndex<'a>,
    placed: PlacedSegment<'a>,
    note: &Note,
) -> Option<Cursor<'a>> {
    Cursor::at(index, placed, note.node)
        .or_else(|| Cursor::before(index, placed, note.node)?.next())
}
