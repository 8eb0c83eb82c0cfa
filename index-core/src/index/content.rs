//! What the text says about a node: its kind, its range and its value.

use std::{borrow::Cow, ops::Range};

use super::{Cursor, sink::ty, tree::PlacedSegment};
use crate::{
    Kind, Style, Text,
    bytes::{is_break, is_space, lossy},
    oracle::{Mark, template},
    scalar::{
        self,
        extent::{self, Properties},
    },
    text,
};

/// How much of an action is read in search of the closing bracket after it.
const MAX_ACTION: usize = 8 << 10;

/// What the index knows about the end of a leaf.
struct Bound {
    /// The leaf does not go beyond this.
    end: usize,
    is_exact: bool,
    /// The indentation of a block scalar whose text does not show it.
    indent: Option<usize>,
    /// Where the content starts, if the text does not show that.
    content: Option<usize>,
}

impl<'a> Cursor<'a> {
    /// The node's type.
    #[inline]
    pub fn kind(self) -> Kind {
        if self.index.options.language.is_table() {
            return if self.level() == 0 { Kind::Row } else { Kind::Scalar };
        }
        if self.level() == 0 {
            return Kind::Document;
        }
        if !self.index.options.language.is_yaml() {
            return if self.element().is_some() { Kind::Element } else { self.json_kind() };
        }
        let code = self.code();
        match (code & ty::FLOW != 0, code & ty::MAPPING_OR_EMPTY != 0, self.has_children()) {
            (true, true, _) => Kind::FlowMapping,
            (true, false, true) => Kind::FlowSequence,
            (false, true, true) => Kind::BlockMapping,
            (false, false, true) => Kind::BlockSequence,
            (false, true, false) => Kind::Scalar,
            (_, false, false) => match self.first_byte() {
                b'*' => Kind::Alias,
                b'[' => Kind::FlowSequence,
                _ => Kind::Scalar,
            },
        }
    }

    /// How the node is written, if it is a scalar.
    pub fn style(self) -> Option<Style> {
        (self.kind() == Kind::Scalar).then(|| {
            Style::of(&self.index.text.read(self.first_content_byte()), &self.index.options)
        })
    }

    /// The node's bytes, from its anchor or tag to its last content or its closing bracket.
    #[inline]
    pub fn range(self) -> Range<usize> {
        let end = if self.has_children() && self.element().is_none() {
            self.last_descendant().end_of_ancestor(self)
        } else {
            self.own_end()
        };
        self.start()..end
    }

    /// Like [`Cursor::range`], without the anchor and tag.
    pub fn content_range(self) -> Range<usize> {
        let range = self.range();
        self.content_start().min(range.end)..range.end
    }

