//! From an offset to the node that a reader means by it.

use super::{AnyIndex, Cursor, Index};
use crate::{
    Kind, Text,
    bytes::{is_blank, is_break, is_space},
    text,
};

impl<T: Text> Index<T> {
    /// The innermost node at `offset`. `None` only if there are no documents.
    ///
    /// A line's indentation and dash belong to what the line starts, and the rest of a line to what
    /// it ends with. A line between two entries belongs to their collection.
    pub fn locate_offset(&self, offset: usize) -> Option<Cursor<'_>> {
        let text: &dyn Text = &self.text;
        let mut offset = offset.min(text.len());
        let indentation = text::skip_back(text, 0..offset, is_blank);
        let has_indentation = !self.language().is_table();
        if has_indentation && (indentation == 0 || is_break(text::byte_at(text, indentation - 1))) {
            offset = text::skip(text, offset..usize::MAX, is_blank);
        }
        let Some(latest) = latest_at(self, offset) else { return Cursor::first(self) };
        let mut end = if latest.has_children() { latest.start() } else { latest.own_end() };
        if offset < end {
            return Some(latest);
        }
        let next = latest.next();
        if let Some(next) = next.filter(|&next| is_at_indicator(text, end, offset, next)) {
            return Some(next);
        }
        if latest.has_children() {
            return Some(latest);
        }
        // Climb out of the nodes that end before the offset, as far as they have no more children.
        let line_start = text::skip_back(text, end..offset, |byte| !is_break(byte));
        let mut node = latest;
        let mut on_line = (line_start == end).then_some(latest);
        while let Some(parent) = node.parent() {
            if next.is_some_and(|next| next.depth() == node.depth()) {
                return Some(on_line.unwrap_or(if node.is_key() { node } else { parent }));
            }
            let parent_end = parent.end_after(end, latest);
            if parent_end > offset {
                return Some(
                    on_line.filter(|_| offset == end || offset + 1 < parent_end).unwrap_or(parent),
                );
            }
            if parent_end > end && parent_end > line_start {
                on_line = Some(parent);
            }
            (node, end) = (parent, parent_end);
        }
        Some(on_line.unwrap_or(node))
    }
}

/// Whether `offset` is at or after the `-` or `?` that introduces `next`, given that the text from
/// `gap` up to `next` holds no node.
fn is_at_indicator(text: &dyn Text, gap: usize, offset: usize, next: Cursor<'_>) -> bool {
    let at = text::skip_back(text, gap..offset + 1, is_blank);
    let before = text::skip_back(text, gap..at.saturating_sub(1), is_blank);
    at > gap
        && matches!(text::byte_at(text, at - 1), b'-' | b'?')
        && is_space(text::byte_at(text, at))
        && (before == gap || is_break(text::byte_at(text, before - 1)))
        && next
            .parent()
            .is_some_and(|parent| matches!(parent.kind(), Kind::BlockSequence | Kind::BlockMapping))
}

/// The last node that starts at or before `offset`.
fn latest_at<'a>(index: &'a AnyIndex<'a>, offset: usize) -> Option<Cursor<'a>> {
    let placed = index.tree.at_offset(offset)?;
    let nodes = &placed.segment.nodes;
    let count = nodes
        .positions()
        .rank((offset - placed.range().start).saturating_add_signed(-nodes.bias()));
    let mut latest = Cursor::before(index, placed, count as u32)?;
    // The first nodes of a later segment may start before it.
    while let Some(next) = latest.next().filter(|next| next.start() <= offset) {
        latest = next;
    }
    Some(latest)
}
