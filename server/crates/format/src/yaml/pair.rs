//! A key and its value, in a block or flow mapping.

use super::{Gap, Place, Printer, block::INDICATOR_WIDTH};
use crate::{
    ProseWrap, output, text,
    tree::{NodeKind, Subtree},
};

/// YAML allows no longer key without a `?`.
const MAX_IMPLICIT_KEY: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) key: Subtree<'a>,
    pub(super) value: Subtree<'a>,
    /// The start of the mapping, if it is in block style.
    pub(super) block_start: Option<usize>,
    /// Whether a key without a value keeps its `?`.
    pub(super) is_set: bool,
}

impl Printer<'_> {
    /// Returns the indentation for comments under the value.
    #[inline]
    pub(super) fn pair(&mut self, pair: Pair<'_>, place: Place) -> usize {
        let Pair { key, value, .. } = pair;
        let colon = value.indicator();
        let needs_question_mark = match colon {
            Some(colon) => self.comments.any_before(colon),
            None => {
                pair.is_set
                    || self.comments.any_before(key.end())
                    || self.has_trailing_comment(key.end())
                    || key.is_bracketed()
            }
        };
        if needs_question_mark || !self.try_implicit_key(key) {
            self.after_indicator("?", key, place.indent);
            // Without its colon, the key would take the empty lines that follow.
            let is_open = self.keeps_empty_lines(key.last_leaf());
            let has_colon =
                |&colon: &usize| !value.is_absent() || is_open || self.comments.any_before(colon);
            if let Some(colon) = colon.filter(has_colon) {
                self.trailing_comment(key.end());
                if let Some(start) = pair.block_start {
                    self.inner_comments(key.end(), start, place.indent + INDICATOR_WIDTH);
                }
                self.comment_lines(colon, place.indent);
                self.out.new_line(place.indent);
                self.after_indicator(":", value, place.indent);
            }
            return place.indent + INDICATOR_WIDTH;
        }
        self.colon(key);
        let indent = place.indent + self.options.indent_width;
        self.value(pair, Place { indent, parent: place.indent, ..place });
        if self.is_level(value) { place.indent } else { indent }
    }

    /// Writes `key`, unless it needs a `?`.
    #[inline]
    fn try_implicit_key(&mut self, key: Subtree<'_>) -> bool {
        let text = self.tree.text_of(&key);
        let is_explicit = key.indicator().is_some();
        let is_bare = key.kind == NodeKind::Plain && !key.has_properties();
        if is_bare
            && self.options.prose_wrap == ProseWrap::Preserve
            && !is_explicit
            && !text::has_break(text)
        {
            self.out.push(text);
            return true;
        }
        if is_explicit && (key.is_block_collection() || key.is_block_scalar())
            || is_explicit && text.len() > MAX_IMPLICIT_KEY / 2 && self.is_too_long(key)
        {
            return false;
        }
        if !key.is_bracketed() && self.is_unbreakable(key) {
            self.node(key, Place { indent: 0, parent: 0, after: 0 });
            return true;
        }
        // At the end of a line, the colon that ends this key would be read as an indicator.
        if key.kind == NodeKind::Plain && text.ends_with(':') && !self.keeps_line_break(key) {
            if self.properties(key) {
                self.out.push(" ");
            }
            self.scalar_on_one_line(key);
            return true;
        }
        let mark = self.out.mark();
        let fits = self.try_one_line(key) && self.out.fits(1);
        if !fits {
            self.out.rewind(mark);
        }
        fits
    }

    fn is_too_long(&self, key: Subtree<'_>) -> bool {
        key.end() - self.tree.outer_start(&key) >= MAX_IMPLICIT_KEY
    }

    /// A colon may be part of the name of an alias, anchor or tag, so a space parts them.
    #[inline]
    pub(super) fn colon(&mut self, key: Subtree<'_>) {
        let ends_in_name = match key.kind {
            NodeKind::Alias => true,
            NodeKind::Empty => key.has_properties(),
            _ => false,
        };
        if ends_in_name {
            self.out.push(" ");
        }
        self.out.push(":");
    }

    /// Writes what follows the colon of an implicit key.
    #[inline]
    fn value(&mut self, pair: Pair<'_>, place: Place) {
        let value = pair.value;
        if value.is_absent() {
            return;
        }
        if value.is_block_collection() {
            return self.block_value(value, place);
        }
        let start = self.tree.outer_start(&value);
        if self.comments.any_before(start) {
            self.trailing_comment(start - 1);
        } else if self.has_comment_after_brackets(pair) {
            self.append_comment();
        } else if self.try_beside_key(pair, place) {
            return;
        }
        self.gap = Gap::Break;
        self.node_on_new_line(value, place);
    }

    /// Returns true for a list whose dashes stand level with its key.
    fn is_level(&self, value: Subtree<'_>) -> bool {
        value.kind == NodeKind::BlockSequence && !self.options.indent_sequences
    }

    fn block_value(&mut self, value: Subtree<'_>, place: Place) {
        let indent = if self.is_level(value) { place.parent } else { place.indent };
        self.gap = Gap::Break;
        let Some(properties) = self.tree.properties(&value) else {
            if let Some(colon) = value.indicator() {
                self.trailing_comment(colon + 1);
            }
            return self.block_collection(value, indent);
        };
        let mut before = self.comments.0.iter().take_while(|next| next.start < properties.start);
        let columns =
            [properties.first, properties.second].into_iter().filter(|name| !name.is_empty());
        let columns = columns.map(|name| 1 + output::width(name)).sum();
        if before.any(|comment| comment.starts_line) || !self.out.fits(columns) {
            self.trailing_comment(properties.start - 1);
            self.comment_lines(properties.start, place.indent);
            self.start_line(properties.start, place.indent);
        } else {
            self.out.push(" ");
        }
        self.node(value, Place { indent, ..place });
    }

    /// Returns true for `key: [ # comment`, where the comment is taken to be about the key.
    fn has_comment_after_brackets(&self, Pair { key, value, block_start, .. }: Pair<'_>) -> bool {
        if !value.is_bracketed() || value.has_properties() || block_start.is_none() {
            return false;
        }
        self.comments.peek(|next| next.start < value.end()).is_some_and(|comment| {
            let is_opening = |byte| matches!(byte, b'[' | b'{') || text::is_blank(byte);
            self.tree.text[value.start()..comment.start].bytes().all(is_opening)
                && !text::has_break(&self.tree.text[key.end()..value.start()])
        })
    }

    /// Writes a value that is no block collection on the line of its key, if it belongs there.
    #[inline]
    fn try_beside_key(&mut self, pair: Pair<'_>, place: Place) -> bool {
        let value = pair.value;
        let is_empty = value.is_bracketed() && value.descendant_count() == 0;
        if !value.is_block_scalar()
            && !is_empty
            && pair.block_start.is_some_and(|start| self.has_inner_comments(value.end(), start))
        {
            return false;
        }
        let mark = self.out.mark();
        self.out.push(" ");
        let has_comments = self.comments.any_before(value.start());
        let is_leaf = !value.is_bracketed() && !value.is_block_scalar();
        let is_simple = is_leaf && !has_comments && self.is_unbreakable(value);
        if !is_simple
            || self.options.prose_wrap == ProseWrap::Always && !self.is_unbreakable(pair.key)
        {
            let beside = self.out.mark();
            if !value.is_block_scalar() && self.try_flat(value, place) {
                return true;
            }
            self.out.rewind(beside);
            // A value that must take several lines starts here if its first line fits.
            let must_break = has_comments
                || self.has_trailing_comment(value.end())
                || self.has_forced_break(value);
            let fits = must_break && self.try_first_line(value, has_comments);
            self.out.rewind(if fits { beside } else { mark });
            if !fits {
                return false;
            }
        }
        self.node(value, place);
        true
    }

    /// Writes `node` up to the first place where a line may end. Returns true if that fits.
    fn try_first_line(&mut self, node: Subtree<'_>, has_comments: bool) -> bool {
        if self.properties(node) {
            if has_comments {
                return self.out.fits(0);
            }
            self.out.push(" ");
        }
        let text = self.tree.text_of(&node);
        match node.kind {
            NodeKind::BlockScalar { .. } => self.out.fits(super::block_scalar::header(text).len()),
            NodeKind::Plain | NodeKind::Quoted => self.first_piece_fits(node),
            _ => self.out.fits(if node.descendant_count() == 0 { 2 } else { 1 }),
        }
    }
}
