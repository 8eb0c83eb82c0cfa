//! An action on a line of its own is not a node, but a reader sees it as part of the key that it is
//! indented under.

use base::{
    Document,
    text::{Unit, is_blank},
};
use semi_index::Cursor;

use crate::Template;

/// How many lines above an action are searched for its key.
const MAX_LINES: usize = 500;

/// A place in the key that the action at `offset` hangs from, if it does. It reads only the lines
/// above, since it runs at every move of the cursor.
pub fn key_above(document: &Document, offset: usize) -> Option<usize> {
    let text =
        (document.is_template() && document.language().is_yaml()).then(|| document.text())?;
    let is_action =
        |at| matches!(&[text.byte(at), text.byte(at + 1)], b"{{" | b"{%" | b"<%" | b"${" | b"%{");
    let number = text.line_of(offset);
    let own = text.line_range(number);
    let start = text.skip(own.start, is_blank);
    let is_node = |node: Cursor<'_>| node.kind().is_leaf() && node.range().contains(&start);
    if !is_action(start) || document.index.locate_offset(start).is_some_and(is_node) {
        return None;
    }
    let mut lines =
        (number.saturating_sub(MAX_LINES)..number).rev().map(|line| text.line_range(line));
    let line = lines.find(|line| {
        let content = text.skip(line.start, |byte| is_blank(byte) || byte == b'-');
        let is_outer = content < line.end && content - line.start < start - own.start;
        is_outer && text.byte(content) != b'#' && !is_action(content)
    })?;
    let colon = text.skip_back(line.end, is_blank) - 1;
    (text.byte(colon) == b':').then(|| colon.saturating_sub(1))
}

impl Template {
    /// The `end` of the entry at `start`, moved over the actions that hang from it.
    pub fn end_with_actions(&self, start: usize, mut end: usize) -> usize {
        let later = self.actions_in(end..usize::MAX).iter().take(MAX_LINES);
        for action in later {
            let is_next =
                self.text.skip(end, |byte| byte.is_ascii_whitespace()) == action.range.start;
            if !is_next
                || action.starts_line && self.column(action.range.start) <= self.column(start)
            {
                break;
            }
            end = action.range.end;
        }
        end
    }

    fn column(&self, offset: usize) -> usize {
        self.text.position(offset, Unit::Byte).column
    }
}
