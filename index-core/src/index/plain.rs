//! The ends of everyday YAML scalars, for a [`Walk`](super::Walk).
//!
//! A cursor asks the text for a piece, searches the notes and looks for a comment, all for one leaf.
//! A walk only goes forward, so it keeps the piece, and how far there is no note and no `#`.

use super::Cursor;
use crate::scalar::extent;

/// How far ahead a `#` is sought. A walk may be over after a few nodes.
const REACH: usize = 1 << 10;

#[derive(Clone, Debug, Default)]
pub(super) struct PlainLeaves<'a> {
    piece: &'a [u8],
    piece_start: usize,
    /// No `#` comes between the latest leaf and this offset.
    next_hash: usize,
    /// No note follows a node from the latest leaf up to the one with this number.
    next_noted: u32,
}

impl<'a> PlainLeaves<'a> {
    /// The end of `leaf`, which is in block style and at `start`. `next` is in the same segment.
    /// `None` if the leaf is not an everyday scalar.
    #[inline(always)]
    pub(super) fn end(
        &mut self,
        leaf: Cursor<'a>,
        start: usize,
        next: Cursor<'a>,
    ) -> Option<usize> {
        if leaf.placed.segment.recovered || next.level() <= 1 || self.is_noted(leaf) {
            return None;
        }
        let length = next.start() - start;
        let context = self.text(leaf, start, length + extent::CONTEXT)?;
        if length == 0 || matches!(context[0], b'&' | b'!' | b'*' | b'[' | b'{') {
            return None;
        }
        if self.next_hash < start + length {
            let ahead = &context[..context.len().min(length + REACH)];
            self.next_hash = start + memchr::memchr(b'#', ahead).unwrap_or(ahead.len());
        }
        let context = &context[..length + extent::CONTEXT];
        let quick = extent::from_behind(context, length, self.next_hash < start + length);
        Some(start + quick.unwrap_or_else(|| extent::yaml_leaf(context, length, false)))
    }

    /// The text from `start` on, if at least `length` bytes are in one piece.
    #[inline(always)]
    fn text(&mut self, leaf: Cursor<'a>, start: usize, length: usize) -> Option<&'a [u8]> {
        if start >= self.piece_start + self.piece.len() && start < leaf.index.text.len() {
            (self.piece, self.piece_start) = (leaf.index.text.piece(start), start);
        }
        self.piece.get(start - self.piece_start..).filter(|text| text.len() >= length)
    }

    #[inline(always)]
    fn is_noted(&mut self, leaf: Cursor<'a>) -> bool {
        if leaf.number() >= self.next_noted {
            let segment = leaf.placed.segment;
            let later = segment.notes.partition_point(|note| note.node <= leaf.paren.node);
            let count = segment.notes.get(later).map_or(segment.nodes.len(), |note| note.node);
            self.next_noted = leaf.placed.before.nodes + count - 1;
        }
        leaf.number() == self.next_noted
    }
}
