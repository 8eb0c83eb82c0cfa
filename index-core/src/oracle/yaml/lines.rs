//! The start and the end of a line: whether it continues a scalar or a flow collection.

use super::{
    Machine, Step, lex,
    lookahead::{self, FlowScan, QuoteScan, Verdict},
    state::{Line, Mode, Open, Suppress},
};
use crate::{
    TokenKind,
    bytes::{BOM, after_break, is_blank, is_break, line_end, skip},
    fault::Fault,
    oracle::{
        At, Mark, NeedMoreText, Sink, Slot,
        conflict::{self, Conflict, ConflictLine},
    },
};

/// The columns that a tab counts for when the oracle recovers from one.
const TAB_WIDTH: i32 = 2;

impl<S: Sink> Machine<'_, S> {
    pub(super) fn line_start(&mut self) {
        let line = self.line();
        let between_documents = self.stack.is_empty() || self.top().slot == Slot::Directives;
        if self.conflict_line() {
            self.take_rest_of_line(TokenKind::Skipped);
        } else if lex::is_document_marker(line, 0) {
            self.document_marker();
        } else if line.starts_with(BOM)
            && (between_documents || lex::is_document_marker(line, BOM.len()))
        {
            if !between_documents {
                self.end_document();
                self.mark_skipped();
            }
            self.report_token(TokenKind::ByteOrderMark, BOM.len());
            self.pos += BOM.len();
        } else if line[0] == b'%' && between_documents {
            self.directive();
        } else {
            self.state.mode = Mode::Indentation;
        }
    }

    /// Whether this line is a part of a merge conflict that is not read.
    fn conflict_line(&mut self) -> bool {
        let holds_any_text = matches!(self.state.open, Open::Block(_) | Open::Quoted { .. });
        if holds_any_text && self.top().indent < 0 && self.state.conflict == Conflict::Outside {
            return false;
        }
        let Some(line) = self.state.conflict.advance(self.line()) else { return false };
        if line == ConflictLine::Opening {
            let marker = self.here()..self.here() + conflict::MARKER_LENGTH as At;
            self.problem(Fault::MergeConflict, marker);
        }
        if !matches!(self.state.open, Open::Recovery { .. }) {
            self.end_scalar();
        }
        if holds_any_text && !self.in_flow() {
            self.state.open = Open::Recovery { indent: self.top().indent };
        }
        self.state.suppress =
            if self.in_flow() { Suppress::UntilComma } else { Suppress::UntilEntryLine };
        self.begin_skip();
        true
    }

    pub(super) fn indentation(&mut self) {
        let end = skip(&self.text[..self.stop], self.pos, |byte| byte == b' ');
        let spaces = i32::try_from(end - self.pos).unwrap_or(i32::MAX);
        let line = &mut self.state.line;
        line.indent = line.indent.saturating_add(spaces);
        line.column = line.indent;
        self.pos = end;
        if end < self.stop {
            self.state.mode = Mode::BeforeContent;
            if let Open::Block(scalar) = self.state.open {
                self.block_scalar_line(scalar);
            }
        }
    }

    /// Skips blanks. Returns true if anything else comes before the window's stop.
    pub(super) fn skip_blanks(&mut self) -> bool {
        let indenting = self.state.mode == Mode::BeforeContent || self.state.line.compact;
        while self.pos < self.stop && is_blank(self.byte()) {
            if indenting {
                let is_tab = self.byte() == b'\t';
                let line = &mut self.state.line;
                line.column = line.column.saturating_add(if is_tab { TAB_WIDTH } else { 1 });
                line.tab = line.tab.or(is_tab.then_some(self.pos as At));
            }
            self.pos += 1;
        }
        self.pos < self.stop
    }

    /// Decides what the line's first content belongs to.
    pub(super) fn line_content(&mut self) -> Step {
        if !self.skip_blanks() {
            return Ok(());
        }
        let deeper = |indent| self.state.line.indent > indent;
        match (self.byte(), self.state.open) {
            (b'\n' | b'\r', _) => self.new_line(),
            (_, Open::Quoted { quote, .. }) => return self.quoted_line(quote),
            (_, Open::Recovery { indent }) if deeper(indent) => {
                self.take_rest_of_line(TokenKind::Skipped)
            }
            (b'#', _) => {
                self.end_scalar();
                self.comment(self.pos);
                self.take_rest_of_line(TokenKind::Comment);
            }
            _ if self.in_flow() => return self.flow_line(),
            (_, Open::Plain { .. }) if deeper(self.top().indent) && !self.interrupts_plain() => {
                self.continue_plain();
            }
            _ => {
                self.end_scalar();
                self.block_line();
            }
        }
        Ok(())
    }

    /// Whether a line that is indented like the rest of a plain scalar is an entry all the same.
    fn interrupts_plain(&self) -> bool {
        let top = self.top();
        let is_back_in_line =
            top.grace > 0 && top.indent + i32::from(top.shift) == self.state.line.indent;
        self.holds_colon(false) || (is_back_in_line && lex::looks_like_entry(self.text, self.pos))
    }

    /// Whether a `: ` would end a plain scalar that starts here. A colon that is the last byte of
    /// the lookahead may be text.
    pub(super) fn holds_colon(&self, flow: bool) -> bool {
        let line = self.line();
        let stop = lex::plain_stop(line, 0, line.len(), flow);
        line.get(stop) == Some(&b':') && !self.exhausts_lookahead(stop + 1)
    }

    fn continue_plain(&mut self) {
        if lex::looks_like_entry(self.text, self.pos) {
            self.state.open = Open::Plain { needs_end_mark: true };
        }
        self.state.mode = Mode::Scalar;
    }

    fn quoted_line(&mut self, quote: u8) -> Step {
        let flow = self.in_flow();
        let line = self.line();
        let is_entry = lex::looks_like_entry(line, 0) || self.holds_colon(false);
        let goes_on =
            self.survives_under_indentation(|text, at_input_end| {
                match (QuoteScan { quote, flow, multiline: true, at_input_end }).verdict(text, 0) {
                    (Verdict::Unknown, at) if is_entry => (Verdict::Unclosed, at),
                    verdict => verdict,
                }
            })?;
        if goes_on {
            self.state.open = Open::Quoted { quote, multiline: true };
            self.state.mode = Mode::Scalar;
        } else {
            self.report_earlier(Mark::ProblemAtLeaf(Fault::UnclosedQuote { quote: quote.into() }));
            self.end_scalar();
        }
        Ok(())
    }

    fn flow_line(&mut self) -> Step {
        let in_plain = matches!(self.state.open, Open::Plain { .. });
        let (after_json_node, parent) = (self.state.after_json_node, self.top().indent);
        let goes_on = self.survives_under_indentation(|text, at_input_end| {
            let column = Some(0);
            FlowScan { one_line: false, at_input_end, in_plain, after_json_node, parent, column }
                .verdict(text, 0)
        })?;
        let lacks_comma = || self.top().slot == Slot::Done && self.holds_colon(true);
        if !goes_on {
            self.end_scalar();
            self.end_unclosed_flow();
        } else if in_plain
            && lex::plain_stop(self.text, self.pos, self.pos + 1, true) > self.pos
            && !lacks_comma()
        {
            self.continue_plain();
        } else {
            self.end_scalar();
            self.state.mode = Mode::Tokens;
        }
        Ok(())
    }

    /// Whether the open quote or bracket takes this line. An under-indented line is either bad
    /// style or the proof that it was never closed, and `judge` tells which.
    fn survives_under_indentation(
        &mut self,
        judge: impl FnOnce(&[u8], bool) -> (Verdict, usize),
    ) -> Result<bool, NeedMoreText> {
        let parent = self.top().indent;
        if self.state.line.indent > parent {
            return Ok(true);
        }
        if self.here() >= self.state.checked_to {
            let (verdict, at) = self.peek(|text, at_input_end| {
                let (verdict, at) = judge(text, at_input_end);
                ((verdict, at), lookahead::read_to(text, at))
            })?;
            if matches!(verdict, Verdict::Unclosed | Verdict::UnclosedList) {
                return Ok(false);
            }
            self.state.checked_to = self.here() + at as At + 1;
        }
        if !std::mem::replace(&mut self.state.warned, true)
            && self.state.suppress == Suppress::Nothing
        {
            let expected = u16::try_from(parent + 1).unwrap_or(u16::MAX);
            self.problem(Fault::UnderIndented { expected }, self.char_range());
        }
        Ok(true)
    }

    /// Reads blanks, then a comment, a line break or one token.
    pub(super) fn token(&mut self) -> Step {
        if !self.skip_blanks() {
            return Ok(());
        }
        let byte = self.byte();
        if byte == b'#' && self.here() == self.state.last_end {
            self.problem(Fault::CommentNeedsSpace, self.char_range());
        }
        if byte == b'#' || is_break(byte) {
            self.end_tokens();
            if byte == b'#' {
                self.comment(self.pos);
                self.sink.start_trivia(TokenKind::Comment, self.here());
            }
            self.state.mode = Mode::RestOfLine;
        } else if matches!(self.state.open, Open::Block(_)) {
            self.report(Fault::BlockHeader, self.word());
            self.take_rest_of_line(TokenKind::Skipped);
        } else if self.in_flow() {
            self.flow_token()?;
        } else {
            self.block_token()?;
        }
        Ok(())
    }

    pub(super) fn rest_of_line(&mut self) {
        if !is_break(self.byte()) {
            self.pos = line_end(&self.text[..self.stop], self.pos);
        }
        if self.pos < self.stop {
            self.sink.end_trivia(self.here());
            self.new_line();
        }
    }

    /// Passes over the line break here.
    pub(super) fn new_line(&mut self) {
        self.pos = after_break(self.text, self.pos);
        self.state.mode = Mode::LineStart;
        self.state.line = Line::default();
        if !self.in_flow() && !self.state.in_quotes() {
            self.state.after_json_node = false;
            self.state.warned = false;
            self.state.checked_to = 0;
        }
    }
}
