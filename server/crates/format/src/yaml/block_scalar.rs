//! Literal and folded block scalars.

use super::{Place, Printer};
use crate::{
    ProseWrap,
    text::{self, BLANKS},
    tree::{Node, Subtree},
};

impl Printer<'_> {
    /// `old_indent` is the column that the content has in the text.
    pub(super) fn block_scalar(&mut self, node: Subtree<'_>, old_indent: usize, place: Place) {
        let text = self.tree.text_of(&node);
        let header = header(text);
        let steps = header.find(|c: char| c.is_ascii_digit()).map(|at| &header[at..=at]);
        self.out.push(&header[..1]);
        self.out.push(steps.unwrap_or_default());
        self.out.push(header.trim_matches(|c| !matches!(c, '+' | '-')));
        if self.comments.any_before(node.end()) {
            self.append_comment();
        }
        // An indentation indicator stays, so the content keeps its distance from the parent.
        let indent = match steps.and_then(|steps| steps.parse::<usize>().ok()) {
            Some(_) if place.indent == 0 => old_indent,
            Some(steps) => place.parent + steps,
            None => place.parent + self.options.indent_width,
        };
        let is_refilled = header.starts_with('>') && self.options.prose_wrap != ProseWrap::Preserve;
        let mut can_continue = false;
        for line in text::lines(text).skip(1) {
            let content = line.get(old_indent..).unwrap_or_default();
            // The line breaks around an indented line are content.
            let is_prose = is_refilled && !content.is_empty() && !content.starts_with(BLANKS);
            if !(is_prose && can_continue) {
                self.out.new_line(if content.is_empty() { 0 } else { indent });
            }
            if is_prose {
                self.words(content, indent, can_continue);
            } else {
                self.out.push(content);
            }
            can_continue = is_prose && !content.ends_with(BLANKS);
        }
        (self.copied_to, self.copied_under) = (node.end(), place.parent);
    }

    /// Returns true for a block scalar with `+`, to which the empty lines after it belong.
    pub(super) fn keeps_empty_lines(&self, node: &Node) -> bool {
        node.is_block_scalar() && header(self.tree.text_of(node)).contains('+')
    }
}

/// The `|` or `>` that starts `scalar`, with its indicators.
pub(super) fn header(scalar: &str) -> &str {
    let is_indicator = |byte: &u8| matches!(byte, b'+' | b'-' | b'1'..=b'9');
    &scalar[..1 + scalar.bytes().skip(1).take_while(is_indicator).count()]
}
