//! Places the comments of JSON.
//!
//! A comment that starts its line belongs to what follows it, and one that ends its line to what
//! precedes it. Any other stays on its side of the comma.

use super::Printer;
use crate::{
    comments::Comment,
    text::{self, BLANKS},
    tree::Subtree,
};

impl Printer<'_> {
    /// Writes the comments before `start`, each with the white space after it. Returns true if
    /// the last of them is `prettier-ignore`.
    #[inline]
    pub(super) fn leading_comments(&mut self, start: usize, indent: usize) -> bool {
        let mut is_ignored = false;
        while let Some(comment) = self.comments.take_before(start) {
            self.comment(comment, indent);
            is_ignored = comment.is_ignore();
            let next = self.comments.peek(|next| next.start < start).map_or(start, |c| c.start);
            if self.has_empty_line(comment.start, next, false) {
                self.out.new_line(0);
            }
            if comment.ends_line { self.out.new_line(indent) } else { self.out.push(" ") }
        }
        is_ignored
    }

    /// Writes the comma and the comments on the line of an entry that ends at `end`. Returns true
    /// if a `//` comment ends that line.
    #[inline]
    pub(super) fn trailing_comments(&mut self, end: usize, has_comma: bool, indent: usize) -> bool {
        let mut line_comment = None;
        while line_comment.is_none()
            && let Some(comment) = self.comments.take(|comment| is_trailing(comment, end))
        {
            if comment.is_block() {
                self.out.push(" ");
                self.comment(comment, indent);
            } else {
                line_comment = Some(comment);
            }
        }
        if has_comma {
            self.out.push(",");
        }
        if let Some(comment) = line_comment {
            self.out.push(" ");
            self.out.push(comment.text);
        }
        line_comment.is_some()
    }

    /// Writes the comments after the last entry of what ends at `end`, each on a new line.
    pub(super) fn closing_comments(&mut self, end: usize, indent: usize, starts_text: bool) {
        let mut starts_text = starts_text;
        while let Some(comment) = self.comments.take_before(end) {
            if !std::mem::take(&mut starts_text) {
                let before = self.tree.text[..comment.start].trim_ascii_end();
                let follows_bracket = before.len() == comment.after && before.ends_with(['[', '{']);
                if !follows_bracket && self.has_empty_line(0, comment.start, false) {
                    self.out.new_line(0);
                }
                self.out.new_line(indent);
            }
            self.comment(comment, indent);
        }
    }

    /// Writes a key, its colon, and the comments before its value. Returns the value's indentation.
    pub(super) fn key_with_comments(
        &mut self,
        key: Subtree<'_>,
        value: Subtree<'_>,
        indent: usize,
    ) -> usize {
        let start = value.start();
        while let Some(comment) =
            self.comments.take(|next| next.start < start && next.ends_line && !next.starts_line)
        {
            self.comment(comment, indent);
            self.out.new_line(indent);
        }
        self.scalar(key);
        while let Some(comment) =
            self.comments.take(|next| next.after <= key.end() && is_inline(next))
        {
            self.out.push(" ");
            self.out.push(comment.text);
        }
        self.out.push(":");
        let mut before_value = self.comments.0.iter().take_while(|next| next.start < start);
        let mut indent = indent;
        if before_value.any(|comment| comment.ends_line) {
            indent += self.options.indent_width;
            self.out.new_line(indent);
        } else {
            self.out.push(" ");
        }
        self.leading_comments(start, indent);
        indent
    }

    /// Like `try_one_line`, with the comments on both sides of `node`.
    #[inline]
    pub(super) fn try_with_comments(&mut self, node: Subtree<'_>) -> bool {
        if !self.try_inline_comments(node.start()) || !self.try_one_line(node) {
            return false;
        }
        while let Some(comment) = self.comments.take(|comment| is_trailing(comment, node.end())) {
            if !comment.is_block() || text::has_break(comment.text) {
                return false;
            }
            self.out.push(" ");
            self.out.push(comment.text);
        }
        true
    }

    /// Writes the comments before `start` on the current line. Returns false if one needs more.
    #[inline]
    pub(super) fn try_inline_comments(&mut self, start: usize) -> bool {
        while let Some(comment) = self.comments.take_before(start) {
            if !is_inline(comment) || comment.is_ignore() {
                return false;
            }
            self.out.push(comment.text);
            self.out.push(" ");
        }
        true
    }

    /// Writes the comment in an empty collection that ends at `end`, if there is one. Returns false
    /// if the collection needs more than one line.
    pub(super) fn try_lone_comment(&mut self, end: usize) -> bool {
        let is_short = |comment: &Comment<'_>| comment.is_block() && !text::has_break(comment.text);
        if let Some(comment) = self.comments.take(|next| next.start < end && is_short(next)) {
            self.out.push(comment.text);
        }
        !self.comments.any_before(end)
    }

    /// If each line of a `/* … */` comment starts with a star, the stars are lined up.
    fn comment(&mut self, comment: &Comment<'_>, indent: usize) {
        let mut lines = text::lines(comment.text).map(|line| line.trim_matches(BLANKS));
        if !text::lines(comment.text).skip(1).all(|line| line.trim_start().starts_with('*')) {
            return self.verbatim(comment.text);
        }
        self.out.push(lines.next().unwrap_or_default());
        for line in lines {
            self.out.new_line(indent);
            self.out.push(" ");
            self.out.push(line);
        }
    }
}

/// Returns true if `comment` belongs on the last line of the node that ends at `end`.
fn is_trailing(comment: &Comment<'_>, end: usize) -> bool {
    comment.after <= end && !comment.starts_line && (comment.ends_line || !comment.follows_comma)
}

/// Returns true if what follows `comment` can stay on the line where the comment starts.
fn is_inline(comment: &Comment<'_>) -> bool {
    !comment.ends_line && !text::has_break(comment.text)
}
