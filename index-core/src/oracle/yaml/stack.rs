//! Opening and closing nodes, and reporting problems.

use std::ops::Range;

use super::{
    Machine,
    state::{BlockScalar, Mode, Open, Suppress},
};
use crate::{
    TokenKind,
    fault::Fault,
    oracle::{At, Frame, Leaf, Mark, Shape, Sink, Slot},
};

impl<S: Sink> Machine<'_, S> {
    #[inline(always)]
    pub(super) fn in_flow(&self) -> bool {
        self.top().shape.is_flow()
    }

    /// Whether the innermost collection waits for a node that may be empty.
    #[inline(always)]
    pub(super) fn wants_node(&self) -> bool {
        matches!(self.top().slot, Slot::Key | Slot::ExplicitKey | Slot::Value)
    }

    /// Consumes a token of `length` bytes.
    #[inline(always)]
    pub(super) fn consume(&mut self, length: usize) {
        self.pos += length;
        self.state.last_end = self.here();
        self.state.after_json_node = false;
    }

    /// Reports a token of `length` bytes that is not a node, and consumes it.
    #[inline(always)]
    pub(super) fn consume_token(&mut self, kind: TokenKind, length: usize) {
        self.report_token(kind, length);
        self.consume(length);
    }

    /// Takes the rest of the line as one token.
    pub(super) fn take_rest_of_line(&mut self, kind: TokenKind) {
        self.sink.start_trivia(kind, self.here());
        self.state.mode = Mode::RestOfLine;
    }

    /// Opens a collection here, with the pending anchor and tag.
    #[inline(always)]
    pub(super) fn open(&mut self, shape: Shape, slot: Slot, indent: i32) {
        let content = self.here();
        let start = self.state.properties.take().map_or(content, |properties| properties.start);
        let is_key = self.take_slot();
        self.sink.open(shape, is_key, start, content);
        self.stack.push(Frame::new(shape, slot, indent));
        self.state.last_end = content;
    }

    /// Closes the innermost collection, with empty nodes for what its last entry lacks.
    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.complete_entry();
        if let Some(frame) = self.stack.pop() {
            self.sink.reached(self.here());
            self.sink.close(frame.shape, self.state.last_end);
        }
    }

    #[inline(always)]
    pub(super) fn complete_entry(&mut self) {
        if self.top().slot != Slot::Done {
            self.fill_entry();
        }
    }

    fn fill_entry(&mut self) {
        if self.wants_node() || self.state.properties.is_some() {
            self.empty(self.state.last_end);
        }
        if matches!(self.top().slot, Slot::Colon | Slot::ExplicitColon | Slot::Directives) {
            self.empty(self.state.last_end);
        }
    }

    /// Starts a leaf whose content is at `content`, with the pending anchor and tag.
    #[inline(always)]
    pub(super) fn leaf(&mut self, leaf: Leaf, content: At) {
        let start = self.state.properties.take().map_or(content, |properties| properties.start);
        let is_key = self.take_slot();
        self.sink.leaf(leaf, is_key, start, content);
    }

    pub(super) fn empty(&mut self, at: At) {
        let at = if self.state.properties.is_some() { self.state.last_end } else { at };
        self.sink.reached(self.here());
        self.leaf(Leaf::Empty, at);
        if self.state.suppress != Suppress::Nothing {
            // Text that was passed over may follow, and look like its anchor or tag.
            self.note(Mark::ExactEnd { indent: 0 }, at);
        }
        self.sink.end_leaf(at);
        self.state.last_end = at;
    }

    /// Ends the open scalar, if there is one, at its latest content.
    #[inline(always)]
    pub(super) fn end_scalar(&mut self) {
        let end = self.state.last_end;
        match std::mem::take(&mut self.state.open) {
            Open::Nothing | Open::Recovery { .. } => return,
            Open::Plain { needs_end_mark: false }
            | Open::Block(BlockScalar::Indented { explicit: false, .. }) => {}
            Open::Plain { needs_end_mark: true } | Open::Quoted { .. } => {
                self.note(Mark::ExactEnd { indent: 0 }, end)
            }
            Open::Block(BlockScalar::Undecided { .. }) => {
                self.note(Mark::ExactEnd { indent: u32::MAX }, end)
            }
            Open::Block(BlockScalar::Indented { indent, .. }) => {
                self.note(Mark::ExactEnd { indent: indent as u32 }, end);
            }
        }
        self.sink.end_leaf(end);
    }

    /// Reports a problem with the structure, unless it may follow from the last one.
    pub(super) fn report(&mut self, fault: Fault, range: Range<At>) {
        if self.begin_recovery() {
            self.problem(fault, range);
        }
    }

    /// Like [`Self::report`], for a problem with a node that started earlier.
    pub(super) fn report_earlier(&mut self, mark: Mark) {
        if self.begin_recovery() {
            self.note(mark, self.here());
        }
    }

    /// Suppresses the next problems. Returns true if the current one may be reported.
    fn begin_recovery(&mut self) -> bool {
        self.recovered = true;
        let allowed = self.state.suppress == Suppress::Nothing;
        if !self.in_flow() {
            self.state.suppress = Suppress::UntilEntryLine;
        } else if allowed {
            self.state.suppress = Suppress::UntilComma;
        }
        allowed
    }

    /// Starts to skip text. A pending anchor or tag gets an empty node, so that no node spans the
    /// skipped text.
    pub(super) fn begin_skip(&mut self) {
        if self.state.properties.is_some() {
            self.empty(self.state.last_end);
        }
        self.mark_skipped();
    }

    /// Reports the current character and goes on as if it were not there.
    pub(super) fn drop_char(&mut self, fault: Fault) {
        let range = self.char_range();
        self.report(fault, range.clone());
        self.begin_skip();
        self.consume_token(TokenKind::Skipped, range.len());
    }

    /// Reports the current word and skips the rest of the line.
    pub(super) fn drop_line(&mut self, fault: Fault) {
        self.report(fault, self.word());
        self.begin_skip();
        self.end_tokens();
        self.take_rest_of_line(TokenKind::Skipped);
    }

    /// The text up to the next blank.
    pub(super) fn word(&self) -> Range<At> {
        let length = crate::bytes::skip(self.line(), 0, |byte| !crate::bytes::is_space(byte));
        match self.exhausts_lookahead(length) {
            true => self.char_range(),
            false => self.here()..self.here() + length as At,
        }
    }
}
