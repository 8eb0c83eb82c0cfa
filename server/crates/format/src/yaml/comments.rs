//! Places the comments of YAML.

use super::{Gap, Printer};
use crate::{comments::Comment, text, tree::Subtree};

impl Printer<'_> {
    /// Writes the comments before `start`, a line each. Returns true if the last of them is
    /// `# prettier-ignore`.
    #[inline]
    pub(super) fn comment_lines(&mut self, start: usize, indent: usize) -> bool {
        let mut is_ignored = false;
        while let Some(comment) = self.comments.take_before(start) {
            self.comment_line(comment, indent);
            is_ignored = comment.is_ignore();
        }
        is_ignored
    }

    /// The same, with no empty line after any of them.
    pub(super) fn tight_comment_lines(&mut self, start: usize, indent: usize) -> bool {
        let mut is_ignored = false;
        while let Some(comment) = self.comments.take_before(start) {
            self.comment_line(comment, indent);
            (self.gap, is_ignored) = (Gap::Break, comment.is_ignore());
        }
        is_ignored
    }

    /// Returns true if the item whose dash is at `dash` has comments above it, and below it has one
    /// that is indented under the dash but not under an entry of `value`.
    #[inline]
    pub(super) fn is_between_comments(&self, dash: usize, value: Subtree<'_>) -> bool {
        if !self.comments.any_before(dash) || value.last_leaf().is_block_scalar() {
            return false;
        }
        let column = |offset| text::column(self.tree.text, offset);
        let columns = self.comment_lines_after(value.end()).map(|comment| column(comment.start));
        let mut inner = columns.take_while(|&own| own > column(dash));
        inner.any(|own| !value.is_block_collection() || own <= column(value.start()))
    }

    /// The comments on lines of their own between the token that ends at `end` and the next one.
    fn comment_lines_after(&self, end: usize) -> impl Iterator<Item = &Comment<'_>> {
        let later = &self.comments.0[self.comments.0.partition_point(|next| next.start < end)..];
        later.iter().take_while(move |next| next.after <= end).filter(|next| next.starts_line)
    }

    fn comment_line(&mut self, comment: &Comment<'_>, indent: usize) {
        self.start_line(comment.start, indent);
        self.out.push(comment.text);
    }

    /// Returns true if a comment ends the line of the token that ends at `end`.
    #[inline]
    pub(super) fn has_trailing_comment(&self, end: usize) -> bool {
        self.comments.peek(|comment| comment.after <= end && !comment.starts_line).is_some()
    }

    /// Writes the comment that ends the line of the token that ends at `end`, if there is one.
    #[inline]
    pub(super) fn trailing_comment(&mut self, end: usize) -> bool {
        let is_there = self.has_trailing_comment(end);
        if is_there {
            self.append_comment();
        }
        is_there
    }

    /// Writes the next comment at the end of the current line.
    pub(super) fn append_comment(&mut self) {
        if let Some(comment) = self.comments.take(|_| true) {
            self.out.push(" ");
            self.out.push(comment.text);
        }
    }

    /// Writes the comments between a node's properties and its content, which is at `start`. A
    /// single one goes on the line of the properties. Returns true if there are any.
    pub(super) fn comments_after_properties(&mut self, start: usize, indent: usize) -> bool {
        match self.comments.0.iter().take_while(|comment| comment.start < start).take(2).count() {
            0 => return false,
            1 if !self.comments.0[0].is_ignore() => {
                self.append_comment();
                self.gap = Gap::AsWritten;
            }
            // The first entry of a block collection needs to see a `# prettier-ignore`.
            _ => {
                let is_ordinary = |next: &Comment<'_>| next.start < start && !next.is_ignore();
                while let Some(comment) = self.comments.take(is_ordinary) {
                    self.comment_line(comment, indent);
                }
            }
        }
        true
    }

    /// Returns true if the entry that ends at `end` has [inner comments](Self::inner_comments).
    #[inline]
    pub(super) fn has_inner_comments(&self, end: usize, collection_start: usize) -> bool {
        self.comments.peek(|next| next.after <= end).is_some()
            && self.comment_lines_after(end).next().is_some_and(|next| {
                self.is_inner(next, text::column(self.tree.text, collection_start))
            })
    }

    /// Writes the comments after an entry that ends at `end`, as far as they are indented more than
    /// the entry is.
    #[inline]
    pub(super) fn inner_comments(&mut self, end: usize, collection_start: usize, indent: usize) {
        let would_be_content = self.copied_to >= end && indent > self.copied_under;
        if self.comments.peek(|next| next.after <= end).is_none() || would_be_content {
            return;
        }
        let column = text::column(self.tree.text, collection_start);
        while let Some(comment) =
            self.comments.peek(|next| next.after <= end && self.is_inner(next, column))
        {
            self.comments.take(|_| true);
            self.comment_line(comment, indent);
        }
    }

    fn is_inner(&self, comment: &Comment<'_>, entry_column: usize) -> bool {
        text::column(self.tree.text, comment.start) > entry_column
    }
}
