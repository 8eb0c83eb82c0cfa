//! The general machine: one piece of a field at a time.

use super::{Machine, Mode, unclosed};
use crate::{
    bytes::{BOM, byte_at, is_blank, is_break, line_end, skip, skip_back},
    fault::Fault,
    oracle::{
        At, Frame, Leaf, Mark, NeedMoreText, Shape, Sink, Slot,
        conflict::{self, ConflictLine},
    },
};

impl<S: Sink> Machine<'_, S> {
    pub(super) fn step(&mut self) -> Result<(), NeedMoreText> {
        match self.state.mode {
            Mode::Start => {
                self.pos += if self.line().starts_with(BOM) { BOM.len() } else { 0 };
                self.state.mode = Mode::RowStart;
            }
            Mode::RowStart => self.row_start(),
            Mode::FieldStart => self.field_start()?,
            Mode::Unquoted { has_problem } => self.unquoted_text(has_problem),
            Mode::Quoted { is_multiline } => self.quoted_text(is_multiline),
            Mode::RestOfLine => {
                self.pos = line_end(&self.text[..self.stop], self.pos);
                if self.pos < self.stop {
                    self.state.mode = Mode::RowStart;
                }
            }
        }
        Ok(())
    }

    pub(super) fn end_input(&mut self) {
        match self.state.mode {
            Mode::Start | Mode::RowStart | Mode::RestOfLine => return,
            Mode::FieldStart => self.open_field(),
            Mode::Quoted { .. } => self.note(Mark::ProblemAtLeaf(self.unclosed()), self.here()),
            Mode::Unquoted { .. } => {}
        }
        self.sink.end_leaf(self.state.last_end);
        self.sink.reached(self.here());
        self.close_row(self.state.last_end);
    }

    #[inline(always)]
    pub(super) fn open_row(&mut self, at: At) {
        self.sink.open(Shape::Row, false, at, at);
        self.stack.push(Frame::new(Shape::Row, Slot::Value, -1));
        self.state.mode = Mode::FieldStart;
    }

    #[inline(always)]
    pub(super) fn close_row(&mut self, end: At) {
        self.stack.pop();
        self.sink.close(Shape::Row, end);
        (self.state.mode, self.state.column) = (Mode::RowStart, 0);
    }

    #[inline(always)]
    pub(super) fn is_blank_row(&self) -> bool {
        let length =
            || skip(self.line(), 0, |byte| byte == self.options.delimiter || is_blank(byte));
        self.options.skips_blank_rows
            && is_break(byte_at(self.line(), length()))
            && !self.exhausts_lookahead(length())
    }

    fn row_start(&mut self) {
        if is_break(self.byte()) {
            self.pos += 1;
        } else if let Some(line) = self.state.conflict.advance(self.line()) {
            if line == ConflictLine::Opening {
                self.problem(
                    Fault::MergeConflict,
                    self.here()..self.here() + conflict::MARKER_LENGTH as At,
                );
            }
            self.mark_skipped();
            self.state.mode = Mode::RestOfLine;
        } else if self.is_blank_row() {
            self.mark_skipped();
            self.state.mode = Mode::RestOfLine;
        } else {
            self.open_row(self.here());
        }
    }

    fn open_field(&mut self) {
        self.sink.leaf(Leaf::InFlow, false, self.here(), self.here());
        self.state.last_end = self.here();
    }

    fn field_start(&mut self) -> Result<(), NeedMoreText> {
        let (options, column) = (self.options, self.state.column);
        let is_quoted = self.byte() == options.quote;
        let is_stray = is_quoted
            && self.peek(|text, at_input_end| {
                unclosed::is_unclosed(text, at_input_end, options, column)
            })?;
        self.open_field();
        if is_stray {
            self.problem(self.unclosed(), self.here()..self.here() + 1);
        }
        self.take(usize::from(is_quoted));
        self.state.mode = match is_quoted && !is_stray {
            true => Mode::Quoted { is_multiline: false },
            false => Mode::Unquoted { has_problem: is_stray },
        };
        Ok(())
    }

    fn unquoted_text(&mut self, has_problem: bool) {
        let rest = &self.text[self.pos..self.stop];
        let length =
            memchr::memchr3(self.options.delimiter, b'\n', b'\r', rest).unwrap_or(rest.len());
        if let Some(at) =
            memchr::memchr(self.options.quote, &rest[..length]).filter(|_| !has_problem)
        {
            let at = self.here() + at as At;
            self.problem(Fault::StrayQuote, at..at + 1);
            self.state.mode = Mode::Unquoted { has_problem: true };
        }
        self.take(length);
        if self.pos < self.stop {
            self.sink.end_leaf(self.here());
            if is_break(self.byte()) {
                self.close_row(self.here());
            } else {
                (self.state.mode, self.state.column) =
                    (Mode::FieldStart, self.state.column.saturating_add(1));
            }
            self.pos += 1;
        }
    }

    fn quoted_text(&mut self, is_multiline: bool) {
        let rest = &self.text[self.pos..self.stop];
        let text = &rest[..memchr::memchr(self.options.quote, rest).unwrap_or(rest.len())];
        let is_multiline = is_multiline || line_end(text, 0) < text.len();
        self.state.mode = Mode::Quoted { is_multiline };
        let content = skip_back(text, 0, text.len(), is_break);
        if content > 0 {
            self.take(content);
        }
        self.pos += text.len() - content;
        if self.pos == self.stop {
            return;
        }
        let next = byte_at(self.text, self.pos + 1);
        if next == self.options.quote {
            return self.take(2);
        }
        let has_problem = !is_break(next) && next != self.options.delimiter;
        match has_problem {
            true if is_multiline => self.note(Mark::ProblemAtLeaf(self.unclosed()), self.here()),
            true => self.problem(Fault::StrayQuote, self.here()..self.here() + 1),
            false => {}
        }
        self.take(1);
        self.state.mode = Mode::Unquoted { has_problem };
    }

    fn take(&mut self, length: usize) {
        self.pos += length;
        self.state.last_end = self.here();
    }

    fn unclosed(&self) -> Fault {
        Fault::UnclosedQuote { quote: self.options.quote.into() }
    }
}
