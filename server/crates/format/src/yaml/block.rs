//! Block mappings and sequences.

use super::{Gap, Place, Printer, pair::Pair};
use crate::{
    ProseWrap, text,
    tree::{NodeKind, Subtree},
};

/// The width of `- `, `? ` and `: `.
pub(super) const INDICATOR_WIDTH: usize = 2;

impl Printer<'_> {
    /// Writes each entry of `node` after the pending gap, with its comments.
    pub(super) fn block_collection(&mut self, node: Subtree<'_>, indent: usize) {
        let properties = self.tree.properties(&node);
        let is_set = properties.is_some_and(|found| [found.first, found.second].contains(&"!!set"));
        for (key, value) in node.entries() {
            if key.is_some_and(|key| self.try_simple_pair(key, value, indent)) {
                continue;
            }
            let start = self.entry_start(key, value);
            let is_first = start == node.start();
            let is_ignored = if key.is_none() && !is_first && self.is_between_comments(start, value)
            {
                self.tight_comment_lines(start, indent)
            } else {
                self.comment_lines(start, indent)
            };
            self.start_line(start, indent);
            let mut inner = indent + INDICATOR_WIDTH;
            match key {
                // A comment above the first entry is about the whole collection.
                _ if is_ignored && is_first && properties.is_none() => {
                    self.verbatim(node.range(), indent);
                    self.trailing_comment(node.end());
                    return;
                }
                _ if is_ignored => self.verbatim(start..value.end(), indent),
                Some(key) => {
                    let pair = Pair { key, value, block_start: Some(node.start()), is_set };
                    inner = self.pair(pair, Place { indent, parent: indent, after: 0 });
                }
                None => self.after_indicator("-", value, indent),
            }
            self.trailing_comment(value.end());
            self.inner_comments(value.end(), node.start(), inner);
        }
    }

    /// Copies an entry like `key: value`, with two plain scalars on one line and no comment near.
    /// Half of all lines are such, and the general way would give the same result.
    #[inline]
    fn try_simple_pair(&mut self, key: Subtree<'_>, value: Subtree<'_>, indent: usize) -> bool {
        let is_bare = |node: Subtree<'_>| node.kind == NodeKind::Plain && !node.has_properties();
        let is_simple = is_bare(value)
            && is_bare(key)
            && key.indicator().is_none()
            && self.options.prose_wrap == ProseWrap::Preserve
            && self.tree.text.as_bytes()[key.end()..value.start()] == *b": "
            && self.comments.peek(|next| next.after <= value.end()).is_none()
            && !text::has_break(self.tree.text_of(&value));
        if is_simple {
            self.start_line(key.start(), indent);
            self.out.push(&self.tree.text[key.start()..value.end()]);
        }
        is_simple
    }

    #[inline]
    pub(super) fn entry_start(&self, key: Option<Subtree<'_>>, value: Subtree<'_>) -> usize {
        let first =
            key.filter(|key| !key.is_absent() || key.indicator().is_some()).unwrap_or(value);
        first.indicator().unwrap_or_else(|| self.tree.outer_start(&first))
    }

    /// Writes `-`, `?` or `:` at column `indent`, and `node` after it.
    pub(super) fn after_indicator(&mut self, indicator: &str, node: Subtree<'_>, indent: usize) {
        self.out.push(indicator);
        if !node.is_absent() {
            self.out.push(" ");
            self.gap = Gap::None;
            let place = Place { indent: indent + INDICATOR_WIDTH, parent: indent, after: 0 };
            self.node_on_new_line(node, place);
        } else if indicator == "-" && self.has_trailing_comment(node.end()) {
            self.out.push(" ");
        }
    }
}