    /// The text of [`Cursor::content_range`], quotes and escapes as written.
    pub fn raw_value(self) -> Cow<'a, [u8]> {
        self.index.text.read(self.content_range())
    }

    /// A scalar's value, with quotes, escapes, folding and chomping applied. It is not typed:
    /// `1` and `"1"` give the same.
    pub fn value(self) -> Option<Cow<'a, str>> {
        if self.kind() != Kind::Scalar {
            return None;
        }
        let options = &self.index.options;
        Some(lossy(match self.raw_value() {
            raw if Style::of(&raw, options).is_block() => Cow::Owned(self.block_value()),
            Cow::Borrowed(raw) => scalar::decode(raw, options),
            Cow::Owned(raw) => Cow::Owned(scalar::decode(&raw, options).into_owned()),
        }))
    }

    /// The node's tag as written, such as `!Ref` or `!!str`.
    pub fn tag(self) -> Option<Cow<'a, str>> {
        Some(lossy(self.index.text.read(self.absolute(self.properties().tag?))))
    }

    pub(super) fn absolute(self, range: Range<usize>) -> Range<usize> {
        self.start() + range.start..self.start() + range.end
    }

    /// The node's anchor and tag, with offsets from the node's start.
    #[inline]
    pub(super) fn properties(self) -> Properties {
        let text = &self.index.text;
        let may_have = self.index.options.language.is_yaml() && self.level() > 0;
        if !may_have || !matches!(text::byte_at(text, self.start()), b'&' | b'!') {
            return Properties::default();
        }
        let Bound { end, content, .. } = self.bound();
        let found = extent::properties(&text.read(self.start()..content.unwrap_or(end)));
        Properties {
            content: content.map_or(found.content, |content| content - self.start()),
            ..found
        }
    }

    #[inline]
    pub(super) fn content_start(self) -> usize {
        self.start() + self.properties().content
    }

    /// The first byte of the content, or nothing for an empty node.
    fn first_content_byte(self) -> Range<usize> {
        let start = self.content_start();
        start..start + usize::from(!self.is_empty_node())
    }

    #[inline]
    fn first_byte(self) -> u8 {
        match text::byte_at(&self.index.text, self.start()) {
            b'&' | b'!' => text::byte_at(&self.index.text, self.content_start()),
            first => first,
        }
    }

    #[inline]
    pub(super) fn code(self) -> u8 {
        self.placed.segment.nodes.type_of(self.paren.node)
    }

    #[inline]
    pub(super) fn has_children(self) -> bool {
        let nodes = &self.placed.segment.nodes;
        if self.paren.node + 1 < nodes.len() {
            nodes.parens().is_open(self.paren.bit + 1)
        } else {
            self.first_child().is_some()
        }
    }

    fn is_empty_node(self) -> bool {
        if self.index.options.language.is_yaml() {
            return self.code() == ty::MAPPING_OR_EMPTY;
        }
        self.own_end() == self.start()
    }

    fn json_kind(self) -> Kind {
        let first = text::byte_at(&self.index.text, self.start());
        match (first, self.has_children()) {
            (b'[' | b'{', false) if self.is_empty_node() => Kind::Scalar,
            // Of a template's nodes, only a leaf has its end noted. This one starts with an action.
            (b'{', false) if self.index.options.template.is_some() && self.bound().is_exact => {
                Kind::Scalar
            }
            (b'[', _) => Kind::FlowSequence,
            (b'{', _) | (_, true) => Kind::FlowMapping,
            _ => Kind::Scalar,
        }
    }

    /// The end of a node without children.
    pub(super) fn own_end(self) -> usize {
        self.end_before(self.next())
    }

    /// Like [`Cursor::own_end`], for a caller that already has the `next` node.
    #[inline(always)]
    pub(super) fn end_before(self, next: Option<Cursor<'a>>) -> usize {
        if let Some(element) = self.element() {
            return element.end as usize;
        }
        let (start, bound) = (self.start(), self.bound_before(next));
        if bound.is_exact {
            return bound.end;
        }
        if self.index.options.language.is_table() {
            return match next.is_some_and(|next| next.level() > 0) {
                true => bound.end - 1,
                false => text::skip_back(&self.index.text, start..bound.end, is_break),
            };
        }
        let context = self.index.text.read(start..bound.end + extent::CONTEXT);
        let text = &context[..bound.end - start];
        if !self.index.options.language.is_yaml() {
            return match text.first() {
                Some(b'[' | b'{') => self.after_closer(start + 1, bound.end),
                _ => start + extent::json_leaf(text),
            };
        }
        let has_properties = matches!(text.first(), Some(b'&' | b'!'));
        let Properties { end, content, .. } =
            if has_properties { extent::properties(text) } else { Properties::default() };
        match text.get(content) {
            _ if self.code() == ty::MAPPING_OR_EMPTY => start + end,
            Some(b'[' | b'{') => self.after_closer(start + content + 1, bound.end),
            _ => {
                let (context, length) = (&context[content..], text.len() - content);
                let is_flow = self.code() & ty::FLOW != 0;
                let can_scan_back = !is_flow && bound.end == self.scan_back_bound(next);
                let quick =
                    can_scan_back.then(|| extent::from_behind(context, length, true)).flatten();
                start
                    + content
                    + quick.unwrap_or_else(|| extent::yaml_leaf(context, length, is_flow))
            }
        }
    }

    /// The start of the `next` node, if only indicators and comments can come before it; or 0.
    #[inline]
    fn scan_back_bound(self, next: Option<Cursor<'a>>) -> usize {
        let is_near = |next: &Cursor<'_>| next.placed.number() == self.placed.number();
        let has_no_problem = !self.placed.segment.recovered;
        next.filter(|next| has_no_problem && is_near(next) && next.level() > 1)
            .map_or(0, Cursor::start)
    }

    /// The end of `ancestor`, whose last descendant this is.
    fn end_of_ancestor(self, ancestor: Cursor<'a>) -> usize {
        let (mut node, mut end) = (self, self.own_end());
        // Only flow collections have closers, and they hold no block collections.
        while node != ancestor
            && node.is_inside_flow()
            && let Some(parent) = node.parent()
        {
            (node, end) = (parent, parent.end_after(end, self));
        }
        end
    }

    /// Whether the parent may be a flow collection, as far as the node's own type tells.
    fn is_inside_flow(self) -> bool {
        !self.index.options.language.is_yaml()
            || self.code() & ty::FLOW != 0
            || !self.has_children() && self.code() != 0
    }

    /// This node's end, given its last child's and its `last` descendant.
    #[inline]
    pub(super) fn end_after(self, child_end: usize, last: Cursor<'a>) -> usize {
        if let Some(element) = self.element() {
            return element.end as usize;
        }
        let is_pair = || {
            self.next().is_some_and(|key| key.start() == self.content_start())
                || self.first_byte() != b'{'
        };
        let has_closer = match self.kind() {
            Kind::FlowMapping => !self.index.options.language.is_yaml() || !is_pair(),
            kind => kind == Kind::FlowSequence,
        };
        let bound = || last.next().map_or(usize::MAX, Cursor::start);
        if has_closer { self.after_closer(child_end, bound()) } else { child_end }
    }

    /// The end of the closing bracket that follows `from`, or `from` if it was left out.
    fn after_closer(self, from: usize, bound: usize) -> usize {
        let text = &self.index.text;
        let is_yaml = self.index.options.language.is_yaml();
        let mut at = from;
        loop {
            at = text::skip(text, at..bound, |byte| is_space(byte) || byte == b',');
            at = match (text::byte_at(text, at), text::byte_at(text, at + 1)) {
                _ if at >= bound => return from,
                (b']' | b'}', _) => return at + 1,
                (b'#', _) if is_yaml => text::skip(text, at..bound, |byte| !is_break(byte)),
                (b'/', b'/') => text::skip(text, at..bound, |byte| !is_break(byte)),
                (b'/', b'*') => after_pair(text, at + 2..bound, *b"*/"),
                _ => match self.action_length(at..bound) {
                    Some(length) => at + length,
                    None => return from,
                },
            };
        }
    }

    /// The length of the template action that starts `range`, if one does.
    #[cold]
    fn action_length(self, range: Range<usize>) -> Option<usize> {
        let dialect = self.index.options.template?;
        let end = range.end.min(range.start + MAX_ACTION);
        template::leading_action(dialect, &self.index.text.read(range.start..end))
    }

    fn bound(self) -> Bound {
        self.bound_before(self.next())
    }

    #[inline(always)]
    fn bound_before(self, next: Option<Cursor<'a>>) -> Bound {
        let end = next.map_or(self.index.text.len(), Cursor::start);
        let mut bound = Bound { end, is_exact: false, indent: None, content: None };
        if self.placed.segment.summary.has_notes {
            bound.apply_notes(self.placed, self.paren.node + 1);
        }
        if self.paren.node + 1 == self.placed.segment.nodes.len() {
            self.bound_from_later_segments(next, &mut bound);
        }
        bound
    }

    #[cold]
    fn bound_from_later_segments(self, next: Option<Cursor<'a>>, bound: &mut Bound) {
        let tree = &self.index.tree;
        let last = next.map_or(tree.summary().segments - 1, |next| next.placed.number());
        for placed in (self.placed.number() + 1..=last).rev().map_while(|number| tree.get(number)) {
            bound.apply_notes(placed, 0);
            if let Some(end) = placed.segment.carried_end {
                (bound.end, bound.is_exact) = (placed.offset(end as isize), true);
                return;
            }
        }
    }

    fn block_value(self) -> Vec<u8> {
        let text = &self.index.text;
        let range = self.content_range();
        let line_end = text::skip(text, range.end..usize::MAX, |byte| !is_break(byte));
        let mut end = text::skip(text, line_end..usize::MAX, is_space);
        if end < text.len() {
            end = text::skip_back(text, line_end..end, |byte| !is_break(byte));
        }
        scalar::decode_block(&text.read(range.start..end), self.bound().indent)
    }
}

/// The end of the first `pair` of bytes in `range`; or past the range.
fn after_pair(text: &dyn Text, range: Range<usize>, pair: [u8; 2]) -> usize {
    let mut last = 0;
    1 + text::skip(text, range, |byte| [std::mem::replace(&mut last, byte), byte] != pair)
}

impl Bound {
    /// Applies the notes that come right after the first `count` nodes of a segment.
    fn apply_notes(&mut self, placed: PlacedSegment<'_>, count: u32) {
        let notes = &placed.segment.notes;
        let from = notes.partition_point(|note| note.node < count);
        for note in notes[from..].iter().take_while(|note| note.node == count) {
            let at = placed.offset(note.start as isize);
            match note.mark {
                Mark::ExactEnd { indent } => {
                    *self =
                        Bound { end: at, is_exact: true, indent: Some(indent as usize), ..*self }
                }
                Mark::Content => self.content = Some(at),
                Mark::End => (self.end, self.is_exact) = (at, true),
                Mark::SkippedText if !self.is_exact => self.end = self.end.min(at),
                _ => {}
            }
        }
    }
}
