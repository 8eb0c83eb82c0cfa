//! The text of plain, quoted and block scalars.

use super::{
    Machine, lex, lookahead,
    state::{BlockScalar, Mode, Open},
};
use crate::{
    TokenKind,
    bytes::{ByteSet, byte_at, char_end, is_blank, is_break, line_end, skip_back},
    fault::Fault,
    oracle::{At, Leaf, Mark, Shape, Sink, Slot},
};

static DOUBLE_QUOTED_STOPS: ByteSet = ByteSet::of(b"\"\\\n\r");
static SINGLE_QUOTED_STOPS: ByteSet = ByteSet::of(b"'\n\r");

impl<S: Sink> Machine<'_, S> {
    /// Reads the open scalar up to the next byte that means something.
    pub(super) fn scalar_text(&mut self) {
        match self.state.open {
            Open::Plain { .. } => self.plain_text(),
            Open::Quoted { quote, multiline } => self.quoted_text(quote, multiline),
            _ => {
                if self.content_to(line_end(&self.text[..self.stop], self.pos)) {
                    self.new_line();
                }
            }
        }
    }

    /// Takes the text up to `end` as content. Returns false at the stop of the window.
    fn content_to(&mut self, end: usize) -> bool {
        let content_end = skip_back(self.text, self.pos, end, is_blank);
        if content_end > self.pos {
            self.state.last_end = content_end as At;
        }
        self.pos = end;
        end < self.stop
    }

    fn plain_text(&mut self) {
        // A run may have ended between a comment's space and its `#`.
        let at_comment = self.byte() == b'#' && self.state.last_end < self.here();
        let stop = || lex::plain_stop(self.text, self.pos, self.stop, self.in_flow());
        if !at_comment && !self.content_to(stop()) {
            return;
        }
        let top = self.top();
        let is_implicit_key = top.shape == Shape::BlockMapping && top.slot == Slot::Colon;
        if is_break(self.byte()) && !is_implicit_key {
            self.new_line();
        } else {
            self.end_scalar();
            self.state.mode = Mode::Tokens;
        }
    }

    fn quoted_text(&mut self, quote: u8, multiline: bool) {
        let stops = if quote == b'"' { &DOUBLE_QUOTED_STOPS } else { &SINGLE_QUOTED_STOPS };
        if !self.content_to(stops.find(&self.text[..self.stop], self.pos)) {
            return;
        }
        match (self.byte(), byte_at(self.text, self.pos + 1)) {
            (b'\n' | b'\r', _) => self.new_line(),
            (b'\\', b'\n' | b'\r') => self.consume(1),
            (b'\\', b'\'') => {
                self.problem(Fault::EscapedApostrophe, self.here()..self.here() + 2);
                self.consume(2);
            }
            (b'\\', _) => match lex::escape(self.line()) {
                Some((_, length)) => self.consume(length),
                None => {
                    let end = char_end(self.text, self.pos + 1);
                    self.problem(Fault::InvalidYamlEscape, self.here()..end as At);
                    self.consume(1);
                }
            },
            (b'\'', b'\'') => self.consume(2),
            _ => self.closing_quote(quote, multiline),
        }
    }

    fn closing_quote(&mut self, quote: u8, multiline: bool) {
        let flow = self.in_flow();
        let opens_another = multiline && !lookahead::may_follow_quote(self.line(), 1, flow);
        self.consume(1);
        self.sink.end_leaf(self.here());
        self.state.open = Open::Nothing;
        self.state.after_json_node = true;
        self.state.mode = Mode::Tokens;
        if opens_another {
            self.report_earlier(Mark::ProblemAtLeaf(Fault::UnclosedQuote { quote: quote.into() }));
            if !flow {
                self.end_tokens();
                self.state.open = Open::Recovery { indent: self.top().indent };
                self.take_rest_of_line(TokenKind::Skipped);
            }
        }
    }

    #[inline]
    pub(super) fn block_scalar_header(&mut self) {
        let length = crate::scalar::extent::block_header(self.line());
        let indicator = self.line()[..length].iter().find(|byte| byte.is_ascii_digit());
        self.state.open = Open::Block(match indicator {
            Some(digit) => {
                let indent = self.top().indent.saturating_add(i32::from(digit - b'0'));
                BlockScalar::Indented { indent, explicit: true }
            }
            None => BlockScalar::Undecided { longest_blank: 0 },
        });
        let header = self.here()..self.here() + length as At;
        self.sink.node_prefix(TokenKind::BlockHeader, self.top().next_is_key(), header);
        self.leaf(Leaf::InBlock, self.here());
        self.consume(length);
    }

    /// Decides from its indentation whether a line belongs to the open block scalar.
    pub(super) fn block_scalar_line(&mut self, scalar: BlockScalar) {
        let found = self.state.line.indent;
        let parent = self.top().indent;
        match (scalar, self.byte()) {
            (BlockScalar::Undecided { longest_blank }, b'\n' | b'\r') => {
                let longest_blank = longest_blank.max(found);
                self.state.open = Open::Block(BlockScalar::Undecided { longest_blank });
            }
            (_, b'\n' | b'\r') => {}
            (BlockScalar::Undecided { longest_blank }, _) if found > parent => {
                // In a template, such a line may be a masked action.
                if longest_blank > found && self.options.template.is_none() {
                    self.report(Fault::BlankLineTooDeep, self.char_range());
                }
                // A line with only a tab sets the indentation, but is not where content ends.
                let explicit = self.byte() == b'\t';
                self.state.open = Open::Block(BlockScalar::Indented { indent: found, explicit });
                self.state.mode = Mode::Scalar;
            }
            (BlockScalar::Indented { indent, .. }, _) if found >= indent => {
                self.state.mode = Mode::Scalar
            }
            (_, b'\t') => {
                self.report_tab(self.here());
                self.end_scalar();
                self.mark_skipped();
                self.state.open = Open::Recovery { indent: parent };
                self.take_rest_of_line(TokenKind::Skipped);
            }
            _ => self.end_scalar(),
        }
    }
}
