//! Documents, their markers, and the comments and empty lines around them.
//!
//! Between entries, an empty line always stays. At the end of a document prettier keeps one only in
//! some cases, and a file that it has formatted must not change, so those cases are spelled out here.

use super::{Gap, Place, Printer};
use crate::{
    comments::Comment,
    text,
    tree::{NodeKind, Subtree},
};

const TOP: Place = Place { indent: 0, parent: 0, after: 0 };

impl<'a> Printer<'a> {
    pub(super) fn stream(&mut self) {
        let (mut value, mut is_ignored) = (None, false);
        for root in self.tree.roots().filter(|root| !root.is_absent()) {
            if root.kind == NodeKind::Marker {
                let is_start = self.tree.text_of(&root) == "---";
                is_ignored = self.end_section(value.take(), Some(root)) && is_start;
                self.start_line(root.start(), 0);
                self.marker(root);
                continue;
            }
            if std::mem::take(&mut is_ignored) {
                let start = self.tree.outer_start(&root);
                self.comment_lines(start, 0);
                self.start_line(start, 0);
                self.verbatim(start..root.end(), 0);
            } else {
                self.node_on_new_line(root, TOP);
            }
            self.trailing_comment(root.end());
            value = Some(root);
        }
        self.end_section(value, None);
        let rest = &self.tree.text.as_bytes()[self.copied_to..];
        if self.gap == Gap::AsWritten && text::ends_with_empty_line(rest) {
            self.out.new_line(0);
        }
    }

    fn marker(&mut self, marker: Subtree<'_>) {
        for (number, word) in self.tree.text_of(&marker).split_ascii_whitespace().enumerate() {
            self.out.push(if number > 0 { " " } else { "" });
            self.out.push(word);
        }
        self.gap = if self.trailing_comment(marker.end()) { Gap::AsWritten } else { Gap::Break };
    }

    /// Writes the comments between a document's `value` and the `next` marker or the end of the text,
    /// and sets the gap after them. Returns true if the last comment is `# prettier-ignore`.
    fn end_section(&mut self, value: Option<Subtree<'_>>, next: Option<Subtree<'_>>) -> bool {
        let end = next.map_or(usize::MAX, |marker| marker.start());
        let is_last = next.is_none_or(|marker| marker.end() == self.last_marker_end());
        let count = self.comments.0.iter().take_while(|comment| comment.start < end).count();
        if count == 0 {
            let is_wide = !self.out.fits(0);
            let stays = value.is_some_and(|value| {
                self.ends_in_trailing_comment(value)
                    || !is_last && value.is_block_collection() && self.is_tall(value, is_wide)
            });
            self.keep_empty_line_if(stays);
            return false;
        }
        if let Some(value) = value {
            self.gap_before_final_comments(value, is_last);
        }
        let is_directive = next.is_some_and(|marker| self.tree.text_of(&marker).starts_with('%'));
        let follows_directive = value.is_none() && self.follows_directive(end);
        let is_ignored = self.comment_lines(end, 0);
        let is_alone = count == 1 && value.is_none() && !is_directive && !follows_directive;
        let stays = !is_alone || !self.out.fits(0);
        self.keep_empty_line_if(stays);
        is_ignored
    }

    fn gap_before_final_comments(&mut self, value: Subtree<'_>, is_last: bool) {
        let last = value.last_leaf();
        if last.is_block_scalar() && !self.has_written_comment_after(last.end()) {
            if !self.keeps_empty_lines(last) {
                self.out.new_line(0);
            }
            self.gap = Gap::Break;
        } else {
            let stays = value.kind == NodeKind::BlockMapping
                || value.kind == NodeKind::BlockSequence && !is_last
                || self.ends_in_trailing_comment(value);
            self.keep_empty_line_if(stays);
        }
    }

    fn keep_empty_line_if(&mut self, stays: bool) {
        if !stays && self.gap == Gap::AsWritten {
            self.gap = Gap::Break;
        }
    }

    /// The end of the `...` that ends the text, if one does.
    fn last_marker_end(&self) -> usize {
        let last = self.tree.nodes.last().filter(|node| node.kind == NodeKind::Marker);
        last.filter(|marker| self.tree.text_of(marker) == "...").map_or(0, |marker| marker.end())
    }

    fn follows_directive(&self, end: usize) -> bool {
        self.comments.peek(|next| next.start < end && next.after > 0).is_some_and(|next| {
            self.tree.text[text::line_start(self.tree.text, next.after)..].starts_with('%')
        })
    }

    fn written_comments(&self) -> &'a [Comment<'a>] {
        &self.tree.comments[..self.tree.comments.len() - self.comments.0.len()]
    }

    fn has_written_comment_after(&self, offset: usize) -> bool {
        self.written_comments().last().is_some_and(|last| last.start >= offset)
    }

    /// Returns true if the last thing written is a comment on the last line of `value`.
    fn ends_in_trailing_comment(&self, value: Subtree<'_>) -> bool {
        self.written_comments()
            .last()
            .is_some_and(|last| last.start >= value.end() && !last.starts_line)
    }

    /// Returns true if the block collection `value` needs several lines by itself, and not only
    /// through the collection under its one key. `is_wide` tells that its last line is too long.
    fn is_tall(&self, value: Subtree<'_>, is_wide: bool) -> bool {
        let mut node = value;
        while node.is_block_collection() {
            let mut entries = node.entries();
            let Some((key, first)) = entries.next() else { break };
            let start = self.entry_start(key, first);
            if entries.next().is_some() || self.has_comment_right_before(start) {
                return true;
            }
            if key.is_some() {
                return is_wide && !first.is_block_collection() && !self.has_forced_break(first);
            }
            node = first;
        }
        is_wide || self.has_written_comment_after(value.start()) || self.has_forced_break(node)
    }

    fn has_comment_right_before(&self, start: usize) -> bool {
        let comments = self.written_comments();
        let before = comments[..comments.partition_point(|comment| comment.start < start)].last();
        before.is_some_and(|last| {
            last.starts_line
                && self.tree.text[last.start + last.text.len()..start].trim_ascii().is_empty()
        })
    }
}
