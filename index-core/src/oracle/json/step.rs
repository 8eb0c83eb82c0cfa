//! The general machine: one token, or one piece of a string or comment, at a time.

use std::ops::Range;

use super::{
    Machine, Mode,
    grammar::{Token, advance},
    lex::{self, Lexeme},
    repair::{self, Ahead, Edit},
};
use crate::{
    TokenKind,
    bytes::{BOM, byte_at, char_end, is_blank, is_break, line_end, skip},
    fault::Fault,
    oracle::{
        At, Frame, Leaf, Mark, NeedMoreText, Shape, Sink, Slot,
        conflict::{self, ConflictLine},
    },
};

/// After a problem, this many tokens must fit before the next is reported.
const SUPPRESSED_TOKENS: u8 = 3;

impl<S: Sink> Machine<'_, S> {
    pub(super) fn step(&mut self) -> Result<(), NeedMoreText> {
        match self.state.mode {
            Mode::Start => {
                self.pos += if self.line().starts_with(BOM) { BOM.len() } else { 0 };
                self.state.mode = Mode::Tokens;
            }
            Mode::Tokens => return self.between_tokens(),
            Mode::String => self.string_text(),
            Mode::RestOfLine => {
                self.pos = line_end(&self.text[..self.stop], self.pos);
                if self.pos < self.stop {
                    self.sink.end_trivia(self.here());
                    self.state.mode = Mode::Tokens;
                }
            }
            Mode::BlockComment { .. } => self.block_comment(),
            Mode::Halted => self.pos = self.stop,
        }
        Ok(())
    }

    fn between_tokens(&mut self) -> Result<(), NeedMoreText> {
        if !std::mem::replace(&mut self.state.mid_line, true)
            && let Some(line) = self.state.conflict.advance(self.line())
        {
            if line == ConflictLine::Opening {
                self.problem(Fault::MergeConflict, self.range(0..conflict::MARKER_LENGTH));
            }
            self.state.suppress = SUPPRESSED_TOKENS;
            self.sink.start_trivia(TokenKind::Skipped, self.here());
            self.state.mode = Mode::RestOfLine;
            return Ok(());
        }
        match self.text[self.pos..] {
            [b' ' | b'\t', ..] => self.pos = skip(&self.text[..self.stop], self.pos, is_blank),
            [b'\n' | b'\r', ..] => {
                if self.reads_lines() {
                    self.end_document();
                }
                self.pos += 1;
                self.state.mid_line = false;
            }
            [b'/', kind @ (b'/' | b'*'), ..] => {
                if !self.is_lenient() {
                    self.problem(Fault::Comment, self.range(0..2));
                }
                self.comment(self.pos);
                self.sink.start_trivia(TokenKind::Comment, self.here());
                let is_block = kind == b'*' && !self.reads_lines();
                let start = self.here();
                self.state.mode =
                    if is_block { Mode::BlockComment { start } } else { Mode::RestOfLine };
                self.pos += 2;
            }
            _ => return self.token(),
        }
        Ok(())
    }

    fn block_comment(&mut self) {
        let text = &self.text[self.pos..self.text.len().min(self.stop + 1)];
        match memchr::memmem::find(text, b"*/") {
            Some(end) => {
                (self.pos, self.state.mode) = (self.pos + end + 2, Mode::Tokens);
                self.sink.end_trivia(self.here());
            }
            None => self.pos = self.stop,
        }
    }

    fn token(&mut self) -> Result<(), NeedMoreText> {
        if self.stack.is_empty() {
            self.open(Shape::Document);
        }
        let line = self.line();
        let lexeme = lex::token(line, self.exhausts_lookahead(line.len()));
        if self.top().shape == Shape::Document && self.top().slot == Slot::Done {
            self.report(Fault::ExpectedEnd, self.char_range());
            self.give_up();
        } else if line[0] != b'"' && self.exhausts_lookahead(lexeme.length) {
            self.problem(self.token_too_long(), self.char_range());
            self.give_up();
        } else if advance(self.top(), lexeme.token).is_none() {
            let (stack, lines) = (self.stack.clone(), self.reads_lines());
            let repair = self.peek(|text, at_input_end| {
                repair::choose(&stack, Ahead { text, at_input_end, lines })
            })?;
            self.repair(repair, &lexeme);
        } else if self.ends_root_early(lexeme.token)? {
            self.report(Fault::EarlyEnd, self.char_range());
            self.pos += 1;
        } else {
            self.accept(&lexeme);
        }
        Ok(())
    }

    /// Whether `token` closes the outermost collection although more of its entries follow.
    fn ends_root_early(&mut self, token: Token) -> Result<bool, NeedMoreText> {
        if !matches!(token, Token::Close(_)) || self.stack.len() > 2 || self.reads_lines() {
            return Ok(false);
        }
        self.peek(|text, _| {
            let comma = lex::skip_trivia(text, 1, false);
            let next = if byte_at(text, comma) == b',' {
                lex::skip_trivia(text, comma + 1, false)
            } else {
                comma
            };
            (next > comma && next < text.len(), next + 1)
        })
    }

    fn repair(&mut self, repair: &[Edit], lexeme: &Lexeme) {
        let top = self.top();
        let closer = top.shape.closer();
        let is_closer = matches!(lexeme.token, Token::Close(_));
        let fault = match top.slot {
            _ if is_closer
                && repair.last() == Some(&Edit::Drop)
                && top.shape != Shape::Document =>
            {
                Fault::WrongBracket { closer }
            }
            _ if lexeme.token == Token::Comma && repair == [Edit::Drop] => Fault::ExtraComma,
            Slot::Done => Fault::MissingComma { closer },
            Slot::Colon => Fault::ExpectedColon,
            _ if top.next_is_key() => Fault::ExpectedName,
            _ => Fault::ExpectedValue,
        };
        match lexeme.fault {
            Some((fault @ Fault::UnclosedQuote { .. }, _)) => self.report(fault, self.char_range()),
            _ if repair[0] == Edit::Close && repair.last() != Some(&Edit::Drop) => {
                self.report_earlier(Mark::ProblemAtCollection(Fault::UnclosedBracket { closer }));
            }
            _ if self.exhausts_lookahead(lexeme.length) => self.report(fault, self.char_range()),
            _ => self.report(fault, self.range(0..lexeme.length)),
        }
        for edit in repair {
            match *edit {
                Edit::Insert(Token::String) => self.missing_node(),
                Edit::Insert(Token::Open(shape)) => self.open(shape),
                Edit::Insert(token) => {
                    self.set_slot(advance(self.top(), token).unwrap_or(top.slot))
                }
                Edit::Close => self.close(),
                // A string with no end in sight is kept: only reading it can find the end.
                Edit::Drop if self.exhausts_lookahead(lexeme.length) => return self.give_up(),
                Edit::Drop => return self.pos += lexeme.length,
            }
        }
        self.accept(lexeme);
    }

    /// Takes a token that fits.
    fn accept(&mut self, lexeme: &Lexeme) {
        let top = self.top();
        if let Some((fault, range)) = lexeme.fault.clone() {
            let is_value = fault == Fault::ExpectedName && !top.next_is_key();
            self.report(if is_value { Fault::InvalidLiteral } else { fault }, self.range(range));
        } else if !self.reads_lines() {
            self.state.suppress = self.state.suppress.saturating_sub(1);
        }
        let (start, end) = (self.here(), self.here() + lexeme.length as At);
        match lexeme.token {
            Token::String if lexeme.fault.is_none() => {
                self.leaf(Leaf::InFlow, start);
                self.state.mode = Mode::String;
                return self.consume(1);
            }
            Token::String | Token::Word => {
                self.leaf(Leaf::InFlow, start);
                self.sink.end_leaf(end);
                if lexeme.fault.is_some() {
                    self.note(Mark::ExactEnd { indent: 0 }, end);
                }
            }
            Token::Open(shape) => {
                self.open(shape);
                self.report_token(TokenKind::OpeningBracket, 1);
            }
            Token::Close(_) => {
                if matches!(top.slot, Slot::Key | Slot::Value) && !self.is_lenient() {
                    let comma = self.state.last_end - 1;
                    self.report(Fault::TrailingComma, comma..comma + 1);
                }
                self.report_token(TokenKind::ClosingBracket, 1);
                self.state.last_end = end;
                self.close();
            }
            token => {
                match token {
                    Token::Comma => self.report_token(TokenKind::Comma, 1),
                    Token::Colon => self.report_token(TokenKind::Colon, 1),
                    _ => {}
                }
                self.set_slot(advance(top, token).unwrap_or(top.slot));
            }
        }
        self.consume(lexeme.length);
    }

    fn string_text(&mut self) {
        let is_plain = |byte| byte >= b' ' && byte != b'"' && byte != b'\\';
        self.consume(skip(&self.text[..self.stop], self.pos, is_plain) - self.pos);
        match self.byte() {
            _ if self.pos == self.stop => {}
            b'"' => {
                self.consume(1);
                self.sink.end_leaf(self.here());
                self.state.mode = Mode::Tokens;
            }
            b'\\' => match lex::escape(self.line()) {
                Some((_, length)) => self.consume(length),
                None => {
                    let has_char = !is_break(byte_at(self.text, self.pos + 1));
                    let end =
                        if has_char { char_end(self.text, self.pos + 1) } else { self.pos + 1 };
                    self.problem(Fault::InvalidJsonEscape, self.here()..end as At);
                    self.consume(1);
                }
            },
            b'\n' | b'\r' => self.end_unclosed_string(),
            _ => {
                self.problem(Fault::UnescapedControl, self.range(0..1));
                self.consume(1);
            }
        }
    }

    fn end_unclosed_string(&mut self) {
        self.report_earlier(Mark::ProblemAtLeaf(Fault::UnclosedQuote { quote: '"' }));
        self.note(Mark::ExactEnd { indent: 0 }, self.here());
        self.sink.end_leaf(self.here());
        self.state.mode = Mode::Tokens;
    }

    pub(super) fn end_input(&mut self) {
        let needs_value = !self.is_lenient() && !self.reads_lines() && self.state.suppress == 0;
        match self.state.mode {
            Mode::Halted => return,
            Mode::String => self.end_unclosed_string(),
            Mode::BlockComment { start } => {
                self.problem(Fault::UnclosedComment, start..start + 2);
                self.state.suppress = SUPPRESSED_TOKENS;
            }
            _ if self.stack.is_empty() && needs_value => {
                self.problem(Fault::ExpectedValue, self.range(0..0))
            }
            _ => {}
        }
        self.end_document();
    }

    fn end_document(&mut self) {
        if self.top().shape != Shape::Document {
            let closer = self.top().shape.closer();
            let fault = if self.reads_lines() {
                Fault::UnclosedBracket { closer }
            } else {
                Fault::OpenAtEnd { closer }
            };
            self.report_earlier(Mark::ProblemAtCollection(fault));
        }
        self.close_all();
        self.state.suppress = 0;
    }

    /// Passes over the rest of the document.
    fn give_up(&mut self) {
        self.state.suppress = SUPPRESSED_TOKENS;
        self.halt();
    }

    pub(super) fn halt(&mut self) {
        self.close_all();
        self.state.mode = Mode::Halted;
        if self.reads_lines() {
            self.sink.start_trivia(TokenKind::Skipped, self.here());
            self.state.mode = Mode::RestOfLine;
        }
    }

    fn close_all(&mut self) {
        while !self.stack.is_empty() {
            self.close();
        }
    }

    fn open(&mut self, shape: Shape) {
        self.take_slot();
        self.sink.open(shape, false, self.here(), self.here());
        let slot = if shape == Shape::Document { Slot::Value } else { Slot::Entry };
        self.stack.push(Frame::new(shape, slot, -1));
        self.state.last_end = self.here();
    }

    fn close(&mut self) {
        let top = self.top();
        if top.shape != Shape::FlowSequence && matches!(top.slot, Slot::Colon | Slot::Value) {
            self.missing_node();
        }
        self.stack.pop();
        self.sink.reached(self.here());
        self.sink.close(top.shape, self.state.last_end);
    }

    fn leaf(&mut self, leaf: Leaf, at: At) {
        let is_key = self.take_slot();
        self.sink.leaf(leaf, is_key, at, at);
    }

    fn missing_node(&mut self) {
        let at = self.state.last_end;
        self.sink.reached(self.here());
        self.leaf(Leaf::Empty, at);
        self.note(Mark::ExactEnd { indent: 0 }, at);
        self.sink.end_leaf(at);
    }

    fn consume(&mut self, length: usize) {
        self.pos += length;
        self.state.last_end = self.here();
    }

    fn range(&self, from_here: Range<usize>) -> Range<At> {
        self.here() + from_here.start as At..self.here() + from_here.end as At
    }

    fn report(&mut self, fault: Fault, range: Range<At>) {
        if self.begin_recovery() {
            self.problem(fault, range);
        }
    }

    fn report_earlier(&mut self, mark: Mark) {
        if self.begin_recovery() {
            self.note(mark, self.here());
        }
    }

    /// Suppresses the next problems. Returns true if the current one may be reported.
    fn begin_recovery(&mut self) -> bool {
        self.recovered = true;
        std::mem::replace(&mut self.state.suppress, SUPPRESSED_TOKENS) == 0
    }
}
